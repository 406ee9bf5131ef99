"""A ping: what is wanted, enough to decide on, and the button to do it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.actions.steps.several import ACKNOWLEDGE_SEVERAL, APPROVE_SEVERAL, approvals
from bot.pages.headlines import (
    MOST_HEADLINES,
    PHONING,
    Copy,
    Item,
    foremost,
    headline,
    unless_said,
    wanted,
)
from bot.pages.overview import (
    Overview,
    by_party,
    call_button,
    got_it_button,
    likeliest_first,
    overview,
    phoned_buttons,
)
from bot.workflows.core.commands import Button
from bot.workflows.core.ledger_words import SHORT
from bot.workflows.core.notification import IN_HAND, Answer, Notification, Role
from bot.workflows.core.people import Actor
from bot.workflows.core.prose import Fact
from bot.workflows.core.record import Record, reference
from bot.workflows.core.state import Urgency
from bot.workflows.core.wording import clip, dotted, span

_MOST_RECORDS = 6
_MOST_STEPS = 4


@dataclass(frozen=True)
class PingPart:
    """What a ping says of one record."""

    wanted: str
    # The record's, or that of the ask where it has its own.
    priority: str
    record: Overview
    # The facts of the entry that it tells of.
    news: tuple[Fact, ...]
    # A decision, a call or a receipt needs the whole request. News needs only its own facts.
    whole: bool
    # Those of the record's facts that it needs then.
    facts: tuple[Fact, ...]
    # One tap would agree to the terms, so they must be shown however little room there is.
    agrees: bool
    # Duties that carry a number to call.
    calls: tuple[str, ...]
    byline: str
    # How what it asked was answered.
    answers: tuple[str, ...]
    buttons: tuple[Button, ...]
    menu: tuple[Button, ...]
    # A later step can change it.
    live: bool


@dataclass(frozen=True)
class PingPage:
    # All that a lock screen shows.
    headline: str
    parts: tuple[PingPart, ...]
    # The records that there is no room for: each one's name, and what it was to say.
    rest: tuple[tuple[str, str], ...]
    # Names those that it carries and that cannot be read.
    unreadable: str = ""
    # For dealing with several of its records at once.
    several: tuple[Button, ...] = ()


def _answer(record: Record, told: Notification, reader: Actor) -> str:
    if told.open and told.acknowledged_at:
        who = "You" if reader.is_person(told.acknowledged_by) else told.acknowledged_name
        return dotted(f"{who} acknowledged", record.when(told.acknowledged_at), "not yet done")
    if told.answer is None or told.answered_at is None:
        return ""
    who = "You" if reader.is_person(told.answered_by) else told.answered_name
    why = clip(told.ended_with, 120)
    how = {
        Answer.ACTED: f"{who} answered" + (why and f": {why}"),
        Answer.ACKNOWLEDGED: f"{who} acknowledged",
        Answer.REACHED: f"Reached by phone, logged by {told.answered_name}",
        Answer.WITHDRAWN: f"No longer needed, so withdrawn: {why or record.status}",
        Answer.LAPSED: "Never answered",
    }[told.answer]
    return dotted(how, record.when(told.answered_at))


def _buttons(item: Item, reader: Actor) -> tuple[list[Button], list[Button]]:
    """The buttons and the menu. A copy that someone else answered has neither."""
    authority = item.authority
    mine = [
        (n, role)
        for n, role in item.copies
        if n.answer in (None, Answer.REACHED) or reader.is_person(n.answered_by)
    ]
    duties = [
        duty
        for duty in authority.duties_of(reader)
        for told, role in mine
        if told.party in (duty.party, authority.acting(duty.party))
        # A phoned decision is answered only where it is shown.
        and (not duty.entry or told.stands_for(duty))
        # A standing row of steps is for the card, and is never shown in part.
        and (duty.pressing or (told.chased and len(duty.steps) <= _MOST_STEPS))
    ]
    asks = {told.asks for told, _ in mine}
    duties.sort(key=lambda duty: asks.isdisjoint(duty.steps))
    buttons = authority.next_steps(duties)[:_MOST_STEPS]
    # Calling the record off is rare, and is kept from under the thumb where the row is full.
    off = [each for each in buttons[2:] if each.step == authority.record.kind.abort]
    buttons = [each for each in buttons if each not in off]
    # News, and a lender's copy, keep their buttons at hand but urge none.
    own = (told for told, role in mine if role is not Role.COPY)
    if not any(told.chased or told.asks or told.person for told in own):
        buttons = [replace(button, primary=False) for button in buttons]
    # One press answers what the ping shows for a party, and nothing else.
    awaited = {n: role for n, role in foremost(item.copies) if n.awaited and role is not Role.COPY}
    grouped = by_party(awaited)
    for theirs in grouped.values():
        calling = any(told.caller or awaited[told] in PHONING for told in theirs)
        button = (
            call_button(authority, theirs, named=len(grouped) > 1)
            if calling
            else got_it_button(theirs)
        )
        buttons.append(replace(button, primary=not buttons))
    shown = {button.step for button in (*buttons, *off)}
    others = [
        step
        for step in (authority.offered if mine else ())
        if step.name not in shown and not step.decisions and authority.party_for(reader, step)
    ]
    approving = [APPROVE_SEVERAL] if approvals(authority.record, duties) else []
    menu = off + approving + likeliest_first(authority, others)
    if any(role in (*PHONING, Role.REMIND) for _, role in mine):
        menu = phoned_buttons(authority, reader) + menu
    return buttons, menu


def _byline(item: Item) -> str:
    record, event, (told, role) = item.authority.record, item.event, item.copies[-1]
    summary = "" if event.summary in told.headline else f"{clip(event.summary, 120)}: "
    late = told.awaited and role in (Role.CHASE, Role.PHONE)
    # A reminder is stored only once its duty has been left for a while.
    since = told.created_at
    if since > event.logged_at and not told.sender:
        since = max(event.logged_at, since - IN_HAND)
    byline = dotted(
        role is not Role.REMIND and summary + record.byline(event),
        late and f"unanswered for {span(item.authority.at - since)}",
    )
    return byline or f"{record.status} since {record.when(record.since)}"


def _follows(item: Item, button: Button) -> bool:
    step = item.authority.record.kind.steps.get(button.step)
    return bool(step and item.event.step in step.follows)


def _news(item: Item) -> tuple[Fact, ...]:
    """The entry's facts. Once there are later entries, only the record can say what is short."""
    record, parties = item.authority.record, {told.party for told, _ in item.copies}
    details = tuple(record.card.share_of(fact, parties) for fact in item.event.details)
    if item.event.seq >= record.length:
        return details
    now = [fact for fact in record.card.facts if fact.label == SHORT]
    return tuple(each for fact in details for each in (now if fact.label == SHORT else [fact]))


