"""Letting go of notices that nobody will answer any more."""

from datetime import timedelta

from bot.storage import notices, outbox, records
from bot.storage.database import Transaction
from bot.workflows.core.notice import Answer
from bot.workflows.core.roster import NOBODY

# Long enough for an unanswered "stand down" to be seen in several morning reports.
AFTER_THE_END = timedelta(days=7)


def lapse(tx: Transaction) -> None:
    waiting = notices.still_open(tx)
    about = records.some(tx, (told.record_id for told in waiting))
    long_ago = tx.now - AFTER_THE_END
    for told in waiting:
        record = about.get(told.record_id)
        if record and record.state.ended and max(record.since, told.created_at) <= long_ago:
            notices.settle(tx, told, Answer.LAPSED, NOBODY)
            outbox.redraw(tx, told.record_id, [told.party])
