"""A service that is stuck holds up no other, and an urgent ask finds another way."""

from dataclasses import replace
from datetime import timedelta

import pytest

from bot.server import health
from bot.storage.leases import LEASE
from bot.workflows.mission.sample import ROSTER
from tests.fleet import outbox, until
from tests.postgresql import free_port
from tests.shift import ADMIN, ALTERNATE, BUTTE, EDO, INLAND, REQUEST

ADMINS_PHONE, INLANDS_PHONE, ALTERNATES_PHONE = "2025550199", "9165550102", "9165550103"
LIFESAVING = {"Priority": "Lifesaving"}


def changed(name, **changes):
    return [replace(holder, **changes) if holder.name == name else holder for holder in ROSTER]


def frozen_form(shift, values=None):
    shift[BUTTE].command("/mission new")
    shift[BUTTE].fill(REQUEST | (values or {}))
    send = shift[BUTTE].submission()
    shift[BUTTE].close()
    return send


def texts_to(pager, number):
    return [text for to, text in pager.texts if to == number]


def test_while_every_worker_hangs_on_slack_asks_and_the_alarm_go_by_text(
    open_shift, open_fleet, pager
):
    [region] = [holder for holder in ROSTER if holder.name == INLAND]
    desks = [replace(region, name=f"Desk {n}", slack=f"U0DESK{n}", phone="") for n in range(12)]
    shift = open_shift([*ROSTER, *desks], **pager.settings)
    routine = [frozen_form(shift, {"Priority": "Routine"}) for _ in range(10)]
    lifesaving, fleet = frozen_form(shift, LIFESAVING), open_fleet(shift)
    process = fleet.start(http=True)
    shift.workspace.faults.fail("*", "hang", times=None)
    for send in *routine, lifesaving:
        assert send() is None
    # The clock stands still, so this waits for no chase and no second try.
    assert until(lambda: texts_to(pager, INLANDS_PHONE)) == ["LIFESAVING: R-11. Call 530-555-0101."]
    assert texts_to(pager, ADMINS_PHONE) == []

    fleet.advance(minutes=5)
    [alarm] = until(lambda: texts_to(pager, ADMINS_PHONE))
    assert "Slack takes no messages" in alarm
    # After a jump of the clock, every part looks stalled until its next round.
    until(lambda: process.health == (503, "sender"))


@pytest.mark.parametrize(("priority", "texts"), [("Urgent", 1), ("Routine", 0)])
def test_with_slack_down_an_urgent_ask_is_texted_at_once(open_shift, pager, priority, texts):
    shift = open_shift(**pager.settings)
    shift.workspace.faults.fail("chat.postMessage", 503, times=None)
    shift.file({"Priority": priority})
    assert [to for to, _ in pager.texts] == [INLANDS_PHONE] * texts


def test_who_is_paged_minute_by_minute_while_slack_is_down(open_shift, pager):
    shift = open_shift(**pager.settings)
    shift.workspace.faults.fail("chat.postMessage", 503, times=None)
    shift.file(LIFESAVING)
    names, paged = {holder.phone.replace("-", ""): holder.name for holder in ROSTER}, {}
    for minute in range(16):
        if pager.texts:
            paged[minute] = {names[to] for to, _ in pager.texts}
        pager.texts.clear()
        shift.wait(minutes=1)
    assert paged == {
        0: {INLAND},
        5: {ALTERNATE, ADMIN},
        10: {EDO, BUTTE},
        15: {INLAND, ALTERNATE, EDO, "EDO Alternate", "warning-center"},
    }


def test_one_failed_call_pages_nobody(open_shift, pager):
    shift = open_shift(**pager.settings)
    shift.workspace.faults.fail("chat.postMessage", 503, channel="U0INLAND")
    shift.file(LIFESAVING)
    shift.wait(seconds=1)
    assert (len(shift[INLAND].inbox), pager.texts) == (1, [])


def test_a_lifesaving_ask_behind_a_throttled_ping_is_texted(open_shift, pager):
    shift = open_shift(**pager.settings)
    shift.workspace.faults.fail("chat.postMessage", 429, channel="U0INLAND", retry_after=60)
    shift.file({"Priority": "Routine"})
    shift.file(LIFESAVING)
    shift.wait(seconds=5)
    assert shift[INLAND].inbox == []
    assert texts_to(pager, INLANDS_PHONE) == ["LIFESAVING: R-2. Call 530-555-0101."]


def test_with_slack_down_it_climbs_past_a_holder_who_has_no_phone(open_shift, pager):
    shift = open_shift(changed(INLAND, phone=""), **pager.settings)
    shift.workspace.faults.fail("chat.postMessage", 503, times=None)
    shift.file()
    assert [to for to, _ in pager.texts] == [ALTERNATES_PHONE]


def test_with_no_pager_at_all_a_short_outage_wakes_nobody_else(shift):
    shift.workspace.faults.fail("chat.postMessage", 503, times=None)
    shift.file()
    shift.wait(seconds=10)
    shift.workspace.faults.clear()
    shift.wait(seconds=30)
    assert (len(shift[INLAND].inbox), shift[ALTERNATE].inbox) == (1, [])


