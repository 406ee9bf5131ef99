"""What a desk, its approver and its suppliers do with the lines that are at the desk."""

from collections.abc import Iterable
from functools import partial
from typing import Annotated

from bot.workflows.core.common import OptionalReason
from bot.workflows.core.form import Choice, Choices, Form, Paragraph, Sheet, as_typed
from bot.workflows.core.position import Party
from bot.workflows.core.precedent import past_providers
from bot.workflows.core.prose import facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.slash import SLASH
from bot.workflows.core.state import Urgency
from bot.workflows.core.step import ALWAYS, Context, Outcome, chase
from bot.workflows.core.supply import offers
from bot.workflows.core.supply.picking import GivingUp, SomeLines, lines_sheet
from bot.workflows.core.supply.words import line_options, listing, short_facts
from bot.workflows.core.wording import series
from bot.workflows.request.approvals import within_approval
from bot.workflows.request.card import ASKED, fill_words
from bot.workflows.request.duties import changed
from bot.workflows.request.state import GIVEN_UP, Act, Assignment, Fill, Request
from bot.workflows.request.terms import SUPPLIER


class _Supplier(Form):
    supplier: Annotated[str, Choice("Supplier", spread=True)]


class Assigning(SomeLines, _Supplier):
    message: Annotated[str, Paragraph("Message")] = ""


class Passing(Form):
    lines: Annotated[tuple[int, ...], Choices("Lines", spread=True, counted=True)]
    note: Annotated[str, Paragraph("Note")] = ""


def _noting(request: Request, step: str, context: Context, **touched: object) -> Request:
    act = Act.model_validate({"step": step, "party": context.party, "at": context.now} | touched)
    return request.but(acts=(*request.acts, act))


def approve(request: Request, form: Form, context: Context) -> Outcome[Request]:
    rung = request.rung_of(context.party)
    waiting = request.unapproved(rung)
    after = _noting(request.approving(rung, waiting), "approve", context, lines=waiting)
    details = facts(("Approved", listing(request, waiting)))
    return changed(request, after, "Approved", details, also=[rung.desk])


def _wanted(request: Request, party: Party) -> dict[int, int]:
    if party.position == SUPPLIER.key:
        return request.wanted(party)
    return request.fillable(request.rung_of(party))


def offer_sheet(form: type[Form], request: Request, context: Context) -> Sheet:
    wanted = _wanted(request, context.party)
    own = request.unassigned(wanted) if context.party in request.coordinators else {}
    return offers.offer_sheet(form, request, wanted, own or wanted)


def _sending(
    request: Request, step: str, summary: str, fills: list[Fill], form: Form, context: Context
) -> Outcome[Request]:
    """Commits the fills. For a supplier, that answers whatever it was asked."""
    mine = {n: a for n, a in enumerate(request.assignments) if a.supplier == context.party}
    answered = tuple(place for place, each in mine.items() if not each.answered)
    first, ledger = len(request.ledger.commitments), request.ledger.committing(*fills)
    after = _noting(
        request.with_assignments(answered, answered=True).but(ledger=ledger),
        step,
        context,
        lines={each.line: each.quantity for each in fills},
        fills=range(first, first + len(fills)),
        assignments=answered,
    )
    sent = facts(("Committed", "\n".join(fill_words(request, each) for each in fills)))
    details = sent + short_facts(after) + form.facts(context.zone, "reason")
    desks = [mine[n].desk for n in answered] + [request.holder(each.line).desk for each in fills]
    return within_approval(request, changed(request, after, summary, details, also=desks))


def fill(request: Request, form: Form, context: Context) -> Outcome[Request]:
    wanted = _wanted(request, context.party)
    instead = "Assign or Close as unfilled" if context.party == request.top else "Assign or Pass up"
    fills = offers.offered(request, wanted, form, partial(Fill.by, context.party), instead)
    summary = f"{context.party} fills {'it' if offers.meets(fills, request.short) else 'part'}"
    return _sending(request, "fill", summary, fills, form, context)


def accept(request: Request, form: Form, context: Context) -> Outcome[Request]:
    fills = request.in_full(context.party, request.wanted(context.party))
    return _sending(request, "accept", f"{context.party.area} accepts", fills, form, context)


def offer(request: Request, form: Form, context: Context) -> Outcome[Request]:
    wanted = request.wanted(context.party)
    fills = offers.offered(request, wanted, form, partial(Fill.by, context.party), "Decline")
    summary = f"{context.party.area} {'accepts' if offers.meets(fills, wanted) else 'sends part'}"
    return _sending(request, "offer", summary, fills, form, context)


