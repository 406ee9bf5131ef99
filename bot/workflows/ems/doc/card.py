"""An activation as people read it."""

from zoneinfo import ZoneInfo

from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.state import Card
from bot.workflows.core.wording import moment, series
from bot.workflows.ems.doc.closing import ACTIONS
from bot.workflows.ems.doc.duties import SHEET
from bot.workflows.ems.doc.planning import organization, period_facts
from bot.workflows.ems.doc.state import Activation
from bot.workflows.ems.positions import party_of


def _action_sheet(activation: Activation) -> dict[str, bool]:
    """The bot ticks what it has seen done, and the duty officer the rest."""
    lines = {
        "Confirm the request by phone": bool(activation.confirmed_at),
        "Choose a level, and notify": bool(activation.level),
    }
    if activation.was_staffed:
        lines["Call staff back"] = bool(activation.replies)
        lines["Check communications (ICS 205)"] = bool(activation.communications)
    return lines | {task.text: task.key in activation.done for task in SHEET.tasks(activation)}


def _progress(sheet: dict[str, bool]) -> str:
    """Every ping repeats the card, so the whole sheet is under Open."""
    left = [text for text, done in sheet.items() if not done]
    return f"{len(sheet) - len(left)} of {len(sheet)} done" + "".join(f"\n☐ {e}" for e in left[:1])


def card(activation: Activation, zone: ZoneInfo) -> Card:
    shown = facts(
        ("Call back on", "" if activation.confirmed_at else activation.callback),
        ("Counties", series(activation.counties)),
        ("Time of event", moment(activation.event_at, zone)),
        ("Assessment", activation.assessment),
    )
    ticks = ""
    if activation.closing or activation.ended:
        shown += organization(activation) + ACTIONS.facts(activation)
    else:
        replies = (f"\n{party_of(who)}: {reply}" for who, reply in activation.replies.items())
        shown += facts(("Called back", "".join(replies))) + organization(activation)
        shown += period_facts(activation.periods[-1], zone) if activation.periods else ()
        sheet = _action_sheet(activation)
        shown += facts((SHEET.label, _progress(sheet)))
        ticks = "".join(f"\n{'☑' if done else '☐'} {text}" for text, done in sheet.items())
    overdue = activation.late and not (activation.confirmed_at or activation.ended)
    return Card(
        priority="Urgent",
        urgent=True,
        task=Fact(label="What is happening", text=activation.situation),
        providers="",
        facts=shown,
        warnings=("The callback is overdue",) if overdue else (),
        annex=lambda now: facts(("The whole action sheet", ticks)),
    )
