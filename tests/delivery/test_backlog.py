"""What has piled up goes most urgent first, and as one message to each reader."""

import re
from contextlib import contextmanager
from datetime import timedelta

import pytest
from sqlalchemy import event, func, select

from bot.app import Bot
from bot.storage import merging, notifications, queue
from bot.storage.tables import posts, records
from tests.fleet import assert_each_went_once
from tests.shift import BUTTE, INLAND

LIFESAVING, ROUTINE = {"Priority": "Lifesaving"}, {"Priority": "Routine"}


@contextmanager
def nothing_sent(shift):
    shift.workspace.after_interaction = lambda: None
    yield
    shift.workspace.after_interaction = shift.settle
    shift.workspace.calls.clear()


def posted_to(shift):
    calls = shift.workspace.calls
    return [call.arguments["channel"] for call in calls if call.method == "chat.postMessage"]


def test_after_three_days_off_a_lifesaving_request_is_first_and_the_rest_come_with_it(shift):
    for _ in range(10):
        shift.approved({"Duration in hours": 12})
    shift.clock.advance(timedelta(days=3))
    with nothing_sent(shift):
        shift.bot.ticker.tick()
        shift.file(LIFESAVING)
    shift.settle()

    people = [to for to in posted_to(shift) if to.startswith("U")]
    assert posted_to(shift)[0] == shift[INLAND].id
    assert sorted(people) == sorted(set(people))
    assert len(set(re.findall(r"M-2026-\d+", shift.ping(BUTTE).shown))) == 10
    ping = shift.ping(INLAND)
    assert "LIFESAVING" in ping.text
    assert "R-11" in ping.text
    assert ping.buttons[0] == "Verify"
    assert_each_went_once(shift)


def test_a_backlog_shows_the_next_request_as_each_is_answered(shift):
    with nothing_sent(shift):
        for values in [ROUTINE, *[{}] * 6, LIFESAVING]:
            shift.file(values)
    shift.settle()
    [ping] = shift[INLAND].inbox
    with shift.bot.database.read() as tx:
        assert all(told.sent_at for told in notifications.of(tx, *range(1, 9)))
    for number in 8, 2, 3, 4, 5, 6, 7, 1:
        assert f"R-{number}" in ping.text
        shift.step(INLAND, "Verify", {"Tick what is true": True}, name=f"R-{number}")


def test_a_request_that_becomes_lifesaving_overtakes_the_others(shift):
    with nothing_sent(shift):
        for _ in range(3):
            shift.file(ROUTINE)
        shift.step(BUTTE, "Amend", LIFESAVING | {"Reason": "People are trapped"}, name="R-3")
    shift.settle()
    assert "R-3" in shift.cards[0].text


@pytest.mark.parametrize("error", [500, "lost_answer"])
def test_what_piled_up_during_an_outage_comes_as_one_message(shift, error):
    faults = shift.workspace.faults
    faults.fail("chat.postMessage", error, channel="U0INLAND")
    faults.fail("conversations.history", 500, times=None)
    for _ in range(5):
        shift.file()
        shift.wait(seconds=5)
    faults.clear()
    shift.wait(seconds=30)
    named = [sorted({*re.findall(r"^R-(\d)", each.shown, re.M)}) for each in shift[INLAND].inbox]
    assert named == ([[*"12345"]] if error == 500 else [["1"], [*"2345"]])
    assert_each_went_once(shift)


def test_a_record_that_cannot_be_drawn_keeps_back_nothing_bundled_with_it(shift):
    with nothing_sent(shift):
        shift.file()
        shift.file()
    with shift.bot.database.write() as tx:
        broken = func.replace(records.c.state, "Butte", "Nowhere")
        tx.execute(records.update().filter_by(id=1).values(state=broken))
    shift.settle()
    assert "R-2" in shift.ping(INLAND).text
    assert "Verify" in shift.ping(INLAND).buttons
    assert "R-2" in shift.card.text
    assert "R-1 cannot be read" in shift.ping(INLAND).shown


def test_a_backlog_of_texts_is_one_short_text(open_shift, pager):
    shift = open_shift(**pager.settings)
    with nothing_sent(shift):
        for values in [*[{}] * 6, LIFESAVING]:
            shift.file(values)
    shift.workspace.faults.fail("*", 503, times=None)
    shift.settle()
    [text] = [text for to, text in pager.texts if to == "9165550102"]
    assert text == "LIFESAVING: R-7, R-1, R-2, R-3, R-4 and 2 more. Call 530-555-0101."


def test_room_is_kept_for_a_lifesaving_ping_within_slacks_limits(shift):
    def seconds():
        return shift.clock().timestamp()

    shift.bot.stop()
    shift.bot = Bot(shift.bot.settings, shift.clock, timer=seconds)
    shift.workspace.faults.throttle, shift.workspace.faults.timer = True, seconds
    for _ in range(5):
        shift.file()
    assert len(shift[INLAND].inbox) == 2
    shift.file(LIFESAVING)
    assert "LIFESAVING" in shift.ping(INLAND).text
    assert [call for call in shift.workspace.calls if call.error] == []


def test_sending_what_a_form_caused_takes_at_most_twenty_statements(shift):
    with nothing_sent(shift):
        shift.file()
    statements = []
    event.listen(
        shift.bot.database.engine, "before_cursor_execute", lambda *a: statements.append(a)
    )
    shift.settle()
    assert len(posted_to(shift)) == 4
    assert len(statements) <= 20


def look(tx):
    return queue.front(tx, tx.now)[0]


def work_of(shift, deed):
    """What the database does for the deed: its steps, or the posts that it touches."""
    with shift.bot.database.write() as tx:
        if shift.bot.database.file:
            steps, driver = [], tx.connection.connection.driver_connection
            driver.set_progress_handler(lambda: steps.append(1), 1)
            deed(tx)
            driver.set_progress_handler(None, 1)
            return len(steps)
        touched = "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables"
        touched += " WHERE relname = 'posts'"
        before = tx.connection.exec_driver_sql(touched).scalar()
        deed(tx)
        return tx.connection.exec_driver_sql(touched).scalar() - before


def test_choosing_costs_no_more_with_thousands_waiting(shift):
    shift.verified()
    with nothing_sent(shift):
        shift.ask("Caltrans")
        shift.file()
    with shift.bot.database.read() as tx:
        due = tx.execute(select(posts).where(posts.c.due_at.is_not(None))).mappings().all()

    def pile_up(numbers):
        rows = [
            {**row, "lane": row["lane"] + (row["kind"] != "ping") * f" {number}"}
            for number in numbers
            for row in due
        ]
        with shift.bot.database.write() as tx:
            tx.execute(posts.insert(), [row | {"id": tx.next_id(posts)} for row in rows])
            if not shift.bot.database.file:
                tx.connection.exec_driver_sql("ANALYZE posts")  # As autovacuum would.
        return work_of(shift, look)

    hundreds, thousands = pile_up(range(100)), pile_up(range(100, 1000))
    assert 0 < thousands <= hundreds * 1.1


def test_bundling_costs_the_same_for_each_ping_however_many_wait(shift):
    def bundle(tx):
        merging.merge(tx, next(post for post in look(tx) if post.destination == shift[INLAND].id))

    def work_for_each(number):
        with nothing_sent(shift):
            for _ in range(number):
                shift.file()
        work = work_of(shift, bundle)
        shift.settle()
        return work / number

    few, many = work_for_each(10), work_for_each(80)
    assert 0 < many <= few * 1.3