def decline(request: Request, form: OptionalReason, context: Context) -> Outcome[Request]:
    return _sending(request, "decline", f"{context.party.area} declines", [], form, context)


def _open_lines(request: Request, lines: dict[int, int]) -> tuple[dict[int, int], Iterable[int]]:
    """How many of each line a form offers, and which it ticks: what no supplier is asked for."""
    left = request.unassigned(lines)
    return lines | left, left or lines


def assign_sheet(request: Request, context: Context) -> Sheet:
    if not (names := context.roster.areas(SUPPLIER)):
        raise Refusal(f"The roster has no Supplier. An Administrator adds one: {SLASH}duty setup.")
    sheet = lines_sheet(request, *_open_lines(request, _wanted(request, context.party)))
    only = {"supplier": names[0]} if len(names) == 1 else {}
    held = (request.lines[line] for line in _wanted(request, context.party))
    past = [name for name in past_providers(context.lookup, request, held) if name in names]
    options = {**sheet.options, "supplier": as_typed([*past, *names])}
    return Sheet(
        facts(("Filled such things before", series(past))), {**sheet.values, **only}, options
    )


def assign(request: Request, form: Assigning, context: Context) -> Outcome[Request]:
    supplier, fillable = SUPPLIER(form.supplier), _wanted(request, context.party)
    lines = form.amounts(_open_lines(request, fillable)[0], most=fillable)
    # A supplier's latest assignment of a line says how many it is asked for in all.
    asked = request.wanted(supplier)
    in_all = {line: min(n + asked.get(line, 0), fillable[line]) for line, n in lines.items()}
    assignment = Assignment(supplier=supplier, desk=context.party, lines=in_all)
    after = request.but(assignments=(*request.assignments, assignment))
    if after.wanted(supplier) == asked:
        raise Refusal(f"{form.supplier} is already asked for that.", "supplier")
    after = _noting(after, "assign", context, lines=lines, assignments=[len(request.assignments)])
    details = facts((ASKED, listing(request, after.wanted(supplier))))
    details += form.facts(context.zone, "message")
    return changed(request, after, f"Assigned to {form.supplier}", details)


def pass_sheet(request: Request, context: Context) -> Sheet:
    rung = request.rung_of(context.party)
    held, above = request.held(rung), request.route[request.rungs.index(rung) + 1]
    return Sheet(
        intro=facts(("To", str(above.desk))),
        options={"lines": line_options(request, held)},
        values={"lines": [str(line) for line in request.unassigned(held) or held]},
    )


def pass_up(request: Request, form: Passing, context: Context) -> Outcome[Request]:
    to = request.coordinators.index(context.party) + 1
    lines, above = {line: request.short[line] for line in form.lines}, request.route[to]
    after = request.but(
        rungs=tuple(request.route[: max(to + 1, len(request.rungs))]),
        passed=request.passed | dict.fromkeys(lines, to),
    )
    after = _noting(after, "pass", context, lines=lines)
    details = facts(("Passed up", listing(request, lines))) + form.facts(context.zone, "note")
    return changed(request, after, f"Passed up to {above.desk}", details, also=[above.desk])


def _to_give_up(request: Request, party: Party) -> dict[int, int]:
    rung = request.rung_of(party)
    return request.held(rung) if party == rung.desk else request.unapproved(rung)


def give_up_sheet(request: Request, context: Context) -> Sheet:
    intro = ("Nobody will look for these any more. The requester is told why.",)
    return lines_sheet(request, *_open_lines(request, _to_give_up(request, context.party)), intro)


def give_up(step: str, request: Request, form: GivingUp, context: Context) -> Outcome[Request]:
    held, word = _to_give_up(request, context.party), GIVEN_UP[step]
    lines = form.amounts(_open_lines(request, held)[0], most=held)
    after = _noting(request.dropping(lines), step, context, lines=lines, reason=form.reason)
    part = "Part is rejected" if step == "reject" else "Part is closed as unfilled"
    summary = after.status if after.ended else part
    # Help that was counted on is not coming, but no life depends on reading that.
    urgency = Urgency.URGENT if after.urgency is Urgency.LIFESAVING else None
    told = chase(summary, request.asker, during=ALWAYS, answers=("close",), urgency=urgency)
    details = facts((word.title(), listing(request, lines))) + form.facts(context.zone, "reason")
    return changed(request, after, summary, details, told, request.coordinators)
