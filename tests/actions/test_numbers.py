from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

from tests.shift import BUTTE, CALTRANS, EDO, INLAND, PACIFIC, REQUEST, WHY


def test_numbers_follow_approval_and_have_no_gaps(shift):
    shift.file()
    shift.do(BUTTE, "Withdraw", WHY)
    shift.briefed()
    first_briefed = shift.ping(EDO)
    shift.approved()
    shift.do(EDO, "Approve", on=first_briefed)
    assert [shift.record(n).number for n in (1, 2, 3)] == [None, "M-2026-0002", "M-2026-0001"]


def test_the_year_is_the_local_one(open_shift):
    shift = open_shift(at=datetime(2026, 12, 31, 23, 30, tzinfo=PACIFIC))
    shift.approved()
    shift.wait(minutes=30)
    shift.approved()
    assert [shift.record(n).number for n in (1, 2)] == ["M-2026-0001", "M-2027-0001"]


def test_a_format_without_the_year_runs_on_into_the_next(open_shift):
    at = datetime(2026, 12, 31, 23, 30, tzinfo=PACIFIC)
    shift = open_shift(at=at, MISSIONBOT_NUMBER_FORMAT="OES{serial:03d}")
    shift.approved()
    shift.wait(hours=1)
    shift.approved()
    assert [shift.record(n).number for n in (1, 2)] == ["OES001", "OES002"]


def test_another_systems_number_finds_the_request(shift):
    shift.approved()
    shift.step(INLAND, "Add other number", {"Other number": "CalEOC 26-4417"})
    assert "CalEOC 26-4417" in shift.card.shown
    for name in "caleoc 26-4417", "m-2026-0001", "r-1", "1":
        assert shift.show(BUTTE, name).title == "R-1"


def test_a_double_click_answers_once(shift):
    shift.asked()
    on_screen = shift.ping(CALTRANS).copy()
    shift[CALTRANS].press("Available", on=on_screen)
    with shift.told() as told:
        shift[CALTRANS].press("Available", on=on_screen)
    assert told == set()
    assert "Already done: Caltrans is available" in shift.answer(CALTRANS)


def test_a_form_submitted_twice_files_once(shift):
    shift[BUTTE].command("/mission new")
    shift[BUTTE].fill(REQUEST)
    send = shift[BUTTE].submission()
    assert (send(), send()) == (None, None)
    assert (len(shift.cards), len(shift[INLAND].inbox)) == (1, 1)


def test_two_approvers_at_once_issue_one_number_and_the_loser_hears_who_won(shift):
    shift.briefed()
    sends = []
    for who in EDO, "EDO Alternate":
        shift[who].press("Approve", on=shift.card)
        sends.append(shift[who].submission())
    shift.workspace.after_interaction = lambda: None
    with ThreadPoolExecutor() as threads:
        answers = list(threads.map(lambda send: send(), sends))

    (refused,) = filter(None, answers)
    assert "Already done: Approved for Caltrans (EDO" in refused["errors"]["agencies"]
    assert shift.record().number == "M-2026-0001"
