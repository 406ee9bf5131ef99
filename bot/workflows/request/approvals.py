"""Keeping what a desk commits within what its approver has approved."""

from dataclasses import replace

from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Outcome, inform
from bot.workflows.request.state import Request

_BEYOND = "More is committed than was approved"


def within_approval(before: Request, outcome: Outcome[Request]) -> Outcome[Request]:
    """Refuses to fill what is not approved. An approver is told of more than was asked."""
    old, approvers = dict(enumerate(before.ledger.commitments)), []
    for place, fill in enumerate(outcome.state.ledger.commitments):
        was, line = old.get(place), before.lines.get(fill.line)
        more = fill.committed - (was.committed if was else 0)
        if not (line and line.quantity and more > 0):
            continue
        rung = before.rung_behind(fill)
        if rung.approver and more > (left := before.still_approved(rung, fill.line)):
            if before.short.get(fill.line, 0) > left:
                raise Refusal(f"The {rung.approver} has not approved that many.", "quantity")
            approvers.append(rung.approver)
    if not approvers:
        return outcome
    notices = [*inform(_BEYOND, *approvers), *outcome.notices]
    return replace(outcome, notices=notices, departure=_BEYOND)


def with_present_approvers(before: Request, after: Request) -> Request:
    """What needs approving again goes to the approver that the profile has now."""
    approvers = {rung.desk: rung.approver for rung in after.ladder.route(after.asker.area)}
    for was, now in zip(before.rungs, after.rungs, strict=False):
        if (after.unapproved(now).keys() - before.unapproved(was).keys()) & was.approved.keys():
            after = after.with_rung(now, approver=approvers.get(now.desk))
    return after
