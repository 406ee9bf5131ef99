"""A tornado in Region D, answered by the teams of the plan's own examples."""

from collections.abc import Mapping
from datetime import datetime
from zoneinfo import ZoneInfo

from bot.drill.guide import until_morning
from bot.drill.script import Script

START = datetime(2018, 10, 5, 14, 24, 40, tzinfo=ZoneInfo("America/Chicago"))
FIRST_HINT = ("U0JOPLIN", "Ask for mutual aid: type /firemap new")

JOPLIN, JASPER, STATE = "Joplin Chief", "Jasper Coordinator", "Statewide Coordinator"
REGION_D, REGION_F, REGION_C = (f"Region {letter} Coordinator" for letter in "DFC")
COLUMBIA, BOONE, STAGING = "Columbia Chief", "Boone County Chief", "Region D Staging"
STORM = "October Tornado"

ALERT = {
    "Incident": STORM,
    "Regions": ["Region F"],
    "Type of event": "Tornado outbreak",
    "Location": "Southwest Missouri",
}
REQUEST = {
    "Incident": STORM,
    "Resource": "Engine",
    "Quantity": 11,
    "Mission": "Search collapsed homes and put out gas fires along the tornado's path.",
    "Staging area": "Fairgrounds, north gate",
}
STRIKE_TEAM = {
    "Resources": [
        "Columbia FD Engine E1",
        "Boone County FPD Engine",
        "Jefferson City FD Engine",
        "Osage Beach FPD Engine",
        "Lake Ozark FPD Engine",
    ],
    "As": "A new strike team",
}
TASK_FORCE = {"Resources": ["Eureka", "High Ridge", "Pattonville", "Clayton", "St. Louis FD"]}
ILLINOIS = {"From": "Illinois", "Type": "Engine", "Quantity": 5, "As": "A new strike team"}


def _step(script: Script, who: str, label: str, values: Mapping[str, object]) -> None:
    script.drill[who].command("/firemap show R-2")
    script.press(who, label, values=values)


def set_the_scene(script: Script) -> None:
    script.command(JOPLIN, "/firemap new", REQUEST | {"Send to": "The State"})
    script.press(
        STATE, "Activate", values=STRIKE_TEAM | {"Resources": STRIKE_TEAM["Resources"][:2]}
    )
    script.press(COLUMBIA, "Accept")


def play(script: Script) -> None:
    script.scene("Storms are forecast, and Region F is put on Alert")
    script.command(STATE, "/firemap alert", ALERT)
    script.press(REGION_F, "Got it")
    script.press(COLUMBIA, "Roster")
    script.press(BOONE, "Roster")
    script.wait(hours=3)

    script.scene("The tornado strikes, and the request rises to the State")
    script.command(JOPLIN, "/firemap new", REQUEST)
    script.press(JOPLIN, "Open", "Add to request", values={"Resource": "HazMat", "Quantity": 2})
    script.press(JOPLIN, "Open", "Add to request", values={"Resource": "Rescue"})
    _step(script, JOPLIN, "Hazardous release", {})
    script.press(JASPER, "Pass up", values={"Area of impact": "A path six miles long"})
    script.press(REGION_D, "Pass up", values={"Scope": "All of Region D is committed"})

    script.scene("Three regions and Illinois answer")
    _step(script, STATE, "Ask coordinators", {"Ask": ["Region F", "Region C"]})
    _step(script, REGION_F, "Activate", STRIKE_TEAM)
    _step(script, REGION_C, "Activate task force", TASK_FORCE)
    _step(script, STATE, "Activate", {"Resources": ["Central Jackson"]})
    _step(script, STATE, "Activate unlisted", ILLINOIS)

    script.scene("Once every sender has answered, the Alert ends by itself")
    script.press(COLUMBIA, "Accept")
    script.press(COLUMBIA, "En route", values={"People on each": 4})
    _step(script, STATE, "En route", {"Which": ["All 15"]})

    script.scene("Staging moves while the convoys are on the road")
    _step(script, JOPLIN, "Change staging", {"Staging area": "High school, east lot"})
    script.press(COLUMBIA, "Got it")
    script.wait(minutes=5)

    script.scene("Staging checks who arrives")
    script.wait(hours=4)
    script.command(STAGING, "/firemap verify 4-MO-D-10052018172440")
    script.command(STAGING, "/firemap verify 4-B-KIRK-ENG1")
    _step(script, STAGING, "Arrived", {"Which": ["All 16"]})

    script.scene("Boone County recalls its engine, and Columbia replaces it")
    _step(script, BOONE, "Recall", {"Note": "We have a fire at home"})
    script.press(JOPLIN, "Got it")
    relief = {"Resources": ["Columbia FD Engine E2"], "As": "Part of Region F ST1"}
    _step(script, STATE, "Activate", relief)
    _step(script, COLUMBIA, "En route", {})
    script.wait(hours=4)
    _step(script, COLUMBIA, "Arrived", {})
    _step(script, BOONE, "Check out", {"ICS 214": True})
    script.press(JOPLIN, "Got it")

    script.scene("The morning report")
    script.wait(seconds=until_morning(script.drill).total_seconds())

    script.scene("Joplin demobilizes everyone, and the State closes the mission")
    _step(script, JOPLIN, "Demobilize", {"Which": ["All 16"]})
    _step(script, STAGING, "Check out", {"Which": ["All 16"], "ICS 214": True})
    _step(script, STATE, "Close", {"Final report": "Every home on the path has been searched."})
