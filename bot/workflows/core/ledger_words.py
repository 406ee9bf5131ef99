"""The ledger as people read it. No number is ever shown under another's name."""

from typing import Any
from zoneinfo import ZoneInfo

from bot.workflows.core.ledger import Commitment, Ledger, Line, Movement, Sums
from bot.workflows.core.wording import dotted, moment, series

# The label of the fact that says what is short.
SHORT = "⚠️ Short"


def amount(quantity: int | None, line: Line | Sums) -> str:
    """Such as "20,000 x sandbags" or "4 cases of gloves", or the item alone with no quantity."""
    if quantity is None:
        return line.item
    return (
        f"{quantity:,} {line.unit} of {line.item}" if line.unit else f"{quantity:,} x {line.item}"
    )


def toward(quantity: int | None, line: Line) -> str:
    """So many against a line. One with no quantity is free text, which may have its own numbers."""
    if quantity is not None and line.quantity is None:
        return f"{quantity:,} toward “{line.item}”"
    return amount(quantity, line)


def standing(sums: Sums, dropped: str = "dropped", *, called_off: bool = False) -> str:
    """The line's figures, leaving out those that are zero.

    Of a request that was called off, only what had arrived is still committed, and none is short.
    """
    stopped = sums.committed - sums.arrived if called_off else 0
    figures = {
        "offered": sums.offered,
        "committed": sums.committed - stopped,
        "en route": 0 if called_off else sums.en_route,
        "arrived": sums.arrived,
        "damaged": sums.damaged,
        "released": sums.released,
        "called off": stopped + (sums.short or 0) if called_off else 0,
    }
    said = [name if sums.uncounted else f"{n:,} {name}" for name, n in figures.items() if n]
    if sums.dropped:
        said.append(dropped if sums.asked is None else f"{sums.dropped:,} {dropped}")
    if sums.asked and sums.over:
        said.append(f"{sums.over:,} over")
    if sums.is_short and not called_off:
        said.append(f"{sums.short:,} short" if sums.short else "short")
    return ", ".join(said)


def line_by_line(ledger: Ledger[Any, Any]) -> str:
    """Each line on a line of its own: what was asked, and where it stands."""
    live = (sums for sums in ledger.sums() if sums.listed)
    return "".join(f"\n{dotted(amount(sums.asked, sums), standing(sums))}" for sums in live)


def shortfall(ledger: Ledger[Any, Any]) -> str:
    return series(amount(sums.short, sums) for sums in ledger.short().values())


def consignment(ledger: Ledger[Any, Any], commitment: Commitment[Any], quantity: int) -> str:
    """So many of a commitment, with its provider."""
    line = Line(item=commitment.listed_as) if commitment.listed_as else None
    counted = None if commitment.uncounted else quantity
    what = commitment.name or (
        amount(counted, line) if line else toward(counted, ledger.lines[commitment.line])
    )
    said = not commitment.provider or commitment.name.startswith(f"{commitment.provider} ")
    return what if said else f"{what} ({commitment.provider})"


def movement_words(
    ledger: Ledger[Any, Any], commitment: Commitment[Any], movement: Movement, zone: ZoneInfo
) -> str:
    to = movement.to and f" to {movement.to}"
    what = consignment(ledger, commitment, movement.quantity)
    return f"{movement.word.capitalize()}{to} {moment(movement.at, zone)}: {what}"
