"""Inmate crews need both agencies and the Duty Chief, before approval and again at release."""

import pytest

from tests.shift import (
    BUTTE,
    CALFIRE,
    CALTRANS,
    CDCR,
    CREWS,
    EDO,
    INLAND,
    WHY,
    roster_without,
)

ANSWER = "Duty Chief's answer"


@pytest.mark.parametrize("cdcr_says", [None, "Unavailable"])
def test_cal_fire_alone_gets_no_number(shift, cdcr_says):
    shift.asked(CREWS)
    shift.do(CALFIRE, "Available")
    if cdcr_says:
        shift.do(CDCR, cdcr_says)
    assert "Brief EDO" not in shift.show(INLAND).buttons
    assert "Approve" not in shift.show(EDO).buttons
    assert shift.record().number is None


def test_an_approve_drawn_before_one_agency_dropped_out_gives_no_number(shift):
    shift.briefed(CREWS)
    shift.do(EDO, "Duty Chief called", {ANSWER: "is confirmed"})
    shift[EDO].press("Approve")
    shift.step(CDCR, "Unavailable")
    assert "CAL FIRE's and CDCR's" in shift[EDO].submit()["Agencies to task"]
    assert shift.record().number is None


@pytest.mark.parametrize("chief_says", [None, "Not confirmed"])
def test_no_number_until_the_duty_chief_confirms(shift, chief_says):
    shift.briefed(CREWS)
    if chief_says:
        shift.do(EDO, "Duty Chief called", {ANSWER: chief_says})
    shift[EDO].press("Approve")
    assert "Call the CAL FIRE Duty Chief to confirm the crews: 916-555-0105" in shift.answer(EDO)
    assert shift.record().number is None


def test_the_published_number_stands_in_when_the_roster_has_none(open_shift):
    shift = open_shift(roster_without("Duty Chief"))
    shift.briefed(CREWS)
    assert "916-327-3063" in shift.ping(EDO).shown


def test_both_share_one_number_and_each_lists_its_own_resources(shift):
    shift.approved(CREWS)
    assert "M-2026-0001" in shift.ping(CALFIRE).text
    assert "M-2026-0001" in shift.ping(CDCR).text
    captain = {"Resource": "Crew captain", "Quantity": 1, "Counts toward": "None of these"}
    shift.do(CALFIRE, "Add resources", captain)
    shift.do(CDCR, "Add resources", {"Resource": "Crew", "Quantity": 3})
    assert "CAL FIRE: tasked\n1 x Crew captain" in shift.card.shown
    assert "CDCR: tasked\n3 x Crew" in shift.card.shown


def test_neither_can_be_tasked_alone(shift):
    shift.briefed(CREWS)
    shift.do(EDO, "Duty Chief called", {ANSWER: "is confirmed"})
    shift[EDO].press("Approve")
    assert "share the one" in shift[EDO].submit({"Agencies to task": ["CDCR"]})["Agencies to task"]


def test_region_is_asked_only_for_what_it_can_do_when_crews_fall_short(shift):
    shift.approved(CREWS | {"Resources": "2 hand crews"})
    shift.step(EDO, "Amend", {"Resources": "4 hand crews"})
    assert "drop or request again what is short" in shift.ping(INLAND).text
    shift.step(CDCR, "Unavailable")
    assert "CDCR has backed out" in shift.ping(CALFIRE).text
    assert "(Inland): Ask CDCR" in shift.card.shown
    shift.step(EDO, "Cancel request", {"Reason": "No crews"})
    assert "CAL FIRE: stood down" in shift.card.shown


def test_an_amendment_into_inmate_crews_starts_again(shift):
    shift.briefed()
    shift.do(EDO, "Amend", CREWS)
    assert "Approve" not in shift.show(EDO).buttons
    assert "Ask CAL FIRE and CDCR" in shift.card.shown


def test_an_amendment_into_inmate_crews_after_approval_needs_it_all_under_the_same_number(shift):
    shift.approved()
    shift.step(EDO, "Amend", CREWS)
    assert "Kind: State agency resource → CAL FIRE/CDCR inmate crews" in shift.ping(CALTRANS).shown
    shift.ask()
    shift.do(CALFIRE, "Available")
    shift.do(CDCR, "Available")
    shift.do(INLAND, "Brief EDO")
    shift[EDO].press("Approve")
    assert "Duty Chief" in shift.answer(EDO)

    shift.do(EDO, "Duty Chief called", {ANSWER: "is confirmed"})
    shift.do(EDO, "Approve")
    assert "You are tasked" in shift.ping(CDCR).text
    assert "M-2026-0001" in shift.ping(CDCR).text


