"""How long each notice of a request is true, and the asks that several steps make."""

from collections.abc import Callable, Collection, Iterable

from bot.workflows.core.position import Party
from bot.workflows.core.step import Notice, PartTruth, Truth, chase
from bot.workflows.firemap.request.duties import CALLS, duties
from bot.workflows.firemap.request.moves import named
from bot.workflows.firemap.request.state import Request, counted, senders
from bot.workflows.firemap.request.terms import TIME_TO_DEPLOY
from bot.workflows.firemap.request.units import AT_HOME, DEPLOYED, ENGAGED, LEAVING, Standing, Unit
from bot.workflows.firemap.resources import K9, TYPES

ACTIVATING = ("activate", "task_force", "unlisted")
_INBOUND = (*AT_HOME, Standing.EN_ROUTE)


def _while_open(
    name: str, holds: Callable[[Request, Party], object], latest_only: bool = False
) -> Truth[Request]:
    return Truth(name, lambda r, party: not r.ended and holds(r, party), latest_only)


def _while_any(name: str, *standings: Standing) -> Truth[Request]:
    return _while_open(name, lambda r, party: r.standing(*standings))


def _sent_by(request: Request, party: Party, *standings: Standing) -> list[Unit]:
    return [unit for unit in request.standing(*standings) if unit.sender.party == party]


def _while_theirs(name: str, *standings: Standing, latest_only: bool = False) -> Truth[Request]:
    return Truth(name, lambda r, party: _sent_by(r, party, *standings), latest_only)


def _concerns(request: Request, party: Party) -> bool:
    """A sender's part is over once it has nothing left on the mission."""
    hosting = party == request.requester or party not in senders(request.units)
    return hosting or bool(_sent_by(request, party, *ENGAGED))


def _is_late(request: Request, party: Party) -> bool:
    late = (unit for unit in request.standing(*AT_HOME) if unit.late)
    timed = request.terms.response in TIME_TO_DEPLOY
    return timed and any(party in (unit.sender.party, unit.ordered.by) for unit in late)


def _staying_home(request: Request, party: Party) -> list[Unit]:
    """Its resources that are to stay at home, and have not been activated again."""
    engaged = _sent_by(request, party, *ENGAGED)

    def wanted_again(unit: Unit) -> bool:
        same = (each for each in engaged if (each.type, each.key) == (unit.type, unit.key))
        return any(unit.key or each.ordered.at > unit.moves[-1].at for each in same)

    stood_down = _sent_by(request, party, Standing.STOOD_DOWN, Standing.UNUSED)
    return [unit for unit in stood_down if not wanted_again(unit)]


def _stand_down(request: Request, party: Party) -> str:
    rest = _sent_by(request, party, *ENGAGED)
    order = f"Still wanted: {counted(rest)}" if rest else "Stand down"
    return f"Not needed: {named(dict(enumerate(_staying_home(request, party))))}. {order}"


def _send(request: Request, party: Party) -> str:
    units = list(request.asked_of(party).values())
    return f"Activation: send {(len(units) == 1 and units[0].placard) or counted(units)}"


def _is_declined(request: Request, place: str) -> bool:
    declined = request.units[int(place)].standing is Standing.DECLINED
    return declined and bool(request.unfilled) and not request.ended


def _is_lent(request: Request, party: Party) -> bool:
    return any(party in (u.sender.party, u.borrower) for u in request.standing(Standing.LENT))


# Of the request.
WANTING = _while_open("wanting", lambda r, party: r.unfilled or r.assets)
WHO_HOLDS = _while_open("who_holds", WANTING.holds, latest_only=True)
UNFILLED = _while_open("unfilled", lambda r, party: r.unfilled)
FILLED = _while_open("filled", lambda r, party: not r.unfilled)
NOT_ASKED = _while_open("not_asked", lambda r, party: party not in r.awaited)
REPORTABLE = _while_open("reportable", lambda r, party: r.reportable)
TERMS = _while_open("terms", _concerns, latest_only=True)
DETAILS = _while_open("details", _concerns, latest_only=True)
SITUATION = _while_open("situation", _concerns, latest_only=True)
STAGING = _while_open("staging", _concerns, latest_only=True)

