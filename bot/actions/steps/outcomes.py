"""Applying an outcome. It goes one way: decide, store, notify, draw."""

from dataclasses import replace
from typing import Any

from bot.actions.change import Author, Change
from bot.actions.notifying.notices import notify
from bot.actions.notifying.router import Router, routing
from bot.actions.notifying.settling import concerned_by
from bot.actions.steps.attaching import attach
from bot.actions.steps.deciding import decide
from bot.actions.steps.duplicates import clear_flags
from bot.storage import filing, log, outbox, packs, records, redraws
from bot.storage.database import Transaction
from bot.workflows.core.ledger_forms import check_times
from bot.workflows.core.people import BOT
from bot.workflows.core.position import Party
from bot.workflows.core.procedure import Kind, Procedure
from bot.workflows.core.record import Record
from bot.workflows.core.step import Outcome


def begin(
    tx: Transaction, procedure: Procedure, kind: Kind[Any], outcome: Outcome[Any], by: Author
) -> Record:
    """Files a new record."""
    return apply(tx, Record(0, procedure, kind, outcome.state, tx.now), "file", outcome, by)


def apply(tx: Transaction, before: Record, step: str, outcome: Outcome[Any], by: Author) -> Record:
    with routing(tx) as router:
        return _apply(router, before, step, outcome, by)


def _apply(router: Router, before: Record, step: str, outcome: Outcome[Any], by: Author) -> Record:
    tx = router.tx
    check_times(before.state, outcome.state, before.procedure.zone)
    if before.state.ended:
        packs.unpack_record(tx, before.id)
    change = _store(tx, decide(tx, before, step, outcome, by))
    attach(tx, change.record, outcome.files, by.sender.person)
    concerned = notify(router, change)
    _draw(tx, change, concerned)
    for filed in outcome.opens:
        kind = next(k for k in before.procedure.kinds if isinstance(filed.state, k.state))
        _apply(router, Record(0, before.procedure, kind, filed.state, tx.now), "file", filed, by)
    for sequel in outcome.sequels:
        other = records.some(tx, [sequel.peer.id])[sequel.peer.id]
        _apply(router, other, sequel.name, sequel.outcome, Author(BOT, tx.now))
    clear_flags(tx, before, change.record)
    if then := outcome.then:
        arranger = Author(BOT, tx.now, then.party, then.party)
        return _apply(router, change.record, then.name, then.run(change.record.state), arranger)
    return change.record


def _store(tx: Transaction, change: Change) -> Change:
    if change.before:
        filing.save(tx, change.before, change.record)
    else:
        change = replace(change, record=filing.add(tx, change.record))
    log.append(tx, change.record.id, change.event)
    return change


def _draw(tx: Transaction, change: Change, concerned: set[Party]) -> None:
    """Posts the entry, and flags the card and the pings that now read otherwise."""
    before, record = change.before, change.record
    if before and {*before.state.verbal} - {*record.state.verbal}:
        redraws.flag_everything(tx, record.id)
    elif before and record.title != before.title:
        redraws.flag(tx, record.id)
    elif before and record.revision != before.revision:
        told = {notice.party for notice in change.notices if not notice.person}
        redraws.flag_new_terms(tx, record, told - concerned_by(change))
    elif before:
        redraws.flag(tx, record.id, concerned)
    if before and record.urgency > before.urgency:
        redraws.promote(tx, record)
    if not change.by.in_thread:
        outbox.add_entry(tx, record)