def test_what_cal_fire_offered_before_does_not_count_for_crews(shift):
    shift.verified()
    shift.ask("CAL FIRE", "CDCR")
    shift.do(CALFIRE, "Available")
    shift.do(CDCR, "Available")
    shift.step(INLAND, "Amend", CREWS)
    assert "Brief EDO" not in shift.show(INLAND).buttons


def test_a_changed_task_needs_the_duty_chief_again(shift):
    shift.briefed(CREWS | {"Resources": "4 crews"})
    shift.do(EDO, "Duty Chief called", {ANSWER: "is confirmed"})
    shift.step(INLAND, "Amend", {"Resources": "10 crews"})
    shift[EDO].press("Approve")
    assert "Duty Chief" in shift.answer(EDO)


def test_close_shows_the_second_call_and_needs_a_reason_to_go_without_it(shift):
    shift.approved(CREWS)
    shift.do(BUTTE, "Release")
    region, reason = shift[INLAND], "Reason to close without it"
    region.press("Close")
    assert "Tell the CAL FIRE Duty Chief of the release" in region.modal.shown
    assert reason in region.submit()
    assert region.submit({reason: "Told in person"}) == {}
    assert "Closed with work still owed" in shift.card.shown


def test_close_asks_no_reason_once_the_second_call_is_made(shift):
    shift.approved(CREWS)
    shift.do(BUTTE, "Release")
    shift.do(EDO, "Duty Chief called", {ANSWER: "Told"})
    shift[INLAND].press("Close")
    assert shift[INLAND].modal.fields == ["Final report"]


def test_an_open_form_that_comes_to_need_a_reason_asks_for_it_and_keeps_what_was_typed(shift):
    shift.approved(CREWS)
    shift.do(BUTTE, "Release")
    shift.do(EDO, "Duty Chief called", {ANSWER: "Told"})
    region = shift[INLAND]
    region.press("Close")
    shift.step(BUTTE, "Undo release", WHY)
    shift.step(BUTTE, "Release")

    region.submit({"Final report": "The levee held"})

    assert "changed after your form opened" in region.modal.shown
    assert "Reason to close without it" in region.modal.fields
    assert not shift.record().state.ended
    assert region.submit({"Reason to close without it": "Told in person"}) == {}
    assert "The levee held" in shift.cswc[-1].shown


def figures(shift):
    [line] = shift.record().state.ledger.sums()
    return line.committed, line.short


def approve(shift):
    shift.step(INLAND, "Brief EDO")
    shift.step(EDO, "Duty Chief called", {ANSWER: "is confirmed"})
    shift.step(EDO, "Approve")


@pytest.mark.parametrize(("answer", "crews"), [("Available", 3), ("Offer part", 1)])
def test_cdcr_comes_back_for_as_many_crews_as_it_says(shift, answer, crews):
    shift.asked(CREWS | {"Resources": "4 hand crews"})
    shift.do(CALFIRE, "Offer part", {"How many: hand crews": 3})
    shift.do(CDCR, "Available")
    approve(shift)
    shift.step(CDCR, "Unavailable")
    assert "No crew can be sent without CDCR" in shift.card.shown
    shift.ask()
    shift.step(CDCR, answer, {"How many: hand crews": 1} if answer == "Offer part" else None)
    approve(shift)
    assert figures(shift) == (crews, 4 - crews)
    assert "No crew can be sent" not in shift.card.shown


def test_cal_fire_comes_back_for_no_more_crews_than_cdcr_agreed_to(shift):
    shift.asked(CREWS | {"Resources": "4 hand crews"})
    shift.do(CALFIRE, "Available")
    shift.do(CDCR, "Offer part", {"How many: hand crews": 2})
    approve(shift)
    shift.step(CALFIRE, "Unavailable")
    shift.ask()
    assert "Asked for: 2 x hand crews" in shift.ping(CALFIRE).shown
    shift.step(CALFIRE, "Available")
    approve(shift)
    assert figures(shift) == (2, 2)


def committed(shift):
    return sum(each.committed for each in shift.record().state.ledger.sums())


