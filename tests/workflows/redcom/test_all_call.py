from click.testing import CliRunner

from bot.cli import missionbot
from tests.workflows.redcom.console import (
    COORDINATOR,
    DISPATCHER,
    DUTY_OFFICER,
    GFD,
    HEA,
    OPERATOR,
    SRS,
    SUPERVISOR,
    card,
    incident,
    opened,
    step,
    types,
)

COMMANDER = {"Asked for by": "Incident commander"}
CALL = {"All Call staging": "Sonoma Developmental Center"}


def test_every_agency_hears_an_all_call_and_the_named_regions_go(shift):
    incident(shift, "Vegetation")
    refused = types(shift, "allcall 7 8 9", CALL | {"Asked for by": "Someone else"})
    assert "18.9.1" in refused["Asked for by"]
    with shift.told() as told:
        assert shift[OPERATOR].submit(COMMANDER) == {}
    assert told == {DISPATCHER, SUPERVISOR, DUTY_OFFICER, COORDINATOR, SRS, GFD, HEA}
    assert shift.answer(OPERATOR) == (
        "Broadcast: “Requesting a 3-Region All-Call response from Regions 7, 8 & 9 to report to "
        "Sonoma Developmental Center Staging at 15000 Arnold Dr. 3 task forces in all: TF7, TF8 "
        "and TF9. Type 3 engines preferred.”\nRegions left for the next wave: 3, 4, 5 and 6.\n"
        "R-1: Vegetation · All Call. Next: Name the staging manager and trainee."
    )
    shift[OPERATOR].close()
    assert "All Call for SRS ST 11, 2 & 1: say what" in shift.ping(SRS).shown
    assert shift.ping(SRS).shown.count("Requesting a 3-Region") == 1
    assert opened(shift).count("☐") == 5
    assert shift.ping(HEA).buttons == ["Open"]

    shift[SRS].press("Responding")
    assert "TF7: SRS ST 11, 2 & 1; SCY ST 4 & 8; BC1 or DC71" in shift[SRS].modal.shown
    assert "your agency's own procedures" in shift[SRS].modal.shown
    assert shift[SRS].submit({"Units": "E11, E21"}) == {}
    assert shift.ping(OPERATOR).shown.count("2 engines, E11 and E21") == 1
    shift[GFD].press("Unavailable")
    assert "Unavailable: GFD" in opened(shift)
    assert "In all: 6 engines and 1 chief" in card(shift).shown
    shift[SUPERVISOR].command("/redcom brief")
    assert "engine: 4 asked, 6 sent (2 to an All Call or unasked)" in shift.answer(SUPERVISOR)
    assert "arrived" not in shift.answer(SUPERVISOR)
    with shift.told() as told:
        types(shift, "close", {"Reason to close without it": "Rain"})
    assert told == {DISPATCHER, SRS}


def test_the_surge_and_the_dispatchers_units_are_each_given_one_staging(shift):
    incident(shift, "Vegetation")
    types(shift, "staging Oak and Main")
    types(shift, "allcall 7", CALL)
    assert "All Call staging: Sonoma Developmental" in shift.ping(SRS).shown
    assert "Oak and Main" not in shift.ping(SRS).shown
    types(shift, "alarm 2")
    assert "Staging: Oak and Main" in shift.ping(DISPATCHER).shown
    assert "Sonoma Developmental" not in shift.ping(DISPATCHER).shown


def test_the_five_tasks_are_chased_until_done(shift):
    incident(shift, "Nothing sent yet")
    types(shift, "allcall 6", CALL, DISPATCHER)
    shift[HEA].press("Unavailable")
    shift.do(DISPATCHER, "All Call tasks", {"Tick what is done": ["tones", "CAD text", "Active"]})
    shift.wait(minutes=10)
    assert "2 All Call tasks still undone" in shift.ping(DISPATCHER).text
    shift.do(DISPATCHER, "Got it", on=shift.ping(DISPATCHER))
    shift.do(DISPATCHER, "All Call tasks", {"Tick what is done": ["CAL FIRE ECC"]})
    shift.wait(minutes=20)
    shift.wait(minutes=5)
    assert "1 All Call task still undone" in shift.ping(SUPERVISOR).shown
    assert "REDCOM Dispatcher: Tell Rohnert Park" in card(shift).shown
    shift.do(DISPATCHER, "All Call tasks", {"Tick what is done": True})
    entries = shift.record().length
    shift.wait(hours=5)
    assert shift.record().length == entries
    assert "Arnold: 1 in all" in shift.workspace.channels["C0REDCOMREPORT"].messages[-1].shown


