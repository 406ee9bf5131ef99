"""Who was told what, and what has become of it."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from sqlalchemy import Row, Select, bindparam, case, func, select, tuple_

from bot.storage.damage import not_set_aside
from bot.storage.database import Transaction
from bot.storage.tables import Instant, copies, notices, posts, records
from bot.workflows.core.notification import Answer, Notification, Role
from bot.workflows.core.people import Address, Medium
from bot.workflows.core.position import Party
from bot.workflows.core.state import Urgency

_UPDATE = notices.update().where(notices.c.id == bindparam("chosen"))
_OPEN = notices.c.open_since.is_not(None)
ADDRESSED_TO = tuple_(notices.c.position, notices.c.area).in_(bindparam("parties", expanding=True))
_OF_RECORDS = select(notices).where(notices.c.record_id.in_(bindparam("ids", expanding=True)))
_OPEN_ON = _OF_RECORDS.where(_OPEN)
_OPEN_FOR = _OPEN_ON.where(ADDRESSED_TO | (notices.c.truth != "") | (notices.c.until != ""))
_IN_POST = copies.c.post_id.in_(bindparam("posts", expanding=True))
_CARRIED = select(notices, *copies.c["role", "post_id"]).join(copies).where(_IN_POST)
_CARRIED = _CARRIED.order_by(notices.c.id)
_DIRECT = copies.c.role.in_((Role.TELL, Role.CHASE, Role.REMIND))
_CHASE_AGAIN = case(
    (notices.c.in_hand | notices.c.due_at.is_(None), notices.c.due_at),
    (notices.c.urgency == Urgency.ROUTINE, bindparam("routine", type_=Instant)),
    else_=bindparam("urgent", type_=Instant),
)
_MARK_SENT = (
    notices.update()
    .where(notices.c.id.in_(select(copies.c.notice_id).where(_IN_POST, _DIRECT)))
    .values(
        sent_at=func.coalesce(notices.c.sent_at, bindparam("now", type_=Instant)),
        due_at=_CHASE_AGAIN,
    )
)
_DUE = select(*notices.c["urgency", "id"])
_DUE = _DUE.where(notices.c.due_at <= bindparam("now"), not_set_aside(notices.c.record_id))
_CONVERTED = ("party", "caller", "answer", "urgency", "open", "answers", "until")
_PLAIN = [name for name in Notification.__dataclass_fields__ if name not in _CONVERTED]


def _notification(row: Row[Any]) -> Notification:
    stored = row._asdict()  # Its keys are read several times as fast as a row's attributes.
    caller, answer = stored["caller_position"], stored["answer"]
    return Notification(
        party=Party(stored["position"], stored["area"]),
        caller=Party(caller, stored["caller_area"]) if caller else None,
        answer=Answer(answer) if answer else None,
        urgency=Urgency(stored["urgency"]),
        open=stored["open_since"] is not None,
        answers=tuple(stored["answers"].split()),
        until=tuple(stored["until"].split()),
        **{name: stored[name] for name in _PLAIN},
    )


def _row(told: Notification) -> dict[str, object]:
    caller = told.caller or Party("")
    return {name: getattr(told, name) for name in _PLAIN if name != "id"} | {
        "position": told.party.position,
        "area": told.party.area,
        "caller_position": caller.position,
        "caller_area": caller.area,
        "answer": told.answer or "",
        "urgency": int(told.urgency),
        "open_since": told.created_at if told.open else None,
        "answers": " ".join(told.answers),
        "until": " ".join(told.until),
    }


def _found(tx: Transaction, chosen: Select[Any], **asked: object) -> list[Notification]:
    return sorted(map(_notification, tx.execute(chosen, asked)), key=lambda told: told.id)


def pairs(parties: Iterable[Party]) -> list[tuple[str, str]]:
    """The value of `parties` in `ADDRESSED_TO`."""
    return [(party.position, party.area) for party in parties]


def next_id(tx: Transaction) -> int:
    return tx.next_id(notices)


def add(tx: Transaction, told: Notification) -> Notification:
    tx.insert(notices, _row(told) | {"id": told.id})
    return told


def save(tx: Transaction, told: Notification) -> None:
    tx.execute(_UPDATE, _row(told) | {"chosen": told.id})


def of(tx: Transaction, *record_ids: int) -> list[Notification]:
    return _found(tx, _OF_RECORDS, ids=list(record_ids))


def open_on(
    tx: Transaction, record_id: int, parties: Iterable[Party] | None = None
) -> list[Notification]:
    """A record's open asks: all, or else these parties' and those that declare their own end."""
    if parties is None:
        return _found(tx, _OPEN_ON, ids=[record_id])
    return _found(tx, _OPEN_FOR, ids=[record_id], parties=pairs(parties))


def open_among(tx: Transaction, record_ids: Iterable[int]) -> list[Notification]:
    return _found(tx, _OPEN_ON, ids=list(record_ids))


def some(tx: Transaction, ids: Iterable[int]) -> list[Notification]:
    return _found(tx, select(notices).where(notices.c.id.in_(ids)))


def due(tx: Transaction) -> list[int]:
    """The asks that are due to be chased, the most urgent first."""
    rows = tx.execute(_DUE, {"now": tx.now}).all()
    return [ask for _, ask in sorted(rows, key=lambda row: (-row[0], row[1]))]


def outliving(tx: Transaction, since: datetime) -> list[int]:
    """The open asks that were made by then, on records that had ended by then."""
    old = select(notices.c.id).join(records).where(_OPEN, notices.c.created_at <= since)
    return sorted(tx.execute(old.where(records.c.ended_at <= since)).scalars())


def queued(tx: Transaction, ids: Iterable[int], since: datetime) -> set[int]:
    """Those of the asks that have had a ping waiting its turn since then, with nothing failing."""
    unsent = posts.c.due_at.is_not(None), posts.c.state == "pending"
    found = select(copies.c.notice_id, posts.c.destination).join(posts).where(*unsent, _DIRECT)
    rows = tx.execute(found.where(copies.c.notice_id.in_(ids), posts.c.created_at > since)).all()
    failing = select(posts.c.destination).where(*unsent, posts.c.error != "").distinct()
    stuck = set(tx.execute(failing).scalars()) if rows else set()
    return {ask for ask, destination in rows if destination not in stuck}


def carried_by(tx: Transaction, post_id: int) -> list[tuple[Notification, Role]]:
    return carried(tx, [post_id])[post_id]


def carried(tx: Transaction, post_ids: list[int]) -> dict[int, list[tuple[Notification, Role]]]:
    """What each of some posts carries."""
    found: dict[int, list[tuple[Notification, Role]]] = {post_id: [] for post_id in post_ids}
    for row in tx.execute(_CARRIED, {"posts": post_ids}):
        found[row.post_id].append((_notification(row), Role(row.role)))
    return found


def recipients(
    tx: Transaction, told: Notification, *roles: Role, failed: bool = True
) -> set[Address]:
    """Where its copies have been addressed, in any role or in these."""
    found = select(*posts.c["transport", "destination"]).join(copies)
    found = found.where(copies.c.notice_id == told.id, copies.c.role.in_(roles or tuple(Role)))
    rows = tx.execute(found if failed else found.where(posts.c.state != "failed"))
    return {Address(Medium(medium), value) for medium, value in rows}


def unsent_copies(tx: Transaction, told: Notification) -> list[tuple[int, Address, Role]]:
    """Its copies that are still in the outbox: each one's post, address and role."""
    found = select(*posts.c["id", "transport", "destination"], copies.c.role).join(copies)
    rows = tx.execute(found.where(copies.c.notice_id == told.id, posts.c.state == "pending"))
    return [(post, Address(Medium(medium), to), Role(role)) for post, medium, to, role in rows]


