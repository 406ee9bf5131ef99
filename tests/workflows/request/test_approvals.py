"""A desk with an approver commits no more than was approved, by any route."""

import pytest

from tests.workflows.request.flood import (
    DISTRICT,
    HARRIS,
    MANAGER,
    STATE,
    WHY,
    WORKS,
    YARD,
    file,
    page,
    refusal,
    step,
    steps,
    sums,
)


@pytest.fixture(autouse=True)
def _ten_pumps_approved(shift):
    file(shift, {"Resources": "10 pumps"})
    step(shift, DISTRICT, "Pass up")
    step(shift, MANAGER, "Approve")


def test_correct_commits_nothing_that_awaits_approval(shift):
    step(shift, STATE, "Fill", {"How many: pumps": 6})
    step(shift, HARRIS, "Amend", {"Resources": "20 pumps"})
    wrong = {"What is wrong": "Committed"}
    assert "not approved" in refusal(shift, STATE, "Correct", wrong | {"Right quantity": 11})
    step(shift, STATE, "Correct", wrong | {"Right quantity": 10})
    assert (sums(shift, "committed"), shift.record().status) == ([10], "Awaiting approval")


def test_a_second_supplier_is_asked_for_more_only_once_that_is_approved(shift):
    for name in "Public Works", "Rental Yard":
        step(shift, STATE, "Assign", {"Supplier": name})
    step(shift, WORKS, "Accept")
    step(shift, HARRIS, "Amend", {"Resources": "20 pumps"})
    assert "Accept" not in steps(shift, YARD)
    step(shift, MANAGER, "Approve")
    step(shift, YARD, "Accept")
    assert sums(shift, "committed") == [20]


def test_the_approver_is_told_of_a_fill_of_more_than_was_asked(shift):
    step(shift, STATE, "Fill", {"How many: pumps": 12, "More than was asked": True})
    assert "More is committed than was approved" in shift.ping(MANAGER).text
    assert "More is committed than was approved" in page(shift, HARRIS).shown


def test_a_line_that_loses_its_quantity_needs_approving_again(shift):
    step(shift, HARRIS, "Amend", {"Resources": "pumps"})
    assert shift.record().status == "Awaiting approval"


def test_undoing_a_second_approval_leaves_the_first(shift):
    step(shift, STATE, "Assign", {"Supplier": "Public Works"})
    step(shift, HARRIS, "Amend", {"Resources": "20 pumps"})
    step(shift, MANAGER, "Approve")
    step(shift, MANAGER, "Undo approval", WHY)
    assert "Still approved: 10 x pumps" in shift.ping(HARRIS).shown
    step(shift, WORKS, "Accept")
    assert (sums(shift, "committed"), shift.record().status) == ([10], "Awaiting approval")


def ask_each_for_two(shift):
    for name in "Public Works", "Rental Yard":
        step(shift, STATE, "Assign", {"Supplier": name, "Only this many": 2})


def ask_the_yard_for_more(shift):
    step(shift, STATE, "Assign", {"Supplier": "Rental Yard", "Only this many": 3})


def test_a_button_stays_good_while_only_another_supplier_is_asked_for_more(shift):
    ask_each_for_two(shift)
    drawn = {who: shift.ping(who).copy() for who in (WORKS, YARD)}
    ask_the_yard_for_more(shift)
    for who, ping in drawn.items():
        shift[who].press("Accept", ping)
    assert "Press Accept afresh" in shift.answer(YARD)
    assert sums(shift, "committed") == [2]


def test_an_amendment_outdates_a_button_whoever_is_asked_for_more_afterwards(shift):
    ask_each_for_two(shift)
    drawn = shift.ping(WORKS).copy()
    step(shift, HARRIS, "Amend", {"Where needed": "The other bank"})
    ask_the_yard_for_more(shift)
    shift[WORKS].press("Accept", drawn)
    assert "The other bank" in shift.answer(WORKS)
    assert sums(shift, "committed") == [0]


def test_an_answer_is_entered_late_though_another_supplier_was_asked_for_more_since(shift):
    ask_each_for_two(shift)
    accepted = shift.clock()
    shift.wait(minutes=5)
    ask_the_yard_for_more(shift)
    refusals = {}
    for who in WORKS, YARD:
        shift[who].press("Enter a step late", page(shift, who))
        shift[who].press("Accept")
        refusals[who] = " ".join(shift[who].submit({"Time it happened": accepted}).values())
    assert "amended after that" in refusals[YARD]
    assert (refusals[WORKS], sums(shift, "committed")) == ("", [2])
