"""Putting mistakes right, and ending a request."""

from dataclasses import replace
from datetime import datetime
from typing import Annotated

from bot.workflows.core.closing import Ending, FinalReport, closed, closing_sheet
from bot.workflows.core.common import Reason
from bot.workflows.core.form import Sheet, Text
from bot.workflows.core.ledger import Move
from bot.workflows.core.ledger_words import consignment
from bot.workflows.core.money import dollars, read_cents
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import WHILE_ENDED, Context, Outcome, chase, inform
from bot.workflows.core.supply import corrections
from bot.workflows.core.supply.words import listing, short_facts
from bot.workflows.core.wording import series
from bot.workflows.request.approvals import within_approval
from bot.workflows.request.duties import changed, pressing
from bot.workflows.request.filing import concerned
from bot.workflows.request.relining import following
from bot.workflows.request.state import GIVEN_UP, Act, Request


class Correcting(corrections.Correcting):
    cost: Annotated[str, Text("Right cost", 20, hint="In dollars, for a commitment.")] = ""


def _latest(request: Request, steps: tuple[str, ...]) -> dict[Party, int]:
    """The place of each party's latest act among these steps."""
    return {act.party: place for place, act in enumerate(request.acts) if act.step in steps}


def _is_final(request: Request, place: int) -> bool:
    """Whether someone has acted on it, or it has lapsed."""
    act, later = request.acts[place], request.acts[place + 1 :]
    if act.step == "assign":
        return any(request.assignments[each].answered for each in act.assignments)
    if act.step == "approve" and not act.lines:  # It was imported, and so given outside the bot.
        return True
    if act.step == "pass" and act.lines.keys() - request.lines.keys():
        return True
    if act.step in ("approve", "pass"):
        return any(each.lines.keys() & act.lines for each in later)
    fills = (request.ledger.commitments[each] for each in act.fills)
    return any(each.coming < each.committed for each in fills)


def undoers(steps: tuple[str, ...], request: Request) -> list[Party]:
    latest = _latest(request, steps).items()
    return [party for party, place in latest if not _is_final(request, place)]


def _without(request: Request, act: Act) -> Request:
    ledger = request.ledger
    for place in act.fills:
        moves = tuple(each.but(quantity=0) for each in ledger.commitments[place].movements)
        ledger = ledger.with_commitment(place, quantity=0, movements=moves)
    request = request.but(ledger=ledger)
    if act.step in GIVEN_UP:
        request = request.dropping(act.lines, undo=True)
    if act.step == "pass":
        back = dict.fromkeys(act.lines, request.coordinators.index(act.party))
        request = request.but(passed=request.passed | back)
    if act.step == "approve":
        rung = request.holder(min(act.lines))
        left = {n: each.earlier if n in act.lines else each for n, each in rung.approved.items()}
        request = request.with_rung(rung, approved={n: each for n, each in left.items() if each})
    change: dict[str, object] = {"lines": {}} if act.step == "assign" else {"answered": False}
    return request.with_assignments(act.assignments, **change)


def _still_approved(request: Request, undone: Act) -> tuple[Fact, ...]:
    lines = undone.lines if undone.step == "approve" else ()
    left = {line: n for line in lines if (n := request.still_approved(request.holder(line), line))}
    return facts(("Still approved", listing(request, left)))


def undo(
    steps: tuple[str, ...], what: str, request: Request, form: Reason, context: Context
) -> Outcome[Request]:
    place = _latest(request, steps)[context.party]
    after = _without(request, request.acts[place])
    after = after.but(acts=request.acts[:place] + request.acts[place + 1 :])
    details = short_facts(after) + _still_approved(after, request.acts[place])
    details += form.facts(context.zone)
    return changed(request, after, f"{context.party} took back its {what}", details)


def _own_fills(request: Request, party: Party) -> list[int]:
    """A desk answers for its suppliers' figures too."""
    own = {party, *(each.supplier for each in request.assignments if each.desk == party)}
    fills = enumerate(request.ledger.commitments)
    return [
        n for n, each in fills if each.quantity and (each.party in own or party == request.asker)
    ]


def correctors(request: Request) -> list[Party]:
    senders = request.senders(each for each in request.ledger.commitments if each.quantity)
    return distinct((*request.coordinators, request.asker, *senders))


def correcting_sheet(request: Request, context: Context) -> Sheet:
    amends = context.party in (request.asker, *request.coordinators)
    typed = request.terms.facts(context.zone, "resources") if amends else None
    sheet = corrections.correcting_sheet(
        request, context, _own_fills(request, context.party), typed
    )
    if request.ladder.profile.costs and sheet.options["what"] and context.party != request.asker:
        return sheet
    return replace(sheet, hidden=sheet.hidden | {"cost"})


def correct(request: Request, form: Correcting, context: Context) -> Outcome[Request]:
    after, details = request, tuple[Fact, ...]()
    if not form.cost or form.quantity is not None or form.at:
        after, details = corrections.with_figure(request, form, context)
    if form.cost:
        if not form.what.startswith("commitment"):
            raise Refusal("Pick the commitment whose cost is wrong.", "what")
        was, now = after.ledger.commitments[form.place].cents, read_cents(form.cost, "cost")
        after = after.but(ledger=after.ledger.with_commitment(form.place, cents=now))
        if was != now:
            details += (Fact(label="Estimated cost", text=dollars(now), was=dollars(was)),)
    after, relining = corrections.with_lines(after, form, following)
    if not details + relining:
        raise Refusal(corrections.UNCHANGED)
    details += relining + form.facts(context.zone, "reason")
    told = concerned(request)
    outcome = changed(request, after, "Corrected", details, also=told, new_terms=bool(relining))
    return within_approval(request, outcome) if form.what else outcome


def _ended(request: Request, ending: Ending, now: datetime) -> Outcome[Request]:
    coming = {} if ending is Ending.CLOSED else request.ledger.due(Move.ARRIVED)
    senders = request.senders(coming.values())
    told = chase(f"{ending}: send nothing more", *senders, during=WHILE_ENDED)
    told += inform(ending, request.asker, *concerned(request), during=WHILE_ENDED)
    return Outcome(request.stood_down(senders, now).but(ending=ending), ending, told)


def call_off(ending: Ending, request: Request, form: Reason, context: Context) -> Outcome[Request]:
    return replace(_ended(request, ending, context.now), details=form.facts(context.zone))


def close_sheet(request: Request, context: Context) -> Sheet:
    coming = request.ledger.due(Move.ARRIVED).values()
    said = series(consignment(request.ledger, each, each.coming) for each in coming)
    return closing_sheet(pressing(request), ("⚠️ Not recorded as arrived", said))


def close(request: Request, form: FinalReport, context: Context) -> Outcome[Request]:
    ended = _ended(request, Ending.CLOSED, context.now)
    return closed(ended.state, pressing(request), form, context, ended.notices)


def reopen(request: Request, form: Reason, context: Context) -> Outcome[Request]:
    summary = "Reopened" if request.ending is Ending.CLOSED else "Reinstated"
    ledger = request.ledger
    for place, each in enumerate(ledger.commitments):
        kept = (m.but(quantity=0) if m.move is Move.STOOD_DOWN else m for m in each.movements)
        ledger = ledger.with_commitment(place, movements=tuple(kept))
    after = request.but(ending=None, ledger=ledger)
    return changed(request, after, summary, form.facts(context.zone))
