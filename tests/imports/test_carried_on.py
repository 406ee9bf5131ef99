"""Whatever step an imported record offers can be taken, though it skipped those before it."""

from random import Random

import pytest

from bot.workflows import PROFILES
from tests.imports.desk import Desk
from tests.test_every_button import Meddler

MISSIONS = (
    "missions",
    "Number,County,Incident,Mission,Resources,Kind,Agency,Requested,Approved,Status,Ended",
    "Butte,Flood,Clear,2 loaders,,Caltrans,2026-01-08 10:00,2026-01-08 11:00,,",
    "Butte,Flood,Clear,,,Caltrans,2026-01-08 10:00,,,",
    "Butte,Flood,Bag,2 crews,crews,CAL FIRE; CDCR,2026-01-08 10:00,,closed,2026-01-08 12:00",
    "Butte,Flood,Clear,a loader,,,2026-01-08 10:00,,cancelled,2026-01-08 12:00",
)
REQUESTS = (
    "requests",
    "Number,Area,Incident,Task,Resources,Desk,Supplier,Requested,Approved,Status,Ended",
    "Harris,Flood,Shelter,50 cots,State Logistics,,2026-01-08 10:00,2026-01-08 11:00,,",
    "Harris,Flood,Pump,2 pumps,,Rental Yard,2026-01-08 10:00,2026-01-08 11:00,,",
    "Harris,Flood,Pump,2 pumps,,Rental Yard,2026-01-08 10:00,,closed,2026-01-08 12:00",
    "Harris,Flood,Pump,2 pumps,State Logistics,,2026-01-08 10:00,,cancelled,2026-01-08 12:00",
)
# Of each row, so that each step meets a record that nothing else has touched.
COPIES = 24


class Importer(Meddler):
    def __init__(self, shift):
        self.shift, self.random, self._drawn, self._read = shift, Random(0), {}, {}

    def meddle_with_modal(self, person):
        """Gives each empty field a plain answer, so that the step is taken and not just refused."""
        plain = {"plain_text_input": "7", "number_input": 1}
        for field in person.modal.inputs:
            if field.kind in plain and not (field.value or field.block["optional"]):
                person.fill({field.label: plain[field.kind]})
        if "submit" in person.modal.definition and person.submit():
            super().meddle_with_modal(person)


@pytest.mark.parametrize(("name", "sheet"), [("mission", MISSIONS), ("request", REQUESTS)])
def test_no_step_that_is_offered_breaks(open_shift, name, sheet):
    table, heading, *rows = sheet
    shift = open_shift(MISSIONBOT_PROCEDURES=name, MISSIONBOT_PROFILE=str(PROFILES / "state.toml"))
    numbered = (f"OLD-{n},{row}" for n, row in enumerate(rows * COPIES))
    Desk.on(shift).load(table, "\n".join((heading, *numbered)))
    shift.settle()

    importer = Importer(shift)
    before, roster = importer.known()
    for place, authority in enumerate(before.values()):
        assert len(authority.offered) <= COPIES
        for step in authority.offered[place // len(rows) :][:1]:
            holders = (inbox for party in authority.owners(step) for inbox in roster.inboxes(party))
            importer.press(
                shift.workspace.people[next(holders).value], authority.button(step).intent
            )
    after, _ = importer.known()
    assert sum(after[at].record.length > before[at].record.length for at in before) > 2 * len(rows)
