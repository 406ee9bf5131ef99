"""Stage 3: Region briefs the approver, who approves or holds."""

from typing import Annotated

from bot.workflows.core.common import Reason
from bot.workflows.core.form import Choice, Choices, Form, Paragraph, Sheet, as_typed
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.state import Urgency
from bot.workflows.core.step import Context, Notice, Outcome, Truth, chase, inform, resumed
from bot.workflows.core.supply.words import listing, short_facts
from bot.workflows.core.wording import series
from bot.workflows.mission import truths
from bot.workflows.mission.card import share_words
from bot.workflows.mission.duties import chief_news, duties
from bot.workflows.mission.positions import (
    AGENCY,
    DUTY_CHIEF,
    EDO,
    REGIONAL_ADMINISTRATOR,
    SECRETARY,
    SOC_CHIEF,
    UNDERSECRETARY,
)
from bot.workflows.mission.state import Mission
from bot.workflows.mission.supplying import still_owed
from bot.workflows.mission.tasking import ENGAGED, Standing
from bot.workflows.mission.terms import SOURCE

NO_REIMBURSEMENT = "A mission number implies no reimbursement."

_CHIEF_ANSWERS = {"confirmed": "Availability is confirmed", "declined": "Not confirmed"}


class Brief(Form):
    brief: Annotated[str, Paragraph("Brief", hint="The request itself goes with it.")] = ""


class ChiefCall(Form):
    answer: Annotated[str, Choice("Duty Chief's answer", spread=True)]
    note: Annotated[str, Paragraph("Note")] = ""


class Approval(Form):
    agencies: Annotated[tuple[str, ...], Choices("Agencies to task", spread=True, live=True)]
    note: Annotated[str, Paragraph("Note")] = ""


def brief(mission: Mission, form: Brief, context: Context) -> Outcome[Mission]:
    first = "Call the CAL FIRE Duty Chief, then decide" if mission.crews else "Approve or cancel"
    return Outcome(
        mission.but(briefed=True, briefed_on=tuple(party.area for party in mission.offers)),
        "Briefed the EDO",
        chase(first, EDO(), asks="approve")
        + inform("Request sent for approval", REGIONAL_ADMINISTRATOR(mission.area)),
        _outlook(mission, [party.area for party in mission.offers]) + form.facts(context.zone),
    )


def _outlook(mission: Mission, agencies: list[str]) -> tuple[Fact, ...]:
    """How approving these agencies would differ from what was asked."""
    ledger = mission.approving(agencies)
    over = {
        place: sums.over for place, sums in enumerate(ledger.sums()) if sums.asked and sums.over
    }
    excess = facts(("⚠️ More than was asked, by", listing(mission, over)))
    return short_facts(mission.but(ledger=ledger), "⚠️ Short if approved") + excess


def _chief_answers(mission: Mission) -> dict[str, str]:
    if not mission.chief_call_owed:
        return _CHIEF_ANSWERS
    return {"confirmed": f"Told {chief_news(mission)}", "declined": "Not reached"}


def chief_sheet(mission: Mission, context: Context) -> Sheet:
    return Sheet(
        intro=(f"Call the {context.roster.contact(DUTY_CHIEF())}.",),
        options={"answer": _chief_answers(mission)},
    )


def chief_called(mission: Mission, form: ChiefCall, context: Context) -> Outcome[Mission]:
    confirmed = form.answer == "confirmed"
    summary = f"Duty Chief called: {_chief_answers(mission)[form.answer].lower()}"
    details = form.facts(context.zone, "note")
    if mission.chief_call_owed:
        told = mission.but(chief_call_owed=False, chief_misled=False)
        return Outcome(told if confirmed else mission, summary, details=details)
    notices = []
    if not confirmed:
        headline = "The Duty Chief did not confirm the crews"
        notices = chase(
            headline, mission.region, during=truths.UNCONFIRMED, answers=("amend", "cancel")
        ) + inform(headline, mission.requester, during=truths.UNCONFIRMED)
    elif mission.chief_confirms is False:
        headline = "The Duty Chief has now confirmed the crews"
        notices = inform(headline, mission.region, mission.requester, during=truths.LIVE)
    return Outcome(mission.but(chief_confirms=confirmed), summary, notices, details)


