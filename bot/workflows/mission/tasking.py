"""What each agency is asked for, offers and sends, and what that leaves to be found."""

from collections import Counter
from collections.abc import Collection, Iterable
from datetime import datetime
from enum import StrEnum
from typing import Self

from bot.workflows.core.ledger import Ledger, Line, Move, Movement
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Prose, Value
from bot.workflows.core.supply import state as supply
from bot.workflows.mission.positions import (
    AGENCY,
    CREW_AGENCIES,
)
from bot.workflows.mission.terms import Resourcing, Terms


class Standing(StrEnum):
    ASKED = "asked"
    AVAILABLE = "available"
    UNAVAILABLE = "unavailable"
    NOT_NEEDED = "not needed"
    # The request changed in kind since it was asked.
    LAPSED = "to be asked again"
    TASKED = "tasked"
    RELEASED = "released"


ENGAGED = (Standing.ASKED, Standing.AVAILABLE, Standing.TASKED)
PROVIDING = (Standing.TASKED, Standing.RELEASED)


class Share(supply.Share):
    """What an agency offers or sends of one line."""

    # Its place in the agency's Section 3, once it is listed there.
    row: int | None = None
    contact: Prose = ""


Book = Ledger[Line, Share]


class Provider(Value):
    standing: Standing = Standing.ASKED
    # How many of each line it was asked for. Empty means the whole request.
    asked_for: dict[int, int] = {}  # noqa: RUF012 - pydantic copies the default
    # Its standing and the size of each share before its last answer, while that can be undone.
    before: Standing | None = None
    shares_before: dict[int, int] = {}  # noqa: RUF012
    # How many more of each line it was asked for once tasked, until it answers.
    rest: dict[int, int] = {}  # noqa: RUF012
    # Region wants the EDO briefed as soon as it says yes.
    brief_at_once: bool = False


