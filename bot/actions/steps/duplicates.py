"""Flagging a request that may repeat an earlier one."""

from bot.storage import filing, redraws
from bot.storage.database import Transaction
from bot.storage.duplicates import similar, suspected_of_repeating
from bot.workflows.core.closing import called_off
from bot.workflows.core.people import Actor
from bot.workflows.core.record import Record, reference


def similar_to(tx: Transaction, actor: Actor, record: Record) -> tuple[str, ...]:
    return tuple(map(reference, similar(tx, actor, record)))


def flagged(tx: Transaction, actor: Actor, before: Record, record: Record) -> Record:
    """The record with the earlier ones that it may repeat, if what it asks for is new.

    One that is reinstated is as new as any, unless it is because it was linked by mistake.
    """
    if not (record.kind.again and record.state.unweighed):
        return record
    reinstated = before.length and before.state.ended and not before.state.duplicate_of
    if before.length and before.gist == record.gist and not reinstated:
        return record
    found = similar_to(tx, actor, record.but(id=0) if reinstated else record)
    return record if found == record.state.similar else record.suspecting(found)


def clear_flags(tx: Transaction, before: Record, record: Record) -> None:
    """Once a request is called off, another that is cancelled as its duplicate would be lost."""
    if record.kind.again and called_off(record.state) and not before.state.ended:
        for other in suspected_of_repeating(tx, record):
            rest = tuple(each for each in other.state.similar if each != record.reference)
            filing.save(tx, other, other.suspecting(rest))
            redraws.flag(tx, other.id)
