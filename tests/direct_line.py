"""Carries the SDK's requests to a workspace in this process without a socket, which is quicker.

Whatever needs a real connection still gets one: planned faults, forms, files and other processes.
"""

import json
from contextlib import contextmanager
from http.client import HTTPMessage
from io import BytesIO
from urllib.request import BaseHandler, build_opener, install_opener
from urllib.response import addinfourl

from bot.drill.slack.gateway import Gateway


class DirectLine(BaseHandler):
    def __init__(self, workspace):
        self.workspace = workspace

    def default_open(self, request):
        address, _, method = request.full_url.partition("/api/")
        is_json = request.get_header("Content-type", "").startswith("application/json")
        if address != self.workspace.url or not is_json or self.workspace.faults.planned:
            return None
        token = request.get_header("Authorization", "").removeprefix("Bearer ")
        answer = Gateway(self.workspace).call(method, token, json.loads(request.data))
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
