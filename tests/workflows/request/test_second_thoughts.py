"""Figures that change after they were read: by a correction, an amendment or a second ask."""

import pytest

from tests.workflows.request.flood import (
    DISTRICT,
    HARRIS,
    MANAGER,
    STATE,
    WHY,
    WORKS,
    file,
    page,
    step,
    sums,
)

COTS, PART = {"Resources": "100 cots"}, {"How many: cots": 60}


def test_accept_takes_no_more_than_its_ping_shows(shift):
    file(shift)
    step(shift, DISTRICT, "Assign", {"Supplier": "Public Works", "Lines": ["cots"]})
    ping = shift.ping(WORKS)
    as_first_drawn = ping.copy()
    step(shift, DISTRICT, "Assign", {"Supplier": "Public Works"})
    shift[WORKS].press("Accept", as_first_drawn)
    assert sums(shift, "committed") == [0, 0]
    for each in ping, shift.ping(WORKS):
        assert "Asked for: 200 x cots and 2 x generators" in each.shown
    shift.do(WORKS, "Accept", on=ping)
    assert sums(shift, "committed") == [200, 2]


def test_approve_takes_no_more_than_its_ping_shows(shift):
    file(shift)
    step(shift, DISTRICT, "Pass up", {"Lines": ["cots"]})
    as_first_drawn = shift.ping(MANAGER).copy()
    step(shift, DISTRICT, "Pass up")
    shift[MANAGER].press("Approve", as_first_drawn)
    assert shift.record().status == "Awaiting approval"
    shift.do(MANAGER, "Approve", on=shift.ping(MANAGER))
    assert shift.record().status == "To be filled"


