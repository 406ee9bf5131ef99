"""Logistics fills an order, line by line and in stages, and Finance signs (Appendix B)."""

from datetime import datetime
from typing import Annotated

from bot.workflows.core.common import Reason
from bot.workflows.core.form import (
    Choice,
    Choices,
    Form,
    Moment,
    Number,
    Paragraph,
    Sheet,
    Text,
    as_typed,
)
from bot.workflows.core.money import dollars, read_cents, total
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Outcome, chase, inform
from bot.workflows.core.wording import count, excerpt
from bot.workflows.ems import positions as p
from bot.workflows.ems.order import allocation, truths
from bot.workflows.ems.order.approving import signature
from bot.workflows.ems.order.card import in_brief, line_fact, shipment
from bot.workflows.ems.order.duties import SIGN_OFF, ready_to_close
from bot.workflows.ems.order.state import LEVELS, Consignment, Order, Share, Tally

_ALL_OR_PART = "Empty means all. To give quantities, use Fill in part, below."
_IN_FULL = Choices("Lines filled in full", counted=True, hint=_ALL_OR_PART)


class Shipping(Form):
    level: Annotated[str, Choice("Filled at", as_typed(LEVELS))] = LEVELS[0]
    eta: Annotated[datetime | None, Moment("ETA")] = None
    tracking: Annotated[str, Text("Tracking number", 60)] = ""
    cost: Annotated[str, Text("Cost in dollars", 20)] = ""
    contact: Annotated[str, Text("Supplier's phone or e-mail")] = ""


class _Whole(Form):
    supplier: Annotated[str, Text("Supplier", 100)]
    lines: Annotated[tuple[int, ...], _IN_FULL] = ()


class _Part(Form):
    line: Annotated[int, Choice("Line")]
    filled: Annotated[int, Number("Filled now", least=0)]
    supplier: Annotated[str, Text("Supplier", 100, hint="Empty if nothing is supplied.")] = ""
    back_ordered: Annotated[
        int | None, Number("Back-ordered", least=0, hint="With this supplier.")
    ] = None
    approved: Annotated[int | None, Number("Approved", least=0, hint="Empty means no change.")] = (
        None
    )


class Fill(Shipping, _Whole):
    pass


class PartFill(Shipping, _Part):
    pass


class SignOff(Form):
    comments: Annotated[str, Paragraph("Comments")] = ""


def _back_orders(tallies: list[Tally], but: str = "") -> str:
    """What suppliers, other than the one named, have on back order."""
    return "; ".join(
        f"{each.provider} has {in_brief([(tally.line, min(each.back_ordered, tally.short))])}"
        for tally in tallies
        for supplier, each in tally.back_orders.items()
        if supplier != but.casefold()
    )


def fill_sheet(order: Order, context: Context) -> Sheet:
    lines = {
        str(t.number): f"{t.number}. {excerpt(t.line.item, 45)} ({t.short} short)"
        for t in order.short
    }
    levels = {p.MHOAC(order.county): "Operational Area", order.rdmhc: "Region"}
    level = "State" if context.party in order.at_state else levels.get(context.party)
    options = {"lines": lines, "line": lines}
    intro = facts(("On back order", _back_orders(order.short)))
    return Sheet(intro, {"level": level or LEVELS[0]}, options)


def approving(order: Order, tally: Tally, approved: int, field: str) -> Order:
    """The order with so many of the line approved."""
    filled, asked = tally.sums.committed, tally.line.quantity
    if not filled <= approved <= asked:
        span = f"{filled}, which are filled, and {asked}, which were asked for"
        raise Refusal(f"Approve between {span}.", field)
    return order.but(ledger=order.ledger.with_line(tally.number - 1, dropped=asked - approved))


def _share(order: Order, tally: Tally, filled: int, form: Fill | PartFill) -> Share:
    number, line = len(order.consignments) + 1, tally.number - 1
    return Share(
        consignment=number, line=line, provider=form.supplier, quantity=filled, eta=form.eta
    )


