"""A coordinator asks others to look in their own areas, or gives up looking (VI.C.3-4)."""

from typing import Annotated

from bot.workflows.core.common import Reason
from bot.workflows.core.form import Choices, Form, Sheet, as_typed
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import ALWAYS, Context, Outcome, chase, inform
from bot.workflows.core.wording import series
from bot.workflows.firemap import positions as p
from bot.workflows.firemap.geography import REGION_OF, REGIONS, place
from bot.workflows.firemap.request import asks
from bot.workflows.firemap.request.alerts import sequels
from bot.workflows.firemap.request.state import Request, listed


class Ask(Form):
    areas: Annotated[tuple[str, ...], Choices("Ask")]


def _askable(request: Request, context: Context) -> dict[str, Party]:
    """Who can be asked to help. The State asks regions and counties, and a Region its counties."""
    regions = {} if context.party.area else {place(each): p.REGION(each) for each in REGIONS}
    counties = {each: p.COUNTY(each) for each in REGION_OF if p.covers(context.party, each)}
    return {
        name: party
        for name, party in (regions | counties).items()
        if context.roster.of(party) and party not in request.awaited
    }


def ask_sheet(request: Request, context: Context) -> Sheet:
    if not (names := _askable(request, context)):
        raise Refusal("The roster has no other coordinator for you to ask.")
    return Sheet(intro=request.shortfall, options={"areas": as_typed(names)})


def ask(request: Request, form: Ask, context: Context) -> Outcome[Request]:
    asked = [_askable(request, context)[name] for name in form.areas]
    headline = f"Can you find {listed(request.unfilled)}?"
    helpers = tuple(distinct((*request.helpers, *asked)))
    return Outcome(
        request.but(helpers=helpers, awaited=(*request.awaited, *asked)),
        f"Asked {series(form.areas)}",
        chase(headline, *asked, asks="nothing", answers=asks.ACTIVATING),
    )


def nothing_to_send(request: Request, form: Form, context: Context) -> Outcome[Request]:
    summary = f"{context.party} has nothing to send"
    after = request.answered_by(context.party)
    return Outcome(after, summary, asks.to_find(after, summary, after.unfilled, after.holder))


def stop_sheet(request: Request, context: Context) -> Sheet:
    return Sheet(request.shortfall)


def stop_filling(request: Request, form: Reason, context: Context) -> Outcome[Request]:
    after = request.but(ledger=request.ledger.dropping(request.to_find), awaited=(), k9_offered=())
    summary = f"No longer looking for {listed(request.unfilled)}"
    return Outcome(
        after,
        summary,
        chase(summary, request.requester, during=ALWAYS, until=("withdraw",))
        + inform(summary, request.holder, *request.awaited, during=asks.NOT_ASKED),
        form.facts(context.zone),
        sequels=sequels(request, after, context),
    )
