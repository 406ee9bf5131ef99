"""Reading a request's lines again, and matching names to them."""

import re
from collections.abc import Callable, Mapping, Sequence
from difflib import SequenceMatcher
from typing import Any, TypeVar

from bot.workflows.core.counts import head
from bot.workflows.core.ledger import Ledger, Line
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.resource_lines import MOST_LINES, read_lines
from bot.workflows.core.supply.state import Share, Supplied
from bot.workflows.core.wording import folded

# How alike two spellings are, for one to be a correction of the other.
_SAME_SPELLING = 0.75
_PLURAL = re.compile(r"(?:(?<=ss|ch|sh|.x)|(?<=bus))es$|(?<=..)(?<![su])s$")

R = TypeVar("R", bound=Supplied)
Matching = Callable[[str, Mapping[int, Line]], int | None]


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


def amended_lines(request: Supplied, was: str, now: str) -> Sequence[Line]:
    """The lines once Resources is amended. A correction stands while its words stay as typed."""
    old, new = dict(enumerate(read_lines(was))), read_lines(now)
    lines = [each.but(dropped=0) for each in request.lines.values()]
    gone = {place for place, each in old.items() if each not in new}
    uncorrected = set(lines) == set(old.values()) or lines == [Line(item=was)]
    rewritten = gone == old.keys() and all(same_item(each.item, old) is None for each in new)
    if uncorrected or rewritten:
        return new
    added = dict(enumerate(each for each in new if each not in old.values()))
    kept = [e for e in lines if _source(e, old) not in gone and same_item(e.item, added) is None]
    if len(kept) + len(added) > MOST_LINES:
        raise Refusal(f"With those corrected, that is over {MOST_LINES} lines.", "resources")
    return [*kept, *added.values()]


def _is_within(part: Line, whole: Line) -> bool:
    return {*_words(part.item)} <= {*_words(whole.item)}


def _source(line: Line, typed: Mapping[int, Line]) -> int | None:
    """The line as it was first read, of which this is a correction or a part."""
    wider = (place for place, each in typed.items() if _is_within(line, each))
    found = (same_item(line.item, typed), similar_item(line.item, typed), *wider)
    return next((place for place in found if place is not None), None)


def _still_dropped(was: Line, now: Line) -> int:
    """Asking for fewer takes from what was dropped first. Asking for more opens all of it again."""
    if was.quantity and now.quantity and now.quantity < was.quantity:
        return max(0, was.dropped - (was.quantity - now.quantity))
    return was.dropped if was.quantity == now.quantity else 0


def relined(request: R, lines: Sequence[Line], matching: Matching) -> R:
    """The request with these lines. One that matches an old one keeps what is committed to it."""
    old, ledger = request.ledger, request.ledger
    gone, fresh = dict(enumerate(old.lines)), []
    same = {each.item for each in old.lines}
    lists = {p for p, each in gone.items() if each.quantity is None and read_lines(each.item)[1:]}
    for line in sorted(lines, key=lambda each: each.item not in same):
        # Cases of gloves are not pallets of gloves, unless the unit was misread.
        alike = {
            p: each
            for p, each in gone.items()
            if matching is similar_item or _key(_read(each).unit) == _key(_read(line).unit)
        }
        unchanged = (p for p, each in alike.items() if each.item == line.item)
        single = {p: each for p, each in alike.items() if p not in lists}
        if (place := next(unchanged, matching(line.item, single))) is None:
            fresh.append(line)
            continue
        dropped = _still_dropped(gone.pop(place), line)
        ledger = ledger.with_line(place, **dict(line.but(dropped=dropped)))
    for place in gone:
        ledger = ledger.with_line(place, quantity=0, dropped=0)
    ledger = _merged(old, ledger, gone)
    after = request.but(ledger=ledger.asking(*fresh))
    for place, share in enumerate(old.commitments):
        was, now = old.lines[share.line], ledger.lines[ledger.commitments[place].line]
        if share.quantity and was.quantity is None and now.quantity is not None:
            after = after.but(ledger=_counted(after, place, was, matching))
        elif share.offered and now.quantity is not None and was.quantity != now.quantity:
            fewer = min(share.quantity, now.quantity)
            after = after.but(ledger=after.ledger.with_commitment(place, quantity=fewer))
    for place, share in enumerate(after.ledger.commitments):
        if share.part and after.ledger.lines[share.line].quantity:
            after = after.but(ledger=after.ledger.with_commitment(place, part=False))
    return after


def _merged(
    old: Ledger[Line, Any], ledger: Ledger[Line, Any], gone: Mapping[int, Line]
) -> Ledger[Line, Any]:
    """Moves the shares of a line that is gone to another of that item, which has grown."""
    pairs = enumerate(zip(old.lines, ledger.lines, strict=True))
    grown = {p: now for p, (was, now) in pairs if (now.quantity or 0) > (was.quantity or 0)}
    for place, share in enumerate(old.commitments):
        if (was := gone.get(share.line)) and was.quantity:
            alike = {p: each for p, each in grown.items() if _key(each.unit) == _key(was.unit)}
            if (line := same_item(was.item, alike)) is not None:
                ledger = ledger.with_commitment(place, line=line)
    return ledger


def _counted(request: Supplied, place: int, was: Line, matching: Matching) -> Ledger[Line, Any]:
    """Moves a share of a line that had no quantity to the lines that have taken its place."""
    ledger, lines = request.ledger, request.lines
    share = ledger.commitments[place]
    if not share.uncounted:
        line = matching(share.listed_as or was.item, lines)
        return ledger if line is None else ledger.with_commitment(place, line=line)
    parts, read = [], read_lines(was.item)
    if matching is similar_item and not any(each.quantity for each in read):
        # The bot could not tell its parts, and whoever corrects it has.
        read = tuple(each for each in lines.values() if _is_within(each, was)) or read
    for part in read:
        if (line := matching(part.item, lines)) is not None:
            asked = lines[line].quantity
            parts.append(_scaled(share, asked and (part.quantity or asked)).but(line=line))
    if not parts:
        return ledger
    first, *rest = parts  # The estimate for all of it stays on the first.
    ledger = ledger.with_commitment(place, **dict(first))
    return ledger.committing(*(each.but(cents=None) for each in rest))


def _scaled(share: Share, quantity: int | None) -> Share:
    if quantity is None:
        return share
    movements = tuple(each.but(quantity=each.quantity * quantity) for each in share.movements)
    return share.but(quantity=quantity, uncounted=False, movements=movements)
