"""The duty officer is paged, phones back, assesses and activates (Responsibilities)."""

from dataclasses import replace
from datetime import datetime
from typing import Annotated

from bot.workflows.core.fields import Exercise, IncidentName, past
from bot.workflows.core.form import (
    Choice,
    Choices,
    Form,
    Moment,
    Paragraph,
    Sheet,
    Text,
    Tick,
    as_typed,
)
from bot.workflows.core.position import Party, Position
from bot.workflows.core.prose import Prose, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Notice, Outcome, chase, inform
from bot.workflows.core.wording import series, span
from bot.workflows.ems import positions as p
from bot.workflows.ems.doc.staffing import calling
from bot.workflows.ems.doc.state import CALLBACK_WITHIN, Activation, Level
from bot.workflows.ems.filing import Filing, filing_sheet
from bot.workflows.ems.positions import choices, party_of
from bot.workflows.ems.record import NO_PATIENTS, among
from bot.workflows.ems.sitrep import reporting

_NONE = "No activation"
_COUNTIES = Choices("Counties affected", as_typed(p.REGION_OF))
# Job Action Sheet, 1.
_CALLERS = (p.DUTY_OFFICER, p.DISPATCH, *p.COUNTY_DESKS, p.RDMHC)
_OTHER_CALLERS = (p.PROVIDER, p.HOSPITAL, p.CONTROL_FACILITY, p.DIRECTOR)


class Page(Filing):
    incident: IncidentName
    counties: Annotated[tuple[str, ...], _COUNTIES]
    situation: Annotated[Prose, Paragraph("What is happening", hint=NO_PATIENTS)]
    callback: Annotated[Prose, Text("Number to call back")] = ""
    event_at: Annotated[datetime | None, Moment("Time of event", hint="Empty means now.")] = None
    spoken: Annotated[bool, Tick("By phone", "I took this by phone: no callback is owed")] = False
    exercise: Exercise = False


class Callback(Form):
    spoke_to: Annotated[str, Text("Spoke to", hint="Log this after the call. A tap is no call.")]
    at: Annotated[datetime | None, Moment("Time of call", hint="Empty means now.")] = None


class Assessment(Form):
    level: Annotated[str, Choice("Level", spread=True)]
    assessment: Annotated[Prose, Paragraph("Assessment", hint=NO_PATIENTS)] = ""
    counties: Annotated[tuple[str, ...], _COUNTIES]
    staff: Annotated[
        tuple[str, ...],
        Choices("Call back", hint="Empty means the Director for Partial, and all for Full."),
    ] = ()


def page_sheet(context: Context) -> Sheet:
    sheet = filing_sheet(context, "Paging the duty officer", *_CALLERS, *_OTHER_CALLERS)
    counties = list(sheet.options["county"])
    on_duty = p.DUTY_OFFICER() in context.actor.parties
    phones = (holder.phone for holder in context.roster.held_by(context.actor.slack))
    known = {"counties": () if counties[1:] else counties, "callback": max(phones) * (not on_duty)}
    hidden = sheet.hidden.union(() if on_duty else ("spoken",))
    return replace(sheet, values={**sheet.values, **known}, hidden=hidden)


def page(form: Page, context: Context) -> Outcome[Activation]:
    activation = Activation(
        incident=form.incident,
        filer=context.party,
        requested_at=context.now,
        region=p.REGION_OF[form.counties[0]],
        exercise=form.exercise,
        counties=form.counties,
        situation=form.situation,
        event_at=past(form.event_at, context.now, "event_at"),
        callback=form.callback,
        confirmed_at=context.now if form.spoken else None,
    )
    headline = "Assess the request" if form.spoken else "Phone back within 5 minutes"
    if context.party == p.DUTY_OFFICER():
        told = [Notice(context.party, headline, person=context.actor.slack)]
    else:
        told = chase(headline, p.DUTY_OFFICER(), asks="callback")
        told.append(Notice(context.party, "Your page is filed", person=context.actor.slack))
    return Outcome(activation, "Taken by phone" if form.spoken else "Paged", told)


def callback_overdue(activation: Activation, now: datetime) -> Outcome[Activation]:
    told = chase("Callback overdue: phone back now", p.DUTY_OFFICER(), asks="callback")
    return Outcome(activation.but(late=True), "No callback within 5 minutes", told)


