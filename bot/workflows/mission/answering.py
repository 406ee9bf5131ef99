"""Stage 2: each agency answers at its own pace, and may change its answer."""

from collections import Counter
from dataclasses import replace
from functools import partial

from bot.workflows.core.common import OptionalReason, Reason
from bot.workflows.core.form import Form, Sheet
from bot.workflows.core.ledger import Move
from bot.workflows.core.ledger_words import consignment
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.step import Arranged, Context, Notice, Outcome, chase, inform
from bot.workflows.core.supply import offers
from bot.workflows.core.supply.words import listing, short_facts
from bot.workflows.core.wording import series
from bot.workflows.mission import truths
from bot.workflows.mission.card import share_words
from bot.workflows.mission.deciding import Brief, brief, send_the_crews
from bot.workflows.mission.positions import AGENCY, CREW_AGENCIES, EDO
from bot.workflows.mission.state import Mission
from bot.workflows.mission.tasking import ENGAGED, Book, Share, Standing

Offer = offers.offer_form()


def _answered(mission: Mission, agency: str, standing: Standing, undoable: bool = True) -> Mission:
    """Records an agency's answer. With no offer left, the brief and the Duty Chief's word lapse."""
    before = mission.providers[agency].standing if undoable else None
    sender = mission.counted_under(agency) if before is Standing.TASKED else agency
    shares = mission.ledger.of(sender).items() if undoable else ()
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
    before = mission
    mission = _answered(mission, agency, Standing.AVAILABLE).without_offers(agency)
    mission = mission.but(ledger=mission.ledger.committing(*shares))
    if mission.chief_confirms and Counter(before.unoffered) - Counter(mission.unoffered):
        mission = mission.but(chief_confirms=None)  # The Duty Chief confirmed fewer.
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
    if mission.awaits_an_ask:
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
    if mission.providers[agency].standing is Standing.TASKED:
        return _back_out(mission, form, context)
    after = _answered(mission.without_met_rests(), agency, Standing.UNAVAILABLE)
    after = after.without_offers(agency).stood_down([context.party], context.now)
    summary = f"{agency} is unavailable"
    notices = _to_region(after, summary, context)
    notices += inform(summary, EDO()) if mission.briefed else []
    return Outcome(after, summary, notices, form.facts(context.zone))


def _back_out(mission: Mission, form: OptionalReason, context: Context) -> Outcome[Mission]:
    """What has not arrived is short again. Either of their agencies stops inmate crews."""
    agency, after = context.party.area, mission.without_met_rests()
    sender = mission.counted_under(agency)
    if mission.crews and agency in CREW_AGENCIES:
        lost = Counter[int]()
        for share in mission.shares(sender).values():
            lost[share.line] += share.coming
        # If both are out, the first cannot bring the crews back by Undo answer.
        after = after.with_answers_final().but(crews_lost=dict(lost) or mission.crews_lost)
    after = _answered(after, agency, Standing.UNAVAILABLE).without_offers(agency)
    after = after.stood_down([AGENCY(sender)], context.now)
    summary, stands = f"{agency} has backed out", truths.while_it_stands(after, context.party)
    # Help that was counted on is not coming, whoever else is tasked.
    asks = "ask" if after.awaits_an_ask else ""
    return Outcome(
        after,
        summary,
        chase(summary, mission.region, asks=asks, during=stands, answers=("ask",))
        + _stop_the_crews(after, context.party, summary)
        + inform(summary, EDO(), mission.requester, during=stands),
        _left_behind(mission, sender) + short_facts(after) + form.facts(context.zone),
    )


def _stop_the_crews(mission: Mission, agency: Party, summary: str) -> list[Notice]:
    """For the partner of one that has backed out. One that is not tasked has nothing to stop."""
    stands, tasked = truths.while_it_stands(mission, agency), mission.partners([agency])
    headline = f"{summary}: stop the crews"
    told = chase(headline, *tasked, during=stands, urgency=mission.news_urgency)
    return told + inform(summary, *(mission.sought if mission.crews else ()), during=stands)


def _left_behind(mission: Mission, agency: str) -> tuple[Fact, ...]:
    """What an agency that backs out has delivered, and what it will not."""
    said, shares = partial(consignment, mission.ledger), mission.shares(agency).values()
    here = (said(s, s.committed - s.coming) for s in shares if s.committed > s.coming)
    return facts(("Already arrived", series(here)), ("Not coming", _coming(mission, agency)))


def _coming(mission: Mission, agency: str) -> str:
    shares = mission.shares(agency).values()
    return series(consignment(mission.ledger, each, each.coming) for each in shares if each.coming)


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


def _before_answer(mission: Mission, agency: str) -> Book:
    """The ledger with the agency's offers as they were and, if it is back, its shares too."""
    ledger, sizes = mission.ledger, mission.providers[agency].shares_before
    shares, sender = list(enumerate(ledger.commitments)), mission.counted_under(agency)
    # By line, since Section 3 may have divided a share in the meantime.
    lacking = Counter[int]()
    for place, share in shares:
        if share.offered and share.provider == agency:
            ledger = ledger.with_commitment(place, quantity=sizes.get(place, 0))
        elif not share.offered and share.provider == sender and not mission.is_out(sender):
            lacking[share.line] += sizes.get(place, 0) - share.committed
    for place, share in reversed(shares):
        for which, each in reversed(list(enumerate(share.movements))):
            lost = each.move is Move.STOOD_DOWN and share.provider == sender
            if lost and lacking[share.line] > 0:
                ledger = ledger.with_movement(place, which, quantity=0)
                lacking[share.line] -= each.quantity
    return ledger


def undo_answer(mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    agency = context.party.area
    restored = mission.providers[agency].before or Standing.ASKED
    summary = f"{agency} took back its answer"
    ledger = _before_answer(mission.with_provider(agency, standing=restored), agency)
    after = _answered(mission.but(ledger=ledger), agency, restored, undoable=False)
    notices, details = _to_region(after, summary, context), form.facts(context.zone)
    if restored is Standing.TASKED:
        notices += send_the_crews(after, [context.party]) + inform(summary, EDO(), after.requester)
        details = facts(("Still coming", _coming(after, after.counted_under(agency)))) + details
    elif mission.briefed:
        notices += inform(summary, EDO())
    return Outcome(after, summary, notices, details)
