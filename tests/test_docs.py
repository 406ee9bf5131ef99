"""The pages say what the code does."""

import re
import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType

import pytest

from bot.drill.script import Script
from bot.storage import log, records
from bot.workflows import PROCEDURES
from bot.workflows.core.roster import BOT

ROOT = Path(__file__).parent.parent
PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]

# The Who column's other words for positions. A position's own name may drop its first word.
CALLED = {
    "closest": {
        "Area": "Fire Area Coordinator",
        "has the turn": "Fire Area Coordinator, Fire Regional Coordinator, Fire State Coordinator",
    },
    "redcom": {
        "Console": "REDCOM Radio Operator, REDCOM Dispatcher, REDCOM Supervisor",
        "Desks": "REDCOM Radio Operator, REDCOM Dispatcher, REDCOM Supervisor",
    },
    "ems": {
        "Director": "EMS DOC Director",
        "Dispatch": "EMS Dispatch Center",
        "The poll's owner": "MHOAC, RDMHC",
        "The state": "EMSA Duty Officer, CDPH Duty Officer",
        "Staff": "EMS Logistics, EMS Finance",
        "Whoever was called": "EMS DOC Director, EMS Logistics, EMS Finance, EMS Staff",
        "Anyone signed in": "EMS Logistics, EMS Finance, EMS Staff",
    },
}


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", read(page))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def listed_steps(name):
    """Each label with its Who. A row may list several labels, and a label may have two rows."""
    listed = {}
    for table in re.findall(r"(?m)^\| Step \| Who .*\n.*\n((?:\|.*\n)+)", read(f"docs/{name}.md")):
        for row in table.splitlines():
            labels, who = row.strip("| ").split(" | ")[:2]
            if same := re.match(r"As for ([^,;]+)", who):
                who += f" {listed[same[1]]}"
            for label in labels.split("; " if ";" in labels else ", "):
                listed[label] = f"{listed.get(label, '')} {who}"
    return listed


def labels(kind):
    """By step name, leaving out the steps that every record has."""
    steps = (*kind.table, *(step.reversal for step in kind.table if step.reversal))
    return {step.name: step.label for step in steps}


def names(who, party, record):
    """Whether a Who names the party: by position, as a delegate, or by its part in the record."""
    procedure, state = record.procedure, record.state
    positions = [each for each in procedure.positions if each.name == party.position]
    positions += [each.giver for each in procedure.delegations if each.to in positions]
    words = {word for each in positions for word in (each.name.split(" ", 1)[-1], *each.aliases)}
    called = CALLED.get(procedure.name, {})
    words |= {word for word, meant in called.items() if party.position in meant.split(", ")}
    words |= {"requester", "filer", "issuer"} if party == state.requester else set()
    words |= {"coordinator"} if party in state.coordinators else set()
    return any(re.search(rf"(?i)\b{re.escape(word)}s?\b", who) for word in words)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = (ROOT / page).parent / path if path else ROOT / page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


@pytest.mark.parametrize("name", PROCEDURES)
def test_a_procedures_page_has_a_diagram_and_exactly_its_steps(name):
    kinds = PROCEDURES[name].kinds
    steps = {label for kind in kinds for label in (kind.opening.label, *labels(kind).values())}
    assert "```mermaid" in read(f"docs/{name}.md")
    assert set(listed_steps(name)) == steps


@pytest.mark.parametrize("name", PROCEDURES)
def test_whoever_takes_a_step_in_the_scenario_is_listed_for_it(name, open_shift):
    scenario, listed = import_module(f"bot.drill.scenarios.{name}"), listed_steps(name)
    shift = open_shift(at=scenario.START, MISSIONBOT_PROCEDURES=name)
    scenario.play(Script(shift))
    with shift.bot.database.read() as tx:
        played = records.load(tx, records.query(tx, BOT))
        taken = [(record, event) for record in played for event in log.of(tx, record.id)]
    checked, unlisted = 0, set()
    for record, event in taken:
        label = record.kind.opening.label if event.seq == 1 else labels(record.kind).get(event.step)
        if label and event.party:
            checked += 1
            if not names(listed[label], event.party, record):
                unlisted.add((label, event.party.position, listed[label]))
    assert checked
    assert not unlisted, "\n".join(map(str, sorted(unlisted)))


def test_the_example_procedure_runs(open_shift, monkeypatch):
    code, _ = re.findall(r"(?s)```python\n(.*?)```", read("docs/adding-a-procedure.md"))
    example = ModuleType("sandbags")
    monkeypatch.setitem(sys.modules, "sandbags", example)
    exec(code, vars(example))
    monkeypatch.setitem(PROCEDURES, "sandbags", example.SANDBAGS)
    shift, crew, yard = open_shift(MISSIONBOT_PROCEDURES="sandbags"), "Levee Crew", "Sandbag Yard"

    shift.run(crew, "/sandbags new", {"Incident": "Levee Breach", "Bags": 400})
    assert "Send sandbags" in shift.ping(yard).text
    [card] = shift.workspace.channels["C0SANDBAGS"].messages
    assert "400" in card.shown
    shift.do(yard, "Send")
    assert "Your sandbags are on the way" in shift.ping(crew).text
    assert shift.record().number

    shift.run(crew, "/sandbags new", {"Incident": "Levee Breach", "Bags": 50})
    shift.wait(days=1)
    shift.do(yard, "Cancel", {"Reason": "The river is falling"})
    assert "Cancelled" in shift.ping(crew).text
