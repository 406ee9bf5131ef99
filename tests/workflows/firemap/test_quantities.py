"""What is unfilled, where each engine is, and the hours that it is billed for."""

import re
from datetime import timedelta

import pytest

from tests.shift import WHY
from tests.workflows.firemap.storm import (
    BOONE,
    BOONE_1,
    COLUMBIA,
    COLUMBIA_1,
    COLUMBIA_2,
    JOPLIN,
    STAGING,
    STATE,
    STRUCK,
    TO_STATE,
)
from tests.workflows.firemap.test_papers import text

MIDNIGHT = STRUCK.replace(hour=0, minute=0, second=0) + timedelta(days=1)
FLOOD = TO_STATE | {"Incident": "Flood"}


def at(hour, minute):
    return MIDNIGHT.replace(hour=hour, minute=minute)


def sums(storm):
    lines = storm.record().state.ledger.sums()
    return [(s.asked, s.committed, s.arrived, s.released, s.short) for s in lines]


def correct(storm, who, what, values, name="R-1"):
    return storm.form(who, "Correct", name).submit({"What is wrong": what} | values)


def test_the_same_hours_are_never_billed_to_two_missions(quiet):
    quiet.activated(COLUMBIA_1)
    quiet.file(FLOOD)
    quiet.wait(hours=15)
    quiet.step(COLUMBIA, "En route", {"Time": at(0, 30)})
    quiet.step(JOPLIN, "Demobilize", {"Time": at(8, 10)})
    quiet.step(STATE, "Activate", {"Resources": [COLUMBIA_1], "Given verbally at": at(7, 0)}, "R-2")
    errors = quiet.form(COLUMBIA, "En route", "R-2").submit({"Time": at(8, 9)})
    assert "was still on R-1 at that time" in str(errors)
    quiet.step(COLUMBIA, "En route", {"Time": at(8, 10)}, "R-2")
    quiet.wait(hours=3)
    assert "already on R-2" in str(quiet.form(JOPLIN, "Undo move").submit({"Reason": "Wanted"}))
    quiet.step(COLUMBIA, "Check out", {"Time": at(11, 12)})
    assert "6 Oct 2018 00:30 CDT 6 Oct 2018 08:10 CDT 7.67" in text(quiet, "hours")

    quiet.step(STATE, "Close")
    assert "on R-2" in correct(quiet, JOPLIN, "demobilized", {"Right time": at(9, 0)})["Right time"]
    assert correct(quiet, JOPLIN, "demobilized", {"Right time": at(8, 0)}) == {}
    assert "08:00 CDT 7.50" in text(quiet, "hours")
    log = quiet.form(JOPLIN, "Log").modal.shown
    assert all(f"Demobilized 6 Oct {time}" in log for time in ("08:10", "08:00"))


def test_hours_are_the_printed_times_apart_and_say_when_they_start_on_arrival(quiet):
    quiet.activated(COLUMBIA_1, BOONE_1)
    quiet.step(COLUMBIA, "En route")  # At 17:24:40.
    quiet.wait(hours=1)
    quiet.step(BOONE, "Arrived")
    quiet.wait(hours=7)
    quiet.step(JOPLIN, "Release", {"Which": ["All 2"]})
    assert text(quiet, "hours").count("Still deployed") == 2
    quiet.step(JOPLIN, "Undo move", {"Which": ["All 2"], "Reason": "Wrong button"})
    quiet.wait(hours=1)
    quiet.step(JOPLIN, "Demobilize", {"Which": ["All 2"], "Time": at(1, 30)})
    hours = text(quiet, "hours")
    assert "17:24 CDT 6 Oct 2018 01:30 CDT 8.10" in hours
    assert "18:24 CDT (on arrival) 6 Oct 2018 01:30 CDT 7.10" in hours
    assert "15.20 hours in all" in hours


