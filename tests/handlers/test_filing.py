from datetime import timedelta

import pytest

from tests.shift import BUTTE, CALTRANS, EDO, INLAND, NIGHT, REQUEST, WHY

WAYS_IN = {
    "command": lambda county: county.command("/mission new"),
    "shortcut": lambda county: county.shortcut("New mission request"),
    "home": lambda county: county.press("New request", on=county.home()),
    "channel": lambda county: county.press("New request", on=county.channels[0].messages[0]),
    "help": lambda county: (county.command("/mission"), county.press("New request")),
}


@pytest.mark.parametrize("way_in", WAYS_IN)
def test_three_fields_file_a_request(shift, way_in):
    WAYS_IN[way_in](shift[BUTTE])
    assert shift[BUTTE].submit(REQUEST) == {}
    assert shift[BUTTE].modal is None
    assert "R-1 · Butte · Feather River Flood" in shift.card.shown
    assert "Contact: Butte OES · 530-555-0101" in shift.card.shown


def test_each_desk_files_only_for_its_own_counties(shift):
    offered = {}
    for who in BUTTE, INLAND, EDO:
        shift[who].command("/mission new")
        offered[who] = shift[who].options("Operational Area")
    assert offered[BUTTE] == ["Butte"]
    assert "Yuba" in offered[INLAND]
    assert "Sonoma" not in offered[INLAND]
    assert len(offered[EDO]) == 58
    assert "Caller" not in shift[BUTTE].modal.fields


def test_an_agency_cannot_file(shift):
    shift[CALTRANS].command("/mission new")
    assert "The Operational Area files a request" in shift.answer(CALTRANS)
    assert "New request" not in shift[CALTRANS].home().buttons


def test_filing_for_a_county_needs_the_caller_and_a_time_that_has_passed(shift):
    region = shift[INLAND]
    region.command("/mission new")
    assert "Caller" in region.submit(REQUEST | {"Operational Area": "Yuba"})
    late = {"Caller": "Yuba dispatch", "Time received": NIGHT + timedelta(hours=1)}
    assert region.submit(late) == {"Time received": "That time is in the future."}
    assert region.modal.values["Mission"] == REQUEST["Mission"]
    assert region.submit({"Time received": None}) == {}


def test_blank_text_is_refused_beside_its_field(shift):
    shift[BUTTE].command("/mission new")
    assert list(shift[BUTTE].submit(REQUEST | {"Mission": " \x00\n "})) == ["Mission"]


def test_an_overlong_incident_name_is_refused_rather_than_cut(shift):
    shift[BUTTE].command("/mission new")
    assert "120 characters" in shift[BUTTE].submit(REQUEST | {"Incident": "x" * 3000})["Incident"]


def test_open_incidents_are_offered_and_spelling_does_not_split_one(shift):
    shift.file()
    county = shift["Sonoma OES"]
    county.command("/mission new")
    assert county.options("Incident") == ["Feather River Flood"]
    assert county.options("Incident", "feather") == ["Feather River Flood", "feather (new)"]
    assert county.options("Incident", "feather-river flood") == ["Feather River Flood"]


def test_the_incident_that_a_request_last_joined_is_offered_first(shift):
    for incident in "Bear Fire", "Camp Fire", "Bear Fire", "Bear Fire":
        shift.file({"Incident": incident})
        shift.wait(seconds=8)
    shift[BUTTE].command("/mission new")
    assert shift[BUTTE].options("Incident") == ["Bear Fire", "Camp Fire"]


def test_an_incident_stops_being_offered_long_after_its_last_request_ended(shift):
    shift.file()
    shift.do(BUTTE, "Withdraw", WHY)
    shift.wait(days=31)
    shift[BUTTE].command("/mission new")
    assert shift[BUTTE].options("Incident", "Feather") == ["Feather (new)"]


def test_possible_duplicates_are_shown_and_never_merged(shift):
    shift.file()
    shift.file(who="Sonoma OES")
    shift.file({"Incident": "Another storm"})
    shift[BUTTE].command("/mission new")
    shift[BUTTE].fill(REQUEST | {"Incident": "A third storm"})
    shift[BUTTE].fill({"Incident": REQUEST["Incident"]})
    assert "Possible duplicate of: R-1\n" in shift[BUTTE].modal.shown

    assert shift[BUTTE].submit() == {}
    assert len(shift.cards) == 3
    for message in shift.card, shift.ping(INLAND), shift.ping(BUTTE):
        assert "Possible duplicate of R-1\n" in message.shown + "\n"


def test_a_region_with_no_channel_uses_the_one_with_no_area(shift):
    shift.file(who="Sonoma OES")
    assert "Sonoma" in shift.workspace.channels["C0MISSIONS"].messages[0].shown
    assert shift.cards == []


def test_a_slack_connect_partner_files_from_the_standing_button(open_shift):
    shift = open_shift()
    partner = shift[BUTTE]
    partner.team_id, partner.is_outsider = "T0COUNTY", True
    shift.do(BUTTE, "New request", REQUEST)
    assert len(shift.cards) == 1
