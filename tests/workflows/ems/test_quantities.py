from datetime import timedelta

import pytest

from tests.shift import WHY
from tests.workflows.ems.night import (
    CRASH,
    DUTY,
    FINANCE,
    GLOVES,
    HEALTH,
    LAKESIDE,
    LOGISTICS,
    MHOAC,
    OES,
    ORDER,
    PASTE,
    RDMHC,
    RED_BLUFF,
    REDDING,
)

TUBES = "ET tubes · 3.5 mm · 4 cases"
WRONG, RIGHT = "What is wrong", "Right quantity"


def part(night, supplier, filled, more=None):
    values = {"Line": "1. ", "Supplier": supplier, "Filled now": filled}
    night.step(LOGISTICS, "Fill in part", values | (more or {}))


def rows(night, paper, title):
    return next(p for p in night.paper(paper).parts if getattr(p, "title", "") == title).rows


def test_a_long_order_shows_what_came_and_each_supplier_its_share(night):
    night.approved(GLOVES + "\nS\tCots\t\teach\t2" * 4)
    part(night, "Acme", 50, {"Approved": 80})
    part(night, "Baker", 20)
    night.step(LOGISTICS, "Fill", {"Supplier": "Cache"})
    assert "Gloves (80 of 100 boxes filled); Cots (2 each)" in night.card().shown
    night.step(REDDING, "Received", {"Tick what has arrived": True})
    damage = {"Line": "Gloves", "Quantity damaged": 1, "What happened": "Wet"}
    errors = night.attempt(REDDING, "Report damage", damage)
    assert "Acme, Baker and Cache" in errors["Supplied by"]
    assert night[REDDING].submit({"Supplied by": "Baker"}) == {}
    assert "Gloves (80 of 100 boxes received, 1 damaged)" in night.card().shown

    night.step(REDDING, "Return resources", {"Lines": ["Gloves"], "Supplied by": "Cache"})
    gloves = [(r[2], r[5], r[6], r[9]) for r in rows(night, "macs420", "12. Resources")[:4]]
    assert gloves == [
        ("50", "Acme", "50 boxes", ""),
        ("20", "Baker", "20 boxes", ""),
        ("10", "Cache", "10 boxes", "10 on 01/09/2026 0300"),
        ("20", "", "Not approved", ""),
    ]
    assert [row[2:4] for row in rows(night, "damage", "Damage")] == [("Baker", "1 of 20 boxes")]


def test_the_papers_and_the_brief_account_for_an_order_that_is_filled_in_part(night):
    night.run(REDDING, "/ems order", ORDER | {PASTE: GLOVES})
    night.step(REDDING, "Amend", {"Suitable substitutes": "Vinyl gloves"})
    night.step(REDDING, "Submit")
    night.do(MHOAC, "Sign")
    night.do(OES, "Approve for county")
    more = {"Approved": 80, "Back-ordered": 20, "Supplier's phone or e-mail": "530-555-0199"}
    part(night, "Acme", 50, more)
    night.step(REDDING, "Received in part", {"Only this many": 30})

    tracked = [(row[2], row[6]) for row in rows(night, "macs420", "12. Resources")]
    left = [("20", "Back-ordered"), ("10", "To re-order"), ("20", "Not approved")]
    assert tracked == [("50", "50 boxes"), *left]
    form = str(night.paper("ics213rr"))
    assert "Suggested Sources', text='Vinyl gloves'" in form
    assert "Supplier Phone/Fax/Email', text='530-555-0199'" in form
    night[DUTY].command("/ems brief")
    brief = night.answer(DUTY)
    assert "(boxes): 100 asked, 50 filled, 30 received, 20 not approved, 30 short" in brief
    assert "1 approved · 1 received" in brief
    assert "arrived" not in brief.lower()


