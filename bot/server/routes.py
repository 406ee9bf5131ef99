"""The addresses: Slack's signed requests, `/healthz`, `/metrics` and any public ones."""

import asyncio
import binascii
import ipaddress
import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from hmac import compare_digest

from aiohttp import web
from aiohttp.typedefs import Handler
from prometheus_client import CONTENT_TYPE_LATEST
from slack_bolt import BoltRequest
from slack_sdk.signature import SignatureVerifier

from bot.app import Bot
from bot.handlers.slack.manifest import EVENTS_PATH
from bot.server import health, metrics, system
from bot.server.intake import Intake
from bot.server.socket_mode import Socket

BODY_LIMIT = 2**20
_HEALTH_SECONDS = 5
# "type":"view_submission", URL-encoded. In what people type, the quotes come escaped.
_FORM = re.compile(rb"%22type%22%3[Aa](?:\+|%20)?%22view_submission%22")


def web_app(bot: Bot, socket: Socket | None, host: str) -> web.Application:
    if bot.settings.public_url:
        from bot.server import public  # Large, and many installations have no use for it.

        app = public.application(bot, BODY_LIMIT)
    else:
        app = web.Application(client_max_size=BODY_LIMIT)
    app.router.add_get("/healthz", _health(bot, socket))
    # Behind a proxy, the whole internet comes from loopback.
    if bot.settings.metrics_token or (_is_loopback(host) and not bot.settings.public_url):
        app.router.add_get("/metrics", _metrics(bot))
    if not socket:
        app.router.add_post(EVENTS_PATH, _events(bot))
    return app


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _events(bot: Bot) -> Handler:
    intake = Intake(bot)

    def is_signed(body: bytes, request: web.Request) -> bool:
        names = "X-Slack-Request-Timestamp", "X-Slack-Signature"
        try:
            verifier = SignatureVerifier(bot.settings.signing_secret)
            return verifier.is_valid(body, *(request.headers.get(name, "") for name in names))
        except (ValueError, TypeError):  # No secret, not UTF-8, or not a time.
            return False

    async def events(request: web.Request) -> web.Response:
        deadline = intake.arrival(system.seconds_unread(request.get_extra_info("socket")))
        # A body that does not state its length is cut off at the limit by `read`.
        if (size := request.content_length or 0) > BODY_LIMIT:
            raise web.HTTPRequestEntityTooLarge(BODY_LIMIT, size)
        body = await request.read()
        # Slack's check of the certificate is not signed.
        if b"ssl_check=1" in body[:200].split(b"&"):
            return web.Response()
        if not is_signed(body, request):
            return web.json_response({"error": "invalid request"}, status=401)
        read = partial(_parsed, body, dict(request.headers))
        try:
            answer = await intake.answer(read, deadline, is_form=bool(_FORM.search(body)))
        except _Unreadable:
            return web.json_response({"error": "invalid request"}, status=401)
        headers = answer.first_headers_without_set_cookie()
        return web.Response(status=answer.status, body=answer.body.encode(), headers=headers)

    return events


class _Unreadable(Exception):
    """What Slack signs always parses."""


def _parsed(body: bytes, headers: dict[str, str]) -> BoltRequest:
    try:
        return BoltRequest(body=_unwrapped(body).decode(), headers={**headers})
    except Exception as error:
        raise _Unreadable from error


def _unwrapped(body: bytes) -> bytes:
    """An interaction's JSON. Bolt's own decoding would take a sixth of a form's time."""
    name, _, quoted = body.partition(b"=")
    if name != b"payload" or b"&" in quoted or b"=" in quoted:
        return body
    # Quoted-printable is the same code with another sign, and its decoder is written in C.
    return binascii.a2b_qp(quoted.replace(b"+", b" ").replace(b"%", b"="))


def _health(bot: Bot, socket: Socket | None) -> Handler:
    # One at a time, so that a flood of checks cannot take the listeners' connections.
    checker = ThreadPoolExecutor(1, "health")

    async def healthz(request: web.Request) -> web.Response:
        check = asyncio.get_running_loop().run_in_executor(checker, health.stuck, bot)
        try:
            stuck = await asyncio.wait_for(check, _HEALTH_SECONDS)
        except TimeoutError:
            stuck = ["database"]
        if socket and not socket.connected:
            stuck.append("socket")
        return web.Response(status=503 if stuck else 200, text=" ".join(stuck) or "ok")

    return healthz


def _metrics(bot: Bot) -> Handler:
    token = bot.settings.metrics_token

    async def scrape(request: web.Request) -> web.Response:
        given = request.headers.get("Authorization", "").encode(errors="replace")
        if token and not compare_digest(given, f"Bearer {token}".encode()):
            raise web.HTTPUnauthorized(headers={"WWW-Authenticate": "Bearer"})
        page = await asyncio.to_thread(metrics.page, bot.database)
        return web.Response(body=page, headers={"Content-Type": CONTENT_TYPE_LATEST})

    return scrape
