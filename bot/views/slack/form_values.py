"""What was entered in a modal, as plain values, and where its errors go."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from bot.views.slack.forms import action_id_of
from bot.workflows.core import form
from bot.workflows.core.form import Account, Attached
from bot.workflows.core.wording import clip

_TICK = action_id_of(form.Tick("", ""), "")


def attached(file: Mapping[str, Any]) -> Attached:
    """A file as Slack describes it. For one from another organisation, that is only its ID."""
    url = file.get("url_private_download") or ""
    return Attached(file.get("name") or file["id"], file.get("size", 1), url, file.get("id", ""))


def _value(action_id: str, state: Mapping[str, Any]) -> Any:
    """One field's value. Slack gives a number as text, and a tick as a list of options."""
    if state.get("type") == "number_input" and re.fullmatch(
        "-?[0-9]{1,18}", state.get("value") or ""
    ):
        return int(state["value"])
    if state.get("type") == "checkboxes" and action_id.partition("/")[0] == _TICK:
        return bool(state.get("selected_options"))
    if seconds := state.get("selected_date_time"):
        return datetime.fromtimestamp(min(max(seconds, 0), 2**33), UTC)
    if picked := state.get("selected_option"):
        return picked["value"]
    if user := state.get("selected_user"):
        return Account(user, user)
    if files := state.get("files"):
        return list(map(attached, files))
    several = [each["value"] for each in state.get("selected_options") or ()]
    return several or state.get("selected_conversation") or state.get("value")


def entered(view: Mapping[str, Any]) -> dict[str, Any]:
    values = view.get("state", {}).get("values", {})
    return {name: _value(*each) for name, states in values.items() for each in states.items()}


def fields_of(view: Mapping[str, Any]) -> list[str]:
    return [block["block_id"] for block in view["blocks"] if block["type"] == "input"]


def placed(errors: Mapping[str, str], view: Mapping[str, Any]) -> dict[str, str]:
    """Errors by block. One that belongs to no field shown goes beside the first."""
    if not (inputs := fields_of(view)):
        return {}
    return {at if at in inputs else inputs[0]: clip(why, 1000) for at, why in errors.items()}