def test_an_open_reject_form_gives_up_no_more_than_it_showed(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Fill", PART)
    shift[DISTRICT].press("Reject", page(shift, DISTRICT))
    step(shift, HARRIS, "Amend", {"Resources": "500 cots"})
    shift[DISTRICT].submit(WHY)
    assert shift[DISTRICT].modal.values["Lines"] == ["440 x cots"]
    assert sums(shift, "dropped") == [0]


def test_adding_a_line_keeps_a_correction(shift):
    file(shift, {"Resources": "20 cots"})
    step(shift, DISTRICT, "Correct", {"Lines": "200 x cots"})
    step(shift, HARRIS, "Amend", {"Resources": "20 cots, 4 pumps"})
    assert sums(shift, "asked") == [200, 4]


def test_what_is_said_to_be_rejected_follows_an_amendment(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Fill", PART)
    step(shift, DISTRICT, "Reject", WHY)
    step(shift, HARRIS, "Amend", {"Resources": "90 cots"})
    assert "Rejected by Disaster District (District 16): 30 x cots" in page(shift, HARRIS).shown
    assert sums(shift, "short") == [0]
    step(shift, HARRIS, "Amend", {"Resources": "120 cots"})
    assert "Rejected by" not in page(shift, HARRIS).shown
    assert sums(shift, "short") == [60]


def test_nothing_is_short_on_a_request_that_is_withdrawn(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Fill")
    step(shift, HARRIS, "Arrived", {"Only this many": 1})
    step(shift, HARRIS, "Withdraw", WHY)
    assert "100 x cots · 1 committed, 1 arrived, 99 called off\n" in page(shift, HARRIS).shown


def test_reopening_takes_back_the_warning_that_work_was_left(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Fill", PART)
    step(shift, HARRIS, "Close", {"Reason to close without it": "The shelter is shut"})
    assert shift.record().warnings == ("Closed with work still owed",)
    step(shift, HARRIS, "Reopen", WHY)
    assert shift.record().warnings == ()


def test_the_brief_does_not_say_that_none_is_open_while_one_awaits_a_decision(shift):
    file(shift)
    shift[STATE].command("/request brief")
    assert "No requests under way · 1 awaiting a decision" in shift.answer(STATE)


def test_linking_a_filled_request_warns_of_what_is_called_off(shift):
    file(shift, COTS)
    file(shift, COTS)
    step(shift, DISTRICT, "Fill", PART, "R-2")
    shift[DISTRICT].press("Link duplicate", page(shift, DISTRICT, "R-2"))
    assert "not moved to the other: 60 x cots" in shift[DISTRICT].modal.shown


def test_what_is_sent_after_all_is_not_also_rejected(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Fill", PART)
    step(shift, DISTRICT, "Reject", WHY)
    step(shift, DISTRICT, "Correct", {"What is wrong": "Committed", "Right quantity": 100})
    assert (shift.record().status, sums(shift, "dropped")) == ("Filled", [0])
    assert "ejected" not in str(shift.record().card.facts)


def test_a_fill_that_was_parted_is_counted_once_and_undone_whole(shift):
    file(shift, {"Resources": "2 loaders 3 trucks"})
    step(shift, DISTRICT, "Fill", {"Estimated cost: 2 loaders 3 trucks": "500"})
    step(shift, DISTRICT, "Correct", {"Lines": "2 x loaders\n3 x trucks"})
    assert (sums(shift, "short"), shift.record().state.ledger.cents) == ([0, 0], 50_000)
    assert "2 x loaders · $200.00" in page(shift, HARRIS).shown
    step(shift, DISTRICT, "Undo fill", WHY)
    assert sums(shift, "committed") == [0, 0]


def test_a_dispute_offers_no_undo_that_would_take_back_a_later_answer(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Assign", {"Supplier": "Public Works"})
    shift[DISTRICT].press("Record phoned decision", page(shift, DISTRICT))
    shift.do(DISTRICT, "Offer part", PART)
    step(shift, DISTRICT, "Assign", {"Supplier": "Public Works"})
    shift.do(WORKS, "Accept")
    step(shift, WORKS, "Dispute", {"What was really said": "None of those"})
    assert "Decide on the disputed" in (ping := shift.ping(DISTRICT)).shown
    assert "Undo answer" not in ping.buttons + ping.menu
    step(shift, DISTRICT, "Correct", {"What is wrong": "60 x cots", "Right quantity": 0})
    assert sums(shift, "committed") == [40]


def test_what_is_typed_for_a_line_stays_with_it_when_an_earlier_line_goes(shift):
    file(shift, {"Resources": "10 pumps, 5 cots, 8 tents"})
    shift[DISTRICT].press("Fill", page(shift, DISTRICT))
    step(shift, HARRIS, "Amend", {"Resources": "5 cots, 8 tents"})
    shift[DISTRICT].submit({"How many: pumps": 3, "How many: cots": 0, "How many: tents": 1})
    assert sums(shift, "committed") == [0, 0, 0]
    assert shift[DISTRICT].submit() == {}
    assert sums(shift, "committed") == [0, 0, 1]


def test_lines_that_replace_others_are_filled_however_many_there_have_been(shift):
    def kits(sizes):
        return {"Resources": ", ".join(f"2 kits of size {size}" for size in sizes)}

    file(shift, kits("ABCDEFGHIJKL"))
    step(shift, HARRIS, "Amend", kits("CDEFGHIJKLMN"))
    step(shift, DISTRICT, "Fill", {"How many: kits of size N": 1})
    assert sums(shift, "committed") == [0, 0, *[2] * 11, 1]


def test_an_amendment_stops_an_open_fill_once_and_keeps_what_is_typed(shift):
    file(shift, COTS)
    shift[DISTRICT].press("Fill", page(shift, DISTRICT))
    step(shift, HARRIS, "Amend", {"Contact": "Shelter desk"})
    shift[DISTRICT].submit(PART)
    assert "Shelter desk" in shift[DISTRICT].modal.shown
    assert sums(shift, "committed") == [0]
    assert shift[DISTRICT].submit() == {}
    assert sums(shift, "committed") == [60]


def test_the_card_says_how_many_a_supplier_is_asked_for(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Assign", {"Supplier": "Public Works", "Only this many": 40})
    assert "(District 16), 40 asked of Public Works" in page(shift, HARRIS).shown


TWO_LINES = {"Resources": "60 cots, 40 cots"}


def test_merged_lines_keep_what_was_rejected_and_it_can_be_undone(shift):
    file(shift, TWO_LINES)
    step(shift, DISTRICT, "Reject", WHY | {"Lines": ["40 x cots"]})
    step(shift, HARRIS, "Amend", COTS)
    assert (sums(shift, "dropped"), sums(shift, "short")) == ([40, 0], [60, 0])
    assert "(District 16): 40 x cots" in page(shift, HARRIS).shown
    step(shift, DISTRICT, "Undo refusal", WHY)
    assert sums(shift, "short") == [100, 0]


def test_merged_lines_stay_assigned(shift):
    file(shift, TWO_LINES)
    for line in "60 x cots", "40 x cots":
        step(shift, DISTRICT, "Assign", {"Supplier": "Public Works", "Lines": [line]})
    step(shift, HARRIS, "Amend", COTS)
    step(shift, WORKS, "Accept")
    assert sums(shift, "committed") == [100, 0]


@pytest.mark.parametrize(("cots", "status"), [(100, "To be filled"), (101, "Awaiting approval")])
def test_merged_lines_stay_approved_unless_they_grow(shift, cots, status):
    file(shift, TWO_LINES)
    step(shift, DISTRICT, "Pass up")
    step(shift, MANAGER, "Approve")
    step(shift, HARRIS, "Amend", {"Resources": f"{cots} cots"})
    assert shift.record().status == status


def test_a_line_that_was_taken_off_needs_its_approval_again_if_it_comes_back(shift):
    file(shift, {"Resources": "10 cots, fuel"})
    step(shift, DISTRICT, "Pass up")
    step(shift, MANAGER, "Approve")
    step(shift, HARRIS, "Amend", {"Resources": "10 cots"})
    step(shift, HARRIS, "Amend", {"Resources": "10 cots, fuel"})
    assert shift.record().status == "Awaiting approval"


@pytest.mark.parametrize(
    ("typed", "lines", "committed"),
    [("2 loaders 3 trucks", "2 x loaders\n3 x trucks", [2, 3]), ("cots", "500 x cots", [500])],
)
def test_a_line_that_is_parted_or_counted_stays_assigned_in_full(shift, typed, lines, committed):
    file(shift, {"Resources": typed})
    step(shift, DISTRICT, "Assign", {"Supplier": "Public Works"})
    step(shift, DISTRICT, "Correct", {"Lines": lines})
    step(shift, WORKS, "Accept")
    assert sorted(sums(shift, "committed")) == committed


def test_the_parts_of_a_line_stay_at_its_desk(shift):
    file(shift, {"Resources": "2 loaders 3 trucks"})
    step(shift, DISTRICT, "Pass up")
    step(shift, HARRIS, "Correct", {"Lines": "2 x loaders\n3 x trucks"})
    assert "With: State Logistics" in page(shift, HARRIS).shown
    step(shift, DISTRICT, "Undo pass up", WHY)
    assert "With: Disaster District" in page(shift, HARRIS).shown


def test_what_never_came_is_taken_off_the_estimate_until_the_request_is_reinstated(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Fill", {"Estimated cost: cots": "1000"})
    step(shift, HARRIS, "Arrived", {"Only this many": 30})
    step(shift, HARRIS, "Withdraw", WHY)
    shown = page(shift, HARRIS).shown
    assert "Estimated cost: $300.00" in shown
    assert "70 more not coming · $300.00" in shown
    step(shift, HARRIS, "Reinstate", WHY)
    assert "Estimated cost: $1,000.00" in page(shift, HARRIS).shown


@pytest.mark.parametrize(
    ("first", "values", "undo"),
    [
        ("Reject", WHY | {"Only this many": 90}, "Undo refusal"),
        ("Fill", {"How many: cots": 90}, "Undo fill"),
    ],
)
@pytest.mark.parametrize("filled", [False, True])
def test_an_undo_below_leaves_a_desk_no_more_than_was_approved(shift, first, values, undo, filled):
    file(shift, COTS)
    step(shift, DISTRICT, first, values)
    step(shift, DISTRICT, "Pass up")
    step(shift, MANAGER, "Approve")
    if filled:
        step(shift, STATE, "Fill")
    step(shift, DISTRICT, undo, WHY)
    assert shift.record().status == "Awaiting approval"
    assert "Decide on the request" in shift.ping(MANAGER).text
    step(shift, MANAGER, "Approve")
    step(shift, STATE, "Fill")
    assert sums(shift, "committed") == [100]


def test_a_desk_that_undoes_its_own_fill_is_still_approved(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Pass up")
    step(shift, MANAGER, "Approve")
    step(shift, STATE, "Fill", PART)
    step(shift, STATE, "Undo fill", WHY)
    assert shift.record().status == "To be filled"


@pytest.mark.parametrize(
    ("label", "values", "status"),
    [
        ("Correct", {"Lines": "2 x loaders\n3 x trucks"}, "Awaiting supplier"),
        ("Amend", {"Resources": "2 loaders, 3 trucks"}, "Awaiting supplier"),
        ("Correct", {"Lines": "200 x loaders\n3 x trucks"}, "Awaiting approval"),
    ],
)
def test_a_parted_line_stays_approved_for_the_numbers_that_it_gave(shift, label, values, status):
    file(shift, {"Resources": "2 loaders 3 trucks"})
    step(shift, DISTRICT, "Pass up")
    step(shift, MANAGER, "Approve")
    step(shift, STATE, "Assign", {"Supplier": "Public Works"})
    step(shift, HARRIS, label, values)
    assert shift.record().status == status


def test_accept_from_an_assignment_that_was_undone_takes_nothing_of_the_next(shift):
    file(shift, COTS)
    step(shift, DISTRICT, "Assign", {"Supplier": "Public Works", "Only this many": 30})
    drawn_for_30 = shift.ping(WORKS).copy()
    step(shift, DISTRICT, "Undo assignment", WHY)
    step(shift, DISTRICT, "Assign", {"Supplier": "Public Works"})
    shift[WORKS].press("Accept", drawn_for_30)
    assert sums(shift, "committed") == [0]


def test_passing_up_two_lines_can_be_undone_once_they_are_merged(shift):
    file(shift, TWO_LINES)
    step(shift, DISTRICT, "Pass up")
    step(shift, HARRIS, "Amend", COTS)
    step(shift, DISTRICT, "Undo pass up", WHY)
    assert "With: Disaster District" in page(shift, HARRIS).shown
