"""The table of steps, to be read beside the Mission Request Tasking Procedure."""

from collections.abc import Callable
from typing import Any

from bot.workflows.core.closing import CALLED_OFF, CLOSED, OPEN, Ending, FinalReport
from bot.workflows.core.common import OptionalReason, Reason
from bot.workflows.core.form import Form
from bot.workflows.core.position import Party
from bot.workflows.core.step import Opening, Step
from bot.workflows.mission import asking, deciding, ending, filing, working
from bot.workflows.mission import needs as n
from bot.workflows.mission.counties import REGION_OF
from bot.workflows.mission.positions import AGENCY, EDO, SOC
from bot.workflows.mission.state import Mission, Standing


def county(mission: Mission) -> list[Party]:
    return [mission.requester]


def region(mission: Mission) -> list[Party]:
    return [mission.region]


def approver(mission: Mission) -> list[Party]:
    return [EDO()]


def county_or_region(mission: Mission) -> list[Party]:
    return [mission.requester, mission.region]


def agencies(*standings: Standing) -> Callable[[Mission], list[Party]]:
    return lambda mission: [party for each in standings for party in mission.agencies(each)]


def answered(mission: Mission) -> list[Party]:
    return [AGENCY(name) for name, provider in mission.providers.items() if provider.before]


def coordinators(mission: Mission) -> list[Party]:
    return list(mission.coordinators)


def cancellers(mission: Mission) -> list[Party]:
    """Region can stop a request. Only the approver changes a numbered mission."""
    return [EDO()] if mission.approved_at else [mission.region, EDO()]


def amenders(mission: Mission) -> list[Party]:
    """The county too, until Region has verified what it asked for."""
    return cancellers(mission) + ([] if mission.verified else county(mission))


def releasers(mission: Mission) -> list[Party]:
    return county_or_region(mission) if mission.overrun else county(mission)


def reinstaters(mission: Mission) -> list[Party]:
    return cancellers(mission) + (county(mission) if mission.ending is Ending.WITHDRAWN else [])


FILE = Opening(
    "New request",
    filing.Request,
    filing.file,
    who=lambda form: (REGION_OF[form.county], filing.filers(form.county)),
    sheet=filing.request_sheet,
)

# fmt: off
UNDO_ANSWER = Step("undo_answer", "Undo answer", Reason, asking.undo_answer,
                   who=answered, needs=(n.LIVE,), by_phone=True)
UNDO_RELEASE = Step("undo_release", "Undo release", Reason, working.undo_release,
                    who=county_or_region, needs=(OPEN, n.SOMETHING_RELEASED))
REOPEN = Step("reopen", "Reopen", Reason, ending.reopen, who=region, needs=(CLOSED,))
REINSTATE = Step("reinstate", "Reinstate", Reason, ending.reopen,
                 who=reinstaters, needs=(CALLED_OFF,))

TABLE: tuple[Step[Mission, Any], ...] = (
    # Stage 1
    Step("verify", "Verify", filing.Verification, filing.verify,
         who=region, needs=(n.LIVE, n.UNVERIFIED, n.NOT_RETURNED),
         sheet=filing.verify_sheet, instead=("return", "cancel"), agrees=True, by_phone=True),
    Step("return", "Return", filing.Question, filing.send_back,
         who=region, needs=(n.LIVE, n.NOT_HELD, n.NOT_RETURNED, n.NOBODY_ASKED), by_phone=True),
    Step("resubmit", "Resubmit", filing.Resubmission, filing.resubmit,
         who=county, needs=(n.LIVE, n.RETURNED),
         sheet=filing.resubmit_sheet, agrees=True, by_phone=True),

    # Stage 2
    Step("ask", "Ask agency", asking.Ask, asking.ask,
         who=region, needs=(n.LIVE, n.VERIFIED, n.NOT_HELD, n.SOMEONE_TO_ASK),
         sheet=asking.ask_sheet, instead=("cancel",), by_phone=True),
    Step("available", "Available", Form, asking.available,
         who=agencies(Standing.ASKED), needs=(n.LIVE,),
         agrees=True, by_phone=True, reversal=UNDO_ANSWER),
    Step("unavailable", "Unavailable", OptionalReason, asking.unavailable,
         who=agencies(*asking.ENGAGED), needs=(n.LIVE,),
         by_phone=True, reversal=UNDO_ANSWER),
    Step("spare", "Not needed", asking.Sparing, asking.spare,
         who=coordinators, needs=(n.LIVE, n.SOMEONE_TO_SPARE), sheet=asking.spare_sheet),

    # Stage 3
    Step("brief", "Brief EDO", deciding.Brief, deciding.brief,
         who=region, needs=(n.LIVE, n.NOT_HELD, n.OFFERED, n.NOT_BRIEFED), by_phone=True),
    Step("chief", "Duty Chief called", deciding.ChiefCall, deciding.chief_called,
         who=approver, needs=(OPEN, n.CHIEF_TO_CALL),
         sheet=deciding.chief_sheet, agrees=True, by_phone=True),
    Step("approve", "Approve", deciding.Approval, deciding.approve,
         who=approver, needs=(n.LIVE, n.NOT_HELD, n.OFFERED, n.BRIEFED, n.CHIEF_CONFIRMS),
         sheet=deciding.approval_sheet, agrees=True, by_phone=True),
    Step("amend", "Amend", deciding.Amendment, deciding.amend,
         who=amenders, needs=(n.LIVE,),
         sheet=deciding.terms_sheet, agrees=True, by_phone=True),
    Step("cancel", "Cancel request", Reason, ending.cancel,
         who=cancellers, needs=(n.LIVE,), by_phone=True, reversal=REINSTATE),
    Step("hold", "Put on hold", Reason, deciding.hold,
         who=approver, needs=(n.LIVE, n.VERIFIED, n.NOT_HELD, n.UNTASKED), during=SOC),
    Step("lift", "Lift hold", Form, deciding.lift_hold,
         who=approver, needs=(n.LIVE, n.HELD)),

    # Stage 4
    Step("resources", "Add resources", working.Section3, working.add_resource,
         who=agencies(Standing.TASKED), needs=(n.LIVE,), by_phone=True),

    # Stage 5
    Step("told", "Requester told", Form, working.requester_told,
         who=county, needs=(n.LIVE, n.APPROVED, n.REQUESTER_UNTOLD), by_phone=True),
    Step("release", "Release", working.Releasing, working.release,
         who=releasers, needs=(n.LIVE, n.APPROVED),
         sheet=working.release_sheet, by_phone=True, reversal=UNDO_RELEASE),
    Step("extend", "Extend", working.Extension, working.extend,
         who=county_or_region, needs=(n.LIVE, n.APPROVED)),
    Step("withdraw", "Withdraw", Reason, ending.withdraw,
         who=county, needs=(n.LIVE,), by_phone=True, reversal=REINSTATE),

    # Stage 6
    Step("close", "Close", FinalReport, ending.close,
         who=region, needs=(OPEN, n.RELEASED),
         sheet=ending.close_sheet, by_phone=True, reversal=REOPEN),
)
# fmt: on
