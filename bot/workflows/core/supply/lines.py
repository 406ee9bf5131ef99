"""Reading a request's lines again, and keeping with them what is committed."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from bot.workflows.core.ledger import Ledger, Line
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.resource_lines import MOST_LINES, read_lines
from bot.workflows.core.supply.matching import (
    Matching,
    is_within,
    same_item,
    same_unit,
    similar_item,
)
from bot.workflows.core.supply.state import Share, Supplied

R = TypeVar("R", bound=Supplied)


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


def _source(line: Line, typed: Mapping[int, Line]) -> int | None:
    """The line as it was first read, of which this is a correction or a part."""
    wider = (place for place, each in typed.items() if is_within(line, each))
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
            p: each for p, each in gone.items() if matching is similar_item or same_unit(each, line)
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
            after = after.but(ledger=_counted(old, after, place, matching))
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
            alike = {p: each for p, each in grown.items() if same_unit(each, was)}
            if (line := same_item(was.item, alike)) is not None:
                ledger = ledger.with_commitment(place, line=line)
    return ledger


def _counted(
    old: Ledger[Line, Any], request: Supplied, place: int, matching: Matching
) -> Ledger[Line, Any]:
    """Moves a share of a line that had no quantity to the lines that have taken its place."""
    ledger, lines = request.ledger, request.lines
    share = ledger.commitments[place]
    was = old.lines[share.line]
    if not share.uncounted:
        line = matching(share.listed_as or was.item, lines)
        return ledger if line is None else ledger.with_commitment(place, line=line)
    parts, read = [], read_lines(was.item)
    if matching is similar_item and not any(each.quantity for each in read):
        # The bot could not tell its parts, and whoever corrects it has.
        new = (each for p, each in lines.items() if p == share.line or p >= len(old.lines))
        read = tuple(each for each in new if is_within(each, was)) or read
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
