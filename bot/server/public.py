"""All that is served only where there is a public address, and the headers that go with it."""

import asyncio

from aiohttp import web
from aiohttp.typedefs import Handler

from bot.app import Bot
from bot.handlers.api import feeds, openapi
from bot.handlers.api import routes as api
from bot.handlers.api.gate import Gate
from bot.handlers.site import Site
from bot.handlers.web import routes as desk
from bot.handlers.web import sessions, static

# Nothing inline, and nothing from another host. A handler may set any of these for itself.
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}
_ONLY_HTTPS = {"Strict-Transport-Security": "max-age=31536000"}
# For a request's head to come, on a new connection or an idle one, and as long again for its body.
PATIENCE_SECONDS = 20
# A long body gets more time for as long as it keeps up this many bytes a second.
_SLOWEST = 2000


@web.middleware
async def _without_slow_bodies(request: web.Request, handler: Handler) -> web.StreamResponse:
    async def watch() -> None:
        received = 0
        while True:
            await asyncio.sleep(PATIENCE_SECONDS)
            if request.content.is_eof() or not request.transport:
                return
            if request.content.total_bytes - received < _SLOWEST * PATIENCE_SECONDS:
                request.transport.abort()
            received = request.content.total_bytes

    if request.content.is_eof():
        return await handler(request)
    watching = asyncio.create_task(watch())
    try:
        return await handler(request)
    except ConnectionError:  # There is nobody left to answer.
        raise web.HTTPRequestTimeout from None
    finally:
        watching.cancel()


def application(bot: Bot, body_limit: int) -> web.Application:
    patience = {"keepalive_timeout": PATIENCE_SECONDS}
    app = web.Application(client_max_size=body_limit, handler_args=patience)
    site = Site(bot.settings, bot.database)
    app.middlewares.extend((_without_slow_bodies, sessions.noting_use(site)))
    app.add_routes((*static.routes(), *desk.routes(site)))
    gate = Gate(site)
    app.add_subapp(openapi.ROOT, api.application(site, gate))
    app.add_subapp("/feeds", feeds.application(site, gate))
    headers = _HEADERS | (_ONLY_HTTPS if bot.settings.public_url.startswith("https") else {})

    async def protect(request: web.Request, response: web.StreamResponse) -> None:
        for name, value in headers.items():
            response.headers.setdefault(name, value)
        response.headers.popall("Server", None)

    async def close(app: web.Application) -> None:
        site.close()

    app.on_response_prepare.append(protect)
    app.on_cleanup.append(close)
    return app
