"""A request as it stands, and the entries of its log."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, partial
from typing import Any, Self

from bot.workflows.core import duplicates, priorities, questions
from bot.workflows.core.commands import Button, ShowRecord
from bot.workflows.core.common import disputed, verbal_duties
from bot.workflows.core.likeness import Gist
from bot.workflows.core.places import Place, locate
from bot.workflows.core.position import Party
from bot.workflows.core.procedure import Kind, Procedure
from bot.workflows.core.prose import Fact
from bot.workflows.core.roster import Roster
from bot.workflows.core.state import Card, Duty, State, Urgency
from bot.workflows.core.step import Clock, Step
from bot.workflows.core.wording import dotted, moment

_FROM_STATE = ("_own_card", "card", "place", "gist", "clocks", "possible")


def reference(record_id: int) -> str:
    return f"R-{record_id}"


def _in_dispute(state: State, kind: Kind[Any]) -> str:
    """Names the step, where a status such as Approved would seem to be what is disputed."""
    decisions, status = disputed(state), state.status
    if state.undecided or any(each.summary.split()[:1] == status.split()[:1] for each in decisions):
        return f"{status} (verbal, disputed)"
    step = kind.steps.get(decisions[-1].step)
    return f"{status} (verbal, disputed: {step.label if step else 'another step'})"


@dataclass(frozen=True)
class Event:
    """One entry of a record's log."""

    seq: int
    step: str
    summary: str
    details: tuple[Fact, ...]
    # Who decided, and in what position. The bot's own entries have no party.
    name: str
    party: Party | None
    person: int | None
    # Who typed; `typist` is their name, given only when someone else decided.
    entered_by: int | None
    typist: str
    happened_at: datetime
    logged_at: datetime
    # As the step left them.
    status: str
    revision: int
    departure: str = ""
    # The entries that it confirms, disputes, upholds or takes back.
    acts_on: tuple[int, ...] = ()

    @property
    def late(self) -> bool:
        """Whether whoever took the step entered it afterwards, with its true time."""
        return bool(self.party and not self.typist and self.happened_at < self.logged_at)


