"""The verbs that only show something."""

from collections.abc import Callable

from bot.actions import access, documents, phoned, setup
from bot.actions.dialog import Press
from bot.storage import log, notices, records
from bot.views import details, duty, lists
from bot.views.blocks import Block, actions, context
from bot.workflows.core.authority import Authority
from bot.workflows.core.procedure import noun_for

Screen = tuple[str, list[Block]]


def _authority(press: Press) -> Authority:
    record = access.record_behind_button(press.tx, press.actor, press.ticket.subject)
    return Authority(record, press.tx.roster, press.tx.now)


def _open(press: Press) -> Screen:
    authority = _authority(press)
    record = authority.record
    told = notices.of(press.tx, record.id)
    return record.reference, details.whole(authority, told, press.actor, press.ticket.revision)


def _log(press: Press) -> Screen:
    record = _authority(press).record
    events = log.of(press.tx, record.id)
    return f"Log of {record.reference}", details.log(record, events, press.ticket.revision)


def _decisions(press: Press) -> Screen:
    authority = _authority(press)
    phoned.require_coordinator(press.actor, authority)
    return "Phoned decision", details.phoned_decisions(authority, press.actor)


def _papers(press: Press) -> Screen:
    about, offers = documents.on_offer(press)
    return "Documents", [context(about), *actions(offers)]


def open_requests(press: Press) -> Screen:
    tx, name = press.tx, press.ticket.name
    access.require_roster(tx, press.actor)
    procedure = access.procedure_named(tx, name) if name else None
    found = records.still_open(tx, press.actor, procedure)
    noun = noun_for([procedure] if procedure else (record.procedure for record in found))
    return f"Open {noun}s", lists.open_list(name, noun, found, press.ticket.subject, tx.now)


def _duty(press: Press) -> Screen:
    if not press.actor.edits_roster:
        access.require_roster(press.tx, press.actor)
    return "Duty roster", duty.roster(press.tx, press.actor, press.ticket.subject)


def _setup(press: Press) -> Screen:
    setup.require_editor(press.tx, press.actor)
    return "Set up", duty.setup(press.tx) + duty.recent_changes(press.tx)


SCREENS: dict[str, Callable[[Press], Screen]] = {
    "open": _open,
    "log": _log,
    "decisions": _decisions,
    "papers": _papers,
    "list": open_requests,
    "duty": _duty,
    "setup": _setup,
}
