"""Why a step cannot be taken, and the route that is open instead."""

from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from typing import NoReturn

from bot.storage import log
from bot.storage.database import Transaction
from bot.workflows.core.authority import AnyStep, Authority
from bot.workflows.core.differences import difference
from bot.workflows.core.people import Actor
from bot.workflows.core.position import Party
from bot.workflows.core.record import Event, Record
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.slash import SLASH
from bot.workflows.core.wording import contrast, count, excerpt, series

_SHOWN_WHOLE = 120
_MOST_NAMED = 3


def amendments(tx: Transaction, record: Record, seen: int = 0) -> list[Event]:
    """The entries that changed the terms after that revision."""
    entries = log.of(tx, record.id)
    return [new for old, new in pairwise(entries) if new.revision > max(old.revision, seen)]


def _change(label: str, was: str, now: str) -> str:
    if max(len(was), len(now)) > _SHOWN_WHOLE:
        return f"{label}: {difference(was, now, 2 * _SHOWN_WHOLE)}"
    return "{}: was “{}”, now “{}”.".format(label, *contrast(was, now, _SHOWN_WHOLE))


def _gist(event: Event) -> str:
    """An entry's summary, and its first fact, which is what it asked for."""
    first = (f" ({each.label}: {excerpt(each.text, _SHOWN_WHOLE)})" for each in event.details)
    return f"{event.summary}{next(first, '')}."


def _without_earlier_values(missed: list[Event]) -> list[Event]:
    return [each for each in missed if all(fact.was is None for fact in each.details)]


def what_changed(record: Record, missed: list[Event]) -> str:
    """How these amendments have changed the terms."""
    others = _without_earlier_values(missed)
    changes = [
        _change(fact.label, fact.was, fact.text)
        for event in missed
        for fact in event.details
        if fact.was is not None
    ]
    how = "amended" if changes and not others else "changed"
    changes += map(_gist, others[-_MOST_NAMED:])
    if earlier := others[:-_MOST_NAMED]:
        changes.append(f"The log has {count(len(earlier), 'more change')}.")
    who = series(dict.fromkeys(event.name for event in missed)) or "someone"
    return " ".join((f"{record.name} was {how} by {who} after this was drawn.", *changes))


def check_revision(
    tx: Transaction, record: Record, step: AnyStep, party: Party, seen: int, *, one_tap: bool
) -> None:
    """Refuses to agree to what was not seen, or to turn it down in one tap."""
    outgrown = one_tap and seen and record.asks_more_of(party, seen) and _is_asked(record, step)
    if not (outgrown or (step.agrees and record.has_changed_for(party, seen))):
        return
    missed, again = amendments(tx, record, seen), Authority(record, tx.roster, tx.now).button(step)
    all_named = len(_without_earlier_values(missed)) <= _MOST_NAMED
    raise Refusal(
        f"{what_changed(record, missed)} Press {step.label} afresh if you still want to.",
        buttons=(again if all_named else record.open_button,),
    )


def _is_asked(record: Record, step: AnyStep) -> bool:
    return any(duty.covers and step.name in duty.steps for duty in record.duties)


def not_transferred(record: Record, at: datetime, party: Party, seat: Party) -> str:
    return (
        f"At {record.when(at)} this was for the {party} to decide: it had not been "
        f"transferred to the {seat}."
    )


def refuse(
    tx: Transaction,
    actor: Actor,
    authority: Authority,
    step: AnyStep,
    party: Party | None,
    phoned: bool = False,
    entry: int = 0,
) -> NoReturn:
    """Says who can take the step, or who already did, or what has to come first."""
    record = authority.record
    unmet = step.unmet(record.state, phoned)
    events = [event for event in log.of(tx, record.id) if event.step in (step.name, *step.instead)]
    done = [event for event in events if event.step == step.name]
    mine = [event for event in done if event.party in actor.parties]
    owners = authority.owners(step)
    if step.personal and not party and not unmet:
        deciders = [each.decider for each in record.state.verbal if each.seq == entry] or owners
        who = series(map(authority.contact, deciders[:4]), "or")
        raise Refusal(
            f"{step.label} on {record.name} is for {who}, who decided it, so nothing was changed. "
            "It does not pass to a delegate."
        )
    if not party and not mine and owners and all(need.soft for need in unmet):
        _not_yours(actor, authority, step, owners)
    latest = (mine if not unmet else done if not unmet[0].soft else [])[-1:]
    # What stands in the way may be another course that the step's form offers, unless the
    # record has moved on since.
    courses = [e for e in events[-1:] if e not in done and e.status == record.state.status]
    other = courses if unmet and not unmet[0].soft else []
    lines = [f"{record.name}: nothing was changed."]
    lines += [f"Already done: {each.summary} ({record.byline(each)})." for each in latest + other]
    if unmet and not (latest and latest[0].seq == record.length):
        lines.append(unmet[0].otherwise)
    elif step.at_priority and not authority.in_season(step):
        lines.append(f"Its priority is already {record.card.priority}.")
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
    if any(d.giver.key in givers and d.to.key in held for d in record.procedure.delegations):
        message += f" It is yours once the {record.procedure.chief.name} uses {SLASH}duty transfer."
    if step.by_phone and authority.coordinates(actor):
        record_it = replace(authority.phoned_button(step), label="Record phoned decision")
        raise Refusal(f"{message} If they decided by phone, record that.", buttons=(record_it,))
    raise Refusal(message)
