"""Correcting how many were ordered or sent, or when they arrive."""

from dataclasses import replace

from bot.workflows.closest import truths
from bot.workflows.closest.another_use import ONCE, passing_on
from bot.workflows.closest.filling import queried
from bot.workflows.closest.notices import changed
from bot.workflows.closest.ordering import check_maximum
from bot.workflows.closest.positions import place
from bot.workflows.closest.state import Clearance, Order
from bot.workflows.core.form import Sheet
from bot.workflows.core.ledger_forms import Correction, corrected, correction_sheet
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Outcome, chase, inform


def sheet(order: Order, context: Context) -> Sheet:
    """A provider corrects only what it sends."""
    ledger, coordinates = order.ledger, context.party in order.coordinators
    places = range(len(ledger.commitments)) if coordinates else ledger.of(place(context.party))
    return correction_sheet(ledger, context.zone, lines=coordinates, commitments=places)


def _check(order: Order, after: Order) -> None:
    if any(sums.over for sums in after.ledger.sums()):
        raise Refusal("That makes more filled than ordered.", "quantity")
    if not after.asked:
        raise Refusal("That leaves nothing. Withdraw the order.", "quantity")
    for old, new in zip(order.lines, after.lines, strict=True):
        if new.quantity > old.quantity:
            check_maximum(after.lines, new.resource, "quantity")
            if not order.can_be_raised:
                raise Refusal(f"Raising it now is another use. {ONCE}", "quantity")
            if old.clearance is not Clearance.LISTED:
                raise Refusal("More of an unlisted resource needs approval: Add line.", "quantity")


def correct(order: Order, form: Correction, context: Context) -> Outcome[Order]:
    ledger, details = corrected(order.ledger, form, context)
    answers, first = list(order.answers), []
    for at, answer in enumerate(answers):
        now = order.but(ledger=ledger).sends(answer)
        if fewer := [line for line, n in order.sends(answer).items() if now.get(line, 0) < n]:
            # What a provider turns out not to send goes on to whoever is next.
            answers[at] = answer.but(short=tuple(dict.fromkeys((*answer.short, *fewer))))
            first = chase("Fewer are coming", order.requester, during=truths.SHORT)
    after = order.but(ledger=ledger, answers=tuple(answers))
    # The rest was withdrawn in view of what was coming, so it is wanted again if that is fewer.
    after = after.but(rest_withdrawn=order.rest_withdrawn and not first)
    _check(order, after)
    outcome = changed(order, after, "Corrected", details, first)
    told = [*outcome.notices, *inform("Corrected", *order.providers, *order.turns)]
    outcome = replace(outcome, notices=told, new_terms=True)
    return passing_on(order, queried(outcome, form.at, context.now), context)
