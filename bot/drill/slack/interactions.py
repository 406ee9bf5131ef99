"""What Slack's client does for a person: tell the app, then act on its acknowledgement."""

from __future__ import annotations

import json
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from bot.drill.slack import payloads
from bot.drill.slack.blockkit import check_suggestions, check_view, options_of
from bot.drill.slack.channel import Channel
from bot.drill.slack.errors import AppFailed, Violation
from bot.drill.slack.fields import Field
from bot.drill.slack.shapes import Json
from bot.drill.slack.surfaces import Control, Message, View

if TYPE_CHECKING:
    from bot.drill.slack.person import Person

QUERY_CHARACTERS = 3


def run_command(person: Person, line: str, channel: Channel) -> None:
    workspace = person.workspace
    name, _, text = line.strip().partition(" ")
    _check_offered(person, name, list(workspace.app.commands))

    def show(ack: Json) -> None:
        if ack:
            workspace.respond(person, channel, ack)

    _exchange(person, payloads.command(person, name, text.strip(), channel), show)


def run_shortcut(person: Person, name: str) -> None:
    shortcuts = person.workspace.app.shortcuts
    _check_offered(person, name, list(shortcuts))
    _exchange(person, payloads.shortcut(person, shortcuts[name]), _expect_nothing)


def open_home(person: Person) -> None:
    app = person.workspace.app
    if person.is_outsider or not app.has_home:
        raise LookupError(f"{person.name} has no Home tab for {app.name}")
    if "app_home_opened" in app.events:
        _exchange(person, payloads.home_opened(person), _expect_nothing)


def click(person: Person, surface: Message | View, control: Control) -> None:
    _exchange(person, payloads.click(person, surface, control), _expect_nothing)


def enter(person: Person, view: View, field: Field, value: Any) -> None:
    with person.workspace.changes.making():
        before = field.value
        field.enter(value)
    if field.dispatches and field.value != before:
        _exchange(person, payloads.entry(person, view, field), _expect_nothing)


def suggest(person: Person, view: View, field: Field, query: str) -> list[Json]:
    """The options that the app offers for what has been typed into an external select."""
    if len(query) < field.element.get("min_query_length", QUERY_CHARACTERS):
        return []
    payload = payloads.suggestion(person, view, field, query)
    return options_of(_exchange(person, payload, check_suggestions))


def check_form(person: Person, view: View) -> bool:
    """Make the checks that come before sending, and show what they find beside the fields."""
    if "submit" not in view.definition:
        raise LookupError(f"{view!r} has no submit button")
    with person.workspace.changes.making():
        view.errors_by_block = {each.id: why for each in view.inputs if (why := each.complaint())}
        return not view.errors_by_block


def submit(person: Person, view: View, form: Json) -> Json:
    """Send `form`, which is the view as it stood when Submit was pressed."""
    payload = payloads.submission(person, form)
    return _exchange(person, payload, lambda ack: _follow_submission(person, view, form, ack))


def _follow_submission(person: Person, view: View, form: Json, ack: Json) -> None:
    match ack:
        case {"response_action": "errors", "errors": dict(errors)} if errors:
            for block_id, error in errors.items():
                if block_id not in form["state"]["values"] or not (type(error) is str and error):
                    raise Violation("invalid_errors", f"{block_id} must name an input and say why")
            view.errors_by_block = {f.id: errors[f.id] for f in view.inputs if f.id in errors}
        case {"response_action": "update", "view": definition}:
            check_view(definition, "modal")
            view.redraw(definition)
        case _:
            _expect_nothing(ack)
            if person.modal is view:
                person.modal = None


def _check_offered(person: Person, name: str, offered: list[str]) -> None:
    if person.is_outsider:
        raise LookupError("People from other workspaces get no commands or shortcuts")
    if name not in offered:
        raise LookupError(f"There is no {name} here; try {', '.join(offered)}")
    person.workspace.require_scope("commands")


def _expect_nothing(ack: Json) -> None:
    if ack:
        raise Violation("invalid_ack", f"Slack would not act on {ack}")


def _exchange(person: Person, payload: Json, follow: Callable[[Json], None]) -> Json:
    workspace = person.workspace
    if person.deactivated:
        raise PermissionError(f"{person.name} has been deactivated")
    try:
        ack = _deliver(person, payload)
        with workspace.changes.making():
            follow(ack)
    except Violation as violation:
        refusal = f"{payload.get('command') or payload['type']}: {violation}"
        with workspace.changes.making():
            workspace.refused.append(refusal)
        raise AppFailed(refusal) from violation
    workspace.after_interaction()
    return ack


def _deliver(person: Person, payload: Json) -> Json:
    started = time.monotonic()
    try:
        # Through JSON both ways, so that an app in this process shares no objects with us.
        answer = person.workspace.transport(json.loads(json.dumps(payload)))
        says_something = answer and (any(answer.values()) or "options" in answer)
        ack: Json = json.loads(json.dumps(answer)) if says_something else {}
    except Exception as error:
        raise Violation("no_ack", repr(error)) from error
    if (taken := time.monotonic() - started) > person.workspace.patience:
        raise Violation("late_ack", f"after {taken:.1f} s")
    return ack
