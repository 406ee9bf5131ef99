"""Taking a step back, redacting, and exercises."""

import pytest
from sqlalchemy import select

from bot.storage.tables import metadata
from tests.shift import ADMIN, BUTTE, CALTRANS, CREWS, EDO, INLAND, WHY


@pytest.mark.parametrize(
    ("stage", "who", "label", "values", "reversal"),
    [
        ("asked", CALTRANS, "Available", None, "Undo answer"),
        ("asked", CALTRANS, "Unavailable", None, "Undo answer"),
        ("approved", CALTRANS, "Unavailable", None, "Undo answer"),
        ("approved", BUTTE, "Release", None, "Undo release"),
        ("approved", EDO, "Cancel request", WHY, "Reinstate"),
        ("asked", BUTTE, "Withdraw", WHY, "Reinstate"),
    ],
)
def test_a_reversal_restores_the_record_and_tells_the_same_people(
    shift, stage, who, label, values, reversal
):
    getattr(shift, stage)()
    before = shift.record()
    with shift.told() as first:
        shift.step(who, label, values)
    with shift.told() as second:
        shift.step(who, reversal, {"Reason": "Wrong button"})

    after = shift.record()
    assert first == second - {who} != set()
    # A ledger keeps what was taken back, with no quantity.
    assert after.state.ledger.sums() == before.state.ledger.sums()
    assert after.state.but(ledger=before.state.ledger, asked_more={}, same_terms=0) == before.state
    assert after.number == before.number
    assert after.length == before.length + 2
    assert "Wrong button" in shift.card.replies[-1].shown


def test_a_closed_mission_is_reopened_and_the_cswc_hears_of_it(shift):
    shift.closed()
    shift.step(INLAND, "Reopen", WHY)
    assert "Reopened · M-2026-0001" in shift.cswc[-1].text
    assert "Close" in shift.card.buttons


def test_an_agency_that_was_stood_down_in_error_is_chased_again(shift):
    shift.approved(CREWS)
    shift.do(BUTTE, "Release")
    shift.step(BUTTE, "Undo release", WHY)
    assert "Got it" in shift.ping("CDCR Duty Officer").buttons
    assert "Duty Chief" not in shift.card.shown


def test_redaction_reaches_the_record_the_log_and_every_message(shift):
    secret = "Patient Zero 555-0177"
    cut_by_the_report = "x" * 84 + f" {secret}"
    shift.approved({"Mission": cut_by_the_report, "Incident": f"Fall of {secret}"})
    shift.step(CALTRANS, "Add note", {"Note": "Met PATIENT\nZERO 555-0177 on site"})
    shift.step(EDO, "Amend", {"Contact": secret})
    shift.run(INLAND, "/duty handover", {"Note": "Quiet night"})
    shift.wait(hours=4)
    assert "Patient Zero 5…" in shift.cswc[-1].shown

    shift.run(ADMIN, "/duty redact M-2026-0001", {"Text to remove": secret})

    with shift.bot.database.read() as tx:
        stored = [row for table in metadata.sorted_tables for row in tx.execute(select(table))]
    posted = [message.text + message.shown for message in shift.posted]
    assert "patient" not in str(stored + posted).lower()
    assert "[redacted]" in shift.card.shown
    assert "Redacted personal data" in shift.card.replies[-1].shown
    assert ADMIN in shift.card.replies[-1].shown


def test_redaction_is_for_administrators_and_touches_only_what_was_typed(shift):
    shift.approved()
    shift[EDO].command("/duty redact R-1")
    assert "Only an Administrator" in shift.answer(EDO)
    shift[ADMIN].command("/duty redact R-1")
    assert (
        "Nobody typed that" in shift[ADMIN].submit({"Text to remove": "Caltrans"})["Text to remove"]
    )


def test_an_exercise_says_so_everywhere_and_stays_out_of_the_real_series_and_report(shift):
    standing = len(shift.posted)
    shift.closed({"Exercise": True})
    shift.approved({"Exercise": True})
    shift.wait(minutes=5)
    unmarked = [m for m in shift.posted if "EXERCISE" not in m.text or "EXERCISE" not in m.shown]
    assert len(unmarked) == standing

    shift.approved()
    assert [shift.record(n).number for n in (1, 3)] == ["EX-M-2026-0001", "M-2026-0001"]
    shift.wait(hours=4)
    assert "1 open mission · 0 awaiting a decision · 0 ended" in shift.cswc[-1].text
    assert "EX" not in shift.cswc[-1].shown
