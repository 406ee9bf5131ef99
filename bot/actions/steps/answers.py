"""Answering asks without taking their step: Got it, and Log call."""

from dataclasses import replace
from datetime import datetime
from typing import Annotated

from bot.actions.access import readable_record
from bot.actions.action import Action, FormOutdated, Result, ask, one_tap
from bot.actions.change import Author
from bot.actions.notifying import following_up
from bot.actions.steps import outcomes, phoned
from bot.actions.steps.refusals import amendments, what_changed
from bot.storage import notifications, redraws
from bot.storage.database import Transaction
from bot.workflows.core.authority import Authority
from bot.workflows.core.commands import Acknowledge, LogCall, OnAsks, RecordDecision
from bot.workflows.core.fields import is_before, past
from bot.workflows.core.form import Choice, Form, Moment, Number, Paragraph, Sheet
from bot.workflows.core.notification import Answer, Notification
from bot.workflows.core.people import Actor
from bot.workflows.core.position import Party
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Outcome
from bot.workflows.core.wording import dotted, series

_STILL_OWED = "That call is logged. What was asked after its time still needs a call."
_RESULTS = {"reached": "Reached", "message": "Left message", "none": "No answer"}
_NOTHING_YET = "Leave it empty if they have not decided."


class CallLog(Form):
    result: Annotated[str, Choice("Result", _RESULTS, spread=True)]
    answer: Annotated[str, Choice("Their answer", hint=_NOTHING_YET)] = ""
    note: Annotated[str, Paragraph("Note")] = ""
    at: Annotated[datetime | None, Moment("Time of the call", hint="Empty means now.")] = None


def _open_asks(
    tx: Transaction, actor: Actor, command: OnAsks
) -> tuple[Authority, list[Notification]]:
    named = notifications.some(tx, [command.notification, *command.also])
    if not named or len({(told.record_id, told.party) for told in named}) > 1:
        raise Refusal("That notice is no longer on file.")
    record, last = readable_record(tx, actor, named[0].record_id), named[-1]
    if not (asks := [told for told in named if told.open]):
        when = last.answered_at and record.when(last.answered_at)
        how = dotted(last.progress, last.answered_name, when)
        raise Refusal(f"{record.name}: that is already answered ({how}).")
    return Authority(record, tx.roster, tx.now), asks


def acknowledge(tx: Transaction, actor: Actor, command: Acknowledge) -> Action:
    """Ends an ask that only had to be seen. One for a step stays open, and is now in hand."""
    authority, asks = _open_asks(tx, actor, command)
    record, party = authority.record, asks[0].party
    if not {party, authority.addressee(asks[0])} & (actor.parties | actor.channel_parties):
        addressee = authority.contact(authority.addressee(asks[0]))
        raise Refusal(f"Got it is for {addressee}. If you have spoken to them, press Log call.")
    if all(told.in_hand for told in asks):
        raise Refusal(f"{record.name}: {asks[0].acknowledged_name} already has that in hand.")

    def run() -> None:
        by = replace(actor, name=f"{actor.name} (by link)") if actor.link else actor
        for told in (each for each in asks if not each.in_hand):
            seen = told.ended(Answer.ACKNOWLEDGED, tx.now, by)
            notifications.save(
                tx, told.taken_in_hand(by, tx.now) if told.is_pressing(record) else seen
            )
        redraws.flag(tx, record.id, [party])

    return one_tap("Got it", run)


def _may_log(tx: Transaction, actor: Actor, authority: Authority, told: Notification) -> bool:
    inboxes = {actor.inbox, actor.channel if actor.channel_parties else None}
    return bool(
        authority.coordinates(actor)
        or (told.caller and authority.seat(actor, told.caller))
        or actor.is_person(told.sender)
        or inboxes & notifications.recipients(tx, told)
    )