# Of anyone's resources.
DECLINED = PartTruth("declined", _is_declined)
ANY_ENGAGED = _while_any("any_engaged", *ENGAGED)
ANY_COMMITTED = _while_any("any_committed", Standing.COMMITTED)
ANY_EN_ROUTE = _while_any("any_en_route", Standing.EN_ROUTE)
ANY_DEPLOYED = _while_any("any_deployed", *DEPLOYED)
ANY_RELEASED = _while_any("any_released", Standing.RELEASED)
ANY_GONE = _while_any("any_gone", *LEAVING, Standing.DEPARTED, Standing.UNUSED)
ANY_RECALLED = _while_open("any_recalled", lambda r, party: any(u.recalled for u in r.units))

# Of the party's own. A crew has to hear that it may go home even if the mission is closed first.
ORDERED = Truth("ordered", Request.asked_of, words=_send)
LATE = _while_open("late", _is_late)
LENT = _while_open("lent", _is_lent)
INBOUND = _while_theirs("inbound", *_INBOUND, latest_only=True)
TAKING_PART = _while_theirs("taking_part", *ENGAGED, *LEAVING)
REASSIGNED = _while_theirs("reassigned", Standing.REASSIGNED)
RELEASED = _while_theirs("released", Standing.RELEASED)
DEMOBILIZED = _while_theirs("demobilized", Standing.DEMOBILIZED)
STOOD_DOWN = Truth("stood_down", _staying_home)
SPARED = Truth("spared", _staying_home, words=_stand_down)
STAYING = _while_open(
    "staying", lambda r, party: any(unit.recalled for unit in _sent_by(r, party, *DEPLOYED))
)

TRUTHS = (
    *(WANTING, WHO_HOLDS, UNFILLED, FILLED, NOT_ASKED, REPORTABLE),
    *(TERMS, DETAILS, SITUATION, STAGING, DECLINED),
    *(ANY_ENGAGED, ANY_COMMITTED, ANY_EN_ROUTE, ANY_DEPLOYED, ANY_RELEASED, ANY_GONE, ANY_RECALLED),
    *(ORDERED, LATE, LENT, INBOUND, TAKING_PART),
    *(REASSIGNED, RELEASED, DEMOBILIZED, STOOD_DOWN, SPARED, STAYING),
)


def to_send(request: Request, units: Iterable[Unit]) -> list[Notice]:
    """Asks these units' senders for all that each has yet to accept."""
    answers = "en_route", "arrive"
    return [
        Notice(party, _send(request, party), True, "accept", during=ORDERED, answers=answers)
        for party in senders(units)
    ]


def to_stand_down(request: Request, units: Iterable[Unit]) -> list[Notice]:
    return [Notice(p, _stand_down(request, p), True, during=SPARED) for p in senders(units)]


def to_find(
    request: Request,
    headline: str,
    codes: Collection[str],
    *parties: Party,
    during: Truth[Request] = UNFILLED,
) -> list[Notice]:
    """Asks for the step that finds these resources. A party that does not owe it need only see.

    `request` is as the step leaves it.
    """
    answers: tuple[str, ...]
    if any(code in TYPES and code != K9 for code in codes):
        step, answers = "activate", (*ACTIVATING, "ask", "emac", "enough")
    elif K9 in codes:
        step, answers = "k9", ("k9", "pass", "enough")
    else:
        step, answers = (CALLS.name, (CALLS.name,)) if codes else ("", ())
    owing = {duty.party for duty in duties(request) if step in duty.steps}
    return [
        Notice(
            party, headline, True, step if party in owing else "", during=during, answers=answers
        )
        for party in parties
    ]


def staging_notices(request: Request) -> list[Notice]:
    """Notices of new staging for senders yet to arrive, who would go to the old one (VI.E.3.c)."""
    return chase("Staging changed", *senders(request.standing(*_INBOUND)), during=INBOUND)
