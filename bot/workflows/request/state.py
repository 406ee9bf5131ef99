"""A resource request: its terms, the desk that holds each line, and who sends what."""

from datetime import datetime
from itertools import pairwise
from typing import Any, ClassVar, Self

from bot.workflows.core.closing import Ending
from bot.workflows.core.ledger import Ledger, Line, Move
from bot.workflows.core.places import Where
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.prose import Prose, Value
from bot.workflows.core.state import Urgency
from bot.workflows.core.supply.state import Share, Supplied
from bot.workflows.request.ladder import Approval, Ladder, Rung
from bot.workflows.request.terms import CHANNEL, SUPPLIER, Terms

# The steps that give lines up, and what such lines are then called.
GIVEN_UP = {"reject": "rejected", "unfilled": "unfilled"}


class Answer(Value):
    """To one of the profile's own fields. It outlives the field."""

    label: str
    text: Prose
    # For a time, whose text has no year.
    at: datetime | None = None


class Fill(Share):
    party: Party

    @classmethod
    def by(cls, party: Party, **share: Any) -> Self:
        provider = party.area if party.position == SUPPLIER.key else str(party)
        return cls(party=party, provider=provider, **share)


class Assignment(Value):
    supplier: Party
    desk: Party
    # How many of each line. Empty once it is taken back.
    lines: dict[int, int]
    answered: bool = False


class Act(Value):
    """A step that can be undone, with what it touched. Each number is a place in a list."""

    step: str
    party: Party
    at: datetime
    lines: dict[int, int]
    fills: tuple[int, ...] = ()
    assignments: tuple[int, ...] = ()
    reason: Prose = ""


