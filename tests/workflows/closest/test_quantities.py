"""What was ordered, what is filled and what is still short."""

from datetime import timedelta

import pytest

from tests.shift import NIGHT, WHY
from tests.workflows.closest.orders import (
    DEPUTY,
    DUTY_CHIEF,
    NAPA,
    ORDER,
    REGION,
    SONOMA,
    UNITS,
    card,
    log,
    order,
    step,
)

THREE = {"Sending, line 1": "3 Type 3"} | UNITS
PUMPS = {
    "Second resource": "Unlisted",
    "Second quantity": 5,
    "Unlisted resource": "Portable pump",
    "Justification": "The hydrants are dry.",
}


def correct(shift, who, what, values):
    shift[who].close()
    shift[who].command("/closest show R-1")
    shift[who].press("Correct")
    return shift[who].submit({"What is wrong": what} | values)


def test_each_unlisted_line_has_its_own_description(shift):
    shift[SONOMA].command("/closest new")
    refused = shift[SONOMA].submit(ORDER | PUMPS | {"Third resource": "Unlisted"})
    assert list(refused) == ["Second unlisted resource"]
    assert shift[SONOMA].submit({"Second unlisted resource": "Light tower"}) == {}
    assert "5 x Portable pump and 1 x Light tower" in card(shift).shown


def test_a_refused_line_is_counted_apart(shift):
    order(shift, PUMPS)
    step(shift, DUTY_CHIEF, "Brief Deputy Chief")
    step(shift, DEPUTY, "Refuse resource", WHY)
    shift.do(NAPA, "Fill", THREE)
    assert "3 from Napa: 3 of 5 filled, apart from 5 refused" in shift.ping(SONOMA).text
    assert "Portable pump · asked 5 · filled 0 · outstanding 5, refused" in card(shift).shown
    assert [sums.short for sums in shift.record().state.ledger.sums()] == [2, 0]
    step(shift, REGION, "Fill", UNITS)
    assert shift.record().status == "Filled, but for what was refused"


@pytest.mark.parametrize(("hours", "doubt"), [(-14, "14 h ago"), (48, "2 d away"), (1, None)])
def test_an_unlikely_arrival_draws_a_warning(shift, hours, doubt):
    order(shift)
    shift[NAPA].press("Fill")
    assert shift[NAPA].submit(THREE | {"Arrival": NIGHT + timedelta(hours=hours)}) == {}
    assert ("That arrival is" in shift.ping(SONOMA).shown) == bool(doubt)
    if doubt:
        assert f"That arrival is {doubt}" in shift.answer(NAPA)


def test_one_order_number_on_two_orders_draws_a_warning(shift):
    numbers = {"Ridge Fire": "CA-LNU-0101", "Oak Fire": "CA-LNU-010", "Pine Fire": "ca lnu 0101"}
    for at, (incident, number) in enumerate(numbers.items(), 1):
        order(shift, {"Incident": incident})
        shift[SONOMA].command(f"/closest show R-{at}")
        shift[SONOMA].press("Record order number")
        assert shift[SONOMA].submit({"Order number": number}) == {}
    assert "That number is also on R-1." in shift.answer(SONOMA)
    assert ["also on" in log(shift, at) for at in (1, 2, 3)] == [False, False, True]


def test_the_report_counts_an_order_that_is_with_its_neighbour_as_open(shift):
    order(shift)
    order(shift)
    shift.wait(hours=4)
    report = shift.workspace.channels["C0FIREREPORT"].messages[-1].shown
    assert "1 open order · 1 awaiting a decision" in report
    assert [report.count(name) for name in ("R-1", "R-2")] == [1, 1]


def test_a_fill_is_corrected_and_the_rest_goes_on(shift):
    order(shift)
    shift.do(NAPA, "Fill", UNITS)
    assert "than ordered" in correct(shift, NAPA, "Napa", {"Right quantity": 6})["Right quantity"]
    assert len(shift[NAPA].options("What is wrong")) == 1
    right = {"Right quantity": 3, "Right time": NIGHT + timedelta(hours=1)}
    assert correct(shift, NAPA, "Napa", right) == {}
    assert "asked 5 · filled 3 · outstanding 2, with Region II" in card(shift).shown
    assert "3 from Napa: XNA 2025C · arrival 9 Jan 04:00" in card(shift).shown
    assert "Fewer are coming" in shift.ping(SONOMA).text
    assert "Fill" in shift.ping(REGION).buttons
    assert "5 x Type 3" in log(shift)
    assert "3 x Type 3" in log(shift)


def test_a_line_is_corrected_within_the_bulletin(shift):
    order(shift)
    assert correct(shift, SONOMA, "Asked", {"Right quantity": 4}) == {}
    assert "4 Type 3 engine strike teams" in shift.ping(NAPA).shown
    for quantity, why in (6, "allows 5"), (0, "Withdraw the order"):
        assert why in str(correct(shift, SONOMA, "Asked", {"Right quantity": quantity}))
    step(shift, NAPA, "Fill", THREE)
    for quantity, why in (5, "another use"), (2, "than ordered"):
        assert why in str(correct(shift, SONOMA, "Asked", {"Right quantity": quantity}))
    assert correct(shift, SONOMA, "Asked", {"Right quantity": 3}) == {}
    assert shift.record().status == "Filled"


def test_release_and_its_undoing_reach_the_ledger(shift):
    order(shift)
    shift.do(NAPA, "Fill", THREE)
    for label, values, figures in ("Release", {}, (3, 0)), ("Undo release", WHY, (0, 2)):
        step(shift, SONOMA, label, values)
        [sums] = shift.record().state.ledger.sums()
        assert (sums.released, sums.short) == figures


def test_the_rest_is_wanted_again_when_fewer_are_coming(shift):
    order(shift)
    shift.do(NAPA, "Fill", THREE)
    step(shift, SONOMA, "Withdraw the rest", WHY)
    assert correct(shift, NAPA, "Committed", {"Right quantity": 1}) == {}
    assert "filled 1 · outstanding 4, with Region II" in card(shift).shown
    assert "Got it" in [each.label for each in shift.ping(SONOMA).controls]


def test_unable_to_fill_refuses_no_more_than_its_ping_showed(shift):
    order(shift)
    shift.do(NAPA, "Fill", THREE)
    drawn_for_two = shift.ping(REGION).copy()
    step(shift, NAPA, "Undo answer", WHY)
    step(shift, NAPA, "Fill", UNITS | {"Sending, line 1": "1 Type 3"})
    shift[REGION].press("Unable to fill", drawn_for_two)
    said = "1 of 5 filled (1 from Napa: XNA 2025C). Press Unable to fill afresh"
    assert said in shift.answer(REGION)
