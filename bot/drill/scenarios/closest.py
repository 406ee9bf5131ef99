"""A wind-driven fire in Sonoma County, and help from next door."""

from datetime import datetime
from zoneinfo import ZoneInfo

from bot.drill.guide import until_morning
from bot.drill.script import Script

START = datetime(2026, 10, 9, 1, 10, tzinfo=ZoneInfo("America/Los_Angeles"))
FIRST_HINT = ("U0FIRESONOMA", "Order from a neighbour: type /closest new")

SONOMA, RELIEF, NAPA = "Sonoma Fire Coordinator", "Sonoma Fire Relief", "Napa Fire Coordinator"
REGION, STATE = "Region II Fire Coordinator", "Fire State Coordinator"
DUTY_CHIEF, DEPUTY_CHIEF = "Fire Duty Chief", "Fire Deputy Chief"

ENGINES = {
    "Incident": "Ridge Fire",
    "Order from": "Napa",
    "Resource": "Type 3 engine strike team",
    "Quantity": 5,
    "Report to": "Santa Rosa Fairgrounds staging",
}
THREE = {"Sending, line 1": "3 Type 3", "Units": "XNA 2025C, 2026C and 2027C"}
TENDERS = ENGINES | {
    "Resource": "Type 1 tactical water tender",
    "Quantity": 2,
    "Second resource": "Unlisted resource",
    "Unlisted resource": "Mobile retardant base",
    "Justification": "The hydrants in Fountaingrove have lost pressure.",
}


def set_the_scene(script: Script) -> None:
    script.command(SONOMA, "/closest new", ENGINES)
    script.press(DUTY_CHIEF, "Got it")
    script.press(NAPA, "Fill", values=THREE)
    script.press(REGION, "Got it")


def play(script: Script) -> None:
    script.scene("Sonoma orders five Type 3 strike teams from Napa, which has three")
    set_the_scene(script)

    script.scene("The other two go to the Region, and then to the State")
    script.wait(minutes=4)
    script.press(REGION, "Fill", values={"Sending, line 1": "1 Type 3", "Units": "XAL 2001C"})
    script.press(STATE, "Fill", values={"Units": "OES 4801C"})
    script.press(SONOMA, "Record order number", values={"Order number": "CA-LNU-010104"})

    script.scene("The relief orders again: a second use, with a resource that is not listed")
    script.wait(hours=2)
    script.command(RELIEF, "/duty take")
    script.command(RELIEF, "/closest new", TENDERS)
    script.press(STATE, "Approve another use")
    script.press(REGION, "Got it")
    script.press(DUTY_CHIEF, "Brief Deputy Chief")
    script.press(DEPUTY_CHIEF, "Approve resource")
    script.press(NAPA, "Fill", values={"Units": "WT 25, WT 26 and MRB 1"})
    script.press(RELIEF, "Record order number", values={"Order number": "CA-LNU-010105"})

    script.scene("The morning report")
    script.wait(seconds=until_morning(script.drill).total_seconds())

    script.scene("The strike teams are released")
    script.drill[RELIEF].command("/closest show R-1")
    script.press(RELIEF, "Release")
