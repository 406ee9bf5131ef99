"""What happens because time has passed: clocks ring, notices climb, and people are reminded."""

from bot.actions import outcomes
from bot.actions.author import Author
from bot.actions.mailbag import mailbag
from bot.storage import holders, notices, outbox, records
from bot.storage.database import Transaction
from bot.workflows.core.authority import Authority
from bot.workflows.core.notice import Role
from bot.workflows.core.roster import BOT
from bot.workflows.core.step import Notice


def anything_due(tx: Transaction) -> bool:
    expired = holders.expired_transfers(tx.connection, tx.now)
    return bool(expired or records.due(tx) or notices.due(tx) or notices.reminders_due(tx))


def ring_clocks(tx: Transaction) -> None:
    for record in records.due(tx):
        clock = record.clocks[0]
        outcome = clock.ring(record.state, tx.now)
        outcomes.apply(tx, record, clock.name, outcome, Author(BOT, tx.now))
        # Whoever the clock has just chased needs no reminder on top.
        chased = {notice.party for notice in outcome.notices if notice.chased}
        reminders = notices.reminders_of(tx, record.id)
        notices.drop_reminders(tx, (each for each in reminders if each.party in chased))


def chase(tx: Transaction) -> None:
    overdue, undone = notices.due(tx), notices.reminders_due(tx)
    about = records.some(tx, {n.record_id for n in overdue} | {r.record_id for r in undone})
    with mailbag(tx) as bag:
        for told in overdue:
            if told.record_id in about:
                bag.climb(about[told.record_id], told)
            else:  # Its procedure has been switched off.
                notices.save(tx, told, None)
        for reminder in (each for each in undone if each.record_id in about):
            record = about[reminder.record_id]
            authority = Authority(record, tx.roster, tx.now)
            duty = next(d for d in record.duties if d.party == reminder.party and d.pressing)
            # Someone who only made a call hands the reminder on, if the party is on Slack.
            seat = authority.acting(duty.party)
            holds = seat in tx.roster.actor(reminder.slack).parties
            person = reminder.slack if holds or not tx.roster.addresses(seat) else ""
            notice = Notice(duty.party, authority.describe(duty), asks=duty.steps[0], person=person)
            bag.tell(record, notice, BOT, Role.REMIND)
    notices.drop_reminders(tx, undone)
    for record_id in {told.record_id for told in overdue}:
        outbox.redraw(tx, record_id, ())
