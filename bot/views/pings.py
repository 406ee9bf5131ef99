"""A ping: what is wanted, enough to decide on, and the button to do it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from bot.views import cards
from bot.views.blocks import Block, Message, actions, context, divider, fact_lines, rich
from bot.workflows.core.authority import Authority
from bot.workflows.core.memo import Line
from bot.workflows.core.notice import Answer, Role, Told
from bot.workflows.core.procedure import noun_for
from bot.workflows.core.record import Event
from bot.workflows.core.roster import Actor
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import clip, count, dotted, series, span

_MOST_RECORDS = 6
_MOST_CALLS = 8
_MOST_STEPS = 4
_PHONING = (Role.CALL, Role.PHONE)


@dataclass(frozen=True)
class Item:
    """What one ping has to say about one record."""

    authority: Authority
    copies: Sequence[tuple[Told, Role]]
    # What the last of them tells of.
    event: Event


def _wanted(authority: Authority, told: Told, role: Role) -> str:
    who = authority.acting(told.party)
    contact = authority.contact(who)
    if role in _PHONING and authority.roster.is_vacant(who):
        return f"{who} is vacant. Pass this on: {told.headline}"
    return {
        Role.TELL: told.headline,
        Role.COPY: f"For information, now with {who}: {told.headline}",
        Role.CALL: f"Call {contact}: {told.headline}",
        Role.CHASE: f"No answer from the {who} on duty: {told.headline}",
        Role.PHONE: f"No answer. Call {contact}: {told.headline}",
        Role.REMIND: f"Still owed: {told.headline}",
    }[role]


def _answer(authority: Authority, told: Told, reader: Actor) -> str:
    if told.answer is None or told.answered_at is None:
        return ""
    who = "You" if told.answered_by == reader.slack else told.answered_name
    how = {
        Answer.LAPSED: "Never answered",
        Answer.MOOT: f"No longer needed: {authority.record.status}",
        Answer.REACHED: f"Reached by phone, logged by {told.answered_name}",
    }.get(told.answer, f"{who} {told.answer}")
    return f"✓ {dotted(how, authority.record.when(told.answered_at))}"


def _offers(item: Item, reader: Actor) -> tuple[list[Offer], list[Offer]]:
    """The buttons and the menu. A copy that someone else answered has neither."""
    authority, record = item.authority, item.authority.record
    mine = [(n, role) for n, role in item.copies if not n.answer or n.answered_by == reader.slack]
    duties = [
        duty
        for duty in authority.duties_of(reader)
        for told, role in mine
        if told.party in (duty.party, authority.acting(duty.party))
        and (duty.pressing or told.chased)
    ]
    buttons = authority.next_steps(duties)[:_MOST_STEPS]
    if all(role is Role.COPY for _, role in mine):
        buttons = [replace(offer, primary=False) for offer in buttons]
    # One press answers a party's latest notice and those before it.
    latest = {told.party: (told, role) for told, role in mine if told.open}
    for told, role in islice(latest.values(), _MOST_CALLS):
        if role in _PHONING:
            label = "Log call" if len(mine) == 1 else f"Log call: {told.party}"
            buttons.append(Offer(label, Ticket("call", subject=told.id), primary=not buttons))
        elif role is not Role.COPY:
            buttons.append(Offer("Got it", Ticket("ack", subject=told.id), primary=not buttons))
    shown = {offer.ticket.name for offer in buttons}
    menu = [
        authority.offer(step)
        for step in (authority.offered() if mine else ())
        if step.name not in shown and authority.party_for(reader, step)
    ]
    on_the_phone = any(role in (*_PHONING, Role.REMIND) for _, role in mine)
    if on_the_phone and authority.coordinates(reader) and authority.offered(phoned=True):
        menu.insert(0, Offer("Record phoned decision", Ticket("decisions", subject=record.id)))
    return buttons, menu


def _blocks(item: Item, reader: Actor, budget: int) -> tuple[list[Block], bool]:
    authority, record = item.authority, item.authority.record
    told, role = item.copies[-1]
    event = item.event
    buttons, menu = _offers(item, reader)
    wanted = dict.fromkeys(clip(_wanted(authority, *copy), 250) for copy in item.copies[-3:])
    if more := sum(each.open for each, _ in item.copies[:-3]):
        wanted[f"and {more} more, under Open"] = None
    asked = [each for each, _ in item.copies if each.chased or each.asks or each.caller]
    answers = dict.fromkeys(_answer(authority, each, reader) for each in asked[-3:])
    happened = role is not Role.REMIND
    # News needs only its own facts. A decision, a call or a receipt needs the whole request.
    deciding = any(
        (each.open or each.person or (buttons and each in asked)) and role is not Role.COPY
        for each, role in item.copies
    )
    on_card = cards.all_facts(record) if deciding else ()
    news = [fact for fact in event.details if happened and fact not in on_card]
    lines = [
        *(cards.warnings(record) if deciding else []),
        *fact_lines(news[:20], budget),
        *(cards.body(record, budget) if deciding else fact_lines([record.card.task], 200)),
    ]
    # A duty may carry a number to call.
    calls = [duty for duty in authority.duties_of(reader) if duty.phone and buttons]
    late = told.open and role in (Role.CHASE, Role.PHONE)
    summary = "" if event.summary in told.headline else f"{clip(event.summary, 120)}: "
    blocks = [
        *rich(
            [Line(lead="\n".join(wanted)), Line(text=dotted(record.title, record.card.priority))]
        ),
        *rich(lines if budget > 1000 else fact_lines([record.card.task], 200)),
        *rich(Line(text=f"📞 {authority.describe(duty)}") for duty in calls),
        context(
            dotted(
                happened and summary + record.byline(event),
                late and f"unanswered for {span(authority.at - told.created_at)}",
            )
            or f"{record.status} since {record.when(record.since)}"
        ),
        *([context(" ".join(filter(None, answers)))] if any(answers) else []),
        *actions([*buttons, cards.open_offer(record)], menu),
    ]
    return blocks, bool(buttons) or any(each.open for each, _ in item.copies)


def ping(items: Sequence[Item], reader: Actor) -> Message:
    # What is answered makes room for what is not.
    items = sorted(items, key=lambda item: all(told.answer for told, _ in item.copies))
    blocks: list[Block] = []
    live = len(items) > _MOST_RECORDS
    for item in items[:_MOST_RECORDS]:
        drawn, changing = _blocks(item, reader, 2400 // len(items) ** 2)
        blocks += [divider(), *drawn] if blocks else drawn
        live |= changing
    if rest := [item.authority.record.name for item in items[_MOST_RECORDS:]]:
        blocks.append(context(f"{len(rest)} more, on Home: {series(rest)}"))
    first = items[0].authority.record
    wanted = _wanted(items[0].authority, *items[0].copies[0])
    if len(items) > 1:
        noun = noun_for(item.authority.record.procedure for item in items)
        wanted = f"{count(len(items), noun)} need you. First: {wanted}"
    exercise = first.state.exercise and "EXERCISE"
    asks = any(told.chased for told, _ in items[0].copies)
    urgency = asks and not first.state.ended and first.card.urgent and first.card.priority.upper()
    where = first.title.removeprefix("EXERCISE ")
    return Message(dotted(exercise, urgency, wanted, where), blocks, live)
