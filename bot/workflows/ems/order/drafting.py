"""Drafting an order, line by line or pasted."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated

from bot.workflows.core.cells import meaning
from bot.workflows.core.fields import Exercise, IncidentName
from bot.workflows.core.form import (
    Choice,
    Choices,
    Form,
    Number,
    Paragraph,
    Sheet,
    Text,
    Tick,
    as_typed,
)
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Notice, Outcome
from bot.workflows.core.wording import count, dotted
from bot.workflows.ems import positions as p
from bot.workflows.ems.filing import Filing, filing_sheet
from bot.workflows.ems.order import allocation, pasting
from bot.workflows.ems.order.card import item
from bot.workflows.ems.order.state import Line, Order, Priority, Purpose, Terms
from bot.workflows.ems.tables import ALLOCATIONS

MOST_LINES = 100
_MOST_PROBLEMS = 5
_REQUESTERS = (p.HOSPITAL, p.PROVIDER, *p.COUNTY_DESKS, p.DUTY_OFFICER, p.LOGISTICS, p.RDMHC)
_PASTE = Paragraph(
    "Lines from a spreadsheet",
    hint=f"Columns: {pasting.COLUMNS}; or any order, under a header. Slack takes 3,000 "
    "characters at a time, so paste a longer order in parts.",
)


class _Heading(Form):
    county: Annotated[str, Choice("County")]
    incident: IncidentName


class _Lines(Purpose):
    pasted: Annotated[str, _PASTE] = ""
    preallocated: Annotated[
        bool, Tick("Pre-allocated", "This draws on the county's pre-allocation")
    ] = False


class Draft(Filing, Terms, _Lines, _Heading):
    exercise: Exercise = False


class Paste(Form):
    pasted: Annotated[str, _PASTE]


class NewLine(Form):
    allocated: Annotated[str, Choice("Item")] = ""
    description: Annotated[
        str, Text("Description", hint="Needed. Be specific: make, size, license.")
    ] = ""
    quantity: Annotated[int, Number("Quantity")]
    unit: Annotated[str, Text("Unit", 40, hint="Such as each, boxes or cases.")] = ""
    kind: Annotated[str, Text("Kind or strength", 60)] = ""
    priority: Annotated[Priority, Choice("Priority", as_typed(Priority))] = Priority.URGENT
    duration: Annotated[str, Text("Duration", 60, hint="Empty for what is used up.")] = ""


class Removal(Form):
    lines: Annotated[tuple[int, ...], Choices("Lines")]


def _check_terms(order: Order) -> None:
    for field in ("sources", "substitutes") if order.preallocated else ():
        if getattr(order.terms, field):
            raise Refusal(f"A pre-allocated order takes no {field} {allocation.RULE}.", field)


def _with_lines(
    order: Order, new: Iterable[tuple[int, Line | str]], context: Context, field: str
) -> Order:
    """All or nothing. A line that was not pasted has the number 0."""
    stock = allocation.left(order, context)
    rows = {row.item: row for row in allocation.allocated(order, context)}
    find = meaning(f"item allocated to {order.county}", rows)
    lines, wanted, problems = list(order.lines), Counter[str](), []
    for line in lines:
        wanted[line.claim] += line.quantity

    def drawn(line: Line) -> Line:
        row = find(line.description)
        wanted[row.claim] += line.quantity
        if (asked := wanted[row.claim]) > stock[row.claim]:
            raise ValueError(allocation.shortfall(row.item, order.county, asked, stock[row.claim]))
        return line.but(description=row.item, kind=row.kind, unit=row.unit, claim=row.claim)

    for number, each in new:
        try:
            if isinstance(each, str):
                raise ValueError(each)
            lines.append(drawn(each) if order.preallocated else each)
        except ValueError as problem:
            problems.append(f"Row {number}: {problem}" if number else str(problem))
    if problems[_MOST_PROBLEMS:]:
        problems[_MOST_PROBLEMS:] = [f"And {len(problems) - _MOST_PROBLEMS} more."]
    if len(lines) > MOST_LINES:
        problems.append(f"An order takes {MOST_LINES} lines. Put the rest on another.")
    if problems:
        raise Refusal("\n".join(problems), field)
    return order.but(lines=tuple(lines))


def _listed(label: str, lines: Iterable[Line]) -> tuple[Fact, ...]:
    return facts((label, "".join(f"\n{item(line)}" for line in lines)))


def draft_sheet(context: Context) -> Sheet:
    sheet = filing_sheet(context, "An order", *_REQUESTERS)
    counties = sheet.options["county"]
    stocked = any(row.county in counties for row in context.lookup.rows(ALLOCATIONS))
    own = context.roster.held_by(context.actor.slack)[0]
    return replace(
        sheet,
        values={**sheet.values, "contact": dotted(own.name, own.phone, own.email)},
        hidden=sheet.hidden.union(() if stocked else ("preallocated",)),
    )


def draft(form: Draft, context: Context) -> Outcome[Order]:
    order = Order(
        incident=form.incident,
        filer=context.party,
        requested_at=context.now,
        region=p.REGION_OF[form.county],
        exercise=form.exercise,
        county=form.county,
        terms=Terms.within(form),
        preallocated=form.preallocated,
    )
    _check_terms(order)
    if order.preallocated and not allocation.allocated(order, context):
        raise Refusal(f"No allocation is on file for {order.county}.", "preallocated")
    order = _with_lines(order, pasting.read(form.pasted), context, "pasted")
    headline = "Your draft is saved. It goes nowhere until you submit it"
    receipt = Notice(context.party, headline, person=context.actor.slack)
    return Outcome(order, f"Drafted, with {count(len(order.lines), 'line')}", [receipt])


def _added(before: Order, order: Order) -> Outcome[Order]:
    new = order.lines[len(before.lines) :]
    if not new:
        raise Refusal("There is no line under that header.", "pasted")
    summary = f"Added {count(len(new), 'line')}"
    return Outcome(order, summary, details=_listed("Added", new), new_terms=True)


def paste(order: Order, form: Paste, context: Context) -> Outcome[Order]:
    return _added(order, _with_lines(order, pasting.read(form.pasted), context, "pasted"))


def line_sheet(order: Order, context: Context) -> Sheet:
    last = {"priority": order.lines[-1].priority} if order.lines else {}
    if not order.preallocated:
        return Sheet(values=last, hidden=frozenset(("allocated",)))
    stock, rows = allocation.left(order, context), allocation.allocated(order, context)
    if not rows:
        raise Refusal(f"No allocation is on file for {order.county}.")
    items = {row.item: f"{row.item} ({stock[row.claim]} {row.unit} left)" for row in rows}
    hidden = frozenset(("description", "unit", "kind"))
    return Sheet(values=last, options={"allocated": items}, hidden=hidden)


def add_line(order: Order, form: NewLine, context: Context) -> Outcome[Order]:
    if not (description := form.allocated or form.description):
        raise Refusal("This is needed.", "allocated" if order.preallocated else "description")
    duration = "" if form.duration.upper() in ("N/A", "NA") else form.duration
    line = Line(**dict(form) | {"description": description, "duration": duration})
    return _added(order, _with_lines(order, [(0, line)], context, "quantity"))


def removal_sheet(order: Order, context: Context) -> Sheet:
    lines = {str(number): f"{number}. {item(line)}" for number, line in enumerate(order.lines, 1)}
    return Sheet(options={"lines": lines})


def remove(order: Order, form: Removal, context: Context) -> Outcome[Order]:
    kept = tuple(line for number, line in enumerate(order.lines, 1) if number not in form.lines)
    removed = _listed("Removed", (order.lines[number - 1] for number in form.lines))
    summary = f"Removed {count(len(form.lines), 'line')}"
    return Outcome(order.but(lines=kept), summary, details=removed, new_terms=True)


def amend(order: Order, form: Terms, context: Context) -> Outcome[Order]:
    if form == order.terms:
        raise Refusal("Nothing is changed.", "mission")
    _check_terms(amended := order.but(terms=form))
    changes = form.changes(order.terms, context.zone)
    return Outcome(amended, "Amended", details=changes, new_terms=True)
