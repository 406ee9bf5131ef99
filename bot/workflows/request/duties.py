"""Who owes what on a request, and who is told when that changes."""

from collections.abc import Iterable, Iterator

from bot.workflows.core.ledger import Move
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact
from bot.workflows.core.state import Duty
from bot.workflows.core.step import Notice, Outcome, inform, resumed
from bot.workflows.request.approvals import with_present_approvers
from bot.workflows.request.state import Request


def _work(request: Request) -> Iterator[tuple[Duty, dict[int, int]]]:
    """The pressing duties, each with how many of each line it is about."""
    if request.returned:
        yield Duty(request.asker, "Add what is missing", ("resubmit", "withdraw")), {}
    for rung in request.working:
        if rung.approver and (waiting := request.unapproved(rung)):
            steps = ("approve", "return", "reject")
            yield Duty(rung.approver, "Decide on the request", steps, covers=waiting), waiting
        if left := request.unassigned(request.fillable(rung)):
            top = rung.desk == request.top
            text = "Fill or assign it" if top else "Fill, assign or pass it up"
            answers = ("fill", "assign", "unfilled" if top else "pass", "return", "reject")
            yield Duty(rung.desk, text, answers), left
    for supplier in request.sought:
        text, steps = "Say whether you can provide this", ("accept", "offer", "decline")
        wanted = request.wanted(supplier)
        yield Duty(supplier, text, steps, covers=wanted), wanted


def pressing(request: Request) -> list[Duty]:
    return [] if request.ended else [duty for duty, _ in _work(request)]


def duties(request: Request) -> Iterator[Duty]:
    if request.ended:
        return
    yield from pressing(request)
    coming = request.senders(request.ledger.due(Move.ARRIVED).values())
    waiting = request.senders(request.ledger.due(Move.EN_ROUTE).values())
    for sender in coming:
        text = "Say when it sets out" if sender in waiting else "Say when it arrives"
        yield Duty(sender, text, ("en_route", "arrived"), pressing=False)
    if coming:
        yield Duty(request.asker, "Say when it arrives", ("arrived",), pressing=False)
    elif not request.short:
        yield Duty(request.asker, "Close it when done", ("close", "release"), pressing=False)


def changed(
    before: Request | None,
    after: Request,
    summary: str,
    details: tuple[Fact, ...] = (),
    first: Iterable[Notice] = (),
    also: Iterable[Party] = (),
    new_terms: bool = False,
) -> Outcome[Request]:
    """Chases whoever has more to do, and tells the requester and whoever has less."""
    after = with_present_approvers(before, after) if before else after
    was, now = (
        {(duty.party, duty.steps[0]): (duty, lines) for duty, lines in _work(each)}
        if each and not each.ended
        else {}
        for each in (before, after)
    )
    more = [
        duty
        for key, (duty, lines) in now.items()
        if key not in was or any(n > was[key][1].get(line, 0) for line, n in lines.items())
    ]
    less = [party for (party, step), work in was.items() if now.get((party, step)) != work]
    when = after.ladder.profile.numbered
    # A desk that needs no approval may fill it first.
    earned = after.supplied or when == "filed" or (when == "approved" and after.approval_time)
    return Outcome(
        after,
        summary,
        [*resumed(summary, more), *first, *inform(summary, after.asker, *less, *also)],
        details,
        new_terms=new_terms,
        numbered=bool(earned),
    )