def _decisions(actor: Actor, authority: Authority, party: Party) -> dict[str, str]:
    """The steps that the party owes and may have decided in the call, by name."""
    if not authority.coordinates(actor) or authority.seat(actor, party):
        return {}
    owed = (name for duty in authority.record.duties if duty.party == party for name in duty.steps)
    offered = {
        step.name: step for step in authority.offered_by_phone if party in authority.owners(step)
    }
    return {name: offered[name].label for name in owed if name in offered}


def log_call(tx: Transaction, actor: Actor, command: LogCall) -> Action:
    authority, asks = _open_asks(tx, actor, command)
    record, party = authority.record, asks[0].party
    if not any(_may_log(tx, actor, authority, told) for told in asks):
        raise Refusal(
            f"Calls on {record.name} are logged by its coordinators, or whoever was asked."
        )
    called, decisions = authority.addressee(asks[0]), _decisions(actor, authority, party)
    # A decision is on the terms as they stood when the form opened.
    revision = command.revision or record.revision

    def run(form: CallLog) -> Result:
        if form.answer and form.result != "reached":
            raise Refusal("An answer needs someone to have been reached.", "result")
        agrees = form.answer and record.kind.steps[form.answer].agrees
        if agrees and record.has_changed_for(party, revision):
            fresh = log_call(tx, actor, command.but(revision=record.revision)).prompt
            changed = what_changed(record, amendments(tx, record, revision))
            raise FormOutdated(
                f"{changed} Send this again if their answer stands.",
                fresh.holding(dict(form)),
                refilled=True,
            )
        at = past(form.at, tx.now, "at")
        if is_before(at, record.state.requested_at):
            made = record.when(record.state.requested_at)
            raise Refusal(f"That is before the request was made, {made}.", "at")
        summary = f"Called {called}: {_RESULTS[form.result].lower()}"
        details = form.facts(record.procedure.zone, "note", "at")
        outcome = Outcome(record.state, summary, details=details)
        seat = min(actor.parties or actor.channel_parties, default=None)
        outcomes.apply(tx, record, "call", outcome, Author(actor, at, seat=seat))
        # A call cannot have passed on what was asked only afterwards.
        passed_on = [each.id for each in asks if not is_before(at, each.created_at)]
        if form.result == "reached" and passed_on:
            for told in notifications.some(tx, passed_on):
                notifications.save(tx, told.ended(Answer.REACHED, max(at, told.created_at), actor))
            following_up.restart(tx, record, party, actor.person)
            redraws.flag(tx, record.id, [party])
        if not form.answer:
            early = form.result == "reached" and len(passed_on) < len(asks)
            return Result(_STILL_OWED if early else "", record.id)
        decision = RecordDecision(
            record=record.id, step=form.answer, revision=revision, area=party.area
        )
        return _record(tx, actor, decision, form.at)

    intro = (
        f"Call {series(dict.fromkeys(map(authority.to_call, asks)))}.",
        *dict.fromkeys(f"Tell them: {told.headline}" for told in asks),
    )
    sheet = Sheet(
        intro, options={"answer": decisions}, hidden=frozenset(() if decisions else ["answer"])
    )
    return ask(
        "Log call",
        CallLog,
        sheet,
        run,
        about=record.title,
        command=command.but(revision=revision, fields={}),
    )


def _record(tx: Transaction, actor: Actor, decision: RecordDecision, at: datetime | None) -> Result:
    """Records the decision at once if only one person can have made it, and it needs no more."""
    action = phoned.record_decision(tx, actor, decision)
    # A preset is only a guess at what they said, and so is a figure that is left out.
    needed = [
        each.field
        for each in action.prompt.inputs
        if each.required or each.value or isinstance(each.field, Number)
    ]
    alone = len(needed) == 1 and isinstance(needed[0], Choice) and len(needed[0].options) == 1
    # Who had the say at an earlier time is for the decision's own form to judge.
    if at or not alone:
        when = {"decided_at": at.isoformat()} if at else {}
        return Result(record=decision.record, then=decision.but(fields=when))
    done = action.run({each.name: each.value for each in action.prompt.inputs})
    return done if isinstance(done, Result) else Result(done or "", decision.record)
