"""Uploading a file in three steps, and fetching one: files.* and the file host."""

from bot.drill.slack.api.conversations import check_joined, visible
from bot.drill.slack.errors import HttpError, SlackError, Violation
from bot.drill.slack.files import File
from bot.drill.slack.shapes import Json
from bot.drill.slack.workspace import Workspace


def get_upload_url(workspace: Workspace, arguments: Json) -> Json:
    workspace.require_scope("files:write")
    if (size := int(arguments["length"])) < 1:
        raise Violation("missing_argument", "a file cannot be empty")
    file = File(arguments["filename"], size)
    workspace.files[file.id] = file
    return {"file_id": file.id, "upload_url": f"{workspace.url}/upload/{file.id}"}


def receive(workspace: Workspace, file_id: str, content: bytes) -> Json:
    file = workspace.files.get(file_id)
    if file is None or file.complete or len(content) != file.size:
        raise HttpError(400)
    file.content = content
    return {}


def complete_upload(workspace: Workspace, arguments: Json) -> Json:
    workspace.require_scope("files:write")
    files = [workspace.files.get(each["id"]) for each in arguments["files"]]
    uploaded = [file for file in files if file and file.content and not file.complete]
    if uploaded != files:
        raise Violation("file_not_found", "each file is uploaded, and then completed once")
    if address := arguments.get("channel_id"):
        if address in workspace.people:
            raise Violation("invalid_arguments", "channel_id takes the D… ID of a conversation")
        check_joined(channel := visible(workspace, address))
        text = arguments.get("initial_comment") or uploaded[0].name
        message = workspace.post(channel, {"text": text, "thread_ts": arguments.get("thread_ts")})
        message.files = uploaded
        privacy = "public" if channel.kind == "channels" else "private"
        for file in uploaded:
            file.shares = {privacy: {channel.id: [{"ts": message.ts}]}}
    for file in uploaded:
        file.complete = True
    return {"files": [{"id": file.id, "title": file.name} for file in uploaded]}


def info(workspace: Workspace, arguments: Json) -> Json:
    workspace.require_scope("files:read")
    file = workspace.files.get(arguments["file"])
    if file is None or not file.complete:
        raise SlackError("file_not_found")
    return {"file": file.as_json(workspace.url)}
