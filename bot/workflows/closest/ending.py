"""The entry in the system of record, and the ways an order ends."""

from typing import Annotated

from bot.workflows.closest import truths
from bot.workflows.closest.another_use import passing_on, revived
from bot.workflows.closest.duties import approvals
from bot.workflows.closest.notices import changed, warned
from bot.workflows.closest.state import NUMBER, Ending, Order
from bot.workflows.core.common import Reason
from bot.workflows.core.form import Form, Sheet, Text
from bot.workflows.core.ledger import Move, Movement
from bot.workflows.core.prose import facts
from bot.workflows.core.step import WHILE_ENDED, Context, Notice, Outcome, chase, inform
from bot.workflows.core.wording import folded, series


class Entry(Form):
    number: Annotated[
        str, Text("Order number", 60, hint="Enter the order in the system of record to get it.")
    ]


def record_entry(order: Order, form: Entry, context: Context) -> Outcome[Order]:
    outcome = Outcome(
        order.also_numbered(form.number, replacing=order.entry).but(entry=form.number),
        "Order number recorded",
        details=form.facts(context.zone),
    )
    key = NUMBER + folded(form.number)
    held = context.lookup.claims(key, exercise=order.exercise)
    if others := series(claim.reference for claim in held if claim.key == key):
        return warned(
            outcome, f"That number is also on {others}", "If it is wrong, record it again."
        )
    return outcome


def _stop_looking(order: Order, summary: str) -> list[Notice]:
    """Notices that the order has stopped.

    A provider may be gathering crews by now, so it is chased. An approver is only informed.
    """
    waiting = (duty.party for duty in approvals(order))
    told = chase(f"{summary}: send nothing more", *order.turns, during=truths.STOPPED)
    return told + inform(summary, *waiting, during=truths.STOPPED)


def end(ending: Ending, order: Order, form: Form, context: Context) -> Outcome[Order]:
    free = f"{ending}: your resources are free"
    still_asked = (party for party in order.providers if party in order.turns)
    told = chase(f"{free}. Send nothing more", *still_asked, during=WHILE_ENDED)
    told += chase(free, *order.providers, during=WHILE_ENDED) + _stop_looking(order, ending)
    sent = {at: each.committed for at, each in order.ledger.due(Move.RELEASED).items()}
    released = Movement(move=Move.RELEASED, quantity=0, at=context.now)
    after = order.but(ending=ending, ledger=order.ledger.moving_each(sent, released))
    return passing_on(order, changed(order, after, ending, form.facts(context.zone), told), context)


def release_sheet(order: Order, context: Context) -> Sheet:
    sent = {at: sums.committed for at, sums in enumerate(order.ledger.sums()) if sums.committed}
    return Sheet(facts(("This releases", order.listed(sent))))


def rest_sheet(order: Order, context: Context) -> Sheet:
    return Sheet(facts(("This withdraws", order.listed(order.short))))


def withdraw_rest(order: Order, form: Reason, context: Context) -> Outcome[Order]:
    after, summary = order.but(rest_withdrawn=True), "The rest is withdrawn"
    return changed(order, after, summary, form.facts(context.zone), _stop_looking(order, summary))


def reopen(order: Order, form: Reason, context: Context) -> Outcome[Order]:
    summary = "Release taken back" if order.ending is Ending.RELEASED else "Reinstated"
    back = tuple(each.but(movements=()) for each in order.ledger.commitments)
    after = order.but(ending=None, ledger=order.ledger.but(commitments=back))
    after = revived(order, after.dropping(), context)
    return changed(order, after, summary, form.facts(context.zone))
