"""The positions of the Nor-Cal EMS DOC Manual."""

from collections.abc import Iterable

from bot.workflows.california import COUNTIES
from bot.workflows.core.delegation import Centre, Delegation
from bot.workflows.core.position import Areas, Party, Position
from bot.workflows.core.roster import Roster

SOURCE = "Nor-Cal EMS DOC Manual"

REGION_OF = {name: f"Region {county.mutual_aid_region}" for name, county in COUNTIES.items()}
BY_REGION = Areas("region", tuple(sorted(set(REGION_OF.values()))))
_COUNTY = Areas("county", tuple(REGION_OF))

DUTY_OFFICER = Position("EMS Duty Officer", sees_all=True, essential=True)
DIRECTOR = Position("EMS DOC Director", aliases=("DOC Director",), sees_all=True, essential=True)
LOGISTICS = Position("EMS Logistics", sees_all=True)
FINANCE = Position("EMS Finance", sees_all=True)
# Each post is a party of its own, so that each is called back, and chased, apart from the rest.
STAFF = Position("EMS Staff", Areas("post", (), open=True))
DISPATCH = Position("EMS Dispatch Center", essential=True)

MHOAC = Position("MHOAC", _COUNTY)
HEALTH_OFFICER = Position("EMS Health Officer", _COUNTY, ("Health Officer", "Public Health"))
OES = Position("EMS OES Coordinator", _COUNTY, ("OES Coordinator",))
EOC = Position("EMS County EOC", _COUNTY, ("County EOC",))
PROVIDER = Position("EMS Provider", _COUNTY)
CONTROL_FACILITY = Position("EMS Control Facility", _COUNTY, ("DCF",))
HOSPITAL = Position(
    "EMS Hospital", Areas("hospital", (), open=True), ("Hospital",), mostly_unlisted=True
)

RDMHC = Position("RDMHC", BY_REGION, ("RDMHS", "RDMHC/S"))
EMSA = Position("EMSA Duty Officer")
CDPH = Position("CDPH Duty Officer")
MHCC = Position("MHCC")
JEOC = Position("JEOC")

CHANNEL = Position("EMS Channel", channel=True, essential=True)
REPORTS = Position("EMS Report Channel", channel=True, essential=True)

DESKS = (DUTY_OFFICER, DIRECTOR, LOGISTICS, FINANCE)
COUNTY_DESKS = (MHOAC, HEALTH_OFFICER, OES, EOC)
STATE_DESKS = (EMSA, CDPH, MHCC, JEOC)
POSITIONS = (
    *(*DESKS, STAFF, DISPATCH),
    *(*COUNTY_DESKS, PROVIDER, CONTROL_FACILITY, HOSPITAL),
    *(RDMHC, *STATE_DESKS, CHANNEL, REPORTS),
)

CENTRES = (Centre("JEOC", JEOC),)
DELEGATIONS = (Delegation("The Director's duties", DIRECTOR, DUTY_OFFICER),)


def region_of(county: str) -> Party:
    return RDMHC(REGION_OF[county])


def in_counties(roster: Roster, counties: Iterable[str], *desks: Position) -> list[Party]:
    return roster.staffed(*(desk(county) for county in counties for desk in desks))


def apprised(roster: Roster, *counties: str) -> list[Party]:
    """Who hears of changes to the plan and to the status of resources (Job Action Sheet, 7)."""
    return [*in_counties(roster, counties, HEALTH_OFFICER, EOC), *map(region_of, counties)]


def key_staff(roster: Roster) -> list[Party]:
    return roster.staffed(DIRECTOR(), LOGISTICS(), FINANCE(), *map(STAFF, roster.areas(STAFF)))


def state_desks(roster: Roster) -> list[Party]:
    """The state's duty officers, "or JEOC, if activated" (Situation Reporting)."""
    return [JEOC()] if JEOC() in roster.active else roster.staffed(EMSA(), CDPH()) or [EMSA()]


def key(party: Party) -> str:
    """A party as a form's option or a stored key."""
    return f"{party.position}|{party.area}"


def party_of(stored: str) -> Party:
    return Party(*stored.split("|", 1))


def choices(parties: Iterable[Party]) -> dict[str, str]:
    return {key(party): str(party) for party in parties}
