"""Positions, which hold duties, and the parties that they make in each area."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, order=True)
class Party:
    """A position in one area, such as the Regional Duty Officer of Inland."""

    position: str
    area: str = ""

    def __str__(self) -> str:
        return f"{self.position} ({self.area})" if self.area else self.position


def together(parties: Iterable[Party]) -> str:
    """Names each position once, as in "Agency Duty Officer (CAL FIRE, CDCR)"."""
    areas: dict[str, list[str]] = {}
    for party in dict.fromkeys(parties):
        areas.setdefault(party.position, []).append(party.area)
    return ", ".join(str(Party(name, ", ".join(each))) for name, each in areas.items())


@dataclass(frozen=True)
class Areas:
    """What a position's `area` means. Where `open`, the roster may name more than `names`."""

    noun: str
    names: tuple[str, ...]
    open: bool = False


@dataclass(frozen=True)
class Position:
    name: str
    areas: Areas | None = None
    aliases: tuple[str, ...] = ()
    sees_all: bool = False
    # Only a channel can hold it, and one with no area serves the areas that have none.
    channel: bool = False
    # The procedure stalls while it is vacant.
    essential: bool = False
    # Most of its parties are known from a table and not from the roster, which is no vacancy.
    mostly_unlisted: bool = False
    # The published number, for when the roster has none.
    phone: str = ""

    def __call__(self, area: str = "") -> Party:
        return Party(self.name, area if self.areas else "")


ADMINISTRATOR = Position("Administrator", aliases=("Admin",), essential=True)
REQUEST_CHANNEL = Position("Request Channel", channel=True)
