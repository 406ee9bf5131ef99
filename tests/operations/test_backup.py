"""A backup restores to either kind of database, which is also how one moves to the other."""

import pytest
from sqlalchemy import select

from bot.storage import counters
from bot.storage.tables import metadata
from tests.fleet import assert_each_went_once
from tests.postgresql import only_postgresql
from tests.shift import BUTTE, EDO, INLAND


def contents(database):
    with database.read() as tx:
        ordered = (select(table).order_by(*table.primary_key) for table in metadata.sorted_tables)
        return [tx.execute(query).all() for query in ordered]


@pytest.fixture
def empty_url(request, tmp_path):
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path / 'new.db'}"
    else:
        with request.getfixturevalue("postgresql_server").database() as url:
            yield url


def move(shift, url):
    shift.environment["DATABASE_URL"] = url
    shift.restart()


@pytest.mark.parametrize("empty_url", ["sqlite", "postgresql"], indirect=True)
def test_the_shift_goes_on_from_a_backup(shift, missionbot, empty_url):
    shift.approved()
    shift.briefed()
    shift.wait(hours=4)
    before = contents(shift.bot.database)
    with shift.bot.database.write() as tx:  # A step is under way, and neither waits for the other.
        counters.advance(tx.connection, "uncommitted")
        assert not missionbot("backup", "night.db", **shift.environment).failure
    assert not missionbot("restore", "night.db", DATABASE_URL=empty_url).failure

    move(shift, empty_url)
    assert contents(shift.bot.database) == before
    shift.do(EDO, "Approve")
    shift.file()
    assert shift.record(2).number == "M-2026-0002"
    assert "R-3" in shift.ping(INLAND).text
    assert_each_went_once(shift)


@pytest.mark.parametrize("empty_url", ["sqlite"], indirect=True)
def test_what_went_out_after_the_backup_is_not_sent_again(shift, missionbot, empty_url):
    shift.workspace.after_interaction = lambda: None
    shift.file()
    missionbot("backup", "night.db", **shift.environment)
    shift.settle()
    missionbot("restore", "night.db", DATABASE_URL=empty_url)
    move(shift, empty_url)
    shift.settle()
    assert len(shift[BUTTE].inbox) == 1
    assert_each_went_once(shift)


@only_postgresql
def test_a_backups_folder_may_have_any_name(database_url, missionbot, tmp_path):
    (folder := tmp_path / "night%20shift?").mkdir()
    assert not missionbot("backup", folder / "night.db", DATABASE_URL=database_url).failure
    assert not missionbot("restore", folder / "night.db").failure


def test_nothing_is_ever_overwritten(shift, missionbot, tmp_path):
    def failure(*arguments):
        return missionbot(*arguments, **shift.environment).failure

    assert not failure("backup", "night.db")
    assert (tmp_path / "night.db").stat().st_mode & 0o077 == 0
    shift.file()
    before = contents(shift.bot.database)
    (tmp_path / "notes.txt").write_text("Not a database. " * 99)
    (tmp_path / "blank.db").touch()
    assert "exists already" in failure("backup", "night.db")
    assert "no folder" in failure("backup", "nowhere/night.db")
    assert "in use" in failure("restore", "night.db")
    assert "not a database" in failure("restore", "notes.txt")
    assert "not a missionbot backup" in failure("restore", "blank.db")
    assert (
        "nothing to back up"
        in missionbot("backup", "other.db", DATABASE_URL="sqlite:///typo.db").failure
    )
    assert contents(shift.bot.database) == before
