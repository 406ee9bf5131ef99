"""Who holds each position, who is on duty, and who acts for whom."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from bot.workflows.core.delegation import Transfer
from bot.workflows.core.position import ADMINISTRATOR, Party, Position


def is_channel_id(slack: str) -> bool:
    return slack.startswith(("C", "G"))


def is_member_id(slack: str) -> bool:
    return slack.startswith(("U", "W"))


def reachable(party: Party | str, phone: str) -> str:
    """The party with its number, for someone who is about to call."""
    return f"{party} on {phone}" if phone else str(party)


@dataclass(frozen=True)
class Holder:
    """One line of the roster: a person, a channel, or only a phone number."""

    party: Party
    name: str
    slack: str = ""
    phone: str = ""
    email: str = ""
    order: int = 1
    # Replaces `order` while a handover is in force.
    shift: int | None = None

    @property
    def rank(self) -> int:
        return self.shift or self.order

    @property
    def is_channel(self) -> bool:
        return is_channel_id(self.slack)

    @property
    def pagers(self) -> list[str]:
        """Where a text or an e-mail reaches them, as `medium:address`."""
        media = {"phone": self.phone, "email": self.email}
        return [f"{medium}:{address}" for medium, address in media.items() if address]

    @property
    def is_person(self) -> bool:
        return bool(self.slack) and not self.is_channel


@dataclass(frozen=True)
class Actor:
    """Whoever is pressing. Only `parties` authorise a step."""

    slack: str
    name: str
    parties: frozenset[Party] = frozenset()
    # What the channel they pressed in holds: its members read and acknowledge for it.
    channel_parties: frozenset[Party] = frozenset()
    workspace_admin: bool = False

    @property
    def edits_roster(self) -> bool:
        return self.workspace_admin or ADMINISTRATOR() in self.parties


BOT = Actor("", "missionbot")
NOBODY = Actor("", "")


class Roster:
    def __init__(
        self,
        positions: Iterable[Position],
        holders: Iterable[Holder],
        transfers: Iterable[Transfer],
        active: Iterable[Party],
    ) -> None:
        self.positions = {position.name: position for position in positions}
        self.holders = sorted(
            (holder for holder in holders if holder.party.position in self.positions),
            key=lambda holder: holder.rank,
        )
        # The narrowest transfer wins, and then the latest.
        self.transfers = sorted(transfers, key=lambda each: (not each.area, -each.id))
        self.active = frozenset(active)
        self._by_party: dict[Party, list[Holder]] = defaultdict(list)
        self._by_slack: dict[str, list[Holder]] = defaultdict(list)
        for holder in self.holders:
            self._by_party[holder.party].append(holder)
            if holder.slack:
                self._by_slack[holder.slack].append(holder)

    def of(self, party: Party) -> list[Holder]:
        return self._by_party.get(party, [])

    def held_by(self, slack: str) -> list[Holder]:
        return self._by_slack.get(slack, [])

    def is_vacant(self, party: Party) -> bool:
        return not (self.of(party) or self.positions[party.position].mostly_unlisted)

    def staffed(self, *parties: Party) -> list[Party]:
        """Those that someone holds. For positions that many areas do without."""
        return [party for party in parties if self.of(party)]

    def tiers(self, party: Party) -> list[list[Holder]]:
        """Those on duty, then each order of alternates."""
        return [list(tier) for _, tier in groupby(self.of(party), lambda holder: holder.rank)]

    def on_duty(self, party: Party) -> list[Holder]:
        return next(iter(self.tiers(party)), [])

    def addresses(self, party: Party) -> list[str]:
        """Where on Slack the party's duty holders are reached."""
        return [holder.slack for holder in self.on_duty(party) if holder.slack]

    def channel(self, party: Party) -> str:
        """The one place for a party's cards or reports; empty while there is none."""
        found = self.addresses(party) or self.addresses(Party(party.position))
        return min(found, key=is_member_id, default="")

    def phone(self, party: Party) -> str:
        listed = (holder.phone for holder in self.of(party) if holder.phone)
        return next(listed, self.positions[party.position].phone)

    def short_name(self, party: Party) -> str:
        """An agency or a hospital is known by its name alone, where a county has several desks."""
        areas = self.positions[party.position].areas
        return party.area if areas and areas.open else str(party)

    def contact(self, party: Party) -> str:
        return reachable(party, self.phone(party))

    def areas(self, position: Position) -> list[str]:
        return sorted(party.area for party in self._by_party if party.position == position.name)

    def actor(self, slack: str, name: str = "", channel: str = "") -> Actor:
        mine = self.held_by(slack)
        return Actor(
            slack,
            mine[0].name if mine else name or slack,
            frozenset(holder.party for holder in mine),
            frozenset(holder.party for holder in self.held_by(channel) if holder.is_channel),
        )

    def acting(self, party: Party, area: str, at: datetime) -> Party:
        """Who carries the party's duties for the records of an area: a delegate, or itself."""
        for transfer in self.transfers:
            covers = transfer.giver == party.position and transfer.area in (area, "")
            if covers and transfer.in_force(at) and self.of(transfer.to):
                return transfer.to
        return party

    def seat(self, actor: Actor, party: Party, area: str, at: datetime) -> Party | None:
        """The position in which the actor may do the party's work, if any."""
        seats = (party, self.acting(party, area, at))
        return next((seat for seat in seats if seat in actor.parties), None)

    def vacancies(self) -> list[Party]:
        """The essential positions that nobody holds."""
        return [
            party
            for position in self.positions.values()
            if position.essential
            for party in map(position, position.areas.names if position.areas else [""])
            if not (self.channel(party) if position.channel else self.of(party))
        ]
