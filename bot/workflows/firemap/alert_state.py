"""An Advisory, which only informs, or an Alert, which departments answer (VI.D.2-3)."""

from collections.abc import Iterator
from datetime import datetime
from enum import StrEnum
from zoneinfo import ZoneInfo

from bot.workflows.core.places import Where
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.prose import Fact, Value, facts
from bot.workflows.core.state import Card, Duty, Urgency
from bot.workflows.core.step import Truth
from bot.workflows.core.wording import dotted, series
from bot.workflows.firemap import positions as p
from bot.workflows.firemap import writing
from bot.workflows.firemap.directory import Agency
from bot.workflows.firemap.geography import REGIONS, place
from bot.workflows.firemap.situation import Situation

ROSTERED = "rostered "


class Answer(StrEnum):
    ROSTERED = "Rostered"
    DECLINED = "Declined"
    AWAITED = "Not answered"


class Addressee(Value):
    agency: Agency
    answer: Answer = Answer.AWAITED


class Alert(writing.Orders):
    issuer: Party
    situation: Situation
    advisory: bool = False
    # The coordinators that it went to.
    desks: tuple[Party, ...] = ()
    addressees: tuple[Addressee, ...] = ()
    extended_at: datetime | None = None
    stale: bool = False
    ending: str = ""

    @property
    def requester(self) -> Party:
        return self.issuer

    @property
    def origin(self) -> str:
        return place(self.issuer.area) if self.issuer.area in REGIONS else self.issuer.area

    @property
    def where(self) -> Where:
        return Where((self.situation.location,), "Missouri")

    @property
    def area(self) -> str:
        return place(p.region_of(self.issuer)) if self.issuer.area else "Statewide"

    @property
    def level(self) -> str:
        return "Advisory" if self.advisory else "Alert"

    @property
    def status(self) -> str:
        standing = "Alert, 24 hours old" if self.stale else "Alert in force"
        return "Advisory sent" if self.advisory else self.ending or standing

    @property
    def ended(self) -> bool:
        return self.advisory or bool(self.ending)

    @property
    def undecided(self) -> bool:
        return True

    @property
    def channel(self) -> Party:
        return p.MISSION_CHANNEL(p.region_of(self.issuer))

    @property
    def viewers(self) -> frozenset[Party]:
        return frozenset((*self.coordinators, *self.departments(*Answer)))

    @property
    def coordinators(self) -> tuple[Party, ...]:
        return *(desk for desk in self.desks if desk != self.issuer), self.issuer

    @property
    def since(self) -> datetime:
        return self.extended_at or self.requested_at

    @property
    def listening(self) -> list[Party]:
        return [*self.coordinators, *self.departments(Answer.AWAITED, Answer.ROSTERED)]

    @property
    def agencies(self) -> dict[Party, Agency]:
        return {each.agency.party: each.agency for each in self.addressees}

    def phone(self, party: Party) -> str:
        return agency.phone if (agency := self.agencies.get(party)) else ""

    def escalation(self, party: Party) -> Party | None:
        if not (agency := self.agencies.get(party)):
            # The State can pass it to a county whose Region does not have it, and cannot see it.
            above = p.above(party)
            return p.above(above) if above and above.area and above not in self.viewers else above
        nearest = (p.COUNTY(agency.county), p.REGION(agency.origin))
        return next((desk for desk in nearest if desk in self.coordinators), self.issuer)

    def callers(self, party: Party) -> tuple[Party, ...]:
        """A department is phoned by its own county or Region if they have the Alert."""
        nearest = self.escalation(party) if party in self.agencies else None
        return tuple(distinct((nearest, *self.coordinators)))

    def departments(self, *answers: Answer) -> list[Party]:
        return [each.agency.party for each in self.addressees if each.answer in answers]

    def order(self, zone: ZoneInfo) -> tuple[Fact, ...]:
        return *facts(("Order", f"Mutual Aid {self.level}")), *self.situation.facts(zone)


def _is_listening(alert: Alert, party: Party) -> bool:
    return not alert.ending and party not in alert.departments(Answer.DECLINED)


# An Advisory counts as ended from the start, but stays in force.
IN_FORCE = Truth[Alert]("in_force", _is_listening)
SITUATION = Truth[Alert]("situation", _is_listening, latest_only=True)
EXTENDED = Truth[Alert]("extended", lambda a, party: _is_listening(a, party) and not a.stale)
TRUTHS = (IN_FORCE, SITUATION, EXTENDED)


def claims(alert: Alert) -> dict[str, int]:
    rostered = (each for each in alert.addressees if each.answer is Answer.ROSTERED)
    return {} if alert.ended else {ROSTERED + each.agency.key: 1 for each in rostered}


def duties(alert: Alert) -> Iterator[Duty]:
    if alert.ended:
        return
    steps = ("use", "extend", "stand_down") if alert.stale else ("use", "stand_down")
    text = "Activate, extend or stand down" if alert.stale else "Activate or stand down"
    yield Duty(alert.issuer, text, steps, pressing=alert.stale, urgency=Urgency.ROUTINE)
    yield from writing.duties(alert)
    for party in alert.departments(Answer.AWAITED):
        yield Duty(party, "Roster or decline", ("roster", "decline"))


def card(alert: Alert, zone: ZoneInfo) -> Card:
    meaning = "Resources are likely to be needed within 24 hours."
    if alert.advisory:
        meaning = "For information only. Do not mobilize."
    elif alert.ending:
        meaning = "No longer in force."
    answers = {each: alert.departments(each) for each in Answer if not alert.advisory}
    tally = dotted(*(f"{len(who)} {each.lower()}" for each, who in answers.items() if who))
    return Card(
        priority=alert.level,
        urgent=not alert.advisory,
        task=Fact(label=alert.level, text=meaning),
        providers=tally,
        facts=alert.situation.facts(zone) + facts(("Departments", tally)),
        annex=lambda now: facts(
            ("From", str(alert.issuer)),
            *((each.value, series(party.area for party in who)) for each, who in answers.items()),
        ),
    )
