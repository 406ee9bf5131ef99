"""An incident as people read it. What grows with the response is kept for Open."""

from collections import Counter
from collections.abc import Iterator
from zoneinfo import ZoneInfo

from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.state import Card
from bot.workflows.core.wording import series
from bot.workflows.redcom.checklist import TASKS
from bot.workflows.redcom.resources import said
from bot.workflows.redcom.state import Response, Standing
from bot.workflows.redcom.tables import SAMPLE


def _units(response: Response, standing: Standing) -> str:
    units = [unit for unit in response.units if unit.standing is standing]
    names = [unit.designator for unit in units if unit.designator]
    if unnamed := said(Counter(unit.resource for unit in units if not unit.designator)):
        names.append(f"{unnamed} of the first dispatch")
    return ", ".join(names)


def _annex(response: Response) -> Iterator[Fact]:
    yield from facts(*((standing.title(), _units(response, standing)) for standing in Standing))
    if call := response.all_call:
        yield from facts(
            ("Location", response.location),
            ("Broadcast", call.waves[-1].broadcast),
            *((force.name, force.make_up) for force in call.task_forces),
            ("Staging manager", call.manager),
            ("Trainee or fire officer", call.assistant),
            ("Unavailable", series(party.area for party in call.unavailable)),
        )
        yield from TASKS.facts(response)


def card(response: Response, zone: ZoneInfo) -> Card:
    call, requests = response.all_call, response.standing_requests.values()
    warnings = call.double_commitments if call else []
    if response.run_card.sample:
        warnings.append(SAMPLE)
    sending = (party.area for unit in response.units for party in unit.agencies)
    return Card(
        priority="Immediate",
        urgent=True,
        task=Fact(label="In all", text=said(response.total) or "Nothing assigned"),
        providers=series(dict.fromkeys(sending)),
        facts=facts(
            response.for_the_commander,
            *((each.title, each.terms) for each in requests if each.for_law or not each.settled),
            # The surge reports to its staging site, and not to the incident.
            ("All Call staging", call.site) if call else ("Location", response.location),
            ("Command channel", response.command),
            ("Tactical channel", response.tactical),
            ("Staging", response.staging),
            ("Surge channel", call.surge if call else ""),
        ),
        warnings=tuple(warnings),
        annex=lambda now: _annex(response),
    )
