from datetime import timedelta

from bot.workflows.core.roster import Holder
from bot.workflows.ems.positions import CONTROL_FACILITY
from tests.shift import NIGHT, WHY
from tests.workflows.ems.night import (
    ALL,
    AMBULANCE,
    CRASH,
    DIRECTOR,
    DISPATCH,
    DUTY,
    EOC,
    FINANCE,
    HEALTH,
    LOGISTICS,
    MHOAC,
    OES,
    PAGE,
    RDMHC,
    REDDING,
    TRAUMA,
)

AGENCIES = {DISPATCH, MHOAC, HEALTH, OES, RDMHC, AMBULANCE}


def test_a_tap_is_not_the_callback_that_is_due_in_five_minutes(night):
    night.run(DISPATCH, "/ems new", PAGE)
    assert "Phone back within 5 minutes" in night.ping(DUTY).text
    assert "530-555-0151" in night.ping(DUTY).shown
    assert "Callback due 9 Jan 03:05" in night.card().shown
    night.do(DUTY, "Got it")
    night.wait(minutes=5)
    assert "Callback overdue" in night.ping(DUTY).text
    assert "by phone first" in night.attempt(DUTY, "Assess", {"Level": "No activation"})["Level"]

    night.wait(minutes=2)
    early = {"Time of call": NIGHT - timedelta(hours=1)}
    assert "before the page" in night.attempt(DUTY, "Log callback", early)["Time of call"]
    night.step(DUTY, "Log callback")
    assert "The callback took over 5 minutes" in night.card().shown
    night.step(DUTY, "Assess", {"Level": "No activation"})
    assert "needs no activation" in night.ping(DISPATCH).text
    assert night.record().duties == []


def test_surveillance_calls_nobody_back_and_each_higher_level_calls_more(night):
    night.run(DUTY, "/ems new", PAGE | {"By phone": True})
    watch, staff = {"Level": "Surveillance"}, "Staff to call back"
    assert "nobody back" in night.attempt(DUTY, "Assess", watch | {staff: ["Finance"]})[staff]
    with night.told() as told:
        night.step(DUTY, "Assess", watch)
    assert told == AGENCIES | {DIRECTOR}
    assert "On my way" not in night.ping(DIRECTOR).buttons
    night.step(DUTY, "Action sheet", ALL)

    with night.told() as told:
        night.step(DUTY, "Change level", {"Level": "Partial"})
    assert told == AGENCIES | {DIRECTOR}
    assert "Partial activation, was Surveillance" in night.ping(OES).text
    assert "☐ Enter the DOC's status in EMResource" in night.whole(DUTY)
    assert "Plan period" not in night.ping(DIRECTOR).buttons
    night.do(DIRECTOR, "On my way")

    with night.told() as told:
        night.step(DUTY, "Change level", {"Level": "Full"})
    assert told == AGENCIES | {DIRECTOR, LOGISTICS, FINANCE, TRAUMA}
    night.do(TRAUMA, "Cannot come")
    assert "cannot come in" in night.ping(DUTY).text
    assert "1 on the way, 2 yet to answer, 1 cannot come" in night.card().shown
    assert "Trauma Coordinator): cannot come" in night.whole(DUTY)
    night.wait(minutes=5)
    assert "Log call: EMS Finance" in night.ping(DUTY).buttons

    night.step(DUTY, "Change level", watch)
    night.step(DUTY, "Change level", {"Level": "Partial"})
    assert "Report to the EMS DOC" in night.ping(DIRECTOR).text
    assert "On my way" not in night.ping(FINANCE).buttons


def test_staff_sign_in_check_communications_and_plan_each_period(night):
    night.activated("Partial")
    night[TRAUMA].command("/ems signin")
    night[TRAUMA].submit({"Position": "Planning Coordinator"})
    assert "Run the planning meeting" in night.answer(TRAUMA)
    assert "A bus is on its side" in night.answer(TRAUMA)
    night.step(DUTY, "Sign in", {"Position": "Hospital Support", "Name": "A volunteer"})

    night.cast([Holder(CONTROL_FACILITY("Shasta"), "Shasta DCF", "U0DCF")])
    with night.told() as told:
        night.step(
            TRAUMA,
            "Check communications",
            {"Tick what works": ["Radio"], "How to reach the DOC": "Med 9"},
        )
    assert told == AGENCIES - {MHOAC} | {"Shasta DCF"}
    assert "Down or not held: Landline" in night.ping(RDMHC).shown
    whole = night.whole(DUTY)
    assert "Planning Coordinator: Trauma Coordinator\nHospital Support: A volunteer" in whole
    assert "☑ Check communications" in whole

    backwards = {"Objectives": "Find beds", "Period ends": NIGHT - timedelta(hours=1)}
    assert "end after it starts" in night.attempt(TRAUMA, "Plan period", backwards)["Period ends"]
    night.step(TRAUMA, "Plan period", {"Objectives": "Find beds"})
    stale = night.ping(DIRECTOR).copy()
    night.step(TRAUMA, "Plan period", {"Objectives": "Find burn beds"})
    night.do(DIRECTOR, "Approve plan", on=stale)
    said = "Plan drafted for period 1 (Period: 9 Jan 03:00 PST to 9 Jan 15:00 PST)."
    assert f"{said} Press Approve plan afresh" in night.answer(DIRECTOR)
    assert all("Approve plan" not in night.show(who).buttons for who in (TRAUMA, DUTY))
    night.do(DIRECTOR, "Approve plan")
    assert all("Find burn beds" in night.ping(who).shown for who in (HEALTH, EOC, RDMHC))

    night.wait(hours=1)
    night[TRAUMA].close()
    night.run(TRAUMA, "/ems signout")
    night.wait(hours=11)
    assert any("period is over" in each.text for each in night[DIRECTOR].inbox)
    night.step(DIRECTOR, "Plan period")
    assert "9 Jan 15:00 PST to 10 Jan 03:00 PST" in night.card().shown

    assert "Signed in as Hospital Support · A volunteer" in str(night.paper("ics201"))
    assert "Find burn beds" in str(night.paper("ics202"))
    first, second = str(night.paper("ics203")).split("Period 2")
    assert "Trauma Coordinator, 01/09/2026 0300 to 01/09/2026 0400" in first
    assert "Trauma" not in second
    assert "A volunteer" in second
    assert "('Radio', 'Working'" in str(night.paper("ics205"))
    assert "'01/09/2026 0300', '01/09/2026 0400'" in str(night.paper("ics211"))


