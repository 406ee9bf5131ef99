"""Filing a request, returning it for information, and changing what it asks for."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Annotated, Any
from zlib import crc32

from pydantic import create_model

from bot.workflows.core.fields import Exercise, past
from bot.workflows.core.form import Choice, Choices, Form, Paragraph, Sheet, as_typed
from bot.workflows.core.ledger import Ledger, Line
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.resource_lines import read_lines
from bot.workflows.core.slash import SLASH
from bot.workflows.core.state import Exchange
from bot.workflows.core.step import Context, Outcome
from bot.workflows.core.supply.corrections import UNCHANGED
from bot.workflows.core.supply.filing import (
    MISSING,
    PhonedIn,
    Returning,
    origin_sheet,
    own_lines,
    receipts,
)
from bot.workflows.core.supply.lines import amended
from bot.workflows.core.wording import series, stamp
from bot.workflows.request.duties import changed
from bot.workflows.request.ladder import Ladder
from bot.workflows.request.relining import following
from bot.workflows.request.state import Answer, Fill, Request
from bot.workflows.request.terms import CONFIRM, FIELD_TYPES, Terms


class Origin(Form):
    area: Annotated[str, Choice("Area", live=True)]


class Reply(Form):
    reply: Annotated[str, Paragraph("Reply", hint="Or change the request below.")] = ""


def field_name(label: str) -> str:
    """Short, since an open form remembers every name within 3,000 characters."""
    name = re.sub(r"[\W_]+", "_", label.casefold()).strip("_")
    if not (name and name.isascii() and len(name) <= 16):
        name = f"{re.sub('[^a-z0-9_]', '', name)[:8]}{crc32(label.casefold().encode()):08x}"
    return f"field_{name}"


def terms_form(ladder: Ladder) -> type[Terms]:
    """The terms, and after them the profile's own fields."""
    priority = Annotated[str, Choice("Priority", as_typed(ladder.priorities))]
    fields: dict[str, Any] = {"priority": (priority, ladder.usual_priority)}
    for each in ladder.profile.field:
        kind, field = FIELD_TYPES[each.type]
        drawn = field(each.label, as_typed(each.options)) if each.options else field(each.label)
        fields[field_name(each.label)] = (
            Annotated[kind | None, drawn],
            ... if each.required else None,
        )
    return create_model("Terms", __base__=Terms, **fields)


def filing_form(ladder: Ladder, terms: type[Terms]) -> type[Form]:
    fields: dict[str, Any] = {}
    if statements := as_typed(ladder.profile.confirm):
        fields["confirm"] = (Annotated[frozenset[str], Choices(CONFIRM, statements, True)], ...)
    return create_model(
        "Filing", __base__=(terms, PhonedIn, Origin), **fields, exercise=(Exercise, False)
    )


def filers(ladder: Ladder, area: str) -> tuple[Party, ...]:
    return ladder.requester(area), *(rung.desk for rung in ladder.route(area))


def filing_sheet(ladder: Ladder, context: Context) -> Sheet:
    actor, requester = context.actor, ladder.requester
    listed = context.roster.areas(requester) if ladder.areas.open else ()
    known = dict.fromkeys((*ladder.areas.names, *listed))
    areas = [area for area in known if actor.parties.intersection(filers(ladder, area))]
    if not areas:
        raise Refusal(
            f"The {requester.name} files a request, or a desk for one that phoned. "
            f"An Administrator adds a {requester.name} with {SLASH}duty setup."
        )
    own = [each for each in own_lines(context, requester) if each.party.area in areas]
    sheet = origin_sheet(context, "area", areas, own, for_others=len(own) < len(areas))
    return sheet.settling("area") if own else sheet


def _answers(ladder: Ladder, form: Form) -> Iterator[Answer]:
    for label in (each.label for each in ladder.profile.field):
        if isinstance(value := getattr(form, field_name(label)), datetime):
            yield Answer(label=label, text=stamp(value, ladder.zone), at=value)
        elif value is not None:
            yield Answer(label=label, text=str(value))


def new(kind: type[Request], area: str, terms: Terms, at: datetime) -> Request:
    return kind(
        incident=terms.incident,
        requested_at=at,
        asker=kind.ladder.requester(area),
        terms=terms,
        urgency=kind.ladder.priorities[terms.priority],
        ledger=Ledger[Line, Fill](lines=read_lines(terms.resources)),
        rungs=tuple(kind.ladder.route(area)[:1]),
    )


