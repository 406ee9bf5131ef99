"""Transactions.

Writers take turns: SQLite allows no other way, and on PostgreSQL one advisory lock gives the same
order. A step holds the turn for a few milliseconds, and in exchange no two steps, senders or
schedulers can race or deadlock, in any number of processes.
"""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

# Until Python 3.12, that of functools holds one lock for all instances while it waits.
from propcache.api import cached_property
from sqlalchemy import Connection, CursorResult, Executable, Table, exc, func, select

from bot.storage import counters, deadline, engines, holders, tables
from bot.storage.deadline import Deadline
from bot.workflows.core.procedure import Setup
from bot.workflows.core.record import Record
from bot.workflows.core.roster import Roster
from bot.workflows.core.unreadable import Unreadable

# Parents come before the rows that point to them.
_INSERTS = {table: table.insert() for table in tables.metadata.sorted_tables}
# The tables whose ids come from `next_id`. Nothing may take one from their sequences.
_NUMBERED = (tables.notices, tables.posts)
_OPENING = select(
    counters.value_of("roster"),
    *(select(func.max(table.c.id)).scalar_subquery() for table in _NUMBERED),
)
_LONGEST_STEP_SECONDS = 0.01


class Unavailable(Exception):
    """The database is away, busy or full."""


class Busy(Unavailable):
    """Another writer has kept its turn for too long, or the deadline has passed."""


class Transaction:
    def __init__(self, database: "Database", connection: Connection, *, write: bool) -> None:
        self.connection = connection
        self.setup = database.setup
        self.now = database.clock()
        # It has left something for the sender.
        self.posted = False
        # The records that it has asked for and could not read, by id.
        self.unreadable: dict[int, Unreadable] = {}
        self.suspects = database.suspects
        self.remembered, self.last_read = database.remembered, database.last_read
        # The roster as it was read before changes that have yet to take effect.
        self.earlier_roster: Roster | None = None
        # The incident that it has just looked for, by procedure and folded name. 0 is none.
        self.incident_found: dict[tuple[str, str], int] = {}
        # Called before each statement, so that a reader can let others have the processor.
        self.give_way: Callable[[], None] = lambda: None
        self._rosters = database.rosters
        self._write = write
        self._unwritten: dict[Table, list[dict[str, Any]]] = defaultdict(list)
        self._last_ids: dict[Table, int] = {}

    def execute(self, statement: Executable, values: Any = None) -> CursorResult[*tuple[Any, ...]]:
        self.give_way()
        self.flush()
        return self.connection.execute(statement, values)

    def insert(self, table: Table, row: dict[str, Any]) -> None:
        """Adds a row before the next statement or the commit, in one go with its table's others.

        The rows of one table must all name the same columns.
        """
        self._unwritten[table].append(row)

    def flush(self) -> None:
        if self._unwritten:
            for table, statement in _INSERTS.items():
                if rows := self._unwritten.pop(table, None):
                    self.connection.execute(statement, rows)

    def next_id(self, table: Table) -> int:
        """An id for a row that is yet to be written. Writers take turns, so nobody else has it."""
        if not self._last_ids:
            self._open()
        self._last_ids[table] += 1
        return self._last_ids[table]

    def _open(self) -> int:
        """Reads the roster's version and, since a writer will want them, the last ids."""
        version, *last = self.connection.execute(_OPENING).one()
        self._last_ids = self._last_ids or {t: n or 0 for t, n in zip(_NUMBERED, last, strict=True)}
        return version or 0

    @cached_property
    def roster(self) -> Roster:
        version = self._open() if self._write else counters.read(self.connection, "roster")
        if (roster := self._rosters.get(version)) is None:
            roster = holders.load(self.connection, self.setup.positions, self.setup.linked)
            self._rosters.clear()
            self._rosters[version] = roster
        return roster

    def roster_changed(self) -> None:
        self.earlier_roster = self.earlier_roster or vars(self).get("roster")
        counters.advance(self.connection, "roster")
        # Others must not see this roster before it is committed.
        self._rosters = {}
        vars(self).pop("roster", None)


class Database:
    def __init__(
        self, url: str, setup: Setup, clock: Callable[[], datetime] = lambda: datetime.now(UTC)
    ) -> None:
        self.engine = engines.open_engine(url)
        # None on PostgreSQL.
        self.file = Path(self.engine.url.database or "") if self.engine.name == "sqlite" else None
        self.write_failed = False
        self.setup = setup
        self.clock = clock
        self.rosters: dict[int, Roster] = {}
        # The records that any transaction could not read, until the scheduler looks into them.
        self.suspects: set[int] = set()
        # Records that were lately read in bulk, by the stored values that they were read from.
        self.remembered: dict[tuple[object, ...], Record] = {}
        # Likewise the last few of all, since a step and its messages read one again and again.
        self.last_read: dict[tuple[object, ...], Record] = {}
        # Set when a commit has left something in the outbox.
        self.outbox_changed = threading.Event()
        # Threads queue here rather than in SQLite, which would make them sleep and retry.
        self._turn = threading.Lock()
        self._committing = threading.Event()
        self._readers = threading.Semaphore(engines.CONNECTIONS - 1)
        # A token for each thread or request of this process that is waiting to write.
        self.queued: set[object] = set()
        # Those of Slack's requests that this process has yet to acknowledge.
        self.unacknowledged: set[Deadline] = set()

    @property
    def queue_length(self) -> int:
        return len(self.queued)

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        due = deadline.current()
        if not self._readers.acquire(timeout=due.patience):
            raise Busy("every connection is in use")
        try:
            with self._begin(due, write=False) as tx:
                yield tx
                # A rollback would make psycopg forget its prepared statements.
                tx.connection.commit()
        finally:
            self._readers.release()

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Commits on leaving; any exception, a refusal included, undoes everything."""
        due = deadline.current()
        self.queued.add(due)
        has_turn = self._turn.acquire(timeout=due.patience)
        self.queued.discard(due)
        if not has_turn:
            raise Busy("the database is busy")
        try:
            with self._begin(due, write=True) as tx:
                yield tx
                tx.flush()
                self._committing.set()
                _commit(tx.connection, due)
        except Unavailable:
            self.write_failed = True
            raise
        finally:
            self._committing.clear()
            self._turn.release()
        if self.file and self.queued:
            # SQLite frees the interpreter only while it waits for the disk. What follows this
            # commit is done during the next one, and so does not hold that writer up.
            self._committing.wait(_LONGEST_STEP_SECONDS)
        if tx.posted and not due.wakes_sender:
            self.outbox_changed.set()

    def try_writing(self) -> None:
        with self.write() as tx:
            counters.advance(tx.connection, "trial write")
        self.write_failed = False

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _begin(self, due: Deadline, *, write: bool) -> Iterator[Transaction]:
        if not due.left:
            raise Busy("the deadline has passed")
        try:
            with self.engine.connect() as connection:
                engines.begin(connection, due, write=write)
                yield Transaction(self, connection, write=write)
        except exc.DBAPIError as error:
            if engines.is_our_fault(error):
                raise
            cause = str(error.orig).strip().partition("\n")[0]
            if password := self.engine.url.password:
                cause = cause.replace(password, "[hidden]")
            raise (Busy if engines.is_lock_timeout(error) else Unavailable)(cause) from None


def _commit(connection: Connection, due: Deadline) -> None:
    before = due.stored
    if not due.start_commit():
        raise Busy("the deadline has passed")
    try:
        connection.commit()
    except exc.DBAPIError as error:
        if not engines.may_have_committed(error):
            due.stored = before
        raise
    due.committed()
