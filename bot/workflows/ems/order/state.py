"""An order: its lines, who has approved it, and what has come of each line."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Annotated, Self

from bot.workflows.core import ledger as core
from bot.workflows.core.closing import Ending
from bot.workflows.core.form import Form, Paragraph, Text, Tick
from bot.workflows.core.ledger import Commitment, Ledger, Move, Sums
from bot.workflows.core.places import Where
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Prose, Value
from bot.workflows.ems import positions as p
from bot.workflows.ems.record import NO_PATIENTS, EmsRecord


class Priority(StrEnum):
    EMERGENT = "Under 12 hours"
    URGENT = "Over 12 hours"
    SUSTAINMENT = "Sustainment"


class Stage(StrEnum):
    DRAFT = "Draft"
    DIRECTOR = "Awaiting the Director"
    MHOAC = "Awaiting the MHOAC"
    COUNTY = "Awaiting county approval"
    EOC = "Awaiting the county EOC"
    APPROVED = "Approved"


LEVELS = ("Local", "Operational Area", "Region", "State", "Federal")


Mission = Annotated[Prose, Paragraph("Mission", hint=f"What it is for. {NO_PATIENTS}")]
Delivery = Annotated[Prose, Text("Deliver to", 500, hint="Address, hours and contact.")]
Reimbursable = Annotated[bool, Tick("Reimbursement", "This aid is to be reimbursed")]


class Terms(Form):
    mission: Mission
    delivery: Delivery
    contact: Annotated[Prose, Text("Requester", hint="Name, agency, phone and e-mail.")] = ""
    sources: Annotated[Prose, Text("Suggested sources", 500)] = ""
    substitutes: Annotated[Prose, Text("Suitable substitutes", 500)] = ""
    reimbursable: Reimbursable = False


class Line(core.Line):
    """What Logistics does not approve of it is `dropped`."""

    quantity: int
    priority: Priority
    kind: Prose = ""
    # How long it is needed. Empty for consumables.
    duration: Prose = ""
    # The allocation that it draws on.
    claim: str = ""

    @property
    def approved(self) -> int:
        return self.quantity - self.dropped


class Signature(Value):
    name: str
    party: Party
    at: datetime


class Movement(core.Movement):
    # Of damage.
    account: Prose = ""
    by: Signature | None = None
    # It was recorded against the line alone, and may be of another supplier's goods.
    guessed: bool = False

    @property
    def word(self) -> str:
        return {Move.ARRIVED: "received", Move.RELEASED: "returned"}.get(self.move, self.move)


class Share(Commitment[Movement]):
    """What one consignment does for one line."""

    provider: Prose
    consignment: int
    # What its supplier then has on back order, which is not committed.
    back_ordered: int = 0
    # What was approved before, if it changed that.
    approved_before: int | None = None

    @property
    def word(self) -> str:
        return "filled"

    def due(self, move: Move) -> int:
        """Only what was received can be returned."""
        return super().due(move) - (self.coming if move is Move.RELEASED else 0)

    def problem(self) -> str | None:
        if (returned := self.moved(Move.RELEASED)) > (received := self.moved(Move.ARRIVED)):
            return f"That makes {returned:,} returned, and only {received:,} are received."
        return super().problem()


class Consignment(Value):
    supplier: Prose
    contact: Prose
    level: str
    tracking: Prose
    cents: int | None
    at: datetime
    taken_back: bool = False


@dataclass(frozen=True)
class Tally:
    """One line with its sums, and its shares by their places in the ledger."""

    number: int
    line: Line
    sums: Sums
    shares: dict[int, Share]

    @property
    def short(self) -> int:
        return self.sums.short or 0

    @property
    def back_orders(self) -> dict[str, Share]:
        """Each supplier's last word, where that leaves something on back order."""
        last = {each.provider.casefold(): each for each in self.shares.values()}
        return {supplier: each for supplier, each in last.items() if each.back_ordered}

    @property
    def back_ordered(self) -> int:
        return min(self.short, sum(each.back_ordered for each in self.back_orders.values()))

    @property
    def to_reorder(self) -> int:
        return self.short - self.back_ordered if self.shares else 0

    def due(self, move: Move) -> dict[int, int]:
        """How many of each share can still make the move."""
        return {place: n for place, each in self.shares.items() if (n := each.due(move))}


