"""The table of steps, to be read beside the Mission Request Tasking Procedure."""

from functools import partial
from typing import Any

from bot.workflows.core.closing import CALLED_OFF, CLOSED, OPEN, Ending, FinalReport
from bot.workflows.core.common import OptionalReason, Reason
from bot.workflows.core.form import Form
from bot.workflows.core.ledger import Move
from bot.workflows.core.position import Party
from bot.workflows.core.step import Opening, Step, prefilled
from bot.workflows.core.supply.corrections import Correcting
from bot.workflows.core.supply.filing import Returning
from bot.workflows.core.supply.moves import move_step
from bot.workflows.core.supply.picking import GivingUp
from bot.workflows.core.who import either, may, only
from bot.workflows.mission import (
    amending,
    answering,
    asking,
    deciding,
    ending,
    filing,
    supplying,
    working,
)
from bot.workflows.mission import needs as n
from bot.workflows.mission.positions import (
    AGENCY,
    EDO,
    OPERATIONAL_AREA,
    REGION,
    REGION_OF,
    SOC,
    SOC_CHIEF,
)
from bot.workflows.mission.state import Mission
from bot.workflows.mission.tasking import ENGAGED, Standing


@may(OPERATIONAL_AREA)
def county(mission: Mission) -> list[Party]:
    return [mission.requester]


@may(REGION)
def region(mission: Mission) -> list[Party]:
    return [mission.region]


approver = only(EDO)
holder = may(EDO, (SOC_CHIEF, "once the EDO transfers approval to it, but no other delegate"))(
    approver
)
county_or_region = either(county, region)
coordinators = either(region, approver)


@may((AGENCY, "who was asked and has not answered"))
def asked(mission: Mission) -> list[Party]:
    return mission.agencies(Standing.ASKED)


@may((AGENCY, "who is asked, available or tasked"))
def engaged(mission: Mission) -> list[Party]:
    return [party for each in ENGAGED for party in mission.agencies(each)]


@may((AGENCY, "who is tasked or released, or has delivered"))
def suppliers(mission: Mission) -> list[Party]:
    return mission.suppliers


@may((AGENCY, "who is tasked, and asked for the rest"))
def asked_again(mission: Mission) -> list[Party]:
    return [AGENCY(name) for name in mission.rests]


@may((AGENCY, "who answered, until an approval, a hold, a drop or its partner overtakes that"))
def answered(mission: Mission) -> list[Party]:
    return [AGENCY(name) for name, provider in mission.providers.items() if provider.before]


@may(EDO, (REGION, "until approved"))
def cancellers(mission: Mission) -> list[Party]:
    return [EDO()] if mission.approved_at else [mission.region, EDO()]


@may(*cancellers.clauses, (OPERATIONAL_AREA, "until verified"))
def amenders(mission: Mission) -> list[Party]:
    return mission.amenders


@may((AGENCY, "who is asked or available"))
def offerers(mission: Mission) -> list[Party]:
    return mission.agencies(Standing.ASKED, Standing.AVAILABLE) if mission.lines else []


_MOVERS = ((AGENCY, "for its own"), (OPERATIONAL_AREA,), (REGION,))


correctors = may(
    EDO,
    (REGION, "for any figure, and the lines until approved"),
    (OPERATIONAL_AREA, "for what moved, and the lines until verified"),
    (AGENCY, "for its own figures"),
)(amending.correctors)


@may(OPERATIONAL_AREA, (REGION, "once it is past its expected end"))
def releasers(mission: Mission) -> list[Party]:
    return county_or_region(mission) if mission.overrun else county(mission)


@may(*cancellers.clauses, (OPERATIONAL_AREA, "if it withdrew"))
def reinstaters(mission: Mission) -> list[Party]:
    return cancellers(mission) + (county(mission) if mission.ending is Ending.WITHDRAWN else [])


@may(OPERATIONAL_AREA, (REGION, EDO, "on its behalf"))
def filers(form: filing.Request) -> tuple[str, tuple[Party, ...]]:
    return REGION_OF[form.county], filing.filers(form.county)


FILE = Opening(
    "New request",
    filing.Request,
    filing.file,
    who=filers,
    sheet=filing.request_sheet,
)

# fmt: off
UNDO_ANSWER = Step("undo_answer", "Undo answer", Reason, answering.undo_answer,
                   who=answered, needs=(n.LIVE,), by_phone=True, own_entry=True)
UNDO_RELEASE = Step("undo_release", "Undo release", Reason, working.undo_release,
                    who=county_or_region, needs=(OPEN, n.SOMETHING_RELEASED))
UNDO_DROP = Step("undo_drop", "Undo drop", Reason, supplying.undo_drop,
                 who=coordinators, needs=(n.LIVE, n.DROPPED))
REOPEN = Step("reopen", "Reopen", Reason, ending.reopen, who=region, needs=(CLOSED,))
REINSTATE = Step("reinstate", "Reinstate", Reason, ending.reopen,
                 who=reinstaters, needs=(CALLED_OFF,))

