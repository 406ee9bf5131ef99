"""Writing down what a step came to: the record, its log, its notices and its messages."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from bot.actions import alerts, numbering
from bot.actions.mailbag import Mailbag, mailbag
from bot.storage import filing, log, notices, outbox, records
from bot.storage.database import Transaction
from bot.storage.notices import Reminder
from bot.workflows.core.notice import Answer, Told
from bot.workflows.core.position import Party
from bot.workflows.core.prose import facts
from bot.workflows.core.record import Event, Record
from bot.workflows.core.roster import BOT, Actor
from bot.workflows.core.state import Duty, State, Verbal
from bot.workflows.core.step import Notice, Outcome

REMIND_AFTER = timedelta(minutes=30)


@dataclass(frozen=True)
class Author:
    """Who decided, for which party, in which position and when; and who typed, if someone else."""

    actor: Actor
    at: datetime
    party: Party | None = None
    seat: Party | None = None
    typist: Actor | None = None

    @property
    def sender(self) -> Actor:
        return self.typist or self.actor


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
    _remind(tx, record, outcome, by)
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

    # A record may have hundreds of parties. Only these can have a notice settled or a ping changed.
    concerned = {duty.party for duty in _changed(before.duties, record.duties)}
    concerned |= set(filter(None, (by.party, by.seat)))
    acted = step in record.kind.steps and not record.kind.steps[step].aside
    _settle(tx, record, notices.open_for(tx, record.id, concerned), by if acted else None)
    if record.state.ended and not before.state.ended and before.state.undecided:
        _drop(tx, record, [n for n in notices.of(tx, record.id) if n.chased and not n.asks])
    if {*before.state.verbal} - {*record.state.verbal}:
        outbox.redraw_everything(tx, record.id)
    else:
        same_terms = (record.revision, record.title) == (before.revision, before.title)
        outbox.redraw(tx, record.id, concerned if same_terms else None)
    more = _taken_back(tx, record, step, outcome.summary, by) + _confirmation(outcome, by)
    outcome = replace(outcome, notices=[*outcome.notices, *more])
    _announce(bag, record, step, outcome, by)

    reminders = notices.reminders_of(tx, record.id)
    notices.drop_reminders(tx, (each for each in reminders if not _pressed(record, each.party)))
    if acted:
        _remind(tx, record, outcome, by)
    return record


def remind_later(tx: Transaction, record: Record, party: Party, slack: str) -> None:
    """Someone has taken the party's work in hand; it comes up again if they leave it undone."""
    if _pressed(record, party):
        notices.set_reminder(tx, Reminder(record.id, party, slack), tx.now + REMIND_AFTER)


def _changed(before: list[Duty], after: list[Duty]) -> set[Duty]:
    """A kind with hundreds of duties keeps the same objects, which need no comparing."""
    old, new = ({id(duty): duty for duty in duties} for duties in (before, after))
    return {old[at] for at in old.keys() - new} ^ {new[at] for at in new.keys() - old}


def _pressed(record: Record, party: Party) -> bool:
    near = (duty for duty in record.duties if duty.party.area == party.area)
    return any(duty.party == party and duty.pressing for duty in near)


def _remind(tx: Transaction, record: Record, outcome: Outcome[Any], by: Author) -> None:
    if by.party:
        remind_later(tx, record, by.party, by.actor.slack or by.sender.slack)
    # Nobody is chased over their own step, so work that they hand themselves needs a reminder.
    for party in {notice.party for notice in outcome.notices if notice.chased} - {by.party}:
        if by.sender.slack in tx.roster.addresses(
            tx.roster.acting(party, record.state.area, tx.now)
        ):
            remind_later(tx, record, party, by.sender.slack)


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


def _settle(tx: Transaction, record: Record, waiting: list[Told], by: Author | None) -> None:
    owed = {(d.party, step) for d in (record.duties if waiting else ()) for step in d.steps}
    for told in waiting:
        # Acting shows that a request for action was heard, but not news that is still on its way.
        heard = told.asks or told.sent_at or told.caller
        if by and told.party in (by.party, by.seat) and heard:
            notices.settle(tx, told, Answer.ACTED, by.actor)
        elif told.asks and (told.party, told.asks) not in owed:
            notices.settle(tx, told, Answer.MOOT, Actor("", ""))


def _drop(tx: Transaction, record: Record, overtaken: list[Told]) -> None:
    """Nobody is woken for news that is no longer true."""
    waiting = [told for told in overtaken if told.open]
    for told in waiting:
        notices.settle(tx, told, Answer.MOOT, Actor("", ""))
    outbox.redraw(tx, record.id, {told.party for told in waiting})


def _taken_back(
    tx: Transaction, record: Record, step: str, summary: str, by: Author
) -> list[Notice]:
    """Stops the chase of a reversed step, and gives the notices of the reversal.

    They go to whoever took the step or was told of it, and are chased where that was.
    """
    undone = record.kind.reversed_by(step)
    for event in reversed(log.of(tx, record.id) if undone else []):
        if not (event.step in undone and event.party and by.party):
            continue
        # One agency never takes back another's answer.
        if event.party == by.party or event.party.position != by.party.position:
            told = [each for each in notices.of(tx, record.id) if each.seq == event.seq]
            _drop(tx, record, told)
            return [
                *(Notice(n.party, summary, n.chased) for n in told),
                Notice(event.party, summary),
            ]
    return []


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
