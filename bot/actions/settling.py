"""What a step means for the notices that are already out."""

from bot.actions.author import Author
from bot.storage import log, notices, outbox
from bot.storage.database import Transaction
from bot.workflows.core.notice import Answer, Told
from bot.workflows.core.record import Record
from bot.workflows.core.roster import NOBODY
from bot.workflows.core.state import Duty
from bot.workflows.core.step import Notice, inform


def after_step(tx: Transaction, before: Record, record: Record, by: Author, *, acted: bool) -> None:
    """Settles the notices that the step answered or overtook, and redraws what it changed."""
    # A record may have hundreds of parties. Only these can have a notice settled or a ping changed.
    concerned = {duty.party for duty in _changed(before.duties, record.duties)}
    concerned |= set(filter(None, (by.party, by.seat)))
    _settle(tx, record, notices.open_for(tx, record.id, concerned), by if acted else None)
    if record.state.ended and not before.state.ended and before.state.undecided:
        _drop(tx, record, [n for n in notices.of(tx, record.id) if n.chased and not n.asks])
    if {*before.state.verbal} - {*record.state.verbal}:
        outbox.redraw_everything(tx, record.id)
    else:
        same_terms = (record.revision, record.title) == (before.revision, before.title)
        outbox.redraw(tx, record.id, concerned if same_terms else None)


def _changed(before: list[Duty], after: list[Duty]) -> set[Duty]:
    """A kind with hundreds of duties keeps the same objects, which need no comparing."""
    old, new = ({id(duty): duty for duty in duties} for duties in (before, after))
    return {old[at] for at in old.keys() - new} ^ {new[at] for at in new.keys() - old}


def _settle(tx: Transaction, record: Record, waiting: list[Told], by: Author | None) -> None:
    owed = {(d.party, step) for d in (record.duties if waiting else ()) for step in d.steps}
    for told in waiting:
        # Acting shows that a request for action was heard, but not news that is still on its way.
        heard = told.asks or told.sent_at or told.caller
        if by and told.party in (by.party, by.seat) and heard:
            notices.settle(tx, told, Answer.ACTED, by.actor)
        elif told.asks and (told.party, told.asks) not in owed:
            notices.settle(tx, told, Answer.MOOT, NOBODY)


def _drop(tx: Transaction, record: Record, overtaken: list[Told]) -> None:
    """Nobody is woken for news that is no longer true."""
    waiting = [told for told in overtaken if told.open]
    for told in waiting:
        notices.settle(tx, told, Answer.MOOT, NOBODY)
    outbox.redraw(tx, record.id, {told.party for told in waiting})


def taken_back(
    tx: Transaction, record: Record, step: str, summary: str, by: Author
) -> list[Notice]:
    """Stops the chase of a reversed step, and gives the notices of the reversal.

    They go to whoever took the step or was told of it, and are chased where that was.
    """
    undone = record.kind.reversed_by(step)
    for event in reversed(log.of(tx, record.id) if undone else []):
        # One agency never takes back another's answer.
        theirs, ours = event.party, by.party
        a_peers = theirs and ours and theirs != ours and theirs.position == ours.position
        if event.step in undone and not a_peers:
            told = [each for each in notices.of(tx, record.id) if each.seq == event.seq]
            _drop(tx, record, told)
            again = [Notice(each.party, summary, each.chased) for each in told]
            return again + inform(summary, *filter(None, [theirs]))
    return []
