"""Stage 5: the county uses what was sent, and releases it."""

from datetime import datetime, timedelta
from typing import Annotated

from bot.workflows.core.common import Reason
from bot.workflows.core.form import Choices, Form, Number, Paragraph, Sheet
from bot.workflows.core.ledger import Move, Movement
from bot.workflows.core.ledger_forms import MOST
from bot.workflows.core.ledger_words import consignment
from bot.workflows.core.prose import facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.state import Urgency
from bot.workflows.core.step import Clock, Context, Notice, Outcome, chase, inform, resumed
from bot.workflows.core.supply.moves import lateness
from bot.workflows.core.wording import moment, series, span
from bot.workflows.mission import truths
from bot.workflows.mission.duties import duties
from bot.workflows.mission.positions import AGENCY, CREW_AGENCIES, EDO
from bot.workflows.mission.state import Mission, Release
from bot.workflows.mission.supplying import newly_owed
from bot.workflows.mission.tasking import ENGAGED, Standing
from bot.workflows.mission.terms import MOST_HOURS, ZONE

_ONLY = Choices("Only these", spread=True, counted=True, hint="Tick none to release all.")


class Releasing(Form):
    only: Annotated[tuple[str, ...], _ONLY] = ()
    quantity: Annotated[
        int | None, Number("How many", MOST, hint="To release part of one line.")
    ] = None
    note: Annotated[str, Paragraph("Note")] = ""


class Extension(Form):
    hours: Annotated[int, Number("Hours from now", MOST_HOURS)]


def call_chief(mission: Mission, why: str) -> list[Notice]:
    if not mission.chief_call_owed:
        return []
    headline, urgency = f"{why}: call the CAL FIRE Duty Chief", mission.news_urgency
    return chase(headline, EDO(), asks="chief", during=truths.CHIEF_CALL, urgency=urgency)


def with_crews_back(mission: Mission) -> Mission:
    """After a release or an ending is taken back, a Duty Chief who may have heard is called."""
    # With other releases standing, there is no telling which of them the last call was about.
    others = any(each.crews for each in mission.releases)
    misled = mission.chief_misled or others or not mission.chief_call_owed
    return mission.but(chief_call_owed=misled, chief_misled=misled)


def requester_told(mission: Mission, form: Form, context: Context) -> Outcome[Mission]:
    return Outcome(mission.but(requester_told=True), "Told the local requester")


def _at_work(mission: Mission) -> dict[str, int | None]:
    """The shares that can be released, keyed `row:agency`. None stands for an agency with none."""
    items: dict[str, int | None] = {}
    for agency, provider in mission.providers.items():
        due = {p: each for p, each in mission.shares(agency).items() if each.due(Move.RELEASED)}
        for place, each in due.items():
            unlisted = f"share {place}" if len(due) > 1 else ""
            items[f"{unlisted if each.row is None else each.row}:{agency}"] = place
        if provider.standing is Standing.TASKED and not due:
            items[f":{agency}"] = None
    return items


def _words(mission: Mission, key: str, place: int | None, quantity: int | None = None) -> str:
    share = None if place is None else mission.ledger.commitments[place]
    if not share or (share.uncounted and key.startswith(":")):
        return f"Everything from {key.split(':', 1)[1]}"
    return consignment(mission.ledger, share, quantity or share.due(Move.RELEASED))


def release_sheet(mission: Mission, context: Context) -> Sheet:
    items = _at_work(mission)
    several = any(each.due(Move.RELEASED) > 1 for each in mission.ledger.commitments)
    return Sheet(
        intro=("Release what is no longer needed. Region and the agencies are told.",),
        options={"only": {key: _words(mission, key, place) for key, place in items.items()}},
        hidden=frozenset(["only"] * (len(items) < 2) + ["quantity"] * (not several)),
    )


