"""Carries the SDK's requests to a workspace in this process without a socket, which is quicker.

Whatever needs a real connection still gets one: planned faults, files and other processes.
"""

import json
from contextlib import contextmanager
from http.client import HTTPMessage
from io import BytesIO
from urllib.parse import parse_qsl
from urllib.request import BaseHandler, build_opener, install_opener
from urllib.response import addinfourl

from bot.drill.slack.gateway import STRUCTURED_ARGUMENTS, Gateway

_NOT_PLAIN = {"token", *STRUCTURED_ARGUMENTS}


def _arguments(request):
    """None unless they are JSON, or a form of plain values."""
    if request.get_header("Content-type", "").startswith("application/json"):
        return json.loads(request.data)
    form = dict(parse_qsl((request.data or b"").decode(), keep_blank_values=True))
    plain = form and "?" not in request.full_url and form.keys().isdisjoint(_NOT_PLAIN)
    return form if plain else None


class DirectLine(BaseHandler):
    def __init__(self, workspace):
        self.workspace = workspace

    def default_open(self, request):
        address, _, method = request.full_url.partition("/api/")
        if address != self.workspace.url or self.workspace.faults.planned:
            return None
        if (arguments := _arguments(request)) is None:
            return None
        token = request.get_header("Authorization", "").removeprefix("Bearer ")
        answer = Gateway(self.workspace).call(method, token, arguments)
        headers = HTTPMessage()
        for name, value in answer.headers.items():
            headers[name] = value
        response = addinfourl(BytesIO(answer.body), headers, request.full_url, answer.status)
        response.msg = answer.reason
        return response


@contextmanager
def direct_line(workspace):
    install_opener(build_opener(DirectLine(workspace)))
    try:
        yield
    finally:
        install_opener(None)
