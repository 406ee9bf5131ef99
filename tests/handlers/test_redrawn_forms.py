"""A form that is redrawn keeps what was entered, and can still be finished."""

from tests.shift import BUTTE, CREWS, EDO, INLAND, WHY
from tests.workflows.closest import orders
from tests.workflows.firemap import storm as missouri


def test_a_form_that_has_grown_is_not_closed_by_being_sent_twice(shift):
    shift.approved(CREWS)
    shift.do(BUTTE, "Release")
    shift.do(EDO, "Duty Chief called", {"Duty Chief's answer": "Told"})
    shift[INLAND].press("Close")
    send = shift[INLAND].submission()
    shift.step(BUTTE, "Undo release", WHY)
    shift.step(BUTTE, "Release")

    send()
    send()

    assert "Still owed: Executive Duty Officer: Tell the CAL FIRE" in shift.answer(INLAND)
    assert not shift.record().state.ended


def test_a_form_that_has_grown_shrinks_when_the_choice_is_changed(open_shift):
    shift = open_shift(MISSIONBOT_PROCEDURES="closest")
    sonoma = shift[orders.SONOMA]
    orders.order(shift)
    sonoma.command("/closest show R-1")
    sonoma.press("Add line")
    shift.workspace.faults.fail("views.update", "hash_conflict")
    sonoma.submit({"Resource": "Unlisted resource", "Quantity": 1})
    assert "Justification" in sonoma.modal.fields
    assert "it now asks for more" in sonoma.modal.shown

    assert sonoma.submit({"Resource": "Type 1 tactical water tender"}) == {}
    assert len(shift.record().state.lines) == 2


def test_a_pick_outlives_a_change_in_what_else_is_offered(open_shift):
    storm = missouri.Storm(open_shift(at=missouri.STRUCK, MISSIONBOT_PROCEDURES="firemap"))
    storm.file(missouri.TO_STATE | {"Quantity": 4})
    storm.step(missouri.STATE, "Ask coordinators", {"Ask": ["Region C"]})
    state = storm.form(missouri.STATE, "Activate")
    state.fill({"Resources": [missouri.COLUMBIA_1, missouri.BOONE_1], "As": "A new strike team"})
    storm.step(missouri.REGION_C, "Activate task force", {"Resources": ["Eureka", "Clayton"]})

    assert state.submit({"Placards": True}) == {}

    assert str(storm.record().state.units[-1].team) == "Region F ST1"
