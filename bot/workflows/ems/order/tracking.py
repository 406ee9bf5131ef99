"""Receipt, damage and return, and the ways an order ends (Resource Management)."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from typing import Annotated

from bot.workflows.core.closing import Ending, Excuse, closed, closing_sheet
from bot.workflows.core.common import Reason
from bot.workflows.core.fields import past
from bot.workflows.core.form import Choice, Choices, Form, Number, Paragraph, Sheet, Text, as_typed
from bot.workflows.core.ledger import Move
from bot.workflows.core.ledger_forms import Moving, moving_sheet
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import ALWAYS, WHILE_ENDED, Context, Notice, Outcome, chase, inform
from bot.workflows.core.wording import dotted, series
from bot.workflows.ems import record
from bot.workflows.ems.order import allocation, truths
from bot.workflows.ems.order.approving import signature
from bot.workflows.ems.order.card import in_brief, line_fact, numbered
from bot.workflows.ems.order.duties import (
    duties,
    loose_ends,
    ready_to_close,
    signature_after_cancelling,
)
from bot.workflows.ems.order.state import Movement, Order, Tally
from bot.workflows.ems.positions import DUTY_OFFICER, LOGISTICS, apprised

_NOT_ARRIVED = Choices("Tick what has not arrived", spread=True, counted=True)
_Supplier = Annotated[str, Choice("Supplied by", hint="For part of a line that several supplied.")]


class Receipt(Form):
    arrived: Annotated[tuple[int, ...], Choices("Tick what has arrived", spread=True, counted=True)]


class WrongReceipt(Form):
    consignments: Annotated[tuple[int, ...], _NOT_ARRIVED]
    reason: Annotated[str, Paragraph("Reason")]


class DamageReport(Form):
    line: Annotated[int, Choice("Line")]
    quantity: Annotated[int, Number("Quantity damaged")]
    account: Annotated[str, Paragraph("What happened", hint=record.NO_PATIENTS)]
    supplier: _Supplier = ""


class GivingBack(Form):
    lines: Annotated[tuple[int, ...], Choices("Lines", spread=True, counted=True)]
    quantity: Annotated[int | None, Number("Quantity", hint="Of one line. Empty means all.")] = None
    supplier: _Supplier = ""


class Handing(Form):
    to: Annotated[str, Text("Transferred to", hint="The organization, and who accepted it.")]


def news(order: Order, summary: str, context: Context) -> list[Notice]:
    county = apprised(context.roster, order.county)
    return ready_to_close(order) + inform(summary, *county, during=truths.standing(order))


def _moving(order: Order, amounts: dict[int, int], movement: Movement) -> Order:
    return order.but(ledger=order.ledger.moving_each(amounts, movement))


def _goods(order: Order, amounts: dict[int, int]) -> str:
    return in_brief((order.lines[order.ledger.commitments[p].line], n) for p, n in amounts.items())


def _coming(order: Order, *consignments: int) -> dict[int, int]:
    return {place: e.coming for place, e in order.shares(*consignments).items() if e.coming}


def _came(order: Order, *consignments: int) -> dict[int, int]:
    shares = order.shares(*consignments).items()
    return {place: n for place, each in shares if (n := each.moved(Move.ARRIVED))}


def _ticking(order: Order, field: str, goods: dict[int, dict[int, int]]) -> Sheet:
    options = {
        str(n): dotted(f"{n}. {order.sent[n].supplier}", _goods(order, amounts))
        for n, amounts in goods.items()
        if amounts
    }
    # An option is cut short, so the intro has each in full.
    intro = tuple(dotted(text, order.sent[int(n)].tracking) for n, text in options.items())
    return Sheet(intro, {} if len(options) > 1 else {field: list(options)}, {field: options})


def receipt_sheet(order: Order, context: Context) -> Sheet:
    return _ticking(order, "arrived", {n: _coming(order, n) for n in order.sent})


def _received(
    order: Order, amounts: dict[int, int], at: datetime, context: Context
) -> Outcome[Order]:
    order = _moving(order, amounts, Movement(move=Move.ARRIVED, quantity=0, at=at))
    numbers = {order.ledger.commitments[place].consignment for place in amounts}
    summary = (
        f"Received {'part of ' * bool(_coming(order, *numbers))}{numbered('consignment', numbers)}"
    )
    details = facts(("Received", _goods(order, amounts)))
    told = signature_after_cancelling(order) + news(order, summary, context)
    return Outcome(order, summary, told, details)


def receive(order: Order, form: Receipt, context: Context) -> Outcome[Order]:
    return _received(order, _coming(order, *form.arrived), context.now, context)


def part_sheet(order: Order, context: Context) -> Sheet:
    sheet = moving_sheet(order.ledger, Move.ARRIVED, due := order.ledger.due(Move.ARRIVED))
    return replace(sheet, values={}) if len(due) > 1 else sheet


def receive_part(order: Order, form: Moving, context: Context) -> Outcome[Order]:
    amounts = form.amounts(order.ledger, Move.ARRIVED)
    outcome = _received(order, amounts, past(form.at, context.now, "at"), context)
    return replace(outcome, details=outcome.details + form.facts(context.zone, "at"))


def undo_sheet(order: Order, context: Context) -> Sheet:
    return _ticking(order, "consignments", {n: _came(order, n) for n in order.sent})


def undo_receipt(order: Order, form: WrongReceipt, context: Context) -> Outcome[Order]:
    ledger, came = order.ledger, _came(order, *form.consignments)
    for place in came:
        movements = ledger.commitments[place].movements
        if any(each.quantity and each.move is not Move.ARRIVED for each in movements):
            raise Refusal("Damage or a return is recorded. Correct that first.", "consignments")
        ledger = ledger.with_commitment(
            place, movements=tuple(e.but(quantity=0) for e in movements)
        )
    order = order.but(ledger=ledger)
    summary = f"Receipt of {numbered('consignment', form.consignments)} taken back"
    details = facts(("Not received", _goods(order, came))) + form.facts(context.zone, "reason")
    return Outcome(order, summary, news(order, summary, context), details)


def _suppliers(tally: Tally, places: Iterable[int]) -> list[str]:
    return list({(s := tally.shares[place].provider).casefold(): s for place in places}.values())


def _line_sheet(order: Order, move: Move, field: str) -> Sheet:
    """The lines that can make the move. It asks for a supplier only if one has several."""
    due = [(tally, amounts) for tally in order.tallies if (amounts := tally.due(move))]
    lines = {str(t.number): f"{t.number}. {t.line.item} ({sum(n.values())})" for t, n in due}
    several = [name for t, n in due if (names := _suppliers(t, n))[1:] for name in names]
    options = {field: lines, "supplier": as_typed(several)}
    return Sheet(options=options, hidden=frozenset(() if several else ["supplier"]))


def _picked(tally: Tally, move: Move, form: DamageReport | GivingBack) -> dict[int, int]:
    """How many of each share the form means, the earliest first."""
    due, named = tally.due(move), form.supplier.casefold()
    suppliers = series(names := _suppliers(tally, due))
    due = {p: n for p, n in due.items() if named in ("", tally.shares[p].provider.casefold())}
    left, picked = form.quantity or sum(due.values()), {}
    if not due or (names[1:] and not named and left < sum(due.values())):
        raise Refusal(f"Line {tally.number} came from {suppliers}. Say whose.", "supplier")
    if left > (most := sum(due.values())):
        sound = "were received and are not reported already"
        which = sound if move is Move.DAMAGED else "are still held"
        raise Refusal(f"Only {most} {which}.", "quantity")
    for place, room in due.items():
        if left:
            picked[place] = min(left, room)
            left -= picked[place]
    return picked


def damage_sheet(order: Order, context: Context) -> Sheet:
    return _line_sheet(order, Move.DAMAGED, "line")


def report_damage(order: Order, form: DamageReport, context: Context) -> Outcome[Order]:
    damage = Movement(move=Move.DAMAGED, at=context.now, by=signature(context), **dict(form))
    order = _moving(order, _picked(order.tallies[form.line - 1], Move.DAMAGED, form), damage)
    summary = f"Damage reported on line {form.line}"
    doc = (DUTY_OFFICER(), *context.roster.staffed(LOGISTICS()))
    said = form.facts(context.zone, "account", "supplier")
    told = inform(summary, *doc, *apprised(context.roster, order.county), during=ALWAYS)
    return Outcome(order, summary, told, (line_fact(order.tallies[form.line - 1]), *said))


def return_sheet(order: Order, context: Context) -> Sheet:
    return _line_sheet(order, Move.RELEASED, "lines")


def give_back(order: Order, form: GivingBack, context: Context) -> Outcome[Order]:
    if form.quantity and len(form.lines) > 1:
        raise Refusal("A quantity is for one line at a time.", "quantity")
    going = Movement(move=Move.RELEASED, quantity=0, at=context.now)
    for tally in [each for each in order.tallies if each.number in form.lines]:
        order = _moving(order, _picked(tally, Move.RELEASED, form), going)
    summary = f"Returned resources of {numbered('line', form.lines)}"
    lines = tuple(line_fact(each) for each in order.tallies if each.number in form.lines)
    details = lines + form.facts(context.zone, "supplier")
    return Outcome(order, summary, news(order, summary, context), details)


def close_sheet(order: Order, context: Context) -> Sheet:
    return closing_sheet(loose_ends(order))


def close(order: Order, form: Excuse, context: Context) -> Outcome[Order]:
    owed = list(loose_ends(order))
    others = context.lookup.told() if owed else []
    told = inform("Order closed", order.filer, *others, during=WHILE_ENDED)
    return closed(order.but(ending=Ending.CLOSED), owed, form, context, told)


def transfer(order: Order, form: Handing, context: Context) -> Outcome[Order]:
    """Ends the order as transferred. Approvers who have already done their part are not told."""
    owing = (duty.party for duty in duties(order))
    concerned = (order.filer, *order.coordinators, *owing, *apprised(context.roster, order.county))
    return Outcome(
        order.but(ending="Transferred", transferred_to=form.to),
        "Transferred",
        inform("Order transferred", *concerned, during=WHILE_ENDED),
        form.facts(context.zone) + _loans(order),
    )


def _loans(order: Order) -> tuple[Fact, ...]:
    return facts(
        ("⚠️ Lent, and still to be returned", _goods(order, order.lent)),
        ("⚠️ On its way, on loan", _goods(order, order.loans(Move.ARRIVED))),
    )


def loans_sheet(order: Order, context: Context) -> Sheet:
    return Sheet(_loans(order))


def cancel(order: Order, form: Reason, context: Context) -> Outcome[Order]:
    filling = order.relayed_to if order.short else ()
    county = apprised(context.roster, order.county) if order.sent else ()
    stop = chase("Order cancelled: stop filling it", *filling, during=WHILE_ENDED)
    outcome = record.cancel(order, form, context, *county)
    told = [*stop, *signature_after_cancelling(outcome.state), *outcome.notices]
    return replace(outcome, notices=told, details=outcome.details + _loans(order))


def reopen(order: Order, form: Reason, context: Context) -> Outcome[Order]:
    """Reopens the order, unless another has since ordered the allocation that it gave back."""
    allocation.check(reopened := order.but(ending="", transferred_to=""), context)
    return Outcome(reopened, "Reopened", details=form.facts(context.zone))
