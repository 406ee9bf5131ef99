"""`missionbot run` itself, as Slack and an operator meet it."""

from datetime import UTC, datetime

import pytest

from tests.fleet import assert_each_went_once, until
from tests.shift import BUTTE, CALTRANS, EDO, INLAND

TOKENS = {"SLACK_BOT_TOKEN": "xoxb-1", "SLACK_APP_TOKEN": "xapp-1"}
NOWHERE = {"SLACK_API_URL": "http://127.0.0.1:1/"}


@pytest.mark.parametrize("http", [False, True], ids=["socket mode", "signed http"])
def test_a_request_through_all_six_stages(shift, open_fleet, http):
    fleet = open_fleet(shift)
    fleet.start(http)
    shift.workspace.after_interaction = fleet.settle
    shift.file()
    shift.do(INLAND, "Verify", {"Tick what is true": True}, on=shift.ping(INLAND))
    shift.step(INLAND, "Ask agency", {"Agency": ["Caltrans"], "Tick what is true": True})
    shift.step(CALTRANS, "Available")
    shift.step(INLAND, "Brief EDO")
    shift.step(EDO, "Approve")
    shift.step(CALTRANS, "Add resources", {"Resource": "Loader", "Quantity": 2})
    shift.step(BUTTE, "Requester told")
    shift.step(BUTTE, "Release")
    shift.step(INLAND, "Close")
    assert "Closed" in shift.card.shown
    assert shift.record().number == "M-2026-0001"
    assert_each_went_once(shift)


def test_the_command_serves_until_it_is_told_to_stop(open_shift, open_fleet):
    shift = open_shift(at=datetime.now(UTC))
    process = open_fleet(shift).run()
    shift.file()
    until(lambda: shift[INLAND].inbox)
    assert process.health == (200, "ok")

    process.handle.terminate()
    assert process.wait() == 0
    assert [line["message"] for line in process.log] == ["Serving", "Stopped"]


def test_missing_settings_are_named(missionbot):
    failure = missionbot("run").failure
    assert all(name in failure for name in (*TOKENS, "SLACK_SIGNING_SECRET"))
    assert "SLACK_BOT_TOKEN" not in missionbot("run", SLACK_BOT_TOKEN="xoxb-1").failure


def test_on_heroku_sqlite_is_refused(missionbot, tmp_path):
    assert "PostgreSQL" in missionbot("run", DYNO="web.1", **TOKENS, **NOWHERE).failure
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "url",
    [
        "postgres://bot:hunter2@127.0.0.1:1/bot",
        "postgres://bot:x@hunter2@127.0.0.1:1/bot",
        "postgres://bot:hunter2/x@127.0.0.1:1/bot",
        "postgres://bot:hunter2@127.0.0.1:1/bot?hunter2=1",
        "postgres://bot:hunter2",
        "sqlite:///no/such/folder.db",
    ],
)
def test_a_bad_database_is_one_line_without_its_password(missionbot, url):
    failure = missionbot("migrate", DATABASE_URL=url).failure
    assert "DATABASE_URL" in failure
    assert "hunter2" not in failure
    assert "\n" not in failure


@pytest.mark.parametrize("name", TOKENS)
def test_a_wrong_token_stops_it_with_one_line(shift, open_fleet, name):
    process = open_fleet(shift).run(**{name: TOKENS[name]})
    assert (process.wait(), process.stderr) == (1, f"Slack refuses {name}: invalid_auth.\n")
