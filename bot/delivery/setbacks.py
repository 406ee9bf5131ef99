"""What each way of failing means for a message: wait, post anew, or tell a person."""

from datetime import timedelta
from http.client import HTTPException
from typing import Self
from urllib.error import HTTPError, URLError

from slack_sdk.errors import SlackApiError

from bot.actions import undelivered
from bot.storage import leases, outbox
from bot.storage.database import Transaction
from bot.storage.leases import Post
from bot.storage.outbox import Kind, State

# All that a call to Slack can raise.
FAILURES = (SlackApiError, OSError, HTTPException)

# After these, the call may have taken effect.
_DOUBTFUL = {"internal_error", "fatal_error", "service_unavailable", "request_timeout"}
# A move to Enterprise Grid, a channel being shared, a usage limit, or a fault in one edit.
_FOR_NOW = {
    "external_channel_migrating",
    "message_limit_exceeded",
    "org_login_required",
    "team_added_to_org",
    "update_failed",
}
# Other names for `restricted_action`: an admin has to let the bot post there.
_RESTRICTED = {
    "ekm_access_denied",
    "no_permission",
    "restricted_action_read_only_channel",
    "restricted_action_thread_only_channel",
}
# Nothing can go until someone mends the app's installation, so everything waits.
LOCKED_OUT = {
    "accesslimited",
    "account_inactive",
    "invalid_auth",
    "missing_scope",
    "not_authed",
    "token_expired",
    "token_revoked",
}
_NOT_EDITABLE = {"message_not_found", "cant_update_message", "edit_window_closed"}
_PAGER_TRIES = 6
_LONGEST_BACKOFF = 30
_UNTIL_MENDED = timedelta(minutes=1)
_OUTAGE_AFTER = timedelta(minutes=5)


class Setback(Exception):
    def __init__(self, code: str, *, doubtful: bool = False, wait: float = 0) -> None:
        super().__init__(code)
        self.code = code
        self.doubtful = doubtful
        # The seconds that Slack asked us to wait.
        self.wait = wait

    @property
    def passing(self) -> bool:
        """Slack is away or throttling, which ends without anyone here doing anything."""
        return self.code.startswith(("no answer", "HTTP ", "ratelimited", *_DOUBTFUL, *_FOR_NOW))

    def is_outage(self, waited: timedelta) -> bool:
        return self.code in LOCKED_OUT or (self.passing and waited >= _OUTAGE_AFTER)

    @classmethod
    def of(cls, error: Exception) -> Self:
        if isinstance(error, HTTPError):  # From a file's address, which the SDK does not call.
            return cls(f"HTTP {error.code}")
        if isinstance(error, URLError):  # The request never went out whole.
            return cls(f"no answer ({type(error.reason).__name__})")
        if not isinstance(error, SlackApiError):
            return cls(f"no answer ({type(error).__name__})", doubtful=True)
        response = error.response
        # The SDK attaches a bare dictionary when the body is no JSON.
        if isinstance(response, dict):
            return cls(f"HTTP {response.get('status')}", doubtful=True)
        body = response.data if isinstance(response.data, dict) else {}
        code = str(body.get("error") or f"HTTP {response.status_code}")
        if response.status_code == 429 or code in ("ratelimited", "rate_limited"):
            headers = {name.lower(): value for name, value in response.headers.items()}
            asked = str(headers.get("retry-after", ""))
            return cls("ratelimited", wait=max(1, int(asked)) if asked.isdecimal() else 1)
        if response.status_code != 200:
            return cls(f"HTTP {response.status_code}", doubtful=True)
        return cls("restricted_action" if code in _RESTRICTED else code, doubtful=code in _DOUBTFUL)


def absorb(tx: Transaction, post: Post, setback: Setback) -> None:
    code = setback.code
    paging = code == "pager_failed" and post.attempts < _PAGER_TRIES
    if post.kind is Kind.HOME and not setback.wait:
        leases.forget(tx, post)  # It is drawn afresh whenever it is opened.
    elif setback.passing or code in LOCKED_OUT or paging:
        seconds = setback.wait or min(2 ** min(post.attempts - 1, 10), _LONGEST_BACKOFF)
        leases.retry(tx, post, code, timedelta(seconds=seconds), harmless=not setback.doubtful)
        if post.kind is Kind.PING and not post.is_redraw and post.attempts > 1:
            undelivered.page_if_urgent(tx, post)
        if not post.is_redraw and setback.is_outage(tx.now - post.created_at):
            undelivered.page_administrator(tx, code, locked_out=code in LOCKED_OUT)
    elif post.is_redraw and code in _NOT_EDITABLE and post.kind is Kind.CARD:
        outbox.post_again(tx, post.lane, post.destination)
    elif post.is_redraw and post.kind is not Kind.CARD:
        leases.finish(tx, post, State.SENT, code)
    elif code in undelivered.UNREACHABLE and post.kind is not Kind.PING and post.to_channel:
        # Cards and reports appear by themselves once the bot is let in.
        leases.retry(tx, post, code, _UNTIL_MENDED, harmless=True)
        undelivered.tell_administrator(tx, post, code)
    elif leases.finish(tx, post, State.SENT if post.is_redraw else State.FAILED, code):
        undelivered.tell_administrator(tx, post, code)
        if post.kind is Kind.PING:
            undelivered.page_if_urgent(tx, post)
            undelivered.move_on(tx, post)
