"""Where SQLite and PostgreSQL differ, or a server's settings do, the bot sees no difference."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime

import pytest
from sqlalchemy import exc, func, literal, select, text

from bot.storage import counters
from bot.storage.database import Database
from bot.storage.tables import submissions
from tests.fleet import until
from tests.postgresql import only_postgresql
from tests.shift import PACIFIC


def test_a_substring_is_matched_in_its_own_case(database):
    with database.read() as tx:
        assert not tx.execute(select(literal("Area (Lake)").contains("(LAKE)"))).scalar()


def test_both_of_the_hours_that_the_clocks_repeat_are_stored_as_they_were(database):
    first = datetime(2026, 11, 1, 1, 30, tzinfo=PACIFIC)
    with database.write() as tx:
        for fold in 0, 1:
            at = first.replace(fold=fold)
            tx.insert(submissions, {"key": str(fold), "digest": "", "made_at": at})
        # As SQLAlchemy's own type writes them, which is how earlier releases did.
        in_utc = [literal(datetime.fromisoformat(f"2026-11-01 0{h}:30")) for h in (8, 9)]
        found = [select(submissions.c.key).where(submissions.c.made_at == at) for at in in_utc]
        assert [tx.execute(each).scalar() for each in found] == ["0", "1"]


def test_a_faulty_statement_is_not_taken_for_an_outage(database):
    with pytest.raises(exc.DBAPIError, match="nowhere"), database.write() as tx:
        tx.execute(text("SELECT * FROM nowhere"))
    assert not database.write_failed


@only_postgresql
def test_a_writer_sees_what_was_committed_while_it_waited(database, postgresql_url):
    strict = f"{postgresql_url}?options=-cdefault_transaction_isolation%3Dserializable"
    waiting = select(func.count()).select_from(text("pg_locks")).where(text("NOT granted"))

    def count(other):
        with other.write() as tx:
            return counters.advance(tx.connection, "serial")

    with closing(Database(strict, database.setup)) as other, ThreadPoolExecutor() as thread:
        with database.write() as tx:
            counters.advance(tx.connection, "serial")
            second = thread.submit(count, other)
            until(lambda: tx.execute(waiting).scalar())
        assert second.result() == 2
