"""Reading a request's lines again, and keeping with them what is committed."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from bot.workflows.core.ledger import Ledger, Line
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.resource_lines import MOST_LINES, read_lines
from bot.workflows.core.supply.matching import is_within, same_item, same_unit, similar_item
from bot.workflows.core.supply.state import Share, Supplied

R = TypeVar("R", bound=Supplied)


@dataclass(frozen=True)
class Relined(Generic[R]):
    """A request with new lines, and what became of the old ones. Lines are given by place."""

    request: R
    # The line that each was merged into.
    merged: Mapping[int, int]
    # For each that had no quantity: how many of each line it has turned out to be.
    parted: Mapping[int, Mapping[int, int]]
    # Those of them whose own words gave each of these numbers.
    as_typed: set[int]

    def carried(self, amounts: Mapping[int, int]) -> dict[int, int]:
        """So many of each old line, as so many of each new one."""
        found = Counter[int]()
        for place, quantity in amounts.items():
            found.update(self.parted.get(place) or {self.merged.get(place, place): quantity})
        return dict(found)


def amended(request: R, was: str, now: str) -> Relined[R]:
    """The request once the text of its Resources is amended."""
    return relined(request, _amended_lines(request, was, now), misread=False)


def _amended_lines(request: Supplied, was: str, now: str) -> Sequence[Line]:
    """A correction stands while its words stay as typed."""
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


def relined(request: R, lines: Sequence[Line], *, misread: bool) -> Relined[R]:
    """The request with these lines. One that matches an old one keeps what is committed to it.

    An amendment matches only the very item. A line that was `misread` matches a similar one too.
    """
    old = request.ledger
    ledger = _placed(old, lines, misread)
    merged, parted = _merges(old, ledger), _partings(old, ledger, misread)
    for place, was in enumerate(old.lines):
        sources = [was, *(old.lines[each] for each, into in merged.items() if into == place)]
        ledger = ledger.with_line(place, dropped=_still_dropped(sources, ledger.lines[place]))
    for place, share in enumerate(old.commitments):
        line = merged.get(share.line, share.line)
        was, asked = old.lines[share.line], ledger.lines[line].quantity
        ledger = ledger.with_commitment(place, line=line)
        if share.quantity and share.line in parted and share.uncounted:
            ledger = _spread(ledger, place, parted[share.line])
        elif share.quantity and share.line in parted:
            found = _match(share.listed_as or was.item, ledger.asked_lines(), misread)
            if found is not None:
                ledger = ledger.with_commitment(place, line=found)
        elif share.offered and asked is not None and asked != was.quantity:
            ledger = ledger.with_commitment(place, quantity=min(share.quantity, asked))
    for place, share in enumerate(ledger.commitments):
        if share.part and ledger.lines[share.line].quantity:
            ledger = ledger.with_commitment(place, part=False)
    as_typed = {
        p for p, each in parted.items() if all(_says(old.lines[p], n) for n in each.values())
    }
    return Relined(request.but(ledger=ledger), merged, parted, as_typed)


def _match(name: str, lines: Mapping[int, Line], misread: bool) -> int | None:
    return similar_item(name, lines) if misread else same_item(name, lines)


def _placed(ledger: Ledger[Line, Any], lines: Sequence[Line], misread: bool) -> Ledger[Line, Any]:
    """Each line takes the place of the one that it matches. Those left over ask for nothing."""
    gone, fresh = dict(enumerate(ledger.lines)), []
    same = {each.item for each in ledger.lines}
    lists = {p for p, each in gone.items() if each.quantity is None and read_lines(each.item)[1:]}
    for line in sorted(lines, key=lambda each: each.item not in same):
        # Cases of gloves are not pallets of gloves, unless the unit was misread.
        alike = {p: each for p, each in gone.items() if misread or same_unit(each, line)}
        unchanged = (p for p, each in alike.items() if each.item == line.item)
        single = {p: each for p, each in alike.items() if p not in lists}
        if (place := next(unchanged, _match(line.item, single, misread))) is None:
            fresh.append(line)
        else:
            del gone[place]
            ledger = ledger.with_line(place, **dict(line))
    for place in gone:
        ledger = ledger.with_line(place, quantity=0)
    return ledger.asking(*fresh)


def _merges(old: Ledger[Line, Any], new: Ledger[Line, Any]) -> dict[int, int]:
    """A line that is gone has joined another of that item, if one has grown."""
    pairs, merges = list(enumerate(zip(old.lines, new.lines, strict=False))), {}
    grown = {p: now for p, (was, now) in pairs if (now.quantity or 0) > (was.quantity or 0)}
    for place, (was, now) in pairs:
        if was.quantity and now.quantity == 0:
            alike = {p: each for p, each in grown.items() if same_unit(each, was)}
            if (into := same_item(was.item, alike)) is not None:
                merges[place] = into
    return merges


def _partings(
    old: Ledger[Line, Any], new: Ledger[Line, Any], misread: bool
) -> dict[int, dict[int, int]]:
    """The lines that have taken the place of each that had no quantity."""
    lines, partings = new.asked_lines(), dict[int, dict[int, int]]()
    for place, was in enumerate(old.lines):
        if was.quantity is not None or new.lines[place].quantity is None:
            continue
        read, parts = read_lines(was.item), partings.setdefault(place, {})
        if not any(each.quantity for each in read):
            # The bot could not tell its parts, and whoever has changed it has.
            fresh = (each for p, each in lines.items() if p == place or p >= len(old.lines))
            within = (e for e in fresh if is_within(e, was) and (misread or _says(was, e.quantity)))
            read = tuple(within) or read
        for part in read:
            if (line := _match(part.item, lines, misread)) is not None:
                asked = lines[line].quantity
                parts[line] = parts.get(line, 0) + (part.quantity or asked) if asked else 1
    return partings


def _says(line: Line, quantity: int | None) -> bool:
    """Whether a line that was kept as typed gives that number."""
    read = (each.quantity for each in read_lines(line.item))
    typed = re.findall(r"[0-9]+", line.item.replace(",", ""))
    return quantity is not None and (quantity in read or str(quantity) in typed)


def _still_dropped(sources: Sequence[Line], now: Line) -> int:
    """Asking for fewer takes from what was dropped first. Asking for more opens all of it again."""
    if now.quantity is None or sources[0].quantity is None:
        return sources[0].dropped if sources[0].quantity == now.quantity else 0
    fewer = sum(each.quantity or 0 for each in sources) - now.quantity
    return max(0, sum(each.dropped for each in sources) - fewer) if fewer >= 0 else 0


def _spread(ledger: Ledger[Line, Any], place: int, parts: Mapping[int, int]) -> Ledger[Line, Any]:
    """Makes a share of all of a line that had no quantity into one for each of its parts.

    Its estimate is divided by their quantities.
    """
    whole, shares = ledger.commitments[place], []
    cents, left = whole.cents, sum(parts.values())
    for line, quantity in parts.items():
        own = cents and cents * quantity // left
        share = _scaled(whole, quantity) if ledger.lines[line].quantity else whole
        shares.append(share.but(line=line, cents=own))
        cents, left = cents and cents - (own or 0), left - quantity
    if not shares:
        return ledger
    return ledger.with_commitment(place, **dict(shares[0])).committing(*shares[1:])


def _scaled(share: Share, quantity: int) -> Share:
    movements = tuple(each.but(quantity=each.quantity * quantity) for each in share.movements)
    return share.but(quantity=quantity, uncounted=False, movements=movements)
