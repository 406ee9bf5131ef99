"""Flagging a request that may repeat an earlier one."""

from bot.storage.database import Transaction
from bot.storage.duplicates import similar
from bot.workflows.core.people import Actor
from bot.workflows.core.record import Record, reference


def similar_to(tx: Transaction, actor: Actor, record: Record) -> tuple[str, ...]:
    return tuple(map(reference, similar(tx, actor, record)))


def flagged(tx: Transaction, actor: Actor, before: Record, record: Record) -> Record:
    """The record with the earlier ones that it may repeat, if what it asks for is new."""
    if not (record.kind.again and record.state.unweighed):
        return record
    if before.length and before.gist == record.gist:
        return record
    found = similar_to(tx, actor, record)
    return record if found == record.state.similar else record.suspecting(found)
