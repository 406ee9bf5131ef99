"""Who owes what on a request. While it is open, someone always owes a step."""

from collections.abc import Iterator
from dataclasses import replace

from bot.workflows.core.checklist import Checklist, Task
from bot.workflows.core.position import Party, distinct
from bot.workflows.core.state import Duty, Urgency
from bot.workflows.firemap import positions as p
from bot.workflows.firemap import writing
from bot.workflows.firemap.request.state import Request, listed, senders
from bot.workflows.firemap.request.units import DEPLOYED, ENGAGED, LEAVING, TRAVELLING, Standing
from bot.workflows.firemap.resources import K9


def caller(request: Request) -> Party:
    """Who calls for a state or federal asset: the Regional or Statewide Coordinator (VI.C.5)."""
    return p.STATEWIDE() if request.statewide else p.REGION(request.region)


def _calls(request: Request) -> Iterator[Task]:
    for code, asset in request.assets.items():
        yield Task(code, asset.call, caller(request))
    if request.reportable:
        text = "Have the hazardous release reported to DNR: 573-634-2436"
        yield Task("report", text, request.holder)


CALLS = Checklist("calls", "Calls owed", _calls)


def duties(request: Request) -> Iterator[Duty]:
    if request.ended:
        return
    yield from _toward_filling(request)
    yield from _under_way(request)
    if request.hazmat and request.reportable is None:
        yield Duty(request.requester, "Report any hazardous release", ("spill",))
    wanted = request.standing(*ENGAGED) or request.unfilled
    if wanted and request.flying and not request.details.landing:
        yield Duty(request.requester, "Give the landing zone", ("details",))
    yield from loose_ends(request)
    if not wanted:
        # The bot does not track a state or federal asset, which may be at work still.
        pressing = not (request.assets or request.standing(*LEAVING))
        yield Duty(
            request.holder, "Close the mission", ("close",), pressing, urgency=Urgency.ROUTINE
        )


def _haste(request: Request) -> Urgency | None:
    """The urgency of getting help on its way. All else on the request is at most urgent."""
    return Urgency.LIFESAVING if request.lifesaving else None


def _toward_filling(request: Request) -> Iterator[Duty]:
    unfilled, haste = request.unfilled, _haste(request)
    assess = () if request.holder in request.assessed_by else ("assess",)
    if unfilled.pop(K9, 0):
        if request.k9_offered:
            yield Duty(request.requester, "Choose a K9 team", ("choose",), urgency=haste)
        else:
            yield Duty(request.holder, "Offer K9 teams", ("k9", *assess), urgency=haste)
    if unfilled:
        abroad = ("emac",) if request.holder == p.STATEWIDE() else ()
        steps = ("activate", "ask" if request.statewide else "pass", *assess, *abroad)
        waiting = request.awaited or request.emac
        text = f"Find {listed(unfilled)}"
        yield Duty(request.holder, text, steps, not waiting, urgency=None if waiting else haste)
    for party in request.awaited if request.unfilled else ():
        yield Duty(party, "Send what you can", ("activate", "nothing"), urgency=haste)


def _under_way(request: Request) -> Iterator[Duty]:
    for party in senders(request.standing(Standing.ASKED)):
        steps, asked = ("accept", "decline"), dict.fromkeys(request.asked_of(party), 1)
        yield Duty(party, "Accept or decline", steps, urgency=_haste(request), covers=asked)
    committed = request.standing(Standing.COMMITTED)
    late = senders(unit for unit in committed if unit.late)
    for party in senders(committed):
        yield Duty(party, "Say when en route", ("en_route",), pressing=party in late)
    for party in senders(request.standing(*TRAVELLING)):
        yield Duty(party, "Say when arrived", ("arrive",), pressing=False)
    for party in senders(unit for unit in request.standing(*DEPLOYED) if unit.recalled):
        yield Duty(party, "Check out once replaced", ("check_out",), pressing=False)
    for party in distinct(unit.borrower for unit in request.units):
        yield Duty(party, "Release what you borrowed when done", ("release",), pressing=False)
    if request.standing(Standing.RELEASED):
        choices = ("demobilize", "reassign", "lend")
        yield Duty(request.requester, "Reassign or demobilize", choices, pressing=False)
    elif request.standing(*DEPLOYED):
        yield Duty(request.requester, "Demobilize when done", ("demobilize",), pressing=False)


def loose_ends(request: Request) -> Iterator[Duty]:
    """What should be done before the mission is closed."""
    yield from (replace(duty, urgency=_haste(request)) for duty in CALLS.duties(request))
    yield from writing.duties(request)
    if request.seoc and not request.webeoc:
        text = "Enter it in WebEOC, and record the number"
        yield Duty(p.STATEWIDE(), text, ("webeoc",), urgency=Urgency.ROUTINE)
    for party in senders(request.standing(*LEAVING)):
        yield Duty(party, "Check out", ("check_out",), pressing=False)
