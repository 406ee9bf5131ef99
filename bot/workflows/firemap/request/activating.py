"""The Activation Order: who is asked to send what, alone or as a team (VI.D.4)."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Annotated

from bot.workflows.core.fields import past
from bot.workflows.core.form import Choice, Form, Number, Options, Sheet, Text, Tick
from bot.workflows.core.named_units import check_units
from bot.workflows.core.prose import facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Outcome, inform
from bot.workflows.core.wording import dotted, series
from bot.workflows.firemap import positions as p
from bot.workflows.firemap.directory import Agency, labels, other_states, taking_part
from bot.workflows.firemap.geography import STATES, place
from bot.workflows.firemap.request import asks, numbering
from bot.workflows.firemap.request.card import ORDERED, advice
from bot.workflows.firemap.request.offers import Picking, on_offer, picked
from bot.workflows.firemap.request.state import Request, counted, listed, senders
from bot.workflows.firemap.request.terms import MOST_UNITS, Esf
from bot.workflows.firemap.request.units import Move, Standing, Team, Unit, unit_of
from bot.workflows.firemap.resources import K9, TYPES, esf_of
from bot.workflows.firemap.tables import LONGEST_UNIT
from bot.workflows.firemap.writing import SpokenAt

_FORMATIONS = {"single": "Single resources", "ST": "A new strike team", "TF": "A new task force"}
_SENDABLE = {code: name for code, name in TYPES.items() if code != K9}
_BY_HAND = Tick("Placards", "Set the ESF or numbers myself", live=True)


class Order(Form):
    formation: Annotated[str, Choice("As")] = "single"
    spoken_at: SpokenAt = None
    letters: numbering.Letters = ""
    by_hand: Annotated[bool, _BY_HAND] = False
    esf: Esf = ""
    team_number: Annotated[int | None, Number("Team number", 99)] = None
    first_number: Annotated[int | None, Number("First apparatus number", 999)] = None


class _Naming(Form):
    sender: Annotated[str, Choice("From")]
    type: Annotated[str, Choice("Type", _SENDABLE)]
    quantity: Annotated[int, Number("Quantity", 25)] = 1
    own_ids: Annotated[str, Text("Unit IDs", hint="With commas, as in E1, E2.")] = ""


class Listed(Order, Picking):
    pass


class Unlisted(Order, _Naming):
    pass


def _sheet(
    request: Request, context: Context, agencies: Iterable[Agency], **options: Options
) -> Sheet:
    teams = {str(unit.team): f"Part of {unit.team}" for unit in request.units if unit.team}
    hidden = set() if context.entered.get("by_hand") else {"esf", "team_number", "first_number"}
    if all(each.abbreviation or each.origin in (request.region, *STATES) for each in agencies):
        hidden.add("letters")
    options["formation"] = _FORMATIONS | teams
    return Sheet(request.shortfall, options=options, hidden=frozenset(hidden), advisory=True)


def _offering(request: Request, context: Context, types: Collection[str]) -> Sheet:
    agencies = taking_part(context, context.party).values()
    if not (offers := on_offer(request, context, types, agencies)):
        nothing = "The inventory has nothing of the kind that is free in your area."
        raise Refusal(f"{nothing} For what it does not list, press Activate unlisted.")
    return _sheet(request, context, agencies, picks=offers)


def matching_sheet(request: Request, context: Context) -> Sheet:
    return _offering(request, context, request.unfilled.keys() - {K9})


def task_force_sheet(request: Request, context: Context) -> Sheet:
    return replace(_offering(request, context, _SENDABLE), values={"formation": "TF"})


def _senders(context: Context) -> dict[str, Agency]:
    states = {} if context.party.area else other_states(context.roster)
    return taking_part(context, context.party) | states


def unlisted_sheet(request: Request, context: Context) -> Sheet:
    if not (agencies := _senders(context)):
        raise Refusal("Your area has no departments yet. An Administrator imports them.")
    sheet = _sheet(request, context, agencies.values(), sender=labels(agencies))
    return replace(sheet, values={"type": next(iter(request.unfilled), None)})


def activate(request: Request, form: Listed, context: Context) -> Outcome[Request]:
    return order(request, picked(form.picks, context), form, context)


def activate_unlisted(request: Request, form: Unlisted, context: Context) -> Outcome[Request]:
    ids = [each.strip() for each in re.split("[,;]", form.own_ids) if each.strip()]
    if any(len(each) > LONGEST_UNIT for each in ids):
        raise Refusal(f"A unit ID takes {LONGEST_UNIT} characters. Put commas between.", "own_ids")
    ids += [""] * (form.quantity - len(ids))
    sender = _senders(context)[form.sender]
    return order(request, [unit_of(sender, form.type, each) for each in ids], form, context)


def _team(request: Request, units: list[Unit], form: Order, context: Context) -> Team | None:
    if form.formation == "single":
        return None
    team = next((u.team for u in request.units if str(u.team) == form.formation), None)
    members = [*units, *(unit for unit in request.units if team and unit.team == team)]
    if len(origins := dict.fromkeys(unit.sender.origin for unit in members)) > 1:
        both = series(map(place, origins))
        raise Refusal(f"A team's placards name one region or state, not {both}.", "formation")
    kind = team.kind if team else form.formation
    if kind == "ST" and len({unit.type for unit in members} - {"CMD"}) > 1:
        raise Refusal("A strike team is all of one type. Make it a task force.", "formation")
    return team or numbering.new_team(
        request, context, units[0].sender.origin, kind, form.team_number
    )


def _esf(request: Request, unit: Unit, units: list[Unit], team: Team | None, asked: str) -> str:
    """A unit's ESF. A team has its most specialized member's, which later members take too."""
    joined = next((each.esf for each in request.units if team and each.team == team), "")
    own = filter(None, (esf_of(each.type, "") for each in (units if team else [unit])))
    return joined or asked or max(own, key=int, default=request.esf)


def _warning(request: Request, units: list[Unit]) -> str:
    """It holds nothing up. A team may bring types that nobody asked for, such as its command."""
    wanted = request.wanted
    extra = Counter(u.type for u in units if u.type in wanted or not u.team) - request.unfilled
    declined = series(party.area for party in senders(units) if party in request.declined)
    over = f"That is {listed(extra)} more than was unfilled." if extra else ""
    return " ".join(filter(None, (over, declined and f"{declined} declined earlier.")))


def order(request: Request, units: list[Unit], form: Order, context: Context) -> Outcome[Request]:
    if len(request.units) + len(units) > MOST_UNITS:
        raise Refusal(f"A request tracks {MOST_UNITS} resources. File another.")
    team, by = _team(request, units, form, context), context.party
    asked = Move(standing=Standing.ASKED, at=past(form.spoken_at, context.now, "spoken_at"), by=by)
    units = [
        unit.but(team=team, esf=_esf(request, unit, units, team, form.esf)).after(asked)
        for unit in units
    ]
    units = numbering.placarded(
        request, context, units, request.region, form.letters, form.first_number
    )
    after = request.given(form.spoken_at, senders(units), context).answered_by(by)
    after = after.with_ledger(request.ledger.committing(*units))
    after = after.but(seoc=request.statewide and p.SEOC_DESK() in context.roster.active)
    field = "own_ids" if isinstance(form, Unlisted) else "picks"
    check_units(request.ledger, after.ledger, context.lookup, request.exercise, field)
    summary = f"Activated {dotted(team, counted(units))}"
    notices = asks.to_send(after, units)
    if not after.unfilled:
        notices += inform("Filled: you can stop looking", *after.awaited, during=asks.FILLED)
        after = after.but(awaited=())
    homes = context.roster.staffed(*(p.REGION(unit.sender.origin) for unit in units))
    ordered = "".join(f"\n{unit.as_ordered}" for unit in units)
    warning = _warning(request, units)
    said = [advice(after)] if advice(after) not in ("", advice(request)) else []
    said += [f"⚠️ {warning} To take an order back, press Not needed."] if warning else []
    return Outcome(
        after,
        summary,
        notices
        + inform(summary, request.requester, request.holder, *homes, during=asks.ANY_ENGAGED),
        facts((ORDERED, ordered), ("Warning", warning))
        + form.facts(context.zone, "spoken_at")
        + request.briefing.facts(context.zone),
        reply=" ".join((f"{summary}.", *said)) if said else "",
    )
