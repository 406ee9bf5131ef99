"""A record shown whole: its terms, who was told, its log, and every step open to the reader."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from bot.views import cards
from bot.views.blocks import Block, actions, context, divider, header, rich
from bot.workflows.core.authority import AnyStep, Authority
from bot.workflows.core.memo import Line, section
from bot.workflows.core.notice import Told
from bot.workflows.core.position import ADMINISTRATOR, together
from bot.workflows.core.prose import Fact
from bot.workflows.core.record import Event, Record
from bot.workflows.core.roster import Actor
from bot.workflows.core.ticket import Offer, Ticket

# A view takes 250 kB, and a character can take twelve bytes as JSON.
_VIEW_CHARACTERS = 16_000
_LINE_CHARACTERS = 20
_LOG_ENTRIES = 40
_MOST_NOTICES = 40
# A row holds 25 buttons, and others follow these.
_MOST_OFFERS = 10


def notice_offers(authority: Authority, waiting: Sequence[Told], reader: Actor) -> list[Offer]:
    """Got it for the reader's own notices, and Log call for those that they may pass on."""
    offers = []
    latest = {told.party: told for told in waiting}
    for told in latest.values():
        if authority.seat(reader, told.party):
            offers.append(cards.got_it_offer(told))
        elif authority.coordinates(reader) or (told.caller and authority.seat(reader, told.caller)):
            offers.append(cards.call_offer(authority, told, named=len(latest) > 1))
    return sorted(offers, key=lambda offer: offer.ticket.verb != "ack")[:_MOST_OFFERS]


def _pages(facts: Sequence[Fact]) -> list[list[Line]]:
    """Every line of every fact, in pages that each fit a view."""
    pages: list[list[Line]] = [[]]
    size = 0
    for fact in facts:
        for place, text in enumerate(
            fact.text.split("\n") if len(fact.text) > 3000 else [fact.text]
        ):
            size += len(fact.label) + len(text) + _LINE_CHARACTERS
            if size > _VIEW_CHARACTERS and pages[-1]:
                pages.append([])
                size = len(text)
            lead = "" if place and pages[-1] else fact.label
            pages[-1].append(Line(lead=lead, text=text))
    return pages


def _last_notices(record: Record, told: Sequence[Told]) -> list[Line]:
    alike = defaultdict(list)
    for each in list({each.party: each for each in told}.values())[-_MOST_NOTICES:]:
        at = record.when(each.answered_at or each.created_at)
        alike[f"{each.progress.capitalize()}, {at}"].append(each.party)
    return [Line(text=f"{progress}: {together(parties)}") for progress, parties in alike.items()]


def whole(authority: Authority, told: Sequence[Told], reader: Actor, page: int) -> list[Block]:
    record = authority.record
    on_card = cards.all_facts(record)
    pages = _pages((*on_card, *record.card.annex(authority.at)))
    page = min(page, len(pages) - 1)
    # The annex goes below the buttons.
    above = 0 if page else len(_pages(on_card)[0])
    later = Offer(f"Page {page + 2} of {len(pages)}", Ticket("open", "", record.id, page + 1))
    first = authority.next_steps(authority.duties_of(reader))
    others = [
        authority.offer(step)
        for step in authority.offered
        if authority.party_for(reader, step) and step.name not in [o.ticket.name for o in first]
    ]
    others += notice_offers(authority, [each for each in told if each.open], reader)
    others += cards.phoned_offers(authority, reader)
    if reader.parties:
        others.append(cards.papers_offer(record))
    if ADMINISTRATOR() in reader.parties:
        others.append(Offer("Redact", Ticket("redact", area=record.reference)))
    return [
        header(record.title),
        *cards.standing(authority),
        *rich(pages[page][:above]),
        *cards.owed(authority, most=30),
        *actions(first),
        *actions([Offer("Log", Ticket("log", subject=record.id)), *others]),
        divider(),
        *rich(pages[page][above:]),
        *actions([later] if page + 1 < len(pages) else []),
        *rich(section("Last notice to each", _last_notices(record, told))),
        context(f"Asked for {record.when(record.state.requested_at)}"),
    ]


def log(record: Record, events: Sequence[Event], start: int) -> list[Block]:
    blocks, size, end = [context(record.title)], 0, start
    for event in events[start : start + _LOG_ENTRIES]:
        size += sum(len(fact.text) + len(fact.was or "") for fact in event.details)
        if size > _VIEW_CHARACTERS and end > start:
            break
        blocks += cards.entry(record, event, _VIEW_CHARACTERS)
        end += 1
    later = [Offer("Later entries", Ticket("log", subject=record.id, revision=end), primary=True)]
    return blocks + actions([*(later if end < len(events) else []), cards.open_offer(record)])


def phoned_decisions(authority: Authority, reader: Actor) -> list[Block]:
    """What others owe comes first, then their other steps, and last the reader's own."""
    owed = [name for duty in authority.record.duties for name in duty.steps]

    def place(step: AnyStep) -> tuple[bool, int]:
        return bool(authority.party_for(reader, step)), [*owed, step.name].index(step.name)

    steps = sorted(authority.offered_by_phone, key=place)
    offers = [replace(authority.offer(s, verb="phoned"), primary=s.name in owed) for s in steps]
    question = "What did they decide?" if offers else "Nothing is waiting for a decision."
    back = replace(cards.open_offer(authority.record), label="Back")
    return [
        context(authority.record.title),
        *rich([Line(text=question)]),
        *actions([*offers, back]),
    ]