def callback_sheet(activation: Activation, context: Context) -> Sheet:
    caller = "" if activation.filer == p.DUTY_OFFICER() else str(activation.filer)
    return Sheet(facts(("Call", activation.callback)), {"spoke_to": caller})


def log_callback(activation: Activation, form: Callback, context: Context) -> Outcome[Activation]:
    at = past(form.at, context.now, "at")
    if at < activation.requested_at.replace(second=0, microsecond=0):
        raise Refusal("That is before the page.", "at")
    took = at - activation.requested_at
    return Outcome(
        activation.but(confirmed_at=at),
        f"Confirmed by phone after {span(took)}",
        details=form.facts(context.zone),
        departure="The callback took over 5 minutes" if took > CALLBACK_WITHIN else "",
    )


def local(activation: Activation, context: Context, *desks: Position) -> list[Party]:
    parties = (desk(county) for county in activation.counties for desk in desks)
    return p.listed(context.roster, parties)


def assess_sheet(activation: Activation, context: Context) -> Sheet:
    levels = as_typed([*Level] if activation.level else [*Level, _NONE])
    staff = choices(p.key_staff(context.roster))
    others = among(context.lookup.still_open(), Activation, activation.exercise)
    active = (f"{name}, {each.incident}: {each.level}" for name, each in others if each.level)
    return Sheet(
        facts(("What is happening", activation.situation), ("Already active", series(active))),
        {"counties": activation.counties, "level": activation.level},
        {"level": levels, "staff": staff},
        frozenset(() if staff else ("staff",)),
    )


def _decline(activation: Activation, form: Assessment, context: Context) -> Outcome[Activation]:
    if not activation.confirmed_at:
        rule = f"Confirm the request by phone first ({p.SOURCE}, Confirming a Request)."
        raise Refusal(f"{rule} Then press Log callback.", "level")
    declined = activation.but(ending=_NONE, assessment=form.assessment)
    told = inform("Assessed: this page needs no activation", activation.filer)
    return Outcome(declined, _NONE, told, form.facts(context.zone, "assessment"))


def _to_call(activation: Activation, form: Assessment, context: Context) -> list[Party]:
    if form.staff and form.level == Level.SURVEILLANCE:
        raise Refusal("Surveillance calls nobody back. Clear this, or choose Partial.", "staff")
    usual = {Level.PARTIAL: [p.DIRECTOR()], Level.FULL: p.key_staff(context.roster)}
    uncalled = set(usual.get(Level(form.level), ())) - set(map(party_of, activation.replies))
    return list(map(party_of, form.staff)) or sorted(uncalled)


def assess(before: Activation, form: Assessment, context: Context) -> Outcome[Activation]:
    if form.level == _NONE:
        return _decline(before, form, context)
    level = Level(form.level)
    if level is before.level and set(form.counties) == set(before.counties):
        raise Refusal("Change the level or the counties.", "level")
    activation = before.but(
        levels=before.levels if level is before.level else (*before.levels, (level, context.now)),
        counties=form.counties,
        assessment=form.assessment or before.assessment,
        # Staff who are stood down have to be called afresh.
        replies={} if level is Level.SURVEILLANCE else before.replies,
    )
    activation, called = calling(activation, _to_call(before, form, context), context)
    headline = f"EMS DOC: {level}" + (f", was {before.level}" * (before.level not in (None, level)))
    leads = (p.DISPATCH(), *map(p.MHOAC, activation.counties), *activation.regions)
    others = local(activation, context, p.HEALTH_OFFICER, p.OES, p.PROVIDER)
    earlier = context.lookup.told() if before.level else [activation.filer]
    # The manual counts the two hours from activation in one place, and from the event in another.
    since = min(activation.event_at, context.now)
    under_way = reporting.running(context, activation.incident, activation.exercise)
    new = [each for each in form.counties if not before.level or each not in before.counties]
    return Outcome(
        activation,
        str(level),
        called + chase(headline, *leads) + inform(headline, p.DIRECTOR(), *others, *earlier),
        form.facts(context.zone, "assessment", "counties")
        + facts(("Called back", series(notice.party for notice in called))),
        opens=tuple(
            reporting.start_clock(county, activation.incident, activation.exercise, since, context)
            for county in new
            if county not in under_way
        ),
    )