def test_cal_fire_lists_more_crews_than_were_agreed_only_on_purpose_and_cdcr_is_told(shift):
    shift.asked(CREWS | {"Resources": "10 hand crews"})
    shift.do(CALFIRE, "Available")
    shift.do(CDCR, "Offer part", {"How many: hand crews": 4})
    approve(shift)
    shift[CALFIRE].press("Add resources", shift.show(CALFIRE))
    assert "agreed to 4" in shift[CALFIRE].submit({"Quantity": 10})["Quantity"]
    assert shift[CALFIRE].submit({"More than was asked": True}) == {}
    assert committed(shift) == 10
    assert "More crews are committed than were approved" in shift.ping(CDCR).text


def test_crews_that_are_put_in_other_words_are_asked_of_cdcr_again(shift):
    shift.asked(CREWS | {"Resources": "10 hand crews"})
    shift.do(CDCR, "Offer part", {"How many: hand crews": 4})
    shift.step(INLAND, "Amend", {"Resources": "10 fire crews"})
    shift.step(CALFIRE, "Available")
    assert shift.record().status == "Awaiting agency"
    shift.do(CDCR, "Offer part", {"How many: fire crews": 4})
    approve(shift)
    assert committed(shift) == 4


def test_cdcrs_offers_on_two_lines_are_added_up_when_those_are_merged(shift):
    shift.asked(CREWS | {"Resources": "6 hand crews, 4 hand crews"})
    shift.do(CDCR, "Available")
    shift.step(INLAND, "Correct", {"Lines": "10 x hand crews"})
    shift.step(CALFIRE, "Available")
    approve(shift)
    assert committed(shift) == 10


@pytest.mark.parametrize("agency", [CALFIRE, CDCR])
def test_crews_that_have_not_arrived_are_short_while_either_agency_is_out(shift, agency):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift.step(BUTTE, "Arrived", {"Only this many": 1})
    shift.step(agency, "Unavailable")
    assert figures(shift) == (1, 3)
    assert "Not coming: 3 x hand crews" in shift.ping(BUTTE).shown
    shift.ask()
    shift.step(agency, "Available")
    approve(shift)
    assert figures(shift) == (4, 0)
    assert shift.record().status == "Approved"


@pytest.mark.parametrize(("agency", "partner"), [(CALFIRE, CDCR), (CDCR, CALFIRE)])
def test_the_partner_is_chased_to_stop_the_crews_and_to_send_them_again(shift, agency, partner):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift.step(agency, "Unavailable")
    assert "has backed out: stop the crews" in shift.ping(partner).text
    assert "Got it" in shift.ping(partner).buttons
    assert "Section 3" not in shift[partner].home().shown
    shift.ask()
    shift.step(agency, "Available")
    approve(shift)
    assert "is back: send the crews" in shift.ping(partner).text
    shift.do(partner, "Add resources", {"Resource": "hand crews", "Quantity": 4})
    assert "send the crews" not in shift[partner].home().shown


@pytest.mark.parametrize("name", ["hand crews", "inmate crews"])
def test_listing_crews_that_were_stopped_does_not_commit_them_again(shift, name):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift.step(CDCR, "Unavailable")
    shift[CALFIRE].press("Add resources", shift.show(CALFIRE))
    listed = {"Resource": name, "Quantity": 4}
    assert "crews were stopped" in shift[CALFIRE].submit(listed)["Quantity"]
    assert figures(shift) == (0, 4)


def test_crews_that_came_all_the_same_are_counted_on_purpose_and_the_rest_can_be_dropped(shift):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift.step(CDCR, "Unavailable")
    shift[BUTTE].press("Correct", shift.show(BUTTE))
    came = {"What is wrong": "Stood down", "Right quantity": 3}
    assert "crews were stopped" in shift[BUTTE].submit(came)["Right quantity"]
    assert shift[BUTTE].submit({"More than was asked": True}) == {}
    assert "More crews are committed than were approved" in shift.ping(EDO).text
    shift.step(BUTTE, "Arrived")
    assert figures(shift) == (1, 3)
    shift.step(INLAND, "Drop what is short", WHY)
    assert (figures(shift), shift.record().status) == ((1, 0), "Approved")
    assert "Ask CDCR" not in shift.card.shown


def test_taking_back_a_backing_out_restores_the_crews_and_tells_who_heard_of_it(shift):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift.step(CDCR, "Unavailable")
    with shift.told() as told:
        shift.step(CDCR, "Undo answer", WHY)
    assert figures(shift) == (4, 0)
    assert told >= {BUTTE, INLAND, EDO, CALFIRE}


