"""The pages say what the code does."""

import re
import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType

import pytest

from bot.drill.script import Script
from bot.settings import Settings
from bot.storage import records
from bot.workflows import PROCEDURES
from bot.workflows.core.people import BOT
from bot.workflows.core.position import Position
from bot.workflows.core.roster import Holder
from bot.workflows.core.who import Requester
from scripts import reference_tables, step_tables

ROOT = Path(__file__).parent.parent
PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", read(page))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def parts(who, kind):
    return [part for clause in who.clauses for part in clause if isinstance(part, kind)]


def positions_named(who):
    return {position().position for position in parts(who, Position)}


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
def test_a_procedures_tables_of_steps_are_up_to_date(name):
    assert read(f"docs/{name}.md") == step_tables.refreshed(PROCEDURES[name]), "Run `make docs`."


@pytest.mark.parametrize("page", PAGES)
def test_the_reference_tables_are_up_to_date(page):
    assert read(page) == reference_tables.refreshed(ROOT / page), "Run `make docs`."


def test_every_setting_is_in_the_manual_and_the_sample_file():
    names = {each.alias for each in Settings.model_fields.values()} - {"DYNO"}
    assert names - set(re.findall(r"(?m)^\| `(\w+)` \|", read("docs/setup.md"))) == set()
    assert names - set(re.findall(r"(\w+)=", read(".env.example"))) == set()


@pytest.mark.parametrize("name", PROCEDURES)
def test_a_procedures_page_has_a_diagram_and_says_who_is_told_of_each_step(name):
    page = read(f"docs/{name}.md")
    told = page.partition("### Who is told")[2].partition("\n## ")[0]
    kinds = PROCEDURES[name].kinds
    steps = [step for kind in kinds for step in (kind.opening, *step_tables.own_steps(kind))]
    assert "```mermaid" in page
    assert [step.label for step in steps if step.label not in told] == []


@pytest.mark.parametrize("name", PROCEDURES)
def test_a_step_is_open_only_to_those_whom_its_table_names(name, open_shift):
    """In every state that the scenario passes through."""
    scenario = import_module(f"bot.drill.scenarios.{name}")
    shift, states = open_shift(at=scenario.START, MISSIONBOT_PROCEDURES=name), {}

    def remember():
        shift.settle()
        with shift.bot.database.read() as tx:
            states.update({(r.id, r.length): r for r in records.load(tx, records.query(tx, BOT))})

    shift.workspace.after_interaction = remember
    scenario.play(Script(shift))

    allowed = [
        (step, party, record.state)
        for record in states.values()
        for step in step_tables.own_steps(record.kind)
        if step.who and step.is_possible(record.state, phoned=True)
        for party in step.who(record.state)
    ]
    unnamed = {
        (step.label, str(party))
        for step, party, state in allowed
        if party.position not in positions_named(step.who)
        and not (party == state.requester and parts(step.who, Requester))
    }
    assert allowed
    assert unnamed == set()


@pytest.mark.parametrize("name", PROCEDURES)
def test_a_new_records_form_opens_for_exactly_those_whom_its_table_names(name, open_shift):
    procedure = PROCEDURES[name]
    sampled = {h.party.position: h.party.area for h in procedure.sample_roster if h.party.area}
    areas = {p.areas: sampled[p().position] for p in procedure.positions if p().position in sampled}
    holders = [
        Holder(each(areas.get(each.areas, "Other")), each.name, f"U0POST{n}")
        for n, each in enumerate(procedure.positions)
        if not each.channel
    ]
    shift = open_shift([*procedure.sample_roster, *holders], MISSIONBOT_PROCEDURES=name)

    def opens(holder, opening):
        person = shift.workspace.people[holder.slack]
        person.close()
        person.command(f"/{name} {opening.verb}")
        return person.modal and person.modal.fields

    for opening in (kind.opening for kind in procedure.kinds):
        filers = {holder.party.position for holder in holders if opens(holder, opening)}
        assert filers == positions_named(opening.who), opening.label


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
