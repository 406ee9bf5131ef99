"""The one place that wires the parts together."""

import logging
import time
from collections.abc import Callable
from datetime import UTC, datetime

from slack_bolt import App
from slack_bolt.authorization import AuthorizeResult
from slack_sdk import WebClient

from bot.delivery.desk import DeskTransport
from bot.delivery.pace import Pace, PagerPace, SlackPace
from bot.delivery.pager import Pager
from bot.delivery.sender import Sender
from bot.delivery.slack.client import Client
from bot.delivery.slack.scopes import Granted
from bot.delivery.slack.transport import SlackTransport
from bot.delivery.webhooks import Webhooks
from bot.delivery.workers import Workers
from bot.handlers.slack import listeners
from bot.handlers.slack.gate import Gate
from bot.handlers.slack.payloads import WholePayloads
from bot.jobs.runner import Runner
from bot.scheduled.ticker import Ticker
from bot.settings import Settings
from bot.storage.database import Database
from bot.workflows.core.people import Medium

# Of Slack's three. The rest is for the commit to end, and for the network both ways.
SECONDS_TO_STORE = 2.3
# A handler has three seconds in all, the gate's call included. A post has to fit in its lease.
_GATE_TIMEOUT = 1
_HANDLER_TIMEOUT = 2
_POST_TIMEOUT = 4
_SLACK_WORKERS = 8
_PAGER_WORKERS = 4


def _authorize(enterprise_id: str | None, team_id: str | None) -> AuthorizeResult:
    """The listeners use the bot's own client, so Bolt needs no token."""
    return AuthorizeResult(enterprise_id=enterprise_id, team_id=team_id)


class Bot:
    """The whole bot. Nothing here touches the network or the database until it is used."""

    def __init__(
        self,
        settings: Settings,
        clock: Callable[[], datetime] = lambda: datetime.now(UTC),
        paced: bool = True,
        timer: Callable[[], float] = time.monotonic,
    ) -> None:
        self.settings = settings
        self.seconds_to_store = SECONDS_TO_STORE
        self.database = Database(settings.database_url, settings.setup(), clock)
        self.slack = self.client(_HANDLER_TIMEOUT)
        self.gate = Gate(self.database, self.client(_GATE_TIMEOUT))
        self.pager = Pager(settings.pager_urls, self.database)
        self.granted = Granted()
        posting = SlackTransport(self.client(_POST_TIMEOUT), clock, self.granted)
        slack_pace, pager_pace = (SlackPace, PagerPace) if paced else (Pace, Pace)
        webhooks = Webhooks(settings.receivers, settings.webhook_secrets)
        self.workers = {
            Medium.SLACK: Workers(self.database, posting, _SLACK_WORKERS, slack_pace(timer)),
            Medium.PHONE: Workers(self.database, self.pager, _PAGER_WORKERS, pager_pace(timer)),
            Medium.EMAIL: Workers(self.database, self.pager, _PAGER_WORKERS, pager_pace(timer)),
            Medium.DESK: Workers(self.database, DeskTransport(), _PAGER_WORKERS, Pace()),
            # One for each receiver, and one to drop what was meant for a former one.
            Medium.WEBHOOK: Workers(self.database, webhooks, len(settings.receivers) + 1, Pace()),
        }
        self.sender = Sender(self.database, self.workers)
        self.ticker = Ticker(self.database)
        self.jobs = Runner(settings, self.database)
        self.bolt = App(
            name="missionbot",
            logger=logging.getLogger("slack_bolt"),
            # The route checks the signature, before anything is parsed. Socket Mode has none.
            request_verification_enabled=False,
            # Its default would ask Slack who we are, and turn everyone away while Slack is down.
            client=WebClient(base_url=settings.api_url),
            authorize=_authorize,
            process_before_response=True,
        )
        self.bolt.use(WholePayloads())
        self.bolt.use(self.gate)
        listeners.register(self.bolt, self.database, self.slack)

    def client(self, timeout: int) -> Client:
        return Client(self.settings, timeout)

    def start(self) -> None:
        self.sender.start()
        self.ticker.start()
        self.jobs.start()

    def stop(self) -> None:
        self.jobs.stop()
        self.ticker.stop()
        self.sender.stop()
        self.database.close()
