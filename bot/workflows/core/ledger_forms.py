"""The forms that move and correct what is in a ledger. A procedure says who may and who is told."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Annotated, Any, TypeVar
from zoneinfo import ZoneInfo

from bot.workflows.core.fields import is_before, past
from bot.workflows.core.form import Choice, Choices, Form, Moment, Number, Paragraph, Sheet
from bot.workflows.core.ledger import Commitment, Ledger, Move, Movement
from bot.workflows.core.ledger_words import amount, consignment, movement_words
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.state import State
from bot.workflows.core.step import Context
from bot.workflows.core.wording import dotted, moment, series

_Ledger = TypeVar("_Ledger", bound=Ledger[Any, Any])
MOST = 999_999_999


class Moving(Form):
    which: Annotated[tuple[int, ...], Choices("Which", spread=True, counted=True)]
    quantity: Annotated[
        int | None, Number("Only this many", MOST, hint="Of one line. Empty means all.")
    ] = None
    at: Annotated[datetime | None, Moment("Time", hint="Empty means now.")] = None

    def amounts(self, ledger: Ledger[Any, Any], move: Move) -> dict[int, int]:
        """How many of each ticked commitment make the move, by place."""
        if self.quantity and len(self.which) > 1:
            raise Refusal("Tick one line to give a quantity.", "quantity")
        due = {place: ledger.commitments[place].due(move) for place in self.which}
        if self.quantity and self.quantity > (left := sum(due.values())):
            raise Refusal(f"Only {left:,} are left. If more came, press Correct.", "quantity")
        return {place: self.quantity or left for place, left in due.items()}


def moving_sheet(
    ledger: Ledger[Any, Any], move: Move, among: Mapping[int, Commitment[Any]]
) -> Sheet:
    """Offers what can still make the move, all of it ticked."""
    due = {str(place): consignment(ledger, each, each.due(move)) for place, each in among.items()}
    single = all(each.due(move) == 1 for each in among.values())
    return Sheet(
        options={"which": due},
        values={"which": list(due)},
        hidden=frozenset(["quantity"] if single else ()),
    )


def check_times(before: State, after: State, zone: ZoneInfo) -> None:
    """Refuses a movement that is newly timed before the request was made.

    What was ordered verbally before the request was filed may move from the time of that order.
    """
    known = {(m.move, m.at) for each in before.ledger.commitments for m in each.movements}
    for each in after.ledger.commitments:
        since = min(after.moves_from, each.first(Move.NOTED) or after.moves_from)
        early = {(m.move, m.at) for m in each.movements if is_before(m.at, since)}
        if early - known:
            made = moment(since if since < after.moves_from else after.requested_at, zone)
            raise Refusal(f"That is before the request was made, {made}.", "at")


def moved(
    ledger: _Ledger, move: Move, form: Moving, context: Context
) -> tuple[_Ledger, tuple[Fact, ...]]:
    """The ledger after the move, and the facts for its entry."""
    at, said = past(form.at, context.now, "at"), []
    for place, quantity in form.amounts(ledger, move).items():
        commitment = ledger.commitments[place]
        ledger = ledger.moving(place, Movement(move=move, quantity=quantity, at=at))
        said.append(consignment(ledger, commitment, quantity))
    return ledger, facts((move.capitalize(), series(said))) + form.facts(context.zone, "at")


class Correction(Form):
    what: Annotated[str, Choice("What is wrong")]
    quantity: Annotated[
        int | None, Number("Right quantity", MOST, least=0, hint="0 takes it back.")
    ] = None
    at: Annotated[datetime | None, Moment("Right time", hint="For a commitment, its arrival.")] = (
        None
    )
    reason: Annotated[str, Paragraph("Reason")] = ""


def correction_sheet(
    ledger: Ledger[Any, Any], zone: ZoneInfo, *, lines: bool, commitments: Iterable[int]
) -> Sheet:
    """Offers these commitments with their movements, newest first, and the lines if `lines`."""
    options = {}
    for place in sorted(commitments, reverse=True):
        each = ledger.commitments[place]
        for which, movement in reversed(list(enumerate(each.movements))):
            if movement.quantity:
                options[f"movement {place} {which}"] = movement_words(ledger, each, movement, zone)
        if each.quantity:
            how = "Offered" if each.offered else each.word.capitalize()
            options[f"commitment {place}"] = f"{how}: {consignment(ledger, each, each.quantity)}"
    for place, line in enumerate(ledger.lines if lines else ()):
        options[f"line {place}"] = f"Asked: {amount(line.quantity, line)}"
    return Sheet(options={"what": options})


def corrected(
    ledger: _Ledger, form: Correction, context: Context
) -> tuple[_Ledger, tuple[Fact, ...]]:
    """The ledger after the correction, and the facts for its entry, which keep both values."""
    kind, *places = form.what.split()
    place, *which = map(int, places)
    quantity = {} if form.quantity is None else {"quantity": form.quantity}
    if kind == "line":
        if form.at:
            raise Refusal("A line has no time.", "at")
        after = ledger.with_line(place, **quantity)
    elif kind == "commitment":
        counted = {"uncounted": False} if form.quantity else {}
        eta = {"eta": form.at} if form.at else {}
        after = ledger.with_commitment(place, **quantity, **counted, **eta)
    else:
        at = {"at": past(form.at, context.now, "at")} if form.at else {}
        after = ledger.with_movement(place, which[0], **quantity, **at)
    was, now = (_words(each, kind, place, which, context.zone) for each in (ledger, after))
    if was == now:
        raise Refusal("Give the right quantity or the right time.", "quantity")
    return after, (Fact(label="Corrected", text=now, was=was), *form.facts(context.zone, "reason"))


def _words(
    ledger: Ledger[Any, Any], kind: str, place: int, which: list[int], zone: ZoneInfo
) -> str:
    if kind == "line":
        return f"Asked: {amount(ledger.lines[place].quantity, ledger.lines[place])}"
    each = ledger.commitments[place]
    if kind == "movement":
        movement = each.movements[which[0]]
        return movement_words(ledger, each, movement, zone) + ", taken back" * (
            not movement.quantity
        )
    eta = each.eta and f"arriving {moment(each.eta, zone)}"
    return dotted(consignment(ledger, each, each.quantity), eta, not each.quantity and "taken back")
