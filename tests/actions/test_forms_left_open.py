"""In every procedure, an open form acts on no more than it showed."""

import pytest

from tests.shift import BUTTE, CALTRANS, WHY
from tests.workflows.closest import orders
from tests.workflows.ems.night import FINANCE, LOGISTICS, MHOAC, REDDING, Night
from tests.workflows.ems.test_quantities import part
from tests.workflows.firemap.storm import JASPER, JOPLIN, STRUCK, Storm
from tests.workflows.mission.test_quantities import approved_in_part
from tests.workflows.redcom import console
from tests.workflows.redcom.console import DISPATCHER, OPERATOR, SUPERVISOR


def stopped(shift, who, values=None):
    """What the form says when it is sent, having stored nothing."""
    length = shift.record().length
    shift[who].submit(values)
    assert shift.record().length == length
    assert "changed after your form opened" in shift[who].modal.shown
    return shift[who].modal.shown


@pytest.fixture
def night(open_shift):
    night = Night(open_shift(MISSIONBOT_PROCEDURES="ems"))
    night.approved()
    part(night, "Acme", 10, {"Cost in dollars": "100"})
    return night


@pytest.fixture
def redcom(open_shift):
    shift = open_shift(MISSIONBOT_PROCEDURES="redcom")
    console.incident(shift)
    console.types(shift, "single 3 engines")
    return shift


def opens(shift, who, procedure, label):
    shift[who].command(f"/{procedure} show R-1")
    shift[who].press(label, shift[who].modal)


def test_release_of_a_mission(shift):
    approved_in_part(shift, {"How many: loaders": 4}, {"Resources": "10 loaders, 2 pumps"})
    shift.ask("Caltrans")
    opens(shift, BUTTE, "mission", "Release")
    shift.do(CALTRANS, "Send the rest")
    assert "Committed: 6 x loaders" in stopped(shift, BUTTE, {"Only these": ["4 x loaders"]})


def test_a_release_of_one_line_never_comes_back_as_a_release_of_all(shift):
    shift.approved({"Resources": "10 pumps, 5 cots"})
    opens(shift, BUTTE, "mission", "Release")
    shift.step(CALTRANS, "Correct", {"What is wrong": "10 x pumps", "Right quantity": 0})
    for _ in "sent", "sent again":
        assert "dealt with" in shift[BUTTE].submit({"Only these": ["pumps"]})["Only these"]
    assert not any(each.released for each in shift.record().state.ledger.sums())


def test_finance_signs_only_for_the_cost_that_it_saw(night):
    opens(night, FINANCE, "ems", "Finance sign-off")
    part(night, "Baker", 10, {"Cost in dollars": "90,000"})
    assert "Total cost: $90,100.00" in stopped(night, FINANCE)
    assert night[FINANCE].submit() == {}
    assert night.record().state.finance


def test_a_supplier_fills_only_what_was_short(night):
    opens(night, LOGISTICS, "ems", "Fill")
    night.step(MHOAC, "Correct", {"What is wrong": "Filled", "Right quantity": 1})
    assert "Corrected" in stopped(night, LOGISTICS, {"Supplier": "Baker"})


@pytest.mark.parametrize(
    ("label", "values"), [("Return resources", {"Lines": ["Gloves"]}), ("Undo receipt", WHY)]
)
def test_what_is_returned_or_was_not_received(night, label, values):
    night.step(REDDING, "Received in part", {"Only this many": 4})
    opens(night, REDDING, "ems", label)
    night.step(MHOAC, "Received")
    assert "Received consignment 1" in stopped(night, REDDING, values)


def test_closing_an_incident_shows_a_code_6_that_nobody_has_seen(redcom):
    opens(redcom, OPERATOR, "redcom", "Close")
    console.types(redcom, "code 6 code 3", who=SUPERVISOR)
    excuse = {"Reason to close without it": "Out"}
    assert "REDCOM Dispatcher has not acknowledged" in stopped(redcom, OPERATOR, excuse)


def test_no_more_available_gives_up_only_what_was_to_send(redcom):
    opens(redcom, DISPATCHER, "redcom", "Units sent")
    console.types(redcom, "single 4 engines")
    values = {"Engines": "E1", "No more available": ["Engines"]}
    assert "To send: 7 engines" in stopped(redcom, DISPATCHER, values)


def test_stop_filling(open_shift):
    storm = Storm(open_shift(None, STRUCK, MISSIONBOT_PROCEDURES="firemap"))
    storm.file()
    storm.form(JASPER, "Stop filling")
    storm.step(JOPLIN, "Add to request", {"Resource": "Aerial", "Quantity": 2})
    assert "Unfilled: 1 x Engine, 2 x Aerial" in stopped(storm, JASPER, WHY)
    assert storm[JASPER].submit() == {}
    assert "No longer looked for: 1 x Engine, 2 x Aerial" in storm.show(JOPLIN).shown


@pytest.mark.parametrize(
    ("label", "values", "now"),
    [("Release", {}, "This releases: 1 Type 3"), ("Withdraw the rest", WHY, "withdraws: 4 Type 3")],
)
def test_the_end_of_an_order(open_shift, label, values, now):
    shift = open_shift(MISSIONBOT_PROCEDURES="closest")
    orders.order(shift)
    shift.do(orders.NAPA, "Fill", {"Sending, line 1": "3 Type 3"} | orders.UNITS)
    opens(shift, orders.SONOMA, "closest", label)
    orders.step(shift, orders.NAPA, "Correct", {"What is wrong": "Committed", "Right quantity": 1})
    assert now in stopped(shift, orders.SONOMA, values)
