"""An open form or an old button moves no resource that it did not show."""

import pytest

from tests.shift import WHY
from tests.workflows.firemap.storm import (
    BOONE_1,
    COLUMBIA,
    COLUMBIA_1,
    COLUMBIA_2,
    JOPLIN,
    STATE,
    TO_STATE,
)

CHANGED = "changed after your form opened"


def standings(storm):
    return [str(unit.standing) for unit in storm.record().state.units]


def test_all_takes_in_nothing_that_was_activated_since(storm):
    storm.activated(COLUMBIA_1, COLUMBIA_2, values={"Quantity": 3})
    storm.step(COLUMBIA, "Accept")
    storm.step(COLUMBIA, "En route")
    joplin = storm.form(JOPLIN, "Arrived")
    joplin.fill({"Which": ["All 2"]})
    storm.step(STATE, "Activate", {"Resources": [BOONE_1]})
    storm.step(STATE, "En route")
    joplin.submit()
    assert CHANGED in joplin.modal.shown
    assert "Which" in joplin.submit()
    assert standings(storm) == ["en route"] * 3


def test_a_form_names_its_lone_resource_and_takes_back_no_later_move(storm):
    storm.activated(COLUMBIA_1)
    storm.step(COLUMBIA, "Accept")
    storm.step(COLUMBIA, "En route")
    state = storm.form(STATE, "Undo move")
    assert "4-F-COLU-ENG1 · en route" in state.modal.shown
    storm.step(JOPLIN, "Arrived")
    state.submit(WHY)
    assert CHANGED in state.modal.shown
    assert standings(storm) == ["on scene"]


def test_decline_from_an_activation_that_has_ended_declines_nothing_of_the_next(storm):
    storm.activated(COLUMBIA_1)
    as_first_drawn = storm.ping(COLUMBIA).copy()
    storm.step(STATE, "Not needed")
    storm.step(STATE, "Activate", {"Resources": [COLUMBIA_2]})
    storm[COLUMBIA].press("Decline", as_first_drawn)
    assert "Press Decline afresh" in storm.answer(COLUMBIA)
    assert standings(storm)[-1] == "asked"


def test_accept_is_refused_once_the_staging_area_has_changed(storm):
    storm.activated(COLUMBIA_1)
    as_first_drawn = storm.ping(COLUMBIA).copy()
    storm.step(STATE, "Change staging", {"Staging area": "The airport"})
    storm[COLUMBIA].press("Accept", as_first_drawn)
    assert "now “The airport”" in storm.answer(COLUMBIA)


@pytest.mark.parametrize(("added", "button"), [(3, "Accept"), (4, "Open")])
def test_a_refusal_offers_the_tap_again_only_if_it_names_every_change(storm, added, button):
    storm.file(TO_STATE | {"Quantity": 5})
    drawn = []
    for number in range(added + 1):
        unit = {"From": "Columbia FD", "Unit IDs": f"X{number}"}
        storm.step(STATE, "Activate unlisted", unit)
        drawn.append(storm.ping(COLUMBIA).copy())
    storm[COLUMBIA].press("Accept", drawn[0])
    assert storm[COLUMBIA].ephemerals[-1].buttons == [button]


def test_a_stopped_form_does_not_swap_the_resource_that_was_picked(storm):
    storm.activated(COLUMBIA_1, COLUMBIA_2)
    state = storm.form(STATE, "Not needed")
    state.fill({"Which": ["ENG1"]})
    storm.step(COLUMBIA, "Decline", {"Which": ["ENG1"]})
    state.submit()
    assert "Which" in state.submit()
    assert standings(storm) == ["declined", "asked"]


def test_a_stopped_form_ticks_no_resource_that_has_joined_since(storm):
    storm.activated(COLUMBIA_1, COLUMBIA_2)
    storm.step(COLUMBIA, "Accept")
    storm.step(COLUMBIA, "En route", {"Which": ["ENG1"]})
    columbia = storm.form(COLUMBIA, "Recall")
    storm.step(STATE, "En route")
    columbia.submit()
    assert "Which" in columbia.submit()
    assert not any(unit.recalled for unit in storm.record().state.units)
