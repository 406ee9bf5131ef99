"""What a deadline does to a transaction, and what a form costs the database."""

import pytest
from sqlalchemy import event, text

from bot.storage import counters
from bot.storage.database import Busy, Unavailable
from bot.storage.deadline import Deadline, Stored
from tests.postgresql import only_postgresql
from tests.shift import BUTTE, REQUEST


def test_nothing_is_committed_once_the_time_is_up(database):
    def work_for_too_long():
        with deadline, database.write() as tx:
            counters.advance(tx.connection, "serial")
            deadline.at = 0

    deadline = Deadline(60)
    with pytest.raises(Busy, match="deadline"):
        work_for_too_long()

    assert deadline.stored is Stored.NO
    with database.read() as tx:
        assert counters.read(tx.connection, "serial") == 0


@only_postgresql
def test_a_query_is_given_up_at_the_deadline(database):
    with pytest.raises(Unavailable), Deadline(0.5), database.read() as tx:
        tx.execute(text("SELECT pg_sleep(30)"))
    with database.read() as tx:
        assert tx.execute(text("SELECT 1")).scalar() == 1


@only_postgresql
def test_a_connection_that_the_server_has_closed_is_replaced_unnoticed(database):
    with database.read() as tx, database.read() as other:
        process = other.execute(text("SELECT pg_backend_pid()")).scalar()
    with database.read() as tx:
        assert tx.execute(text(f"SELECT pg_terminate_backend({process}, 10000)")).scalar()
        with database.write() as other:
            assert counters.advance(other.connection, "serial") == 1


@pytest.mark.parametrize("incident", [REQUEST["Incident"], "Another Flood"])
def test_a_form_takes_twelve_statements_at_most(shift, incident):
    shift.file()
    shift[BUTTE].command("/mission new")
    shift[BUTTE].fill(REQUEST | {"Incident": incident})
    shift.workspace.after_interaction = lambda: None
    statements = []
    event.listen(
        shift.bot.database.engine, "before_cursor_execute", lambda *a: statements.append(a[2])
    )

    assert shift[BUTTE].submit() == {}

    assert 0 < len(statements) <= 12, statements
