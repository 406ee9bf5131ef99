"""Each resource's way out: accepted or declined, en route and on scene."""

from dataclasses import replace
from typing import Annotated

from bot.workflows.core.fields import is_before
from bot.workflows.core.form import Form, Number, Sheet, Text, Tick
from bot.workflows.core.position import Party
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import WHILE_OPEN, Context, Outcome, chase, inform
from bot.workflows.core.wording import series
from bot.workflows.firemap import positions as p
from bot.workflows.firemap.request import asks
from bot.workflows.firemap.request import moves as m
from bot.workflows.firemap.request.state import Request, senders
from bot.workflows.firemap.request.units import AT_HOME, DEPLOYED, TRAVELLING, Standing, Unit
from bot.workflows.firemap.resources import DRONE, DRONE_RULES, SOURCE, SUPPLIES


def _menders(request: Request, unit: Unit) -> list[Party]:
    """Who may undo a unit's last move.

    Whoever made it may. A coordinator may correct a journey, but not what another party decided.
    """
    last = unit.moves[-1]
    journey = last.standing in (Standing.EN_ROUTE, Standing.ON_SCENE) and not last.recall
    return [*(request.coordinators if journey else ()), last.by]


def _cleared(unit: Unit) -> bool:
    """Whether a unit may set out. A drone may not until its sender has vouched for the pilot."""
    return unit.standing is Standing.COMMITTED or (unit.standing in AT_HOME and unit.type != DRONE)


ACCEPTING = m.Movable(lambda unit: unit.standing is Standing.ASKED, m.sender)
DECLINING = m.Movable(lambda unit: unit.standing in AT_HOME, m.sender)
SPARING = m.Movable(ACCEPTING.fits, lambda request, unit: [request.holder, unit.ordered.by])
SETTING_OUT = m.Movable(_cleared, lambda request, unit: [*request.coordinators, unit.sender.party])
ARRIVING = m.Movable(lambda unit: unit.standing in TRAVELLING or _cleared(unit), m.anyone_there)
UNDOING = m.Movable(lambda unit: len(unit.moves) > 1, _menders)


class Acceptance(Form):
    part_107: Annotated[bool, Tick("Drone pilot", "Holds an FAA Part 107 licence")] = False


class Departure(m.Which):
    eta: m.Eta = None
    leader: Annotated[str, Text("Crew contact", hint="Name and phone.")] = ""
    crew: Annotated[int | None, Number("People on each", 99)] = None
    at: m.Time = None


class Arrival(m.Which):
    at: m.Time = None


def acceptance_sheet(request: Request, context: Context) -> Sheet:
    drone = any(unit.type == DRONE for unit in ACCEPTING.mine(request, context).values())
    return Sheet(intro=(DRONE_RULES,)) if drone else Sheet(hidden=frozenset(("part_107",)))


def accept(request: Request, form: Acceptance, context: Context) -> Outcome[Request]:
    picked = m.moved(ACCEPTING.mine(request, context), Standing.COMMITTED, context)
    if not form.part_107 and any(unit.type == DRONE for unit in picked.values()):
        rule = f"A drone's pilot has to be licensed under Part 107 ({SOURCE}, Appendix H)."
        raise Refusal(f"{rule} If yours is not, press Decline.", "part_107")
    summary = f"Committed: {m.named(picked)}"
    notices = inform(summary, *m.ordered_by(picked), during=asks.ANY_COMMITTED)
    marks = [f"Placard {u.placard}, radio “{u.radio}”." for u in picked.values() if u.number]
    reply = "\n".join((*marks, f"Supply checklist: {'; '.join(SUPPLIES)}."))
    return replace(m.entry(request, picked, summary, notices, form, context), reply=reply)


def decline(request: Request, form: m.Which, context: Context) -> Outcome[Request]:
    """Declines to send units. No reason is asked: anyone may, with no liability (VI.E.5)."""
    picked = m.moved(DECLINING.picked(request, form, context), Standing.DECLINED, context)
    summary = f"Declined: {m.named(picked)}"
    after = request.with_units(picked)
    stands = asks.DECLINED.of(min(picked))
    notices = asks.to_find(after, summary, after.unfilled, *m.ordered_by(picked), during=stands)
    notices += inform(summary, request.holder, request.requester, during=stands)
    return m.entry(request, picked, summary, notices, form, context)


def spare(request: Request, form: m.Noted, context: Context) -> Outcome[Request]:
    picked = m.moved(SPARING.picked(request, form, context), Standing.STOOD_DOWN, context)
    summary = f"Not needed: {m.named(picked)}"
    notices = asks.to_stand_down(request.with_units(picked), picked.values())
    notices += inform(summary, request.holder, during=WHILE_OPEN)
    return m.entry(request, picked, summary, notices, form, context)


def set_out(request: Request, form: Departure, context: Context) -> Outcome[Request]:
    picked = SETTING_OUT.picked(request, form, context)
    picked = {at: unit.but(leader=form.leader, crew=form.crew) for at, unit in picked.items()}
    picked = m.moved(picked, Standing.EN_ROUTE, context, form.at, eta=form.eta)
    if form.eta and is_before(form.eta, form.at or context.now):
        raise Refusal("That is before it sets out.", "eta")
    summary = f"En route: {m.named(picked)}"
    waiting = (request.requester, *context.roster.staffed(p.STAGING(request.region)))
    notices = inform(summary, *waiting, during=asks.ANY_EN_ROUTE)
    return m.entry(request, picked, summary, notices, form, context)


def arrive(request: Request, form: Arrival, context: Context) -> Outcome[Request]:
    picked = ARRIVING.picked(request, form, context)
    fresh = {u.type for u in picked.values() if not (u.reached(Standing.ON_SCENE) or u.recalled)}
    relieved = (u for u in request.standing(*DEPLOYED) if u.recalled and u.type in fresh)
    summary = f"On scene: {m.named(picked)}"
    notices = inform("Your replacement has arrived", *senders(relieved), during=asks.STAYING)
    hosts = (unit.borrower or request.requester for unit in picked.values())
    notices += inform(summary, *hosts, during=asks.ANY_DEPLOYED)
    picked = m.moved(picked, Standing.ON_SCENE, context, form.at)
    return m.entry(request, picked, summary, notices, form, context)


def undo_sheet(request: Request, context: Context) -> Sheet:
    """Units are ticked together only if they last moved together."""
    sheet, mine = UNDOING.sheet(request, context), UNDOING.mine(request, context)
    last = {(unit.moves[-1].at, unit.standing) for unit in mine.values()}
    return replace(sheet, values={}) if len(last) > 1 else sheet


def undo(request: Request, form: m.Explained, context: Context) -> Outcome[Request]:
    picked = UNDOING.picked(request, form, context)
    restored = {at: unit.undone() for at, unit in picked.items()}
    was = dict.fromkeys("recall" if u.moves[-1].recall else u.standing for u in picked.values())
    summary = f"Took back “{series(was)}”: {m.named(picked)}"
    hosts = (request.requester, *m.borrowers(picked), *m.borrowers(restored))
    moving = ("accept", "decline", "en_route", "arrive", "recall", "check_out")
    asked_again = (unit for unit in restored.values() if unit.standing is Standing.ASKED)
    notices = asks.to_send(request.with_units(restored), asked_again)
    notices += chase(summary, *senders(picked.values()), during=asks.TAKING_PART, answers=moving)
    notices += inform(summary, *hosts, request.holder, *m.ordered_by(picked), during=WHILE_OPEN)
    return m.entry(request, restored, summary, notices, form, context)
