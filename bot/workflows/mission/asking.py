"""Stage 2: Region asks agencies, and each answers at its own pace."""

from dataclasses import replace
from functools import partial
from typing import Annotated

from bot.workflows.core.common import OptionalReason, Reason
from bot.workflows.core.form import Choices, Form, Paragraph, Sheet, Tick, as_typed
from bot.workflows.core.ledger import Move
from bot.workflows.core.ledger_words import consignment
from bot.workflows.core.precedent import past_providers
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.slash import SLASH
from bot.workflows.core.step import Arranged, Context, Notice, Outcome, chase, inform
from bot.workflows.core.supply import offers
from bot.workflows.core.supply.words import listing, named, short_facts
from bot.workflows.core.wording import series
from bot.workflows.mission import truths
from bot.workflows.mission.card import share_words
from bot.workflows.mission.deciding import Brief, brief
from bot.workflows.mission.positions import AGENCY, CREW_AGENCIES, CSWC, EDO
from bot.workflows.mission.state import Mission
from bot.workflows.mission.supplying import newly_owed
from bot.workflows.mission.tasking import ENGAGED, Share, Standing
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


Offer = offers.offer_form()


class Sparing(Form):
    agencies: Annotated[tuple[str, ...], Choices("Agency", spread=True)]


def _to_ask(mission: Mission) -> dict[int, int]:
    """What nobody has been asked for, or else what is still open. Empty if nothing is short."""
    return mission.short | mission.unoffered | mission.unsought


def _crews_agreed(mission: Mission) -> dict[int, int]:
    """The crews that CAL FIRE backed out of, which are all that a tasked CDCR has agreed to."""
    lead, partner = CREW_AGENCIES
    shares = mission.ledger.of(lead).values()
    lost = {each.line: n for each in shares if (n := each.moved(Move.STOOD_DOWN))}
    standing = AGENCY(partner) in mission.agencies(Standing.TASKED)
    return {line: n for line, n in lost.items() if standing and line in mission.short}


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
    wanted = _crews_agreed(mission) or whole if mission.crews else whole | _to_ask(mission)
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


def _answered(mission: Mission, agency: str, standing: Standing, undoable: bool = True) -> Mission:
    """Records an agency's answer. With no offer left, the brief and the Duty Chief's word lapse."""
    before = mission.providers[agency].standing if undoable else None
    shares = mission.ledger.of(agency).items() if undoable else ()
    sizes = {place: each.quantity if each.offered else each.committed for place, each in shares}
    mission = mission.with_provider(agency, standing=standing, before=before, shares_before=sizes)
    return mission if mission.offered else mission.but(briefed=False, chief_confirms=None)


def available(mission: Mission, form: Form, context: Context) -> Outcome[Mission]:
    agency, lines = context.party.area, mission.lines
    shares = [
        Share(line=p, provider=agency, quantity=n, offered=True, uncounted=not lines[p].quantity)
        for p, n in mission.wanted_from(agency).items()
    ]
    return _offering(mission, shares, f"{agency} is available", context)


def offer_sheet(mission: Mission, context: Context) -> Sheet:
    agency = context.party.area
    wanted = mission.wanted_from(agency)
    made = {each.line: each for each in mission.ledger.of(agency).values() if each.offered}
    sheet = offers.offer_sheet(Offer, mission, wanted, {} if made else wanted)
    earlier = offers.earlier_offers(mission, {p: made[p] for p in wanted if p in made})
    return replace(sheet, values={**sheet.values, **earlier})


def offer(mission: Mission, form: Form, context: Context) -> Outcome[Mission]:
    agency = context.party.area
    wanted, share = mission.wanted_from(agency), partial(Share, provider=agency, offered=True)
    shares = offers.offered(mission, wanted, form, share, "Unavailable")
    summary = f"{agency} {'is available' if offers.meets(shares, wanted) else 'offers part'}"
    said = facts(("Offered", "\n".join(share_words(mission, s, context.zone) for s in shares)))
    return _offering(mission, shares, summary, context, said)


def _offering(
    mission: Mission,
    shares: list[Share],
    summary: str,
    context: Context,
    details: tuple[Fact, ...] = (),
) -> Outcome[Mission]:
    agency = context.party.area
    # The EDO must not approve an offer that has changed unseen.
    yes = offers.meets(shares, mission.wanted_from(agency))
    revised = mission.briefed and mission.providers[agency].standing is Standing.AVAILABLE
    mission = _answered(mission, agency, Standing.AVAILABLE).without_offers(agency)
    mission = mission.but(ledger=mission.ledger.committing(*shares))
    stands = truths.while_it_stands(mission, context.party)
    notices: list[Notice] = []
    if mission.offered and not (mission.briefed or mission.held):
        # Less than was asked is for Region to weigh.
        if yes and mission.providers[agency].brief_at_once:
            briefing = Arranged("brief", mission.region, partial(_briefed, context))
            return Outcome(mission, summary, details=details, then=briefing)
        news = f"{series(CREW_AGENCIES)} are available" if mission.crews else summary
        notices = chase(f"{news}: brief the EDO", mission.region, asks="brief", during=stands)
    elif not mission.crews or mission.missing_crew_agencies(*ENGAGED):
        notices = _to_region(mission, summary, context)
    notices += inform(summary, EDO()) if revised else []
    return Outcome(mission, summary, notices, details, new_terms=revised)