def test_less_is_received_than_was_sent_and_a_receipt_is_undone(night):
    night.approved()
    night.step(LOGISTICS, "Fill", {"Supplier": "Acme"})
    night[REDDING].press("Received", night.show(REDDING))
    assert night[REDDING].options("Tick what has arrived") == ["1. Acme · Gloves (100 boxes)"]
    night[REDDING].press("Received in part")
    assert "Only 100" in night[REDDING].submit({"Only this many": 101})["Only this many"]
    assert night[REDDING].submit({"Only this many": 60}) == {}
    assert "100 filled, 60 received" in night.card().shown
    assert "Acme · Gloves (100 boxes) · received in part" in night.whole(DUTY)
    night.step(REDDING, "Received")
    assert night.record().status == "Received"

    night.step(REDDING, "Return resources", {"Lines": ["Gloves"], "Quantity": 5})
    assert "Correct that first" in str(night.attempt(REDDING, "Undo receipt", WHY))
    night.step(REDDING, "Correct", {WRONG: "Returned", RIGHT: 0})
    night.step(REDDING, "Undo receipt", WHY)
    assert "Receipt of consignment 1 taken back" in night.ping(HEALTH).text
    assert night.record().status == "Filled"
    assert "Record what arrives" in night.card().shown


def test_what_never_came_is_corrected_and_owed_again(night):
    night.approved()
    night.do(DUTY, "Relay to region", {"RIMS number": "SHA-17"})
    part(night, "Acme", 80, {"Approved": 80})
    night.step(FINANCE, "Finance sign-off")
    night.step(REDDING, "Received in part", {"Only this many": 60})
    for quantity, why in (81, "Only 80 are approved"), (59, "only 59 are filled"):
        assert why in str(night.attempt(REDDING, "Correct", {WRONG: "Filled", RIGHT: quantity}))
    assert not [each for each in night[REDDING].options(WRONG) if each.startswith("Approved")]
    assert night[REDDING].submit({RIGHT: 60}) == {}
    assert "Fill 1 line" in night.ping(RDMHC).text
    assert "60 filled, 20 to re-order, 20 not approved, 60 received" in night.card().shown
    assert "DOC Finance" not in night.whole(DUTY)
    night[DUTY].press("Log")
    assert all(f"{n} boxes of Gloves (Acme)" in night[DUTY].modal.shown for n in (80, 60))

    night.step(LOGISTICS, "Correct", {WRONG: "Approved", RIGHT: 90})
    assert "30 to re-order, 10 not approved" in night.card().shown


def test_undoing_a_fill_restores_what_was_approved_before_it(night):
    night.approved()
    part(night, "Acme", 10, {"Approved": 80})
    part(night, "Baker", 10, {"Approved": 50, "Cost in dollars": "5"})
    night.step(LOGISTICS, "Undo fill", WHY)
    assert "10 filled, 70 to re-order, 20 not approved" in night.card().shown
    assert "Baker" not in night.whole(DUTY) + str(night.paper("resource-request"))
    night.step(LOGISTICS, "Undo fill", WHY)
    assert night.record().status == "Approved"
    assert "not approved" not in night.card().shown


def test_a_fill_says_first_that_it_takes_over_anothers_back_order(night):
    night.approved()
    part(night, "Acme", 50, {"Back-ordered": 20})
    [error] = night.attempt(LOGISTICS, "Fill", {"Supplier": "Baker"}).values()
    assert "Acme has Gloves (20 boxes) on back order" in error
    assert night[LOGISTICS].submit({"Lines filled in full": ["Gloves"]}) == {}
    assert "From: Baker · Gloves (50 boxes)" in night.ping(REDDING).shown
    assert "Back orders to cancel or reduce: Acme has Gloves" in night.ping(REDDING).shown


