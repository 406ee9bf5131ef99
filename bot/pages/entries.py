"""A record's log, whole or a few entries at a time."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from bot.actions.access import readable_record
from bot.pages.overview import Overview, overview
from bot.storage import log, notifications
from bot.storage.database import Transaction
from bot.workflows.core.commands import Button, ShowLog
from bot.workflows.core.notification import Notification
from bot.workflows.core.people import Actor
from bot.workflows.core.prose import Fact
from bot.workflows.core.record import Event, Record
from bot.workflows.core.wording import dotted


@dataclass(frozen=True)
class Entry:
    summary: str
    departure: str
    details: tuple[Fact, ...]
    byline: str
    # What has become of each of its asks. Only the whole log has these.
    asks: tuple[str, ...] = ()


@dataclass(frozen=True)
class EntriesPage:
    """The entries that make one reply in a card's thread."""

    name: str
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class LogPage:
    record: Overview
    # The entries from `start` on. The first of a log is at 0.
    start: int
    entries: tuple[Entry, ...]
    back: Button


def _entries(record: Record, events: Iterable[Event]) -> tuple[Entry, ...]:
    exercise = record.state.exercise and "EXERCISE"
    return tuple(
        Entry(each.summary, each.departure, each.details, dotted(exercise, record.byline(each)))
        for each in events
    )


def _fate(record: Record, told: Notification) -> str:
    at, who = told.answered_at or told.acknowledged_at or told.sent_at, told.answered_name
    who = who if told.answer else told.acknowledged_name
    return f"{told.party}, “{told.headline}”: {dotted(told.progress, who, at and record.when(at))}"


def some_entries(tx: Transaction, record: Record, first: int, last: int) -> EntriesPage:
    return EntriesPage(record.name, _entries(record, log.of(tx, record.id)[first - 1 : last]))


def whole_log(tx: Transaction, reader: Actor, query: ShowLog) -> LogPage:
    record = readable_record(tx, reader, query.record)
    events, asked = log.of(tx, record.id)[query.start :], defaultdict(list)
    for told in notifications.of(tx, record.id):
        if told.chased or told.asks or told.caller or told.digested:
            asked[told.seq].append(_fate(record, told))
    entries = tuple(
        replace(entry, asks=tuple(asked[event.seq]))
        for event, entry in zip(events, _entries(record, events), strict=True)
    )
    return LogPage(overview(record), query.start, entries, record.open_button)
