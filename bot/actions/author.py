"""Whose doing an entry of the log is."""

from dataclasses import dataclass
from datetime import datetime

from bot.workflows.core.position import Party
from bot.workflows.core.roster import Actor


@dataclass(frozen=True)
class Author:
    """Who decided, for which party, in which position and when; and who typed, if someone else."""

    actor: Actor
    at: datetime
    party: Party | None = None
    seat: Party | None = None
    typist: Actor | None = None

    @property
    def sender(self) -> Actor:
        return self.typist or self.actor
