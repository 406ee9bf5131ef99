"""Buttons, menus and forms."""

import json
import logging
from dataclasses import replace
from typing import Any

from slack_sdk.errors import SlackApiError

from bot.actions.access import procedure_named
from bot.actions.dialog import Dialog, Press
from bot.actions.dialogs import DIALOGS
from bot.handlers.screens import SCREENS
from bot.handlers.visit import Visit, explaining
from bot.storage import incidents, outbox, submissions
from bot.views import forms, memos
from bot.views.blocks import SELECT_OPTIONS, Block
from bot.workflows.core.form import Choice, storable
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.ticket import Ticket

logger = logging.getLogger(__name__)

_GROWN = "⚠️ Something has changed since this form opened, and it now asks for more."


def _silently(refusal: Refusal) -> None:
    """While a form is being filled in. Its submission will meet the same refusal, and show it."""


def _dialog(press: Press) -> Dialog:
    if press.ticket.verb not in DIALOGS:
        raise Refusal("This release of the bot does not know that button.")
    return DIALOGS[press.ticket.verb](press)


def _run(visit: Visit, press: Press, dialog: Dialog) -> str | None:
    word = dialog.run()
    if visit.origin["home"]:
        outbox.add_home(press.tx, visit.user)
    return word


def follow(visit: Visit, ticket: Ticket) -> None:
    """Shows the ticket's screen or form or, if it takes one tap, does it."""
    view = None
    with visit.pressing(ticket, write=False) as press:
        if ticket.verb in SCREENS:
            view = forms.modal(*SCREENS[ticket.verb](press), visit.metadata(ticket))
        elif not (dialog := _dialog(press)).one_tap:
            view = forms.dialog(dialog, visit.metadata(dialog.ticket or ticket))
    if view:
        visit.show(view)
        return
    with visit.pressing(ticket, write=True) as press:
        word = _run(visit, press, _dialog(press))
    if word:
        visit.say(memos.answer(word))
    elif visit.modal:
        if visit.behind.verb in SCREENS:
            follow(visit, visit.behind)
        else:
            visit.say(memos.answer("Done."))


def press_button(visit: Visit) -> None:
    with explaining(visit.refuse):
        action = visit.body["actions"][0]
        follow(visit, Ticket.parse(action.get("selected_option", action)["value"]))


def _redrawn(visit: Visit, dialog: Dialog) -> Block:
    metadata = json.dumps(visit.origin | {"redrawn": visit.origin["nonce"]})
    return forms.dialog(forms.keeping_picks(dialog, visit.entered), metadata)


def submit(visit: Visit) -> dict[str, Any]:
    """The acknowledgement of a form. It is empty, and so closes the form, only after the commit."""
    view = visit.body["view"]
    answer: dict[str, Any] = {}

    def show(word: str, refusal: Refusal | None = None) -> None:
        if errors := refusal and forms.placed(refusal.errors, view):
            answer.update(response_action="errors", errors=errors)
        else:
            shown = visit.as_modal(memos.answer(word, refusal.offers if refusal else ()))
            answer.update(response_action="update", view=shown)

    with explaining(lambda refusal: show(str(refusal), refusal)):
        with visit.pressing(visit.behind, write=True, form=True) as press:
            key = f"{view['id']} {visit.origin['nonce']}"
            if submissions.seen(press.tx, key):
                return {}
            dialog = _dialog(press)
            unanswered = (
                e.name for e in dialog.inputs if e.required and e.name not in press.entered
            )
            if any(name not in forms.fields_of(view) for name in unanswered):
                grown = replace(dialog, intro=(_GROWN, *dialog.intro))
                return {"response_action": "update", "view": _redrawn(visit, grown)}
            submissions.add(press.tx, key)
            word = _run(visit, press, dialog)
        if word:
            show(word)
    return answer


def change_field(visit: Visit) -> None:
    """Redraws a form for what is entered so far. Slack keeps the values."""
    view, nonce = visit.body["view"], visit.origin["nonce"]
    with explaining(_silently):
        with visit.pressing(visit.behind, write=False, form=True) as press:
            dialog, blank = _dialog(press), _dialog(replace(press, entered={}))
        # Until its first redraw, a form is known to look as it did when blank.
        same = forms.dialog(dialog, "") == forms.dialog(blank, "")
        if same and visit.origin.get("redrawn") != nonce:
            return
        redrawn = _redrawn(visit, dialog)
        try:
            visit.slack.views_update(view_id=view["id"], hash=view["hash"], view=redrawn)
        except SlackApiError as error:  # They were quicker, and have moved on.
            logger.info("A form was not redrawn: %s", error.response["error"])


def suggest(visit: Visit) -> list[Block]:
    """Options for what is being typed into an incident field or a long list."""
    typed = " ".join(storable(visit.body.get("value", "")).split())
    if procedure := forms.incidents_wanted(visit.body["action_id"]):
        return forms.incident_options(_open_incidents(visit, procedure, typed), typed)
    with explaining(_silently), visit.pressing(visit.behind, write=False, form=True) as press:
        for each in _dialog(press).inputs:
            if each.name == visit.body["block_id"] and isinstance(each.field, Choice):
                return forms.matching_options(each.field.options, typed)
    return []


def _open_incidents(visit: Visit, name: str, typed: str) -> list[str]:
    """Without the database a name can still be typed, so that the form can be finished."""
    with explaining(_silently), visit.database.read() as tx:
        if procedure_named(tx, name).held(tx.roster.actor(visit.user).parties):
            return incidents.open_names(tx, name, typed, SELECT_OPTIONS - 1)
    return []