class Order(EmsRecord):
    noun = "Order"

    county: str
    terms: Terms
    preallocated: bool = False
    ledger: Ledger[Line, Share] = Ledger[Line, Share]()

    submitted: Signature | None = None
    # The DOC was active while it was on its way.
    needs_director: bool = False
    director: Signature | None = None
    mhoac: Signature | None = None
    # Those of the county's OES Coordinator and EOC that are asked to approve.
    county_desks: tuple[Party, ...] = ()
    county_approvals: tuple[Signature, ...] = ()
    rims: Prose = ""
    at_region: bool = False
    at_state: tuple[Party, ...] = ()

    consignments: tuple[Consignment, ...] = ()
    finance: Signature | None = None
    finance_comments: Prose = ""
    transferred_to: Prose = ""

    @property
    def where(self) -> Where:
        return Where((self.terms.delivery,), "California", self.county)

    @property
    def stage(self) -> Stage:
        approvers = [each.party for each in self.county_approvals]
        if not self.submitted:
            return Stage.DRAFT
        if self.needs_director and not self.director:
            return Stage.DIRECTOR
        if not self.mhoac:
            return Stage.MHOAC
        if self.terms.reimbursable and p.EOC(self.county) not in approvers:
            return Stage.EOC
        return Stage.APPROVED if approvers else Stage.COUNTY

    @property
    def lines(self) -> tuple[Line, ...]:
        return self.ledger.lines

    @property
    def sent(self) -> dict[int, Consignment]:
        """The consignments that stand, by number."""
        return {n: each for n, each in enumerate(self.consignments, 1) if not each.taken_back}

    def with_consignment(self, number: int, changed: Consignment) -> Self:
        listed = enumerate(self.consignments, 1)
        return self.but(consignments=tuple(changed if n == number else each for n, each in listed))

    def shares(self, *consignments: int) -> dict[int, Share]:
        listed = enumerate(self.ledger.commitments)
        return {place: each for place, each in listed if each.consignment in consignments}

    def received(self, consignment: int) -> bool:
        """Whether any of it has come."""
        return any(each.moved(Move.ARRIVED) for each in self.shares(consignment).values())

    def loans(self, move: Move) -> dict[int, int]:
        """How many of each share that has to go back can still make the move, by place."""
        due = self.ledger.due(move).items()
        return {place: each.due(move) for place, each in due if self.lines[each.line].duration}

    @property
    def lent(self) -> dict[int, int]:
        return self.loans(Move.RELEASED)

    @property
    def tallies(self) -> list[Tally]:
        shares = defaultdict[int, dict[int, Share]](dict)
        for place, each in self.shares(*self.sent).items():
            shares[each.line][place] = each
        listed = enumerate(zip(self.lines, self.ledger.sums(), strict=True))
        return [Tally(at + 1, line, sums, shares[at]) for at, (line, sums) in listed]

    @property
    def short(self) -> list[Tally]:
        return [tally for tally in self.tallies if tally.short]

    @property
    def highest_level(self) -> str:
        carrying = {each.consignment for each in self.ledger.commitments if each.committed}
        return max((self.sent[n].level for n in carrying), key=LEVELS.index, default="")

    @property
    def claims(self) -> dict[str, int]:
        """What it holds of each allocation: nothing as a draft, and only what it took once over."""
        if not (self.preallocated and self.submitted):
            return {}
        held, over = Counter[str](), self.ending in (Ending.CANCELLED, Ending.CLOSED)
        for line, sums in zip(self.lines, self.ledger.sums(), strict=True):
            # A return does not say which were damaged, so those are taken to go back first.
            restocked = max(0, sums.released - sums.damaged)
            held[line.claim] += (sums.committed if over else line.approved) - restocked
        return dict(+held)

    @property
    def rdmhc(self) -> Party:
        return p.region_of(self.county)

    @property
    def relayed_to(self) -> tuple[Party, ...]:
        return (self.rdmhc, *self.at_state) if self.at_region else ()

    @property
    def viewers(self) -> frozenset[Party]:
        desks = (desk(self.county) for desk in p.COUNTY_DESKS)
        return frozenset((self.filer, *desks, self.rdmhc, *self.at_state))

    @property
    def coordinators(self) -> tuple[Party, ...]:
        return p.MHOAC(self.county), p.DUTY_OFFICER()

    @property
    def approval_time(self) -> datetime | None:
        return None if self.undecided else max(each.at for each in self.county_approvals)

    @property
    def seeking(self) -> bool:
        return self.submitted is not None

    @property
    def undecided(self) -> bool:
        return self.stage is not Stage.APPROVED

    @property
    def status(self) -> str:
        if self.ending or self.undecided:
            return self.ending or self.stage
        if not self.sent:
            where = "the state" if self.at_state else "the region"
            return f"With {where}" if self.at_region else Stage.APPROVED
        if short := len(self.ledger.short()):
            filled = len(self.lines) - short
            return f"{filled} of {len(self.lines)} lines filled" if filled else "Being filled"
        return "Filled" if self.ledger.due(Move.ARRIVED) else "Received"