def with_unsent_copy(tx: Transaction, role: Role) -> set[int]:
    """The notifications of which a copy in this role is still in the outbox."""
    unsent = select(posts.c.id).where(posts.c.due_at.is_not(None), posts.c.state == "pending")
    found = select(copies.c.notice_id).where(copies.c.post_id.in_(unsent), copies.c.role == role)
    return set(tx.execute(found).scalars())


def withdraw_copy(tx: Transaction, told: Notification, post_id: int) -> None:
    """One that Slack may have taken stays, for information, so that its message is kept true."""
    copy = {"notice_id": told.id, "post_id": post_id}
    if tx.execute(select(posts.c.first_tried_at).filter_by(id=post_id)).scalar():
        tx.execute(copies.update().filter_by(**copy).values(role=Role.COPY))
    else:
        tx.execute(copies.delete().filter_by(**copy))


def mark_sent(tx: Transaction, *post_ids: int) -> None:
    """Notes that these pings have gone, which starts the wait for their answers."""
    waits = {"routine": tx.now + tx.setup.routine_time, "urgent": tx.now + tx.setup.ack_time}
    tx.execute(_MARK_SENT, {"posts": post_ids, "now": tx.now} | waits)


def in_hand_of(
    tx: Transaction, person: int | None, parties: Iterable[Party], most: int
) -> list[int]:
    """The records with an open ask to one of the parties that the person took up, or alone owes."""
    own = (notices.c.acknowledged_by == person) | (notices.c.chased & (notices.c.person == person))
    theirs = select(notices.c.record_id).where(_OPEN, ADDRESSED_TO, own)
    urgent_first = theirs.order_by(notices.c.urgency.desc()).limit(most)
    return list(tx.execute(urgent_first, {"parties": pairs(parties)}).scalars())


def hand_over(tx: Transaction, party: Party, giver: int) -> None:
    """Makes what was asked of the giver alone, or is in their hand, the position's again."""
    theirs = notices.update().where(_OPEN).filter_by(**vars(party))
    tx.execute(theirs.filter_by(person=giver).values(person=None))
    tx.execute(theirs.filter_by(acknowledged_by=giver).values(acknowledged_by=None))