def test_an_engine_that_is_out_is_refused_however_it_is_written(quiet):
    quiet.activated(COLUMBIA_1)
    quiet.file(FLOOD | {"Quantity": 3})
    state = quiet.form(STATE, "Activate unlisted", "R-2")
    for name in "Engine E1", "Engine 1", "ENG-01", "1":
        errors = state.submit({"From": "Columbia", "Unit IDs": name})
        assert errors == {"Unit IDs": f"{name} (Columbia FD) is already on R-1."}
    assert "on this request" in state.submit({"Unit IDs": "E7, Engine 7"})["Unit IDs"]
    assert state.submit({"Unit IDs": "Engine 2"}) == {}
    assert not any(COLUMBIA_2 in offer for offer in quiet.offers(STATE, "R-2"))


def test_a_truck_and_a_tender_may_share_a_number(quiet):
    quiet.file(TO_STATE)
    columbia = {"From": "Columbia"}
    quiet.step(STATE, "Activate unlisted", columbia | {"Type": "Truck", "Unit IDs": "Truck 1"})
    tender = columbia | {"Type": "Water Tender"}
    quiet.step(STATE, "Activate unlisted", tender | {"Unit IDs": "Tanker 1"})
    errors = quiet.form(STATE, "Activate unlisted").submit(tender | {"Unit IDs": "Water Tender T1"})
    assert "already on this request" in errors["Unit IDs"]


def test_too_many_or_a_department_that_declined_is_warned_of(quiet):
    quiet.activated(COLUMBIA_1, values={"Quantity": 3})
    quiet.step(COLUMBIA, "Decline")
    assert any(each.startswith(f"Declined · {COLUMBIA_2}") for each in quiet.offers(STATE))
    assert "Columbia FD declined earlier" in quiet.step(STATE, "Activate", {"Resources": ["E2"]})
    assert not quiet.step(STATE, "Activate", {"Resources": [BOONE_1]})
    reply = quiet.step(STATE, "Activate unlisted", {"From": "Kansas", "Quantity": 3})
    assert "2 x Engine more than was unfilled" in reply
    assert "2 x Engine more than was unfilled" in quiet.form(JOPLIN, "Log").modal.shown


def test_a_recall_keeps_an_engines_place_and_its_line_in_the_written_order(quiet):
    quiet.activated(COLUMBIA_1, BOONE_1)
    quiet.step(COLUMBIA, "Arrived")
    quiet.step(JOPLIN, "Reassign", {"Reassigned to": "Division B"})
    quiet.step(COLUMBIA, "Arrived")
    assert "ENG1 · on scene · Division B" in quiet.show(JOPLIN).shown
    quiet.step(COLUMBIA, "Recall")
    assert "ENG1 · on scene · Division B · recalled" in quiet.show(JOPLIN).shown
    assert "4-F-COLU-ENG1 (recalled), 4-F-BOON-ENG2" in text(quiet, "order")
    quiet.step(JOPLIN, "Release")
    assert "Division B" not in text(quiet, "ics204")


def test_verify_asks_which_incident(quiet):
    quiet.activated(COLUMBIA_1)
    quiet.step(COLUMBIA, "Arrived")
    quiet.step(JOPLIN, "Demobilize")
    quiet.file(FLOOD)
    quiet.step(STATE, "Activate", {"Resources": [BOONE_1]}, "R-2")
    answer = quiet.ask(STAGING, "verify F-ENG1")
    assert "✅" not in answer
    assert all(each in answer for each in ("Which incident?", "/firemap verify F-ENG1 Flood"))
    assert "not now ordered" in quiet.ask(STAGING, "verify F-ENG1 tornado")
    assert "✅ Ordered" in quiet.ask(STAGING, "verify F-ENG1 Flood")
    quiet.step(COLUMBIA, "Check out", {"ICS 214": True})
    quiet.step(STATE, "Close")
    assert "✅ Ordered: “F-ENG1”, for Flood" in quiet.ask(STAGING, "verify F-ENG1")


