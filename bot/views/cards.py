"""A record's card, and the replies that make its thread the log."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace

from bot.views.blocks import (
    Block,
    Message,
    actions,
    context,
    escape,
    fact_lines,
    header,
    markup,
    overflow,
    rich,
)
from bot.workflows.core.authority import Authority
from bot.workflows.core.memo import Line
from bot.workflows.core.notice import Told
from bot.workflows.core.position import together
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.record import Event, Record
from bot.workflows.core.roster import Actor
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import clip, dotted, span

_MOST_LISTED = 6
_ROW = 5
_MOST_FACTS = 24
_LONGEST_FACT = 450


def open_offer(record: Record) -> Offer:
    return Offer("Open", Ticket("open", subject=record.id))


def papers_offer(record: Record) -> Offer:
    return Offer("Documents", Ticket("papers", subject=record.id))


def got_it_offer(told: Told) -> Offer:
    return Offer("Got it", Ticket("ack", subject=told.id))


def call_offer(authority: Authority, told: Told, *, named: bool) -> Offer:
    who = authority.roster.short_name(told.party)
    return Offer(f"Log call: {who}" if named else "Log call", Ticket("call", subject=told.id))


def phoned_offers(authority: Authority, reader: Actor) -> list[Offer]:
    if not (authority.coordinates(reader) and authority.offered_by_phone):
        return []
    return [Offer("Record phoned decision", Ticket("decisions", subject=authority.record.id))]


def status_line(record: Record) -> str:
    light = "⚪" if record.state.ended else "🟠" if record.state.undecided else "🟢"
    return f"{light} {record.status}"


def warnings(record: Record) -> list[Line]:
    state = record.state
    flags = (*record.card.warnings, *map(str, state.verbal[-3:]), *state.departures)
    return [Line(text=f"⚠️ {clip(flag, 200)}") for flag in flags]


def all_facts(record: Record) -> tuple[Fact, ...]:
    numbers = facts(("Other numbers", ", ".join(record.state.other_numbers)))
    return record.card.task, *numbers, *record.card.facts


def body(record: Record, budget: int, but: Container[str] = ()) -> list[Line]:
    """The excerpt that a card or a ping has room for, without the facts labelled `but`."""
    every = [fact for fact in all_facts(record) if fact.label not in but]
    hidden = len(every) - _MOST_FACTS
    more = [Line(text=f"and {hidden} more, under Open")] if hidden > 0 else []
    return fact_lines(every[:_MOST_FACTS], budget, _LONGEST_FACT) + more


def standing(authority: Authority, menu: Sequence[Offer] = ()) -> list[Block]:
    record = authority.record
    clocks = (f"{clock.label} {record.when(clock.due)}" for clock in record.deadlines[:2])
    since = dotted(record.card.priority, f"since {record.when(record.since)}")
    text = escape("\n".join((f"*{status_line(record)}*", since, *clocks)))
    status = {"type": "section", "text": markup(text)}
    return [status | ({"accessory": overflow(menu)} if menu else {}), *rich(warnings(record))]


def owed(authority: Authority, most: int = _MOST_LISTED) -> list[Block]:
    # One line may stand for them all, and what is owed comes at its end.
    lines = [Line(text=f"→ {clip(each, 150 * most)}") for each in authority.owed(most)]
    hidden = len(authority.record.duties) - most
    return rich(lines + ([Line(text=f"and {hidden} more")] if hidden > 0 else []))


def _outstanding(authority: Authority, waiting: Sequence[Told]) -> list[Block]:
    """Slack counts `{ago}` on by itself, so the card is right without being redrawn."""
    oldest = {told.party: told for told in reversed(waiting)}
    alike = defaultdict(list)
    for party, told in sorted(oldest.items(), key=lambda each: each[1].id)[:_MOST_LISTED]:
        alike[told.created_at, told.caller].append(authority.acting(party))
    lines = []
    for (since, caller), parties in alike.items():
        what = f"⏳ Not acknowledged: {together(parties)}"
        if caller:
            called = together(parties) if parties[1:] else authority.contact(parties[0])
            what = f"📞 {authority.acting(caller)} owes a call to {called}"
        ago = f"<!date^{int(since.timestamp())}^{{ago}}|{span(authority.at - since)} ago>"
        lines.append(f"{escape(what)}, since {authority.record.when(since)} ({ago})")
    if len(oldest) > _MOST_LISTED:
        lines.append(f"and {len(oldest) - _MOST_LISTED} more")
    return [{"type": "context", "elements": [markup("\n".join(lines))]}] if lines else []


def _rows(buttons: Sequence[Offer], menu: Sequence[Offer]) -> list[Block]:
    *rows, last = (buttons[at : at + _ROW] for at in range(0, len(buttons), _ROW))
    return [block for row in rows for block in actions(row)] + actions(last, menu)


def card(authority: Authority, waiting: Sequence[Told]) -> Message:
    record = authority.record
    # A duty with a whole row of answers goes first, where they keep their places.
    duties = sorted(record.duties, key=lambda duty: len(duty.steps) < _ROW)
    offers = authority.next_steps(duties, named=False)
    # The first answer to each duty comes before the second to any.
    ranked = sorted(offers, key=lambda offer: not offer.primary)[: record.kind.buttons]
    pressing = {duty.steps[0] for duty in record.duties if duty.pressing}
    first = min(ranked, key=lambda offer: offer.ticket.name not in pressing, default=None)
    buttons = [replace(o, primary=o is first) for o in offers if o in ranked]
    desks = set(record.state.coordinators)
    rest = [
        step
        for step in authority.offered
        if desks & set(authority.owners(step))
        and step.name not in [offer.ticket.name for offer in buttons]
    ]
    # A menu holds five, so what moves the record on is kept apart from what only adds to it.
    menu = [authority.offer(step) for step in rest if not step.aside]
    asides = [*(authority.offer(step) for step in rest if step.aside), papers_offer(record)][-5:]
    blocks = [
        header(record.title),
        *standing(authority, asides),
        *rich(body(record, 3000)),
        *owed(authority),
        *_outstanding(authority, waiting),
        *_rows([*buttons, open_offer(record)], menu),
    ]
    return Message(dotted(record.title, record.status), blocks, live=True)


def entry(record: Record, event: Event, budget: int) -> list[Block]:
    departure = [Line(text=f"⚠️ {event.departure}")] if event.departure else []
    summary = Line(lead=clip(event.summary, 300))
    return [
        *rich([summary, *departure, *fact_lines(event.details[:30], budget)]),
        context(dotted(record.state.exercise and "EXERCISE", record.byline(event))),
    ]


def entries(record: Record, events: Sequence[Event]) -> Message:
    blocks = [block for event in events for block in entry(record, event, 4000 // len(events))]
    return Message(dotted(record.name, *(event.summary for event in events)), blocks)
