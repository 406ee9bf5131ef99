"""Amend changes what is asked for. Correct mends how it was read, or a quantity or time since."""

from typing import Annotated

from bot.workflows.core.form import Paragraph, Sheet
from bot.workflows.core.ledger import Move
from bot.workflows.core.position import Party
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Notice, Outcome, chase, inform
from bot.workflows.core.supply.corrections import (
    UNCHANGED,
    Correcting,
    correcting_sheet,
    with_figure,
    with_lines,
)
from bot.workflows.core.supply.lines import Relined, amended
from bot.workflows.mission import truths
from bot.workflows.mission.duties import duties
from bot.workflows.mission.positions import AGENCY, CREW_AGENCIES, EDO
from bot.workflows.mission.state import Mission
from bot.workflows.mission.supplying import more_crews, newly_owed
from bot.workflows.mission.tasking import ENGAGED, Standing
from bot.workflows.mission.terms import Terms


class Amendment(Terms):
    reason: Annotated[str, Paragraph("Reason")] = ""


def _following(before: Mission, lines: Relined[Mission]) -> Mission:
    """Whoever was asked for the whole of an old line, or for the rest of it, still is."""
    after, rests = lines.request, before.rests
    was, now = lines.carried(before.whole), after.whole
    for agency, provider in before.providers.items():
        asked = lines.carried(provider.asked_for).items()
        asked_for = {place: max(1, n + now.get(place, 1) - was.get(place, 1)) for place, n in asked}
        rest = lines.carried(rests.get(agency, {}))
        after = after.with_provider(agency, asked_for=asked_for, rest=rest)
    # Nobody else can be asked for inmate crews, so an offer that has lapsed is asked for again.
    lapsed = [
        a for a in after.offers if not any(e.offered for e in after.ledger.of(a.area).values())
    ]
    if after.crews and lapsed:
        after = after.with_standing(Standing.ASKED, lapsed).but(briefed=False)
    drops = tuple(map(lines.carried, before.drops))
    return after.but(drops=drops, crews_lost=lines.carried(before.crews_lost))


def reread(mission: Mission, terms: Terms) -> Mission:
    """The mission on new terms. Its lines are read again only if Resources has changed."""
    was, now, after = mission.terms.resources, terms.resources, mission.with_terms(terms)
    return after if was == now else _following(after, amended(after, was, now))


def task_changed(mission: Mission) -> list[Notice]:
    return chase(
        "Your task has changed",
        *mission.agencies(*ENGAGED),
        during=truths.CONCERNED,
        answers=("available", "offer", "unavailable"),
    )


def amend(mission: Mission, form: Amendment, context: Context) -> Outcome[Mission]:
    form.check_scope(context.roster)
    old, new = mission.terms, Terms.within(form)
    after = reread(mission, new)
    agencies = mission.agencies(*ENGAGED)
    notices = []
    if new.task != old.task:
        after = after.but(chief_confirms=None)
        notices += task_changed(mission)
    if (new.hours, new.needed_at) != (old.hours, old.needed_at):
        after = after.but(extended_to=None, overrun=False)
    if new.kind != old.kind:
        # CAL FIRE's and CDCR's answers lapse, since they were about the other kind of work.
        lapsed = [party for party in agencies if party.area in CREW_AGENCIES]
        after = after.with_standing(Standing.LAPSED, lapsed).but(briefed=False, crews_lost={})
        after = after.with_answers_final()
        for agency in lapsed:
            after = after.stood_down([agency], context.now)
        if mission.verified:
            notices += chase(
                "The kind of resource has changed: ask again",
                mission.region,
                asks="ask" if any("ask" in duty.steps for duty in duties(after)) else "",
                during=truths.KIND,
            )
    notices += newly_owed(mission, after, "Amended")
    approver = [EDO()] if mission.briefed or mission.approved_at else []
    return Outcome(
        after,
        "Amended",
        notices + inform("Amended", mission.region, mission.requester, *agencies, *approver),
        new.amends(old, context.zone) + form.facts(context.zone, "reason"),
        new_terms=True,
    )


def correctors(mission: Mission) -> list[Party]:
    shares = [each for each in mission.ledger.commitments if each.quantity]
    others = [*mission.coordinators, *(AGENCY(each.provider) for each in shares)] if shares else []
    if any(move.quantity for each in shares for move in each.movements):
        others.append(mission.requester)
    return list(dict.fromkeys([*reversed(mission.amenders * (not mission.released)), *others]))


def correct_sheet(mission: Mission, context: Context) -> Sheet:
    """An agency corrects its own figures, the county what moved, and the coordinators any."""
    ledger, party = mission.ledger, context.party
    own = party.position == AGENCY.key
    shares = ledger.of(party.area) if own else range(len(ledger.commitments))
    amends = party in mission.amenders and not mission.released
    typed = mission.terms.facts(context.zone, "resources") if amends else None
    return correcting_sheet(mission, context, shares, typed)


def correct(mission: Mission, form: Correcting, context: Context) -> Outcome[Mission]:
    told, notices, new_terms = [], [], False
    after, details = with_figure(mission.without_met_rests(), form, context)
    if form.what:
        share = after.ledger.commitments[form.place]
        told, new_terms = [AGENCY(share.provider)], share.offered and mission.briefed
        if told[0] in mission.agencies(Standing.RELEASED) and share.due(Move.RELEASED):
            raise Refusal(f"{share.provider} is released. Press Undo release first.", "quantity")
    after = after.keeping_out(mission, context.now)
    crews = more_crews(mission, after, form.more)
    after, relining = with_lines(after, form, _following)
    if relining:
        after, notices, new_terms = after.but(chief_confirms=None), task_changed(after), True
    if not (details := details + relining):
        raise Refusal(UNCHANGED)
    told += [mission.region, mission.requester, *([EDO()] if mission.briefed else [])]
    return Outcome(
        after,
        "Corrected",
        notices + crews + newly_owed(mission, after, "Corrected") + inform("Corrected", *told),
        details + form.facts(context.zone, "reason"),
        new_terms=new_terms,
    )
