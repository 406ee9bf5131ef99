"""Who owes what on a mission request. While it is open, someone always owes a step."""

from collections.abc import Iterator

from bot.workflows.core.closing import Ending
from bot.workflows.core.ledger import Move
from bot.workflows.core.position import Party
from bot.workflows.core.state import Duty, Urgency
from bot.workflows.core.wording import series
from bot.workflows.mission.positions import AGENCY, CREW_AGENCIES, DUTY_CHIEF, EDO
from bot.workflows.mission.state import Mission
from bot.workflows.mission.tasking import ENGAGED, Standing

_SECTION_3 = "List the resources sent (Section 3)"


def duties(mission: Mission) -> Iterator[Duty]:
    if mission.ended:
        if mission.ending is not Ending.CLOSED:
            yield from chief_call(mission)
        return
    if mission.released:
        yield Duty(mission.region, "Close the mission", ("close",), urgency=Urgency.ROUTINE)
    elif mission.held:
        yield Duty(EDO(), "Lift the hold when resources allow", ("lift",), pressing=False)
    elif mission.missing:
        yield Duty(mission.requester, "Add what is missing", ("resubmit", "withdraw"))
    elif not mission.verified:
        yield Duty(mission.region, "Verify the request", ("verify", "return"))
    else:
        yield from _toward_approval(mission)
    yield from loose_ends(mission)
    for agency in gone_unlisted(mission):
        yield Duty(agency, _SECTION_3, ("resources",), urgency=Urgency.ROUTINE)
    if mission.approved_at and not mission.released:
        yield from _toward_release(mission)


def _toward_approval(mission: Mission) -> Iterator[Duty]:
    asked = mission.agencies(Standing.ASKED)
    if mission.briefed and mission.crews and not mission.chief_confirms:
        text = "Call the CAL FIRE Duty Chief to confirm the crews"
        yield Duty(EDO(), text, ("chief", "approve", "cancel"), phone=DUTY_CHIEF())
    elif mission.briefed:
        # Saying no to one more agency must not cancel a mission that is under way.
        no = "spare" if mission.staffed else "cancel"
        yield Duty(EDO(), "Decide on the request", ("approve", "amend", no))
    elif mission.offered:
        rest = ("ask",) if mission.unsought else ()
        yield Duty(mission.region, "Brief the EDO", ("brief", "spare", *rest))
    elif mission.needs_agency and not mission.supplied:
        unasked = series(party.area for party in mission.missing_crew_agencies(*ENGAGED))
        yield Duty(mission.region, f"Ask {unasked}" if mission.crews else "Ask an agency", ("ask",))
    if mission.supplied and mission.short:
        # While agencies are asked for all of it, the next step is theirs.
        text = f"{remedy(mission).capitalize()} what is short"
        yield Duty(mission.region, text, ("ask", "drop"), pressing=mission.awaits_an_ask)
    elif mission.owed and not mission.needs_agency:
        yield Duty(mission.region, "Ask an agency for the rest", ("ask",))
    for agency in asked:
        answers = "available", "offer", "unavailable"
        lines = mission.providers[agency.area].asked_for or mission.whole
        yield Duty(agency, "Say whether you can provide this", answers, covers=lines)
    for name in mission.rests:
        text, lines = "Say whether you can send the rest", mission.providers[name].rest
        yield Duty(AGENCY(name), text, ("rest", "no_more"), covers=lines)


def remedy(mission: Mission) -> str:
    """What Region can do about what is short. Inmate crews have no other agency to ask."""
    if mission.crews and not mission.missing_crew_agencies(*ENGAGED):
        return "drop or request again"
    return "fill or drop" if mission.supplied else "fill"


def loose_ends(mission: Mission) -> Iterator[Duty]:
    """What follows approval and release, and should be done before the mission is closed."""
    for agency in mission.agencies(Standing.TASKED):
        none_sent = mission.crews_stopped and agency.area in CREW_AGENCIES and not mission.supplied
        if not (none_sent or mission.section_3(agency.area)):
            yield Duty(agency, _SECTION_3, ("resources",))
    if mission.agencies(Standing.TASKED) and not (mission.requester_told or mission.released):
        text = "Give the local requester the number"
        yield Duty(mission.requester, text, ("told",), urgency=Urgency.ROUTINE)
    yield from chief_call(mission)


def gone_unlisted(mission: Mission) -> list[Party]:
    """The agencies that were released, or delivered and backed out, without a Section 3."""
    done = (each for each in mission.suppliers if each not in mission.agencies(Standing.TASKED))
    return [party for party in done if not mission.section_3(party.area)]


def chief_news(mission: Mission) -> str:
    if mission.ended:
        return "that the crews are stood down"
    staying = mission.chief_misled and mission.crews_at_work
    return "that crews are still needed" if staying else "of the release"


def chief_call(mission: Mission) -> Iterator[Duty]:
    if mission.chief_call_owed:
        text = f"Tell the CAL FIRE Duty Chief {chief_news(mission)}"
        yield Duty(EDO(), text, ("chief",), phone=DUTY_CHIEF(), urgency=mission.news_urgency)


def _toward_release(mission: Mission) -> Iterator[Duty]:
    coming = mission.ledger.due(Move.ARRIVED).values()
    for agency in dict.fromkeys(each.provider for each in coming):
        text = "Say when it sets out and arrives"
        yield Duty(AGENCY(agency), text, ("en_route", "arrived"), pressing=False)
    if mission.overrun:
        for party in (mission.requester, mission.region):
            text = "Extend or release the mission"
            yield Duty(party, text, ("extend", "release"), urgency=Urgency.ROUTINE)
    else:
        steps = ("release", "arrived") if coming else ("release",)
        yield Duty(mission.requester, "Release when the work is done", steps, pressing=False)
