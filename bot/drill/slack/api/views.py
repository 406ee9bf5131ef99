"""Modals and the Home tab: views.*."""

from typing import Literal

from bot.drill.slack.blockkit import check_view
from bot.drill.slack.errors import SlackError, Violation
from bot.drill.slack.shapes import Json
from bot.drill.slack.surfaces import View
from bot.drill.slack.workspace import Workspace


def open_modal(workspace: Workspace, arguments: Json) -> Json:
    _check(workspace, arguments["view"], "modal")
    grant = workspace.triggers.redeem(arguments["trigger_id"], workspace.patience)
    view = workspace.people[grant.person].modal = View(workspace.name_of, arguments["view"])
    return {"view": view.as_json()}


def update(workspace: Workspace, arguments: Json) -> Json:
    for person in workspace.people.values():
        for view in person.modal, person.home_view:
            if view and view.id == arguments["view_id"]:
                _check(workspace, arguments["view"], view.definition["type"])
                return _redraw(view, arguments)
    raise SlackError("not_found")


def publish(workspace: Workspace, arguments: Json) -> Json:
    if not workspace.app.has_home:
        raise Violation("not_enabled", "the manifest has no Home tab")
    _check(workspace, arguments["view"], "home")
    if (person := workspace.people.get(arguments["user_id"])) is None:
        raise SlackError("user_not_found")
    if person.home_view:
        return _redraw(person.home_view, arguments)
    person.home_view = View(workspace.name_of, arguments["view"])
    return {"view": person.home_view.as_json()}


def _check(workspace: Workspace, view: Json, kind: Literal["modal", "home"]) -> None:
    check_view(view, kind)
    if any(block.get("element", {}).get("type") == "file_input" for block in view["blocks"]):
        workspace.require_scope("files:read")


def _redraw(view: View, arguments: Json) -> Json:
    if arguments.get("hash") not in (None, view.hash):
        raise SlackError("hash_conflict")
    view.redraw(arguments["view"])
    return {"view": view.as_json()}