def approval_sheet(mission: Mission, context: Context) -> Sheet:
    offers = [party.area for party in mission.offers]
    terms = mission.terms.facts(context.zone, "mission", "resources", "location")
    # Inmate crews are approved together or not at all.
    briefed = mission.briefed_on if mission.briefed and not mission.crews else ()
    since = [name for name in offers if briefed and name not in briefed]
    preset = [name for name in offers if name not in since]
    ticked = [name for name in context.entered.get("agencies", preset) if name in offers]
    offered = [
        Fact(label=f"{name} offers", text="\n".join(shares))
        for name in dict.fromkeys(map(mission.counted_under, offers))
        for own in [mission.joint_ledger.of(name).values()]
        if (shares := [share_words(mission, s, context.zone) for s in own if s.offered])
    ]
    late = facts(("Available since the brief", series(since)))
    return Sheet(
        intro=(*terms, *offered, *_outlook(mission, ticked), *late, NO_REIMBURSEMENT),
        options={"agencies": as_typed(offers)},
        values={"agencies": preset},
    )


def approve(mission: Mission, form: Approval, context: Context) -> Outcome[Mission]:
    tasked = [AGENCY(name) for name in form.agencies]
    if mission.crews and set(tasked) != set(mission.offers):
        raise Refusal(
            f"CAL FIRE and CDCR share the one mission for inmate crews ({SOURCE}, Stage 4).",
            "agencies",
        )
    spare = [party for party in mission.agencies(Standing.AVAILABLE) if party not in tasked]
    after = mission.but(ledger=mission.approving(form.agencies))
    after = after.with_standing(Standing.TASKED, tasked).with_standing(Standing.NOT_NEEDED, spare)
    summary = f"Approved for {series(form.agencies)}"
    own_request = context.actor.is_person(mission.filed_by)
    return Outcome(
        after.with_answers_final().but(
            approved_at=mission.approved_at or context.now,
            briefed=False,
            briefed_on=(),
            chief_confirms=None,
            requester_told=False,
        ),
        summary,
        chase(
            "You are tasked: list your resources", *tasked, asks="resources", during=truths.TASKED
        )
        + send_the_crews(after, tasked)
        + chase(
            f"{summary}: tell the requester",
            mission.requester,
            asks="told",
            during=truths.APPROVAL,
            urgency=Urgency.ROUTINE,
        )
        + still_owed(after, summary)
        + inform(summary, mission.region, SECRETARY(), UNDERSECRETARY())
        + (inform(summary, EDO()) if context.seat != EDO() else [])
        + inform("Your offer is not needed", *spare),
        short_facts(after) + form.facts(context.zone, "note"),
        numbered=True,
        departure="Approved by the person who filed it" if own_request else "",
    )


def send_the_crews(mission: Mission, back: list[Party]) -> list[Notice]:
    """For the agency that stayed tasked while its partner was out."""
    headline = f"{series(each.area for each in back)} is back: send the crews"
    stands = truths.while_it_stands(mission, back[0])
    answers = "resources", "en_route", "arrived"
    return chase(headline, *mission.partners(back), during=stands, answers=answers)


def hold(mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    if context.seat not in (SOC_CHIEF(), EDO()):
        raise Refusal(f"The SOC decides where scarce resources go ({SOURCE}, Policy).")
    after, summary = mission.with_answers_final().but(held=True), "Put on hold"
    return Outcome(after, summary, _holding(after, summary, truths.HELD), form.facts(context.zone))


def lift_hold(mission: Mission, form: Form, context: Context) -> Outcome[Mission]:
    after, summary = mission.but(held=False), "Hold lifted"
    notices = resumed(summary, duties(after)) + _holding(after, summary, truths.LIFTED)
    return Outcome(after, summary, notices)


def _holding(mission: Mission, summary: str, during: Truth[Mission]) -> list[Notice]:
    others = (mission.requester, EDO(), *mission.agencies(*ENGAGED))
    told = chase(
        summary,
        mission.region,
        during=during,
        answers=("ask", "brief"),
        urgency=mission.news_urgency,
    )
    return told + inform(summary, *others, during=during)
