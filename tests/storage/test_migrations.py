import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect

from bot.storage.migrate import migrate
from bot.storage.tables import metadata
from bot.workflows.core.refusal import Refusal


def indexes(connection):
    """With their conditions, which Alembic does not compare."""
    found = inspect(connection).get_multi_indexes().values()
    return {
        index["name"]: {key: str(each) for key, each in index.get("dialect_options", {}).items()}
        for table in found
        for index in table
    }


def test_the_migrations_make_the_declared_tables(database):
    with database.write() as tx:
        assert compare_metadata(MigrationContext.configure(tx.connection), metadata) == []
        migrated = indexes(tx.connection)
        metadata.drop_all(tx.connection)
        metadata.create_all(tx.connection)
        assert indexes(tx.connection) == migrated


def test_an_older_release_refuses_a_newer_database(database):
    with database.write() as tx:
        tx.connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(Refusal, match="newer missionbot"):
        migrate(database)