TABLE: tuple[Step[Mission, Any], ...] = (
    # Stage 1
    Step("verify", "Verify", filing.Verification, filing.verify,
         who=region, needs=(n.LIVE, n.UNVERIFIED, n.NOT_RETURNED),
         sheet=filing.verify_sheet, instead=("return", "cancel"), leads_to="ask",
         agrees=True, by_phone=True),
    Step("return", "Return", Returning, filing.send_back,
         who=region, needs=(n.LIVE, n.NOT_HELD, n.NOT_RETURNED, n.NOBODY_ASKED), by_phone=True),
    Step("resubmit", "Resubmit", filing.Resubmission, filing.resubmit,
         who=county, needs=(n.LIVE, n.RETURNED),
         sheet=filing.resubmit_sheet, agrees=True, by_phone=True),

    # Stage 2
    Step("ask", "Ask agency", asking.Ask, asking.ask,
         who=region, needs=(n.LIVE, n.VERIFIED, n.NOT_HELD, n.SOMEONE_TO_ASK),
         sheet=asking.ask_sheet, instead=("cancel",), by_phone=True),
    Step("available", "Available", Form, answering.available,
         who=asked, needs=(n.LIVE,),
         agrees=True, by_phone=True, reversal=UNDO_ANSWER),
    Step("offer", "Offer part", answering.Offer, answering.offer,
         who=offerers, needs=(n.LIVE,), sheet=answering.offer_sheet, submit="Offer",
         agrees=True, by_phone=True, reversal=UNDO_ANSWER),
    Step("unavailable", "Unavailable", OptionalReason, answering.unavailable,
         who=engaged, needs=(n.LIVE,),
         by_phone=True, reversal=UNDO_ANSWER),
    Step("rest", "Send the rest", Form, answering.send_rest,
         who=asked_again, needs=(n.LIVE,), agrees=True, by_phone=True),
    Step("no_more", "No more", OptionalReason, answering.no_more,
         who=asked_again, needs=(n.LIVE,), by_phone=True),
    Step("spare", "Not needed", asking.Sparing, asking.spare,
         who=coordinators, needs=(n.LIVE, n.SOMEONE_TO_SPARE), sheet=asking.spare_sheet),

    # Stage 3
    Step("brief", "Brief EDO", deciding.Brief, deciding.brief,
         who=region, needs=(n.LIVE, n.NOT_HELD, n.OFFERED, n.NOT_BRIEFED), by_phone=True),
    Step("chief", "Duty Chief called", deciding.ChiefCall, deciding.chief_called,
         who=approver, needs=(n.NOT_CLOSED, n.CHIEF_TO_CALL),
         sheet=deciding.chief_sheet, agrees=True, by_phone=True),
    Step("approve", "Approve", deciding.Approval, deciding.approve,
         who=approver, needs=(n.LIVE, n.NOT_HELD, n.OFFERED, n.BRIEFED, n.CHIEF_CONFIRMS),
         sheet=deciding.approval_sheet, instead=("amend", "cancel"),
         agrees=True, by_phone=True, several=True),
    Step("amend", "Amend", amending.Amendment, amending.amend,
         who=amenders, needs=(n.LIVE,),
         sheet=prefilled(lambda mission: mission.terms), agrees=True, by_phone=True),
    Step("cancel", "Cancel request", Reason, partial(ending.call_off, Ending.CANCELLED),
         who=cancellers, needs=(n.LIVE,), by_phone=True, reversal=REINSTATE),
    Step("hold", "Put on hold", Reason, deciding.hold,
         who=holder, needs=(n.LIVE, n.VERIFIED, n.NOT_HELD, n.UNTASKED), during=SOC),
    Step("lift", "Lift hold", Form, deciding.lift_hold,
         who=approver, needs=(n.LIVE, n.HELD)),

    # Stage 4
    Step("resources", "Add resources", supplying.Section3, supplying.add_resource,
         who=suppliers, needs=(OPEN,), sheet=supplying.section_3_sheet,
         overwrites=True, by_phone=True),
    move_step(Move.EN_ROUTE, n.LIVE, *_MOVERS),
    move_step(Move.ARRIVED, n.LIVE, *_MOVERS),
    Step("drop", "Drop what is short", GivingUp, supplying.drop,
         who=coordinators, needs=(n.LIVE, n.SHORT),
         sheet=supplying.drop_sheet, submit="Drop", by_phone=True, reversal=UNDO_DROP),

    # Stage 5
    Step("told", "Requester told", Form, working.requester_told,
         who=county, needs=(n.LIVE, n.APPROVED, n.REQUESTER_UNTOLD), by_phone=True),
    Step("release", "Release", working.Releasing, working.release,
         who=releasers, needs=(n.LIVE, n.APPROVED),
         sheet=working.release_sheet, overwrites=True, by_phone=True, reversal=UNDO_RELEASE),
    Step("extend", "Extend", working.Extension, working.extend,
         who=county_or_region, needs=(n.LIVE, n.APPROVED),
         sheet=working.extension_sheet, overwrites=True),
    Step("withdraw", "Withdraw", Reason, partial(ending.call_off, Ending.WITHDRAWN),
         who=county, needs=(n.LIVE,), by_phone=True, reversal=REINSTATE),

    # Stage 6
    Step("close", "Close", FinalReport, ending.close,
         who=region, needs=(OPEN, n.RELEASED),
         sheet=ending.close_sheet, by_phone=True, reversal=REOPEN),

    Step("correct", "Correct", Correcting, amending.correct,
         who=correctors, needs=(OPEN,), sheet=amending.correct_sheet,
         follows=("file", "resubmit", "late")),
)
# fmt: on
