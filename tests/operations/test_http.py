"""What the server lets in, and what it tells those who watch it."""

import json
import time
from datetime import timedelta

import pytest
from prometheus_client.parser import text_string_to_metric_families
from slack_sdk.signature import SignatureVerifier

from bot.server import health
from bot.server.routes import BODY_LIMIT, web_app
from tests.fleet import outbox, until
from tests.shift import BUTTE, REQUEST

EVENTS = "/slack/events"


def test_only_what_slack_signed_just_now_is_read(shift, open_fleet):
    process = open_fleet(shift).start(http=True)

    def post(body, secret=shift.workspace.signing_secret, age=0):
        at = str(int(time.time()) - age)
        signature = SignatureVerifier(secret).generate_signature(timestamp=at, body=body)
        headers = {"X-Slack-Request-Timestamp": at, "X-Slack-Signature": signature}
        return process.ask(EVENTS, body, headers)

    challenge = json.dumps({"type": "url_verification", "challenge": "abc"})
    assert post(challenge) == (200, '{"challenge": "abc"}')
    assert post(challenge, secret="another")[0] == 401
    assert post(challenge, age=600)[0] == 401
    for unsigned in challenge, "", "{", "payload=[1]", "payload=null", b"\xff", '{"a":' * 9999:
        assert process.ask(EVENTS, unsigned)[0] == 401

    with process.connect() as link:  # The body is never sent, so it cannot have been read.
        link.request("POST", EVENTS, headers={"Content-Length": str(BODY_LIMIT + 1)})
        assert link.getresponse().status == 413
    assert process.ask(EVENTS, iter([b"x" * (BODY_LIMIT + 1)]))[0] == 413
    assert [line["message"] for line in process.log] == ["Serving"]


def test_metrics_count_and_hold_no_request_text(shift, open_fleet):
    shift.file()
    shift.wait(hours=4)
    report_time = shift.clock().timestamp()
    shift.workspace.channels["C0INLAND"].archived = True
    shift.file()
    fleet = open_fleet(shift)
    fleet.advance(seconds=20)
    process = fleet.start(http=True, MISSIONBOT_METRICS_TOKEN="sesame")
    shift[BUTTE].command("/mission help")

    assert process.ask("/metrics")[0] == 401
    assert process.ask("/metrics", headers={"Authorization": "Bearer sésame"})[0] == 401
    _, page = process.ask("/metrics", headers={"Authorization": "Bearer sesame"})
    families = text_string_to_metric_families(page)
    figures = {s.name.removeprefix("missionbot_"): s.value for f in families for s in f.samples}
    assert figures["acknowledgement_seconds_count"] == 1
    assert (figures["outbox_depth"], figures["outbox_age_seconds"]) == (2, 20)
    assert figures["overdue_notices"] == 1
    assert figures["last_report_timestamp_seconds"] == report_time
    assert not any(text in page for text in (*REQUEST.values(), "Butte"))


@pytest.mark.parametrize(("host", "served"), [("127.0.0.1", True), ("0.0.0.0", False)])
def test_without_a_token_metrics_are_served_only_on_loopback(shift, host, served):
    routes = web_app(shift.bot, None, host).router.resources()
    assert ("/metrics" in {route.canonical for route in routes}) is served


def test_a_part_that_has_stopped_is_unhealthy(shift):
    assert health.stuck(shift.bot) == []
    shift.clock.advance(timedelta(seconds=31))
    assert health.stuck(shift.bot) == ["sender", "scheduler", "errands"]
    shift.bot.ticker.tick()
    assert health.stuck(shift.bot) == ["sender", "errands"]


def test_a_revoked_token_is_unhealthy_and_the_log_holds_no_secret(shift, open_fleet):
    shift[BUTTE].command("/mission new")
    shift[BUTTE].fill(REQUEST)
    fleet = open_fleet(shift)
    process = fleet.start()
    shift.workspace.faults.revoke_token()
    assert shift[BUTTE].submit() == {}
    until(lambda: any(post.error for post in outbox(shift)))
    assert process.health == (503, "sender")
    refusal = next(line for line in process.log if "token_revoked" in line["message"])
    assert {"time", "level", "logger", "post", "kind", "to"} <= refusal.keys()
    assert "-drill-" not in str(process.log)