def file(kind: type[Request], form: Any, context: Context) -> Outcome[Request]:
    ladder, at = kind.ladder, past(form.received_at, context.now, "received_at")
    request = new(kind, form.area, Terms.within(form), at)
    answers = tuple(_answers(ladder, form))
    request = request.but(answers=answers, caller=form.caller, exercise=form.exercise)
    own = context.party == request.asker
    if not (own or form.caller):
        raise Refusal(f"Name who asked for {form.area}.", "caller")
    if unticked := [f"“{each}”" for each in ladder.profile.confirm if each not in form.confirm]:
        raise Refusal(f"{ladder.profile.title} requires: {series(unticked)}.", "confirm")
    told = receipts(request.asker, context)
    details = facts(("Caller", form.caller), ("Confirmed", "; ".join(ladder.profile.confirm)))
    summary = "Filed" if own else f"Filed for {form.area}"
    outcome = changed(None, request, summary, details, told, [request.rungs[0].desk])
    # The receipts are the requester's news.
    notices = [each for each in outcome.notices if each.party != request.asker or each in told]
    return replace(outcome, notices=notices)


def send_back(request: Request, form: Returning, context: Context) -> Outcome[Request]:
    rung = request.rung_of(context.party)
    after = request.with_rung(rung, missing=form.question)
    details = form.facts(context.zone)
    return changed(request, after, "Returned for more information", details, also=[rung.desk])


def _presets(request: Request, form: type[Form]) -> dict[str, object]:
    """Each answer that its field, as the profile has it now, can hold."""
    values = {}
    for answer in request.answers:
        field = form.fields().get(field_name(answer.label))
        number = int(answer.text) if answer.text.isdecimal() and len(answer.text) < 12 else None
        for value in (answer.at, number, answer.text) if field else ():
            with suppress(ValueError):
                if field and not field.problem(read := field.read(value)):
                    values[field_name(answer.label)] = read
                    break
    return values


def again(form: type[Form], request: Request) -> dict[str, object]:
    return dict(request.terms, area=request.asker.area) | _presets(request, form)


def terms_sheet(form: type[Form], request: Request, context: Context) -> Sheet:
    return Sheet(
        intro=facts(*((MISSING, rung.missing) for rung in request.returned)),
        values=dict(request.terms) | _presets(request, form),
        options={"priority": as_typed(request.priorities)},
    )


def _amended(request: Request, form: Terms, context: Context) -> tuple[Request, tuple[Fact, ...]]:
    terms, shown = Terms.within(form), _presets(request, type(form))
    was = {each.label: each for each in request.answers}
    now = {label: each for label, each in was.items() if field_name(label) not in shown}
    now |= {each.label: each for each in _answers(request.ladder, form)}
    after = request.with_priority(terms.priority).renamed(terms.incident)
    after = after.but(terms=terms, answers=tuple(now.values()))
    if terms.resources != request.terms.resources:
        after = following(after, amended(after, request.terms.resources, terms.resources))
    old, fresh = ({label: each.text for label, each in e.items()} for e in (was, now))
    return after, terms.changes(request.terms, context.zone) + tuple(
        Fact(label=label, text=fresh.get(label, ""), was=old.get(label, ""))
        for label in old | fresh
        if old.get(label) != fresh.get(label)
    )


def concerned(request: Request) -> list[Party]:
    """The desks, and whoever is asked for anything or sends it."""
    waiting = (rung.approver for rung in request.rungs if request.unapproved(rung))
    sending = request.senders(request.supplied)
    return distinct((*request.coordinators, *waiting, *request.sought, *sending))


def amend(request: Request, form: Terms, context: Context) -> Outcome[Request]:
    after, details = _amended(request, form, context)
    if not details:
        raise Refusal(UNCHANGED)
    return changed(request, after, "Amended", details, also=concerned(request), new_terms=True)


def resubmit(request: Request, form: Any, context: Context) -> Outcome[Request]:
    after, details = _amended(request, form, context)
    after = after.but(rungs=tuple(rung.but(missing="") for rung in after.rungs))
    for rung in request.returned if form.reply else ():
        asked = Exchange(asker=rung.desk, to=request.asker, question=rung.missing)
        after = after.with_question(asked.but(answer=form.reply))
    told = concerned(after) if details else [rung.desk for rung in request.returned]
    said = details + form.facts(context.zone, "reply")
    return changed(request, after, "Resubmitted", said, also=told, new_terms=bool(details))