class Request(Supplied):
    # Each profile has a subclass that sets it.
    ladder: ClassVar[Ladder]

    asker: Party
    terms: Terms
    urgency: Urgency
    answers: tuple[Answer, ...] = ()
    caller: Prose = ""
    ledger: Ledger[Line, Fill] = Ledger[Line, Fill]()
    # The desks that it has reached, and the place among them of each line that was passed up.
    rungs: tuple[Rung, ...]
    passed: dict[int, int] = {}  # noqa: RUF012 - pydantic copies the default
    assignments: tuple[Assignment, ...] = ()
    acts: tuple[Act, ...] = ()
    ending: Ending | None = None

    def renamed(self, incident: str) -> Self:
        return self.but(incident=incident, terms=self.terms.but(incident=incident))

    @property
    def priorities(self) -> dict[str, Urgency]:
        """The profile's, with its own even if that has since been removed."""
        known = {self.terms.priority: self.urgency} | self.ladder.priorities
        order = dict.fromkeys((*self.ladder.priorities, self.terms.priority))
        return {name: known[name] for name in sorted(order, key=lambda name: -known[name])}

    def with_priority(self, name: str, own: str = "") -> Self:
        return self.but(terms=self.terms.but(priority=name), urgency=self.priorities[name])

    @property
    def requester(self) -> Party:
        return self.asker

    @property
    def where(self) -> Where:
        return Where((self.terms.location,))

    @property
    def needed_by(self) -> datetime | None:
        return self.terms.needed_at

    @property
    def area(self) -> str:
        return self.rungs[0].desk.area or self.asker.area

    @property
    def top(self) -> Party:
        return self.route[-1].desk

    @property
    def channel(self) -> Party:
        return CHANNEL()

    @property
    def route(self) -> list[Rung]:
        """The desks that it has reached, and then those that the profile has above them now."""
        above = self.ladder.above(self.asker.area, self.rungs[-1].desk)
        return [*self.rungs, *(rung for rung in above if rung.desk not in self.coordinators)]

    @property
    def viewers(self) -> frozenset[Party]:
        desks = (party for rung in self.route for party in rung.parties)
        suppliers = (each.supplier for each in self.assignments)
        return frozenset((self.asker, *desks, *suppliers))

    @property
    def coordinators(self) -> tuple[Party, ...]:
        return tuple(rung.desk for rung in self.rungs)

    @property
    def sought(self) -> list[Party]:
        return distinct(each.supplier for each in self.assignments if self.wanted(each.supplier))

    def sender(self, share: Fill) -> Party:
        return share.party

    def escalation(self, party: Party) -> Party | None:
        """A desk and its approver cover for each other, and then the desk above does."""
        chain = [self.asker]
        for rung in self.route:
            chain += reversed(rung.parties) if self.unapproved(rung) else rung.parties
        assigners = {each.supplier: each.desk for each in self.assignments}
        above = {self.asker: self.rungs[0].desk}
        return (dict(pairwise(distinct(chain))) | assigners | above).get(party)

    def holder(self, line: int) -> Rung:
        return self.rungs[self.passed.get(line, 0)]

    def held(self, rung: Rung) -> dict[int, int]:
        """What is short of the lines that are at the desk."""
        return {line: n for line, n in self.short.items() if self.holder(line).desk == rung.desk}

    def unapproved(self, rung: Rung) -> dict[int, int]:
        """The lines of which more is short than is left of their approval."""
        held = self.held(rung) if rung.approver else {}
        return {line: n for line, n in held.items() if n > self.still_approved(rung, line)}

    def still_approved(self, rung: Rung, line: int) -> int:
        """How many more of the line the desk may commit, if it has an approver."""
        if not (approval := rung.approved.get(line)):
            return 0
        later = self.ledger.commitments[approval.since :]
        return max(0, approval.quantity - sum(each.fills for each in later if each.line == line))

    def approving(self, rung: Rung, lines: dict[int, int]) -> Self:
        since = len(self.ledger.commitments)
        given = {
            line: Approval(quantity=n, since=since, earlier=rung.approved.get(line))
            for line, n in lines.items()
        }
        return self.with_rung(rung, approved=rung.approved | given)

    def fillable(self, rung: Rung) -> dict[int, int]:
        waiting = self.unapproved(rung)
        return {line: n for line, n in self.held(rung).items() if line not in waiting}

    def wanted(self, supplier: Party) -> dict[int, int]:
        """What the supplier has yet to answer for, as far as it is still short and approved."""
        short, found = self.short, {}
        for each in (a for a in self.assignments if a.supplier == supplier and not a.answered):
            rung = self.rungs[self.coordinators.index(each.desk)]
            for line, n in each.lines.items():
                most = self.still_approved(rung, line) if rung.approver else n
                found[line] = min(n, most, short.get(line, 0))
        return {line: n for line, n in found.items() if n}

    def rung_behind(self, fill: Fill) -> Rung:
        """That of the desk which made the fill, or last assigned its line to its supplier."""
        own = (a for a in reversed(self.assignments) if a.supplier == fill.party)
        desk = next((a.desk for a in own if fill.line in a.lines), fill.party)
        return next((rung for rung in self.rungs if rung.desk == desk), self.holder(fill.line))

    def unassigned(self, lines: dict[int, int]) -> dict[int, int]:
        """Those quantities, less what suppliers are asked for."""
        asked = [self.wanted(supplier) for supplier in self.sought]
        left = {line: n - sum(each.get(line, 0) for each in asked) for line, n in lines.items()}
        return {line: n for line, n in left.items() if n > 0}

    def in_full(self, party: Party, lines: dict[int, int]) -> list[Fill]:
        return [
            Fill.by(party, line=line, quantity=n, uncounted=not self.lines[line].quantity)
            for line, n in lines.items()
        ]

    @property
    def working(self) -> list[Rung]:
        """The desks that hold something, and wait for no answer from the requester."""
        return [rung for rung in self.rungs if self.held(rung) and not rung.missing]

    @property
    def returned(self) -> list[Rung]:
        return [rung for rung in self.rungs if rung.missing and self.held(rung)]

    def rung_of(self, party: Party) -> Rung:
        """Where the party has work. One approver may serve several desks."""
        mine = (rung for rung in self.working if party == rung.approver and self.unapproved(rung))
        return next(mine, None) or next(rung for rung in self.rungs if party in rung.parties)

    def with_rung(self, rung: Rung, **changes: object) -> Self:
        changed = (each.but(**changes) if each.desk == rung.desk else each for each in self.rungs)
        return self.but(rungs=tuple(changed))

    def with_assignments(self, places: tuple[int, ...], **changes: object) -> Self:
        listed = enumerate(self.assignments)
        return self.but(
            assignments=tuple(a.but(**changes) if n in places else a for n, a in listed)
        )

    def given_up(self, line: int | None = None) -> Act | None:
        """The latest step that gave up the line, or any line."""
        acts = (act for act in reversed(self.acts) if act.step in GIVEN_UP)
        return next((act for act in acts if line is None or line in act.lines), None)

    @property
    def supplied(self) -> list[Fill]:
        return [each for each in self.ledger.commitments if each.committed]

    @property
    def ended(self) -> bool:
        return bool(self.ending or (self.given_up() and not (self.short or self.supplied)))

    @property
    def approval_time(self) -> datetime | None:
        return next((act.at for act in self.acts if act.step == "approve"), None)

    @property
    def seeking(self) -> bool:
        return not self.ended

    @property
    def undecided(self) -> bool:
        under_way = self.supplied or self.sought or self.approval_time
        return not under_way or (not self.ended and any(map(self.unapproved, self.rungs)))

    @property
    def status(self) -> str:
        last, dropped = self.given_up(), any(each.dropped for each in self.ledger.sums())
        coming = self.ledger.due(Move.ARRIVED)
        stages = (
            (self.ending, str(self.ending)),
            (self.ended and last and last.step == "reject", "Rejected"),
            (self.ended, "Closed as unfilled"),
            (self.returned, "Returned for more information"),
            (any(map(self.unapproved, self.rungs)), "Awaiting approval"),
            (self.supplied and (self.short or dropped), "Filled in part"),
            (self.unassigned(self.short), "To be filled"),
            (self.short, "Awaiting supplier"),
            (coming, "Filled"),
            (self.supplied, "Delivered"),
        )
        return next((status for reached, status in stages if reached), "Nothing is asked for")
