"""The roster's rows: holders, transfers, active centres, handovers and the log of changes."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from pydantic import TypeAdapter
from sqlalchemy import Connection, select

from bot.storage.tables import active_centres, handovers, holders, roster_log, transfers
from bot.workflows.core.delegation import Transfer
from bot.workflows.core.position import Party, Position
from bot.workflows.core.roster import Actor, Holder, Roster

_PARTIES = TypeAdapter(tuple[Party, ...])


@dataclass(frozen=True)
class Handover:
    id: int
    parties: tuple[Party, ...]
    giver: str
    relief: str
    # How it ended; None while the relief has not answered.
    result: str | None


@dataclass(frozen=True)
class Change:
    at: datetime
    name: str
    summary: str


def load(connection: Connection, positions: Iterable[Position]) -> Roster:
    return Roster(
        positions,
        (
            Holder(Party(r.position, r.area), r.name, r.slack, r.phone, r.email, r.order, r.shift)
            for r in connection.execute(select(holders).order_by(holders.c.id))
        ),
        (
            Transfer(r.id, r.giver, Party(r.to_position, r.to_area), r.area, r.start, r.end)
            for r in connection.execute(select(transfers))
        ),
        (Party(r.position, r.area) for r in connection.execute(select(active_centres))),
    )


def replace(connection: Connection, party: Party, new: Iterable[Holder]) -> None:
    connection.execute(holders.delete().filter_by(**vars(party)))
    rows = [{k: v for k, v in vars(each).items() if k != "party"} | vars(party) for each in new]
    if rows:
        connection.execute(holders.insert(), rows)


def add_transfer(
    connection: Connection, giver: str, area: str, to: Party, start: datetime, end: datetime | None
) -> None:
    row = {"giver": giver, "area": area, "to_position": to.position, "to_area": to.area}
    connection.execute(transfers.insert(), row | {"start": start, "end": end, "wound_up": False})


def end_transfer(connection: Connection, transfer: Transfer, at: datetime) -> None:
    ending = {"end": min(at, transfer.end or at), "wound_up": True}
    connection.execute(transfers.update().filter_by(id=transfer.id), ending)


def expired_transfers(connection: Connection, now: datetime) -> list[int]:
    expired = select(transfers.c.id).where(transfers.c.end <= now, ~transfers.c.wound_up)
    return list(connection.scalars(expired))


def set_active(connection: Connection, centre: Party, active: bool) -> None:
    connection.execute(active_centres.delete().filter_by(**vars(centre)))
    if active:
        connection.execute(active_centres.insert(), vars(centre))


def offer_handover(
    connection: Connection, parties: tuple[Party, ...], giver: str, relief: str, at: datetime
) -> int:
    row = {"parties": _PARTIES.dump_json(parties).decode(), "giver": giver, "relief": relief}
    insert = handovers.insert().returning(handovers.c.id)
    return int(connection.execute(insert, row | {"offered_at": at}).scalar_one())


def find_handovers(connection: Connection, **equal: object) -> list[Handover]:
    return [
        Handover(row.id, _PARTIES.validate_json(row.parties), row.giver, row.relief, row.result)
        for row in connection.execute(select(handovers).filter_by(**equal))
    ]


def end_handover(connection: Connection, handover: Handover, result: str) -> None:
    connection.execute(handovers.update().filter_by(id=handover.id), {"result": result})


def log(connection: Connection, at: datetime, actor: Actor, summary: str) -> None:
    row = {"at": at, "slack": actor.slack, "name": actor.name, "summary": summary}
    connection.execute(roster_log.insert(), row)


def changes(connection: Connection, most: int) -> list[Change]:
    rows = connection.execute(select(roster_log).order_by(roster_log.c.id.desc()).limit(most))
    return [Change(row.at, row.name, row.summary) for row in rows]
