"""Missions that were open before the bot, or were handled on paper."""

from datetime import datetime
from typing import Annotated
from zoneinfo import ZoneInfo

from bot.workflows.core import backlog
from bot.workflows.core.backlog import Backlog, Happening, PastRow, Status
from bot.workflows.core.cells import (
    Reader,
    any_name,
    line,
    meaning,
    one_of,
    paragraph,
    several,
    whole,
)
from bot.workflows.core.closing import Ending
from bot.workflows.core.ledger import Line, Move, Movement
from bot.workflows.core.roster_row import LONGEST_AREA, LONGEST_NAME
from bot.workflows.core.table import AnyTable, Column, Known
from bot.workflows.core.wording import series
from bot.workflows.mission.positions import AGENCY, CREW_AGENCIES, REGION_OF
from bot.workflows.mission.state import Mission
from bot.workflows.mission.tasking import Book, Share, Standing
from bot.workflows.mission.terms import MOST_HOURS, ZONE, Priority, Resourcing, Terms

MOST_AGENCIES = 10


_KINDS = {
    **dict.fromkeys(("agency", "state agency resource"), Resourcing.AGENCY),
    **dict.fromkeys(("crews", "inmate crews"), Resourcing.CREWS),
}


def _agencies(known: Known) -> Reader:
    return several(any_name((*known.roster.areas(AGENCY), *CREW_AGENCIES), LONGEST_AREA))


class PastMission(PastRow):
    number: Annotated[str, Column(backlog.number, also=("mission number", "mission no"))]
    county: Annotated[str, Column(one_of("county", REGION_OF), also=("operational area", "OA"))]
    incident: Annotated[str, Column(line(120), also=("incident name",))]
    mission: Annotated[str, Column(paragraph(), also=("task", "description"))]
    resources: Annotated[str, Column(paragraph())] = ""
    kind: Annotated[Resourcing, Column(meaning("kind", _KINDS))] = Resourcing.AGENCY
    priority: Annotated[Priority, Column(one_of("priority", Priority))] = Priority.URGENT
    location: Annotated[str, Column(line(500), also=("where needed",))] = ""
    contact: Annotated[str, Column()] = ""
    agency: Annotated[tuple[str, ...], Column(knowing=_agencies, also=("agencies",))] = ()
    requested: backlog.Requested
    approved: backlog.Approved = None
    approver: Annotated[str, Column(line(LONGEST_NAME), also=("approved by",))] = ""
    hours: Annotated[int | None, Column(whole(1, MOST_HOURS), also=("duration in hours",))] = None
    status: backlog.PastStatus = None
    ended: backlog.Ended = None

    def check(self) -> None:
        over, crews = self.status not in (None, Status.OPEN), self.kind is Resourcing.CREWS
        backlog.check(
            self,
            ("agency", not (self.agency or self.ended or over), "Name the agency that is tasked."),
            ("agency", len(self.agency) > MOST_AGENCIES, f"Name at most {MOST_AGENCIES}."),
            (
                "agency",
                crews and not set(self.agency) >= set(CREW_AGENCIES),
                f"Inmate crews come from both: write {'; '.join(CREW_AGENCIES)}.",
            ),
        )

    def history(self, now: datetime) -> list[Happening]:
        terms = Terms(**{name: value for name, value in self if name in Terms.fields()})
        filed = Mission(
            incident=terms.incident,
            county=self.county,
            terms=terms,
            ledger=Book(lines=(Line(item=self.resources),) if self.resources else ()),
            requested_at=self.requested,
            filed_by=None,
        )
        at, agencies = self.approved or self.requested, [AGENCY(name) for name in self.agency]
        tasked = filed.with_standing(Standing.TASKED, agencies)
        senders = [name for name in self.agency if not (filed.crews and name == CREW_AGENCIES[1])]
        shares = [Share(line=0, provider=name, quantity=1, uncounted=True) for name in senders]
        ledger = filed.ledger.committing(*(shares if self.resources else ()))
        tasked = tasked.but(ledger=ledger, verified=True, approved_at=at, requester_told=True)
        # A mission past its end is imported as overrun, so its clock does not ring.
        if not self.ended and tasked.expected_end and tasked.expected_end <= now:
            tasked = tasked.but(overrun=True)
        approval = f"Approved for {series(self.agency)}" if self.agency else "Approved"
        history = [
            Happening("file", "Filed", self.requested, filed),
            Happening("approve", approval, at, tasked, self.approver),
        ]
        if self.ended and self.status is Status.CANCELLED:
            cancelled = tasked.but(ending=Ending.CANCELLED)
            history.append(Happening("cancel", "Cancelled", self.ended, cancelled))
        elif self.ended:
            closed = tasked.with_standing(Standing.RELEASED, agencies)
            released = Movement(move=Move.RELEASED, quantity=1, at=self.ended)
            ledger = ledger.moving_each(dict.fromkeys(ledger.due(Move.RELEASED), 1), released)
            closed = closed.but(ledger=ledger, released=True, ending=Ending.CLOSED)
            history.append(Happening("close", "Closed", self.ended, closed))
        return history


def _row_of(number: str, state: Mission, zone: ZoneInfo, ended: datetime | None) -> PastMission:
    tasked = [party.area for party in state.suppliers]
    over = Status.CLOSED if state.ending is Ending.CLOSED else Status.CANCELLED
    return PastMission(
        **{name: value for name, value in state.terms if name in PastMission.columns()},
        number=number,
        county=state.county,
        agency=CREW_AGENCIES if state.crews else tuple(tasked or state.providers)[:MOST_AGENCIES],
        **backlog.times(state, zone, ended, over),
    )


def _december(day: int, hour: int, minute: int) -> datetime:
    return datetime(2025, 12, day, hour, minute, tzinfo=ZONE)


_SAMPLE = (
    PastMission(
        number="M-2025-0041",
        county="Sonoma",
        incident="Russian River Flood",
        mission="Fill and place sandbags along the levee",
        resources="2 hand crews",
        kind=Resourcing.CREWS,
        location="Guerneville",
        agency=CREW_AGENCIES,
        requested=_december(14, 6, 30),
        approved=_december(14, 7, 5),
        approver="EDO",
        hours=48,
        status=Status.CLOSED,
        ended=_december(16, 18, 0),
    ),
    PastMission(
        number="M-2025-0042",
        county="Butte",
        incident="December Storms",
        mission="Clear the slide, and keep one lane open",
        resources="2 loaders, 4 dump trucks",
        priority=Priority.ROUTINE,
        location="Highway 70 at Pulga",
        contact="Butte OES, 530-555-0101",
        agency=("Caltrans",),
        requested=_december(22, 14, 10),
        approved=_december(22, 15, 0),
        approver="EDO",
        status=Status.OPEN,
    ),
)

TABLES: tuple[AnyTable, ...] = (
    Backlog("missions", PastMission, _SAMPLE, kind="mission", row_of=_row_of),
)
