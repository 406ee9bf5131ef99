"""What a change means for the asks that are open. None ends but by its own answer or truth."""

from dataclasses import replace

from bot.actions.change import Change
from bot.storage import log, notifications
from bot.storage.database import Transaction
from bot.workflows.core.fields import PICKER_STEP
from bot.workflows.core.notification import Answer, Notification
from bot.workflows.core.position import Party
from bot.workflows.core.questions import ANSWER
from bot.workflows.core.record import Record
from bot.workflows.core.state import Urgency
from bot.workflows.core.step import Notice


def concerned_by(change: Change) -> set[Party]:
    """The parties that acted, or whose duties changed. A record may have hundreds of others."""
    # A kind with hundreds of duties keeps the same objects, which need no comparing.
    before = change.before.duties if change.before else []
    old, new = ({id(duty): duty for duty in duties} for duties in (before, change.record.duties))
    changed = {old[at] for at in old.keys() - new} ^ {new[at] for at in new.keys() - old}
    return {duty.party for duty in changed} | set(filter(None, (change.by.party, change.by.seat)))


def settle(
    tx: Transaction, change: Change, concerned: set[Party], notices: list[Notice]
) -> list[Notification]:
    """Stores what the change does to each open ask that it may touch, and returns them all."""
    before, record = change.before, change.record
    if not before:
        return []
    all_of_them = change.reversed or (
        before.state.ended,
        before.state.undecided,
        before.urgency,
    ) != (record.state.ended, record.state.undecided, record.urgency)
    replaced = {(n.party, n.during.name) for n in notices if n.during and n.during.latest_only}
    settled = []
    for told in notifications.open_on(tx, record.id, None if all_of_them else concerned):
        true = (told.party, told.truth) not in replaced and _is_still_true(tx, change, told)
        after = _after(tx, change, before, told, true)
        if after is not told:
            notifications.save(tx, after)
            concerned.add(told.party)
        settled.append(after)
    return settled


def _is_still_true(tx: Transaction, change: Change, told: Notification) -> bool:
    if change.reversed and told.tells_of(change.reversed):
        return False
    if change.event.step in told.until:
        # One agency's step says nothing of another's.
        teller = log.entry(tx, told.record_id, told.seq).party
        if not _are_peers(teller, change.by.party):
            return False
    return told.is_true_of(change.record)


def _are_peers(one: Party | None, other: Party | None) -> bool:
    return bool(one and other and one != other and one.position == other.position)


def _after(
    tx: Transaction, change: Change, before: Record, told: Notification, true: bool
) -> Notification:
    by, step = change.by, change.event.step
    # A phoned or a late step answered it when it happened, not when it was typed.
    acted_at = max(by.at, told.created_at)
    duty = before.duty_to(told.party, told.asks, told.entry) if told.asks else None
    own = told.party in (by.party, by.seat) and (
        step in told.answers or bool(duty and step in duty.steps)
    )
    done = step == told.asks and by.party and not _are_peers(told.party, by.party)
    # A standing duty, such as the next report, stays after someone else has taken its step.
    met = done and not own and duty and duty.pressing and not told.is_pressing(change.record)
    if met or not true:
        if own or done:
            return told.ended(Answer.ACTED, acted_at, by.actor, change.event)
        return told.ended(Answer.WITHDRAWN, tx.now, entry=change.event)
    # A step answers nothing that came after its form was drawn, or after it really happened.
    known = told.seq <= (by.seen or told.seq) and told.created_at < by.at + PICKER_STEP
    # A phoned decision and a question are each answered alone.
    if own and known and not told.entry and told.asks != ANSWER.name:
        if not told.is_pressing(change.record) and step in (told.asks, *told.answers):
            return told.ended(Answer.ACTED, acted_at, by.actor, change.event)
        if told.chased:  # They have begun, and the rest is still owed.
            told = told.taken_in_hand(by.actor, tx.now)
    return follow_urgency(tx, change.record, told.reworded(change.record))


def follow_urgency(tx: Transaction, record: Record, told: Notification) -> Notification:
    """The ask at its present urgency. The time that it has waited at this rung still counts."""
    urgency = told.urgency if told.own_urgency else record.urgency_of(told.party, told.asks)
    if told.urgency is urgency:
        return told
    due_at = told.due_at
    if due_at and not told.in_hand:
        due_at = max(tx.now, due_at + tx.setup.wait(urgency) - tx.setup.wait(told.urgency))
    elif due_at and urgency is Urgency.LIFESAVING:  # Its Got it was for something less.
        due_at = min(due_at, tx.now + tx.setup.wait(urgency))
    elif told.chased and not due_at and urgency is Urgency.LIFESAVING:
        due_at = tx.now
    return replace(told, urgency=urgency, due_at=due_at)
