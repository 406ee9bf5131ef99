"""An ask stays open until it is answered, and no longer than it is true."""

import re

import pytest

from tests.shift import WHY
from tests.workflows.firemap.storm import (
    BOONE,
    CARTHAGE,
    COLUMBIA,
    COLUMBIA_1,
    JASPER,
    JOPLIN,
    NUMBER,
    REGION_D,
    STATE,
)

OSAGE_1 = "Osage Beach FPD Engine E1"
ALERT = {"Incident": "Tornado", "Type of event": "Supercells", "Regions": ["Region F"]}
MOVED = {"Staging area": "The airport"}


def home(storm, who):
    storm[who].close()
    return storm[who].home().shown


def chased(storm, **length):
    with storm.told() as told:
        storm.wait(**length)
    return told


@pytest.mark.parametrize(
    ("label", "values"), [("Pass up", {"Staging area": "Depot"}), ("Issue number", None)]
)
def test_a_county_that_passed_a_request_up_is_told_its_number(storm, label, values):
    storm.file()
    storm.step(JASPER, "Pass up")
    storm.step(REGION_D, label, values)
    assert "Mission number issued" in storm.ping(JASPER).text
    assert NUMBER in storm.ping(JASPER).text


def test_a_department_gets_a_receipt_for_what_the_region_filed(storm):
    storm.file({"Requesting agency": "Joplin", "County": "Jasper"}, who=REGION_D)
    assert "Regional Coordinator (D) filed your request" in storm.ping(JOPLIN).text
    assert "is asked for 1 x Engine" in storm.ping(JASPER).text


def test_an_ask_that_is_partly_met_shows_what_is_left_to_find(storm):
    storm.activated(COLUMBIA_1, values={"Quantity": 3})
    storm.step(COLUMBIA, "En route")
    storm.wait(minutes=30)
    assert "Still owed: Fill a request for 3 x Engine" in storm.ping(STATE).shown
    assert "Unfilled: 2 x Engine" in storm.ping(STATE).shown


def test_calls_to_a_late_department_lapse_once_it_has_left(storm):
    storm.activated(OSAGE_1)
    storm.wait(minutes=61)
    assert "time to deploy has run out" in home(storm, STATE)
    storm.step(STATE, "En route")
    assert "time to deploy has run out" not in home(storm, STATE)
    storm.step(JOPLIN, "Demobilize")
    storm.wait(hours=10)
    owed = home(storm, STATE)
    assert "give your ICS 214" in owed
    assert "time to deploy has run out" not in owed
    assert "Activation: send" not in owed


def test_an_answer_to_an_alert_says_which_it_was(storm):
    storm.run(STATE, "/firemap alert", ALERT)
    storm[COLUMBIA].press("Roster")
    storm[BOONE].press("Decline")
    assert "You answered: Columbia FD rostered" in storm.ping(COLUMBIA).shown
    assert "You answered: Boone County FPD declined" in storm.ping(BOONE).shown


def test_a_change_to_declined_stands_until_that_department_rosters_again(storm):
    storm.run(STATE, "/firemap alert", ALERT)
    storm[BOONE].press("Roster")
    storm.step(BOONE, "Decline")
    storm[COLUMBIA].press("Roster")
    assert "Acknowledge: Change: Boone County FPD declined" in home(storm, STATE)
    storm.step(BOONE, "Roster")
    assert "Acknowledge: Change" not in home(storm, STATE)


def test_new_staging_is_chased_past_accept_and_en_route_but_not_past_arrival(storm):
    storm.activated(COLUMBIA_1)
    storm.step(STATE, "Change staging", MOVED)
    storm.step(COLUMBIA, "Accept")
    storm.step(COLUMBIA, "En route")
    assert chased(storm, minutes=5) == {STATE}
    assert "Staging changed" in storm.ping(STATE).text
    storm.step(JOPLIN, "Arrived")
    assert "Staging changed" not in home(storm, COLUMBIA) + home(storm, STATE)


def test_finding_a_replacement_answers_a_decline(storm):
    storm.activated(COLUMBIA_1)
    storm.step(COLUMBIA, "Decline")
    declined = storm.ping(STATE)
    storm.step(STATE, "Activate unlisted", {"From": "Boone County"})
    assert "You answered: Activated 1 x Engine" in declined.shown
    assert "Got it" not in [each.label for each in declined.controls]