def test_verify_knows_an_engine_of_its_own_region(quiet):
    quiet.activated("Carthage")
    for words in "Carthage FD Engine E1", "carthage e1", "Carthage Engine 1", "CART E-1":
        assert "✅ Ordered" in quiet.ask(STAGING, f"verify {words}")
    for words in "Carthage E2", "Springfield E1", "E1":
        assert "department and unit ID" in quiet.ask(STAGING, f"verify {words}")


def test_the_plans_standings_are_counted_in_the_ledgers_words(quiet):
    quiet.activated(COLUMBIA_1, BOONE_1, values={"Quantity": 3})
    assert sums(quiet) == [(3, 0, 0, 0, 3)]
    assert "Find 1 x Engine" in quiet.show(STATE).shown
    quiet.step(BOONE, "Accept")
    quiet.step(COLUMBIA, "Arrived")
    quiet.step(JOPLIN, "Release")
    assert sums(quiet) == [(3, 2, 1, 0, 1)]
    quiet.step(COLUMBIA, "Recall", {"Leaving": True})
    assert sums(quiet) == [(3, 2, 1, 1, 2)]
    quiet.step(JOPLIN, "Demobilize")
    quiet.step(JOPLIN, "Add to request", {"Resource": "Civil Support Team"})
    assert sums(quiet) == [(3, 1, 1, 1, 2), (1, 0, 0, 0, 0)]


def test_a_spare_engine_fills_a_later_line_of_its_type(quiet):
    quiet.activated(COLUMBIA_1, BOONE_1, values={"Quantity": 1})
    quiet.step(STAGING, "Arrived", {"Which": ["All 2"]})
    quiet.step(JOPLIN, "Add to request", {"Resource": "Engine", "Quantity": 2})
    assert sums(quiet) == [(1, 1, 1, 0, 0), (2, 1, 1, 0, 1)]


def test_a_corrected_quantity_is_looked_for(storm):
    storm.activated(COLUMBIA_1)
    assert "200" in correct(storm, JOPLIN, "Asked: 1", {"Right quantity": 201})["Right quantity"]
    assert correct(storm, JOPLIN, "Asked: 1", {"Right quantity": 30}) == {}
    assert "Quantity corrected. Find 29 x Engine" in storm.ping(STATE).text
    storm.step(STATE, "Stop filling", {"Reason": "None to be had"})
    assert correct(storm, JOPLIN, "Asked: 30", {"Right quantity": 1}) == {}
    storm.step(COLUMBIA, "Decline")
    assert "Find 1 x Engine" in storm.card.shown


@pytest.mark.parametrize(
    ("values", "why"),
    [
        ({"Right quantity": 0}, "press Undo move"),
        ({}, "Give the right time"),
        ({"Right time": STRUCK - timedelta(hours=1)}, "out of order"),
        ({"Right time": STRUCK + timedelta(hours=1)}, "in the future"),
    ],
)
def test_a_sender_corrects_only_its_own_times_and_none_is_made_impossible(quiet, values, why):
    quiet.activated(COLUMBIA_1, BOONE_1)
    quiet.step(COLUMBIA, "En route")
    assert "Correct" not in quiet.show(BOONE).buttons
    own = quiet.form(COLUMBIA, "Correct").options("What is wrong")
    assert own == ["F-ENG1 en route 5 Oct 17:24 CDT"]
    assert why in str(correct(quiet, STATE, "en route", values))


def test_what_was_ordered_verbally_may_set_out_before_the_request_was_filed(quiet):
    spoken = STRUCK - timedelta(minutes=30)
    quiet.activated(COLUMBIA_1, **{"Given verbally at": spoken})
    quiet.step(COLUMBIA, "En route", {"Time": spoken + timedelta(minutes=10)})
    early = {"What is wrong": "en route", "Right time": spoken - timedelta(minutes=10)}
    assert "Right time" in quiet.form(COLUMBIA, "Correct").submit(early)


