"""Positions, which hold duties, and the parties that they make in each area."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

# Each position's label, by its key. A stored party has only the key.
_LABELS: dict[str, str] = {}


def _in_area(position: str, area: str) -> str:
    return f"{position} ({area})" if area else position


def label_of(position: str) -> str:
    """The label of the position with this key."""
    return _LABELS.get(position, position)


@dataclass(frozen=True, order=True)
class Party:
    """A position in one area, such as the Regional Duty Officer of Inland."""

    # The position's key.
    position: str
    area: str = ""

    @property
    def key(self) -> str:
        """For storing and comparing. `str` gives the words for people."""
        return _in_area(self.position, self.area)

    @property
    def label(self) -> str:
        """The position's label, without the area."""
        return label_of(self.position)

    def is_peer(self, other: "Party | None") -> bool:
        """Whether that is the same position in another area."""
        return other is not None and other != self and other.position == self.position

    def __str__(self) -> str:
        return _in_area(self.label, self.area)


# A step names the same few parties hundreds of times.
_party = lru_cache(2048)(Party)


def distinct(parties: Iterable[Party | None]) -> list[Party]:
    """Each party once, in order."""
    return list(dict.fromkeys(filter(None, parties)))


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
    # The label that people read.
    name: str
    areas: Areas | None = None
    aliases: tuple[str, ...] = ()
    sees_all: bool = False
    # Only a channel can hold it, and one with no area serves the areas that have none.
    channel: bool = False
    # The procedure stalls while it is vacant.
    essential: bool = False
    # Any one of its areas may be vacant, but nothing starts while all are.
    one_needed: bool = False
    # Most of its parties are known from a table and not from the roster, which is no vacancy.
    mostly_unlisted: bool = False
    # The published number, for when the roster has none.
    phone: str = ""

    # What is stored. It defaults to the label, so give the old label here when changing that.
    key: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "key", self.key or self.name)
        _LABELS[self.key] = self.name

    def __call__(self, area: str = "") -> Party:
        return _party(self.key, area if self.areas else "")


def unknown(positions: Iterable[Position], parties: Iterable[Party]) -> list[Party]:
    """The parties that none of these positions makes, as after a profile has changed."""
    areas = {each.key: each.areas for each in positions}

    def exists(party: Party) -> bool:
        if listed := areas.get(party.position):
            return listed.open or party.area in listed.names
        return party.position in areas and not party.area

    return [party for party in dict.fromkeys(parties) if not exists(party)]


ADMINISTRATOR = Position("Administrator", aliases=("Admin",), essential=True)
REQUEST_CHANNEL = Position("Request Channel", channel=True)
