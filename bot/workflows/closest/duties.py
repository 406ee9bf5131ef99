"""Who owes what on an order."""

from collections.abc import Iterator

from bot.workflows.closest.positions import DEPUTY_CHIEF, DUTY_CHIEF, STATE
from bot.workflows.closest.state import Clearance, Order
from bot.workflows.core.state import Duty, Urgency


def approvals(order: Order) -> Iterator[Duty]:
    """Guidance: what has to be decided before the neighbour is asked."""
    if order.awaits_state:
        yield Duty(STATE(), "Decide on another use", ("approve_use", "refuse_use"))
    if order.uncleared(Clearance.WITH_DUTY_CHIEF):
        yield Duty(DUTY_CHIEF(), "Brief the Deputy Chief", ("brief",))
    if order.uncleared(Clearance.WITH_DEPUTY_CHIEF):
        steps = ("approve_resource", "refuse_resource")
        yield Duty(DEPUTY_CHIEF(), "Decide on the unlisted resource", steps)


def duties(order: Order) -> Iterator[Duty]:
    yield from approvals(order)
    for party, lines in order.turns.items():
        yield Duty(party, "Fill what you can", ("fill", "unable"), covers=lines)
    # The entry is owed even after the order ends, unless it was called off before any answer.
    if order.placed and not order.entry and (order.answers or not order.ended):
        yield Duty(order.requester, "Record the order number", ("entry",), urgency=Urgency.ROUTINE)
    if order.providers and not order.ended:
        yield Duty(order.requester, "Release when the work is done", ("release",), pressing=False)
