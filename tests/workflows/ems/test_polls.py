import re

from click.testing import CliRunner

from benchmarks.procedures.ems import enrol
from bot.actions.imports import loading
from bot.actions.imports.upload import Upload
from bot.cli import missionbot
from bot.workflows.core.people import BOT
from bot.workflows.core.roster import Holder
from bot.workflows.core.wording import folded
from bot.workflows.ems.positions import HOSPITAL
from bot.workflows.ems.tables import HOSPITALS, Hospital
from tests.workflows.ems.night import (
    CHICO,
    CRASH,
    DUTY,
    HEALTH,
    LAKESIDE,
    MHOAC,
    ORDER,
    RDMHC,
    RED_BLUFF,
    REDDING,
    YREKA,
)

REGION = CRASH | {"Hospitals of": "Region III"}


def test_five_of_seven_answer_and_silence_is_never_zero_beds(night):
    with night.told() as told:
        night.run(MHOAC, "/ems poll", REGION | {"Note to hospitals": "Expect burns"})
    assert told == {RDMHC, REDDING, LAKESIDE, RED_BLUFF, CHICO, YREKA}
    assert "is not EMResource.\nNote: Expect burns" in night.ping(YREKA).shown
    assert "Silent" not in night.ping(YREKA).shown
    night.do(RDMHC, "Done in EMResource")
    for who in REDDING, LAKESIDE, RED_BLUFF, CHICO:
        night.do(who, "Report beds", {"Adult ICU": 2})
    night.do(RDMHC, "Enter phoned answer", {"Hospital": "Fall River", "Adult ICU": 1})
    for line in (
        "5 of 7 reporting",
        "Adult ICU 9, Medical/surgical 0",
        "Shasta 5, Siskiyou unknown",
        "Weaverville District, 530-555-0177\nYreka District, 530-555-0176",
    ):
        assert line in night.card().shown

    for minutes, chased in (19, set()), (1, {YREKA, RDMHC}), (5, {RDMHC}), (5, {RDMHC}):
        with night.told() as told:
            night.wait(minutes=minutes)
        assert told == chased
    with night.told() as told:
        night.do(RDMHC, "Send result")
    assert told == {MHOAC, "JEOC"}
    whole = night.whole("JEOC")
    assert "Butte County: 1 of 1 · Adult ICU 2\nChico Regional (Butte): Open · Adult ICU 2" in whole
    assert "('Trinity', '0 of 1', '?'" in str(night.paper("havbed"))

    night[YREKA].press("Report beds", night.show(YREKA))
    assert "Burn" not in night[YREKA].modal.fields
    assert night[YREKA].submit({"Adult ICU": 1}) == {}
    assert "new figures from Yreka District" in night.ping("JEOC").text


def test_an_answer_is_checked_replaces_the_last_and_sets_the_next_polls_capacity(night):
    night[HEALTH].command("/ems poll")
    assert "asked for by an MHOAC" in night[HEALTH].submit(REGION)["Hospitals of"]
    assert night[HEALTH].submit({"Hospitals of": "Shasta"}) == {}
    assert night[CHICO].inbox == []

    assert (
        "more than a capacity of 240"
        in night.attempt(REDDING, "Report beds", {"Adult ICU": 41, "Medical/surgical": 200})[
            "Capacity"
        ]
    )
    assert "0 or more" in night[REDDING].submit({"Burn": "-1"})["Burn"]
    assert night[REDDING].submit({"Burn": 0, "Capacity": 250}) == {}
    night[REDDING].close()
    night.wait(minutes=4)
    state = {"Facility status": "On diversion", "Decontamination": "In use"}
    more = {"Ventilators": 2, "Situation": ["Short of staff"]}
    night.run(REDDING, "/ems beds", {"Adult ICU": 3} | state | more)
    night.wait(minutes=6)
    line = (
        "On diversion · Adult ICU 3, Medical/surgical 200, Ventilators 2 · capacity 250 · "
        "decontamination in use · Short of staff · as of 9 Jan 03:04 PST, 6 min ago"
    )
    assert line in night.whole(MHOAC)

    for hospital in "Redding", "Lakeside", "Fall River":
        night.step(MHOAC, "Enter phoned answer", {"Hospital": hospital, "Burn": 1})
    assert "Adult ICU 0, Medical/surgical 0, Burn 2" in night.card().shown
    assert "Report beds" not in night.ping(LAKESIDE).buttons
    with night.told() as told:
        night.step(MHOAC, "Send result")
    assert told == {HEALTH}

    night.run(MHOAC, "/ems poll", CRASH)
    night.do(REDDING, "Report beds", {"Adult ICU": 245})
    assert "capacity 250" in night.whole(MHOAC, 2)


def test_a_full_screen_keeps_every_total_and_the_numbers_to_call(night):
    night.run(DUTY, "/ems poll", REGION)
    night.do(REDDING, "Report beds", {"Medical/surgical": 30, "Ventilators": 5})
    night.do(LAKESIDE, "Report beds", {"Facility status": "Closed", "Adult ICU": 7})
    night.wait(minutes=20)
    assert "Operating rooms 0, Ventilators 5" in night.card().shown
    assert "🟢 2 of 7 reporting" in night.card().shown
    [call] = [each for each in night[RDMHC].inbox if "still hospitals to call" in each.text]
    assert "Fall River Community, 530-555-0173" in call.shown
    night.wait(minutes=10)
    assert "🟠 2 of 7 reporting" in night.card().shown


