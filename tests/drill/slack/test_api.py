import pytest
from slack_sdk import WebClient

from tests.drill.slack.kit import actions, button, error_of, modal, rich, section

METADATA = {"event_type": "post", "event_payload": {"id": 7}}


def test_a_post_to_a_person_lands_in_their_inbox_and_is_edited_by_its_own_channel(ws, api, officer):
    posted = api.chat_postMessage(channel=officer.id, text="R-1", blocks=[actions(button("Go"))])
    before = officer.inbox[0].copy()

    api.chat_update(channel=posted["channel"], ts=posted["ts"], text="Done")

    assert (before.buttons, before.edits) == (["Go"], 0)
    assert [(each.shown, each.buttons, each.edits) for each in officer.inbox] == [("Done", [], 1)]
    assert ws.refused == []
    assert error_of(api.chat_update, channel=officer.id, ts=posted["ts"], text="x")
    assert len(ws.refused) == 1


def test_a_broken_rule_is_refused_and_recorded(ws, api):
    ts = api.chat_postMessage(
        channel="C0INLAND", text="x", blocks=[rich({"type": "text", "text": "x"})]
    )["ts"]
    here = {"channel": "C0INLAND", "text": "x"}
    errors = [
        error_of(api.chat_postMessage, **here, blocks=[section("")]),
        error_of(api.chat_postMessage, **here, metadata=METADATA | {"event_type": "a.b"}),
        error_of(api.chat_update, channel="C0INLAND", ts=ts, text="x" * 4001),
        error_of(api.chat_update, **here, ts=ts, blocks=[section("x")]),
        error_of(api.conversations_list),
        error_of(api.pins_list, channel="C0INLAND"),
        error_of(api.views_open, trigger_id="1.2", view=modal()),
        error_of(api.apps_connections_open, app_token=ws.bot_token),
    ]
    assert errors == [
        "invalid_blocks",
        "invalid_metadata_format",
        "msg_too_long",
        "block_mismatch",
        "missing_scope",
        "unknown_method",
        "invalid_trigger_id",
        "not_allowed_token_type",
    ]
    assert [call.error for call in ws.calls] == [None, *errors]
    assert len(ws.refused) == len(errors)


def test_the_state_of_the_workspace_gives_errors_that_are_nobodys_fault(ws, api):
    ws.add_channel("C0OPEN", "open", members=[], private=False, bot_in=False)
    ws.add_channel("C0SHUT", "shut", members=[], bot_in=False)
    ws.add_channel("C0OLD", "old", members=[]).archived = True
    ws.people["U0BUTTE"].deactivated = True
    channel = ws.channels["C0INLAND"]
    ts = api.chat_postMessage(channel=channel.id, text="x")["ts"]
    channel.delete(channel.messages[0])

    assert error_of(api.chat_postMessage, channel="C0OPEN", text="x") == "not_in_channel"
    assert error_of(api.chat_postMessage, channel="C0SHUT", text="x") == "channel_not_found"
    assert error_of(api.chat_postMessage, channel="C0OLD", text="x") == "is_archived"
    assert error_of(api.conversations_open, users="U0BUTTE") == "user_disabled"
    assert error_of(api.chat_update, channel=channel.id, ts=ts, text="x") == "message_not_found"
    assert error_of(WebClient("xoxb-other", api.base_url).auth_test) == "invalid_auth"
    assert ws.refused == []


def test_history_pages_from_the_newest_and_withholds_metadata_unless_asked(api):
    first, *_ = (
        api.chat_postMessage(channel="C0INLAND", text=text, metadata=METADATA)["ts"]
        for text in "abcd"
    )
    api.chat_postMessage(channel="C0INLAND", text="log", thread_ts=first, metadata=METADATA)

    pages = api.conversations_history(channel="C0INLAND", oldest=first, limit=2)
    assert [[each["text"] for each in page["messages"]] for page in pages] == [["d", "c"], ["b"]]
    assert pages["messages"][0]["metadata"] == {"event_type": "post"}
    thread = api.conversations_replies(channel="C0INLAND", ts=first, include_all_metadata=True)
    assert [(each["text"], each["metadata"]) for each in thread["messages"]] == [
        ("a", METADATA),
        ("log", METADATA),
    ]


def test_people_and_channels_can_be_looked_up(api):
    assert api.users_lookupByEmail(email="Inland@example.org")["user"]["is_admin"]
    assert not api.users_info(user="U0BUTTE")["user"]["deleted"]
    listed = api.conversations_list(types="private_channel")
    assert listed["channels"] == [api.conversations_info(channel="C0INLAND")["channel"]]
    assert "chat:write" in listed.headers["x-oauth-scopes"]


def test_a_stale_hash_is_rejected(api, officer):
    home = {"user_id": officer.id, "view": {"type": "home", "blocks": []}}
    stale = api.views_publish(**home)["view"]["hash"]
    api.views_publish(**home, hash=stale)
    assert error_of(api.views_publish, **home, hash=stale) == "hash_conflict"


@pytest.mark.parametrize("error", ["exchanged_trigger_id", "expired_trigger_id"])
def test_a_trigger_works_once_and_briefly(ws, api, officer, error):
    payloads = []
    ws.deliver_to(payloads.append)
    officer.shortcut("New request")
    opening = {"trigger_id": payloads[0]["trigger_id"], "view": modal()}
    if error == "expired_trigger_id":
        ws.patience = 0
    else:
        api.views_open(**opening)
    assert error_of(api.views_open, **opening) == error
