"""Filing a request and taking a step on one."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from bot.actions import outcomes
from bot.actions.access import record_behind_button, require_roster, whom_to_contact
from bot.actions.author import Author
from bot.actions.dialog import Dialog, Press, ask
from bot.actions.explanations import check_revision, refuse
from bot.actions.lookup import Lookup
from bot.storage.database import Transaction
from bot.workflows.core.authority import AnyStep, Authority
from bot.workflows.core.form import Form, Pick
from bot.workflows.core.position import Party
from bot.workflows.core.procedure import Kind, Procedure
from bot.workflows.core.record import Record
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.roster import Actor
from bot.workflows.core.step import Context
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import series

_MOST_PICKS = 20


def file(press: Press) -> Dialog:
    tx, actor = press.tx, press.actor
    require_roster(tx, actor)
    if press.ticket.name not in tx.setup.kinds:
        raise Refusal("That procedure is switched off here.")
    procedure, kind = tx.setup.kinds[press.ticket.name]
    opening, context = kind.opening, outside_any_record(press, procedure)

    def run(form: Form) -> str:
        area, filers = opening.who(form)
        for party in filers:
            if seat := tx.roster.seat(actor, party, area, tx.now):
                outcome = opening.run(form, replace(context, party=party, seat=seat))
                record = Record(0, procedure, kind, outcome.state, tx.now)
                outcomes.begin(tx, record, outcome, Author(actor, tx.now, party, seat))
                return outcome.reply
        raise Refusal(f"Only {series(filers, 'or')} can file this.")

    sheet = opening.sheet(context)
    return ask(
        press,
        opening.label,
        opening.form,
        sheet,
        run,
        submit=opening.submit,
        procedure=procedure.name,
    )


def may_file(tx: Transaction, actor: Actor, kind: Kind[Any]) -> bool:
    try:
        file(Press(tx, actor, Ticket("new", kind.name)))
    except Refusal:
        return False
    return True


def take(press: Press) -> Dialog:
    tx, actor = press.tx, press.actor
    authority, step = pressed_step(press)
    record = authority.record
    party = authority.party_for(actor, step, press.ticket.area)
    seat = party and authority.seat(actor, party)
    if not party or not seat or step.unmet(record.state) or not authority.in_season(step):
        refuse(tx, actor, authority, step, party)
    check_revision(tx, record, step, press.ticket.revision)
    by = Author(actor, tx.now, party, seat)
    context = context_for(press, record, actor, party, seat, tx.now)

    def run(form: Form) -> str:
        outcome = step.run(record.state, form, context)
        outcomes.apply(tx, record, step.name, outcome, by)
        return outcome.reply

    instead = tuple(
        authority.offer(other)
        for other in (authority.offered if step.instead else ())
        if other.name in step.instead and authority.party_for(actor, other)
    )
    sheet = step.sheet(record.state, context)
    dialog = ask(press, step.label, step.form, sheet, run, submit=step.submit, instead=instead)
    picks = tuple(
        Offer(label, replace(press.ticket, verb="pick", area=key))
        for each in dialog.inputs
        if isinstance(each.field, Pick) and len(each.field.options) <= _MOST_PICKS
        for key, label in each.field.options.items()
    )
    return replace(dialog, about=record.title, procedure=record.procedure.name, picks=picks)


def pick(press: Press) -> Dialog:
    """The ticket's `area` holds the option."""
    _, step = pressed_step(press)
    entered = dict.fromkeys(step.form.fields(), press.ticket.area)
    whole = take(replace(press, ticket=replace(press.ticket, area=""), entered=entered))
    return Dialog(whole.title, whole.run)


def pressed_step(press: Press) -> tuple[Authority, AnyStep]:
    record = record_behind_button(press.tx, press.actor, press.ticket.subject)
    if step := record.kind.steps.get(press.ticket.name):
        return Authority(record, press.tx.roster, press.tx.now), step
    raise Refusal(f"{record.name} has no such step.")


def outside_any_record(press: Press, procedure: Procedure) -> Context:
    tx, actor = press.tx, press.actor
    if not (held := procedure.held(actor.parties)):
        raise Refusal(f"You hold no position in {procedure.title}. {whom_to_contact(tx)}")
    lookup = Lookup(tx, actor, procedure)
    return Context(
        actor, held[0], held[0], tx.now, procedure.zone, tx.roster, lookup, press.entered
    )


def context_for(
    press: Press, record: Record, actor: Actor, party: Party, seat: Party, at: datetime
) -> Context:
    tx, procedure = press.tx, record.procedure
    lookup = Lookup(tx, actor, procedure, record.id)
    return Context(actor, party, seat, at, procedure.zone, tx.roster, lookup, press.entered)
