"""Shared by the steps that move resources: which units, who may move them, and the log entry."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Annotated, Any

from bot.workflows.core.fields import is_before, past
from bot.workflows.core.form import Choices, Form, Moment, Paragraph, Sheet
from bot.workflows.core.named_units import check_units
from bot.workflows.core.position import Party, Position, distinct
from bot.workflows.core.prose import facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Notice, Outcome
from bot.workflows.core.who import Clause, Who, may
from bot.workflows.core.wording import count, dotted, series
from bot.workflows.firemap import positions as p
from bot.workflows.firemap.request.alerts import sequels
from bot.workflows.firemap.request.numbering import rechecked
from bot.workflows.firemap.request.state import Request
from bot.workflows.firemap.request.units import Move, Standing, Unit
from bot.workflows.firemap.resources import TYPES

# Units by their index in the request's `units`.
Picked = dict[int, Unit]
Time = Annotated[datetime | None, Moment("Time", hint="Empty means now.")]
Note = Annotated[str, Paragraph("Note")]
Eta = Annotated[datetime | None, Moment("Estimated arrival")]

_ALL = "all"
_LONGEST_NAMING = 60


class Which(Form):
    which: Annotated[tuple[str, ...], Choices("Which", spread=True, counted=True)]


class Noted(Which):
    note: Note = ""


class Explained(Which):
    reason: Annotated[str, Paragraph("Reason")]


@dataclass(frozen=True)
class Movable:
    """The units that a step can move, and the parties that may move each."""

    fits: Callable[[Unit], object]
    parties: Callable[[Request, Unit], Iterable[Party | None]]

    def who(self, *words: Clause | Position | str) -> Who[Request, list[Party]]:
        """The step's `who`. It names nobody while there is no unit to move."""

        def movers(request: Request) -> list[Party]:
            units = () if request.ended else filter(self.fits, request.units)
            return distinct(party for unit in units for party in self.parties(request, unit))

        return may(*words)(movers)

    def mine(self, request: Request, context: Context) -> Picked:
        return {
            at: unit
            for at, unit in enumerate(request.units)
            if self.fits(unit) and context.party in self.parties(request, unit)
        }

    def sheet(self, request: Request, context: Context) -> Sheet:
        """The form that picks units. It names a lone unit, and preselects all of a sender's own."""
        mine = self.mine(request, context)
        teams = {str(unit.team): f"All of {unit.team}" for unit in mine.values() if unit.team}
        units = {str(at): dotted(unit, unit.standing) for at, unit in mine.items()}
        own = all(unit.sender.party == context.party for unit in mine.values())
        ticked = context.entered.get("which", ())
        # A form that asked which goes on asking, though only one is left.
        lone = len(mine) == 1 and not ticked
        # A tick on All lapses when they are more or fewer. Format 1's key has no count.
        every = {_ALL if _ALL in ticked else f"{_ALL} {len(mine)}": f"All {len(mine)}"}
        return Sheet(
            intro=facts(("Which", series(units.values()) if lone else "")),
            options={"which": units if own else every | teams | units},
            values={"which": list(units) if own or len(mine) == 1 else None},
            hidden=frozenset(["which"] if lone else ()),
        )

    def tap_sheet(self, request: Request, context: Context) -> Sheet:
        """The same for an answer to a ping, which takes one tap for a lone unit."""
        return replace(self.sheet(request, context), intro=())

    def picked(self, request: Request, form: Which, context: Context) -> Picked:
        mine, which = self.mine(request, context), set(form.which)
        if any(key.startswith(_ALL) for key in which):
            return mine
        return {at: unit for at, unit in mine.items() if which & {str(at), str(unit.team)}}


def sender(request: Request, unit: Unit) -> list[Party]:
    return [unit.sender.party]


def host(request: Request, unit: Unit) -> list[Party]:
    """The party that the unit is working for: its borrower, or else the requester."""
    return [unit.borrower or request.requester]


def anyone_there(request: Request, unit: Unit) -> list[Party | None]:
    on_scene = (p.STAGING(request.region), request.requester, unit.borrower)
    return [*request.coordinators, *on_scene, unit.sender.party]


def ordered_by(picked: Picked) -> list[Party]:
    return [unit.ordered.by for unit in picked.values()]


def borrowers(picked: Picked) -> list[Party]:
    return distinct(unit.borrower for unit in picked.values())


def moved(
    picked: Picked, standing: Standing, context: Context, at: datetime | None = None, **more: Any
) -> Picked:
    when = past(at, context.now, "at")
    latest = max((unit.moves[-1].at for unit in picked.values()), default=when)
    if at and is_before(at, latest):
        raise Refusal("That is before its last move. If that is wrong, press Correct.", "at")
    move = Move(standing=standing, at=max(when, latest), by=context.party, **more)
    return {place: unit.after(move) for place, unit in picked.items()}


def named(picked: Picked) -> str:
    """The units' names for a log summary, which must hold no typed text. Many are only counted."""
    names = {u.cad or f"{u.sender.name} {TYPES[u.type]}": None for u in picked.values()}
    if len(names) == len(picked) and len(series(names)) <= _LONGEST_NAMING:
        return series(names)
    return count(len(picked), "resource")


def entry(
    request: Request,
    changed: Picked,
    summary: str,
    notices: list[Notice],
    form: Form,
    context: Context,
) -> Outcome[Request]:
    after = request.with_units(changed)
    check_units(request.ledger, after.ledger, context.lookup, request.exercise, "which")
    after = rechecked(after, context.lookup) if after.doubled else after
    units = series(unit.short_name for unit in changed.values())
    said = (fact for fact in form.facts(context.zone) if fact.label != "Which")
    details = (*facts(("Which", "" if units in summary else units)), *said)
    return Outcome(after, summary, notices, details, sequels=sequels(request, after, context))
