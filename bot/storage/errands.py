"""Slow work that someone has asked for. It is leased, so any process can finish another's."""

import secrets
from dataclasses import dataclass, replace
from datetime import timedelta
from enum import StrEnum
from typing import Any

from sqlalchemy import Select, bindparam, exists, select

from bot.storage.database import Transaction
from bot.storage.outbox import State
from bot.storage.tables import Instant, errands, posts
from bot.workflows.core.prose import Value

LEASE = timedelta(seconds=30)


class Task(StrEnum):
    PREVIEW = "preview"
    APPLY = "apply"
    PAPER = "paper"
    REPORT = "report"


@dataclass(frozen=True)
class Errand:
    id: int
    task: Task
    # Who asked, if anyone did.
    slack: str
    # The task's own particulars, as JSON.
    order: str
    # The message that it belongs to, and waits for.
    post_id: int | None
    tries: int
    lease: str
    # What an earlier try uploaded, and may have shared.
    file_id: str


class Overtaken(Exception):
    """The lease has passed to another process, whose word stands."""


_COLUMNS = select(*(errands.c[name] for name in Errand.__dataclass_fields__))
_READY = (
    _COLUMNS.where(errands.c.due_at <= bindparam("now", type_=Instant))
    .where(~exists().where(posts.c.id == errands.c.post_id, posts.c.state == State.PENDING))
    .order_by(errands.c.due_at, errands.c.id)
    .limit(1)
)


def add(
    tx: Transaction, task: Task, order: Value, slack: str = "", post_id: int | None = None
) -> None:
    row = {"task": task, "order": order.model_dump_json(), "slack": slack, "post_id": post_id}
    tx.execute(errands.insert(), row | {"tries": 0, "lease": "", "file_id": "", "due_at": tx.now})


def _first(tx: Transaction, chosen: Select[Any], **asked: object) -> Errand | None:
    row = tx.execute(chosen, asked).first()
    return replace(Errand(**row._asdict()), task=Task(row.task)) if row else None


def next_ready(tx: Transaction) -> Errand | None:
    return _first(tx, _READY, now=tx.now)


def parked(tx: Transaction, post_id: int) -> Errand | None:
    """The errand that waits for a person to answer this message."""
    return _first(tx, _COLUMNS.filter_by(post_id=post_id, due_at=None))


def take(tx: Transaction) -> Errand | None:
    """While it is leased, it is next due when the lease runs out."""
    if not (errand := next_ready(tx)):
        return None
    taken = replace(errand, tries=errand.tries + 1, lease=secrets.token_hex(8))
    _change(tx, errand, tries=taken.tries, lease=taken.lease, due_at=tx.now + LEASE)
    return taken


def _change(tx: Transaction, errand: Errand, **columns: object) -> None:
    mine = errands.update().filter_by(id=errand.id, lease=errand.lease)
    if not tx.execute(mine.values(columns)).rowcount:
        raise Overtaken


def renew(tx: Transaction, errand: Errand) -> None:
    _change(tx, errand, due_at=tx.now + LEASE)


def note_upload(tx: Transaction, errand: Errand, file_id: str) -> None:
    _change(tx, errand, file_id=file_id)


def retry(tx: Transaction, errand: Errand, wait: timedelta) -> None:
    _change(tx, errand, lease="", due_at=tx.now + wait)


def park(tx: Transaction, errand: Errand, order: Value) -> None:
    _change(tx, errand, order=order.model_dump_json(), lease="", due_at=None)


def resume(tx: Transaction, errand: Errand, task: Task) -> None:
    _change(tx, errand, task=task, tries=0, due_at=tx.now)


def finish(tx: Transaction, errand: Errand) -> None:
    if not tx.execute(errands.delete().filter_by(id=errand.id, lease=errand.lease)).rowcount:
        raise Overtaken
