"""Filing a request and taking a step on one."""

from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from typing import NoReturn

from bot.actions import outcomes
from bot.actions.access import record_behind_button, require_roster, whom_to_contact
from bot.actions.dialog import Dialog, Press, ask
from bot.actions.lookup import Lookup
from bot.actions.outcomes import Author
from bot.storage import log
from bot.storage.database import Transaction
from bot.workflows.core.authority import AnyStep, Authority
from bot.workflows.core.form import Form
from bot.workflows.core.position import Party
from bot.workflows.core.procedure import Procedure
from bot.workflows.core.record import Event, Record
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.roster import Actor
from bot.workflows.core.step import Context
from bot.workflows.core.wording import contrast, series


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
        for other in (authority.offered() if step.instead else ())
        if other.name in step.instead and authority.party_for(actor, other)
    )
    sheet = step.sheet(record.state, context)
    more = {"about": record.title, "instead": instead, "procedure": record.procedure.name}
    return ask(press, step.label, step.form, sheet, run, **more)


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


def amendments(tx: Transaction, record: Record) -> list[Event]:
    """The entries that changed the terms."""
    entries = log.of(tx, record.id)
    return [new for old, new in pairwise(entries) if new.revision > old.revision]


def check_revision(tx: Transaction, record: Record, step: AnyStep, seen: int) -> None:
    if not step.agrees or seen == record.revision:
        return
    missed = [event for event in amendments(tx, record) if event.revision > seen]
    changes = [
        "{}: was “{}”, now “{}”.".format(fact.label, *contrast(fact.was, fact.text, 120))
        for event in missed
        for fact in event.details
        if fact.was is not None
    ]
    who = series(dict.fromkeys(event.name for event in missed)) or "someone"
    raise Refusal(
        " ".join((f"{record.name} was amended by {who} after this was drawn.", *changes))
        + f" Press {step.label} afresh if you still want to.",
        offers=(Authority(record, tx.roster, tx.now).offer(step),),
    )


def refuse(
    tx: Transaction,
    actor: Actor,
    authority: Authority,
    step: AnyStep,
    party: Party | None,
    phoned: bool = False,
) -> NoReturn:
    """Says who can take the step, or who already did, or what has to come first."""
    record = authority.record
    unmet = step.unmet(record.state, phoned)
    done = [event for event in log.of(tx, record.id) if event.step == step.name]
    mine = [event for event in done if event.party in actor.parties]
    owners = authority.owners(step)
    if not party and not mine and owners and all(need.soft for need in unmet):
        _not_yours(actor, authority, step, owners)
    latest = (mine if not unmet else done if not unmet[0].soft else [])[-1:]
    lines = [f"{record.name}: nothing was changed."]
    lines += [f"Already done: {event.summary} ({record.byline(event)})." for event in latest]
    if unmet and not (latest and latest[0].seq == record.length):
        lines.append(unmet[0].otherwise)
    elif step.during and not authority.in_season(step):
        lines.append(f"{step.label} is open only while the {step.during.name} is active.")
    lines.append(f"Status: {record.status}.")
    lines += [f"Owed by {owed}." for owed in authority.owed(3)]
    raise Refusal(" ".join(lines))


def _not_yours(actor: Actor, authority: Authority, step: AnyStep, owners: list[Party]) -> NoReturn:
    record = authority.record
    seats = dict.fromkeys(seat for party in owners for seat in (authority.acting(party), party))
    who = series(map(authority.contact, list(seats)[:4]), "or")
    message = f"{step.label} on {record.name} is for {who}, so nothing was changed."
    if not step.who:
        message = f"{step.label} is for people on the roster, so nothing was changed."
    givers, held = {party.position for party in owners}, {p.position for p in actor.parties}
    if any(d.giver.name in givers and d.to.name in held for d in record.procedure.delegations):
        message += f" It is yours once the {record.procedure.chief.name} uses /duty transfer."
    if step.by_phone and authority.coordinates(actor):
        record_it = replace(authority.offer(step, verb="phoned"), label="Record phoned decision")
        raise Refusal(f"{message} If they decided by phone, record that.", offers=(record_it,))
    raise Refusal(message)
