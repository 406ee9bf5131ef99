"""Logs that only quoted their phoned decisions come to name them."""

from importlib import import_module

from alembic.migration import MigrationContext
from alembic.operations import Operations

from bot.storage import notifications
from tests.actions.test_naming_the_entry import SAID, entries, signatures, two_decisions
from tests.actions.test_verbal_decisions import BY_EDO, phoned
from tests.shift import EDO, WHY


def named(shift):
    with shift.bot.database.read() as tx:
        asks = [told.entry for told in notifications.of(tx, 1)]
    return [each.acts_on for each in entries(shift)], asks


def test_the_migration_finds_what_each_verdict_and_ask_was_about(shift):
    first, second = two_decisions(shift)
    shift.do(EDO, "Confirm", on=first)
    shift.do(EDO, "Dispute", SAID, on=second)
    shift.step(EDO, "Let it stand", WHY)
    phoned(shift, "Amend", BY_EDO | {"Contact": "The gate"})
    shift.step(EDO, "Dispute", SAID)
    before = named(shift)

    with shift.bot.database.write() as tx:
        tx.connection.exec_driver_sql("ALTER TABLE events DROP COLUMN acts_on")
        tx.connection.exec_driver_sql("DROP INDEX ix_notices_open")
        tx.connection.exec_driver_sql("ALTER TABLE notices DROP COLUMN entry")
        with Operations.context(MigrationContext.configure(tx.connection)):
            import_module("bot.storage.migrations.versions.0006_named_entries").upgrade()

    assert named(shift) == before
    assert signatures(shift) == ["confirmed", "upheld", "disputed"]
