"""Writing down what a step came to: the record, its log, its notices and its messages."""

from dataclasses import replace
from typing import Any

from bot.actions import alerts, numbering, reminders, settling
from bot.actions.author import Author
from bot.actions.mailbag import Mailbag, mailbag
from bot.storage import filing, log, outbox, records
from bot.storage.database import Transaction
from bot.workflows.core.position import Party
from bot.workflows.core.prose import facts
from bot.workflows.core.record import Event, Record
from bot.workflows.core.roster import BOT
from bot.workflows.core.state import State, Verbal
from bot.workflows.core.step import Notice, Outcome


def begin(tx: Transaction, record: Record, outcome: Outcome[Any], by: Author) -> Record:
    with mailbag(tx) as bag:
        return _begin(bag, record, outcome, by)


def _begin(bag: Mailbag, record: Record, outcome: Outcome[Any], by: Author) -> Record:
    tx = bag.tx
    record = replace(record, state=_marked(record, "file", outcome, by), length=1)
    record, outcome = _numbered(tx, record, outcome, by)
    record = filing.add(tx, record)
    _announce(bag, record, "file", outcome, by)
    if not tx.roster.channel(record.state.channel):
        alerts.vacant(tx, record.state.channel)
    reminders.after_step(tx, record, outcome, by)
    return record


def apply(tx: Transaction, before: Record, step: str, outcome: Outcome[Any], by: Author) -> Record:
    with mailbag(tx) as bag:
        return _apply(bag, before, step, outcome, by)


def _apply(bag: Mailbag, before: Record, step: str, outcome: Outcome[Any], by: Author) -> Record:
    tx = bag.tx
    record = replace(
        before,
        state=_marked(before, step, outcome, by),
        length=before.length + 1,
        revision=before.revision + outcome.new_terms,
        since=before.since if outcome.state.status == before.state.status else tx.now,
    )
    record, outcome = _numbered(tx, record, outcome, by)
    filing.save(tx, before, record)
    acted = step in record.kind.steps and not record.kind.steps[step].aside
    settling.after_step(tx, before, record, by, acted=acted)
    more = settling.taken_back(tx, record, step, outcome.summary, by) + _confirmation(outcome, by)
    outcome = replace(outcome, notices=[*outcome.notices, *more])
    _announce(bag, record, step, outcome, by)
    reminders.drop_done(tx, record)
    if acted:
        reminders.after_step(tx, record, outcome, by)
    return record


def _numbered(
    tx: Transaction, record: Record, outcome: Outcome[Any], by: Author
) -> tuple[Record, Outcome[Any]]:
    if record.number or not outcome.numbered:
        return record, outcome
    number = numbering.issue(tx, record, by.at)
    issued = facts((f"{record.procedure.numbered_noun.title()} number", number))
    return replace(record, number=number), replace(outcome, details=issued + outcome.details)


def _marked(before: Record, step: str, outcome: Outcome[Any], by: Author) -> State:
    """The new state, with what the core keeps in it: verbal decisions and departures."""
    state: State = outcome.state
    # Taking a step back, or calling the whole record off, answers a dispute.
    undone = before.kind.reversed_by(step)
    called_off = step == before.kind.abort
    verbal = [v for v in state.verbal if not (v.step in undone or (v.disputed and called_off))]
    if by.typist and by.seat:
        decision = Verbal(
            seq=before.length + 1,
            step=step,
            summary=outcome.summary,
            decider=by.seat,
            name=by.actor.name,
            on_slack=bool(by.actor.slack),
            recorder=by.typist.slack,
        )
        verbal.append(decision)
    departures = dict.fromkeys(filter(None, (*state.departures, outcome.departure)))
    return state.but(verbal=tuple(verbal), departures=tuple(departures))


def _confirmation(outcome: Outcome[Any], by: Author) -> list[Notice]:
    if not (by.typist and by.seat and by.actor.slack):
        return []
    headline = f"Confirm what you decided by phone: {outcome.summary}"
    return [Notice(by.seat, headline, chased=True, asks="confirm", person=by.actor.slack)]


def _announce(bag: Mailbag, record: Record, step: str, outcome: Outcome[Any], by: Author) -> None:
    tx = bag.tx
    event = Event(
        seq=record.length,
        step=step,
        summary=outcome.summary,
        details=outcome.details,
        name=by.actor.name,
        party=by.seat,
        slack=by.sender.slack,
        typist=by.typist.name if by.typist else "",
        happened_at=by.at,
        logged_at=tx.now,
        status=record.state.status,
        revision=record.revision,
        departure=outcome.departure,
    )
    log.append(tx, record.id, event)
    distinct: dict[tuple[Party, str], Notice] = {}
    for notice in outcome.notices:
        distinct.setdefault((notice.party, notice.person), notice)
    for notice in distinct.values():
        bag.tell(record, notice, by.sender)
    outbox.add_entry(tx, record)
    for offshoot in outcome.opens:
        kind = next(k for k in record.procedure.kinds if isinstance(offshoot.state, k.state))
        _begin(bag, Record(0, record.procedure, kind, offshoot.state, tx.now), offshoot, by)
    for sequel in outcome.sequels:
        other = records.some(tx, [sequel.peer.id])[sequel.peer.id]
        _apply(bag, other, sequel.name, sequel.outcome, Author(BOT, tx.now))
