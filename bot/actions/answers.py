"""Answering a notice without taking a step: Got it, and Log call."""

from typing import Annotated

from bot.actions import outcomes, reminders
from bot.actions.access import record_behind_button
from bot.actions.author import Author
from bot.actions.dialog import Dialog, Press, ask
from bot.storage import notices, outbox
from bot.workflows.core.authority import Authority
from bot.workflows.core.form import Choice, Form, Paragraph, Sheet
from bot.workflows.core.notice import Answer, Told
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.roster import Actor
from bot.workflows.core.step import Outcome
from bot.workflows.core.wording import dotted

_RESULTS = {"reached": "Reached", "message": "Left message", "none": "No answer"}


class CallLog(Form):
    result: Annotated[str, Choice("Result", _RESULTS, spread=True)]
    note: Annotated[str, Paragraph("Note")] = ""


def is_addressee(actor: Actor, authority: Authority, told: Told) -> bool:
    seats = {told.party, authority.acting(told.party)}
    return bool(seats & (actor.parties | actor.channel_parties))


def _pressed(press: Press) -> tuple[Authority, Told]:
    tx = press.tx
    if not (told := notices.get(tx, press.ticket.subject)):
        raise Refusal("That notice is no longer on file.")
    record = record_behind_button(tx, press.actor, told.record_id)
    if told.answer and told.answered_at:
        how = dotted(told.answer, told.answered_name, record.when(told.answered_at))
        raise Refusal(f"{record.name}: that is already answered ({how}).")
    return Authority(record, tx.roster, tx.now), told


def _answer(press: Press, authority: Authority, told: Told, answer: Answer) -> None:
    """Whoever has heard a party's latest notice is not chased for those before it."""
    tx, record = press.tx, authority.record
    for each in notices.open_for(tx, record.id, [told.party]):
        if each.id <= told.id:
            notices.settle(tx, each, answer, press.actor)
    reminders.set_for(tx, record, told.party, press.actor.slack)
    outbox.redraw(tx, record.id, [told.party])


def acknowledge(press: Press) -> Dialog:
    authority, told = _pressed(press)
    if not is_addressee(press.actor, authority, told):
        addressee = authority.contact(authority.acting(told.party))
        raise Refusal(f"Got it is for {addressee}. If you have spoken to them, press Log call.")
    return Dialog("Got it", lambda: _answer(press, authority, told, Answer.ACKNOWLEDGED))


def log_call(press: Press) -> Dialog:
    tx, actor = press.tx, press.actor
    authority, told = _pressed(press)
    record, called = authority.record, authority.acting(told.party)
    asked_to = {actor.slack, *(tx.roster.channel(party) for party in actor.channel_parties)}
    if not (
        authority.coordinates(actor)
        or (told.caller and authority.seat(actor, told.caller))
        or asked_to & {told.sender, *notices.recipients(tx, told)}
    ):
        raise Refusal(
            f"Calls on {record.name} are logged by its coordinators, or whoever was asked."
        )

    def run(form: CallLog) -> None:
        if form.result == "reached":
            _answer(press, authority, told, Answer.REACHED)
        summary = f"Called {called}: {_RESULTS[form.result].lower()}"
        outcome = Outcome(record.state, summary, details=form.facts(record.procedure.zone, "note"))
        seat = min(actor.parties or actor.channel_parties, default=None)
        outcomes.apply(tx, record, "call", outcome, Author(actor, tx.now, seat=seat))

    intro = (f"Call {authority.contact(called)}.", f"Tell them: {told.headline}")
    return ask(press, "Log call", CallLog, Sheet(intro), run, about=record.title)
