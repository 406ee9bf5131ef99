"""Fitting a message to a phone's screen, 390 by 650 points. What is left out is under Open."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from textwrap import wrap

from bot.views.slack.blocks import Block, fact_lines
from bot.views.slack.fallback import words_of
from bot.workflows.core.commands import Button, ShowRecord
from bot.workflows.core.memo import Line
from bot.workflows.core.prose import Fact

# Of text, beside a message's sender, margins and buttons.
_ROWS = 23
_COLUMNS = 45
_SMALL_COLUMNS = 53
_SMALL_HEIGHT = 0.87
FEWEST_ROWS = 4
# The lengths that facts are cut to, in turn, before any is left out.
_EXCERPTS = (700, 450, 300, 200, 175)
# In characters of a label. A button's padding takes a few.
_ROW_WIDTH = 45
_PADDING = 5


def _rows(text: str, columns: int = _COLUMNS) -> int:
    return sum(_wrapped(line, columns) if line[columns:] else 1 for line in text.splitlines())


@lru_cache(256)
def _wrapped(line: str, columns: int) -> int:
    """Fitting measures a line again and again, as does each reader's copy of a ping."""
    return len(wrap(line, columns)) or 1


def _height(lines: Iterable[Line]) -> int:
    return sum(_rows(": ".join(filter(None, (line.lead, line.text)))) for line in lines)


def rows_left(blocks: Iterable[Block]) -> int:
    """How many rows of a screen these blocks leave for facts."""
    used = sum(
        _rows(text, _SMALL_COLUMNS) * _SMALL_HEIGHT if block["type"] == "context" else _rows(text)
        for block in blocks
        for text in words_of(block)
    )
    return int(_ROWS - used)


def fitted(
    facts: Sequence[Fact],
    rows: int,
    budget: int,
    *,
    above: Sequence[Line] = (),
    below: Sequence[Line] = (),
) -> list[Line]:
    """The facts in so many rows: the long ones are cut, and then the last are only counted."""
    rows = max(FEWEST_ROWS, rows - _height((*above, *below)))
    for longest in _EXCERPTS:
        lines = fact_lines(facts[:rows], budget, longest)
        if _height(lines) <= rows:
            break
    while lines[1:] and _height(lines) + (len(lines) < len(facts)) > rows:
        lines.pop()
    more = len(facts) - len(lines)
    return [*above, *lines, *[Line(text=f"and {more} more, under Open")] * bool(more), *below]


def one_row(buttons: Sequence[Button], menu: Sequence[Button]) -> tuple[list[Button], list[Button]]:
    """The first buttons that fit side by side, and a menu that starts with the rest."""
    row = list(buttons)
    while row[1:] and sum(len(each.label) + _PADDING for each in row) > _ROW_WIDTH:
        row.pop()
    # A menu is cut at five, and Open leads to whatever is cut.
    rest = sorted(buttons[len(row) :], key=lambda each: not isinstance(each.intent, ShowRecord))
    return row, [*rest, *menu]
