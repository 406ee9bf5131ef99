"""What every page about one record shares: how it stands, what is owed, and the usual buttons."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from bot.workflows.core.authority import AnyStep, Authority
from bot.workflows.core.commands import (
    Acknowledge,
    Button,
    LogCall,
    ShowDecisions,
    ShowDocuments,
)
from bot.workflows.core.coordinates import Point
from bot.workflows.core.duplicates import LINK, suspected
from bot.workflows.core.notification import Notification
from bot.workflows.core.people import Actor
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.record import Record
from bot.workflows.core.state import State, Urgency

# A row holds 25 buttons, and others follow these.
_MOST_ANSWERS = 10
_MOST_AT_ONCE = 20
# The steps that a short menu keeps room for, after the first few that move a record on.
_HANDY = ("note", "question", "raise_priority")
_BEFORE_THEM = 2


class Stage(StrEnum):
    UNDECIDED = "undecided"
    UNDER_WAY = "under way"
    ENDED = "ended"

    @classmethod
    def of(cls, state: State) -> "Stage":
        if state.ended:
            return cls.ENDED
        return cls.UNDECIDED if state.undecided or state.stalled else cls.UNDER_WAY


@dataclass(frozen=True)
class Overview:
    id: int
    reference: str
    number: str | None
    name: str
    title: str
    status: str
    stage: Stage
    priority: str
    lifesaving: bool
    # When it reached its status, and its next deadlines, in words.
    since: str
    deadlines: tuple[str, ...]
    warnings: tuple[str, ...]
    # The first is the task.
    facts: tuple[Fact, ...]
    point: Point | None


@dataclass(frozen=True)
class Owing:
    """The first duties on a record, a line for each party, and how many more there are."""

    lines: tuple[str, ...]
    more: int


def overview(record: Record) -> Overview:
    state, card = record.state, record.card
    return Overview(
        id=record.id,
        reference=record.reference,
        number=record.number,
        name=record.name,
        title=record.title,
        status=record.status,
        stage=Stage.of(state),
        priority=card.priority,
        lifesaving=record.urgency is Urgency.LIFESAVING,
        since=record.when(record.since),
        deadlines=tuple(f"{each.label} {record.when(each.due)}" for each in record.deadlines[:2]),
        warnings=record.warnings,
        facts=(card.task, *facts(("Other numbers", ", ".join(state.other_numbers))), *card.facts),
        point=record.place.point,
    )


def owing(authority: Authority, most: int) -> Owing:
    return Owing(tuple(authority.owed(most)), max(0, len(authority.record.duties) - most))


def likeliest_first(authority: Authority, steps: Sequence[AnyStep]) -> list[Button]:
    """The steps' buttons in the order for a menu, of which a phone shows only the first few."""
    moving = [step for step in steps if not step.aside]
    handy = [step for name in _HANDY for step in steps if step.name == name]
    linking = [step for step in steps if step.name == LINK and suspected(authority.record.state)]
    likeliest = (*linking, *moving[:_BEFORE_THEM], *handy, *moving, *steps)
    ordered = {step.name: step for step in likeliest}
    return [authority.button(step) for step in ordered.values()]


def documents_button(record: Record) -> Button:
    return Button("Documents", ShowDocuments(record=record.id))


def _naming(asks: Sequence[Notification]) -> dict[str, Any]:
    *earlier, latest = sorted(told.id for told in asks[:_MOST_AT_ONCE])
    return {"notification": latest, "also": earlier}


def got_it_button(asks: Sequence[Notification]) -> Button:
    """Got it, for some asks to one party, all of which the page shows."""
    return Button("Got it", Acknowledge(**_naming(asks)))


def call_button(authority: Authority, asks: Sequence[Notification], *, named: bool) -> Button:
    who = authority.roster.short_name(asks[0].party)
    return Button(f"Log call: {who}" if named else "Log call", LogCall(**_naming(asks)))


def by_party(asks: Iterable[Notification]) -> dict[Party, list[Notification]]:
    grouped = defaultdict(list)
    for told in asks:
        grouped[told.party].append(told)
    return grouped


def phoned_buttons(authority: Authority, reader: Actor) -> list[Button]:
    if not (authority.coordinates(reader) and authority.offered_by_phone):
        return []
    return [Button("Record phoned decision", ShowDecisions(record=authority.record.id))]


def answer_buttons(
    authority: Authority, waiting: Sequence[Notification], reader: Actor
) -> list[Button]:
    """Got it for the reader's own notifications, then Log call for those that they may pass on."""
    own, calls = [], []
    grouped = by_party(waiting)
    for party, asks in grouped.items():
        callers = (told.caller for told in asks if told.caller)
        if authority.seat(reader, party):
            own.append(got_it_button(asks))
        elif authority.coordinates(reader) or any(authority.seat(reader, each) for each in callers):
            calls.append(call_button(authority, asks, named=len(grouped) > 1))
    return (own + calls)[:_MOST_ANSWERS]
