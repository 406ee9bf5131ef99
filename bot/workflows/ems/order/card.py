"""An order as people read it."""

from collections.abc import Collection, Iterable, Iterator
from zoneinfo import ZoneInfo

from bot.workflows.core.closing import called_off
from bot.workflows.core.ledger import Move
from bot.workflows.core.money import dollars
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.state import Card
from bot.workflows.core.wording import count, dotted, moment, series
from bot.workflows.ems.order.state import Line, Order, Priority, Tally

_LINES_IN_FULL = 3
_UNSENT = "This draft goes nowhere until it is submitted."


def _amount(line: Line, quantity: int) -> str:
    return f"{quantity:,} {line.unit}".strip()


def item(line: Line) -> str:
    amount = _amount(line, line.quantity)
    return dotted(line.item, line.kind, amount, line.priority, line.duration)


def progress(tally: Tally, cancelled: bool) -> str:
    figures = {
        "filled": tally.sums.committed,
        "back-ordered": tally.back_ordered,
        "called off" if cancelled else "to re-order": tally.to_reorder,
        "not approved": tally.sums.dropped,
        "received": tally.sums.arrived,
        "damaged": tally.sums.damaged,
        "returned": tally.sums.released,
    }
    return ", ".join(f"{number:,} {what}" for what, number in figures.items() if number)


def line_fact(tally: Tally, cancelled: bool = False) -> Fact:
    text = dotted(item(tally.line), progress(tally, cancelled))
    return Fact(label=f"Line {tally.number}", text=text)


def numbered(noun: str, numbers: Collection[int]) -> str:
    """A noun and its numbers in words, such as "line 3" or "lines 1 to 4"."""
    first, *more = ordered = sorted(numbers)
    if more[1:] and more[-1] == first + len(more):
        return f"{noun}s {first} to {more[-1]}"
    return f"{noun}{'s' if more else ''} {series(ordered)}"


def shipment(order: Order, number: int, zone: ZoneInfo) -> str:
    """A consignment in a line. One of several lines gives their numbers, and not their goods."""
    consignment, shares = order.sent[number], order.shares(number).values()
    goods = [(order.lines[each.line], each.committed) for each in shares]
    etas = sorted({each.eta for each in shares if each.eta})
    return dotted(
        consignment.supplier,
        numbered("line", [each.line + 1 for each in shares]) if goods[1:] else in_brief(goods),
        consignment.tracking,
        *(f"ETA {moment(eta, zone)}" for eta in etas),
        dollars(consignment.cents),
    )


def in_brief(amounts: Iterable[tuple[Line, int]]) -> str:
    return "; ".join(f"{line.item} ({_amount(line, n)})" for line, n in amounts)


def _outcome(tally: Tally) -> str:
    """A line in brief. What was asked stands alone only while no other figure differs from it."""
    line, sums = tally.line, tally.sums
    said, got = _amount(line, line.quantity), sums.arrived or sums.committed
    if tally.shares and got != line.quantity:
        said = f"{got:,} of {said} {'received' if sums.arrived else 'filled'}"
    return f"{line.item} ({said}{f', {sums.damaged:,} damaged' if sums.damaged else ''})"


def _in_full(order: Order, tallies: list[Tally]) -> tuple[Fact, ...]:
    cancelled = called_off(order)
    return tuple(line_fact(each, cancelled) for each in tallies)


def line_facts(order: Order) -> tuple[Fact, ...]:
    """The card's lines. A long order is summarized, and while being filled shows what is short."""
    tallies = order.tallies
    if len(tallies) <= _LINES_IN_FULL:
        return _in_full(order, tallies)
    if order.sent and order.short and not order.ended:
        return facts(
            ("Still short", in_brief((t.line, t.short) for t in order.short)),
            ("Damaged", in_brief((t.line, t.sums.damaged) for t in tallies if t.sums.damaged)),
        )
    return facts((count(len(tallies), "line"), "; ".join(map(_outcome, tallies))))


def _annex(order: Order, zone: ZoneInfo) -> Iterator[Fact]:
    if len(order.lines) > _LINES_IN_FULL:
        yield from _in_full(order, order.tallies)
    coming = {each.consignment for each in order.ledger.due(Move.ARRIVED).values()}
    for number in order.sent:
        came = order.received(number) and ("received in part" if number in coming else "received")
        yield Fact(label=f"Consignment {number}", text=dotted(shipment(order, number, zone), came))
    signed = (order.director, order.mhoac, *order.county_approvals, order.finance)
    yield from facts(
        ("Requester", order.terms.contact),
        ("Signed by", series(each.name for each in signed if each)),
        ("Highest level that filled it", order.highest_level),
        ("Finance", order.finance_comments),
    )


def card(order: Order, zone: ZoneInfo) -> Card:
    priorities = {line.priority for line in order.lines}
    priority = next((each for each in Priority if each in priorities), None)
    kind = dotted(
        order.county,
        order.preallocated and "pre-allocated",
        "reimbursable" if order.terms.reimbursable else "not reimbursed",
    )
    return Card(
        priority=priority or "No lines yet",
        urgent=priority is Priority.EMERGENT,
        task=Fact(label="Mission", text=order.terms.mission),
        providers=series(dict.fromkeys(e.supplier for e in order.sent.values() if e.supplier)),
        facts=line_facts(order)
        + facts(("Order", kind))
        + order.terms.facts(zone, "delivery", "sources", "substitutes")
        + facts(("Transferred to", order.transferred_to)),
        warnings=() if order.submitted or order.ended else (_UNSENT,),
        annex=lambda now: _annex(order, zone),
    )