def test_deactivation_waits_for_open_orders_and_its_ten_actions(night):
    night.activated()
    night.run(FINANCE, "/ems signin")
    night.submitted()
    assert "Approve the order" in night.ping(DIRECTOR).text
    assert "Sign" not in night.show(MHOAC, 3).buttons
    assert "Approve" not in night.show(DUTY, 3).buttons
    night.do(DIRECTOR, "Approve")
    assert "Sign" in night.ping(MHOAC).buttons

    night.run(RDMHC, "/ems poll", CRASH)
    assert "Deactivate" not in night.show(DUTY).buttons
    night[DIRECTOR].press("Deactivate", night.show(DIRECTOR))
    assert "Finish or transfer order R-3 and poll R-4 first" in night.answer(DIRECTOR)
    night.step(RDMHC, "Cancel poll", WHY, 4)
    assert "Bed poll cancelled" in night.ping(REDDING).text
    with night.told() as told:
        night.step(DUTY, "Transfer", {"Transferred to": "Public Health"}, 3)
    assert told == {REDDING, MHOAC, HEALTH, EOC, RDMHC}
    with night.told() as told:
        night.step(DIRECTOR, "Deactivate")
    assert told == {DIRECTOR, DUTY, LOGISTICS, FINANCE, TRAUMA, MHOAC}
    assert "shutting down" in night.ping(MHOAC).text
    night.step(DIRECTOR, "Undo deactivation", WHY)
    assert "stays open" in night.ping(MHOAC).text
    night.step(DIRECTOR, "Deactivate")
    assert "☐ 10. Prepare the after-action report" in night.whole(DUTY)

    for who in DUTY, LOGISTICS, DIRECTOR:
        assert "Close" not in night.card().buttons
        night.do(who, "Deactivation actions", ALL)
    assert "Close the DOC" in night.ping(DUTY).text
    with night.told() as told:
        night.do(DUTY, "Close")
    assert told == AGENCIES
    assert "Deactivated" in night.ping(DISPATCH).text
    assert night.record().state.present == []
    assert "('Finance Coordinator', 'DOC Finance, 01/09" in str(night.paper("ics201"))
    assert "EMResource" in night.record().duties[0].text


def test_a_late_entry_never_replaces_something_newer(night):
    night.activated("Partial")
    night.run(MHOAC, "/ems poll", CRASH)
    night.wait(minutes=4)
    check = {"How to reach the DOC": "Med 9"}
    report = {"System condition": "Red", "Situation": "Full"}
    beds = {"Hospital": "Redding", "Burn": 1}
    for number, newer, values, older, changed in (
        (1, "Change level", {"Level": "Full"}, "Change level", {"Level": "Partial"}),
        (1, "Check communications", check, "Check communications", check),
        (1, "Sign in", {}, "Sign out", {}),
        (2, "File SitRep", report, "File SitRep", {"System condition": "Green"}),
        (3, "Enter phoned answer", beds, "Enter phoned answer", beds | {"Burn": 9}),
    ):
        night.step(DUTY, newer, values, number)
        before = night.record(number).state
        night[DUTY].press("Enter a step late", night.show(DUTY, number))
        night[DUTY].press(older)
        errors = night[DUTY].submit(changed | {"Time it happened": NIGHT + timedelta(minutes=2)})
        assert "03:04 PST, and cannot replace it" in f"{errors}{night.answer(DUTY)}"
        assert night.record(number).state == before


def test_a_test_alert_reports_who_answered_and_how_fast(night):
    night.run(DUTY, "/ems test")
    night.wait(seconds=40)
    night.do(DIRECTOR, "Answer test")
    night.wait(minutes=7)
    night.step(DUTY, "Enter phoned answer", {"Who phoned": "Finance"})
    night.wait(minutes=23)
    assert "2 of 4 answered" in night.ping(DUTY).text
    for line in "Director: 40 s", "Finance: 7 min", "EMS Logistics · 530-555-0153":
        assert line in night.ping(DUTY).shown


def test_the_director_hears_when_the_yearly_exercise_is_due_again(night):
    held = {"What was held": "DOC exercise", "Who took part": "All"}
    night.run(DUTY, "/ems training", held)
    night.wait(days=334)
    assert night[DIRECTOR].inbox == []
    night.wait(days=1)
    assert "The yearly DOC exercise is due again" in night.ping(DIRECTOR).text
    night.do(DIRECTOR, "Held again", {"Who took part": "All again"})
    assert "due again by 10 Dec 2027" in night.card().shown
    night[DUTY].command("/ems training")
    assert "/ems show R-1" in night[DUTY].submit(held)["What was held"]


def test_a_question_to_whoever_began_a_test_alert_is_owed(night):
    night.run(DIRECTOR, "/ems test")
    night.step(FINANCE, "Ask a question", {"Ask": "Director", "Question": "Is this real?"})
    night.do(DIRECTOR, "Answer", {"Answer": "Only a test"})
    assert "Only a test" in night.ping(FINANCE).shown
