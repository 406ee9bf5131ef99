"""A request for mutual aid: what is wanted, how far up it has gone, and who is sending what."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Self
from zoneinfo import ZoneInfo

from bot.workflows.core.closing import Ending
from bot.workflows.core.ledger_words import amount
from bot.workflows.core.places import Where
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.prose import Fact, Prose, facts
from bot.workflows.core.wording import dotted, series
from bot.workflows.firemap import positions as p
from bot.workflows.firemap.directory import Agency
from bot.workflows.firemap.geography import REGION_OF, REGIONS, place
from bot.workflows.firemap.request.terms import Assessment, Details, Response, Terms
from bot.workflows.firemap.request.units import (
    AT_HOME,
    DEPLOYED,
    ENGAGED,
    SENT,
    Ledger,
    Standing,
    Unit,
    seated,
)
from bot.workflows.firemap.resources import AIRCRAFT, ASSETS, HAZMAT, NAMES, Asset, esf_of
from bot.workflows.firemap.situation import Briefing
from bot.workflows.firemap.writing import Orders

# Medical, and search and rescue.
_SAVING_LIFE = ("8", "9")


def senders(units: Iterable[Unit]) -> list[Party]:
    return distinct(unit.sender.party for unit in units)


def listed(quantities: Mapping[str, int]) -> str:
    return ", ".join(f"{number} x {NAMES[code]}" for code, number in quantities.items())


def counted(units: Iterable[Unit]) -> str:
    return listed(Counter(unit.type for unit in units))


class Request(Orders):
    agency: Party
    county: str
    terms: Terms
    ledger: Ledger
    # Each coordinator who has had it to fill, lowest first.
    chain: tuple[Party, ...] = ()
    # The requester and any borrowers, as the table of departments had them.
    directory: tuple[Agency, ...] = ()
    response_changed_at: datetime | None = None
    staging: Prose = ""
    briefing: Briefing = Briefing()
    details: Details = Details()
    assessment: Assessment = Assessment()
    assessed_by: tuple[Party, ...] = ()

    numbered: bool = False
    # The SEOC was active when the State last had it in hand.
    seoc: bool = False
    webeoc: Prose = ""
    emac: bool = False
    # What makes a hazardous release reportable; None until someone has said.
    reportable: tuple[str, ...] | None = None

    # Other coordinators who were asked to fill it, and those of them yet to answer.
    helpers: tuple[Party, ...] = ()
    awaited: tuple[Party, ...] = ()
    k9_offered: tuple[str, ...] = ()
    # Warnings of designators that a merger of incidents has doubled.
    doubled: tuple[str, ...] = ()
    ending: Ending | None = None

    def phone(self, party: Party) -> str:
        known = (*self.directory, *(unit.sender for unit in self.units))
        return next((each.phone for each in reversed(known) if each.party == party), "")

    @property
    def units(self) -> tuple[Unit, ...]:
        return self.ledger.commitments

    @property
    def requester(self) -> Party:
        return self.agency

    @property
    def agency_name(self) -> str:
        """A department's own name, or the desk of a coordinator who asked for no department."""
        return self.agency.area if self.agency.position == p.DEPARTMENT.key else str(self.agency)

    @property
    def esf(self) -> str:
        return self.terms.esf

    @property
    def region(self) -> str:
        return REGION_OF[self.county]

    @property
    def where(self) -> Where:
        texts = self.briefing.location, self.staging, self.details.landing
        return Where(texts, "Missouri", self.county)

    @property
    def area(self) -> str:
        return place(self.region)

    @property
    def holder(self) -> Party:
        return self.chain[-1]

    @property
    def statewide(self) -> bool:
        return p.STATEWIDE() in self.chain

    @property
    def channel(self) -> Party:
        return p.MISSION_CHANNEL(self.region)

    @property
    def coordinators(self) -> tuple[Party, ...]:
        """Its coordinators. Whoever has it to fill comes first, and so makes its calls."""
        seniors = (p.REGION(self.region), p.STATEWIDE())
        others = (party for party in (*self.chain, *self.helpers) if party not in seniors)
        return tuple(distinct((self.holder, *others, *seniors)))

    @property
    def viewers(self) -> frozenset[Party]:
        home = (self.requester, p.COUNTY(self.county), p.STAGING(self.region))
        regions = REGIONS if self.numbered else (self.region,)
        lent_to = (move.borrower for unit in self.units for move in unit.moves)
        others = (*senders(self.units), *lent_to, p.EMAC() if self.emac else None)
        return frozenset(distinct((*home, *self.coordinators, *map(p.REGION, regions), *others)))

    def escalation(self, party: Party) -> Party | None:
        if party.position not in (p.DEPARTMENT.key, p.OTHER_STATE.key, p.STAGING.key):
            return p.above(party)
        ordering = (unit.ordered.by for unit in self.units[::-1] if unit.sender.party == party)
        return next(ordering, self.chain[0])

    @property
    def ended(self) -> bool:
        return self.ending is not None

    @property
    def needed_by(self) -> datetime | None:
        return self.details.needed_at

    @property
    def undecided(self) -> bool:
        return not (self.numbered or any(unit.fills for unit in self.units))

    @property
    def status(self) -> str:
        short = ", partly unfilled" if self.unfilled else ""
        stages = (
            (self.ending, str(self.ending)),
            (self.standing(*DEPLOYED), f"Deployed{short}"),
            (self.standing(*AT_HOME), f"Activated{short}"),
            (self.unfilled and self.statewide, "With the State"),
            (self.unfilled and self.holder == p.REGION(self.region), "With the Region"),
            (self.unfilled, "With the county"),
            (any(unit.fills for unit in self.units), "Demobilized"),
            (self.assets, "State or federal asset asked for"),
        )
        return next((status for reached, status in stages if reached), "Nothing left to fill")

    @property
    def requested(self) -> str:
        return ", ".join(amount(line.quantity, line) for line in self.ledger.lines if line.quantity)

    @property
    def wanted(self) -> Counter[str]:
        return self._by_type({at: line.quantity for at, line in enumerate(self.ledger.lines)})

    @property
    def to_find(self) -> dict[int, int]:
        """What is short and has been asked of no sender, by line."""
        left = {at: (sums.short or 0) - sums.offered for at, sums in self.ledger.short().items()}
        return {at: number for at, number in left.items() if number > 0}

    @property
    def unfilled(self) -> Counter[str]:
        return self._by_type(self.to_find)

    @property
    def given_up(self) -> Counter[str]:
        return self._by_type({at: sums.dropped for at, sums in enumerate(self.ledger.sums())})

    @property
    def shortfall(self) -> tuple[Fact, ...]:
        return facts(("Unfilled", listed(self.unfilled)))

    def _by_type(self, numbers: Mapping[int, int]) -> Counter[str]:
        lines = self.ledger.lines
        return sum((Counter({lines[at].resource: n}) for at, n in numbers.items()), Counter())

    @property
    def assets(self) -> dict[str, Asset]:
        return {code: ASSETS[code] for code in self.wanted if code in ASSETS}

    @property
    def hazmat(self) -> bool:
        return self.esf == HAZMAT or bool({"HMT", "dnr", "cst"} & self.wanted.keys())

    @property
    def lifesaving(self) -> bool:
        """Whether medical or rescue help is wanted at once. Life comes before property (IV.A)."""
        esfs = {self.esf, *(esf_of(code, "") for code in self.wanted)}
        return self.terms.response is Response.IMMEDIATE and not esfs.isdisjoint(_SAVING_LIFE)

    @property
    def flying(self) -> bool:
        return bool(AIRCRAFT & {*self.wanted, *(unit.type for unit in self.units)})

    @property
    def sent(self) -> list[Unit]:
        return self.standing(*SENT)

    @property
    def declined(self) -> list[Party]:
        """The senders whose latest order here they declined."""
        latest = {unit.sender.party: unit.standing for unit in self.units}
        return [party for party, standing in latest.items() if standing is Standing.DECLINED]

    @property
    def placarded(self) -> list[Unit]:
        return [unit for unit in self.standing(*ENGAGED) if unit.number]

    @property
    def met(self) -> bool:
        """Whether nothing is left to find, and every sender has answered."""
        return not (self.unfilled or self.standing(Standing.ASKED))

    def answered_by(self, coordinator: Party) -> Self:
        return self.but(awaited=tuple(each for each in self.awaited if each != coordinator))

    def standing(self, *standings: Standing) -> list[Unit]:
        return [unit for unit in self.units if unit.standing in standings]

    def asked_of(self, sender: Party) -> dict[int, Unit]:
        """The units that it has yet to accept or decline, by place."""
        asked = ((at, u) for at, u in enumerate(self.units) if u.standing is Standing.ASKED)
        return {at: unit for at, unit in asked if unit.sender.party == sender}

    def with_units(self, changed: Mapping[int, Unit]) -> Self:
        units = tuple(changed.get(at, unit) for at, unit in enumerate(self.units))
        return self.with_ledger(self.ledger.but(commitments=units))

    def with_ledger(self, ledger: Ledger) -> Self:
        return self.but(ledger=seated(ledger))

    def items(self, zone: ZoneInfo) -> tuple[Fact, ...]:
        """The Activation's items that are known, and a line that names those to follow."""
        unknown = (f.label for at, f in Briefing.fields().items() if not getattr(self.briefing, at))
        return self.briefing.facts(zone) + facts(("To follow", series(unknown).capitalize()))

    def order(self, zone: ZoneInfo) -> tuple[Fact, ...]:
        units = (f"{u}{' (recalled)' * u.recalled}" for u in self.units if u.fills or u.recalled)
        return facts(
            ("Order", f"{self.terms.response} Activation"),
            ("Activated", ", ".join(units)),
            ("Requesting agency", dotted(self.agency_name, self.county, self.details.contact)),
            ("Staging area", self.staging),
        ) + self.items(zone)
