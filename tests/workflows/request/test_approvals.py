"""A desk with an approver commits no more than was approved, by any route."""

import pytest

from tests.workflows.request.flood import (
    DISTRICT,
    HARRIS,
    MANAGER,
    STATE,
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
