"""Lists of records: those that are open, and those that a search finds."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from bot.actions.access import none_called, procedure_named, require_roster
from bot.pages.overview import Stage
from bot.storage import records, search
from bot.storage.database import Transaction
from bot.workflows.core.cells import quoted
from bot.workflows.core.commands import Button, Find, ShowList
from bot.workflows.core.filters import OPEN, Filter, Reading, read_filter
from bot.workflows.core.people import Actor
from bot.workflows.core.procedure import noun_for
from bot.workflows.core.record import Record
from bot.workflows.core.unreadable import ADVICE, cannot_be_read
from bot.workflows.core.wording import count, series, span

PAGE = 20


@dataclass(frozen=True)
class Listed:
    title: str
    task: str
    status: str
    stage: Stage
    age: str
    button: Button
    priority: str = ""


@dataclass(frozen=True)
class ListPage:
    """The open records, newest first, a page at a time."""

    title: str
    heading: str
    rows: tuple[Listed, ...]
    # Which these are, and the way on, where there are more.
    showing: str = ""
    older: Button | None = None
    # Names those that are left out because they cannot be read.
    unreadable: str = ""
    # What was made of the words that were typed.
    understood: str = ""


@dataclass(frozen=True)
class FoundPage:
    heading: str
    rows: tuple[Listed, ...]
    unreadable: str = ""
    understood: str = ""


def unreadable_note(tx: Transaction) -> str:
    named = cannot_be_read(tx.unreadable.values())
    return named and f"{named}. {ADVICE}"


def rows_of(listed: Iterable[Record], now: datetime) -> tuple[Listed, ...]:
    return tuple(
        Listed(
            record.title,
            record.card.task.text,
            record.status,
            Stage.of(record.state),
            span(now - record.state.requested_at),
            record.open_button,
            record.card.priority,
        )
        for record in listed
    )


def listing(tx: Transaction, reader: Actor, query: ShowList, noun: str = "") -> ListPage:
    procedure = procedure_named(tx, query.procedure) if query.procedure else None
    records.note_unreadable(tx, reader, procedure)
    rows = rows_of(records.newest_open(tx, reader, procedure, query.start, PAGE), tx.now)
    counts = records.count_open(tx, reader, procedure)
    noun = noun or noun_for([procedure] if procedure else (tx.setup.kinds[k][0] for k in counts))
    return _paged(query, f"open {noun}", rows, sum(counts.values()))


def _paged(query: ShowList, noun: str, rows: tuple[Listed, ...], total: int) -> ListPage:
    end, heading = query.start + len(rows), count(total, noun) if total else f"No {noun}s"
    page = ListPage(f"{noun.capitalize()}s", heading, rows)
    if total <= end:
        return page
    older = Button("Older", query.but(start=end))
    return replace(page, showing=f"Showing {query.start + 1} to {end}.", older=older)


def _understood(reading: Reading) -> str:
    used, unused = str(reading.filter), series(map(quoted, reading.unused))
    return " ".join(filter(None, (used and f"Only: {used}.", unused and f"Not used: {unused}.")))


def _filtered(tx: Transaction, reader: Actor, query: ShowList) -> ListPage:
    """Only open records, unless a status is named."""
    procedure = procedure_named(tx, query.procedure) if query.procedure else None
    reading = read_filter(query.words, search.known_names(tx, reader, procedure))
    noun, wanted = noun_for([procedure] if procedure else tx.setup.procedures), reading.filter
    if not wanted.status:
        noun, wanted = f"open {noun}", wanted.but(status=(OPEN,))
    records.note_unreadable(tx, reader, procedure)
    chosen = search.query(tx, reader, wanted, procedure)
    rows = rows_of(search.newest(tx, chosen, PAGE, query.start), tx.now)
    page = _paged(query, noun, rows, search.count(tx, chosen))
    return replace(page, understood=_understood(reading))


def open_records(tx: Transaction, reader: Actor, query: ShowList) -> ListPage:
    require_roster(tx, reader)
    page = _filtered(tx, reader, query) if query.words else listing(tx, reader, query)
    return replace(page, unreadable=unreadable_note(tx))


def find(tx: Transaction, reader: Actor, query: Find) -> FoundPage:
    """By any of their numbers and, unless `numbers_only`, by their words."""
    require_roster(tx, reader)
    procedure = procedure_named(tx, query.procedure) if query.procedure else None
    found, reading = records.named(tx, reader, procedure, query.words), read_filter(query.words)
    if query.numbers_only and not (found or tx.unreadable):
        raise none_called(query.words)
    if not query.numbers_only and reading.filter != Filter():
        by_words = search.newest(tx, search.query(tx, reader, reading.filter, procedure), PAGE + 1)
        found = list({record.id: record for record in found + by_words}.values())
    heading = f"The newest {PAGE} found; add a word to narrow it" if len(found) > PAGE else ""
    heading = heading or f"{len(found) + len(tx.unreadable) or 'Nothing'} found"
    understood = "" if query.numbers_only else _understood(reading)
    return FoundPage(heading, rows_of(found[:PAGE], tx.now), unreadable_note(tx), understood)
