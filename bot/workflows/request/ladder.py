"""A profile's positions, and the desks that a request from each area climbs."""

from collections.abc import Iterator
from itertools import count
from zoneinfo import ZoneInfo

from bot.workflows.core.position import Areas, Party, Position
from bot.workflows.core.prose import Prose, Value
from bot.workflows.core.roster import SAMPLE_ADMINISTRATOR, Holder
from bot.workflows.core.state import Urgency
from bot.workflows.core.wording import series
from bot.workflows.request.profile import Desk, Profile
from bot.workflows.request.terms import CHANNEL, REPORTS, SUPPLIER


class Approval(Value):
    """How many of a line a desk may fill."""

    quantity: int
    # The place in the ledger of the first commitment that counts against it.
    since: int = 0
    # The one that it replaced, which stands again if this is undone.
    earlier: "Approval | None" = None


class Rung(Value):
    """A desk on a request's way. It keeps the approver that it had when the request came."""

    desk: Party
    approver: Party | None = None
    # By line.
    approved: dict[int, Approval] = {}  # noqa: RUF012 - pydantic copies the default
    # What it asked for, while the request is back with the requester.
    missing: Prose = ""

    @property
    def parties(self) -> list[Party]:
        return [self.desk, *filter(None, [self.approver])]


def _position(name: str, desk: Desk) -> Position:
    areas = Areas(desk.position.lower(), tuple(desk.areas)) if desk.areas else None
    return Position(name, areas, sees_all=not areas, essential=True)


class Ladder:
    def __init__(self, profile: Profile) -> None:
        self.profile, self.zone = profile, ZoneInfo(profile.time_zone)
        listed = profile.requester.areas
        names = tuple(listed or profile.served_areas())
        self.areas = Areas("area", names, open=profile.serves_any and not listed)
        self.requester = Position(profile.requester.position, self.areas, one_needed=True)
        self.desks = tuple(_position(desk.position, desk) for desk in profile.desk)
        approvers = (_position(desk.approver, desk) for desk in profile.desk if desk.approver)
        self.approvers = tuple(dict.fromkeys(approvers))
        self.positions = (self.requester, *self.desks, *self.approvers, SUPPLIER, CHANNEL, REPORTS)
        self.priorities = {each.name: Urgency[each.chase.upper()] for each in profile.priority}
        urgent = (name for name, urgency in self.priorities.items() if urgency is Urgency.URGENT)
        self.usual_priority = next(urgent, profile.priority[-1].name)
        self._routes: dict[str, list[Rung]] = {}

    def name_of(self, urgency: Urgency) -> str:
        """What the profile calls the priorities that are chased so."""
        names = (name for name, chased in self.priorities.items() if chased is urgency)
        return series(names, "or") or urgency.name.title()

    def route(self, area: str) -> list[Rung]:
        """The desks that serve a requester's area, lowest first."""
        if area not in self._routes:
            rungs: list[Rung] = []
            for desk in self.profile.desk:
                below = {area, *(rung.desk.area for rung in rungs)}
                own = (name for name, served in desk.areas.items() if below.intersection(served))
                if (name := next(own, "")) or not desk.areas:
                    approver = Party(desk.approver, name) if desk.approver else None
                    rungs.append(Rung(desk=Party(desk.position, name), approver=approver))
            self._routes[area] = rungs
        return self._routes[area]

    def above(self, area: str, desk: Party) -> list[Rung]:
        order = [each.key for each in self.desks]
        higher = order[order.index(desk.position) + 1 :] if desk.position in order else []
        return [rung for rung in self.route(area) if rung.desk.position in higher]

    def sample_roster(self) -> Iterator[Holder]:
        """The template that people start from, and the drill's cast."""
        parties = [*map(self.requester, self.areas.names[:3] or ("Operations", "Shelters"))]
        for position in (*self.desks, *self.approvers):
            parties += map(position, position.areas.names if position.areas else [""])
        parties += map(SUPPLIER, ("Public Works", "Rental Yard"))
        for n, party in zip(count(1), parties):
            name = f"{party.area} {party.label}".strip()[:80]
            yield Holder(party, name, f"U0REQUEST{n:03d}", f"202-555-01{n:02d}" * (n < 99))
        yield SAMPLE_ADMINISTRATOR
        yield Holder(CHANNEL(), "resource-requests", "C0RESOURCES")
        yield Holder(REPORTS(), "resource-reports", "C0RESOURCEREPORTS")
