"""Who stands in for a party on one record: its delegate, its caller, and the position above."""

from dataclasses import dataclass
from datetime import datetime

from bot.workflows.core.people import Address
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.record import Record
from bot.workflows.core.roster import Holder, Roster


@dataclass(frozen=True)
class Ladder:
    record: Record
    roster: Roster
    at: datetime
    # A party whose delegate has no part in the ask at hand.
    personal: Party | None = None

    def acting(self, party: Party) -> Party:
        if party == self.personal:
            return party
        return self.roster.acting(party, self.record.state.area, self.at)

    def inboxes(self, party: Party) -> list[Address]:
        return self.roster.inboxes(self.acting(party))

    def caller_inboxes(self, caller: Party) -> list[Address]:
        """Who is asked to make the party's calls. Failing its delegate, that is itself."""
        return self.inboxes(caller) or self.roster.inboxes(caller)

    def above(self, party: Party) -> Party | None:
        """The nearest position up the ladder that can be messaged. A delegate's is its giver."""
        if self.acting(party) != party and self.roster.inboxes(party):
            return party
        above = self.record.state.escalation(party)
        while above and not self.caller_inboxes(above):
            above = self.record.state.escalation(above)
        return self.acting(above) if above and self.inboxes(above) else above

    def seniors(self, party: Party, *, widely: bool) -> list[Holder]:
        """Those on duty above the party and, `widely`, their alternates and those above them."""
        if not (above := self.above(party)):
            return []
        if not widely:
            return self.roster.on_duty(above)
        higher = self.above(above)
        return [*self.roster.of(above), *(self.roster.on_duty(higher) if higher else ())]

    def desk_of(self, person: int | None) -> Party | None:
        """The coordinating position in which the person works on the record, if any."""
        held = self.roster.actor(person).parties
        return next((p for p in self.record.state.coordinators if self.acting(p) in held), None)

    def caller(
        self, party: Party, sender: int | None = None, present: Party | None = None
    ) -> Party | None:
        """Who phones a party that cannot be messaged: the sender's own desk, if it coordinates.

        The `present` caller keeps the call while it has a part in the record.
        """
        state, seat = self.record.state, self.acting(party)
        if not self.roster.of(seat):
            return self.above(seat)
        able = [each for each in (*state.callers(party), state.requester) if self.inboxes(each)]
        if present in able:
            return present
        held = self.roster.actor(sender).parties - {state.requester}
        return next(iter([each for each in able if self.acting(each) in held] + able), None)

    def stand_in(self, party: Party) -> Party | None:
        """Who sees to the duties of a party that has nobody on duty to press a button."""
        if self._can_press(self.acting(party)):
            return None
        state = self.record.state
        others = distinct((*state.coordinators, self.above(party), state.requester))
        # Last come those who have lent their duties to someone who cannot press one either.
        seats = [*map(self.acting, others), *others, party]
        while above := state.escalation(seats[-1]):
            seats.append(above)
        return next(filter(self._can_press, seats), None)

    def _can_press(self, seat: Party) -> bool:
        return any(not inbox.is_channel for inbox in self.roster.inboxes(seat))
