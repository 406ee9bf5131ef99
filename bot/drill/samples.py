"""What the bot draws in a drill, for `missionbot doctor` to show to Slack's own checker."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from bot.drill.running import isolated
from bot.drill.scenarios import mission
from bot.drill.script import Script
from bot.drill.slack import Message
from bot.drill.slack.shapes import Json, objects_in


def _parts(drawn: Any) -> set[str]:
    """The types of block and element in it."""
    return {each["type"] for each in objects_in(drawn) if "type" in each}


def _fullest(messages: Iterable[Message]) -> Json:
    message = max(messages, key=lambda each: len(_parts(each.blocks)))
    return {"message": {"text": message.text, "blocks": message.blocks}}


@cache
def samples() -> dict[str, Json]:
    """Arguments for blocks.validate, by surface. They hold nothing of the real installation."""
    with isolated(["mission"], mission.START) as drill:
        mission.set_the_scene(Script(drill))
        workspace = drill.workspace
        admin = next(person for person in workspace.people.values() if person.admin)
        drill["EDO"].command("/duty activate")
        for line in "/mission help", "/duty import", "/duty setup":
            admin.command(line)
        admin.press("Add holder")
        homes = [person.home().definition for person in workspace.people.values()]

    posted = [message for channel in workspace.channels.values() for message in channel.messages]
    found = {
        "a card": _fullest(posted),
        "a reply in a thread": _fullest(reply for each in posted for reply in each.replies),
        "a ping": _fullest(ping for each in workspace.people.values() for ping in each.inbox),
        "a private answer": _fullest(admin.ephemerals),
        "the Home tab": {"view": max(homes, key=lambda view: len(_parts(view)))},
    }
    # As few modals as show every kind of field that any of them has.
    calls = (call for call in workspace.calls if call.method in ("views.open", "views.update"))
    modals, seen = [call.arguments["view"] for call in calls], set[str]()
    while _parts(view := max(modals, key=lambda view: len(_parts(view) - seen))) - seen:
        found[f"the form “{view['title']['text']}”"] = {"view": view}
        seen |= _parts(view)
    return found
