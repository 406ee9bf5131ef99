"""Incidents. One is open while it has an open request, and for a while after its last."""

from datetime import timedelta
from typing import Any

from sqlalchemy import Row, Select, bindparam, case, exists, func, or_, select, true

from bot.storage.database import Transaction
from bot.storage.tables import incidents, records
from bot.workflows.core.incident_names import meant_by
from bot.workflows.core.wording import folded

STAYS_OPEN = timedelta(days=30)
# In a rush of requests, not each need write when its incident was last joined.
_EXACT_TO = timedelta(seconds=10)

_MEMBER = records.alias("member")
_IN_USE = exists().where(_MEMBER.c.incident_id == incidents.c.id, _MEMBER.c.ended_at.is_(None))
_OPEN = (incidents.c.procedure == bindparam("of")) & or_(
    incidents.c.active_at > bindparam("recently"), _IN_USE
)
_NAMED = _OPEN & (incidents.c.key == bindparam("named"))
_JUST_JOINED = incidents.c.active_at > bindparam("just_now")
_FIND = select(incidents.c.id).where(_NAMED)
_TOUCH = incidents.update().where(_NAMED).returning(incidents.c.id)
_INSERT = incidents.insert().returning(incidents.c.id)


def _asking(tx: Transaction, procedure: str, name: str) -> dict[str, object]:
    return {"of": procedure, "recently": tx.now - STAYS_OPEN, "named": folded(name)}


def open_names(tx: Transaction, procedure: str, typed: str, most: int) -> list[str]:
    """Those that the typed name may mean, the likeliest and then the latest first."""
    found = select(incidents.c.name).where(_OPEN).order_by(incidents.c.active_at.desc())
    return meant_by(typed, tx.execute(found, _asking(tx, procedure, typed)).scalars())[:most]


def find(tx: Transaction, procedure: str, name: str) -> int:
    """The open incident of this name, or 0."""
    return tx.execute(_FIND, _asking(tx, procedure, name)).scalar() or 0


def alongside(chosen: Select[Any]) -> Select[Any]:
    """A statement for `rows_alongside`, to be built once."""
    # Its id if `join` has nothing to write, 0 if there is none, and otherwise NULL.
    settled = case((func.count() == 0, 0), else_=func.max(incidents.c.id).filter(_JUST_JOINED))
    incident = select(settled.label("incident")).where(_NAMED).subquery()
    rows = chosen.subquery()
    return select(incident, rows).outerjoin_from(incident, rows, true())


def rows_alongside(
    tx: Transaction, procedure: str, name: str, statement: Select[Any], **asked: object
) -> list[Row[Any]]:
    """The statement's rows. It also looks for the incident, which often spares `join` that."""
    asked |= _asking(tx, procedure, name) | {"just_now": tx.now - _EXACT_TO}
    rows = tx.execute(statement, asked).all()
    if rows[0].incident is not None:
        tx.incident_found = {(procedure, folded(name)): rows[0].incident}
    return [row for row in rows if row[1] is not None]


def join(tx: Transaction, procedure: str, name: str) -> int:
    """The open incident of this name, however it is spelled, or else a new one."""
    found, tx.incident_found = tx.incident_found.get((procedure, folded(name))), {}
    if found is None:
        found = tx.execute(_TOUCH, _asking(tx, procedure, name) | {"active_at": tx.now}).scalar()
    if not found:
        row = {"procedure": procedure, "name": name, "key": folded(name)}
        found = tx.execute(_INSERT, row | {"opened_at": tx.now, "active_at": tx.now}).scalar_one()
    return int(found)


def respell(tx: Transaction, incident: int, name: str) -> None:
    tx.execute(incidents.update().filter_by(id=incident), {"name": name})


def forget_if_unused(tx: Transaction, procedure: str, name: str) -> None:
    tx.incident_found = {}
    used = exists().where(records.c.incident_id == incidents.c.id)
    tx.execute(incidents.delete().filter_by(procedure=procedure, key=folded(name)).where(~used))