def test_a_stand_down_lasts_until_that_engine_is_activated_again(storm):
    storm.activated(COLUMBIA_1)
    activation = storm.ping(COLUMBIA)
    storm.step(STATE, "Not needed")
    assert activation.shown.startswith("Immediate · Earlier: Activation: send")
    storm.step(STATE, "Change staging", MOVED)
    assert "Stand down" in home(storm, COLUMBIA)
    storm.step(STATE, "Activate", {"Resources": [COLUMBIA_1]})
    assert "Stand down" not in home(storm, COLUMBIA)


def test_reinstating_does_not_send_out_a_department_that_was_stood_down(storm):
    storm.activated(COLUMBIA_1)
    storm.step(JOPLIN, "Withdraw", WHY)
    storm.step(JOPLIN, "Reinstate", WHY)
    assert "you stay stood down" in storm.ping(COLUMBIA).text


def test_a_crew_is_told_to_go_home_even_if_the_mission_is_closed_first(storm):
    storm.activated(COLUMBIA_1)
    storm.step(COLUMBIA, "En route")
    storm.step(JOPLIN, "Demobilize")
    storm.step(STATE, "Close", {"Reason to close without it": "They have left"})
    assert "give your ICS 214" in home(storm, COLUMBIA)


@pytest.mark.parametrize(
    ("values", "repeats"),
    [
        ({"Resource": "Rescue"}, True),
        ({"Resource": "Rescue", "Response level": "Delayed"}, False),
        ({"Resource": "Engine"}, False),
    ],
)
def test_only_rescue_or_medical_help_wanted_at_once_is_chased_for_ever(storm, values, repeats):
    storm.file(values)
    assert REGION_D in chased(storm, minutes=5)
    for _ in range(2):
        assert (JASPER in chased(storm, minutes=5)) is repeats


def test_an_old_alert_waits_longer_than_an_activation_for_its_issuer(storm):
    storm.run(JASPER, "/firemap alert", {**ALERT, "Regions": [], "Departments": ["Carthage"]})
    storm[CARTHAGE].press("Roster")
    assert chased(storm, hours=24) == {JASPER}
    assert chased(storm, minutes=10) == set()
    assert chased(storm, minutes=20) == {REGION_D}


def test_a_decline_that_leaves_nothing_unfilled_is_only_news(storm):
    storm.activated(COLUMBIA_1, "Boone County FPD Engine E1", values={"Quantity": 1})
    storm.step(BOONE, "Decline")
    assert "Declined" in storm.ping(STATE).text
    assert "Got it" not in [each.label for each in storm.ping(STATE).controls]
    assert "Acknowledge: Declined" not in home(storm, STATE)


def test_a_decline_that_is_taken_back_is_no_longer_chased(storm):
    storm.activated(COLUMBIA_1, values={"Quantity": 6})
    storm.step(COLUMBIA, "Decline")
    declined = storm.ping(STATE)
    storm.step(COLUMBIA, "Undo move", WHY)
    assert "No longer needed, so withdrawn" in declined.shown


def test_undoing_not_needed_leads_with_what_to_send(storm):
    storm.activated(COLUMBIA_1)
    storm.step(STATE, "Not needed")
    storm.step(STATE, "Undo move", WHY)
    assert storm.ping(COLUMBIA).lock_screen.startswith("IMMEDIATE · Activation: send")


def test_an_answer_in_log_call_is_kept_when_the_order_has_grown_and_goes_the_second_time(storm):
    storm.activated(COLUMBIA_1, values={"Quantity": 2})
    storm.wait(minutes=5)
    storm[STATE].press("Log call")
    open_form = storm[STATE].modal
    storm[STATE].modal = None
    storm.step(STATE, "Activate", {"Resources": ["Columbia FD Engine E2"]})
    storm[STATE].modal = open_form

    storm[STATE].submit({"Result": "Reached", "Their answer": "Accept", "Note": "On the radio"})
    assert "Tell them: Activation: send 2 x Engine" in storm[STATE].modal.shown
    assert storm[STATE].modal.values["Note"] == "On the radio"
    assert storm[STATE].submit() == {}
    assert [each.committed for each in storm.shift.record().state.ledger.sums()] == [2]


def test_a_county_that_is_silent_on_an_alert_is_called_by_someone_who_has_it(storm):
    storm.run(STATE, "/firemap alert", ALERT)
    storm.step(STATE, "Pass on", {"Counties": ["Jasper"]})
    assert REGION_D not in chased(storm, minutes=30)
    assert re.search(r"No answer\. Call.*County Coordinator \(Jasper\)", storm.ping(STATE).shown)
