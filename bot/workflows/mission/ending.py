"""Stage 6, and the other ways a request ends."""

from bot.workflows.core.closing import Ending, FinalReport, closed, closing_sheet
from bot.workflows.core.common import Reason
from bot.workflows.core.form import Sheet
from bot.workflows.core.step import Context, Outcome, chase, inform, resumed
from bot.workflows.mission.card import provider_facts
from bot.workflows.mission.duties import duties, loose_ends
from bot.workflows.mission.positions import CSWC, EDO
from bot.workflows.mission.state import Mission, Standing


def close_sheet(mission: Mission, context: Context) -> Sheet:
    return closing_sheet(loose_ends(mission))


def close(mission: Mission, form: FinalReport, context: Context) -> Outcome[Mission]:
    told = inform("Final report: mission closed", CSWC())
    told += inform("Mission closed", EDO(), mission.requester)
    after, sent = mission.but(ending=Ending.CLOSED), provider_facts(mission, context.zone)
    return closed(after, loose_ends(mission), form, context, told, sent)


def cancel(mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    return _called_off(mission, Ending.CANCELLED, form, context)


def withdraw(mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    return _called_off(mission, Ending.WITHDRAWN, form, context)


def _called_off(
    mission: Mission, ending: Ending, form: Reason, context: Context
) -> Outcome[Mission]:
    told = [*context.lookup.told(), mission.requester, *([CSWC()] if mission.approved_at else [])]
    return Outcome(
        mission.but(ending=ending),
        ending,
        chase(f"{ending}: stand down", *mission.agencies(Standing.TASKED)) + inform(ending, *told),
        form.facts(context.zone),
    )


def reopen(mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    summary = "Reopened" if mission.ending is Ending.CLOSED else "Reinstated"
    after = mission.but(ending=None)
    notices = chase(summary, *after.agencies(Standing.TASKED)) + resumed(summary, duties(after))
    return Outcome(after, summary, notices, form.facts(context.zone))