@pytest.mark.parametrize(
    ("label", "values", "filled"),
    [("Fill", {}, 100), ("Fill in part", {"Line": "1. ", "Filled now": 40}, 80)],
)
def test_a_fill_shows_first_what_was_filled_while_its_form_was_open(night, label, values, filled):
    night.approved()
    night[MHOAC].press(label, night.show(MHOAC))
    part(night, "Acme", 40)
    night[MHOAC].submit(values | {"Supplier": "Acme"})
    assert "From: Acme · Gloves (40 boxes)" in night[MHOAC].modal.shown
    assert "40 filled" in night.card().shown
    assert night[MHOAC].submit() == {}
    assert f"{filled} filled" in night.card().shown


@pytest.mark.parametrize(
    ("pasted", "read"),
    [
        (
            "Urgency, Description, Size, UOM, Qty\nunder 12 hours, ET tubes, 3.5 mm, cases, 4",
            [f"{TUBES} · Under 12 hours"],
        ),
        ("S,ET tubes,3.5 mm,cases,4,consumable", [f"{TUBES} · Sustainment"]),
        ("S,ET tubes,3.5 mm,cases,4,Single-use", [f"{TUBES} · Sustainment"]),
        ("S,Cots,,,4,until further notice", ["Cots · 4 · Sustainment · until further notice"]),
        ("\tET tubes\t3.5 mm\tcases\t4\n" * 2, [f"{TUBES} · Over 12 hours"] * 2),
        ("\tS\tET tubes\t3.5 mm\tcases\t4\n" * 2, [f"{TUBES} · Sustainment"] * 2),
        ("\tItem\tQty\n1\tCots\t4\n2\tCots\t4", ["Cots · 4 · Over 12 hours"] * 2),
        ("\tItem\tQty\tDuration\n\tCots\t4\t", ["Cots · 4 · Over 12 hours"]),
    ],
)
def test_a_paste_is_read_as_it_was_meant(night, pasted, read):
    night.run(REDDING, "/ems order", ORDER | {PASTE: pasted})
    shown = night.whole(REDDING).splitlines()
    assert [line.partition(": ")[2] for line in shown if line.startswith("Line ")] == read


@pytest.mark.parametrize(
    "pasted",
    [
        "Description,Item,Qty,Need by\nCots,A-17,4,noon",
        "Item,Description,Qty,Need by\nA-17,Cots,4,",
    ],
)
def test_a_stock_number_never_replaces_the_name_and_columns_left_out_are_named(night, pasted):
    night[REDDING].command("/ems order")
    assert night[REDDING].submit(ORDER | {PASTE: pasted}) == {}
    assert "Columns left out: Item and Need by" in night.answer(REDDING)
    assert night.attempt(REDDING, "Paste lines", {PASTE: pasted}) == {}
    assert "Columns left out: Item and Need by" in night.answer(REDDING)
    assert "Line 2: Cots · 4" in night.whole(REDDING)


def test_an_allocation_is_drawn_only_in_its_own_unit(night):
    night[REDDING].command("/ems order")
    order = ORDER | {"Pre-allocated": True, PASTE: "U,N95 respirators,,each,30"}
    assert "is in cases, not each" in night[REDDING].submit(order)[PASTE]
    assert night[REDDING].submit({PASTE: "U,N95 respirators,,Case,30"}) == {}
    assert "N95 respirators · 30 cases" in night.whole(REDDING)


def test_a_phoned_correction_starts_from_that_hospitals_last_answer(night):
    night.run(MHOAC, "/ems poll", CRASH)
    night.do(REDDING, "Report beds", {"Facility status": "Closed", "Adult ICU": 3, "Burn": 2})
    night.step(MHOAC, "Enter phoned answer", {"Hospital": "Redding", "Burn": 1})
    assert "Redding General (Shasta): Closed · Adult ICU 3, Burn 1" in night.whole(MHOAC)

    night[MHOAC].press("Enter phoned answer", night.show(MHOAC))
    night[MHOAC].fill({"Hospital": "Redding"})
    assert night[MHOAC].submit({"Hospital": "Lakeside", "Burn": 5}) == {}
    assert "Lakeside Medical (Shasta): Open · Burn 5" in night.whole(MHOAC)


