"""What the core needs to know of any procedure's record."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum
from typing import Self

from bot.workflows.core.ledger import Ledger
from bot.workflows.core.places import Where
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact, Prose, Value
from bot.workflows.core.wording import folded


class Urgency(IntEnum):
    """How hard an ask is chased, and how soon it is sent. Stored as its number."""

    ROUTINE = 0
    URGENT = 1
    LIFESAVING = 2


class Verbal(Value):
    """A decision made by phone that its decider has not confirmed."""

    seq: int
    step: str
    summary: str
    decider: Party
    name: str
    # The person who decided, unless the roster named none, and the person who typed it in.
    person: int | None
    recorder: int | None
    disputed: bool = False

    def __str__(self) -> str:
        standing = "DISPUTED" if self.disputed else "unconfirmed"
        return f"Verbal, {standing}: {self.summary} ({self.name})"


class Undoable(Value):
    """An entry whose step has a reversal, and that has not been taken back."""

    seq: int
    step: str
    party: Party | None


class Tap(Value):
    """The latest entry of a step that takes one tap, and that its taker could take again."""

    seq: int
    step: str
    area: str
    person: int | None


class Exchange(Value):
    """A question from one party to another, and its answer once there is one."""

    asker: Party
    to: Party
    question: Prose
    answer: Prose = ""


class Reprioritized(Value):
    """A priority that was set in place of `own`, which the kind's card gave at that time."""

    name: str
    urgency: Urgency
    own: str


class State(Value, ABC):
    """A procedure's own details. Status and duties are derived from them, never stored."""

    incident: Prose
    requested_at: datetime
    exercise: bool = False
    other_numbers: tuple[Prose, ...] = ()
    verbal: tuple[Verbal, ...] = ()
    # What buttons need to know of the log: which entry Undo names, and which taps they follow.
    undoable: tuple[Undoable, ...] = ()
    taps: tuple[Tap, ...] = ()
    # The latest revision that asked each party for more, by its key, and how many of the latest
    # revisions did nothing else.
    asked_more: dict[str, int] = {}  # noqa: RUF012 - pydantic copies the default
    same_terms: int = 0
    departures: tuple[str, ...] = ()
    questions: tuple[Exchange, ...] = ()
    reprioritized: Reprioritized | None = None
    # The keys of the checklist tasks that have been ticked.
    done: tuple[str, ...] = ()
    # The references of the earlier open records that ask for much the same.
    similar: tuple[str, ...] = ()
    # The reference of the record that it was linked to as a duplicate, which called it off.
    duplicate_of: str = ""
    # The requester of each duplicate that is linked to it, by that record's reference.
    followers: dict[str, Party] = {}  # noqa: RUF012
    # A kind whose lines or commitments have more details declares this again, with their types.
    ledger: Ledger = Ledger()

    def renamed(self, incident: str) -> Self:
        return self.but(incident=incident)

    def also_numbered(self, number: str, replacing: str = "") -> Self:
        """With a number from another system, by which it can then be found."""
        gone = folded(number), folded(replacing)
        kept = (each for each in self.other_numbers if folded(each) not in gone)
        return self.but(other_numbers=(*kept, number))

    def with_question(self, exchange: Exchange) -> Self:
        return self.but(questions=(*self.questions, exchange))

    @property
    def priorities(self) -> Mapping[str, Urgency]:
        """What its priority can be raised or lowered to, by name, highest first."""
        return {each.name.title(): each for each in reversed(Urgency)}

    def with_priority(self, name: str, own: str) -> Self:
        """With one of `priorities`. A kind that keeps a priority of its own sets that instead."""
        chosen = Reprioritized(name=name, urgency=self.priorities[name], own=own)
        return self.but(reprioritized=None if name == own else chosen)

    def phone(self, party: Party) -> str:
        """The number of a party that the record knows and the roster may not."""
        return ""

    @property
    @abstractmethod
    def requester(self) -> Party: ...

    @property
    def origin(self) -> str:
        """What titles and reports call the requester."""
        return self.requester.area

    @property
    def where(self) -> Where:
        """The texts that may hold its coordinates, and the county that they should lie in."""
        return Where()

    @property
    @abstractmethod
    def area(self) -> str:
        """Where it is, which is what a transfer of duties covers."""

    @property
    @abstractmethod
    def status(self) -> str: ...

    @property
    @abstractmethod
    def ended(self) -> bool: ...

    @property
    def moves_from(self) -> datetime:
        """The earliest time at which anything can have moved for it."""
        return self.requested_at

    @property
    def approval_time(self) -> datetime | None:
        """When it was approved, for a kind that has an approval."""
        return None

    @property
    def needed_by(self) -> datetime | None:
        """When what it asks for has to be there, if the requester said."""
        return None

    @property
    def seeking(self) -> bool:
        """Whether what it is short of is still wanted."""
        return True

    @property
    def unweighed(self) -> bool:
        """Whether it still matters that it may repeat another."""
        return not (self.ended or any(each.committed for each in self.ledger.commitments))

    @property
    def undecided(self) -> bool:
        """It awaits a decision, so reports list it apart from what is under way."""
        return False

    @property
    def stalled(self) -> bool:
        """It was decided, but nobody is now providing it, or its time has run out."""
        return False

    @property
    @abstractmethod
    def channel(self) -> Party:
        """Where its card stands."""

    @property
    @abstractmethod
    def viewers(self) -> frozenset[Party]:
        """Who may see it, besides the positions that see all."""

    @property
    @abstractmethod
    def coordinators(self) -> tuple[Party, ...]:
        """Who makes its calls and records its phoned decisions. The last settles disputes."""

    def callers(self, party: Party) -> tuple[Party, ...]:
        """The coordinators who can phone the party, best placed first."""
        return self.coordinators

    @property
    def settler(self) -> Party:
        """Who settles a dispute over a phoned decision."""
        return self.coordinators[-1]

    @abstractmethod
    def escalation(self, party: Party) -> Party | None:
        """Who is told when the party is silent or vacant."""


@dataclass(frozen=True)
class Duty:
    """Something a party owes on a record, and the steps that it may answer with."""

    party: Party
    text: str
    steps: tuple[str, ...]
    # False for what is rightly left a while, such as releasing crews still at work.
    pressing: bool = True
    # Whose number the party needs.
    phone: Party | None = None
    # The phoned decision that it is about.
    entry: int = 0
    # No delegate inherits it.
    personal: bool = False
    # How hard it is chased, in place of the record's urgency.
    urgency: Urgency | None = None
    # How many of each line or unit one tap would answer for. A tap drawn for less is refused.
    covers: Mapping[int, int] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Card:
    """A record as people read it."""

    priority: str
    urgent: bool
    task: Fact
    providers: str
    facts: tuple[Fact, ...]
    warnings: tuple[str, ...] = ()
    # What cards and pings leave for Open. It is given the time of reading.
    annex: Callable[[datetime], Iterable[Fact]] = lambda now: ()
    # False for an annex that is too long to index at every step.
    annex_searched: bool = True
    # Lives depend on what is owed now, so it is chased until someone answers.
    lifesaving: bool = False
    # The facts that a ping needs, given the step that it asks for. Left out, it needs them all.
    needed_for: Callable[[str], Iterable[Fact]] | None = None
    # As much of an entry's fact as a ping needs, given the parties that it is for.
    share_of: Callable[[Fact, Collection[Party]], Fact] = lambda fact, parties: fact

    def details(self, now: datetime) -> tuple[Fact, ...]:
        return *self.facts, *self.annex(now)