class Tasking(supply.Supplied):
    """The part of a mission that is between its terms and the agencies."""

    terms: Terms
    ledger: Book = Book()
    providers: dict[str, Provider] = {}  # noqa: RUF012 - pydantic copies the default
    # How many inmate crews, by line, had yet to arrive when one of their agencies last backed out.
    crews_lost: dict[int, int] = {}  # noqa: RUF012

    def agencies(self, *standings: Standing) -> list[Party]:
        return [AGENCY(name) for name, each in self.providers.items() if each.standing in standings]

    @property
    def sought(self) -> list[Party]:
        return self.agencies(Standing.ASKED, Standing.AVAILABLE)

    def sender(self, share: Share) -> Party:
        return AGENCY(share.provider)

    def with_standing(self, standing: Standing, agencies: Iterable[Party]) -> Self:
        moved = {
            party.area: self.providers.get(party.area, Provider()).but(
                standing=standing, before=None, shares_before={}, rest={}
            )
            for party in agencies
        }
        return self.but(providers=self.providers | moved).without_offers(*moved)

    def with_provider(self, agency: str, **changes: object) -> Self:
        return self.but(providers=self.providers | {agency: self.providers[agency].but(**changes)})

    def with_answers_final(self) -> Self:
        """A copy in which no agency's answer can be undone.

        Undo answer must not bring back a standing that a later decision has overtaken.
        """
        final = {k: each.but(before=None, shares_before={}) for k, each in self.providers.items()}
        return self.but(providers=final)

    def without_offers(self, *agencies: str) -> Self:
        ledger = self.ledger
        for place, share in enumerate(ledger.commitments):
            if share.offered and share.provider in agencies:
                ledger = ledger.with_commitment(place, quantity=0)
        return self.but(ledger=ledger)

    def shares(self, agency: str) -> dict[int, Share]:
        return {place: each for place, each in self.ledger.of(agency).items() if each.committed}

    @property
    def suppliers(self) -> list[Party]:
        """Those tasked or released, and any that delivered something before it backed out."""
        listed = self.providers.items()
        return [AGENCY(n) for n, each in listed if each.standing in PROVIDING or self.shares(n)]

    def section_3(self, agency: str) -> list[Share]:
        listed = (each for each in self.ledger.of(agency).values() if each.row is not None)
        return sorted(listed, key=lambda each: each.row or 0)

    @property
    def whole(self) -> dict[int, int]:
        """All that is asked for, by line. One with no quantity counts as 1."""
        return {place: each.quantity or 1 for place, each in self.lines.items()}

    def wanted_from(self, agency: str) -> dict[int, int]:
        """What the agency was asked for, less what has been committed or dropped since."""
        whole, short = self.whole, self.short
        asked = {p: n for p, n in self.providers[agency].asked_for.items() if p in whole} or whole
        return {p: min(n, short[p]) for p, n in asked.items() if p in short} or asked

    @property
    def rests(self) -> dict[str, dict[int, int]]:
        """What more each tasked agency is asked for, as far as it is still short."""
        short = self.short
        return {
            agency: rest
            for agency, each in self.providers.items()
            if each.standing is Standing.TASKED
            and (rest := {p: min(n, short[p]) for p, n in each.rest.items() if p in short})
        }

    def without_met_rests(self) -> Self:
        """A copy in which an ask for more that was met stays ended, whatever falls short next."""
        rests = self.rests
        kept = {k: each.but(rest=rests.get(k, {})) for k, each in self.providers.items()}
        return self.but(providers=kept)

    @property
    def unoffered(self) -> dict[int, int]:
        """What would be short if every offer were approved."""
        return self.but(ledger=self.approving(self.providers)).short

    @property
    def unsought(self) -> dict[int, int]:
        """The same, without what agencies have been asked for and not yet answered."""
        left = self.unoffered
        asked = [self.wanted_from(agency.area) for agency in self.agencies(Standing.ASKED)]
        for wanted in (*asked, *self.rests.values()):
            for place, quantity in wanted.items():
                left[place] = left.get(place, 0) - quantity
        return {place: quantity for place, quantity in left.items() if quantity > 0}

    def approving(self, agencies: Iterable[str]) -> Book:
        """The ledger with these agencies' offers committed."""
        ledger = self.joint_ledger
        for agency in dict.fromkeys(map(self.counted_under, agencies)):
            for place, share in ledger.of(agency).items():
                if share.offered:
                    ledger = ledger.with_commitment(place, offered=False)
        return ledger

    @property
    def crews(self) -> bool:
        return self.terms.kind is Resourcing.CREWS

    def counted_under(self, agency: str) -> str:
        """The agency whose shares hold what this one provides."""
        return CREW_AGENCIES[0] if self.crews and agency in CREW_AGENCIES else agency

    @property
    def crews_at_work(self) -> bool:
        return self.crews and any(p.area in CREW_AGENCIES for p in self.agencies(Standing.TASKED))

    def partners(self, agencies: Collection[Party]) -> list[Party]:
        """The tasked agency that provides inmate crews with these, if it is not one of them."""
        pair = list(map(AGENCY, CREW_AGENCIES)) if self.crews else []
        others = (each for each in self.agencies(Standing.TASKED) if each not in agencies)
        return [each for each in others if each in pair] if {*pair} & {*agencies} else []

    @property
    def crews_stopped(self) -> bool:
        """Whether one of their agencies has backed out, and has not been approved again."""
        return bool(self.crews_lost and self.missing_crew_agencies(*PROVIDING))

    def keeping_out(self, before: Self, at: datetime) -> Self:
        """Stands down what turns out not to have come from an agency that has since backed out."""
        ledger, lost = self.ledger, Counter(self.crews_lost)
        for place, was in enumerate(before.ledger.commitments):
            share, out = ledger.commitments[place], self.is_out(was.provider)
            # More that is committed is said on purpose.
            if out and share.committed == was.committed and (more := share.coming - was.coming) > 0:
                ledger = ledger.moving(place, Movement(move=Move.STOOD_DOWN, quantity=more, at=at))
                lost.update({share.line: more} if self.is_stopped(was.provider) else {})
        return self.but(ledger=ledger, crews_lost=dict(lost))

    def is_out(self, agency: str) -> bool:
        """Whether nothing more is to come from it, though it may have delivered something."""
        return self.is_stopped(agency) or AGENCY(agency) not in self.agencies(*PROVIDING)

    def is_stopped(self, agency: str) -> bool:
        """Whether it holds inmate crews that are stopped."""
        return self.crews_stopped and agency == CREW_AGENCIES[0]

    def missing_crew_agencies(self, *standings: Standing) -> list[Party]:
        present = self.agencies(*standings)
        return [party for party in map(AGENCY, CREW_AGENCIES) if party not in present]

    @property
    def joint_ledger(self) -> Book:
        """The ledger with inmate crews offered once: by CAL FIRE, as many as both can provide."""
        ledger, (lead, partner) = self.ledger, CREW_AGENCIES
        if not (self.crews and AGENCY(partner) in self.agencies(Standing.AVAILABLE)):
            return ledger
        theirs = {place: each for place, each in ledger.of(partner).items() if each.offered}
        if AGENCY(lead) in self.agencies(Standing.TASKED):
            # CDCR is back, and CAL FIRE has stood by its yes.
            offers, left = theirs, Counter(self.short)
        else:
            offers = {place: each for place, each in ledger.of(lead).items() if each.offered}
            left = sum((Counter({e.line: e.quantity}) for e in theirs.values()), Counter[int]())
        for place, share in offers.items():
            joint = [share, *(each for each in theirs.values() if each.line == share.line)]
            eta = max(filter(None, (each.eta for each in joint)), default=None)
            fewer, part = min(share.quantity, left[share.line]), any(each.part for each in joint)
            ledger = ledger.with_commitment(
                place, provider=lead, quantity=fewer, eta=eta, part=part
            )
            left[share.line] -= fewer
        return self.but(ledger=ledger).without_offers(partner).ledger

    @property
    def offers(self) -> list[Party]:
        """The agencies that an approval could task."""
        available = self.agencies(Standing.AVAILABLE)
        return [each for each in available if each.area in CREW_AGENCIES or not self.crews]

    @property
    def offered(self) -> bool:
        """Whether an agency is available to approve. Inmate crews need both agencies (Stage 2)."""
        missing = self.crews and self.missing_crew_agencies(Standing.AVAILABLE, Standing.TASKED)
        return bool(self.offers) and not missing

    @property
    def staffed(self) -> bool:
        """Whether an agency is tasked with what the request now asks for."""
        if self.crews and self.missing_crew_agencies(*PROVIDING):
            return False
        return bool(self.agencies(Standing.TASKED))

    @property
    def supplied(self) -> bool:
        """Whether an agency is tasked, or one that no longer is has delivered something."""
        delivered = any(each.committed for each in self.ledger.commitments)
        return self.staffed or (delivered and (self.crews_stopped or not self.crews))

    @property
    def covered(self) -> bool:
        """Whether an agency is tasked, or what was delivered is all that is still wanted."""
        return self.staffed or (self.supplied and not self.short)
