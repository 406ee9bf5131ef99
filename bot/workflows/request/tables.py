"""Requests that were open before the bot, or were handled on paper."""

from datetime import datetime
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import create_model

from bot.workflows.core import backlog
from bot.workflows.core.backlog import Backlog, Happening, PastRow, Status
from bot.workflows.core.cells import any_name, line, one_of, paragraph
from bot.workflows.core.closing import Ending
from bot.workflows.core.roster_row import LONGEST_AREA
from bot.workflows.core.table import Column
from bot.workflows.request.filing import field_name, new
from bot.workflows.request.state import Act, Answer, Assignment, Request
from bot.workflows.request.terms import SUPPLIER, Terms

_SUPPLIER = Column(
    knowing=lambda known: any_name(known.roster.areas(SUPPLIER), LONGEST_AREA), also=("filled by",)
)


def _approved(request: Request, at: datetime) -> Request:
    rung = request.rungs[-1]
    act = Act(step="approve", party=rung.approver or rung.desk, at=at, lines={})
    return request.approving(rung, request.short).but(acts=(act,))


def _filled(request: Request, name: str) -> Request:
    supplier, short = SUPPLIER(name), request.short
    asked = Assignment(supplier=supplier, desk=request.rungs[-1].desk, lines=short, answered=True)
    fills = request.in_full(supplier, short)
    return request.but(ledger=request.ledger.committing(*fills), assignments=(asked,))


def requests(kind: type[Request]) -> Backlog:
    ladder, labels = kind.ladder, [each.label for each in kind.ladder.profile.field]
    area_column = Column(
        knowing=lambda known: (
            any_name((*ladder.areas.names, *known.roster.areas(ladder.requester)), LONGEST_AREA)
            if ladder.areas.open
            else one_of("area", ladder.areas.names)
        ),
        also=("requester", ladder.requester.name),
    )

    class PastRequest(PastRow):
        number: Annotated[str, Column(backlog.number, also=("request number",))]
        area: Annotated[str, area_column]
        incident: Annotated[str, Column(line(120), also=("incident name",))]
        task: Annotated[str, Column(paragraph(), also=("description",))]
        resources: Annotated[str, Column(paragraph())]
        priority: Annotated[str, Column(one_of("priority", ladder.priorities))] = (
            ladder.usual_priority
        )
        location: Annotated[str, Column(line(500), also=("where needed",))] = ""
        contact: Annotated[str, Column()] = ""
        desk: Annotated[str, Column(one_of("desk", (each.name for each in ladder.desks)))] = ""
        supplier: Annotated[str, _SUPPLIER] = ""
        requested: backlog.Requested
        approved: backlog.Approved = None
        status: backlog.PastStatus = None
        ended: backlog.Ended = None

        def check(self) -> None:
            desks = ["", *(rung.desk.label for rung in ladder.route(self.area))]
            backlog.check(self, ("desk", self.desk not in desks, "It does not serve that area."))

        def history(self, now: datetime) -> list[Happening]:
            terms = Terms(**{name: value for name, value in self if name in Terms.fields()})
            answers = (Answer(label=e, text=getattr(self, field_name(e))) for e in labels)
            request = new(kind, self.area, terms, self.requested)
            request = request.but(answers=tuple(each for each in answers if each.text))
            history = [Happening("file", "Filed", self.requested, request)]
            route, at = ladder.route(self.area), self.approved or self.requested
            if to := next((n for n, rung in enumerate(route) if rung.desk.label == self.desk), 0):
                passed = dict.fromkeys(request.lines, to)
                request = request.but(rungs=tuple(route[: to + 1]), passed=passed)
                summary = f"Passed up to {route[to].desk}"
                history.append(Happening("passed", summary, self.requested, request))
            if self.approved:
                request = _approved(request, at)
                history.append(Happening("approve", "Approved", at, request))
            if self.supplier:
                request = _filled(request, self.supplier)
                history.append(Happening("filled", f"Filled by {self.supplier}", at, request))
            if self.ended:
                ending = Ending.CANCELLED if self.status is Status.CANCELLED else Ending.CLOSED
                step = "close" if ending is Ending.CLOSED else "cancel"
                history.append(Happening(step, ending, self.ended, request.but(ending=ending)))
            return history

    own: dict[str, Any] = {
        field_name(label): (Annotated[str, Column(paragraph(), also=(label,))], "")
        for label in labels
    }
    row = create_model("PastRequest", __base__=PastRequest, **own)

    def row_of(number: str, state: Request, zone: ZoneInfo, ended: datetime | None) -> PastRow:
        sent = (each.provider for each in state.supplied)
        over = Status.CLOSED if state.supplied else Status.CANCELLED
        return row.model_validate(
            dict(state.terms)
            | {field_name(each.label): each.text for each in state.answers}
            | {"number": number, "area": state.asker.area, "desk": state.rungs[-1].desk.label}
            | {"supplier": "" if state.short else next(sent, "")}
            | backlog.times(state, zone, ended, over)
        )

    sample = row.model_validate(
        {
            "number": ladder.profile.number.format(year=2025, serial=41).upper(),
            "area": next(ladder.sample_roster()).party.area,
            "incident": "December Storms",
            "task": "Keep the shelter running",
            "resources": "2 generators, 200 cots",
            "desk": ladder.route(next(ladder.sample_roster()).party.area)[0].desk.label,
            "requested": datetime(2025, 12, 22, 14, 10, tzinfo=ladder.zone),
            "status": Status.OPEN,
        }
    )
    return Backlog("requests", row, (sample,), kind="request", row_of=row_of)
