"""Who owes what on an order. While it is open, someone always owes a step."""

from collections.abc import Iterator
from functools import partial

from bot.workflows.core.closing import Ending
from bot.workflows.core.ledger import Move
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.state import Duty, Urgency
from bot.workflows.core.step import Notice, chase
from bot.workflows.core.wording import count
from bot.workflows.ems import positions as p
from bot.workflows.ems.order.state import Order, Priority, Stage

_DRAFTING = ("add", "draw", "paste", "amend")
SIGN_OFF = "Sign off the order"


def _haste(order: Order) -> Urgency | None:
    """Lifesaving while part of a line that is needed within 12 hours has no supplier."""
    emergent = (each for each in order.tallies if each.line.priority is Priority.EMERGENT)
    return Urgency.LIFESAVING if any(each.short > each.back_ordered for each in emergent) else None


def _paperwork(party: Party, text: str, step: str) -> Duty:
    return Duty(party, text, (step,), urgency=Urgency.ROUTINE)


def awaited(order: Order) -> list[Duty]:
    """The submission or approval that the order needs next on its way to the region."""
    county, holding_up = ("county", "return"), partial(Duty, urgency=_haste(order))
    match order.stage:
        case Stage.DRAFT if not order.lines:
            return [Duty(order.filer, "Add the order's lines", _DRAFTING)]
        case Stage.DRAFT:
            return [Duty(order.filer, "Submit the draft", ("submit", *_DRAFTING))]
        case Stage.DIRECTOR:
            return [holding_up(p.DIRECTOR(), "Approve the order", ("approve", "return"))]
        case Stage.MHOAC:
            text = "Sign that the order meets SEMS standards"
            return [holding_up(p.MHOAC(order.county), text, ("sign", "return"))]
        case Stage.COUNTY:
            return [holding_up(desk, "Approve the order", county) for desk in order.county_desks]
        case Stage.EOC:
            return [holding_up(p.EOC(order.county), "Approve reimbursable aid", county)]
    if order.at_region or not order.short:
        return []
    return [holding_up(p.DUTY_OFFICER(), "Enter the order in RIMS and relay it", ("relay",))]


def loose_ends(order: Order) -> Iterator[Duty]:
    """What should be done before an approved order is closed."""
    if order.at_region and (short := order.short):
        # What is on back order is expected to take time, so it is not pressing.
        pressing = any(tally.short > tally.back_ordered for tally in short)
        steps = ("fill",) if order.at_state else ("fill", "state")
        for party in order.at_state or [order.rdmhc]:
            yield Duty(
                party, f"Fill {count(len(short), 'line')}", steps, pressing, urgency=_haste(order)
            )
    yield from awaited(order)
    if not (order.rims or awaited(order)):
        yield _paperwork(p.DUTY_OFFICER(), "Enter the order in RIMS", "rims")
    if order.ledger.due(Move.ARRIVED):
        yield _paperwork(order.filer, "Record what arrives", "receive")
    if order.highest_level and not (order.finance or order.short):
        yield _paperwork(p.FINANCE(), SIGN_OFF, "finance")
    if order.lent:
        yield _return(order.filer)


def _return(party: Party) -> Duty:
    return Duty(party, "Return what was lent", ("give_back",), pressing=False)


def _is_unsigned(order: Order) -> bool:
    return any(map(order.received, order.sent)) and not order.finance


def signature_after_cancelling(order: Order) -> list[Notice]:
    owed = order.ending == Ending.CANCELLED and _is_unsigned(order)
    headline = "Sign off what came of a cancelled order"
    return chase(headline, p.FINANCE(), asks="finance", urgency=Urgency.ROUTINE) if owed else []


def _after_cancelling(order: Order) -> Iterator[Duty]:
    """Signing for what came, and its loans, which the DOC owes too as it is off their list."""
    if _is_unsigned(order):
        yield Duty(p.FINANCE(), SIGN_OFF, ("finance",), pressing=False)
    for party in distinct((order.filer, p.DUTY_OFFICER())):
        if order.loans(Move.ARRIVED):
            yield Duty(party, "Record what arrives on loan", ("receive",), pressing=False)
        if order.lent:
            yield _return(party)


def duties(order: Order) -> list[Duty]:
    if order.ended:
        # Close asks why a loan is not back, and Transfer hands it on. Cancel does neither.
        return list(_after_cancelling(order)) if order.ending == Ending.CANCELLED else []
    if order.undecided:
        return awaited(order)
    return list(loose_ends(order)) or [_paperwork(p.DUTY_OFFICER(), "Close the order", "close")]


def ready_to_close(order: Order) -> list[Notice]:
    done = not (order.ended or any(loose_ends(order)))
    headline = "Nothing more is owed. Close the order"
    return chase(headline, p.DUTY_OFFICER(), asks="close") if done else []