def radio_rooms(number):
    [region] = [holder for holder in ROSTER if holder.name == INLAND]
    return [
        replace(
            region, name=f"Radio {n}", slack="", phone=f"916-555-016{n}", email=f"{n}@example.org"
        )
        for n in range(number)
    ]


def test_a_mail_server_that_hangs_holds_up_no_text_and_health_names_it(
    open_shift, open_fleet, pager, mail
):
    urls = f"{pager.url} {mail.url}&cto=600"
    shift = open_shift([*ROSTER, *radio_rooms(5)], MISSIONBOT_PAGER_URLS=urls)
    forms, fleet = [frozen_form(shift) for _ in range(5)], open_fleet(shift)
    process = fleet.start(http=True)
    for number, send in enumerate(forms, 1):
        assert send() is None
        until(lambda: sum(f"R-{number}" in text for _, text in pager.texts) == 5)  # noqa: B023
    until(lambda: len(mail.received) == 4)
    fleet.advance(seconds=31)
    until(lambda: process.health == (503, "e-mail"))

    mail.answer.set()
    fleet.settle()
    until(lambda: process.health == (200, "ok"))


def test_a_gateway_that_refuses_is_unhealthy(open_shift):
    nowhere = f"json://127.0.0.1:{free_port()}/{{phone}}"
    shift = open_shift([*ROSTER, *radio_rooms(2)], MISSIONBOT_PAGER_URLS=nowhere)
    assert health.stuck(shift.bot) == []
    shift.file()
    assert health.stuck(shift.bot) == ["texts"]


def test_a_slow_send_keeps_its_lease_from_a_second_process(open_shift, open_fleet, mail):
    shift = open_shift([*ROSTER, *radio_rooms(1)], MISSIONBOT_PAGER_URLS=f"{mail.url}&cto=600")
    send, fleet = frozen_form(shift), open_fleet(shift)
    fleet.start(http=True)
    fleet.start(http=True)
    assert send() is None
    until(lambda: mail.received)

    def lease():
        return next(post.leased_until for post in outbox(shift) if post.transport == "email")

    for _ in range(6):
        fleet.advance(seconds=10)
        until(lambda: lease() == shift.clock() + LEASE)
    mail.answer.set()
    fleet.settle()
    assert mail.received == ["0@example.org"]


def quiet(shift, who, start=-1, end=4):
    shift[who].do_not_disturb = tuple(shift.clock() + timedelta(hours=h) for h in (start, end))


@pytest.mark.parametrize(
    ("values", "hours", "texts"),
    [
        ({}, (-1, 4), 1),
        ({}, (1, 4), 0),
        ({"Priority": "Routine"}, (-1, 4), 0),
        ({"Exercise": True}, (-1, 4), 0),
    ],
)
def test_an_urgent_ask_is_texted_at_once_to_a_holder_on_do_not_disturb(
    open_shift, pager, values, hours, texts
):
    shift = open_shift(**pager.settings)
    quiet(shift, INLAND, *hours)
    shift.file(values)
    assert "Verify" in shift.ping(INLAND).buttons
    assert [to for to, _ in pager.texts] == [INLANDS_PHONE] * texts
    assert shift[ALTERNATE].inbox == []


def test_with_no_phone_it_climbs_one_rung_past_those_on_do_not_disturb(open_shift):
    [region] = [holder for holder in ROSTER if holder.name == INLAND]
    shift = open_shift([*ROSTER, replace(region, name="Second desk", slack="U0DESK")])
    quiet(shift, INLAND)
    quiet(shift, "Second desk")
    with shift.told() as told:
        shift.file()
    assert told == {BUTTE, INLAND, "Second desk", ALTERNATE}
    assert "Verify" in shift.ping(ALTERNATE).buttons


@pytest.mark.parametrize("error", [429, 500, "missing_scope"])
def test_a_ping_goes_once_when_do_not_disturb_cannot_be_read(shift, error):
    shift.workspace.faults.fail("dnd.info", error, times=None)
    shift.file()
    shift.wait(minutes=1)
    assert (len(shift[INLAND].inbox), shift[ALTERNATE].inbox) == (1, [])


def test_an_app_without_the_scope_never_asks_until_it_is_reinstalled(open_shift, pager):
    shift = open_shift(**pager.settings)
    workspace, reinstalled = shift.workspace, shift.workspace.app
    workspace.app = replace(reinstalled, scopes=reinstalled.scopes - {"dnd:read"})
    quiet(shift, INLAND)
    shift.file()
    assert "Verify" in shift.ping(INLAND).buttons
    assert "dnd.info" not in {call.method for call in workspace.calls}

    workspace.app = reinstalled
    shift.file()
    assert texts_to(pager, INLANDS_PHONE) == ["URGENT: R-2. Call 530-555-0101."]
