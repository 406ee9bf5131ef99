"""The table of a request's steps, to be read beside the Missouri Fire Mutual Aid Plan."""

from dataclasses import replace
from functools import partial
from typing import Any

from bot.workflows.core.closing import CALLED_OFF, CLOSED, OPEN, Ending, FinalReport
from bot.workflows.core.common import Reason
from bot.workflows.core.form import Form
from bot.workflows.core.ledger_forms import Correction
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.procedure import Kind
from bot.workflows.core.step import Opening, Step, prefilled
from bot.workflows.core.who import REQUESTER, either, may, only, requester
from bot.workflows.firemap import positions as p
from bot.workflows.firemap import writing
from bot.workflows.firemap.request import (
    activating,
    asking,
    asks,
    assigning,
    correcting,
    deploying,
    ending,
    escalation,
    filing,
    k9,
    leaving,
    numbering,
    tracking,
    updating,
)
from bot.workflows.firemap.request import needs as n
from bot.workflows.firemap.request.card import card
from bot.workflows.firemap.request.duties import CALLS, duties
from bot.workflows.firemap.request.moves import Explained, Noted, Which
from bot.workflows.firemap.request.offers import Picking
from bot.workflows.firemap.request.state import Request
from bot.workflows.firemap.request.terms import Assessment, Details, Terms, Want
from bot.workflows.firemap.situation import Briefing

_SENDERS = (p.DEPARTMENT, p.OTHER_STATE)
_FILLERS = (p.COUNTY, p.REGION, p.STATEWIDE, p.DNR)
_OTHERS = ("any", p.COUNTY, p.REGION, "who has held it or was asked")
_COORDINATORS = (p.REGION, p.STATEWIDE, (p.DNR, "once it has reached them"), _OTHERS)
_OWNER = (REQUESTER, "for what has set out and is not lent")
_HOSTS = (_OWNER, (p.DEPARTMENT, "for what it borrowed"))
_ON_SCENE = (REQUESTER, p.STAGING, (*_SENDERS, "that sent or borrowed it"), *_COORDINATORS)


@may(p.REGION, (p.STATEWIDE, p.DNR, "once it has reached them"), _OTHERS)
def fillers(request: Request) -> list[Party]:
    """The coordinators who may activate resources, highest first: each draws on its own area."""
    return distinct((*request.chain[::-1], p.REGION(request.region), *request.helpers))


@may(p.REGION, p.STATEWIDE, (p.COUNTY, p.DNR, "who has held it"))
def desks(request: Request) -> list[Party]:
    return distinct((*request.chain[::-1], p.REGION(request.region), p.STATEWIDE()))


requester_or_desks = either(desks, requester)


@may((p.COUNTY, p.REGION, "who holds it"), ("the", p.REGION, p.STATEWIDE, "next above"))
def holder_or_next(request: Request) -> list[Party]:
    """The level above may pass it up too, without waiting for a silent holder."""
    return distinct((request.holder, p.above(request.holder)))


@may(p.REGION, p.STATEWIDE)
def region_or_state(request: Request) -> list[Party]:
    return [p.STATEWIDE(), p.REGION(request.region)]


@may(p.REGION, (p.STATEWIDE, p.DNR, "once it has reached them"), ("any", p.REGION, "who was asked"))
def askers(request: Request) -> list[Party]:
    return [party for party in fillers(request) if party.position != p.COUNTY.key]


@may(*requester_or_desks.clauses, p.STAGING)
def stagers(request: Request) -> list[Party]:
    return [*requester_or_desks(request), p.STAGING(request.region)]


@may((p.COUNTY, p.REGION, "who was asked and has not answered"))
def awaited(request: Request) -> tuple[Party, ...]:
    return request.awaited


@may(REQUESTER, (*_FILLERS, "who holds it"))
def holder_or_requester(request: Request) -> list[Party]:
    return [request.holder, request.requester]


@may(REQUESTER, *_COORDINATORS, (*_SENDERS, p.STAGING, "for the time of a move that it recorded"))
def correctors(request: Request) -> list[Party]:
    """Times can be corrected after the end too, since hours are billed then."""
    movers = (move.by for unit in request.units for move in unit.moves)
    anything = request.units or not request.ended
    return distinct((*request.coordinators, request.requester, *movers)) if anything else []


