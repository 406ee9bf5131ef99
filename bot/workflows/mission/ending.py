"""Stage 6, and the other ways a request ends."""

from bot.workflows.core.closing import Ending, FinalReport, closed, closing_sheet
from bot.workflows.core.common import Reason
from bot.workflows.core.form import Sheet
from bot.workflows.core.ledger import Move
from bot.workflows.core.position import distinct
from bot.workflows.core.prose import facts
from bot.workflows.core.step import WHILE_ENDED, Context, Outcome, chase, inform, resumed
from bot.workflows.core.wording import series
from bot.workflows.mission import truths
from bot.workflows.mission.card import provider_facts
from bot.workflows.mission.duties import duties, gone_unlisted, loose_ends
from bot.workflows.mission.positions import CSWC, DUTY_CHIEF, EDO
from bot.workflows.mission.state import Mission
from bot.workflows.mission.tasking import Standing
from bot.workflows.mission.working import call_chief, with_crews_back


def _unlisted(mission: Mission) -> tuple[str, str]:
    """A warning only: Region need not excuse an agency's paperwork."""
    return "⚠️ No Section 3 from", series(party.area for party in gone_unlisted(mission))


def close_sheet(mission: Mission, context: Context) -> Sheet:
    return closing_sheet(loose_ends(mission), _unlisted(mission))


def close(mission: Mission, form: FinalReport, context: Context) -> Outcome[Mission]:
    told = inform("Final report: mission closed", CSWC())
    told += inform("Mission closed", EDO(), mission.requester)
    after, sent = mission.but(ending=Ending.CLOSED), provider_facts(mission, context.zone)
    return closed(after, loose_ends(mission), form, context, told, sent + facts(_unlisted(mission)))


def call_off(ending: Ending, mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    told = [*context.lookup.told(), mission.requester, *([CSWC()] if mission.approved_at else [])]
    after = mission.but(
        ending=ending, chief_call_owed=mission.chief_call_owed or mission.crews_at_work
    )
    unreleased = mission.senders(mission.ledger.due(Move.RELEASED).values())
    at_work = distinct((*mission.agencies(Standing.TASKED), *unreleased))
    notices = chase(f"{ending}: stand down", *at_work, during=WHILE_ENDED)
    notices += call_chief(after, ending) + inform(ending, *told, during=WHILE_ENDED)
    # The EDO gets no ping for their own step.
    own_call = after.chief_call_owed and context.party == EDO()
    reply = f"Now call the {context.roster.contact(DUTY_CHIEF())}." if own_call else ""
    return Outcome(after, ending, notices, form.facts(context.zone), reply=reply)


def reopen(mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    summary = "Reopened" if mission.ending is Ending.CLOSED else "Reinstated"
    after = mission.but(ending=None)
    if after.crews_at_work:
        after = with_crews_back(after)
    tasked = after.agencies(Standing.TASKED)
    notices = chase(summary, *tasked, during=truths.TASKED, answers=("resources",))
    notices += call_chief(after, summary) + resumed(summary, duties(after))
    return Outcome(after, summary, notices, form.facts(context.zone))
