"""Figures that change after they were read: by a correction, an amendment or a second batch."""

from datetime import timedelta

import pytest

from tests.actions.test_naming_the_entry import paper
from tests.shift import BUTTE, CALTRANS, EDO, INLAND, NIGHT, WHY
from tests.workflows.mission.test_quantities import PUMPS, approve, approved_in_part, figures, late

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
    assert "Caltrans sends the rest" in shift[BUTTE].modal.shown
    assert shift[BUTTE].modal.values["Which"] == ["4 x pumps (Caltrans)"]
    assert figures(shift, "arrived") == [0]
    assert shift[BUTTE].submit({"Only this many": 2}) == {}
    assert figures(shift, "arrived") == [2]


def test_an_open_drop_form_drops_no_more_than_it_showed(shift):
    approved_in_part(shift, TWO, PUMPS)
    shift[INLAND].press("Drop what is short", shift.show(INLAND))
    shift.step(EDO, "Amend", {"Resources": "40 pumps"})
    shift[INLAND].submit(WHY)
    assert "Resources: 4 pumps → 40 pumps" in shift[INLAND].modal.shown
    assert shift[INLAND].modal.values["Lines"] == ["38 x pumps"]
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
        ("10 pumps", "10 x pumps\n5 x hoses", "12 pumps", {"pumps": 12, "hoses": 5}),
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


@pytest.mark.parametrize(
    ("typed", "step", "values", "arrived"),
    [
        ("60 cots, 40 cots", "Amend", {"Resources": "100 cots"}, [100, 0]),
        ("60 cots, 40 cots", "Correct", {"Lines": "100 x cots"}, [100, 0]),
        ("2 loaders 3 trucks", "Correct", {"Lines": "2 x loaders\n3 x trucks"}, [3, 2]),
        ("2 loaders 3 trucks", "Amend", {"Resources": "2 loaders, 3 trucks"}, [0, 2, 3]),
    ],
)
def test_what_arrived_follows_lines_that_are_merged_or_parted(shift, typed, step, values, arrived):
    shift.approved({"Resources": typed})
    shift.step(BUTTE, "Arrived")
    shift.step(EDO, step, values)
    assert (figures(shift, "arrived"), figures(shift, "short")) == (arrived, [0] * len(arrived))


def test_nothing_is_not_coming_once_the_same_agency_has_sent_it(shift):
    shift.approved(PUMPS)
    shift.step(CALTRANS, "Add resources")
    shift.step(BUTTE, "Arrived", {"Only this many": 3})
    shift.step(CALTRANS, "Unavailable", WHY)
    assert "1 more not coming" in shift.show(BUTTE).shown
    shift.ask("Caltrans")
    shift.do(CALTRANS, "Available")
    approve(shift)
    assert "not coming" not in shift.card.shown


def test_counting_a_line_commits_nothing_to_another_that_shares_a_word(shift):
    shift.approved({"Resources": "water tender"})
    shift.step(EDO, "Amend", {"Resources": "water tender, 5 pallets of water"})
    shift.step(EDO, "Correct", {"Lines": "2 x water tender\n5 pallets of water"})
    assert (figures(shift, "committed"), figures(shift, "short")) == ([2, 0], [0, 5])


def test_an_agency_that_backed_out_lists_what_it_delivered_and_no_more(shift):
    shift.approved(PUMPS)
    shift.step(BUTTE, "Arrived", {"Only this many": 3})
    shift.step(CALTRANS, "Unavailable", WHY)
    assert "List the resources sent" in shift[CALTRANS].home().shown
    shift[CALTRANS].press("Add resources", shift.show(CALTRANS))
    assert "only what it delivered" in shift[CALTRANS].submit({"Quantity": 4})["Quantity"]
    assert shift[CALTRANS].submit({"Quantity": 3}) == {}
    assert [each.committed for each in shift.record().state.section_3("Caltrans")] == [3]
    assert figures(shift, "short") == [1]


def test_an_agency_that_was_asked_for_a_line_is_asked_for_its_parts(shift):
    shift.verified({"Resources": "2 loaders 3 trucks, 4 pumps"})
    shift.step(
        INLAND,
        "Ask agency",
        {"Agency": ["Caltrans"], "Lines": ["loaders"], "Tick what is true": True},
    )
    shift.step(INLAND, "Correct", {"Lines": "2 x loaders\n3 x trucks\n4 x pumps"})
    shift.step(CALTRANS, "Available")
    assert sorted(figures(shift, "offered")) == [0, 2, 3]


def test_available_from_an_earlier_ask_offers_nothing_of_the_next(shift):
    shift.verified({"Resources": "5 pumps, 9 tents"})
    asking = {"Agency": ["Caltrans"], "Tick what is true": True}
    shift.step(INLAND, "Ask agency", asking | {"Lines": ["pumps"]})
    drawn_for_pumps = shift.ping(CALTRANS).copy()
    shift.step(CALTRANS, "Unavailable")
    shift.step(INLAND, "Ask agency", asking | {"Lines": ["tents"]})
    shift[CALTRANS].press("Available", drawn_for_pumps)
    assert figures(shift, "offered") == [0, 0]
