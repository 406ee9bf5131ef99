"""The table of steps, to be read beside Operations Bulletin 1."""

from functools import partial
from typing import Any

from bot.workflows.closest import another_use, correcting, ending, filling, ordering, unlisted
from bot.workflows.closest.another_use import ONCE
from bot.workflows.closest.positions import (
    AREA,
    DEPUTY_CHIEF,
    DUTY_CHIEF,
    REGION,
    STATE,
    place,
    region_of,
)
from bot.workflows.closest.resources import SOURCE
from bot.workflows.closest.state import Clearance, Ending, Order
from bot.workflows.core.closing import CALLED_OFF, OPEN
from bot.workflows.core.common import OptionalNote, OptionalReason, Reason
from bot.workflows.core.form import Form
from bot.workflows.core.ledger_forms import Correction
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.slash import SLASH
from bot.workflows.core.step import Need, Opening, Step
from bot.workflows.core.who import REQUESTER, may, only, requester

NOT_CLOSED = Need[Order](lambda o: not o.ending, OPEN.otherwise)
RELEASED = Need[Order](lambda o: o.ending is Ending.RELEASED, "This order is not released.")
UNANSWERED = Need[Order](
    lambda o: o.can_be_raised,
    f"Raising an order once it is answered or approved is another use. {ONCE} "
    f"Type {SLASH}closest new.",
)
PLACED = Need[Order](lambda o: o.placed, "This order has not gone to the neighbour.")
FILLED = Need[Order](lambda o: o.providers, "Nothing has been filled. Withdraw the order.")
UNFILLED = Need[Order](
    lambda o: not o.providers, "Some is filled. Release it, or withdraw the rest."
)
SOME_LEFT = Need[Order](lambda o: o.turns or o.uncleared(), "Nothing is outstanding.")
ANOTHER_USE = Need[Order](lambda o: o.awaits_state, "No further use awaits approval.")
UNLISTED = Need[Order](lambda o: o.uncleared(), "No unlisted resource awaits approval.")
UNBRIEFED = Need[Order](
    lambda o: o.uncleared(Clearance.WITH_DUTY_CHIEF), "No unlisted resource is with the Duty Chief."
)
BRIEFED = Need[Order](
    lambda o: o.uncleared(Clearance.WITH_DEPUTY_CHIEF),
    f"The Fire Duty Chief takes it to the Deputy Chief first ({SOURCE}, Guidance).",
    met_by_phone=True,
)


@may(REQUESTER, REGION, DUTY_CHIEF)
def coordinators(order: Order) -> tuple[Party, ...]:
    return order.coordinators


@may(REGION, DUTY_CHIEF)
def cancellers(order: Order) -> list[Party]:
    return [order.region, DUTY_CHIEF()]


@may(*cancellers.clauses, (REQUESTER, "if it withdrew"))
def reinstaters(order: Order) -> list[Party]:
    return cancellers(order) + (requester(order) if order.ending is Ending.WITHDRAWN else [])


_FIRST = ("whoever has the turn: the neighbouring", AREA, REGION, "first, the requester's")


@may((*_FIRST, REGION, "next, and then the", STATE))
def asked(order: Order) -> list[Party]:
    return list(order.turns)


@may((AREA, REGION, STATE, "who answered"))
def answered(order: Order) -> list[Party]:
    return distinct(answer.provider for answer in order.answers)


@may(*coordinators.clauses, (AREA, REGION, STATE, "who is sending"))
def correctors(order: Order) -> list[Party]:
    return distinct((*order.coordinators, *order.providers))


state = only(STATE)
duty_chief = only(DUTY_CHIEF)
deputy_chief = only(DEPUTY_CHIEF)


@may(AREA, REGION)
def filers(form: ordering.Ordering) -> tuple[str, tuple[Party, ...]]:
    return place(region_of(AREA(form.county))), ordering.filers(form.county)


