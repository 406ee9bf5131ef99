"""Stage 2: Region asks agencies, and lets go those that are not needed."""

from typing import Annotated

from bot.workflows.core.form import Choices, Form, Paragraph, Sheet, Tick, as_typed
from bot.workflows.core.precedent import past_providers
from bot.workflows.core.prose import facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.slash import SLASH
from bot.workflows.core.step import Context, Outcome, chase, inform
from bot.workflows.core.supply.words import listing, named, short_facts
from bot.workflows.core.wording import series
from bot.workflows.mission.positions import AGENCY, CSWC, EDO
from bot.workflows.mission.state import Mission
from bot.workflows.mission.supplying import newly_owed
from bot.workflows.mission.tasking import ENGAGED, Standing
from bot.workflows.mission.terms import SOURCE

_OUTSIDE_DUTY = Tick(
    "Tick what is true",
    "The work is outside the agency's own statutory duty",
    hint=f"Its own duty is not eligible ({SOURCE}, Criteria). Ask another, or cancel.",
)


_LINES = Choices("Lines", spread=True, counted=True, hint="Untick what you will ask of others.")
_BRIEF_AT_ONCE = Tick("Brief EDO", "Brief the EDO as soon as an agency says yes")


class Ask(Form):
    agencies: Annotated[tuple[str, ...], Choices("Agency", spread=True)]
    lines: Annotated[tuple[int, ...], _LINES] = ()
    outside_duty: Annotated[bool, _OUTSIDE_DUTY]
    brief_at_once: Annotated[bool, _BRIEF_AT_ONCE] = False
    message: Annotated[str, Paragraph("Message")] = ""


class Sparing(Form):
    agencies: Annotated[tuple[str, ...], Choices("Agency", spread=True)]


def _to_ask(mission: Mission) -> dict[int, int]:
    """What nobody has been asked for, or else what is still open. Empty if nothing is short."""
    return mission.short | mission.unoffered | mission.unsought


def _crews_to_ask(mission: Mission) -> dict[int, int]:
    """While one of their agencies stays tasked, only those that it has agreed to."""
    lost = {line: n for line, n in mission.crews_lost.items() if n and line in mission.short}
    return lost if lost and mission.crews_at_work else mission.whole


def ask_sheet(mission: Mission, context: Context) -> Sheet:
    if mission.crews:
        both = [party.area for party in mission.missing_crew_agencies(*ENGAGED)]
        return Sheet(
            intro=("Inmate crews need both CAL FIRE and CDCR.",),
            options={"agencies": as_typed(both)},
            values={"agencies": both},
            hidden=frozenset(["lines"]),
        )
    engaged, tasked = mission.agencies(*ENGAGED), mission.agencies(Standing.TASKED)
    again = [each.area for each in tasked if mission.short and each.area not in mission.rests]
    free = [name for name in context.roster.areas(AGENCY) if AGENCY(name) not in engaged] + again
    if not free:
        raise Refusal(
            f"The roster has no other agency. An Administrator adds one: {SLASH}duty setup."
        )
    wanted = _to_ask(mission)
    lines = {str(p): named(wanted.get(p, e.quantity), e) for p, e in mission.lines.items()}
    sought = (line for place, line in mission.lines.items() if place in wanted or not wanted)
    past = {k: v for k, v in past_providers(context.lookup, mission, sought).items() if k in free}
    before = "\n".join(f"{name}: {series(items)}" for name, items in past.items())
    said_no = series(each.area for each in mission.agencies(Standing.UNAVAILABLE))
    return Sheet(
        intro=(() if mission.providers else ("The request is verified.",))
        + mission.terms.facts(context.zone, "resources")
        + (short_facts(mission) if mission.approved_at else ())
        + facts(("Unavailable", said_no), ("Filled such things before", before)),
        options={"agencies": as_typed([*past, *free]), "lines": lines},
        values={"lines": [str(p) for p in mission.unsought or mission.unoffered or mission.lines]},
        hidden=frozenset(() if len(lines) > 1 else ["lines"]),
    )


def ask(mission: Mission, form: Ask, context: Context) -> Outcome[Mission]:
    agencies = [AGENCY(name) for name in form.agencies]
    if mission.crews:
        agencies = mission.missing_crew_agencies(*ENGAGED)
    names = series(party.area for party in agencies)
    whole = mission.whole
    wanted = _crews_to_ask(mission) if mission.crews else whole | _to_ask(mission)
    places = wanted if mission.crews else form.lines or mission.unsought or mission.short or whole
    part = {place: wanted[place] for place in sorted(places)}
    again = [each for each in agencies if each in mission.agencies(Standing.TASKED)]
    agencies, after = [each for each in agencies if each not in again], mission
    for agency in again:
        if not part.keys() <= mission.short.keys():
            raise Refusal(f"{agency.area} is tasked, so ask it only for what is short.", "lines")
        after = after.with_provider(agency.area, rest=part)
    after = after.with_standing(Standing.ASKED, agencies)
    part = {} if part == whole and not again else part
    for agency in agencies:
        after = after.with_provider(agency.area, asked_for=part, brief_at_once=form.brief_at_once)
    arranged = "; a yes briefs the EDO" if form.brief_at_once and agencies else ""
    return Outcome(
        after,
        f"Asked {names}{arranged}",
        chase("Can you provide this?", *agencies, asks="available")
        + chase("Can you send the rest?", *again, asks="rest")
        + inform(f"Region asked {names}", CSWC()),
        facts(("Asked for", listing(mission, part))) + form.facts(context.zone, "message"),
    )


def spare_sheet(mission: Mission, context: Context) -> Sheet:
    names = [party.area for party in mission.agencies(Standing.ASKED, Standing.AVAILABLE)]
    return Sheet(options={"agencies": as_typed(names)}, values={"agencies": names})


def spare(mission: Mission, form: Sparing, context: Context) -> Outcome[Mission]:
    """Marks agencies as not needed: those still asked, or available, after another was tasked."""
    agencies = [AGENCY(name) for name in form.agencies]
    after = mission.with_standing(Standing.NOT_NEEDED, agencies)
    summary = f"Not needed: {series(form.agencies)}"
    return Outcome(
        after if after.offered else after.but(briefed=False),
        summary,
        inform("You are not needed", *agencies)
        + newly_owed(mission, after, summary)
        + inform(summary, mission.region, *([EDO()] if mission.briefed else [])),
    )
