from datetime import UTC, datetime

import pytest

from bot.drill.slack import AppFailed
from tests.drill.slack.kit import field, modal, option, options, section


@pytest.fixture
def open_form(bolt, officer):
    def open_form(*blocks, answer=dict, **more):
        """Returns the list that submitted values will be added to."""
        received = []

        @bolt.shortcut("new")
        def show(ack, body, client):
            ack()
            client.views_open(trigger_id=body["trigger_id"], view=modal(*blocks, **more))

        @bolt.view("form")
        def take(ack, view):
            received.append({key: each["value"] for key, each in view["state"]["values"].items()})
            ack(**answer())

        officer.shortcut("New request")
        return received

    return open_form


def test_each_kind_of_field_arrives_as_slack_sends_it(ws, bolt, officer, open_form):
    bolt.options("value")(lambda ack, body: ack(options=options(f"New: {body['value']}")))
    received = open_form(
        field("Task"),
        field("Crews", "number_input", is_decimal_allowed=False),
        field("When", "datetimepicker"),
        field("County", "static_select", options=options("Butte", "Lake County")),
        field("Checks", "checkboxes", options=options("Local", "Urgent")),
        field("Incident", "external_select"),
        field("Tell", "users_select"),
        field("Where", "conversations_select"),
        field("Note", optional=True),
    )
    when = datetime(2026, 1, 5, 3, tzinfo=UTC)
    officer.fill({"Task": "Clear\nroad", "Crews": 0, "When": when, "County": "Lake"})
    officer.fill({"Checks": True, "Incident": "Park", "Tell": "U0BUTTE", "Where": "C0INLAND"})
    assert officer.modal.values.items() >= {"When": when, "County": "Lake County"}.items()

    assert officer.submit() == {}

    assert received[0] == {
        "task": {"type": "plain_text_input", "value": "Clear road"},
        "crews": {"type": "number_input", "value": "0"},
        "when": {"type": "datetimepicker", "selected_date_time": when.timestamp()},
        "county": {"type": "static_select", "selected_option": option("Lake County")},
        "checks": {"type": "checkboxes", "selected_options": options("Local", "Urgent")},
        "incident": {"type": "external_select", "selected_option": option("New: Park")},
        "tell": {"type": "users_select", "selected_user": "U0BUTTE"},
        "where": {"type": "conversations_select", "selected_conversation": "C0INLAND"},
        "note": {"type": "plain_text_input", "value": None},
    }
    assert officer.modal is None
    assert ws.refused == []


def test_the_client_stops_a_bad_form_before_the_app_sees_it(officer, open_form):
    received = open_form(
        field("Task"),
        field("Code", max_length=3),
        field("Crews", "number_input", is_decimal_allowed=False, min_value="1"),
    )
    assert officer.submit({"Code": "ABCD", "Crews": 0}).keys() == {"Task", "Code", "Crews"}
    assert received == []


def test_the_apps_errors_show_beside_the_field_and_nothing_typed_is_lost(officer, open_form):
    open_form(field("Task"), answer=lambda: {"response_action": "errors", "errors": {"task": "No"}})
    assert officer.submit({"Task": "Sandbags"}) == {"Task": "No"}
    assert officer.modal.values == {"Task": "Sandbags"}


def test_an_error_for_no_input_is_refused(ws, officer, open_form):
    open_form(field("Task"), answer=lambda: {"response_action": "errors", "errors": {"tsk": "No"}})
    with pytest.raises(AppFailed, match="tsk"):
        officer.submit({"Task": "Sandbags"})
    assert len(ws.refused) == 1


def test_a_field_keeps_its_value_or_stays_empty_through_an_update_while_its_ids_stay(
    officer, open_form
):
    task, left, note = (field(label, initial_value="new") for label in ("Task", "Left", "Note"))
    view = modal(task, left, note | {"block_id": "note-2"})
    before = field("Task"), field("Left", optional=True), field("Note")
    open_form(*before, answer=lambda: {"response_action": "update", "view": view})
    officer.submit({"Task": "typed", "Note": "typed"})
    assert officer.modal.values == {"Task": "typed", "Left": None, "Note": "new"}


def test_a_view_in_an_acknowledgement_is_checked(officer, open_form):
    view = modal(title="T" * 25)
    open_form(section("1"), answer=lambda: {"response_action": "update", "view": view})
    with pytest.raises(AppFailed, match="/view/title/text has 25"):
        officer.submit()


def test_a_frozen_submission_can_be_sent_twice(officer, open_form):
    received = open_form(field("Task", initial_value="Sandbags"))
    send = officer.submission()
    assert [send(), send()] == [None, None]
    assert received[0] == received[1]


def test_suggestions_start_at_three_characters_and_are_checked(bolt, officer, open_form):
    bolt.options("value")(lambda ack, body: ack(options=options(body["value"])))
    open_form(field("Incident", "external_select"))
    assert officer.options("Incident", "Pa") == []
    assert officer.options("Incident", "Par") == ["Par"]
    with pytest.raises(AppFailed, match="76 characters"):
        officer.options("Incident", "P" * 76)


def test_an_external_select_may_take_several_or_be_offered_nothing(bolt, officer, open_form):
    known = {"Cal": options("Caltrans"), "CDCR": options("CDCR")}
    bolt.options("value")(lambda ack, body: ack({"options": known.get(body["value"], [])}))
    received = open_form(field("Agency", "multi_external_select"))
    assert officer.options("Agency", "Navy") == []
    assert officer.submit({"Agency": ["Cal", "CDCR"]}) == {}
    assert received[0]["agency"]["selected_options"] == options("Caltrans", "CDCR")


def test_a_choice_can_dispatch_as_it_is_made_but_typing_does_not(bolt, officer, open_form):
    @bolt.action("value")
    def redraw(ack, body, action, client):
        ack()
        view = modal(section(action["selected_option"]["value"]))
        client.views_update(view_id=body["view"]["id"], hash=body["view"]["hash"], view=view)

    county = field("County", "static_select", options=options("Butte"))
    open_form(*(each | {"dispatch_action": True} for each in (field("Caller"), county)))
    officer.fill({"Caller": "Dispatch", "County": "Butte"})
    assert officer.modal.shown == "butte"


def test_a_wrong_label_names_what_is_on_offer(officer, open_form):
    open_form(field("County", "radio_buttons", options=options("Lake", "Lassen")))
    with pytest.raises(LookupError, match="County"):
        officer.fill({"Country": "Lake"})
    with pytest.raises(LookupError, match="Lassen"):
        officer.fill({"County": "La"})
