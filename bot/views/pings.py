"""A ping: what is wanted, enough to decide on, and the button to do it."""

from collections.abc import Sequence
from dataclasses import replace

from bot.views import cards
from bot.views.blocks import Block, Message, actions, context, divider, fact_lines, rich
from bot.views.headlines import MOST_HEADLINES, PHONING, Item, foremost, headline, wanted
from bot.workflows.core.authority import Authority
from bot.workflows.core.memo import Line
from bot.workflows.core.notice import Answer, Role, Told
from bot.workflows.core.prose import Fact
from bot.workflows.core.record import Record
from bot.workflows.core.roster import Actor
from bot.workflows.core.ticket import Offer
from bot.workflows.core.wording import clip, dotted, series, span

_MOST_RECORDS = 6
_MOST_NEWS = 20
# In characters.
_SHORT_FACT = 60
_ROOM_FOR_NEWS = 500
_ROOM_FOR_FACTS = 1000
_MOST_STEPS = 4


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
    authority = item.authority
    mine = [(n, role) for n, role in item.copies if not n.answer or n.answered_by == reader.slack]
    duties = [
        duty
        for duty in authority.duties_of(reader)
        for told, role in mine
        if told.party in (duty.party, authority.acting(duty.party))
        # A standing row of steps is for the card, and is never shown in part.
        and (duty.pressing or (told.chased and len(duty.steps) <= _MOST_STEPS))
    ]
    asks = {told.asks for told, _ in mine}
    duties.sort(key=lambda duty: asks.isdisjoint(duty.steps))
    buttons = authority.next_steps(duties)[:_MOST_STEPS]
    # News, and a lender's copy, keep their buttons at hand but urge none.
    own = (told for told, role in mine if role is not Role.COPY)
    if not any(told.chased or told.asks or told.person for told in own):
        buttons = [replace(offer, primary=False) for offer in buttons]
    # One press answers a party's latest notice and those before it.
    latest = {told.party: (told, role) for told, role in mine if told.open}
    for told, role in foremost(latest.values()):
        if role is not Role.COPY:
            calling = cards.call_offer(authority, told, named=len(latest) > 1)
            offer = calling if role in PHONING else cards.got_it_offer(told)
            buttons.append(replace(offer, primary=not buttons))
    shown = {offer.ticket.name for offer in buttons}
    menu = [
        authority.offer(step)
        for step in (authority.offered if mine else ())
        if step.name not in shown and authority.party_for(reader, step)
    ]
    if any(role in (*PHONING, Role.REMIND) for _, role in mine):
        menu = cards.phoned_offers(authority, reader) + menu
    return buttons, menu


def _facts(record: Record, news: Sequence[Fact], budget: int, *, whole: bool) -> list[Line]:
    task = fact_lines([record.card.task], 200)
    if not whole and budget < _ROOM_FOR_NEWS:
        return task
    # The title has the number.
    news = [fact for fact in news if fact.text != record.number]
    if not whole:
        return fact_lines(news[:_MOST_NEWS], budget) + task
    on_card = cards.all_facts(record)
    news = [fact for fact in news if fact not in on_card][:_MOST_NEWS]
    # A change that shows its present value whole need not be followed by that value again.
    present = {(fact.label, fact.text) for fact in on_card if len(fact.text) <= _SHORT_FACT}
    changed = {fact.label for fact in news if (fact.label, fact.text) in present}
    return cards.warnings(record) + fact_lines(news, budget) + cards.body(record, budget, changed)


def _blocks(item: Item, reader: Actor, budget: int) -> tuple[list[Block], bool]:
    """Also whether a later step can change them."""
    authority, record, event = item.authority, item.authority.record, item.event
    told, role = item.copies[-1]
    buttons, menu = _offers(item, reader)
    asked = [each for each, _ in item.copies if each.chased or each.asks or each.caller]
    answers = dict.fromkeys(_answer(authority, each, reader) for each in asked[-MOST_HEADLINES:])
    happened = role is not Role.REMIND
    # News needs only its own facts. A decision, a call or a receipt needs the whole request.
    whole = any(
        (buttons and each in asked) or ((each.open or each.person) and role is not Role.COPY)
        for each, role in item.copies
    )
    # Among several records there is no room for that, unless one tap would agree to its terms.
    steps = filter(None, (record.kind.steps.get(each.ticket.name) for each in buttons))
    whole &= budget >= _ROOM_FOR_FACTS or any(s.agrees and not s.form.fields() for s in steps)
    budget = max(budget, _ROOM_FOR_NEWS) if whole else budget
    # A duty may carry a number to call.
    calls = [duty for duty in authority.duties_of(reader) if duty.phone and buttons]
    late = told.open and role in (Role.CHASE, Role.PHONE)
    summary = "" if event.summary in told.headline else f"{clip(event.summary, 120)}: "
    blocks = [
        *rich([Line(lead=wanted(item)), Line(text=dotted(record.title, record.card.priority))]),
        *rich(_facts(record, event.details if happened else (), budget, whole=whole)),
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
    # What waits for the reader comes first, then news, then what is answered.
    items = sorted(items, key=lambda i: (not i.waiting, all(told.answer for told, _ in i.copies)))
    blocks: list[Block] = []
    live = len(items) > _MOST_RECORDS
    for item in items[:_MOST_RECORDS]:
        drawn, changing = _blocks(item, reader, 2400 // len(items) ** 2)
        blocks += [divider(), *drawn] if blocks else drawn
        live |= changing
    if rest := [item.authority.record.name for item in items[_MOST_RECORDS:]]:
        blocks.append(context(f"{len(rest)} more, on Home: {series(rest)}"))
    return Message(headline(items), blocks, live)