def _consigned(
    before: Order, shares: list[Share], form: Fill | PartFill, context: Context
) -> Outcome[Order]:
    consignment = Consignment(**dict(form), cents=read_cents(form.cost, "cost"), at=context.now)
    # Finance signed for the order as it was, so it must sign again.
    order = before.but(
        consignments=(*before.consignments, consignment),
        ledger=before.ledger.committing(*shares),
        finance=None,
    )
    number, tallies = len(order.consignments), order.tallies
    summary = f"Consignment {number}: {count(len(shares), 'line')}"
    apprised = p.apprised(context.roster, order.county)
    told = inform(f"{summary}. {order.status}", order.filer, *apprised, during=truths.PROGRESS)
    if not order.short and order.highest_level:
        told = chase(SIGN_OFF, p.FINANCE(), asks="finance") + told
    filled = Fact(label="Filled", text=in_brief((order.lines[e.line], e.quantity) for e in shares))
    overtaken = [
        was
        for was, now in zip(before.tallies, tallies, strict=True)
        if was.short > now.short < sum(each.back_ordered for each in now.back_orders.values())
    ]
    details = (
        *facts(("From", shipment(order, number, context.zone))),
        filled if shares[1:] else line_fact(tallies[shares[0].line]),
        *facts(("Back orders to cancel or reduce", _back_orders(overtaken, form.supplier))),
    )
    return Outcome(order, summary, told + ready_to_close(order), details)


def fill(order: Order, form: Fill, context: Context) -> Outcome[Order]:
    if not form.lines and (others := _back_orders(order.short, form.supplier)):
        raise Refusal(
            f"{others} on back order. Tick the lines to fill: a tick takes over its back order.",
            "lines",
        )
    ticked = (each for each in order.short if each.number in form.lines or not form.lines)
    return _consigned(order, [_share(order, t, t.short, form) for t in ticked], form, context)


def fill_in_part(order: Order, form: PartFill, context: Context) -> Outcome[Order]:
    tally = order.tallies[form.line - 1]
    was, filled = tally.line.approved, form.filled
    approved = was if form.approved is None else form.approved
    order = approving(order, tally, approved, "approved")
    if filled > (short := order.tallies[form.line - 1].short):
        raise Refusal(f"Only {short} of the {approved} approved are still to fill.", "filled")
    if form.back_ordered is not None and form.back_ordered > short - filled:
        raise Refusal(f"Only {short - filled} are left to back-order.", "back_ordered")
    # What a supplier sends comes off its own back order.
    own = tally.back_orders.get(form.supplier.casefold())
    owed = max(0, own.back_ordered - filled) if own else 0
    share = _share(order, tally, filled, form).but(
        back_ordered=owed if form.back_ordered is None else form.back_ordered,
        approved_before=None if approved == was else was,
    )
    if not form.supplier and (filled or share.back_ordered):
        raise Refusal("Name the supplier.", "supplier")
    if approved > was:
        allocation.check(order, context, "approved")
    return _consigned(order, [share], form, context)


def undo_fill(order: Order, form: Reason, context: Context) -> Outcome[Order]:
    number, undone = max(order.sent), order
    for place, share in order.shares(number).items():
        undone = undone.but(ledger=undone.ledger.with_commitment(place, quantity=0))
        if share.approved_before is not None:
            undone = approving(undone, undone.tallies[share.line], share.approved_before, "")
    undone = undone.with_consignment(number, order.sent[number].but(taken_back=True))
    undone = undone.but(finance=None)
    if undone.claims != order.claims:
        allocation.check(undone, context)
    details = facts(("From", shipment(order, number, context.zone))) + form.facts(context.zone)
    return Outcome(undone, f"Consignment {number} taken back", details=details)


def total_cost(order: Order) -> str:
    return dollars(total(each.cents for each in order.sent.values()))


def finance_sheet(order: Order, context: Context) -> Sheet:
    lines = "".join(f"\n{shipment(order, number, context.zone)}" for number in order.sent)
    intro = facts(("Consignments", lines), ("Total cost", total_cost(order) or "None recorded"))
    return Sheet(intro, {"comments": order.finance_comments})


def finance(order: Order, form: SignOff, context: Context) -> Outcome[Order]:
    signed = order.but(finance=signature(context), finance_comments=form.comments)
    details = facts(("Total cost", total_cost(order))) + form.facts(context.zone)
    return Outcome(signed, "Signed by Finance", ready_to_close(signed), details)
