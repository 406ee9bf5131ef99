"""The form on which a provider says how many of each line it sends, and when."""

from collections.abc import Callable, Container, Mapping
from datetime import datetime
from typing import Annotated, Any, TypeVar

from pydantic import create_model

from bot.workflows.core.form import Form, Moment, Number, Sheet, Text, Tick
from bot.workflows.core.ledger_forms import MOST
from bot.workflows.core.money import read_cents
from bot.workflows.core.prose import facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.resource_lines import MOST_LINES
from bot.workflows.core.supply.state import Share, Supplied
from bot.workflows.core.supply.words import LONGEST_ITEM, listing
from bot.workflows.core.wording import excerpt

_Share = TypeVar("_Share", bound=Share)

More = Annotated[bool, Tick("More than was asked", "We mean to send more than was asked")]

_COST = Text("Estimated cost", 20, hint="In dollars, for all that you send of it.")
_FIELDS: dict[str, tuple[object, object]] = {
    "quantity": (Annotated[int | None, Number("How many", MOST, least=0)], None),
    # For a line with no quantity, of which any number would otherwise be only a part.
    "whole": (Annotated[bool, Tick("In full", "Nothing more is needed of this")], False),
    "arrival": (Annotated[datetime | None, Moment("Arrival")], None),
    "cost": (Annotated[str, _COST], ""),
}


def offer_form(*extras: str) -> type[Form]:
    """A quantity and an arrival for each line, and those of "whole" and "cost" that are named."""
    fields: dict[str, Any] = {
        f"{name}_{slot}": field
        for slot in range(MOST_LINES)
        for name, field in _FIELDS.items()
        if name in ("quantity", "arrival", *extras)
    }
    return create_model("Offer", __base__=Form, **fields, more=(More, False))


def _slots(request: Supplied, wanted: Container[int]) -> dict[int, int]:
    """Each line that is wanted, by the number of its fields.

    That is its place wherever it can be, so that an open form's values stay with their lines.
    """
    free = (slot for slot in range(MOST_LINES) if slot not in request.lines)
    slots = {place if place < MOST_LINES else next(free): place for place in request.lines}
    return {slot: place for slot, place in slots.items() if place in wanted}


def offer_sheet(
    form: type[Form], request: Supplied, wanted: Mapping[int, int], preset: Mapping[int, int]
) -> Sheet:
    """Shows the `wanted` lines. `preset` has the quantities that they start with."""
    labels: dict[str, str] = {}
    values: dict[str, object] = {}
    fields = form.fields()
    for slot, place in _slots(request, wanted).items():
        line = request.lines[place]
        names = (f"{name}_{slot}" for name in _FIELDS if name != "whole" or not line.quantity)
        item = excerpt(line.item, LONGEST_ITEM)
        labels |= {name: f"{fields[name].label}: {item}" for name in names if name in fields}
        values[f"quantity_{slot}"] = line.quantity and preset.get(place, 0)
        values[f"whole_{slot}"] = not line.quantity and place in preset
    return Sheet(
        intro=(*facts(("Asked for", listing(request, wanted))), "Give 0 for what you cannot send."),
        values={name: value for name, value in values.items() if name in labels},
        labels=labels,
        hidden=frozenset(fields.keys() - labels.keys() - {"more"}),
    )


def earlier_offers(request: Supplied, offers: Mapping[int, Share]) -> dict[str, object]:
    """The form's values for what is already offered, which is given by line."""
    return {
        f"{name}_{slot}": value
        for slot, place in _slots(request, request.lines).items()
        if (offer := offers.get(place)) and not offer.uncounted
        for name, value in (("quantity", offer.quantity), ("arrival", offer.eta))
    }


def offered(
    request: Supplied,
    wanted: Mapping[int, int],
    form: Form,
    share: Callable[..., _Share],
    otherwise: str,
) -> list[_Share]:
    """The shares that the form gives. `otherwise` says what to do if that is none."""
    given, shares, slots = dict(form), [], _slots(request, wanted)
    for slot, place in slots.items():
        quantity, whole, eta, cost = (given.get(f"{name}_{slot}") for name in _FIELDS)
        counted, field = bool(request.lines[place].quantity), f"quantity_{slot}"
        whole = whole and quantity != 0
        if quantity is None and (eta or cost) and not whole:
            raise Refusal(f"Say how many {'will arrive then' if eta else 'that is for'}.", field)
        if counted and (quantity or 0) > wanted[place] and not given["more"]:
            raise Refusal(
                f"You were asked for {wanted[place]:,}. Change it, or tick More than was asked.",
                field,
            )
        if quantity or whole:
            cents = read_cents(cost or "", f"cost_{slot}")
            sent = share(line=place, quantity=quantity or 1, eta=eta, cents=cents)
            shares.append(sent.but(part=not (counted or whole), uncounted=not quantity))
    if not shares:
        field = f"quantity_{min(slots)}" if slots else "more"
        raise Refusal(f"That offers nothing. If you can send nothing, press {otherwise}.", field)
    return shares


def meets(shares: list[_Share], wanted: Mapping[int, int]) -> bool:
    sent = {each.line: each.quantity for each in shares if not each.part}
    return all(sent.get(place, 0) >= quantity for place, quantity in wanted.items())


def check_excess(before: Supplied, after: Supplied, confirmed: bool) -> None:
    for was, now in zip(before.ledger.sums(), after.ledger.sums(), strict=False):
        if now.asked and now.over > was.over and not confirmed:
            raise Refusal(
                f"That makes {now.committed:,} committed, and {now.asked:,} were asked for. "
                "Change it, or tick More than was asked.",
                "quantity",
            )