def test_a_hospital_that_gains_an_account_in_mid_poll_answers_for_itself(night):
    night.run(MHOAC, "/ems poll", CRASH)
    assert "Call 1 hospital" in night.card().shown
    night.cast([Holder(HOSPITAL("Fall River Community"), "Fall River ED", "U0FALLRIVER")])
    night.run("Fall River ED", "/ems beds", {"Burn": 2})
    assert "Fall River Community (Shasta): Open · Burn 2" in night.whole(MHOAC)
    assert "Call 1 hospital" not in night.card().shown
    assert "R-1" in night.whole("Fall River ED")
    assert night.show(CHICO) is None, "A hospital of another county may not see the poll"


def test_a_correction_starts_from_the_last_answer_even_if_that_was_all_zeros(night):
    night.run(MHOAC, "/ems poll", CRASH)
    night.do(REDDING, "Report beds", {"Burn": 0})
    night.run(REDDING, "/ems beds", {"Facility status": "Closed"})
    assert "Redding General (Shasta): Closed · none available" in night.whole(MHOAC)


def test_a_poll_of_500_fits_slack_and_loses_no_line(night):
    names = enrol(night.shift, 500, on_slack=10)
    night.run(RDMHC, "/ems poll", CRASH)
    night.step(RDMHC, "Enter phoned answer", {"Hospital": names[-1], "Burn": 7})
    night.wait(minutes=20)
    night.wait(minutes=5)
    assert "and 5 more, under Open" in night.ping(RDMHC).shown
    assert "on 530-555-0100" in night.ping(RDMHC).text
    assert "1 of 500 reporting" in night.card().shown
    assert "more, under Open" in night.card().shown
    assert "and 496 more" in night.whole(RDMHC)
    assert "under Open" not in night.whole(RDMHC)
    assert sorted(re.findall(r"(District Hospital \d+) \(", night.whole(RDMHC))) == names
    assert "Documents" in night[RDMHC].modal.buttons


def test_a_hospital_with_the_longest_name_answers_and_orders(night):
    name = "Saint Mary of the Valley " * 3 + "Regional Medical Center 2"
    assert len(name) == 100
    night.cast([Holder(HOSPITAL(name), "Saint Mary ED", "U0SAINTMARY")])
    rows = {folded(name): Hospital(name=name, county="Butte", beds=9)}
    with night.bot.database.write() as tx:
        loading.apply(tx, Upload(HOSPITALS, rows, {}, frozenset([""]), ()), BOT)
    night.run(RDMHC, "/ems poll", CRASH)
    night.step(RDMHC, "Enter phoned answer", {"Hospital": "Saint Mary", "Burn": 1})
    night.run("Saint Mary ED", "/ems beds", {"Burn": 0})
    assert f"{name} (Butte): Open · none available" in night.whole(RDMHC)
    night["Saint Mary ED"].command("/ems order")
    assert "Pre-allocated" not in night.answer("Saint Mary ED")
    assert night["Saint Mary ED"].submit(ORDER) == {}
    assert night.record(2).state.filer == HOSPITAL(name)


def test_a_federal_list_of_hospitals_is_read_as_it_is(night, tmp_path, monkeypatch):
    path = tmp_path / "hospitals.csv"
    path.write_text(
        "\ufeffX,NAME,ADDRESS,TELEPHONE,STATUS,COUNTY,BEDS,BED TYPES\n"
        "1,REDDING GENERAL,1 A ST,NOT AVAILABLE,OPEN,SHASTA,-999\n"
        "2,OLD MERCY,2 B ST,NOT AVAILABLE,CLOSED,SHASTA,40\n"
        "3,TWIN PINES,3 C ST,(530) 555-0180,OPEN,SHASTA,10,burn\n"
        "4,TWIN PINES,4 C ST,NOT AVAILABLE,OPEN,SHASTA,20,adult icu; Pediatrics\n"
    )
    monkeypatch.setattr("os.environ", dict(night.environment))
    monkeypatch.chdir(tmp_path)
    said = CliRunner().invoke(missionbot, ["import", "hospitals", str(path)]).output
    assert "Left out as closed: row 3" in said

    night.run(MHOAC, "/ems poll", CRASH)
    assert "0 of 2 reporting" in night.card().shown
    assert "the hospitals table lacks them: Chico Regional" in night.card().shown
    assert "Enter 0 if" in night.attempt(REDDING, "Report beds")["Adult ICU"]
    assert "no capacity is on file" in night[REDDING].submit({"Burn": 0})["Capacity"]
    phoned = {"Hospital": "TWIN PINES", "Burn": 30, "Pediatrics": 1}
    assert "capacity of 30" in night.attempt(MHOAC, "Enter phoned answer", phoned)["Capacity"]
    assert "Psychiatric" not in night[MHOAC].modal.fields


def test_open_says_what_a_long_list_of_hospitals_owes(night):
    enrol(night.shift, 25, on_slack=25)
    night.run(RDMHC, "/ems poll", CRASH)
    assert "): Report beds" in night.show(RDMHC).shown


def test_the_snapshot_says_when_something_in_the_poll_is_unconfirmed(night):
    night.run(MHOAC, "/ems poll", CRASH)
    night.step(DUTY, "Ask a question", {"Ask": "Redding", "Question": "Burns too?"})
    night[MHOAC].press("Record phoned decision", night.show(MHOAC))
    night.do(MHOAC, "Answer", {"Answer": "Yes"})
    assert "reporting (verbal, unconfirmed)" in str(night.paper("havbed"))
