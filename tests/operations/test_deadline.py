"""A form is stored and closed, or stays open with nothing stored, whatever holds the bot up."""

import json
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import psycopg
import pytest

from bot.app import SECONDS_TO_STORE
from bot.storage import records
from bot.workflows.core.people import BOT
from tests.fleet import PATIENCE, assert_each_went_once, until
from tests.postgresql import only_postgresql
from tests.relay import Relay
from tests.shift import ADMIN, BUTTE, EDO, INLAND, REQUEST

both_ways_in = pytest.mark.parametrize("http", [True, False], ids=["http", "socket"])


@pytest.fixture
def fleet(shift, open_fleet):
    """Butte has filled in a form, and not yet sent it."""
    shift[BUTTE].command("/mission new")
    shift[BUTTE].fill(REQUEST)
    fleet = open_fleet(shift)
    fleet.seconds_to_store = SECONDS_TO_STORE
    return fleet


@pytest.fixture
def relay(database_url):
    with closing(Relay(database_url)) as relay:
        yield relay


def payload_of(shift, deed):
    """What Slack would send. The bot does not get it."""
    sent = []
    shift.workspace.deliver_to(sent.append)
    deed()
    return sent[-1]


def many_forms(shift, number):
    """Submissions by the mission that each asks for."""
    model = json.dumps(payload_of(shift, shift[BUTTE].submission()))
    forms = {}
    for n in range(number):
        forms[f"Clear slide {n}"] = json.loads(model.replace("the slide", f"slide {n}"))
        forms[f"Clear slide {n}"]["view"]["id"] = f"V{n}"
    return forms


def send_together(shift, forms):
    """What each form then says, which is nothing if it has closed."""
    with ThreadPoolExecutor(len(forms)) as people:
        answers = list(people.map(shift.workspace.transport, forms.values()))
    assert {answer["response_action"] for answer in answers if answer} <= {"errors"}
    return {
        mission: "".join(answer["errors"].values()) if answer else ""
        for mission, answer in zip(forms, answers, strict=True)
    }


def stored(shift):
    """With the writers' turn, so that it comes after any commit under way."""
    with shift.bot.database.write() as tx:
        return sorted(record.state.terms.mission for record in records.still_open(tx, BOT))


def stop(process):
    """It first finishes all that it has begun, so nothing can be stored later."""
    process.handle.terminate()
    assert process.wait() == 0


def stays_open(person):
    [error] = person.submit().values()
    assert person.modal.values["Mission"] == REQUEST["Mission"]
    return error


def goes_through(person):
    until(lambda: person.submit() == {})


@both_ways_in
def test_of_a_thousand_forms_at_once_just_those_that_close_are_stored(shift, fleet, http):
    forms = many_forms(shift, 1000)
    process = fleet.start(http)
    said = send_together(shift, forms)
    stop(process)

    closed = {mission for mission, words in said.items() if not words}
    unsure = {mission for mission, words in said.items() if "cannot tell" in words}
    assert closed
    assert sorted(closed) == [mission for mission in stored(shift) if mission not in unsure]
    assert all("Try again" in said[mission] for mission in forms.keys() - closed - unsure)


@both_ways_in
def test_forms_that_queue_for_a_locked_database_are_not_stored_once_it_is_free(shift, fleet, http):
    forms = many_forms(shift, 100)
    process = fleet.start(http)
    with shift.bot.database.write():
        said = send_together(shift, forms)
    assert all("Try again" in words for words in said.values())

    until(lambda: not shift.workspace.transport(forms["Clear slide 7"]))
    stop(process)
    assert stored(shift) == ["Clear slide 7"]


@both_ways_in
def test_a_form_is_stored_while_every_other_thread_waits_for_slack(shift, fleet, http):
    command = payload_of(shift, lambda: shift[INLAND].command("/mission new"))
    fleet.seconds_to_store = PATIENCE  # It is the order that counts here.
    process = fleet.start(http)
    faults = shift.workspace.faults
    faults.fail("views.open", "hang", times=None)

    def ask():
        with suppress(Exception):  # Most are never answered.
            shift.workspace.transport(command)

    for _ in range(600):
        threading.Thread(target=ask, daemon=True).start()
    until(lambda: faults.hanging >= 70)
    assert shift[BUTTE].submit() == {}
    assert faults.hanging < 600, "It had to wait until every command had had its turn"
    process.kill()
    faults.clear()
    assert stored(shift) == [REQUEST["Mission"]]


def test_forms_that_look_someone_up_in_slack_hold_up_no_other(shift, fleet):
    shift[ADMIN].command("/duty setup")
    shift[ADMIN].press("Add holder")
    shift[ADMIN].fill({"Position": "Operational Area", "Area": "Yuba", "Person": shift[EDO].id})
    addition = payload_of(shift, shift[ADMIN].submission())
    fleet.start(http=True)
    faults = shift.workspace.faults
    faults.fail("users.info", "hang", times=None)

    with ThreadPoolExecutor(10) as people:
        people.map(shift.workspace.transport, [addition] * 10)
        until(lambda: faults.hanging >= 10)
        assert shift[BUTTE].submit() == {}
    faults.clear()
    assert stored(shift) == [REQUEST["Mission"]]


@only_postgresql
@both_ways_in
def test_postgresql_freezes_and_thaws(shift, fleet, relay, http):
    process = fleet.start(http, DATABASE_URL=relay.url)
    with relay.frozen():
        # The second finds no connection left open, and has to make one.
        for _ in range(2):
            assert "Try again" in stays_open(shift[BUTTE])
    until(lambda: process.health == (200, "ok"))
    assert stored(shift) == []

    goes_through(shift[BUTTE])
    fleet.settle()
    assert "R-1" in shift.ping(INLAND).text


@only_postgresql
def test_a_form_that_is_held_up_half_written_is_undone(shift, fleet, database_url):
    process = fleet.start(http=True)
    with psycopg.connect(database_url) as other:
        other.execute("LOCK TABLE copies")
        assert "Try again" in stays_open(shift[BUTTE])
    stop(process)
    assert stored(shift) == []


@only_postgresql
@pytest.mark.parametrize("arrives", [True, False])
def test_a_form_whose_commit_is_never_answered_can_be_sent_again(shift, fleet, relay, arrives):
    fleet.start(http=True, DATABASE_URL=relay.url)
    with relay.frozen(at_commit_of=REQUEST["Mission"], commit_arrives=arrives):
        assert "cannot tell whether that was stored" in stays_open(shift[BUTTE])
    assert stored(shift) == [REQUEST["Mission"]] * arrives

    goes_through(shift[BUTTE])
    fleet.settle()
    assert stored(shift) == [REQUEST["Mission"]]
    assert_each_went_once(shift)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux says when a request came in")
def test_a_form_that_lay_unread_until_its_time_was_up_is_not_stored(shift, fleet):
    form = payload_of(shift, shift[BUTTE].submission())
    process = fleet.start(http=True)
    os.kill(process.handle.pid, signal.SIGSTOP)
    with ThreadPoolExecutor() as person:
        answer = person.submit(shift.workspace.transport, form)
        time.sleep(SECONDS_TO_STORE + 1)
        os.kill(process.handle.pid, signal.SIGCONT)
    assert "ran out of time" in str(answer.result()["errors"])
    stop(process)
    assert stored(shift) == []
