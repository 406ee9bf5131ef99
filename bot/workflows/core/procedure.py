"""A procedure, its kinds of record, and the settings that an installation runs them with."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import time, timedelta
from functools import cached_property
from typing import Any, Generic
from zoneinfo import ZoneInfo

from bot.workflows.core import duplicates, priorities, questions
from bot.workflows.core.commands import Button, FileRecord
from bot.workflows.core.common import COMMON_STEPS, UNDISPUTED
from bot.workflows.core.delegation import Centre, Delegation
from bot.workflows.core.document import Paper
from bot.workflows.core.lookup import Lookup
from bot.workflows.core.people import BOT, Actor, Medium, is_textable
from bot.workflows.core.position import ADMINISTRATOR, REQUEST_CHANNEL, Areas, Party, Position
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.roster import Holder
from bot.workflows.core.state import Card, Duty, State, Urgency, Verbal
from bot.workflows.core.step import COMMON_TRUTHS, Clock, Opening, PartTruth, S, Step, Truth
from bot.workflows.core.table import AnyTable
from bot.workflows.core.verb import Verb
from bot.workflows.core.vocabulary import Vocabulary
from bot.workflows.core.wording import dotted, folded


@dataclass(frozen=True)
class Kind(Generic[S]):
    """A kind of record and the table of its steps."""

    # Stored with each record, and unique among all procedures.
    name: str
    state: type[S]
    opening: Opening[S, Any]
    table: tuple[Step[S, Any], ...]
    # The step that calls the whole record off.
    abort: str
    duties: Callable[[S], Iterable[Duty]]
    card: Callable[[S, ZoneInfo], Card]
    clocks: Callable[[S], Iterable[Clock[S]]] = lambda state: ()
    # How much it holds, by key. What it no longer lists is given back.
    claims: Callable[[S], Mapping[str, int]] = lambda state: {}
    # The numbers that it would take, best first, in place of the installation's series.
    numbers: Callable[[S, ZoneInfo], Iterable[str]] | None = None
    # What it makes of the records that it has just joined, when two incidents are merged.
    merged: Callable[[S, Lookup], S] = lambda state, lookup: state
    # How many of the steps owed its card shows as buttons.
    buttons: int = 3
    # The steps that close a finished record. They wait while a phoned decision is in dispute.
    closes: tuple[str, ...] = ("close",)
    # Every `Truth` of its own that its notices name.
    truths: tuple[Truth[S] | PartTruth[S], ...] = ()
    # For a request that people may make twice: the values of the opening form that ask for it
    # again. It is then checked for duplicates, and `abort` must take only a reason.
    again: Callable[[S], Mapping[str, object]] | None = None

    @cached_property
    def _truths(self) -> dict[str, Truth[S] | PartTruth[S]]:
        return {each.name: each for each in (*COMMON_TRUTHS, questions.UNANSWERED, *self.truths)}

    def truth(self, stored: str) -> Truth[S] | None:
        name, _, part = stored.partition(":")
        found = self._truths.get(name)
        return found.of(part) if isinstance(found, PartTruth) else found

    @cached_property
    def steps(self) -> dict[str, Step[S, Any]]:
        reversals = (step.reversal for step in self.table if step.reversal)
        table = (
            replace(step, needs=(*step.needs, UNDISPUTED)) if step.name in self.closes else step
            for step in self.table
        )
        reprioritizing = priorities.steps(self.card, self.duties)
        steps = {step.name: step for step in (*table, *reversals, *reprioritizing, *COMMON_STEPS)}
        linking = duplicates.steps(steps[self.abort], self.card) if self.again else ()
        return steps | {step.name: step for step in linking}

    def reversed_by(self, name: str) -> list[str]:
        steps = self.steps.values()
        return [step.name for step in steps if step.reversal and step.reversal.name == name]

    def reversal_of(self, state: S, decision: Verbal) -> Step[S, Any] | None:
        """The step that could take a phoned decision back now."""
        step = self.steps[decision.step].reversal if decision.step in self.steps else None
        if not step or step.unmet(state):
            return None
        final = step.own_entry and step.who and decision.decider not in step.who(state)
        return None if final or self._is_overtaken(state, decision, step) else step

    def _is_overtaken(self, state: S, decision: Verbal, reversal: Step[S, Any]) -> bool:
        """Whether the reversal would take back a later entry in its place."""
        steps, decider = self.reversed_by(reversal.name), decision.decider
        later = (e.party for e in state.undoable if e.seq > decision.seq and e.step in steps)
        return any(p == decider if reversal.own_entry else not decider.is_peer(p) for p in later)

    def remedies(self, state: S, decision: Verbal) -> list[str]:
        """What can be done about a disputed decision, short of letting it stand."""
        reversal = self.reversal_of(state, decision)
        calling_off = [] if self.abort in self.closes else [self.abort]
        return [reversal.name, *calling_off] if reversal else calling_off


@dataclass(frozen=True)
class Procedure:
    # Also its command.
    name: str
    title: str
    # What people call a record of it.
    noun: str
    help: str
    zone: ZoneInfo
    # The first is what its shortcut and standing button file.
    kinds: tuple[Kind[Any], ...]
    positions: tuple[Position, ...]
    # What a transfer covers.
    areas: Areas
    # Who transfers duties and activates centres.
    chief: Position
    report_to: Position
    # The desks that coordinate it. They may post the report and rename an incident.
    desks: tuple[Position, ...]
    sample_roster: tuple[Holder, ...]
    tables: tuple[AnyTable, ...] = ()
    papers: tuple[Paper, ...] = ()
    centres: tuple[Centre, ...] = ()
    delegations: tuple[Delegation, ...] = ()
    verbs: tuple[Verb, ...] = ()
    # What a record becomes with its number, if it has another name then.
    becomes: str = ""
    # The format of its numbers, in place of the installation's.
    number_format: str = ""
    # The file that it was shaped from, if any. Its positions may then differ at each start.
    profile: str = ""
    words: Vocabulary = field(default_factory=Vocabulary)

    @property
    def shortcut(self) -> str:
        return " ".join(dict.fromkeys(("New", self.name, self.noun)))

    @property
    def numbered_noun(self) -> str:
        return self.becomes or self.noun

    @property
    def has_approval(self) -> bool:
        return any(kind.state.approval_time is not State.approval_time for kind in self.kinds)

    def verb(self, name: str) -> Verb | None:
        return next((verb for verb in self.verbs if verb.name == name), None)

    def sees_all(self, actor: Actor) -> bool:
        return actor is BOT or any(p.sees_all and p() in actor.parties for p in self.positions)

    def held(self, parties: Iterable[Party]) -> list[Party]:
        """Those of the parties that belong to this procedure."""
        keys = {position.key for position in self.positions}
        return sorted(party for party in parties if party.position in keys)


def noun_for(procedures: Iterable[Procedure]) -> str:
    """The word for a mixture of their records."""
    nouns = {each.noun for each in procedures}
    return nouns.pop() if len(nouns) == 1 else "request"


def words_for(procedures: Iterable[Procedure]) -> Vocabulary:
    """The words for the figures of a mixture of their records."""
    words = {each.words for each in procedures}
    return words.pop() if len(words) == 1 else Vocabulary()


def filing_buttons(kinds: Mapping[str, Sequence[Kind[Any]]]) -> tuple[Button, ...]:
    """By procedure. Where there are several, each is named and offers only its first kind."""
    several = len(kinds) > 1
    return tuple(
        Button(
            dotted(kind.opening.label, several and name), FileRecord(kind=kind.name), primary=True
        )
        for name, each in kinds.items()
        for kind in each[: 1 if several else None]
    )


@dataclass(frozen=True)
class Setup:
    procedures: tuple[Procedure, ...]
    number_format: str
    report_time: time
    # The wait at each rung of a chase; for routine work, the second.
    ack_time: timedelta
    routine_time: timedelta
    # The media that a pager is set up for.
    pagers: frozenset[Medium]
    # Where people reach the bot, with no slash at its end. Without it there is no web page.
    public_url: str = ""
    # Whether the e-mail of a tasking carries the request.
    email_pdf: bool = False
    # The outbox's name for each webhook receiver.
    receivers: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        """Refuses procedures that would take each other's records, holders or rows."""
        owners = {("position", folded(p.name)): "the bot" for p in (ADMINISTRATOR, REQUEST_CHANNEL)}
        for procedure in self.procedures:
            own = {("position", name) for p in procedure.positions for name in (p.key, p.name)}
            own |= {("kind", kind.name) for kind in procedure.kinds}
            own |= {("table", table.name) for table in procedure.tables}
            source = procedure.profile or procedure.name
            for what, name in sorted(own):
                if (other := owners.setdefault((what, folded(name)), source)) != source:
                    raise Refusal(
                        f"{source} and {other} both have the {what} “{name}”. Rename one."
                    )

    def numbers_like(self, procedure: Procedure) -> str:
        return procedure.number_format or self.number_format

    @cached_property
    def positions(self) -> tuple[Position, ...]:
        own = (position for procedure in self.procedures for position in procedure.positions)
        return (*own, ADMINISTRATOR, REQUEST_CHANNEL)

    @cached_property
    def kinds(self) -> dict[str, tuple[Procedure, Kind[Any]]]:
        return {kind.name: (each, kind) for each in self.procedures for kind in each.kinds}

    @property
    def zone(self) -> ZoneInfo:
        """For what belongs to no one procedure, such as the roster."""
        return self.procedures[0].zone

    @property
    def linked(self) -> frozenset[Medium]:
        """The media that carry a link to answer by."""
        return self.pagers if self.public_url else frozenset()

    def cannot_text(self, holder: Holder) -> bool:
        """Texts are set up and they have a phone, but its number will not take one."""
        return Medium.PHONE in self.pagers and bool(holder.phone) and not is_textable(holder.phone)

    def wait(self, urgency: Urgency) -> timedelta:
        return self.routine_time if urgency is Urgency.ROUTINE else self.ack_time

    def procedure(self, name: str) -> Procedure | None:
        return next((each for each in self.procedures if each.name == name), None)