def test_further_waves_offer_what_is_left_and_flag_a_double_commitment(shift):
    incident(shift, "Structure")
    assert "Type 1 engines preferred" in types(shift, "allcall 3 4 7 8 9", CALL)
    assert "required" in types(shift, "wave", COMMANDER)["Regions"]
    assert shift[OPERATOR].options("Regions") == ["Region 5 · TF5", "Region 6 · TF6"]
    answer = types(shift, "wave 5 6", who=SUPERVISOR)
    for station in "MRO", "OCD":
        assert f"{station} is committed twice, in TF4 and TF5" in answer
        assert f"{station} is committed twice" in card(shift).shown
    assert "Responding" in shift.ping(HEA).buttons
    assert "All Call tasks: 10 left" in card(shift).shown
    assert "This asks for any available resources" in types(shift, "wave 5", who=SUPERVISOR)
    answer = types(shift, "wave", COMMANDER)
    assert "Requesting any available resources in the county" in answer
    assert "committed twice" not in answer

    incident(shift, name="Bodega")
    shift[OPERATOR].press("Open", on=card(shift, 2))
    shift[OPERATOR].press("All Call")
    assert "Region 7 · TF7 · on R-1" in shift[OPERATOR].options("Regions")
    shift[OPERATOR].submit(CALL | {"Regions": ["Region 7"]})
    assert "TF7 is also called to R-1" in shift.answer(OPERATOR)


def test_staging_is_staffed_and_the_supervisor_moves_the_surge(shift):
    incident(shift)
    elsewhere = {"All Call staging": "Somewhere else", "Other site": " "}
    assert "Name the site" in types(shift, "allcall 7", elsewhere)["Other site"]
    shift[OPERATOR].submit({"Other site": "Oakmont golf course"})
    assert "report to Oakmont golf course." in shift.answer(OPERATOR)
    shift[OPERATOR].close()
    shift.do(OPERATOR, "Staff staging", {"All Call staging": "Spring Lake"})
    assert "All Call staging moved" in shift.ping(SRS).text
    shift[SRS].press("Responding")
    assert "All Call staging: Spring Lake" in shift[SRS].modal.shown
    assert "Name the staging manager" in card(shift).shown
    shift.do(
        OPERATOR, "Staff staging", {"Staging manager": "BC3", "Trainee or fire officer": "C31"}
    )
    assert "Staging manager: BC3\nTrainee or fire officer: C31" in opened(shift)
    with shift.told() as told:
        step(shift, SUPERVISOR, "Move the surge", {"CAD event": "26-114", "Surge channel": "C4"})
    assert told == {OPERATOR, DISPATCHER, SRS}
    assert "Surge channel: C4, event 26-114" in shift.ping(SRS).shown
    shift[OPERATOR].command("/redcom show R-1")
    assert "Move the surge" not in shift[OPERATOR].modal.buttons


def test_imported_tables_replace_the_samples(shift, tmp_path):
    def load(table, text):
        (path := tmp_path / "table.csv").write_text(text)
        return CliRunner().invoke(missionbot, ["import", table, str(path)], env=shift.environment)

    bad = load(
        "run-cards", "type,1st alarm,alarms,2nd alarm adds\nA,2 engins,1,\nB,engine,1,truck\n"
    )
    assert "Row 2, first_alarm: “engins” is no resource. The nearest is “engines”" in str(
        bad.exception
    )
    assert "Row 3, alarms: With a second alarm" in str(bad.exception)
    load("run-cards", "Call Type,Resources,Alarms\nWildland,6 x Engines + dozer; 2 tenders,3\n")
    load("task-forces", 'region,stations\nTF1,"HEA ST 1, 2, CLD"\n')
    load("staging", "site,region,address\nAirport,Region 1,2200 Airport Blvd.\n")
    incident(shift, "Wildland")
    assert "Adds 6 engines, 2 water tenders and 1 dozer." in types(shift, "alarm 2")
    assert "no such alarm" in types(shift, "alarm 4")
    answer = types(shift, "allcall 1", {"All Call staging": "Airport"})
    assert "from Region 1 to report to Airport Staging at 2200 Airport Blvd." in answer
    assert "All Call for HEA ST 1, 2:" in shift.ping(HEA).shown


def test_unavailable_from_an_earlier_wave_does_not_answer_the_next(shift):
    incident(shift, "Vegetation")
    types(shift, "allcall 7", CALL | COMMANDER)
    first_wave = shift.ping(SRS).copy()
    types(shift, "wave 3 4 5 6 8 9", COMMANDER)
    shift[SRS].press("Unavailable", first_wave)
    assert "Press Unavailable afresh" in shift.answer(SRS)
    assert "Answer the All Call" in shift[SRS].home().shown