def test_the_beds_of_a_closed_or_diverting_hospital_are_listed_apart(night):
    night.run(RDMHC, "/ems poll", CRASH)
    night.do(REDDING, "Report beds", {"Facility status": "Closed", "Adult ICU": 3})
    night.do(RED_BLUFF, "Report beds", {"Facility status": "On diversion", "Adult ICU": 4})
    night.do(LAKESIDE, "Report beds", {"Adult ICU": 1})
    for line in (
        "3 of 7 reporting: Adult ICU 1,",
        "Shasta 1, Siskiyou unknown, Tehama 0",
        "Redding General · Closed · Adult ICU 3",
        "Red Bluff Community · On diversion · Adult ICU 4",
    ):
        assert line in night.card().shown
    assert "Shasta County: 2 of 3 · Adult ICU 1\n" in night.whole(RDMHC)
    paper = str(night.paper("havbed"))
    assert "('Total', '3 of 7 reporting', '1'" in paper
    assert "('Redding General', 'Closed: not counted', '3'" in paper


def test_the_report_counts_an_order_as_short_only_once_it_is_submitted(night):
    def report():
        night[DUTY].command("/ems report")
        return [each for each in night.posted if "awaiting a decision" in each.shown][-1].shown

    night.run(REDDING, "/ems order", ORDER | {PASTE: GLOVES})
    assert "Short" not in report()
    night.do(REDDING, "Submit")
    assert "→ Short: " in report().partition("RR-20260109-1")[2]


def test_nothing_is_received_before_it_was_ordered(night):
    night.approved()
    night.step(LOGISTICS, "Fill", {"Supplier": "Acme"})
    early = night.record().state.requested_at - timedelta(minutes=1)
    errors = night.attempt(REDDING, "Received in part", {"Only this many": 60, "Time": early})
    assert "before the request was made" in errors["Time"]
    night.step(REDDING, "Received")
    errors = night.attempt(REDDING, "Correct", {WRONG: "Received", "Right time": early})
    assert "before the request was made" in errors["Right time"]


@pytest.mark.parametrize(
    ("label", "values", "figure"),
    [
        ("Received in part", {"Only this many": 10}, "arrived"),
        ("Return resources", {"Lines": ["Gloves"], "Quantity": 10}, "released"),
        (
            "Report damage",
            {"Line": "1. ", "Quantity damaged": 10, "What happened": "Wet"},
            "damaged",
        ),
    ],
)
def test_two_people_do_not_record_the_same_goods_unawares(night, label, values, figure):
    def recorded():
        return getattr(night.record().state.ledger.sums()[0], figure)

    night.approved()
    night.step(LOGISTICS, "Fill", {"Supplier": "Acme"})
    night.step(REDDING, "Received in part", {"Only this many": 40})
    before = recorded()
    night[LOGISTICS].press(label, night.show(LOGISTICS))
    night.step(REDDING, label, values)
    night[LOGISTICS].submit(values)
    assert "changed after your form opened" in night[LOGISTICS].modal.shown
    assert recorded() == before + 10
    assert night[LOGISTICS].submit() == {}
    assert recorded() == before + 20


def test_a_consignments_cost_and_tracking_number_are_corrected(night):
    night.approved()
    night.step(LOGISTICS, "Fill", {"Supplier": "Acme", "Cost in dollars": "5000"})
    night.step(FINANCE, "Finance sign-off")
    night.step(LOGISTICS, "Correct", {WRONG: "Consignment 1", "Right tracking number": "1Z77"})
    assert "Acme · Gloves (100 boxes) · 1Z77 · $5,000.00" in night.whole(DUTY)
    assert night.record().state.finance

    errors = night.attempt(LOGISTICS, "Correct", {WRONG: "Filled", "Right cost": "500"})
    assert "Pick the consignment" in errors[WRONG]
    assert night[LOGISTICS].submit({WRONG: "Consignment 1"}) == {}
    assert rows(night, "resource-request", "Fulfillment")[0][-3:] == ("1Z77", "", "$500.00")
    assert "Sign off the order" in night.ping(FINANCE).text
    night[DUTY].press("Log", night.show(DUTY))
    assert "$5,000.00" in night[DUTY].modal.shown