def _briefed(context: Context, mission: Mission) -> Outcome[Mission]:
    return replace(brief(mission, Brief(), context), summary="Briefed the EDO, as Region arranged")


def _to_region(mission: Mission, headline: str, context: Context) -> list[Notice]:
    """An agency's word. It asks for another agency if one is needed, and else only to be seen."""
    stands = truths.while_it_stands(mission, context.party)
    if mission.needs_agency or mission.owed:
        return chase(headline, mission.region, asks="ask", during=stands)
    return chase(
        headline,
        mission.region,
        during=stands,
        answers=("ask", "brief"),
        until=("approve",),
        urgency=mission.news_urgency,
    )


def unavailable(mission: Mission, form: OptionalReason, context: Context) -> Outcome[Mission]:
    agency = context.party.area
    after = _answered(mission.without_met_rests(), agency, Standing.UNAVAILABLE)
    after = after.without_offers(agency).stood_down([context.party], context.now)
    backed_out = mission.providers[agency].standing is Standing.TASKED
    summary = f"{agency} has backed out" if backed_out else f"{agency} is unavailable"
    notices, details = _to_region(after, summary, context), form.facts(context.zone)
    if backed_out:
        details = _left_behind(mission, agency) + short_facts(after) + details
        # Help that was counted on is not coming, whoever else is tasked.
        stands = truths.while_it_stands(after, context.party)
        asks = "ask" if after.needs_agency or after.owed else ""
        notices = chase(summary, mission.region, asks=asks, during=stands, answers=("ask",))
        # Neither CAL FIRE nor CDCR can send inmate crews without the other.
        partner = after.agencies(Standing.TASKED) if mission.crews else []
        notices += inform(summary, EDO(), mission.requester, *partner, during=stands)
    elif mission.briefed:
        notices += inform(summary, EDO())
    return Outcome(after, summary, notices, details)


def _left_behind(mission: Mission, agency: str) -> tuple[Fact, ...]:
    """What an agency that backs out has delivered, and what it will not."""
    said, shares = partial(consignment, mission.ledger), mission.shares(agency).values()
    here = (said(s, s.committed - s.coming) for s in shares if s.committed > s.coming)
    lost = (said(s, s.coming) for s in shares if s.coming)
    return facts(("Already arrived", series(here)), ("Not coming", series(lost)))


def send_rest(mission: Mission, form: Form, context: Context) -> Outcome[Mission]:
    """Commits it at once, since the EDO has approved both the agency and the request."""
    agency, ledger = context.party.area, mission.ledger
    rest = mission.rests[agency]
    # The rest joins a share that is not yet listed, unless it would take on its arrival time.
    shares = mission.shares(agency).items()
    unlisted = {each.line: p for p, each in shares if each.row is None and not each.eta}
    for line, quantity in rest.items():
        counted = bool(ledger.lines[line].quantity)
        if counted and line in unlisted:
            total = ledger.commitments[unlisted[line]].quantity + quantity
            ledger = ledger.with_commitment(unlisted[line], quantity=total)
        else:
            share = Share(line=line, provider=agency, quantity=quantity, uncounted=not counted)
            ledger = ledger.committing(share)
    after = mission.but(ledger=ledger).with_provider(agency, rest={})
    summary = f"{agency} sends the rest"
    return Outcome(
        after,
        summary,
        inform(summary, mission.requester, *mission.coordinators),
        facts(("Committed", listing(mission, rest))) + short_facts(after),
    )


def no_more(mission: Mission, form: OptionalReason, context: Context) -> Outcome[Mission]:
    after = mission.with_provider(context.party.area, rest={})
    summary = f"{context.party.area} can send no more"
    return Outcome(after, summary, _to_region(after, summary, context), form.facts(context.zone))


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


def undo_answer(mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    agency = context.party.area
    restored = mission.providers[agency].before or Standing.ASKED
    summary = f"{agency} took back its answer"
    ledger, sizes = mission.ledger, mission.providers[agency].shares_before
    for place, share in enumerate(ledger.commitments):
        if share.provider == agency and share.offered:
            ledger = ledger.with_commitment(place, quantity=sizes.get(place, 0))
        elif share.committed < sizes.get(place, 0) and share.moved(Move.STOOD_DOWN):
            last = max(i for i, each in enumerate(share.movements) if each.move is Move.STOOD_DOWN)
            ledger = ledger.with_movement(place, last, quantity=0)
    after = _answered(mission.but(ledger=ledger), agency, restored, undoable=False)
    return Outcome(
        after,
        summary,
        _to_region(after, summary, context) + (inform(summary, EDO()) if mission.briefed else []),
        form.facts(context.zone),
    )
