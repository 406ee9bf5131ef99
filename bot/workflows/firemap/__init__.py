"""Missouri's Fire Mutual Aid Plan (FIREMAP 1.2, March 2022)."""

from dataclasses import replace
from zoneinfo import ZoneInfo

from bot.workflows.core.position import Areas
from bot.workflows.core.procedure import Kind, Procedure
from bot.workflows.firemap import (
    alerting,
    alerts,
    deploying,
    filing,
    numbering,
    phoning,
    positions,
    sample,
    steps,
    writing,
)
from bot.workflows.firemap.card import card
from bot.workflows.firemap.duties import duties
from bot.workflows.firemap.geography import REGIONS, place
from bot.workflows.firemap.papers import PAPERS
from bot.workflows.firemap.questions import VERBS
from bot.workflows.firemap.resources import SOURCE
from bot.workflows.firemap.state import Request
from bot.workflows.firemap.tables import DEPARTMENTS, INVENTORY

REQUEST = Kind(
    name="firemap",
    state=Request,
    opening=phoning.opening(steps.FILE),
    table=phoning.table(steps.TABLE),
    abort="cancel",
    duties=duties,
    clocks=lambda request: deploying.clocks(request) + writing.clocks(request),
    card=card,
    claims=numbering.claims,
    numbers=filing.numbers,
)
ALERT = Kind(
    name="firemap_alert",
    state=alerts.Alert,
    opening=phoning.opening(alerting.opening("Alert", advisory=False)),
    table=phoning.table(alerting.ALERT_TABLE),
    abort="stand_down",
    duties=alerts.duties,
    clocks=alerting.clocks,
    card=alerts.card,
    claims=alerts.claims,
)
ADVISORY = replace(
    ALERT,
    name="firemap_advisory",
    opening=phoning.opening(alerting.opening("Advisory", advisory=True)),
    table=phoning.table(alerting.ADVISORY_TABLE),
)

FIREMAP = Procedure(
    name="firemap",
    title=SOURCE,
    noun="request",
    becomes="mission",
    help=(
        "A department asks for mutual aid. Its county, then its Region, then the State fill what "
        "they can, and each apparatus is tracked from its Activation until the requester "
        "demobilizes it. Coordinators warn ahead with an Advisory or an Alert. Life comes before "
        "property, and command stays local. When it is your turn, a direct message brings you the "
        "button."
    ),
    zone=ZoneInfo("America/Chicago"),
    kinds=(REQUEST, ALERT, ADVISORY),
    positions=positions.POSITIONS,
    areas=Areas("region", tuple(map(place, REGIONS))),
    chief=positions.STATEWIDE,
    report_to=positions.REPORT_CHANNEL,
    desks=positions.DESKS,
    sample_roster=sample.ROSTER,
    tables=(DEPARTMENTS, INVENTORY),
    papers=PAPERS,
    centres=(positions.SEOC, positions.ESF_10),
    delegations=positions.DELEGATIONS,
    verbs=VERBS,
)