def release(mission: Mission, form: Releasing, context: Context) -> Outcome[Mission]:
    items, ledger, moves = _at_work(mission), mission.ledger, []
    chosen = {key: items[key] for key in form.only or items}
    if form.quantity and (len(chosen) != 1 or None in chosen.values()):
        raise Refusal("Tick one line to give a quantity.", "quantity")
    kept = items.keys() - chosen.keys()
    for key, place in chosen.items():
        if place is not None:
            share = ledger.commitments[place]
            quantity = form.quantity or share.due(Move.RELEASED)
            if quantity > share.due(Move.RELEASED):
                raise Refusal(f"Only {share.due(Move.RELEASED):,} are left.", "quantity")
            movement = Movement(move=Move.RELEASED, quantity=quantity, at=context.now)
            ledger = ledger.moving(place, movement)
            moves.append((place, len(share.movements)))
            kept |= {key} if ledger.commitments[place].due(Move.RELEASED) else set()
    staying = {key.split(":", 1)[1] for key in kept}
    affected = list(dict.fromkeys(key.split(":", 1)[1] for key in chosen))
    tasked = mission.agencies(Standing.TASKED)
    leaving = [party for party in tasked if party.area in affected and party.area not in staying]
    crews = mission.crews and any(p.area in affected and p.area in CREW_AGENCIES for p in tasked)
    after = mission.but(ledger=ledger).with_standing(Standing.RELEASED, leaving)
    after = after.but(
        releases=(
            *mission.releases,
            Release(
                agencies=tuple(party.area for party in leaving),
                moves=tuple(moves),
                crews=crews,
                at=context.now,
            ),
        ),
        released=not staying,
        chief_call_owed=mission.chief_call_owed or crews,
    )
    summary = "Released in part" if staying else "Released"
    stands, urgency = truths.RELEASE.of(len(after.releases)), mission.news_urgency
    freed = map(AGENCY, [*affected, *(CREW_AGENCIES if crews else ())])
    notices = chase(summary, *freed, during=stands, urgency=urgency)
    if staying:
        until = "release", "cancel", "withdraw"
        notices += chase(
            summary, mission.region, during=stands, until=until, urgency=Urgency.ROUTINE
        )
        notices += inform(summary, *tasked, during=stands)
    else:
        notices += chase(
            "Released: close the mission", mission.region, asks="close", urgency=Urgency.ROUTINE
        )
        notices += inform(
            "Released, so you are not needed", *after.agencies(*ENGAGED, Standing.LAPSED)
        )
    if crews:
        notices += call_chief(after, "Crews released")
    if context.party != mission.requester:
        notices += inform(summary, mission.requester)
    said = (_words(mission, key, place, form.quantity) for key, place in chosen.items())
    what = facts(("Released", series(said)))
    return Outcome(
        after, summary, notices + inform(summary, EDO()), what + form.facts(context.zone, "note")
    )


def undo_release(mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    *earlier, last = mission.releases
    # An agency that has been asked afresh since then keeps its new standing.
    back = [party for party in mission.agencies(Standing.RELEASED) if party.area in last.agencies]
    ledger = mission.ledger
    for place, which in last.moves:
        ledger = ledger.with_movement(place, which, quantity=0)
    after = mission.but(ledger=ledger).with_standing(Standing.TASKED, back)
    after = after.but(releases=tuple(earlier), released=False)
    after = after.keeping_out(mission, context.now)
    summary = "Release taken back"
    notices = chase(summary, *back, during=truths.TASKED, answers=("resources",))
    if last.crews:
        after = with_crews_back(after)
        notices += call_chief(after, summary)
    if mission.released:
        notices += resumed(summary, duties(after))
    else:
        notices += newly_owed(mission, after, summary)
    return Outcome(after, summary, notices, form.facts(context.zone))


def extension_sheet(mission: Mission, context: Context) -> Sheet:
    if not (end := mission.expected_end):
        return Sheet(("This mission has no expected end yet.",))
    ahead = f", in {span(end - context.now)}" if end > context.now else ""
    present = facts(("Present end", moment(end, context.zone) + ahead))
    return Sheet((*present, "The new end is counted from now, not from the present end."))


def extend(mission: Mission, form: Extension, context: Context) -> Outcome[Mission]:
    until = context.now + timedelta(hours=form.hours)
    summary = f"Extended to {moment(until, context.zone)}"
    if (end := mission.expected_end) and until < end:
        summary = f"Now ends {span(end - until)} earlier, at {moment(until, context.zone)}"
    concerned = (mission.region, mission.requester, *mission.agencies(Standing.TASKED))
    return Outcome(
        mission.but(extended_to=until, overrun=False), summary, inform(summary, *concerned)
    )


def _overrun(mission: Mission, now: datetime) -> Outcome[Mission]:
    headline = "Past its expected end: extend or release"
    return Outcome(
        mission.but(overrun=True),
        "Past its expected end",
        chase(headline, mission.region, mission.requester, asks="extend", urgency=Urgency.ROUTINE),
    )


def clocks(mission: Mission) -> list[Clock[Mission]]:
    if not mission.seeking:
        return []
    end = None if mission.overrun else mission.expected_end
    overrun = [Clock("overrun", "Expected end", end, _overrun)] if end else []
    return overrun + lateness(mission, ZONE)
