"""Bringing up again what someone took in hand and left undone."""

from datetime import timedelta
from typing import Any

from bot.actions.author import Author
from bot.storage import notices
from bot.storage.database import Transaction
from bot.storage.notices import Reminder
from bot.workflows.core.position import Party
from bot.workflows.core.record import Record
from bot.workflows.core.step import Outcome

REMIND_AFTER = timedelta(minutes=30)


def set_for(tx: Transaction, record: Record, party: Party, slack: str) -> None:
    """Someone has taken the party's work in hand; it comes up again if they leave it undone."""
    if _pressed(record, party):
        notices.set_reminder(tx, Reminder(record.id, party, slack), tx.now + REMIND_AFTER)


def _pressed(record: Record, party: Party) -> bool:
    near = (duty for duty in record.duties if duty.party.area == party.area)
    return any(duty.party == party and duty.pressing for duty in near)


def after_step(tx: Transaction, record: Record, outcome: Outcome[Any], by: Author) -> None:
    if by.party:
        set_for(tx, record, by.party, by.actor.slack or by.sender.slack)
    # Nobody is chased over their own step, so work that they hand themselves needs a reminder.
    for party in {notice.party for notice in outcome.notices if notice.chased} - {by.party}:
        seat = tx.roster.acting(party, record.state.area, tx.now)
        if by.sender.slack in tx.roster.addresses(seat):
            set_for(tx, record, party, by.sender.slack)


def drop_done(tx: Transaction, record: Record) -> None:
    standing = notices.reminders_of(tx, record.id)
    notices.drop_reminders(tx, (each for each in standing if not _pressed(record, each.party)))
