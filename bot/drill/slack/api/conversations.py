"""Finding and reading conversations: conversations.*."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import TypeVar

from bot.drill.slack.channel import Channel
from bot.drill.slack.errors import SlackError, Violation
from bot.drill.slack.shapes import Json
from bot.drill.slack.surfaces import Message, is_set
from bot.drill.slack.workspace import Workspace

Item = TypeVar("Item")
KINDS = {"public_channel": "channels", "private_channel": "groups", "im": "im"}


def visible(workspace: Workspace, channel_id: str) -> Channel:
    channel = workspace.conversation(channel_id)
    if channel is None or _is_hidden(channel):
        raise SlackError("channel_not_found")
    return channel


def check_joined(channel: Channel) -> None:
    if not channel.bot_in:
        raise SlackError("not_in_channel")


def open_direct(workspace: Workspace, arguments: Json) -> Json:
    workspace.require_scope("im:write")
    if (person := workspace.people.get(arguments["users"])) is None:
        raise SlackError("user_not_found")
    if person.deactivated:
        raise SlackError("user_disabled")
    return {"channel": {"id": person.dm.id}}


def info(workspace: Workspace, arguments: Json) -> Json:
    channel = visible(workspace, arguments["channel"])
    workspace.require_scope(f"{channel.kind}:read")
    return {"channel": channel.as_json()}


def list_all(workspace: Workspace, arguments: Json) -> Json:
    types = arguments.get("types", "public_channel").split(",")
    if not KINDS.keys() >= set(types):
        raise Violation("invalid_types", f"the drill has {', '.join(KINDS)}")
    kinds = [KINDS[each] for each in types]
    for kind in kinds:
        workspace.require_scope(f"{kind}:read")
    channels = [
        channel
        for channel in (*workspace.channels.values(), *(p.dm for p in workspace.people.values()))
        if channel.kind in kinds and not _is_hidden(channel)
        if not (channel.archived and is_set(arguments.get("exclude_archived")))
    ]
    return _page("channels", channels, Channel.as_json, arguments)


def history(workspace: Workspace, arguments: Json) -> Json:
    channel = _readable(workspace, arguments["channel"])
    return _page_of_messages(_since(channel.messages, arguments)[::-1], arguments)


def replies(workspace: Workspace, arguments: Json) -> Json:
    parent = _readable(workspace, arguments["channel"]).find(arguments["ts"])
    if parent is None:
        raise SlackError("thread_not_found")
    return _page_of_messages([parent, *_since(parent.replies, arguments)], arguments)


def _is_hidden(channel: Channel) -> bool:
    return channel.kind == "groups" and not channel.bot_in


def _readable(workspace: Workspace, channel_id: str) -> Channel:
    channel = visible(workspace, channel_id)
    workspace.require_scope(f"{channel.kind}:history")
    check_joined(channel)
    return channel


def _since(messages: list[Message], arguments: Json) -> list[Message]:
    oldest = Decimal(str(arguments.get("oldest") or 0))
    return [message for message in messages if Decimal(message.ts) > oldest]


def _page_of_messages(messages: list[Message], arguments: Json) -> Json:
    whole = is_set(arguments.get("include_all_metadata"))
    return _page("messages", messages, lambda each: each.as_json(all_metadata=whole), arguments)


def _page(key: str, items: Sequence[Item], show: Callable[[Item], Json], arguments: Json) -> Json:
    start = int(arguments.get("cursor") or 0)
    end = start + min(int(arguments.get("limit") or 100), 999)
    has_more = end < len(items)
    return {
        key: [show(item) for item in items[start:end]],
        "has_more": has_more,
        "response_metadata": {"next_cursor": str(end) if has_more else ""},
    }
