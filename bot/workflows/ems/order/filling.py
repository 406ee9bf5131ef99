"""Logistics fills an order, line by line and in stages, and Finance signs (Appendix B)."""

import re
from datetime import datetime
from decimal import Decimal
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
from bot.workflows.core.prose import facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Outcome, chase, inform
from bot.workflows.core.wording import count, excerpt
from bot.workflows.ems import positions as p
from bot.workflows.ems.order import allocation
from bot.workflows.ems.order.approving import signature
from bot.workflows.ems.order.card import dollars, line_fact, shipment
from bot.workflows.ems.order.duties import ready_to_close
from bot.workflows.ems.order.state import LEVELS, Consignment, Order, Share, Tally

_MONEY = re.compile(r"\$? ?((?:[0-9]{1,9}|[0-9]{1,3}(?:,[0-9]{3}){1,2})(?:\.[0-9]{1,2})?)")
_FIGURES = ("approved", "filled", "back_ordered")


class Fill(Form):
    lines: Annotated[tuple[int, ...], Choices("Lines", hint="Empty means all that are short.")] = ()
    supplier: Annotated[str, Text("Supplier", 100, hint="Needed, unless nothing is supplied.")] = ""
    level: Annotated[str, Choice("Filled at", as_typed(LEVELS))] = LEVELS[0]
    approved: Annotated[int | None, Number("Approved", least=0, hint="Empty means no change.")] = (
        None
    )
    filled: Annotated[
        int | None, Number("Filled now", least=0, hint="Empty means all that is not back-ordered.")
    ] = None
    back_ordered: Annotated[
        int | None, Number("Back-ordered", least=0, hint="With this supplier.")
    ] = None
    contact: Annotated[str, Text("Supplier's phone or e-mail")] = ""
    tracking: Annotated[str, Text("Tracking number", 60)] = ""
    eta: Annotated[datetime | None, Moment("ETA")] = None
    cost: Annotated[str, Text("Cost in dollars", 20, hint="Of all that is filled now.")] = ""


class SignOff(Form):
    comments: Annotated[str, Paragraph("Comments")] = ""


def fill_sheet(order: Order, context: Context) -> Sheet:
    lines = {
        str(t.number): f"{t.number}. {excerpt(t.line.description, 45)} ({t.short} short)"
        for t in order.short
    }
    levels = {p.MHOAC(order.county): "Operational Area", order.rdmhc: "Region"}
    level = "State" if context.party in order.at_state else levels.get(context.party)
    intro = "Several lines are filled in full. To give quantities, pick one line."
    return Sheet((intro,), {"level": level or LEVELS[0]}, {"lines": lines})


def _cents(typed: str) -> int | None:
    if not typed:
        return None
    if not (match := _MONEY.fullmatch(typed)):
        raise Refusal("Write dollars and cents, such as 1,250.00.", "cost")
    return int(Decimal(match[1].replace(",", "")) * 100)


def _share(tally: Tally, form: Fill) -> Share:
    approved = tally.allowed if form.approved is None else form.approved
    if not tally.filled <= approved <= tally.line.quantity:
        span = f"{tally.filled}, which are filled, and {tally.line.quantity}, which were asked for"
        raise Refusal(f"Approve between {span}.", "approved")
    short = approved - tally.filled
    filled = max(0, short - (form.back_ordered or 0)) if form.filled is None else form.filled
    if filled > short:
        raise Refusal(f"Only {short} of the {approved} approved are still to fill.", "filled")
    if form.back_ordered is not None and form.back_ordered > short - filled:
        raise Refusal(f"Only {short - filled} are left to back-order.", "back_ordered")
    # What a supplier sends comes off its own back order.
    owed = max(0, tally.back_orders.get(form.supplier.casefold(), 0) - filled)
    back_ordered = owed if form.back_ordered is None else form.back_ordered
    return Share(approved=approved, filled=filled, back_ordered=back_ordered)


def fill(before: Order, form: Fill, context: Context) -> Outcome[Order]:
    chosen = [tally for tally in before.short if tally.number in form.lines or not form.lines]
    if chosen[1:] and any(getattr(form, name) is not None for name in _FIGURES):
        raise Refusal("Quantities are for one line at a time. Pick one.", "lines")
    shares = {tally.number: _share(tally, form) for tally in chosen}
    if not form.supplier and any(each.filled or each.back_ordered for each in shares.values()):
        raise Refusal("Name the supplier.", "supplier")
    consignment = Consignment(**dict(form), shares=shares, cents=_cents(form.cost), at=context.now)
    # Finance signed for the order as it was.
    order = before.but(consignments=(*before.consignments, consignment), finance=None)
    if any(share.approved > tally.allowed for tally in chosen for share in [shares[tally.number]]):
        allocation.check(order, context, "approved")
    summary = f"Consignment {len(order.consignments)}: {count(len(chosen), 'line')}"
    told = inform(
        f"{summary}. {order.status}", order.filer, *p.apprised(context.roster, order.county)
    )
    if not order.short and order.highest_level:
        told = chase("Comment on the filled order and sign", p.FINANCE(), asks="finance") + told
    lines = (line_fact(tally) for tally in order.tallies if tally.number in shares)
    return Outcome(
        order, summary, told, (*facts(("From", shipment(consignment, context.zone))), *lines)
    )


def undo_fill(order: Order, form: Reason, context: Context) -> Outcome[Order]:
    *kept, last = order.consignments
    undone = order.but(consignments=tuple(kept), finance=None)
    if undone.claims != order.claims:
        allocation.check(undone, context)
    details = facts(("From", shipment(last, context.zone))) + form.facts(context.zone)
    return Outcome(undone, f"Consignment {len(order.consignments)} taken back", details=details)


def total_cost(order: Order) -> str:
    costs = [each.cents for each in order.consignments if each.cents is not None]
    return dollars(sum(costs) if costs else None)


def finance_sheet(order: Order, context: Context) -> Sheet:
    lines = "".join(f"\n{shipment(each, context.zone)}" for each in order.consignments)
    intro = facts(("Consignments", lines), ("Total cost", total_cost(order) or "None recorded"))
    return Sheet(intro, {"comments": order.finance_comments})


def finance(order: Order, form: SignOff, context: Context) -> Outcome[Order]:
    signed = order.but(finance=signature(context), finance_comments=form.comments)
    details = facts(("Total cost", total_cost(order))) + form.facts(context.zone)
    return Outcome(signed, "Signed by Finance", ready_to_close(signed), details)