@dataclass(frozen=True)
class Record:
    id: int
    procedure: Procedure
    kind: Kind[Any]
    state: State
    # When it reached its status.
    since: datetime
    number: str | None = None
    # Rises when the terms change, or a button that was sent would agree to more.
    revision: int = 1
    # The number of entries in its log.
    length: int = 0
    # The entries of its verbal decisions whose decider the bot cannot message. Never stored.
    unreachable: frozenset[int] = frozenset()

    def but(self, **changes: Any) -> Self:
        """A copy, which keeps what has been derived from the state if that is the same."""
        copy, known = replace(self, **changes), vars(self)
        if copy.state is self.state:
            vars(copy).update((name, known[name]) for name in _FROM_STATE if name in known)
        return copy

    def suspecting(self, similar: tuple[str, ...]) -> Self:
        """The record with those that it may repeat, which leaves what it asks for as it was."""
        copy = self.but(state=self.state.but(similar=similar))
        vars(copy).update(_own_card=self._own_card, gist=self.gist)
        return copy

    def has_changed_for(self, party: Party, seen: int) -> bool:
        """Whether the party would agree to anything else than it saw at that revision."""
        same_terms = 0 <= self.revision - seen <= self.state.same_terms
        return not same_terms or self.asks_more_of(party, seen)

    def asks_more_of(self, party: Party, seen: int) -> bool:
        return self.state.asked_more.get(party.key, 0) > seen

    def seen_with(self, roster: Roster) -> Self:
        """The record with `unreachable` as this roster has it."""
        unreachable = frozenset(v.seq for v in self.state.verbal if not roster.inbox(v.person))
        return self if unreachable == self.unreachable else self.but(unreachable=unreachable)

    def check(self, *, annex: bool = False) -> None:
        """Derives all that the core asks of any record, so that it raises here if at all."""
        state = self.state
        _ = self.status, self.title, self.duties, self.clocks, self.urgency
        _ = state.area, state.channel, state.coordinators, state.undecided
        if annex:
            self.card.details(self.since)

    @property
    def reference(self) -> str:
        return reference(self.id)

    @property
    def name(self) -> str:
        name = f"{self.number} ({self.reference})" if self.number else self.reference
        return f"EXERCISE {name}" if self.state.exercise else name

    @property
    def title(self) -> str:
        return dotted(self.name, self.state.origin, self.state.incident)

    @cached_property
    def status(self) -> str:
        if self.state.duplicate_of:
            contested = " (verbal, disputed)" if disputed(self.state) else ""
            return f"Duplicate of {self.state.duplicate_of}{contested}"
        if disputed(self.state):
            return _in_dispute(self.state, self.kind)
        # One that nobody can be asked to confirm stays among the card's warnings, and in the status
        # only while it is the latest word.
        settled = self.unreachable - {self.length}
        unsure = any(each.seq not in settled for each in self.state.verbal)
        return self.state.status + (" (verbal, unconfirmed)" if unsure else "")

    @cached_property
    def _own_card(self) -> Card:
        return self.kind.card(self.state, self.procedure.zone)

    @cached_property
    def card(self) -> Card:
        card = questions.shown_on(priorities.shown_on(self._own_card, self.state), self.state)
        return duplicates.shown_on(card, self.state)

    @cached_property
    def place(self) -> Place:
        return locate(self.state.where)

    @cached_property
    def gist(self) -> Gist | None:
        """None for a kind that is never checked for duplicates."""
        return Gist.of(self.state, self.card.task.text) if self.kind.again else None

    @cached_property
    def duties(self) -> list[Duty]:
        state, kind = self.state, self.kind
        own = kind.duties(state)
        if disputed(state):
            own = (duty for duty in own if not set(duty.steps) <= set(kind.closes))
        verbal = verbal_duties(state, partial(kind.remedies, state), self.unreachable)
        return [*own, *questions.duties(state), *verbal]

    @property
    def urgency(self) -> Urgency:
        if self.card.lifesaving and not self.state.ended:
            return Urgency.LIFESAVING
        return Urgency.URGENT if self.card.urgent else Urgency.ROUTINE

    def urgency_of(self, party: Party, step: str) -> Urgency:
        """How hard an ask for the step is chased: as its duty says, or else as the record."""
        duty = self.duty_to(party, step) if step else None
        return self.urgency if duty is None or duty.urgency is None else duty.urgency

    def duty_to(self, party: Party, step: str, entry: int = 0) -> Duty | None:
        """The party's duty that the step answers; with `entry`, that for one phoned decision."""
        # A poll has hundreds of duties, and areas compare faster than parties.
        near = (duty for duty in self.duties if duty.party.area == party.area)
        found = [duty for duty in near if duty.party == party and step in duty.steps]
        found = [duty for duty in found if entry in (0, duty.entry)]
        return max(found, key=lambda duty: duty.pressing, default=None)

    @cached_property
    def possible(self) -> list[Step[Any, Any]]:
        """The steps that its state allows, whoever might take them."""
        return [step for step in self.kind.steps.values() if step.is_possible(self.state)]

    @cached_property
    def clocks(self) -> list[Clock[Any]]:
        return sorted(self.kind.clocks(self.state), key=lambda clock: clock.due)

    @property
    def warnings(self) -> tuple[str, ...]:
        verbal = map(str, self.state.verbal[-3:])
        return *self.card.warnings, *self.place.warnings, *verbal, *self.state.departures

    @property
    def open_button(self) -> Button:
        return Button("Open", ShowRecord(record=self.id))

    @property
    def deadlines(self) -> list[Clock[Any]]:
        return [clock for clock in self.clocks if clock.label]

    def when(self, at: datetime) -> str:
        return moment(at, self.procedure.zone)

    def byline(self, event: Event) -> str:
        """Who took a step and when; for a late or a phoned one, also when it was logged."""
        role = "" if event.party is None or str(event.party) == event.name else f", {event.party}"
        line = dotted(event.name + role, self.when(event.happened_at))
        if not event.typist:
            return dotted(line, event.late and f"entered late, {self.when(event.logged_at)}")
        verbal = next((each for each in self.state.verbal if each.seq == event.seq), None)
        standing = "" if verbal is None else ", disputed" if verbal.disputed else ", unconfirmed"
        return dotted(
            line, f"verbal{standing}", f"logged by {event.typist}, {self.when(event.logged_at)}"
        )