def test_one_agency_cannot_bring_back_crews_that_both_have_left(shift):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift.step(CALFIRE, "Unavailable")
    shift.step(CDCR, "Unavailable")
    assert "Undo answer" not in {each.label for each in shift.show(CALFIRE).controls}
    shift.step(CDCR, "Undo answer", WHY)
    assert figures(shift) == (0, 4)


def test_crews_that_were_listed_in_batches_are_all_asked_for_again(shift):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift.step(CALFIRE, "Add resources", {"Quantity": 1})
    shift.step(CALFIRE, "Unavailable")
    shift.ask()
    shift.step(CALFIRE, "Available")
    approve(shift)
    assert figures(shift) == (4, 0)


@pytest.mark.parametrize(("kind", "agency"), [(CREWS, CDCR), (CREWS, CALFIRE), ({}, CALTRANS)])
def test_what_turns_out_not_to_have_come_from_one_that_backed_out_is_short(shift, kind, agency):
    shift.approved(kind | {"Resources": "4 hand crews"})
    shift.step(BUTTE, "Arrived", {"Only this many": 3})
    shift.step(agency, "Unavailable")
    shift.step(BUTTE, "Correct", {"What is wrong": "Arrived", "Right quantity": 1})
    assert figures(shift) == (1, 3)
    assert "Corrected: fill or drop what is short" in shift.ping(INLAND).text
    shift.step(agency, "Undo answer", WHY)
    assert figures(shift) == (4, 0)


def test_undoing_a_release_brings_back_no_crews_that_cdcr_has_since_refused(shift):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift[BUTTE].press("Release", shift.show(BUTTE))
    part, many = shift[BUTTE].modal.fields[0], "How many"
    shift[BUTTE].submit({part: ["hand crews"], many: 2})
    shift.step(CDCR, "Unavailable")
    shift.step(BUTTE, "Undo release", WHY)
    assert figures(shift) == (0, 4)


def test_an_agency_that_backed_out_cannot_bring_back_what_was_dropped(shift):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift.step(BUTTE, "Arrived", {"Only this many": 2})
    shift.step(CDCR, "Unavailable")
    shift.step(INLAND, "Drop what is short", WHY)
    assert "Undo answer" not in {each.label for each in shift.show(CDCR).controls}


@pytest.mark.parametrize(("crews", "confirmed"), [(1, True), (3, False)])
def test_the_duty_chief_is_called_again_if_more_crews_are_offered(shift, crews, confirmed):
    shift.asked(CREWS | {"Resources": "4 hand crews"})
    shift.do(CALFIRE, "Available")
    shift.do(CDCR, "Offer part", {"How many: hand crews": 2})
    shift.step(INLAND, "Brief EDO")
    shift.step(EDO, "Duty Chief called", {ANSWER: "is confirmed"})
    shift.step(CDCR, "Offer part", {"How many: hand crews": crews})
    assert ("Call the CAL FIRE Duty Chief" not in shift.card.shown) == confirmed


def both_out_after_two_came(shift):
    shift.approved(CREWS | {"Resources": "4 hand crews"})
    shift.step(BUTTE, "Arrived", {"Only this many": 2})
    shift.step(CALFIRE, "Unavailable")
    shift.ask()
    shift.step(CALFIRE, "Available")
    shift.step(CDCR, "Unavailable")


def test_region_is_chased_for_the_one_that_is_out_though_the_other_has_offered(shift):
    both_out_after_two_came(shift)
    shift.do(INLAND, "Got it")
    assert "not yet done" in shift.ping(INLAND).shown


def test_listing_part_of_what_came_makes_undo_answer_bring_back_no_more(shift):
    both_out_after_two_came(shift)
    shift.step(CALFIRE, "Add resources", {"Resource": "hand crews", "Quantity": 1})
    shift.step(CDCR, "Undo answer", WHY)
    assert figures(shift) == (2, 2)


def test_undo_answer_brings_back_no_crews_while_the_partner_is_still_out(shift):
    both_out_after_two_came(shift)
    shift.step(BUTTE, "Correct", {"What is wrong": "Arrived", "Right quantity": 1})
    shift.step(CDCR, "Undo answer", WHY)
    assert figures(shift) == (1, 3)
