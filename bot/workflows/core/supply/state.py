"""A request for typed lines, and the shares of them that providers send."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any, Self

from bot.workflows.core.ledger import Commitment, Ledger, Line, Move, Movement
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.state import State


class Share(Commitment):
    """What a provider offers or sends of one line."""

    # The arrival time that was last announced as past.
    told_late: datetime | None = None
    # It is only part of a line that has no quantity, so the line stays short.
    part: bool = False

    @property
    def fills(self) -> int:
        return 0 if self.part else self.committed


class Supplied(State):
    ledger: Ledger[Line, Any]
    # The "When needed" that was last announced as past.
    told_late: datetime | None = None

    @property
    def trackers(self) -> list[Party]:
        """The desks that follow what is sent, and may say that it has moved."""
        return list(self.coordinators)

    @property
    @abstractmethod
    def sought(self) -> list[Party]:
        """The providers that are asked for what is short."""

    @abstractmethod
    def sender(self, share: Any) -> Party: ...

    @property
    def lines(self) -> dict[int, Line]:
        return self.ledger.asked_lines()

    @property
    def short(self) -> dict[int, int]:
        """By line. One with no quantity counts as 1."""
        return {place: sums.short or 1 for place, sums in self.ledger.short().items()}

    def senders(self, shares: Iterable[Share]) -> list[Party]:
        return distinct(map(self.sender, shares))

    def movers(self, move: Move) -> list[Party]:
        """Who may record the move."""
        senders = self.senders(self.ledger.due(move).values())
        return distinct((*senders, self.requester, *self.trackers))

    def dropping(self, lines: Mapping[int, int], *, undo: bool = False) -> Self:
        """A copy in which so many of each line are no longer wanted, or are wanted again."""
        amounts = {place: -quantity if undo else quantity for place, quantity in lines.items()}
        return self.but(ledger=self.ledger.dropping(amounts))

    def stood_down(self, senders: Iterable[Party], at: datetime) -> Self:
        """A copy in which nothing more comes from them. What has arrived stays."""
        ledger, stopped = self.ledger, set(senders)
        for place, share in ledger.due(Move.STOOD_DOWN).items():
            if self.sender(share) in stopped:
                movement = Movement(move=Move.STOOD_DOWN, quantity=share.coming, at=at)
                ledger = ledger.moving(place, movement)
        return self.but(ledger=ledger)
