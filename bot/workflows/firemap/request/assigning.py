"""At the incident: a resource is reassigned, lent on, or released for other work (VI.D.4.b)."""

from dataclasses import replace
from typing import Annotated

from bot.workflows.core.form import Choice, Paragraph, Sheet, Text
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Outcome, chase, inform
from bot.workflows.firemap.directory import departments, labels
from bot.workflows.firemap.request import asks
from bot.workflows.firemap.request import moves as m
from bot.workflows.firemap.request.numbering import Letters, placarded
from bot.workflows.firemap.request.state import Request, senders
from bot.workflows.firemap.request.units import DEPLOYED, Standing
from bot.workflows.firemap.resources import SOURCE

REASSIGNING = m.Movable(lambda unit: unit.standing in DEPLOYED, m.host)
LENDING = m.Movable(lambda unit: unit.standing in DEPLOYED and not unit.borrower, m.host)
RELEASING = m.Movable(
    lambda unit: unit.standing in DEPLOYED and unit.standing is not Standing.RELEASED, m.host
)

_Task = Annotated[str, Paragraph("New mission", 1000)]


class Reassignment(m.Which):
    to: Annotated[str, Text("Reassigned to")]
    task: _Task = ""
    eta: m.Eta = None


class Loan(m.Which):
    borrower: Annotated[str, Choice("Lend to")]
    task: _Task = ""
    eta: m.Eta = None
    letters: Letters = ""


def reassign(request: Request, form: Reassignment, context: Context) -> Outcome[Request]:
    picked = REASSIGNING.picked(request, form, context)
    picked = m.moved(picked, Standing.REASSIGNED, context, to=form.to, task=form.task, eta=form.eta)
    summary = f"Reassigned: {m.named(picked)}"
    notices = chase(summary, *senders(picked.values()), during=asks.REASSIGNED)
    notices += inform(summary, request.holder, during=asks.ANY_DEPLOYED)
    return m.entry(request, picked, summary, notices, form, context)


def loan_sheet(request: Request, context: Context) -> Sheet:
    others = {key: a for key, a in departments(context).items() if a.party != request.requester}
    if not others:
        raise Refusal("There are no departments yet. An Administrator imports them.")
    sheet = LENDING.sheet(request, context)
    known = all(u.number or u.sender.abbreviation for u in LENDING.mine(request, context).values())
    return replace(
        sheet,
        options={**sheet.options, "borrower": labels(others)},
        hidden=sheet.hidden | ({"letters"} if known else set()),
    )


def lend(request: Request, form: Loan, context: Context) -> Outcome[Request]:
    """Lends units to another department. Any that leave their own region get a placard now."""
    picked, to = LENDING.picked(request, form, context), departments(context)[form.borrower]
    units = placarded(request, context, list(picked.values()), to.origin, form.letters)
    picked = dict(zip(picked, units, strict=True))
    picked = m.moved(
        picked, Standing.LENT, context, borrower=to.party, to=to.name, task=form.task, eta=form.eta
    )
    summary = f"Lent to {to.name}: {m.named(picked)}"
    notices = chase(summary, to.party, *senders(units), during=asks.LENT)
    notices += inform(summary, request.holder, during=asks.ANY_DEPLOYED)
    request = request.but(directory=(*request.directory, to))
    return m.entry(request, picked, summary, notices, form.but(borrower=""), context)


def release_sheet(request: Request, context: Context) -> Sheet:
    rule = f"It stays committed: only {request.agency_name} demobilizes it ({SOURCE}, VI.D.4.b)."
    if context.party == request.requester:
        rule = "It waits at staging for another assignment. To send it home, press Demobilize."
    sheet = RELEASING.sheet(request, context)
    return replace(sheet, intro=(*sheet.intro, rule))


def release(request: Request, form: m.Noted, context: Context) -> Outcome[Request]:
    picked = m.moved(RELEASING.picked(request, form, context), Standing.RELEASED, context)
    summary = f"Released: {m.named(picked)}"
    back = "level two staging" if context.party == request.requester else request.agency_name
    notices = chase(
        f"{summary}. Report back to {back}", *senders(picked.values()), during=asks.RELEASED
    )
    notices += chase(f"{summary}. Reassign or demobilize", request.requester, asks="reassign")
    notices += inform(summary, request.holder, during=asks.ANY_RELEASED)
    return m.entry(request, picked, summary, notices, form, context)