# fmt: off
FILE = Opening("New request", filing.Filing, filing.file, who=filing.filers, sheet=filing.sheet)
REOPEN = Step("reopen", "Reopen", Reason, ending.reopen,
              who=requester_or_desks, needs=(CLOSED,))
REINSTATE = Step("reinstate", "Reinstate", Reason, ending.reopen,
                 who=requester_or_desks, needs=(CALLED_OFF,))

TABLE: tuple[Step[Request, Any], ...] = (
    # VI.D.4: Activation
    Step("activate", "Activate", activating.Listed, activating.activate,
         who=fillers, needs=(OPEN, n.APPARATUS_UNFILLED),
         sheet=activating.matching_sheet, instead=("task_force", "unlisted")),
    Step("task_force", "Activate task force", activating.Listed, activating.activate,
         who=fillers, needs=(OPEN, n.APPARATUS_UNFILLED),
         sheet=activating.task_force_sheet, instead=("unlisted",)),
    Step("unlisted", "Activate unlisted", activating.Unlisted, activating.activate_unlisted,
         who=fillers, needs=(OPEN,), sheet=activating.unlisted_sheet),
    Step("accept", "Accept", tracking.Acceptance, tracking.accept,
         who=tracking.ACCEPTING.who((*_SENDERS, "that is asked for a resource")),
         sheet=tracking.acceptance_sheet, agrees=True, by_phone=True),
    Step("decline", "Decline", Which, tracking.decline,
         who=tracking.DECLINING.who((*_SENDERS, "until its resource sets out")),
         sheet=tracking.DECLINING.tap_sheet, by_phone=True),
    Step("en_route", "En route", tracking.Departure, tracking.set_out,
         who=tracking.SETTING_OUT.who((*_SENDERS, "for its own resource"), *_COORDINATORS),
         sheet=tracking.SETTING_OUT.sheet),
    Step("arrive", "Arrived", tracking.Arrival, tracking.arrive,
         who=tracking.ARRIVING.who(*_ON_SCENE), sheet=tracking.ARRIVING.sheet),
    Step("staging", "Change staging", updating.Staging, updating.move_staging,
         who=stagers, needs=(OPEN,), sheet=prefilled(updating.Staging.within)),
    Step("update", "Update situation", Briefing, updating.update,
         who=requester_or_desks, needs=(OPEN,), sheet=prefilled(lambda r: r.briefing), aside=True),
    replace(writing.CONFIRM, who=may((*_FILLERS, "who gave a verbal order"))(writing.speakers)),

    # VI.C: the request and its escalation
    Step("want", "Add to request", Want, updating.add_want,
         who=requester_or_desks, needs=(OPEN,)),
    Step("details", "Add details", Details, updating.add_details,
         who=requester_or_desks, needs=(OPEN,), sheet=updating.details_sheet, aside=True),
    Step("amend", "Amend", Terms, updating.amend,
         who=requester_or_desks, needs=(OPEN,), sheet=updating.amend_sheet, agrees=True),
    Step("assess", "Assess", Assessment, escalation.assess,
         who=desks, needs=(OPEN,), sheet=prefilled(lambda r: r.assessment)),
    Step("pass", "Pass up", escalation.Passing, escalation.pass_up,
         who=holder_or_next, needs=(OPEN, n.BELOW_STATE, n.UNFILLED),
         sheet=escalation.pass_sheet),
    Step("ask", "Ask coordinators", asking.Ask, asking.ask,
         who=askers, needs=(OPEN, n.APPARATUS_UNFILLED), sheet=asking.ask_sheet),
    Step("nothing", "Nothing to send", Form, asking.nothing_to_send,
         who=awaited, needs=(OPEN, n.UNFILLED), by_phone=True),
    Step("enough", "Stop filling", Reason, asking.stop_filling,
         who=holder_or_requester, needs=(OPEN, n.UNFILLED), sheet=asking.stop_sheet),
    CALLS.step((*_FILLERS, "who owes a call")),
    Step("k9", "Offer K9 teams", Picking, k9.offer,
         who=fillers, needs=(OPEN, n.K9_UNFILLED), sheet=k9.offer_sheet),
    Step("choose", "Choose K9 team", Picking, k9.choose,
         who=requester, needs=(OPEN, n.K9_UNFILLED, n.K9_OFFERED),
         sheet=k9.choice_sheet, by_phone=True),

    # VI.E, VI.F and VII: numbers, reports, EMAC and DNR
    Step("issue", "Issue number", Form, escalation.issue_number,
         who=region_or_state, needs=(OPEN, n.UNNUMBERED)),
    Step("webeoc", "WebEOC number", updating.WebEOC, updating.record_webeoc,
         who=region_or_state, aside=True),
    Step("spill", "Hazardous release", updating.Spill, updating.record_spill,
         who=requester_or_desks, needs=(OPEN, n.HAZARDOUS), sheet=updating.spill_sheet),
    Step("emac", "Ask through EMAC", Form, escalation.ask_emac,
         who=only(p.STATEWIDE), needs=(OPEN, n.WITH_STATE, n.UNFILLED, n.NO_EMAC),
         sheet=escalation.emac_sheet),
    Step("dnr", "Hand to DNR", escalation.Handing, escalation.hand_to_dnr,
         who=only(p.STATEWIDE), needs=(OPEN, n.WITH_STATE, n.FOR_DNR), during=p.ESF_10),

    # VI.D.4.b and VI.D.7: on scene, and demobilization
    Step("reassign", "Reassign", assigning.Reassignment, assigning.reassign,
         who=assigning.REASSIGNING.who(*_HOSTS), sheet=assigning.REASSIGNING.sheet, by_phone=True),
    Step("lend", "Lend on", assigning.Loan, assigning.lend,
         who=assigning.LENDING.who(_OWNER), needs=(n.PRE_POSITIONED,),
         sheet=assigning.loan_sheet, by_phone=True),
    Step("release", "Release", Noted, assigning.release,
         who=assigning.RELEASING.who(*_HOSTS), sheet=assigning.release_sheet, by_phone=True),
    Step("demobilize", "Demobilize", leaving.Demobilization, leaving.demobilize,
         who=leaving.DEMOBILIZING.who(REQUESTER, (p.DNR, "once it holds the request")),
         sheet=leaving.DEMOBILIZING.sheet, by_phone=True),
    Step("recall", "Recall", leaving.Recall, leaving.recall,
         who=leaving.RECALLING.who((*_SENDERS, "once its resource has set out")),
         sheet=leaving.RECALLING.sheet, by_phone=True),
    Step("check_out", "Check out", leaving.CheckOut, leaving.check_out,
         who=leaving.CHECKING_OUT.who(*_ON_SCENE), sheet=leaving.CHECKING_OUT.sheet),
    Step("spare", "Not needed", Noted, tracking.spare,
         who=tracking.SPARING.who(
             (*_FILLERS, "who holds the request or ordered the resource, until it is accepted")),
         sheet=tracking.SPARING.sheet),
    Step("undo", "Undo move", Explained, tracking.undo,
         who=tracking.UNDOING.who(
             (*_SENDERS, *_FILLERS, p.STAGING, "who made a resource's last move"),
             "any of the request's coordinators, if that move was En route or Arrived"),
         sheet=tracking.undo_sheet, by_phone=True),
    Step("correct", "Correct", Correction, correcting.correct,
         who=correctors, sheet=correcting.sheet),
    Step("close", "Close", FinalReport, ending.close,
         who=desks, needs=(OPEN, n.ALL_HOME, n.SOME_SENT),
         sheet=ending.close_sheet, reversal=REOPEN),
    Step("cancel", "Cancel request", Reason, partial(ending.call_off, ending=Ending.CANCELLED),
         who=desks, needs=(OPEN, n.NONE_OUT, n.NONE_COMMITTED), reversal=REINSTATE),
    Step("withdraw", "Withdraw", Reason, partial(ending.call_off, ending=Ending.WITHDRAWN),
         who=requester, needs=(OPEN, n.NONE_OUT), by_phone=True, reversal=REINSTATE),
)
# fmt: on

REQUEST = Kind(
    name="firemap",
    state=Request,
    opening=FILE,
    table=TABLE,
    abort="cancel",
    again=filing.again,
    duties=duties,
    clocks=lambda request: deploying.clocks(request) + writing.clocks(request),
    card=card,
    claims=numbering.claims,
    merged=numbering.rechecked,
    numbers=numbering.mission_numbers,
    truths=asks.TRUTHS,
)
