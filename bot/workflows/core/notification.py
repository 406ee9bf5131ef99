"""A notification: a step's notice once it is stored, and what has become of it."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Self

from bot.workflows.core.people import NOBODY, Actor
from bot.workflows.core.position import Party
from bot.workflows.core.record import Event, Record
from bot.workflows.core.state import Duty, Urgency
from bot.workflows.core.step import ALWAYS

# How long work may be in hand and undone before it comes up again.
IN_HAND = timedelta(minutes=30)


class Role(StrEnum):
    """Why someone gets a copy of a notification."""

    TELL = "tell"
    # They lent the duty to a delegate, and stay informed.
    COPY = "copy"
    # The addressee is vacant or cannot be messaged, so they pass it on.
    CALL = "call"
    # They are the next alternate.
    CHASE = "chase"
    # Nobody has answered, so they phone.
    PHONE = "phone"
    # It is theirs, and still undone.
    REMIND = "remind"
    # A text or e-mail, which tells them only to get in touch.
    PAGER = "page"


class Answer(StrEnum):
    """How an ask ended. The values are stored and exported."""

    ACTED = "acted"
    ACKNOWLEDGED = "acknowledged"
    REACHED = "reached by phone"
    WITHDRAWN = "no longer needed"
    # Withdrawn a week after its record ended.
    LAPSED = "never answered"


@dataclass(frozen=True)
class Notification:
    """Two are equal if they are the same row, whatever has become of it in between."""

    id: int
    record_id: int
    # The log entry that it tells of.
    seq: int
    party: Party
    headline: str
    created_at: datetime
    sender: int | None
    urgency: Urgency
    # It is an ask that has not ended.
    open: bool
    # As its `Notice` declared them. `truth` is the name of its `during`.
    person: int | None = None
    chased: bool = False
    asks: str = ""
    truth: str = ""
    answers: tuple[str, ...] = ()
    until: tuple[str, ...] = ()
    entry: int = 0
    # Its urgency is its own, and does not follow the record's.
    own_urgency: bool = False
    # Who has to pass it on by phone.
    caller: Party | None = None
    sent_at: datetime | None = None
    # One of its readers takes it in a digest.
    digested: bool = False
    # When it is next chased, and whether it has reached the top of its ladder.
    due_at: datetime | None = None
    escalated: bool = False
    # Someone has taken its step in hand, so it is not chased until `due_at`.
    in_hand: bool = False
    acknowledged_at: datetime | None = None
    acknowledged_by: int | None = None
    acknowledged_name: str = ""
    answer: Answer | None = None
    answered_at: datetime | None = None
    answered_by: int | None = None
    answered_name: str = ""
    # The entry that answered or withdrew it, and that entry's summary.
    ended_seq: int = 0
    ended_with: str = ""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notification) and other.id == self.id

    def __hash__(self) -> int:
        return self.id

    @property
    def waiting(self) -> bool:
        """It asks for something that nobody has in hand, whether or not it is chased."""
        return self.open and not self.in_hand

    @property
    def awaited(self) -> bool:
        """It wants a Got it or a call now."""
        return self.waiting and (self.chased or self.caller is not None)

    @property
    def progress(self) -> str:
        """What is known of it, which for a message that was sent is only that."""
        words = {Answer.ACTED: "answered", Answer.WITHDRAWN: "withdrawn as no longer needed"}
        if self.answer:
            how = words.get(self.answer, self.answer)
            return f"{how} ({self.ended_with})" if self.ended_with else how
        if self.caller:
            return "call owed"
        if self.acknowledged_at:
            return "acknowledged, not yet done"
        unsent = "held for a digest" if self.digested else "not sent"
        sent = "sent" if self.sent_at else unsent
        return f"{sent}, not acknowledged" if self.chased else sent

    def tells_of(self, entry: Event) -> bool:
        """Whether the entry sent it. A reminder has the number of whichever entry was latest."""
        return self.seq == entry.seq and self.created_at <= entry.logged_at

    def is_true_of(self, record: Record) -> bool:
        if self.asks and not record.duty_to(self.party, self.asks, self.entry):
            return False
        if self.asks and not self.truth:
            return True
        truth = record.kind.truth(self.truth) or ALWAYS
        return bool(truth.holds(record.state, self.party))

    def reworded(self, record: Record) -> Self:
        """With the headline that its truth now gives it."""
        truth = record.kind.truth(self.truth)
        words = truth.words(record.state, self.party) if truth and truth.words else self.headline
        return self if words == self.headline else replace(self, headline=words)

    def is_personal(self, record: Record) -> bool:
        """Whether it asks for a step that does not pass to a delegate."""
        return self.asks in record.kind.steps and record.kind.steps[self.asks].personal

    def stands_for(self, duty: Duty) -> bool:
        same = self.party == duty.party and self.entry in (0, duty.entry)
        return same and self.asks in duty.steps

    def is_pressing(self, record: Record) -> bool:
        """Whether it asks for a step that is due now, so that seeing it is not enough."""
        duty = record.duty_to(self.party, self.asks, self.entry) if self.asks else None
        return bool(duty and duty.pressing)

    def taken_in_hand(self, by: Actor, at: datetime) -> Self:
        return replace(
            self,
            in_hand=True,
            due_at=at + IN_HAND,
            acknowledged_at=at,
            acknowledged_by=by.person,
            acknowledged_name=by.name,
        )

    def ended(
        self, answer: Answer, at: datetime, by: Actor = NOBODY, entry: Event | None = None
    ) -> Self:
        return replace(
            self,
            open=False,
            in_hand=False,
            due_at=None,
            answer=answer,
            answered_at=at,
            answered_by=by.person,
            answered_name=by.name,
            ended_seq=entry.seq if entry else 0,
            ended_with=entry.summary if entry else "",
        )
