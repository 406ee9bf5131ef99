import csv
import json
import subprocess
import sys
from datetime import timedelta
from io import StringIO
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.documents.flood import LONG, TYPED, text
from tests.shift import NIGHT


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("mission m-2026-0002", "Reference R-2"),
        ("ics214 R-1", "Caltrans is available"),
        ("ics214 R-1 --position edo", "4. ICS Position Executive Duty Officer"),
        ("ics214 --position butte --from 2026-01-09T03:10 --to 2026-01-09", "To 10 Jan 2026 00:00"),
        ("after-action R-4", "Incident Coast Storm"),
        ("report mission", "1 open mission"),
    ],
)
def test_document_writes_a_pdf(missionbot, arguments, expected):
    assert missionbot("document", *arguments.split(), "--output", "out.pdf") is None
    assert expected in text(Path("out.pdf").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("document mission R-99", "has the reference or number “R-99”."),
        ("document ics999 R-1", "are mission, ics213rr, ics214 and after-action."),
        ("document mission R-1 --position EDO", "mission takes no --position."),
        ("document ics214", "--position: This is needed."),
        ("document ics214 --position Inland", "one of: REOC Director (Inland); Regional Admin"),
        ("document ics214 R-1 --to 2026-01-01", "The period has to start before it ends."),
        ("export --from 31/1/26", "puts the day first"),
        ("export --to 9999-12-31", "Write it as 2026-01-31 14:00"),
        ("export --from 2026-01-10 --to 2026-01-09", "--from has to come before --to."),
        ("export --procedure other", "--procedure takes mission."),
        ("export --incident Quake", "No incident is called “Quake”."),
    ],
)
def test_a_mistake_gets_one_message_and_leaves_the_file_alone(missionbot, arguments, complaint):
    Path("out").write_text("earlier")
    assert complaint in missionbot(*arguments.split(), "--output", "out")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"out": "earlier"}


def test_a_missing_folder_is_named(missionbot):
    complaint = missionbot("export", "--output", "gone/out.csv")
    assert complaint == "Cannot write gone/out.csv: No such file or directory."


def test_an_export_that_fails_midway_leaves_the_earlier_file(missionbot, monkeypatch):
    def full(*arguments, **options):
        raise OSError(28, "No space left on device")

    Path("out.json").write_text("earlier")
    monkeypatch.setattr(json, "dumps", full)
    assert "No space left" in missionbot("export", "--output", "out.json")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"out.json": "earlier"}


def test_csv_opens_in_excel_with_no_formula(missionbot):
    missionbot("export", "--output", "out.csv")
    content = Path("out.csv").read_bytes().decode()
    assert content.startswith("\ufeffreference,number,")
    slide, levee, exercise, _ = csv.DictReader(StringIO(content))
    assert slide["task"] == f"'{TYPED['Mission']}"
    assert slide["requested_at"] == "2026-01-09T03:00:00-08:00"
    assert "Contact: Chief Nguyễn" in slide["details"]
    assert (levee["task"], levee["exercise"], exercise["exercise"]) == (LONG, "no", "yes")


def test_xlsx_keeps_text_as_text_and_times_as_times(missionbot):
    missionbot("export", "--output", "out.xlsx")
    heads, *rows = load_workbook("out.xlsx").active.rows
    slide, *_, storm = (dict(zip((h.value for h in heads), row, strict=True)) for row in rows)
    assert (slide["task"].value, slide["task"].data_type) == (TYPED["Mission"], "s")
    assert storm["task"].value == "<r>Pump & dry</r>"
    assert slide["requested_at"].value == NIGHT.replace(tzinfo=None)
    assert "PST" in slide["requested_at"].number_format


def test_json_has_the_log_and_the_notices_under_the_documented_keys(missionbot, capsysbinary):
    missionbot("export", "--format", "json")
    slide = json.loads(capsysbinary.readouterr().out)[0]
    approval = next(event for event in slide["events"] if event["step"] == "approve")
    assert (slide["reference"], slide["number"]) == ("R-1", "M-2026-0001")
    assert slide["task"] == TYPED["Mission"]
    assert approval == {
        "step": "approve",
        "summary": "Approved for Caltrans",
        "details": [{"label": "Mission number", "text": "M-2026-0001"}],
        "status": "Approved",
        "decided_by": "EDO",
        "position": "Executive Duty Officer",
        "typed_by": "Inland Duty Officer",
        "verbal": "unconfirmed",
        "happened_at": (NIGHT + timedelta(minutes=20)).isoformat(),
        "logged_at": (NIGHT + timedelta(minutes=25)).isoformat(),
        "departure": None,
    }
    [phoned] = (each for each in slide["notices"] if each["answer"] == "reached by phone")
    assert (phoned["to"], phoned["sent_at"]) == ("Agency Duty Officer (Water Resources)", None)
    manual = (Path(__file__).parents[2] / "docs/documents.md").read_text(encoding="utf-8")
    assert [key for key in (*slide, *approval, *phoned) if f"`{key}`" not in manual] == []


@pytest.mark.parametrize(
    ("filters", "references"),
    [
        ("--procedure mission", "R-1 R-2 R-3 R-4"),
        ("--incident coast-storm", "R-4"),
        ("--to 2026-01-09", "R-1 R-2 R-3"),
        ("--from 2026-01-09T03:25 --to 2026-01-09T09:25", "R-2"),
        ("--from 2026-01-11", ""),
    ],
)
def test_export_is_filtered(missionbot, filters, references):
    missionbot("export", *filters.split(), "--output", "out.json")
    exported = json.loads(Path("out.json").read_bytes())
    assert [each["reference"] for each in exported] == references.split()


@pytest.mark.parametrize(
    "period",
    [
        ("--to", "2026-01-09 0000"),
        ("--to", "2026-01-09 0800Z"),
        ("--from", "2025-11-02 01:45 PDT", "--to", "2025-11-02 01:15 PST"),
    ],
)
def test_a_time_is_never_taken_for_a_whole_day_nor_for_the_hour_before(missionbot, period):
    assert missionbot("export", *period, "--output", "out.json") is None
    assert json.loads(Path("out.json").read_bytes()) == []


def test_pdf_and_spreadsheet_libraries_and_other_procedures_load_only_when_used():
    script = "import sys, bot.app, bot.cli.records; print(*sys.modules)"
    root = Path(__file__).parents[2]
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=root).split()
    assert "bot.files.writing" in loaded
    assert not {"reportlab", "pymupdf_fonts", "xlsxwriter", "openpyxl", "mgrs"} & set(loaded)
    assert not {"bot.workflows.ems", "bot.workflows.firemap"} & set(loaded)
