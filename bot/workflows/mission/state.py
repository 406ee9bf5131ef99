"""A mission request: whose it is, and how far it has come."""

from datetime import datetime, timedelta
from typing import Self

from bot.workflows.core.closing import Ending
from bot.workflows.core.places import Where
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Prose, Value
from bot.workflows.core.state import Urgency
from bot.workflows.mission.positions import (
    AGENCY,
    CSWC,
    EDO,
    MISSION_CHANNEL,
    OPERATIONAL_AREA,
    REGION,
    REGION_OF,
    REGIONAL_DESKS,
)
from bot.workflows.mission.tasking import ENGAGED, Standing, Tasking
from bot.workflows.mission.terms import Priority, Terms


class Release(Value):
    """What one Release step released, kept so that it can be undone."""

    agencies: tuple[str, ...]
    # Each is a share, and a place among its movements.
    moves: tuple[tuple[int, int], ...] = ()
    crews: bool
    # None in older records.
    at: datetime | None = None


class Mission(Tasking):
    county: str
    # None for a mission that was imported.
    filed_by: int | None
    caller: Prose = ""
    # How many of each line each Drop step dropped, kept so that it can be undone.
    drops: tuple[dict[int, int], ...] = ()

    # What Region asked for, while the request is back with the county.
    missing: Prose = ""
    verified: bool = False
    briefed: bool = False
    # The agencies whose offers the last brief covered, until the approval.
    briefed_on: tuple[str, ...] = ()
    # The Duty Chief's answer on the crews; None until called.
    chief_confirms: bool | None = None
    held: bool = False
    approved_at: datetime | None = None
    requester_told: bool = False
    extended_to: datetime | None = None
    overrun: bool = False
    releases: tuple[Release, ...] = ()
    released: bool = False
    chief_call_owed: bool = False
    # The Duty Chief was told of a release or an ending that has since been taken back.
    chief_misled: bool = False
    ending: Ending | None = None

    def renamed(self, incident: str) -> Self:
        return self.with_terms(self.terms.but(incident=incident))

    def with_priority(self, name: str, own: str) -> Self:
        return self.with_terms(self.terms.but(priority=Priority(name.lower())))

    def with_terms(self, terms: Terms) -> Self:
        """A copy with new terms. They include the incident, so this may move the request."""
        return self.but(terms=terms, incident=terms.incident)

    @property
    def requester(self) -> Party:
        return OPERATIONAL_AREA(self.county)

    @property
    def where(self) -> Where:
        return Where((self.terms.location,), "California", self.county)

    @property
    def area(self) -> str:
        return REGION_OF[self.county]

    @property
    def region(self) -> Party:
        return REGION(self.area)

    @property
    def channel(self) -> Party:
        return MISSION_CHANNEL(self.area)

    @property
    def viewers(self) -> frozenset[Party]:
        desks = (desk(self.area) for desk in REGIONAL_DESKS)
        return frozenset((self.requester, *desks, *map(AGENCY, self.providers)))

    @property
    def coordinators(self) -> tuple[Party, ...]:
        return self.region, EDO()

    @property
    def trackers(self) -> list[Party]:
        return [self.region]

    @property
    def amenders(self) -> list[Party]:
        if self.approved_at:
            return [EDO()]
        return [self.region, EDO(), *([] if self.verified else [self.requester])]

    def escalation(self, party: Party) -> Party | None:
        return {
            OPERATIONAL_AREA.key: self.region,
            AGENCY.key: self.region,
            REGION.key: EDO(),
            EDO.key: CSWC(),
        }.get(party.position)

    @property
    def ended(self) -> bool:
        return self.ending is not None

    @property
    def approval_time(self) -> datetime | None:
        return self.approved_at

    @property
    def needed_by(self) -> datetime | None:
        return self.terms.needed_at

    @property
    def seeking(self) -> bool:
        return not (self.released or self.ended)

    @property
    def unweighed(self) -> bool:
        """Region has weighed it by Verify, and the agencies asked next may not see the other."""
        return not (self.verified or self.ended)

    @property
    def undecided(self) -> bool:
        return self.approved_at is None

    @property
    def stalled(self) -> bool:
        return self.seeking and not (self.undecided or self.covered)

    @property
    def status(self) -> str:
        stages = (
            (self.ending, str(self.ending)),
            (self.released, "Released"),
            (self.held, "On hold"),
            (self.missing, "Returned for more information"),
            (not self.verified, "Awaiting verification"),
            (self.briefed, "Awaiting approval"),
            (self.offered, "Agency available"),
            (self.covered and self.overrun, "Past its expected end"),
            (self.staffed and self.short, "Approved in part"),
            (self.covered, "Approved"),
            (self.agencies(Standing.ASKED), "Awaiting agency"),
        )
        return next((status for reached, status in stages if reached), "Needs an agency")

    @property
    def owed(self) -> bool:
        """Whether Region has begun to look, and has yet to ask anyone for some of it.

        What the first offers leave short is owed once the EDO has decided on them.
        """
        begun = self.approved_at or (self.agencies(Standing.ASKED) and not self.offered)
        looking = self.staffed or (begun and not self.held and (self.supplied or not self.crews))
        return bool(looking and self.seeking and self.unsought)

    @property
    def news_urgency(self) -> Urgency:
        """For what must be seen, but brings no help sooner. It is never lifesaving."""
        return Urgency.ROUTINE if self.terms.priority is Priority.ROUTINE else Urgency.URGENT

    def standing_of(self, agency: str) -> str:
        """In words. An agency keeps its standing through a call-off, which can be undone."""
        standing = self.providers[agency].standing
        off = self.ending in (Ending.CANCELLED, Ending.WITHDRAWN)
        return "stood down" if off and standing is Standing.TASKED else standing

    @property
    def needs_agency(self) -> bool:
        """Whether nothing can come of the request until Region asks another agency."""
        if self.held or self.briefed or self.offered or self.covered:
            return False
        one_missing = self.crews and self.missing_crew_agencies(*ENGAGED)
        return bool(one_missing or not self.agencies(Standing.ASKED))

    @property
    def awaits_an_ask(self) -> bool:
        """Whether Region has to ask an agency now, for all of it or for some."""
        return self.needs_agency or self.owed

    @property
    def expected_end(self) -> datetime | None:
        if self.extended_to or not (self.approved_at and self.terms.hours):
            return self.extended_to
        start = max(self.approved_at, self.terms.needed_at or self.approved_at)
        return start + timedelta(hours=self.terms.hours)
