"""Working out what an outcome makes of a record: its next state, its number and its log entry."""

from dataclasses import replace
from typing import Any

from bot.actions.change import Author, Change
from bot.actions.steps import duplicates, numbering
from bot.storage import log, notifications
from bot.storage.database import Transaction
from bot.workflows.core.attachments import listed
from bot.workflows.core.common import disputed
from bot.workflows.core.position import Party
from bot.workflows.core.prose import facts
from bot.workflows.core.record import Event, Record
from bot.workflows.core.reversals import standing, within_reach
from bot.workflows.core.state import Duty, State, Undoable, Verbal
from bot.workflows.core.step import Notice, Outcome, resumed


def decide(tx: Transaction, before: Record, step: str, outcome: Outcome[Any], by: Author) -> Change:
    """The change that an outcome makes. Nothing is written but the count of numbers.

    For a filing, `before` has no entries yet.
    """
    state, taken_back = _with_undoable(tx, before, step, outcome.state, by)
    stays = not before.length or outcome.state.status == before.state.status
    record = replace(
        before,
        state=_marked(before, step, replace(outcome, state=state), by, taken_back),
        length=before.length + 1,
        since=before.since if stays else tx.now,
    ).seen_with(tx.roster)
    record = duplicates.flagged(tx, by.sender, before, record)
    record = _revised(tx, before, record, new_terms=outcome.new_terms)
    details = (*outcome.details, *listed(outcome.files))
    details += facts(("Answered", "by link" if by.sender.link else ""))
    if outcome.numbered and not record.number:
        number = numbering.issue(tx, record, by.at)
        record = record.but(number=number)
        details = facts((f"{record.procedure.numbered_noun.title()} number", number)) + details
    acts_on = outcome.acts_on or _decisions(before, step, outcome.state)
    event = Event(
        seq=record.length,
        step=step,
        summary=outcome.summary,
        details=details,
        name=by.actor.name,
        party=by.seat,
        person=by.actor.person,
        entered_by=by.sender.person,
        typist=by.typist.name if by.typist else "",
        happened_at=by.at,
        logged_at=tx.now,
        status=record.state.status,
        revision=record.revision,
        departure=outcome.departure,
        acts_on=(taken_back.seq,) if taken_back else acts_on,
    )
    notices = (*_asked_again(before, record, event), *outcome.notices)
    return Change(before if before.length else None, record, event, notices, by, taken_back)


def _decisions(before: Record, step: str, after: State) -> tuple[int, ...]:
    """The phoned decision that the step confirmed, disputed or upheld."""
    if step not in before.kind.steps or not before.kind.steps[step].decisions:
        return ()
    return tuple(each.seq for each in before.state.verbal if each not in after.verbal)


def _revised(tx: Transaction, before: Record, after: Record, *, new_terms: bool) -> Record:
    """The record at its next revision, if any button that was sent no longer means the same."""
    state, revision = after.state, before.revision + 1
    asked = {party.key: revision for party in _asked_for_more(tx, before, after)}
    if not (new_terms or asked):
        return after
    if asked or state.same_terms:
        same_terms = 0 if new_terms else state.same_terms + 1
        state = state.but(asked_more=state.asked_more | asked, same_terms=same_terms)
    return after.but(state=state, revision=revision)


def _asked_for_more(tx: Transaction, before: Record, after: Record) -> tuple[Party, ...]:
    """Whose one tap would now agree to more, if any of them has been sent its button."""

    def has_grown(duty: Duty) -> bool:
        was = before.duty_to(duty.party, duty.steps[0])
        return any(n > (was.covers.get(key, 0) if was else 0) for key, n in duty.covers.items())

    grown = [duty for duty in after.duties if duty.covers and before.length and has_grown(duty)]
    sent = notifications.of(tx, before.id) if grown else []
    outdated = any(told.stands_for(duty) for duty in grown for told in sent)
    return tuple(duty.party for duty in grown) if outdated else ()


def _with_undoable(
    tx: Transaction, before: Record, name: str, state: State, by: Author
) -> tuple[State, Event | None]:
    """The state with the entries that can then be undone, and the one that the step takes back."""
    kind = before.kind
    if not (step := kind.steps.get(name)) or not (step.reversal or kind.reversed_by(name)):
        return state, None
    events = log.of(tx, before.id)
    entries = standing(before, events)
    if step.reversal:
        this = Undoable(seq=before.length + 1, step=name, party=by.seat)
        return state.but(undoable=(*entries, this)), None
    if not (seq := by.entry or max(within_reach(before, step, by.party, entries), default=0)):
        return state, None
    state = state.but(undoable=tuple(each for each in entries if each.seq != seq))
    if events[seq - 1].step == kind.abort:
        revived = _unsettled(before, events)
        state = state.but(verbal=tuple(sorted((*state.verbal, *revived), key=lambda v: v.seq)))
    return state, events[seq - 1]


def _unsettled(record: Record, events: list[Event]) -> list[Verbal]:
    """The disputes that nothing answered but calling the record off. They come back with it."""
    # The last word on each entry.
    latest = {seq: event.step for event in events for seq in event.acts_on}
    held = {each.seq for each in record.state.verbal}
    undoable = {each.seq for each in standing(record, events)}
    return [
        Verbal(
            seq=event.seq,
            step=event.step,
            summary=event.summary,
            decider=event.party,
            name=event.name,
            person=event.person,
            recorder=event.entered_by,
            disputed=True,
        )
        for event in events
        if event.party and latest.get(event.seq) == "dispute" and event.seq not in held
        if event.seq in undoable or not record.kind.steps[event.step].reversal
    ]


def _asked_again(before: Record, record: Record, event: Event) -> list[Notice]:
    """Asks for the close that a dispute had held up."""
    if not disputed(before.state) or disputed(record.state):
        return []
    return resumed(event.summary, (d for d in record.duties if d.steps[0] in record.kind.closes))


def _marked(
    before: Record, step: str, outcome: Outcome[Any], by: Author, taken_back: Event | None
) -> State:
    """The new state, with what the core keeps in it: verbal decisions and departures."""
    state: State = outcome.state
    # Taking a step back, or calling the whole record off, answers a dispute.
    undone = taken_back.seq if taken_back else 0
    called_off = step == before.kind.abort
    verbal = [v for v in state.verbal if not (v.seq == undone or (v.disputed and called_off))]
    if by.typist and by.seat:
        decision = Verbal(
            seq=before.length + 1,
            step=step,
            summary=outcome.summary,
            decider=by.seat,
            name=by.actor.name,
            person=by.actor.person,
            recorder=by.typist.person,
        )
        verbal.append(decision)
    kept = (each for each in state.departures if not (taken_back and each == taken_back.departure))
    departures = dict.fromkeys(filter(None, (*kept, outcome.departure)))
    return state.but(verbal=tuple(verbal), departures=tuple(departures))