def test_the_request_form_has_the_questions_and_answers(night):
    night.approved()
    assert rows(night, "ics213rr", "4. Order")[0][:4] == ("100", "", "", "Gloves · Medium · boxes")
    assert "Questions" not in str(night.paper("resource-request"))
    night.step(MHOAC, "Ask a question", {"Question": "Nitrile or latex?"})
    night.step(REDDING, "Answer", {"Answer": "Nitrile only"})
    assert all(e in str(night.paper("resource-request")) for e in ("or latex?", "Nitrile only"))


def test_cancelling_warns_of_a_loan_and_leaves_it_owed(night):
    night.approved("U\tVentilators\t\teach\t10\t3 days")
    part(night, "Acme", 6)
    night.step(REDDING, "Received")
    night[REDDING].press("Cancel order", night.show(REDDING))
    assert "still to be returned: Ventilators (6 each)" in night[REDDING].modal.shown
    night[REDDING].submit(WHY)
    for who in REDDING, DUTY:
        assert "Return what was lent" in night[who].home().shown
    night.step(REDDING, "Return resources", {"Lines": ["Ventilators"]})
    assert "Return what was lent" not in night[REDDING].home().shown


def test_the_brief_keeps_a_cancelled_order_until_its_loan_is_back_and_signed_for(night):
    night.approved("U\tVentilators\t\teach\t10\t3 days")
    part(night, "Acme", 6)
    night.step(REDDING, "Received")
    night.step(REDDING, "Cancel order", WHY)
    assert "Sign off what came" in night.ping(FINANCE).text
    assert "6 filled, 4 called off, 6 received" in night.card().shown
    for _ in range(3):
        night.wait(days=1)

    def report():
        night[DUTY].command("/ems report")
        return next(each for each in reversed(night.posted) if "Open " in each.text).shown

    assert "Return what was lent" in report()
    night[DUTY].command("/ems brief")
    assert "something is still owed" in night.answer(DUTY)
    night.step(REDDING, "Return resources", {"Lines": ["Ventilators"]})
    assert "Still owed: EMS Finance: Sign off the order" in report()
    night.step(FINANCE, "Finance sign-off")
    night.wait(days=1)
    assert "Cancelled" not in report()


def test_submit_sends_no_line_that_someone_else_has_added_unseen(night):
    night.run(REDDING, "/ems order", ORDER | {PASTE: GLOVES})
    as_first_drawn = night.ping(REDDING).copy()
    night.step(DUTY, "Paste lines", {PASTE: "U\tBeds\t\teach\t500"})
    night[REDDING].press("Submit", as_first_drawn)
    assert "Beds" in night.answer(REDDING)
    assert night.record().status == "Draft"
    night.do(REDDING, "Submit")
    assert night.record().status != "Draft"


def test_a_loan_on_its_way_is_followed_past_a_cancellation(night):
    night.approved("U\tVentilators\t\teach\t10\t3 days")
    part(night, "Acme", 6)
    night.step(DUTY, "Cancel order", WHY)
    assert "On its way, on loan: Ventilators (6 each)" in night.ping(REDDING).shown
    assert "Record what arrives on loan" in night[REDDING].home().shown
    night.step(REDDING, "Received")
    assert "Return what was lent" in night[REDDING].home().shown


def test_a_transfer_names_the_loan_that_goes_with_it(night):
    night.approved("U\tVentilators\t\teach\t10\t3 days")
    part(night, "Acme", 6)
    night.step(REDDING, "Received")
    night.step(DUTY, "Transfer", {"Transferred to": "Sierra EMS"})
    assert "still to be returned: Ventilators (6 each)" in night.ping(REDDING).shown
