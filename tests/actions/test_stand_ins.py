"""What a position owes stays in someone's sight while it is emptied and filled."""

import pytest

from bot.actions.execute import execute
from bot.storage import notifications
from bot.workflows.core.commands import TakeStep
from bot.workflows.core.people import inbox_of
from bot.workflows.core.refusal import Refusal
from bot.workflows.mission.sample import ROSTER
from tests.actions.test_transfers import RA, TO_RA
from tests.shift import ADMIN, ALTERNATE, BUTTE, EDO, INLAND, WHY, roster_without
from tests.workflows.closest import orders
from tests.workflows.ems.night import DIRECTOR, DISPATCH, DUTY, PAGE, Night


def test_a_call_comes_back_from_a_delegate_whose_transfer_has_ended(open_shift):
    shift = open_shift(roster_without(INLAND, ALTERNATE))
    shift.run(EDO, "/duty transfer", TO_RA)
    shift.file()
    assert "Call Regional Duty Officer (Inland)" in shift[RA].home().shown
    shift.run(EDO, "/duty revoke", {"Transfer": "Inland"})
    assert "Call Regional Duty Officer (Inland)" in shift[EDO].home().shown
    assert "Call Regional Duty Officer (Inland)" not in shift[RA].home().shown


def test_news_that_waited_for_a_call_is_only_news_once_the_position_is_filled(open_shift):
    shift = open_shift(roster_without(INLAND, ALTERNATE))
    shift.file()
    shift.step(BUTTE, "Withdraw", WHY)
    assert "Log call" in shift.ping(EDO).buttons

    shift.workspace.add_person("U0INLAND", INLAND)
    shift[ADMIN].command("/duty setup")
    line = {"Position": "Regional Duty Officer", "Area": "Inland", "Person": "U0INLAND"}
    shift.do(ADMIN, "Add holder", line)
    assert "Withdrawn" in shift.ping(INLAND).text
    assert "Log call" not in shift.ping(EDO).buttons
    with shift.bot.database.read() as tx:
        assert notifications.open_on(tx, 1) == []


def test_an_ask_of_a_vacant_position_with_none_above_it_goes_to_a_coordinator(open_shift):
    shift = open_shift(MISSIONBOT_PROCEDURES="closest")
    shift[ADMIN].command("/duty setup")
    shift.do(ADMIN, "Remove holder", {"Position": orders.STATE, "Holder": orders.STATE})
    orders.order(shift)
    orders.order(shift, {"Already responding": True})
    homes = [shift[who].home().shown for who in (orders.REGION, orders.DUTY_CHIEF, orders.SONOMA)]
    assert any("Call Fire State Coordinator: Resources are responding" in each for each in homes)


def test_a_call_that_falls_to_a_channel_is_on_a_coordinators_home(open_shift):
    shift = open_shift(roster_without(EDO, "EDO Alternate"))
    shift.briefed()
    assert "Call Executive Duty Officer" in shift[INLAND].home().shown


def test_a_confirmation_that_no_delegate_inherits_is_on_a_home_when_its_position_is_vacant(shift):
    shift.briefed()
    shift[INLAND].press("Record phoned decision", on=shift.show(INLAND))
    shift.do(INLAND, "Approve")
    shift.run(EDO, "/duty transfer", TO_RA)
    for name in "EDO Alternate", EDO:
        shift[ADMIN].command("/duty setup")
        shift.do(ADMIN, "Remove holder", {"Position": "Executive Duty Officer", "Holder": name})
    assert "Owed by Executive Duty Officer: Confirm" in shift[INLAND].home().shown

    shift[ADMIN].command("/duty setup")
    night_line = {"Position": "Executive Duty Officer", "Name": "Night", "Phone": "916-555-0199"}
    shift.do(ADMIN, "Add holder", night_line)
    assert "Executive Duty Officer on 916-555-0199: Confirm" in shift[INLAND].home().shown


def test_a_delegate_cannot_confirm_what_the_giver_decided_by_phone(shift):
    shift.briefed()
    shift[INLAND].press("Record phoned decision", on=shift.show(INLAND))
    shift.do(INLAND, "Approve")
    shift.run(EDO, "/duty transfer", TO_RA)
    unnamed = TakeStep(record=1, step="confirm")  # As the API may send it, with no entry.
    with pytest.raises(Refusal, match="not pass to a delegate"), shift.bot.database.write() as tx:
        execute(tx, tx.roster.actor(tx.roster.person_at(inbox_of(shift[RA].id))), unnamed)


def test_a_chase_climbs_past_two_vacant_positions(shift):
    shift.asked()
    for name in ALTERNATE, INLAND, "EDO Alternate", EDO:
        position = "Executive Duty Officer" if EDO in name else "Regional Duty Officer"
        shift[ADMIN].command("/duty setup")
        shift.do(ADMIN, "Remove holder", {"Position": position, "Holder": name})
    shift.wait(minutes=5)
    assert "(Caltrans) on 916-555-0110" in shift.cswc[-1].text


def test_a_lender_stands_in_when_its_delegate_has_only_a_phone(open_shift):
    night = Night(open_shift(MISSIONBOT_PROCEDURES="ems"))
    night.run(DIRECTOR, "/duty transfer", {"Transfer": "EMS Duty Officer"})
    night.run(DISPATCH, "/ems new", PAGE)
    for name in DISPATCH, DUTY:
        night[ADMIN].command("/duty setup")
        night.do(ADMIN, "Remove holder", {"Position": name, "Holder": name})
    night[ADMIN].command("/duty setup")
    night.do(ADMIN, "Add holder", {"Position": DUTY, "Name": "Night", "Phone": "916-555-0199"})
    night.wait()
    assert "Call EMS Duty Officer on 916-555-0199" in night[DIRECTOR].home().shown


def test_a_silence_climbs_to_the_giver_if_its_delegate_cannot_be_messaged(shift):
    shift.run(EDO, "/duty transfer", TO_RA)
    position = {"Position": "Regional Administrator"}
    shift[ADMIN].command("/duty setup")
    night_line = {"Area": "Inland", "Name": "Night", "Phone": "916-555-0199"}
    shift.do(ADMIN, "Add holder", position | night_line)
    shift[ADMIN].command("/duty setup")
    shift.do(ADMIN, "Remove holder", position | {"Holder": RA})
    shift.file()
    for _ in range(2):
        shift.wait(minutes=5)
    assert "No answer. Call Regional Duty Officer (Inland)" in shift.ping(EDO).text


def test_a_lifesaving_ask_with_nobody_above_it_comes_again_at_every_chase(open_shift):
    shift = open_shift([each for each in ROSTER if each.name in (BUTTE, INLAND, ADMIN)])
    shift.file({"Priority": "Lifesaving"})
    shift[ADMIN].command("/duty setup")
    shift.do(ADMIN, "Remove holder", {"Position": "Operational Area", "Holder": BUTTE})
    for _ in range(2):
        with shift.told() as told:
            shift.wait(minutes=5)
        assert INLAND in told
