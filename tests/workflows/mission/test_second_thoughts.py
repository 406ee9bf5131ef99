"""Figures that change after they were read: by a correction, an amendment or a second batch."""

from datetime import timedelta

import pytest

from tests.actions.test_naming_the_entry import paper
from tests.shift import BUTTE, CALTRANS, EDO, INLAND, NIGHT, WHY
from tests.workflows.mission.test_quantities import PUMPS, approved_in_part, figures, late

TWO = {"How many: pumps": 2}


def asked_for(shift):
    return {line.item: line.quantity for line in shift.record().state.lines.values()}


def the_rest_is_sent(shift):
    shift.ask("Caltrans")
    shift.do(CALTRANS, "Send the rest")


def test_an_open_arrived_form_records_no_more_than_it_showed(shift):
    approved_in_part(shift, TWO, PUMPS)
    shift[BUTTE].press("Arrived", shift.show(BUTTE))
    the_rest_is_sent(shift)
    shift[BUTTE].submit()
    assert "Which is now: 4 x pumps (Caltrans)" in shift[BUTTE].modal.shown
    assert figures(shift, "arrived") == [0]
    assert shift[BUTTE].submit({"Only this many": 2}) == {}
    assert figures(shift, "arrived") == [2]


def test_an_open_drop_form_drops_no_more_than_it_showed(shift):
    approved_in_part(shift, TWO, PUMPS)
    shift[INLAND].press("Drop what is short", shift.show(INLAND))
    shift.step(EDO, "Amend", {"Resources": "40 pumps"})
    shift[INLAND].submit(WHY)
    assert "Lines is now: 38 x pumps" in shift[INLAND].modal.shown
    assert shift[INLAND].modal.values["Reason"] == WHY["Reason"]
    assert figures(shift, "dropped") == [0]


@pytest.mark.parametrize(
    ("typed", "corrected", "amended", "asked"),
    [
        ("20 cots", "200 x cots", "20 cots, 4 pumps", {"cots": 200, "pumps": 4}),
        ("20 cots, 1 van", "200 x cots\n1 x van", "30 cots, 1 van", {"cots": 30, "van": 1}),
        ("20 cots, 1 van", "200 x cots\n1 x van", "20 cots", {"cots": 200}),
        ("20 cots, 1 van", "200 x cots\n1 x van", "1 van", {"van": 1}),
        ("20 cots, 1 van", "20 x cots", "20 cots, 1 van, 4 pumps", {"cots": 20, "pumps": 4}),
        ("20 cots", "20 x cots\n1 x van", "20 cots, 2 vans", {"cots": 20, "vans": 2}),
        ("some things", "20 x cots", "4 pumps", {"pumps": 4}),
        (
            "2 loaders 3 trucks",
            "2 x loaders\n3 x trucks",
            "2 loaders 3 trucks, 4 pumps",
            {"loaders": 2, "trucks": 3, "pumps": 4},
        ),
        ("2 loaders 3 trucks, 1 van", "2 x loaders\n3 x trucks\n1 x van", "1 van", {"van": 1}),
    ],
)
def test_a_correction_stands_until_its_words_are_amended(shift, typed, corrected, amended, asked):
    shift.file({"Resources": typed})
    shift.step(BUTTE, "Correct", {"Lines": corrected})
    shift.step(BUTTE, "Amend", {"Resources": amended})
    assert asked_for(shift) == asked


def test_an_amendment_cannot_add_to_corrected_lines_past_the_limit(shift):
    shift.file({"Resources": "20 cots"})
    rows = ["20 x cots", *(f"2 x kits of size {size}" for size in "ABCDEFGHIJK")]
    shift.step(BUTTE, "Correct", {"Lines": "\n".join(rows)})
    shift[BUTTE].press("Amend", shift.show(BUTTE))
    assert "over 12 lines" in shift[BUTTE].submit({"Resources": "20 cots, 4 pumps"})["Resources"]


def test_correcting_a_slip_in_a_short_word_keeps_what_is_committed(shift):
    shift.approved({"Resources": "10 pmups"})
    shift.step(EDO, "Correct", {"Lines": "10 x pumps"})
    assert (figures(shift, "committed"), figures(shift, "short")) == ([10], [0])


def test_asking_for_fewer_leaves_dropped_what_was_dropped(shift):
    approved_in_part(shift, TWO, PUMPS)
    shift.step(INLAND, "Drop what is short", WHY)
    shift.step(EDO, "Amend", {"Resources": "3 pumps"})
    assert (figures(shift, "dropped"), figures(shift, "short")) == ([1], [0])


def test_the_rest_is_not_due_when_the_first_batch_was_and_both_are_listed_at_once(shift):
    approved_in_part(shift, TWO | {"Arrival: pumps": NIGHT + timedelta(minutes=30)}, PUMPS)
    shift.step(BUTTE, "Arrived")
    shift.wait(hours=2)
    the_rest_is_sent(shift)
    shift.wait(minutes=1)
    assert late(shift, INLAND) == 0
    shift.step(CALTRANS, "Add resources", {"Resource": "pumps", "Quantity": 4})
    assert (figures(shift, "committed"), figures(shift, "arrived")) == ([4], [2])
    assert [each.committed for each in shift.record().state.section_3("Caltrans")] == [2, 2]


def test_an_agency_that_backs_out_is_still_the_supplier_of_what_it_delivered(shift):
    shift.approved(PUMPS)
    shift.step(BUTTE, "Arrived", {"Only this many": 3})
    shift.step(CALTRANS, "Unavailable", WHY)
    assert "Caltrans: 916-555-0110" in paper(shift, "ics213rr")
    shift.step(EDO, "Cancel request", WHY)
    assert "Cancelled: stand down" in shift.ping(CALTRANS).lock_screen
    assert "4 x pumps · 3 committed, 3 arrived, 1 called off\n" in shift.card.shown
