"""Bed polls and hospitals that schema 0001 stored, after an upgrade.

`released_polls.json` has the rows that commit 03fa6fc wrote for an open poll with three answers, a
cancelled poll with none and the hospitals table, and what it showed of them.
"""

import json
from contextlib import closing
from datetime import datetime
from pathlib import Path

import pytest
from sqlalchemy import DateTime, MetaData, select

from bot.settings import Settings
from bot.storage import filing, tables
from bot.storage.database import Database
from bot.storage.migrate import upgrade
from bot.workflows.core.roster import Holder
from bot.workflows.ems.positions import HOSPITAL
from bot.workflows.ems.tables import HOSPITALS
from tests.imports.desk import Desk
from tests.workflows.ems.night import MHOAC, RDMHC, REDDING, YREKA, Night

RELEASED = json.loads(Path(__file__).with_name("released_polls.json").read_text(encoding="utf-8"))


def schema(connection):
    found = MetaData()
    found.reflect(connection)
    return found


def typed(column, value):
    return datetime.fromisoformat(value) if value and isinstance(column.type, DateTime) else value


@pytest.fixture
def night(database_url, open_shift):
    with closing(Database(database_url, Settings().setup())) as database, database.write() as tx:
        schema(tx.connection).drop_all(tx.connection)
        upgrade(tx.connection, "0001")
        first = schema(tx.connection).tables
        for name, rows in RELEASED["tables"].items():
            table = first[name]
            for row in rows:
                tx.execute(table.insert(), {key: typed(table.c[key], row[key]) for key in row})
    return Night(open_shift(MISSIONBOT_PROCEDURES="ems"))


def test_polls_read_and_print_as_they_did(night):
    """But for the totals, in which the release counted a diverting hospital's beds."""
    shown, totals = RELEASED["shown"], ("Available", "Beds by county", "Shasta County:")
    for number, page in enumerate(shown["open"], 1):
        # Open no longer sends its reader to Open.
        page = page.replace("more, under Open", "more")
        kept = [line for line in page.splitlines() if not line.startswith(totals)]
        now = night.whole(RDMHC if number == 1 else MHOAC, number).splitlines()
        # The heading has the same words in another order.
        heading, body = " · ".join(kept[:3]).split(" · "), kept[3:]
        assert [words for words in heading if words not in "\n".join(now[:4])] == []
        assert [line for line in now if line in body] == body
    grids = [part for part in night.paper("havbed").parts if hasattr(part, "rows")]
    assert list(grids[0].columns) == shown["columns"]
    assert [list(map(list, grid.rows)) for grid in grids[1:]] == shown["snapshot"][1:]


def test_hospitals_go_on_answering_and_correcting(night):
    night.run(REDDING, "/ems beds", {"Burn": 0})
    corrected = "On diversion · Adult ICU 1, Medical/surgical 2, Pediatric ICU 4, Pediatrics 5"
    assert f"Redding General (Shasta): {corrected}" in night.whole(RDMHC)

    night[YREKA].command("/ems beds")
    assert "Burn" not in night[YREKA].modal.fields
    assert night[YREKA].submit({"Operating rooms": 2}) == {}
    night.cast([Holder(HOSPITAL("Weaverville District"), "Weaverville ED", "U0WEAVERVILLE")])
    night.run("Weaverville ED", "/ems beds", {"Burn": 1, "Capacity": 20})
    whole = night.whole(RDMHC)
    assert "Trinity County: 2 of 2 · Burn 5" in whole
    assert "Call 1 hospital" in whole


def test_who_may_see_each_poll_is_stored_as_for_a_new_one(night):
    with night.bot.database.read() as tx:
        stored = dict(tx.execute(select(tables.records.c.id, tables.records.c.viewers)).all())
    assert stored == {number: filing.columns(night.record(number))["viewers"] for number in (1, 2)}


def test_importing_the_same_hospitals_changes_nothing_and_a_change_shows_labels(night):
    desk = Desk(night.bot.database)
    every = (
        "Adult ICU; Medical/surgical; Burn; Pediatric ICU; Pediatrics; Psychiatric; "
        "Negative-pressure isolation; Operating rooms"
    )
    same = desk.sample(HOSPITALS) + f"Cañon Creek (North),Trinity,,50,,open,{every}\n"
    assert not desk.load(HOSPITALS, same).changes
    rural = "Adult ICU; Medical/surgical; Operating rooms"
    changed = desk.load(HOSPITALS, same.replace(rural, "pediatric_icu", 1)).lines[1]
    assert changed == f"Changed: Red Bluff Community: bed_types was “{rural}”, now “Pediatric ICU”"
