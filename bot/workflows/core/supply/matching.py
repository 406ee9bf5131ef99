"""Which of a request's lines a name means."""

import re
from collections.abc import Mapping
from difflib import SequenceMatcher

from bot.workflows.core.counts import head
from bot.workflows.core.ledger import Line
from bot.workflows.core.resource_lines import read_lines
from bot.workflows.core.wording import folded

# How alike two spellings are, for one to be a correction of the other.
_SAME_SPELLING = 0.75
_PLURAL = re.compile(r"(?:(?<=ss|ch|sh|.x)|(?<=bus))es$|(?<=..)(?<![su])s$")


def _words(text: str) -> list[str]:
    return [re.sub("(?<=..)e?s?$", "", word) for word in re.findall(r"\w+", text.casefold())]


def _key(item: str) -> str:
    """The same for two names that differ only in case, plurals and spacing."""
    words = re.findall(r"\d+(?:[.,/-]\d+)*|[^\W\d]+|[^\s,.-]", item.casefold())
    singular = (_PLURAL.sub("", re.sub("(?<=..)ies$", "y", word)) for word in words)
    return "".join(f"<{word}>" if word[0].isdigit() else word for word in singular)


def _read(line: Line) -> Line:
    """A line that was kept as typed, such as "2 loaders", as it would be read now."""
    read = read_lines(line.item) if line.quantity is None else ()
    return read[0] if len(read) == 1 else line


def same_item(name: str, lines: Mapping[int, Line]) -> int | None:
    """The one line of that very item. A wrong match is worse than none."""
    same = [place for place, line in lines.items() if _key(_read(line).item) == _key(name)]
    return same[0] if len(same) == 1 else None


def similar_item(name: str, lines: Mapping[int, Line]) -> int | None:
    """The line that is another reading of the same words, unless none is or two are equally."""
    named, scores = _words(head(name)), {}
    for place, line in lines.items():
        item = _words(head(line.item))
        spelling = SequenceMatcher(None, folded(name)[:200], folded(line.item)[:200]).ratio()
        vaguer = named[-1:] == item[-1:] and set(named) <= set(item)
        if vaguer or set(item) <= set(named) or spelling >= _SAME_SPELLING:
            scores[place] = len({*_words(name)} & {*_words(line.item)}), spelling == 1
    best = [place for place, score in scores.items() if score == max(scores.values())]
    return best[0] if len(best) == 1 else None


def is_within(part: Line, whole: Line) -> bool:
    """Whether all the words of the one are in the other."""
    return {*_words(part.item)} <= {*_words(whole.item)}


def same_unit(one: Line, other: Line) -> bool:
    return _key(_read(one).unit) == _key(_read(other).unit)
