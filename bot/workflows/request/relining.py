"""What becomes of desks, approvals and assignments when a request's lines change."""

from collections import defaultdict
from collections.abc import Iterator

from bot.workflows.core.position import Party
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.supply.lines import Relined
from bot.workflows.core.supply.matching import same_item, similar_item
from bot.workflows.request.ladder import Approval, Rung
from bot.workflows.request.state import GIVEN_UP, Act, Assignment, Request


def following(before: Request, lines: Relined[Request]) -> Request:
    """A line that becomes another item is approved and assigned afresh."""
    after = lines.request
    if not after.lines:
        raise Refusal("That leaves nothing asked for. Withdraw the request.", "resources")
    now = after.ledger.lines
    kept = {p for p, line in before.lines.items() if same_item(now[p].item, {p: line}) == p}
    kept |= lines.merged.keys()
    # An approver has seen only the number that the line's own words gave.
    unlimited = {p for p in kept if before.lines[p].quantity and now[p].quantity is None}
    approved = (kept - lines.parted.keys() - unlimited) | lines.as_typed
    for rung in before.rungs:
        after = after.with_rung(rung, approved=_approvals(rung, lines, approved))
    free = {line for line in (*lines.parted, *unlimited) if not before.holder(line).approver}
    return after.but(
        passed=before.passed | _desks_of_new_lines(before, lines),
        assignments=tuple(_assignments(before, lines, approved | free)),
        acts=tuple(_carried(act, before, lines) for act in before.acts),
    )


def _approvals(rung: Rung, lines: Relined[Request], kept: set[int]) -> dict[int, Approval]:
    found: dict[int, Approval] = {}
    for old in kept & rung.approved.keys():
        was = rung.approved[old]
        for line, quantity in lines.carried({old: was.quantity}).items():
            other = found.get(line, was.but(quantity=0))
            since = min(was.since, other.since)
            found[line] = other.but(quantity=other.quantity + quantity, since=since)
    return found


def _desks_of_new_lines(before: Request, lines: Relined[Request]) -> dict[int, int]:
    """A line that is parted, or put in other words, stays at its desk."""
    now = lines.request.lines
    gone = {p: line for p, line in before.lines.items() if p not in now}
    wholes = {part: whole for whole, parts in lines.parted.items() for part in parts}
    new = (place for place in now if place >= len(before.ledger.lines))
    sources = {place: wholes.get(place, similar_item(now[place].item, gone)) for place in new}
    return {place: before.passed[old] for place, old in sources.items() if old in before.passed}


def _assignments(before: Request, lines: Relined[Request], kept: set[int]) -> Iterator[Assignment]:
    """A supplier's latest assignment of a line says how many it is asked for in all."""
    asked = defaultdict[Party, dict[int, int]](dict)
    for each in before.assignments:
        own = {line: n for line, n in each.lines.items() if line in kept}
        so_far = {} if each.answered else asked[each.supplier]
        so_far |= own
        in_all = lines.carried(so_far)
        yield each.but(lines={line: in_all[line] for line in lines.carried(own)})


def _carried(act: Act, before: Request, lines: Relined[Request]) -> Act:
    """Undoing a step on a line that has been merged or parted takes back what it has become."""
    old, now = before.ledger.commitments, lines.request.ledger.commitments
    if any(old[place].uncounted and old[place] != now[place] for place in act.fills):
        parts = (place for place in range(len(old), len(now)) if now[place].party == act.party)
        act = act.but(fills=(*act.fills, *parts))
    # The line that another has joined may be at a different desk.
    follows = act.step in GIVEN_UP or all(lines.merged.get(p, p) in act.lines for p in act.lines)
    return act.but(lines=lines.carried(act.lines)) if follows else act