FILE = Opening(
    "New order",
    ordering.Ordering,
    ordering.file,
    who=filers,
    sheet=ordering.order_sheet,
)

# fmt: off
UNDO_ANSWER = Step("undo_answer", "Undo answer", Reason, filling.undo_answer,
                   who=answered, needs=(NOT_CLOSED,), by_phone=True, own_entry=True)
UNDO_RELEASE = Step("undo_release", "Undo release", Reason, ending.reopen,
                    who=coordinators, needs=(RELEASED,))
REINSTATE = Step("reinstate", "Reinstate", Reason, ending.reopen,
                 who=reinstaters, needs=(CALLED_OFF,))

TABLE: tuple[Step[Order, Any], ...] = (
    Step("line", "Add line", ordering.Addition, ordering.add_line,
         who=requester, needs=(OPEN, UNANSWERED), sheet=ordering.line_sheet, by_phone=True),

    # Guidance: another use
    Step("approve_use", "Approve another use", OptionalNote, another_use.approve,
         who=state, needs=(ANOTHER_USE,),
         sheet=another_use.use_sheet, instead=("refuse_use",),
         agrees=True, by_phone=True, several=True),
    Step("refuse_use", "Refuse another use", Reason, another_use.refuse,
         who=state, needs=(ANOTHER_USE,), by_phone=True),
    Step("rolling", "Already responding", OptionalNote, another_use.already_responding,
         who=coordinators, needs=(ANOTHER_USE,), sheet=another_use.use_sheet),

    # Guidance: a resource that is not listed
    Step("brief", "Brief Deputy Chief", Form, unlisted.brief,
         who=duty_chief, needs=(UNBRIEFED,), by_phone=True),
    Step("approve_resource", "Approve resource", OptionalNote, unlisted.approve,
         who=deputy_chief, needs=(UNLISTED, BRIEFED),
         sheet=unlisted.resource_sheet, instead=("refuse_resource",),
         agrees=True, by_phone=True, several=True),
    Step("refuse_resource", "Refuse resource", Reason, unlisted.refuse,
         who=deputy_chief, needs=(UNLISTED, BRIEFED),
         sheet=unlisted.resource_sheet, agrees=True, by_phone=True),

    # Procedure
    Step("fill", "Fill", filling.Fill, filling.fill,
         who=asked, needs=(OPEN,), sheet=filling.fill_sheet, instead=("unable",),
         agrees=True, by_phone=True, reversal=UNDO_ANSWER),
    Step("unable", "Unable to fill", OptionalReason, filling.unable,
         who=asked, needs=(OPEN,), agrees=True, by_phone=True, reversal=UNDO_ANSWER),
    Step("entry", "Record order number", ending.Entry, ending.record_entry,
         who=coordinators, needs=(PLACED,), aside=True),

    Step("release", "Release", OptionalNote, partial(ending.end, Ending.RELEASED),
         who=requester, needs=(OPEN, FILLED),
         sheet=ending.release_sheet, by_phone=True, reversal=UNDO_RELEASE),
    Step("withdraw", "Withdraw", Reason, partial(ending.end, Ending.WITHDRAWN),
         who=requester, needs=(OPEN, UNFILLED),
         sheet=another_use.calling_off_sheet, by_phone=True, reversal=REINSTATE),
    Step("withdraw_rest", "Withdraw the rest", Reason, ending.withdraw_rest,
         who=requester, needs=(OPEN, FILLED, SOME_LEFT), sheet=ending.rest_sheet, by_phone=True),
    Step("cancel", "Cancel order", Reason, partial(ending.end, Ending.CANCELLED),
         who=cancellers, needs=(OPEN,),
         sheet=another_use.calling_off_sheet, by_phone=True, reversal=REINSTATE),
    Step("correct", "Correct", Correction, correcting.correct,
         who=correctors, needs=(OPEN,), sheet=correcting.sheet),
)
# fmt: on
