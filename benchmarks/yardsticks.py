"""Two apps to compare with, behind the bot's own HTTP server: `bare` and `floor`."""

import sys

from aiohttp import web
from slack_bolt import App
from slack_sdk import WebClient

from bot.app import Bot
from bot.server.routes import _events
from bot.settings import Settings
from bot.storage import counters

settings = Settings.load()
bot = Bot(settings)
bot.gate.learn_workspace()
floor = sys.argv[1] == "floor"
bot.bolt = App(
    client=WebClient(settings.bot_token, settings.api_url),
    request_verification_enabled=False,  # The route has done that.
    process_before_response=floor,
)


@bot.bolt.view("form")
def submitted(ack):
    if floor:
        with bot.database.write() as tx:
            counters.advance(tx.connection, "floor")
    ack()


app = web.Application()
app.router.add_post("/slack/events", _events(bot))
web.run_app(app, host="127.0.0.1", port=settings.port, access_log=None, print=None)
