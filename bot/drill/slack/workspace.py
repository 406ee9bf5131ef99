"""The workspace: its people and channels, the app installed in it, and what that app has done."""

import secrets
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime

from bot.drill.slack.changes import Changes
from bot.drill.slack.channel import Channel
from bot.drill.slack.errors import Violation
from bot.drill.slack.faults import Faults
from bot.drill.slack.files import File
from bot.drill.slack.grants import RESPONSE_USES, Grants
from bot.drill.slack.manifest import BOT_USER_ID, TEAM_ID, Manifest
from bot.drill.slack.person import Person
from bot.drill.slack.shapes import Json
from bot.drill.slack.surfaces import Message
from bot.drill.slack.transports import RequestUrl, Sockets, Transport


@dataclass(frozen=True)
class Call:
    method: str
    arguments: Json
    error: str | None
    at: float


class Workspace:
    team_id = TEAM_ID

    def __init__(
        self, manifest: Json, now: Callable[[], datetime] = lambda: datetime.now(UTC)
    ) -> None:
        self.app = Manifest.parse(manifest)
        self.now = now
        self.bot_token = f"xoxb-drill-{secrets.token_hex(12)}"
        self.app_token = f"xapp-drill-{secrets.token_hex(12)}"
        self.signing_secret = secrets.token_hex(16)
        self.url = ""
        """Where a Server is serving it."""
        self.patience = 3.0
        """The seconds Slack waits for an acknowledgement, and that a trigger lasts."""

        self.people: dict[str, Person] = {}
        self.channels: dict[str, Channel] = {}
        self.files: dict[str, File] = {}
        self.calls: deque[Call] = deque(maxlen=100_000)
        self.refused: list[str] = []

        self.changes = Changes()
        self.faults = Faults()
        self.sockets = Sockets(self.changes)
        self.triggers = Grants("trigger_id", 1, "exchanged_trigger_id")
        self.response_urls = Grants("url", RESPONSE_USES, "used_url")
        self.deliver_over_sockets()
        self.after_interaction: Callable[[], object] = lambda: None
        self._last_microsecond = 0

    def add_person(
        self,
        id: str,  # noqa: A002
        name: str,
        *,
        admin: bool = False,
        email: str | None = None,
        team_id: str | None = None,
        group: str = "",
    ) -> Person:
        """Add a member or, given another team's ID, a Slack Connect partner.

        The page lists those of one `group` together, under that heading.
        """
        with self.changes.making():
            self.people[id] = Person(self, id, name, admin, email, team_id or TEAM_ID, group)
            return self.people[id]

    def add_channel(
        self,
        id: str,  # noqa: A002
        name: str,
        *,
        members: Iterable[str],
        private: bool = True,
        bot_in: bool = True,
    ) -> Channel:
        with self.changes.making():
            channel = Channel(id, name, "groups" if private else "channels", set(members), bot_in)
            self.channels[id] = channel
            return channel

    def attach(self, name: str, content: bytes) -> Json:
        """Take a file that a person has picked in a form, and describe it as the form will."""
        file = File(name, len(content), content, complete=True)
        self.files[file.id] = file
        return file.as_json(self.url)

    def deliver_to(self, app: Transport) -> None:
        self.transport: Transport = app

    def deliver_over_sockets(self) -> None:
        self.transport = lambda payload: self.sockets.deliver(payload, self.patience)

    def deliver_over_http(self, url: str) -> None:
        request_url = RequestUrl(url, self.signing_secret)
        self.transport = lambda payload: request_url.deliver(payload, self.patience)

    @property
    def connections(self) -> int:
        return len(self.sockets.open)

    def drop_sockets(self) -> None:
        self.sockets.drop()

    def refresh_sockets(self) -> None:
        self.sockets.refresh()

    def wait_until(self, predicate: Callable[[], object], timeout: float = 5) -> None:
        self.changes.wait_until(predicate, timeout)

    def conversation(self, channel_id: str) -> Channel | None:
        """A channel or a direct conversation, by its own ID."""
        person = self.people.get(channel_id.removeprefix("D"))
        return person.dm if person and person.dm.id == channel_id else self.channels.get(channel_id)

    def name_of(self, an_id: str) -> str:
        if named := self.people.get(an_id) or self.channels.get(an_id):
            return named.name
        return self.app.name if an_id == BOT_USER_ID else an_id

    def require_scope(self, scope: str) -> None:
        if scope not in self.app.scopes:
            raise Violation("missing_scope", scope)

    def next_ts(self) -> str:
        """The time on the workspace's clock, made unique and increasing."""
        microsecond = round(self.now().timestamp() * 1e6)
        with self.changes.lock:
            self._last_microsecond = max(microsecond, self._last_microsecond + 1)
            return "{}.{:06}".format(*divmod(self._last_microsecond, 10**6))

    def post(self, channel: Channel, content: Json) -> Message:
        message = Message(self.name_of, channel.id, self.next_ts(), content)
        channel.add(message, content.get("thread_ts"))
        return message

    def respond(self, person: Person, channel: Channel, content: Json) -> None:
        """Show the answer to a command or click, to that person alone."""
        if content.get("response_type", "ephemeral") != "ephemeral":
            raise Violation("invalid_response_type", "the drill shows answers privately only")
        message = Message(self.name_of, channel.id, self.next_ts(), content, ephemeral=True)
        person.ephemerals.append(message)
