"""What follows the first form: more resources, details, the situation, and a change of staging."""

from typing import Annotated

from bot.workflows.core.form import Choices, Form, Sheet, Text
from bot.workflows.core.position import Party
from bot.workflows.core.prose import facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Outcome, chase, inform
from bot.workflows.firemap import positions as p
from bot.workflows.firemap.request import asks
from bot.workflows.firemap.request.duties import caller
from bot.workflows.firemap.request.escalation import asset_word
from bot.workflows.firemap.request.state import Request, listed, senders
from bot.workflows.firemap.request.terms import Details, LandingZone, Terms, Want
from bot.workflows.firemap.request.units import ENGAGED, line_for
from bot.workflows.firemap.resources import SOURCE
from bot.workflows.firemap.situation import Briefing

MOST_LINES = 30

# VI.E.4.b
REPORTABLE = {
    "liquid": "Over 50 gallons of petroleum or liquefied gas",
    "gas": "Over 300 cubic feet of natural or synthetic gas",
    "sheen": "A visible sheen on waters of the state",
    "cercla": "A CERCLA reportable quantity (sections 101(14) and 102)",
    "waste": "Hazardous waste reportable under RSMo 260.350 to 260.430",
    "transport": "A substance that needs immediate notice under 49 CFR Part 171",
}


class Staging(Form):
    staging: Annotated[str, Text("Staging area", 500)]


class WebEOC(Form):
    number: Annotated[str, Text("WebEOC number", 60, hint="It governs reimbursement.")]


class Spill(Form):
    kinds: Annotated[
        tuple[str, ...],
        Choices("What was released", REPORTABLE, spread=True, hint="Tick none if none applies."),
    ] = ()


def _concerned(request: Request) -> list[Party]:
    return [request.requester, request.holder, *senders(request.standing(*ENGAGED))]


def add_want(request: Request, form: Want, context: Context) -> Outcome[Request]:
    if len(request.ledger.lines) >= MOST_LINES:
        raise Refusal(f"A request takes {MOST_LINES} lines. File another.", "resource")
    after = request.with_ledger(request.ledger.asking(line_for(**dict(form))))
    more = listed({form.resource: form.quantity})
    sema, route = asset_word(form.resource, context)
    headline, finder = f"Also wanted: {more}", caller(after) if route else after.holder
    return Outcome(
        after,
        f"Asked for {more}",
        sema
        + asks.to_find(after, headline, [form.resource], finder, during=asks.WANTING)
        + inform(headline, request.requester, during=asks.WANTING),
        form.facts(context.zone, "typing"),
        reply=route,
    )


def amend_sheet(request: Request, context: Context) -> Sheet:
    """The form that amends the terms. It hides the ESF once the mission number includes it."""
    return Sheet(values=dict(request.terms), hidden=frozenset(("esf",) if request.numbered else ()))


def amend(request: Request, form: Terms, context: Context) -> Outcome[Request]:
    after = request.but(terms=form)
    if form.response != request.terms.response:
        after = after.but(response_changed_at=context.now)
    return Outcome(
        after,
        "Amended",
        chase("Your mission has changed", *senders(request.standing(*ENGAGED)), during=asks.TERMS)
        + inform("Amended", *_concerned(request), during=asks.TERMS),
        form.amends(request.terms, context.zone),
        new_terms=True,
    )


def details_sheet(request: Request, context: Context) -> Sheet:
    hidden = frozenset(() if request.flying else LandingZone.fields())
    return Sheet(values=dict(request.details), hidden=hidden)


def add_details(request: Request, form: Details, context: Context) -> Outcome[Request]:
    summary, changed = "Details added", form.amends(request.details, context.zone)
    notices = inform(summary, *_concerned(request), during=asks.DETAILS)
    return Outcome(request.but(details=form), summary, notices, changed)


def update(request: Request, form: Briefing, context: Context) -> Outcome[Request]:
    summary, changed = "Situation updated", form.amends(request.briefing, context.zone)
    notices = inform(summary, *_concerned(request), during=asks.SITUATION)
    return Outcome(request.but(briefing=form), summary, notices, changed)


def move_staging(request: Request, form: Staging, context: Context) -> Outcome[Request]:
    changed = form.amends(Staging.within(request), context.zone)
    officer = context.roster.staffed(p.STAGING(request.region))
    return Outcome(
        request.but(staging=form.staging),
        "Staging changed",
        asks.staging_notices(request)
        + inform("Staging changed", *_concerned(request), *officer, during=asks.STAGING),
        changed,
        new_terms=True,
    )


def record_webeoc(request: Request, form: WebEOC, context: Context) -> Outcome[Request]:
    after = request.also_numbered(form.number, replacing=request.webeoc).but(webeoc=form.number)
    return Outcome(after, "WebEOC number recorded", details=form.facts(context.zone))


def spill_sheet(request: Request, context: Context) -> Sheet:
    rule = f"Whoever lost control of it has to report any of these ({SOURCE}, VI.E.4)."
    return Sheet(intro=(rule,), values={"kinds": request.reportable})


def record_spill(request: Request, form: Spill, context: Context) -> Outcome[Request]:
    summary = "A hazardous release has to be reported" if form.kinds else "Nothing to report"
    told = (request.requester, request.holder) if form.kinds else ()
    return Outcome(
        request.but(reportable=form.kinds),
        summary,
        inform(summary, *told, during=asks.REPORTABLE),
        facts(("Released", form.words("kinds", context.zone))),
    )
