"""A step: who may take it, when, with what form, and what comes of it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from typing import Any, Generic, TypeVar
from zoneinfo import ZoneInfo

from bot.workflows.core.attachments import NewFile
from bot.workflows.core.delegation import Centre
from bot.workflows.core.form import Form, Sheet
from bot.workflows.core.lookup import Lookup, Peer
from bot.workflows.core.people import Actor
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact
from bot.workflows.core.roster import Roster
from bot.workflows.core.state import Card, Duty, State, Urgency, Verbal

S = TypeVar("S", bound=State)
F = TypeVar("F", bound=Form)


@dataclass(frozen=True)
class Context:
    actor: Actor
    # Whose step it is, and the position in which the actor takes it: the same, or a delegate.
    party: Party
    seat: Party
    # When it happened, which for a phoned decision is before it was typed.
    now: datetime
    zone: ZoneInfo
    roster: Roster
    lookup: Lookup
    # What is in the form so far, for a sheet that follows a `live` field.
    entered: Mapping[str, Any]
    # The entry of the log that the step acts on, if it names one.
    entry: int = 0


@dataclass(frozen=True)
class Truth(Generic[S]):
    """How long a notice is true. It is withdrawn once `holds` fails for its party."""

    # Stored with the notice. A procedure lists its own in `Kind.truths`.
    name: str
    holds: Callable[[S, Party], object]
    # A later notice of this truth to the same party takes the place of an earlier one.
    latest_only: bool = False
    # The headline as it should read now, for an ask that counts or names what may change.
    words: Callable[[S, Party], str] | None = None


@dataclass(frozen=True)
class PartTruth(Generic[S]):
    """A truth of one part of a record, such as one request among many."""

    name: str
    holds: Callable[[S, str], object]

    def of(self, part: object) -> Truth[S]:
        return Truth(f"{self.name}:{part}", lambda state, party: self.holds(state, str(part)))


# For news that must be seen whatever happens next, such as that crews are released.
ALWAYS = Truth[Any]("always", lambda state, party: True)
WHILE_OPEN = Truth[Any]("open", lambda state, party: not state.ended)
WHILE_ENDED = Truth[Any]("ended", lambda state, party: state.ended)
# For a notice that declares nothing, on a record that has not ended.
UNLESS_CALLED_OFF = Truth[Any]("", lambda state, party: not (state.ended and state.undecided))
COMMON_TRUTHS = (ALWAYS, WHILE_OPEN, WHILE_ENDED, UNLESS_CALLED_OFF)


@dataclass(frozen=True)
class Notice:
    """A message for a party. The headline is ours: typed text goes in the entry's details.

    One that is chased or asks for a step is an ask, and stays open until it is answered or untrue.
    """

    party: Party
    headline: str
    chased: bool = False
    # The step that it asks for. It is true while the party has a duty with that step, and any of
    # that duty's steps can answer it. Without one, it asks only to be seen.
    asks: str = ""
    # One holder of the party, in place of those on duty.
    person: int | None = None
    _: KW_ONLY
    during: Truth[Any] | None = None
    # Other steps of the party's own that answer it.
    answers: tuple[str, ...] = ()
    # Steps that make it untrue, whoever takes them.
    until: tuple[str, ...] = ()
    # In place of the record's.
    urgency: Urgency | None = None
    # The phoned decision that it is about. Only that decision's duty keeps it true.
    entry: int = 0
    # News that the published procedure does not call for. By default it waits for a digest.
    minor: bool = False


def inform(
    headline: str, *parties: Party, during: Truth[Any] | None = None, until: tuple[str, ...] = ()
) -> list[Notice]:
    """News that asks nothing. With `during`, it takes the place of an earlier ask of that truth."""
    return [Notice(party, headline, during=during, until=until) for party in parties]


def chase(
    headline: str,
    *parties: Party,
    asks: str = "",
    during: Truth[Any] | None = None,
    answers: tuple[str, ...] = (),
    until: tuple[str, ...] = (),
    urgency: Urgency | None = None,
) -> list[Notice]:
    """An ask that climbs the ladder while it is unanswered."""
    return [
        Notice(
            party,
            headline,
            True,
            asks,
            during=during,
            answers=answers,
            until=until,
            urgency=urgency,
        )
        for party in parties
    ]


def prompt(
    headline: str, *parties: Party, asks: str, during: Truth[Any] | None = None
) -> list[Notice]:
    """Asks for a step without chasing, where a clock allows time for it."""
    return [Notice(party, headline, asks=asks, during=during) for party in parties]


def receipt(headline: str, context: Context) -> list[Notice]:
    """A confirmation for whoever took the step."""
    return [Notice(context.party, headline, person=context.actor.person)]


def receipt_for(party: Party, headline: str, context: Context) -> list[Notice]:
    """A confirmation for the party that someone else filed for. Nobody has to phone it through."""
    theirs = party in context.actor.parties
    return inform(headline, party) if context.roster.inboxes(party) and not theirs else []


def resumed(summary: str, duties: Iterable[Duty]) -> list[Notice]:
    """Asks again for each pressing duty, after a hold or an ending is taken back."""
    pressing = (duty for duty in duties if duty.pressing)
    return [
        Notice(d.party, f"{summary}. {d.text}", True, d.steps[0], urgency=d.urgency, entry=d.entry)
        for d in pressing
    ]


@dataclass(frozen=True)
class Outcome(Generic[S]):
    state: S
    summary: str
    # Where a party is named twice, a later notice counts only if it asks for another step.
    notices: Iterable[Notice] = ()
    details: tuple[Fact, ...] = ()
    _: KW_ONLY
    # Voids the buttons that agreed to the old terms.
    new_terms: bool = False
    # Gives the record its number, unless it has one.
    numbered: bool = False
    # How the step strayed from the procedure.
    departure: str = ""
    # Said privately to whoever took the step, such as words to read back.
    reply: str = ""
    # New records, each filed with the step as the kind that its state belongs to.
    opens: "tuple[Outcome[Any], ...]" = ()
    sequels: "tuple[Sequel, ...]" = ()
    then: "Arranged[S] | None" = None
    # What came with it. The core fills this in, from the Files field.
    files: tuple[NewFile, ...] = ()
    # The note that it edits or deletes.
    acts_on: tuple[int, ...] = ()


@dataclass(frozen=True)
class Arranged(Generic[S]):
    """A step on the same record that follows at once, because its party said so beforehand."""

    name: str
    party: Party
    run: Callable[[S], Outcome[S]]


@dataclass(frozen=True)
class Sequel:
    """What a step brings about on another record. The bot enters it there, under `name`."""

    peer: Peer[Any]
    name: str
    outcome: Outcome[Any]


@dataclass(frozen=True)
class Need(Generic[S]):
    """Something that must hold before a step, and what to say when it does not."""

    holds: Callable[[S], object]
    otherwise: str
    # The button is shown all the same, since its owner can meet the need at once.
    soft: bool = False
    # A decision made by phone meets it.
    met_by_phone: bool = False


@dataclass(frozen=True)
class Step(Generic[S, F]):
    # Stored in the log and on posted buttons, so it never changes.
    name: str
    label: str
    # A step whose form has no fields takes one tap.
    form: type[F]
    run: Callable[[S, F, Context], Outcome[S]]
    _: KW_ONLY
    # None for anyone on the roster who may see the record.
    who: Callable[[S], Iterable[Party]] | None
    needs: tuple[Need[S], ...] = ()
    during: Centre | None = None
    # Whether it is open at the priority that the record's card shows.
    at_priority: Callable[[S, Card], object] | None = None
    sheet: Callable[[S, Context], Sheet] = lambda state, context: Sheet()
    # What its form's button says, where the label would read badly.
    submit: str = ""
    # Steps offered at the foot of the form.
    instead: tuple[str, ...] = ()
    # The step whose form opens as soon as this one is stored, if its taker then owes it.
    leads_to: str = ""
    # It is an approval that Approve several may give, with its form as preset.
    several: bool = False
    # It agrees to the terms, so it is refused if they changed since its button was drawn.
    agrees: bool = False
    # A coordinator may record that it was decided by phone.
    by_phone: bool = False
    # It does not move the record on, so it puts off no reminder.
    aside: bool = False
    # The step that takes it back, and tells everyone again who was told of it.
    reversal: "Step[S, Any] | None" = None
    # For a reversal: each party takes back its own latest entry, whatever others did since.
    own_entry: bool = False
    # The phoned decisions that it can act on, one at a time.
    decisions: Callable[[S], list[Verbal]] | None = None
    # Only a holder of the position takes it, never a delegate.
    personal: bool = False
    # It replaces or adds to what it last set, so a form shows any entry of it that it has missed.
    overwrites: bool = False
    # Steps and clocks whose news and receipts show its button, and not only in the menu.
    follows: tuple[str, ...] = ()
    # Its form ends with Files, as every form that files a record does.
    takes_files: bool = False

    def unmet(self, state: S, phoned: bool = False) -> list[Need[S]]:
        return [
            need for need in self.needs if not (need.holds(state) or (phoned and need.met_by_phone))
        ]

    def is_possible(self, state: S, phoned: bool = False) -> bool:
        """Whether each of its needs is met, or can be met at once."""
        return all(
            need.soft or (phoned and need.met_by_phone) or need.holds(state) for need in self.needs
        )


def prefilled(values: Callable[[S], Form]) -> Callable[[S, Context], Sheet]:
    """The sheet of a form that starts from what the record has now."""
    return lambda state, context: Sheet(values=dict(values(state)))


@dataclass(frozen=True)
class Opening(Generic[S, F]):
    """The step that makes a record."""

    label: str
    form: type[F]
    run: Callable[[F, Context], Outcome[S]]
    _: KW_ONLY
    # The area that this very form belongs to, and the parties that may file it.
    who: Callable[[F], tuple[str, tuple[Party, ...]]]
    sheet: Callable[[Context], Sheet] = lambda context: Sheet()
    # The word after the procedure's command that opens it.
    verb: str = "new"
    # What its form's button says.
    submit: str = "File"


@dataclass(frozen=True)
class Clock(Generic[S]):
    """A deadline. Ringing must leave a state in which it is no longer running."""

    name: str
    # Empty for one that only reminds, and so is not shown as a deadline.
    label: str
    due: datetime
    ring: Callable[[S, datetime], Outcome[S]]
