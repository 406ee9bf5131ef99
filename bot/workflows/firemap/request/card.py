"""A request as people read it. The card has what a decision needs, and Open has the rest."""

from collections import Counter, defaultdict
from collections.abc import Collection
from functools import partial
from zoneinfo import ZoneInfo

from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.state import Card
from bot.workflows.core.wording import dotted, moment
from bot.workflows.firemap.request.duties import CALLS
from bot.workflows.firemap.request.state import Request, listed, senders
from bot.workflows.firemap.request.terms import Response
from bot.workflows.firemap.request.units import (
    AT_HOME,
    DEPLOYED,
    ENGAGED,
    TRAVELLING,
    Standing,
    Unit,
)
from bot.workflows.firemap.resources import DRONE, DRONE_RULES, ESFS, SUPPLIES, route

# The label of an Activation's list of resources.
ORDERED = "Ordered"


def advice(request: Request) -> str:
    """The support that the plan recommends for a deployment of this size (VI.C.3-4)."""
    engaged = request.standing(*ENGAGED)
    teams, functions = {unit.team for unit in engaged if unit.team}, {unit.esf for unit in engaged}
    lines = (
        (len(teams) == 1, "With a team deployed, an advance team is recommended."),
        (len(teams) > 1, "With several teams deployed, an Incident Support Team is recommended."),
        (len(functions) > 1, "With several disciplines, consider a MACC."),
    )
    return " ".join(line for applies, line in lines if applies)


def tally(request: Request) -> str:
    counts = Counter(unit.standing for unit in request.units)
    return dotted(*(f"{counts[each]} {each}" for each in Standing if counts[each]))


def _line(unit: Unit, zone: ZoneInfo) -> str:
    last = next(move for move in reversed(unit.moves) if not move.recall)
    place = unit.assignment and unit.assignment.to
    return dotted(
        unit,
        unit.standing,
        place,
        unit.borrower and unit.borrower.area != place and f"with {unit.borrower.area}",
        last.eta and unit.standing in TRAVELLING and f"ETA {moment(last.eta, zone)}",
        unit.recalled and unit.standing in DEPLOYED and "recalled, staying until replaced",
        unit.standing in ENGAGED and (unit.leader or unit.sender.phone),
    )


def _annex(request: Request, zone: ZoneInfo) -> tuple[Fact, ...]:
    teams: dict[str, str] = defaultdict(str)
    for unit in request.units:
        teams[str(unit.team or "Single resources")] += f"\n{_line(unit, zone)}"
    assessment = (f"{fact.label}: {fact.text}" for fact in request.assessment.facts(zone))
    return (
        *facts(*teams.items(), ("Support function", ESFS[request.esf])),
        *request.items(zone),
        *request.details.but(contact="").facts(zone),
        *facts(*((each.name, route(each, request.seoc)) for each in request.assets.values())),
        *CALLS.facts(request),
        *facts(
            ("Needs assessment", "; ".join(assessment)),
            ("Advice", advice(request)),
            ("Drones", DRONE_RULES if DRONE in request.wanted else ""),
            ("Supply checklist", "; ".join(SUPPLIES) if request.standing(*AT_HOME) else ""),
        ),
    )


def _deployed(request: Request) -> str:
    units = request.standing(*DEPLOYED)
    groups = Counter(str(unit.team or unit.cad or unit.sender.name) for unit in units)
    names = (name if number == 1 else f"{name} ({number})" for name, number in groups.items())
    return f"{len(units)} deployed: {', '.join(names)}" if units else tally(request)


def _share_of(request: Request, fact: Fact, parties: Collection[Party]) -> Fact:
    """An Activation shows a sender what it is to send, and all else that Accept would commit.

    The whole team is under Open.
    """
    if fact.label != ORDERED or not set(parties) <= {*senders(request.units)} - {request.requester}:
        return fact
    asked = [u.as_ordered for party in parties for u in request.asked_of(party).values()]
    off = request.standing(Standing.STOOD_DOWN, Standing.DECLINED) if asked else []
    others = {u.as_ordered for u in request.units if u.sender.party not in parties or u in off}
    own = [line for line in fact.text.split("\n") if line not in others]
    return fact.but(text="\n".join([*own, *(Counter(asked) - Counter(own)).elements()]))


def card(request: Request, zone: ZoneInfo) -> Card:
    return Card(
        priority=request.terms.response,
        urgent=request.terms.response is not Response.PRE_POSITION,
        task=Fact(label="Mission", text=request.terms.mission),
        providers=_deployed(request),
        facts=facts(
            ("Requested", request.requested),
            ("Unfilled", listed(request.unfilled) if request.units and not request.ended else ""),
            ("No longer looked for", listed(request.given_up)),
            ("Resources", tally(request)),
            ("County", request.county),
            ("Staging area", request.staging),
            ("Contact", request.details.contact),
        ),
        warnings=() if request.ended else request.doubled,
        annex=lambda now: _annex(request, zone),
        share_of=partial(_share_of, request),
    )