def _needed(item: Item, shown: Overview) -> tuple[Fact, ...]:
    """The record's facts that the steps asked for need. A receipt needs them all."""
    asks = [told.asks for told, _ in item.copies if not told.person]
    if not (asks and (needed_for := item.authority.record.card.needed_for)):
        return shown.facts
    return tuple(dict.fromkeys(fact for step in asks for fact in needed_for(step)))


def _part(item: Item, reader: Actor) -> PingPart:
    authority, record = item.authority, item.authority.record
    buttons, menu = _buttons(item, reader)
    asked = [each for each, _ in item.copies if each.chased or each.asks or each.caller]
    quiet = not asked or any(each.person for each, _ in item.copies)
    at_hand = [each for each in menu if quiet and _follows(item, each)]
    answers = dict.fromkeys(_answer(record, each, reader) for each in asked[-MOST_HEADLINES:])
    steps = filter(None, (record.kind.steps.get(each.step) for each in buttons))
    shown, (last, role) = overview(record), item.copies[-1]
    # A reminder leans on the record's facts, where it repeats them all.
    stale = role is Role.REMIND and not (record.card.needed_for and last.tells_of(item.event))
    urgent = item.waiting and item.urgency is Urgency.LIFESAVING
    priority = item.priority.capitalize() if item.leading[0].own_urgency else shown.priority
    words = wanted(item)
    return PingPart(
        wanted=words,
        priority=priority.upper() if urgent else unless_said(priority, words),
        record=shown,
        facts=_needed(item, shown),
        news=() if stale else _news(item),
        whole=any(
            (buttons and each in asked) or ((each.awaited or each.person) and role is not Role.COPY)
            for each, role in item.copies
        ),
        agrees=any(step.agrees and not step.form.fields() for step in steps),
        calls=tuple(
            authority.describe(d) for d in authority.duties_of(reader) if d.phone and buttons
        ),
        byline=_byline(item),
        answers=tuple(filter(None, answers)),
        buttons=(*buttons, *at_hand, record.open_button),
        menu=tuple(each for each in menu if each not in at_hand),
        live=bool(buttons) or any(each.open for each, _ in item.copies),
    )


def place(copies: Sequence[Copy]) -> tuple[int, ...]:
    """A record's sort key in a ping: what waits for the reader, then news, then the answered."""
    waiting = [told for told, _ in copies if told.open]
    in_hand, urgency = all(n.in_hand for n in waiting), max((n.urgency for n in waiting), default=0)
    answered, news = all(n.answer for n, _ in copies), max(n.urgency for n, _ in copies)
    return not waiting, in_hand, -urgency, answered, 0 if waiting else -news


def ping(items: Sequence[Item], reader: Actor, unread: Sequence[Sequence[Copy]] = ()) -> PingPage:
    """The ping for these items. `unread` is what it says of records too far down to be read."""
    items = sorted(items, key=lambda item: place(item.copies))
    rest = [(i.authority.record.name, i.copies[-1][0].headline) for i in items[_MOST_RECORDS:]]
    rest += ((reference(each[-1][0].record_id), each[-1][0].headline) for each in unread)
    parts = tuple(_part(item, reader) for item in items[:_MOST_RECORDS])
    copies = [each for group in (*(item.copies for item in items), *unread) for each in group]
    news = {n for n, role in copies if role is Role.TELL and n.awaited and not n.asks}
    several = [APPROVE_SEVERAL] * (sum(APPROVE_SEVERAL in part.menu for part in parts) > 1)
    several += [ACKNOWLEDGE_SEVERAL] * (len({told.record_id for told in news}) > 1)
    return PingPage(headline(items, unread), parts, tuple(rest), several=tuple(several))
