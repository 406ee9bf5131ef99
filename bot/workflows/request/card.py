"""A request as people read it, on its card and on the ICS 213RR."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import partial
from typing import cast
from zoneinfo import ZoneInfo

from bot.workflows.core.closing import called_off
from bot.workflows.core.ledger_words import standing
from bot.workflows.core.money import dollars
from bot.workflows.core.papers.archive import Archive, Dossier
from bot.workflows.core.papers.entries import decider, lines
from bot.workflows.core.papers.ics213rr import Order, phone_list
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.state import Card, Urgency
from bot.workflows.core.supply.filing import MISSING
from bot.workflows.core.supply.papers import order_items
from bot.workflows.core.supply.words import as_read, listed, listing, share_named, short_facts
from bot.workflows.core.wording import dotted, moment, series
from bot.workflows.request.state import GIVEN_UP, Fill, Request

ASKED = "Asked for"
# More answers than this are under Open.
_ANSWERS_SHOWN = 6


def fill_words(request: Request, fill: Fill) -> str:
    eta = fill.eta and f"arrival {moment(fill.eta, request.ladder.zone)}"
    what = share_named(fill.committed, fill, request.ledger.lines[fill.line])
    lost = fill.quantity - fill.committed
    return dotted(what, f"{lost:,} more not coming" if lost else eta, dollars(fill.estimate))


def _whereabouts(request: Request, line: int) -> str:
    rung = request.holder(line)
    wanted = {each.area: n for each in request.sought if (n := request.wanted(each).get(line))}
    some = sum(wanted.values()) < request.short[line] and f"{sum(wanted.values()):,} "
    asked = f"{some or ''}asked of {series(wanted)}" if wanted else ""
    waiting = f"awaiting {rung.approver}" if line in request.unapproved(rung) else ""
    return ", ".join(filter(None, (str(rung.desk), waiting, asked)))


def _held(request: Request) -> tuple[Fact, ...]:
    """Who has what is short. A small screen cuts a fact's text, but never its label."""
    held = defaultdict[str, dict[int, int]](dict)
    for line, short in () if request.ended else request.short.items():
        held[_whereabouts(request, line)][line] = short
    if len(held) == 1:
        (where,) = held
        return facts(("With", where)) + (short_facts(request) if request.supplied else ())
    return facts(*((f"With {where}", listing(request, short)) for where, short in held.items()))


def _line_rows(request: Request) -> Iterator[str]:
    for place, sums in enumerate(request.ledger.sums()):
        last = request.given_up(place)
        dropped = GIVEN_UP[last.step] if last else "dropped"
        stands = standing(sums, dropped, called_off=called_off(request))
        if sums.listed:
            yield dotted(as_read(request.ledger.lines[place], sums), stands)


def _given_up(request: Request) -> tuple[Fact, ...]:
    """As far as it still is, since an amendment may have asked for it again, or for fewer."""
    left, found = Counter(dict(enumerate(each.dropped for each in request.ledger.sums()))), []
    for act in (each for each in reversed(request.acts) if each.step in GIVEN_UP):
        if still := Counter(act.lines) & left:
            left -= still
            label = f"{GIVEN_UP[act.step].title()} by {act.party}"
            found.append(Fact(label=label, text=dotted(listing(request, still), act.reason)))
    return tuple(reversed(found))


def _as_now(request: Request, fact: Fact, parties: Collection[Party]) -> Fact:
    """A supplier's Accept takes all that it is asked for by now, on whichever ping it is."""
    wanted = [request.wanted(each) for each in request.sought if each in parties]
    return fact.but(text=listing(request, wanted[0])) if wanted and fact.label == ASKED else fact


def card(request: Request, zone: ZoneInfo) -> Card:
    terms, sent = request.terms, request.supplied
    answers = facts(*((each.label, each.text) for each in request.answers))
    return Card(
        priority=terms.priority,
        urgent=request.urgency > Urgency.ROUTINE,
        lifesaving=request.urgency is Urgency.LIFESAVING,
        task=Fact(label="Task", text=terms.task),
        providers=series(dict.fromkeys(each.provider for each in sent)),
        facts=facts(*((MISSING, rung.missing) for rung in request.returned))
        + _held(request)
        + listed("Lines", list(_line_rows(request)))
        + _given_up(request)
        + terms.facts(zone, "location", "needed_at")
        + terms.facts(zone, "resources", "contact")
        + answers[:_ANSWERS_SHOWN]
        + facts(("Phoned in by", request.caller))
        + listed("Sent", [f"{each.provider}: {fill_words(request, each)}" for each in sent])
        + facts(("Estimated cost", dollars(request.ledger.cents))),
        annex=lambda now: answers[_ANSWERS_SHOWN:],
        share_of=partial(_as_now, request),
    )


def order(archive: Archive, dossier: Dossier) -> Order:
    request = cast(Request, dossier.record.state)
    terms = request.terms
    suppliers = {each.provider: each.party for each in request.supplied}
    notes = (*_given_up(request), *facts(("Estimated cost", dollars(request.ledger.cents))))
    return Order(
        order_items(request, lambda sums: standing(sums, "not filled")),
        location=terms.location,
        substitutes=lines(*(each.text for each in request.answers if each.label == "Substitutes")),
        requested_by=lines(request.caller or decider(dossier.events[0]), terms.contact),
        approval=dossier.latest("approve") if request.approval_time else None,
        suppliers=dossier.record.card.providers,
        supplier_contacts=phone_list(archive, suppliers),
        notes=lines(
            f"Task: {terms.task}", *(f"{e.label}: {e.text}" for e in request.answers + notes)
        ),
    )
