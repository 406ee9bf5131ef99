"""A shift in Missouri: its people, and the steps that most tests start from."""

from contextlib import contextmanager
from datetime import datetime
from zoneinfo import ZoneInfo

from tests.imports.desk import Desk

STRUCK = datetime(2018, 10, 5, 17, 24, 40, tzinfo=ZoneInfo("America/Chicago"))
NUMBER = "4-MO-D-10052018172440"

JOPLIN, CARTHAGE, COLUMBIA = "Joplin Chief", "Carthage Chief", "Columbia Chief"
BOONE, JACKSON, JASPER = "Boone County Chief", "Central Jackson Chief", "Jasper Coordinator"
REGION_D, REGION_F, REGION_C = (f"Region {letter} Coordinator" for letter in "DFC")
STATE, STAGING = "Statewide Coordinator", "Region D Staging"
MARSHAL, SEMA, DNR = "State Fire Marshal", "SEMA Watch Officer", "DNR Desk"

REQUEST = {"Incident": "Tornado", "Resource": "Engine", "Mission": "Search the path"}
TO_STATE = {"Send to": "The State", "Staging area": "Fairgrounds"}
COLUMBIA_1, COLUMBIA_2 = "Columbia FD Engine E1", "Columbia FD Engine E2"
BOONE_1 = "Boone County FPD Engine E1"


class Storm:
    def __init__(self, shift):
        self.shift, self.desk = shift, Desk.on(shift)

    def __getattr__(self, name):
        return getattr(self.shift, name)

    def __getitem__(self, name):
        return self.shift[name]

    @property
    def card(self):
        return self.workspace.channels["C0FIREMAP"].messages[-1]

    @contextmanager
    def unsettled(self):
        """Leaves the outbox alone, so that what nobody reads is not drawn."""
        settle, self.workspace.after_interaction = self.workspace.after_interaction, lambda: None
        yield
        self.workspace.after_interaction = settle

    def show(self, who, name="R-1"):
        self[who].close()
        with self.unsettled():
            self[who].command(f"/firemap show {name}")
        return self[who].modal

    def form(self, who, label, name="R-1"):
        """Opens a step's form from the request's own page, and gives the person who has it."""
        self[who].press(label, self.show(who, name))
        return self[who]

    def step(self, who, label, values=None, name="R-1"):
        """Takes a step, and gives what its taker is told in reply."""
        person = self.form(who, label, name)
        if person.modal and "submit" in person.modal.as_json():
            assert person.submit(values) == {}
        reply = person.modal and person.modal.shown
        person.close()
        return reply

    def ask(self, who, words):
        self[who].close()
        self[who].command(f"/firemap {words}")
        return self.answer(who)

    def file(self, values=None, who=JOPLIN):
        self.run(who, "/firemap new", REQUEST | (values or {}))

    def activated(self, *picks, values=None, **order):
        with self.unsettled():
            self.file(TO_STATE | {"Quantity": len(picks)} | (values or {}))
            self.step(STATE, "Activate", {"Resources": list(picks)} | order)
        self.settle()

    def offers(self, who, name="R-1", label="Activate"):
        return self.form(who, label, name).options("Resources")
