"""The ledger: lines, each provider's commitments against them, their movements, and the sums.

Nothing is ever removed, so a place in a list names the same thing for good. What is taken back has
its quantity set to 0. A procedure adds its own details by subclassing `Line` or `Commitment`.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from itertools import combinations
from typing import Any, Generic, Self

from typing_extensions import TypeVar

from bot.workflows.core.money import total
from bot.workflows.core.prose import Prose, Value
from bot.workflows.core.refusal import Refusal


class Move(StrEnum):
    EN_ROUTE = "en route"
    ARRIVED = "arrived"
    DAMAGED = "damaged"
    REASSIGNED = "reassigned"
    RELEASED = "released"
    # It will not come after all, so it no longer counts as committed.
    STOOD_DOWN = "stood down"
    # It changes no sum, and the procedure has its own word for it.
    NOTED = "noted"


class Line(Value):
    item: Prose
    # None where the request gave none.
    quantity: int | None = None
    # What it is counted in, such as cases.
    unit: Prose = ""
    # How many are no longer wanted. For a line with no quantity, any number drops it.
    dropped: int = 0

    def filled_by(self, commitments: Sequence[Any]) -> int:
        """How many need not be found. A procedure may rule out some, such as those recalled."""
        return sum(each.fills for each in commitments)


class Movement(Value):
    move: Move
    quantity: int
    at: datetime
    # Where it is reassigned to.
    to: Prose = ""

    @property
    def word(self) -> str:
        return self.move


M = TypeVar("M", bound=Movement, default=Movement, covariant=True)


class Commitment(Value, Generic[M]):
    """What one provider sends against one line."""

    line: int
    # A name from the roster or a table. A kind whose providers are typed in declares it as `Prose`.
    provider: str
    quantity: int
    # The designator of a named unit, whose quantity is 1.
    name: Prose = ""
    eta: datetime | None = None
    # It is only offered, and counts for nothing until it is taken up.
    offered: bool = False
    movements: tuple[M, ...] = ()
    # What the provider calls it, where that is not the line's item.
    listed_as: Prose = ""
    # It answers a line that has no quantity, and gives none itself. It counts as 1.
    uncounted: bool = False
    # The estimated cost of all of it.
    cents: int | None = None

    @property
    def word(self) -> str:
        """What the procedure calls being committed."""
        return "committed"

    def moved(self, move: Move) -> int:
        return sum(each.quantity for each in self.movements if each.move is move)

    def made(self, move: Move) -> list[M]:
        """Its movements of that kind, except those taken back."""
        return [each for each in self.movements if each.move is move and each.quantity]

    def first(self, *moves: Move) -> datetime | None:
        times = (each.at for each in self.movements if each.move in moves and each.quantity)
        return min(times, default=None)

    @property
    def committed(self) -> int:
        return 0 if self.offered else self.quantity - self.moved(Move.STOOD_DOWN)

    @property
    def estimate(self) -> int | None:
        """The estimated cost of what is committed, which is less if some was stood down."""
        if self.cents is None or not self.committed:
            return None
        return self.cents * self.committed // self.quantity

    @property
    def fills(self) -> int:
        """How much of its line it meets."""
        return self.committed

    @property
    def ties_up(self) -> tuple[str, str] | None:
        """The owner and name of the named unit that it keeps from other requests."""
        return (self.provider, self.name) if self.name and self.committed else None

    @property
    def coming(self) -> int:
        """What has yet to arrive. What is released is taken to have arrived first."""
        return self.committed - max(self.moved(Move.ARRIVED), self.moved(Move.RELEASED))

    @property
    def en_route(self) -> int:
        return self.coming - self.due(Move.EN_ROUTE)

    def due(self, move: Move) -> int:
        """How many can still make the move, which is what its form offers."""
        match move:
            case Move.EN_ROUTE:
                return max(0, min(self.coming, self.committed - self.moved(move)))
            case Move.ARRIVED | Move.STOOD_DOWN:
                return self.coming
            case Move.DAMAGED:
                return self.moved(Move.ARRIVED) - self.moved(move)
        return self.committed - self.moved(Move.RELEASED)

    def problem(self) -> str | None:
        """What makes its numbers or times impossible, if anything does."""
        if self.offered and any(m.quantity and m.move is not Move.NOTED for m in self.movements):
            return "It is only offered, so it cannot have moved."
        if self.name and self.quantity > 1:
            return f"{self.name} is one unit."
        limits = (
            (Move.STOOD_DOWN, self.quantity, self.word),
            (Move.EN_ROUTE, self.quantity, self.word),
            (Move.ARRIVED, self.committed, self.word),
            (Move.RELEASED, self.committed, self.word),
            (Move.DAMAGED, self.moved(Move.ARRIVED), "recorded as arrived"),
        )
        for move, most, what in limits:
            if self.moved(move) > most:
                return f"That makes {self.moved(move):,} {move}, and only {most:,} are {what}."
        return self._out_of_order()

    def _out_of_order(self) -> str | None:
        """Judged only once all have made the earlier move, since some may make it unlogged."""
        for earlier, later in combinations((Move.EN_ROUTE, Move.ARRIVED, Move.RELEASED), 2):
            before, after = self.first(earlier), self.first(later)
            if before and after and after < before and self.moved(earlier) >= self.committed:
                return f"That has it {later} before it was {earlier}."
        return None


@dataclass(frozen=True)
class Sums:
    """Where one line stands. Committed includes what has arrived, and arrived what is released."""

    item: str
    unit: str
    asked: int | None
    dropped: int
    offered: int
    committed: int
    en_route: int
    arrived: int
    damaged: int
    released: int
    # What is committed, unless the line rules otherwise.
    filled: int
    # Some of it has no number, so its figures are not to be shown.
    uncounted: bool = False

    @property
    def short(self) -> int | None:
        """What is asked and not committed. None for a line with no quantity and nothing on it."""
        if self.asked is None:
            return 0 if self.filled or self.dropped else None
        return max(0, self.asked - self.dropped - self.filled)

    @property
    def is_short(self) -> bool:
        return self.short != 0

    @property
    def listed(self) -> bool:
        """False for a line that was amended away, with nothing committed to it."""
        return self.asked != 0 or bool(self.committed)

    @property
    def over(self) -> int:
        """What is committed beyond what was asked."""
        return 0 if self.asked is None else max(0, self.filled - self.asked)


L = TypeVar("L", bound=Line, default=Line, covariant=True)
C = TypeVar("C", bound=Commitment[Any], default=Commitment[Movement], covariant=True)


class Ledger(Value, Generic[L, C]):
    """Each method that changes it returns a new one, or refuses what would make it impossible."""

    lines: tuple[L, ...] = ()
    commitments: tuple[C, ...] = ()

    def sums(self) -> list[Sums]:
        """One for each line, in order."""
        return list(self._summed)

    def but(self, **changes: object) -> Self:
        changed = super().but(**changes)
        vars(changed).pop("_summed", None)
        return changed

    @cached_property
    def _summed(self) -> list[Sums]:
        """Kept, since a record's status, duties and card each ask many times."""
        against = defaultdict(list)
        for each in self.commitments:
            against[each.line].append(each)
        return [_sums(line, against[place]) for place, line in enumerate(self.lines)]

    @property
    def cents(self) -> int | None:
        """The estimated cost of what is committed. None where no commitment has an estimate."""
        return total(each.estimate for each in self.commitments)

    def asked_lines(self) -> dict[int, L]:
        """By place. The others were amended away, or hold what was sent unasked."""
        return {place: each for place, each in enumerate(self.lines) if each.quantity != 0}

    def short(self) -> dict[int, Sums]:
        return {place: sums for place, sums in enumerate(self.sums()) if sums.is_short}

    def of(self, provider: str) -> dict[int, C]:
        """The provider's commitments and offers, by place, except those taken back."""
        listed = enumerate(self.commitments)
        return {
            place: each for place, each in listed if each.provider == provider and each.quantity
        }

    def due(self, move: Move) -> dict[int, C]:
        """The commitments that can still make the move, by place."""
        return {place: each for place, each in enumerate(self.commitments) if each.due(move)}

    def asking(self, *lines: Line) -> Self:
        return self.but(lines=(*self.lines, *lines))

    def committing(self, *commitments: Commitment[Any]) -> Self:
        return self.but(commitments=(*self.commitments, *map(_checked, commitments)))

    def with_line(self, place: int, **changes: object) -> Self:
        return self.but(lines=_replaced(self.lines, place, self.lines[place].but(**changes)))

    def dropping(self, amounts: Mapping[int, int]) -> Self:
        """So many more of each line, by place, are no longer wanted."""
        for place, quantity in amounts.items():
            self = self.with_line(place, dropped=max(0, self.lines[place].dropped + quantity))
        return self

    def with_commitment(self, place: int, **changes: object) -> Self:
        changed = _checked(self.commitments[place].but(**changes))
        return self.but(commitments=_replaced(self.commitments, place, changed))

    def splitting(self, place: int, quantity: int) -> Self:
        """Makes a new last commitment of so many of one, with the earliest of each move.

        Movements keep their places in both.
        """
        whole, taken, kept = self.commitments[place], [], []
        room = dict.fromkeys(Move, quantity) | {Move.STOOD_DOWN: 0}
        for each in whole.movements:
            share = min(each.quantity, room[each.move])
            room[each.move] -= share
            taken.append(each.but(quantity=share))
            kept.append(each.but(quantity=each.quantity - share))
        rest = self.with_commitment(
            place, quantity=whole.quantity - quantity, movements=tuple(kept)
        )
        return rest.committing(whole.but(quantity=quantity, movements=tuple(taken)))

    def moving(self, place: int, movement: Movement) -> Self:
        return self.with_commitment(place, movements=(*self.commitments[place].movements, movement))

    def moving_each(self, amounts: Mapping[int, int], movement: Movement) -> Self:
        """So many of each commitment, by place, make the movement."""
        for place, quantity in amounts.items():
            self = self.moving(place, movement.but(quantity=quantity))
        return self

    def with_movement(self, place: int, which: int, **changes: object) -> Self:
        movements = self.commitments[place].movements
        changed = _replaced(movements, which, movements[which].but(**changes))
        return self.with_commitment(place, movements=changed)


def _replaced(items: tuple[Value, ...], place: int, item: Value) -> tuple[Value, ...]:
    return *items[:place], item, *items[place + 1 :]


def _checked(commitment: Commitment[Any]) -> Commitment[Any]:
    if problem := commitment.problem():
        raise Refusal(problem)
    return commitment


def _sums(line: Line, commitments: Sequence[Commitment[Any]]) -> Sums:
    filled, asked = line.filled_by(commitments), line.quantity
    return Sums(
        line.item,
        line.unit,
        asked,
        # What is sent after all is not dropped.
        line.dropped if asked is None else min(line.dropped, max(0, asked - filled)),
        offered=sum(each.quantity for each in commitments if each.offered),
        committed=sum(each.committed for each in commitments),
        en_route=sum(each.en_route for each in commitments),
        arrived=sum(each.moved(Move.ARRIVED) for each in commitments),
        damaged=sum(each.moved(Move.DAMAGED) for each in commitments),
        released=sum(each.moved(Move.RELEASED) for each in commitments),
        filled=filled,
        uncounted=any(each.uncounted and each.quantity for each in commitments),
    )