def test_the_brief_counts_no_approvals_since_the_plan_has_none(quiet):
    quiet.file()
    assert "1 new · 0 arrived" in quiet.ask(STATE, "brief")


def test_accept_commits_no_more_than_its_ping_shows(storm):
    storm.activated(COLUMBIA_1, values={"Quantity": 2})
    ping = storm[COLUMBIA].inbox[-1]
    as_first_drawn = ping.copy()
    storm.step(STATE, "Activate", {"Resources": [COLUMBIA_2]})
    storm[COLUMBIA].press("Accept", as_first_drawn)
    assert [each.committed for each in storm.shift.record().state.ledger.sums()] == [0]
    for each in ping, storm[COLUMBIA].inbox[-1]:
        assert "Engine E1" in each.shown
        assert "Engine E2" in each.shown


def test_undo_move_ticks_only_units_that_moved_together(quiet):
    quiet.activated(COLUMBIA_1, COLUMBIA_2)
    quiet.step(COLUMBIA, "Accept")
    assert len(quiet.form(COLUMBIA, "Undo move").modal.values["Which"]) == 2
    quiet.step(COLUMBIA, "Decline", {"Which": ["ENG2"]})
    assert quiet.form(COLUMBIA, "Undo move").modal.values["Which"] == []


def committed(storm):
    return [each.committed for each in storm.shift.record().state.ledger.sums()]


def test_an_activation_counts_what_is_still_to_be_accepted_and_keeps_its_chase(storm):
    storm.activated(COLUMBIA_1, values={"Quantity": 2})
    first = storm.ping(COLUMBIA)
    storm.wait(minutes=4)
    storm.step(STATE, "Activate", {"Resources": [COLUMBIA_2]})
    for ping in first, storm.ping(COLUMBIA):
        assert ping.shown.startswith("Immediate · Activation: send 2 x Engine")
    storm.wait(minutes=1)
    assert re.search("No answer. Call .*send 2 x Engine", storm.ping(STATE).lock_screen)

    storm.step(STATE, "Not needed", {"Which": ["ENG2"]})
    assert "Not needed: F-ENG2. Still wanted: 1 x Engine" in storm.ping(COLUMBIA).lock_screen
    assert first.shown.startswith("Immediate · Activation: send 4-F-COLU-ENG1")
    assert "Engine E2" not in first.shown


@pytest.mark.parametrize(("who", "step"), [(STATE, "Not needed"), (COLUMBIA, "Decline")])
def test_accept_from_an_activation_that_has_ended_commits_nothing_of_the_next(storm, who, step):
    storm.activated(COLUMBIA_1)
    as_first_drawn = storm.ping(COLUMBIA).copy()
    storm.step(who, step)
    storm.step(STATE, "Activate", {"Resources": ["Columbia FD Engine E2"]})
    storm[COLUMBIA].press("Accept", as_first_drawn)
    said = "Activated 1 x Engine (Ordered: F-ENG2 · Columbia FD Engine E2). Press Accept afresh"
    assert said in storm[COLUMBIA].ephemerals[-1].shown
    assert committed(storm) == [0]


def test_a_stand_down_names_only_what_is_still_not_needed(storm):
    storm.activated(COLUMBIA_1, COLUMBIA_2)
    storm.step(STATE, "Not needed", {"Which": ["All"]})
    stand_down = storm.ping(COLUMBIA)
    assert "Not needed: F-ENG1 and F-ENG2. Stand down" in stand_down.shown
    storm.step(STATE, "Undo move", WHY | {"Which": ["ENG2"]})
    assert stand_down.shown.startswith("Immediate · Not needed: F-ENG1. Still wanted: 1 x Engine")
    assert "Activation: send 4-F-COLU-ENG2" in storm.ping(COLUMBIA).shown
