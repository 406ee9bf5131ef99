"""Reading records. Whatever a person is shown passes through `visible`.

One that cannot be read is left out of what is returned, and noted in `tx.unreadable`.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import lru_cache
from operator import attrgetter
from typing import Any

from pydantic import ValidationError
from sqlalchemy import (
    ColumnElement,
    Row,
    Select,
    bindparam,
    case,
    false,
    func,
    or_,
    select,
    true,
)
from sqlalchemy.exc import SQLAlchemyError

from bot.storage import packs, redraws
from bot.storage.damage import not_set_aside
from bot.storage.database import Transaction
from bot.storage.tables import numbers, records, set_aside
from bot.workflows.core.people import BOT, Actor, Address
from bot.workflows.core.position import Party
from bot.workflows.core.procedure import Procedure
from bot.workflows.core.record import Record
from bot.workflows.core.references import is_plain_reference, loose_key, referenced_id
from bot.workflows.core.unreadable import Unreadable
from bot.workflows.core.wording import clip, folded

# A brief reads up to 500 that are overdue, 500 that are open and 500 that have ended.
_MOST_REMEMBERED = 1600
_MOST_LAST_READ = 32

Condition = ColumnElement[bool]

OWING = records.c.owing_since.is_not(None)
OPEN = OWING & records.c.ended_at.is_(None)
_NUMBERED = select(records.c.id).filter_by(number=bindparam("number"))


def pack(parties: Iterable[Party]) -> str:
    """Parties as lines, so that a substring test finds exactly one."""
    # A poll has hundreds, and a key sorts them faster than comparing parties does.
    ordered = sorted(parties, key=attrgetter("position", "area"))
    return "".join(f"\n{party.key}" for party in ordered) + "\n"


def visible(tx: Transaction, actor: Actor, procedure: Procedure | None) -> Condition:
    """The one rule on who may see a record."""
    procedures = [procedure] if procedure else tx.setup.procedures
    scopes = tuple((tuple(k.name for k in each.kinds), each.sees_all(actor)) for each in procedures)
    return _condition(scopes, actor.parties)


# Building a statement takes longer than running it, so the frequent ones are kept.
@lru_cache
def _condition(
    scopes: tuple[tuple[tuple[str, ...], bool], ...], parties: frozenset[Party]
) -> Condition:
    held = [records.c.viewers.contains(pack([party]), autoescape=True) for party in sorted(parties)]
    # SQLite refuses a chain of 1,000 ORs, but a CASE is flat.
    viewer = case(*((each, true()) for each in held), else_=false()) if held else false()
    return or_(
        *(
            or_(*(records.c.kind == kind for kind in kinds)) & (true() if sees_all else viewer)
            for kinds, sees_all in scopes
        )
    )


@lru_cache
def _by_ids(rule: Condition) -> Select[Any]:
    read = records.c["id", "kind", "state", "since", "number", "revision", "length"]
    return select(*read).where(rule, records.c.id.in_(bindparam("ids", expanding=True)))


def cause_of(error: Exception) -> str:
    """In a line, and without the stored text that a validation error quotes."""
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        return f"“{first['msg']}” at {'.'.join(map(str, ('state', *first['loc'])))}"
    return clip(f"{type(error).__name__}: {error}", 200)


def _record(tx: Transaction, row: Row[Any], annex: bool) -> Record | None:
    procedure, kind = tx.setup.kinds[row.kind]
    rest = row.since, row.number, row.revision, row.length
    key = row.id, row.kind, row.state, *rest
    try:
        if not (record := tx.last_read.get(key)):
            state = kind.state.model_validate_json(row.state)
            record = Record(row.id, procedure, kind, state, *rest)
        record = record.seen_with(tx.roster) if record.state.verbal else record
        record.check(annex=annex)
    except SQLAlchemyError:
        raise
    except Exception as error:
        tx.unreadable[row.id] = Unreadable(row.id, row.number, procedure.name, cause_of(error))
        tx.suspects.add(row.id)
        return None
    if len(tx.last_read) >= _MOST_LAST_READ:
        tx.last_read.clear()
    tx.last_read[key] = record
    return record


def _read(tx: Transaction, rows: Iterable[Row[Any]], annex: bool) -> list[Record]:
    # Sorted here: ORDER BY would tempt the planner away from the indexes of live rows.
    return sorted(filter(None, (_record(tx, row, annex) for row in rows)), key=attrgetter("id"))


def query(tx: Transaction, actor: Actor, procedure: Procedure | None = None) -> Select[Any]:
    return select(records).where(visible(tx, actor, procedure))


def load(tx: Transaction, chosen: Select[Any], **asked: object) -> list[Record]:
    return _read(tx, tx.execute(chosen, asked).all(), annex=False)


def get(tx: Transaction, actor: Actor, record_id: int) -> Record | None:
    """For someone who wants this very record: it refuses if the record cannot be read."""
    if actor.link and actor.link.record != record_id:
        return None
    rows = tx.execute(_by_ids(visible(tx, actor, None)), {"ids": [record_id]}).all()
    if rows and not (found := _read(tx, rows, annex=False)):
        raise tx.unreadable[record_id].refusal()
    return found[0] if rows else None


def some(tx: Transaction, ids: Iterable[int], actor: Actor = BOT) -> dict[int, Record]:
    found = load(tx, _by_ids(visible(tx, actor, None)), ids=list(set(ids)))
    return {record.id: record for record in found}


def one(tx: Transaction, record_id: int) -> Record | None:
    """For the bot's own work. None if it cannot be read, or its procedure is switched off."""
    return some(tx, [record_id]).get(record_id)


def many(tx: Transaction, ids: Iterable[int]) -> dict[int, Record]:
    """As `some`, for those that are soon read again. Only those that changed are parsed anew."""
    found, remembered = {}, tx.remembered
    for row in tx.execute(_by_ids(visible(tx, BOT, None)), {"ids": list(set(ids))}).all():
        key = tuple(row)
        if record := remembered.pop(key, None) or _record(tx, row, annex=False):
            found[record.id] = record
            if not record.state.verbal:  # How that reads depends on the roster too.
                remembered[key] = record
    for oldest in list(remembered)[:-_MOST_REMEMBERED]:
        remembered.pop(oldest, None)
    return dict(sorted(found.items()))


def visible_among(tx: Transaction, actor: Actor, ids: Iterable[int]) -> list[int]:
    """Those that the actor may see, the most urgent first. None of them is read."""
    found = select(records.c.id).where(visible(tx, actor, None), records.c.id.in_(list(ids)))
    return list(tx.execute(found.order_by(records.c.urgency.desc(), records.c.id)).scalars())


def in_full(tx: Transaction, ids: Iterable[int]) -> dict[int, Record]:
    """Those that can be read down to their annex."""
    found = batches(tx, query(tx, BOT).where(records.c.id.in_(set(ids))))
    return {record.id: record for batch in found for record in batch}


def posted_in(tx: Transaction, channel: Address, record_id: int) -> Record | None:
    """The record, if its card or a ping about it is in the channel."""
    shown = redraws.is_shown_in(tx, record_id, channel) or packs.is_shown_in(tx, record_id, channel)
    return get(tx, BOT, record_id) if shown else None


def named(tx: Transaction, actor: Actor, procedure: Procedure | None, name: str) -> list[Record]:
    """By any of its numbers, or by reference. Two systems may have given out the same number."""

    def called(key: str, also: int | None) -> list[Record]:
        ids = {*tx.execute(select(numbers.c.record_id).filter_by(key=key)).scalars(), also or 0}
        return load(tx, query(tx, actor, procedure).where(records.c.id.in_(ids)))

    found = called(folded(name), record_id := referenced_id(name))
    if (found or tx.unreadable) and (record_id is None or is_plain_reference(name)):
        return found
    return list({each.id: each for each in found + called(loose_key(name), None)}.values())


def still_open(tx: Transaction, actor: Actor, procedure: Procedure | None = None) -> list[Record]:
    return load(tx, query(tx, actor, procedure).where(OPEN))


@lru_cache
def _listing(rule: Condition) -> tuple[Select[Any], Select[str, int], Select[Any]]:
    aside = select(records).where(rule, OWING, records.c.id.in_(select(set_aside.c.record_id)))
    listed = rule, OPEN, records.c.id.not_in(bindparam("left_out", expanding=True))
    counts = select(records.c.kind, func.count()).where(*listed).group_by(records.c.kind)
    page = select(records).where(*listed).order_by(records.c.id.desc())
    return aside, counts, page.offset(bindparam("start")).limit(bindparam("most"))


def note_unreadable(tx: Transaction, actor: Actor, procedure: Procedure | None = None) -> None:
    """Notes in `tx.unreadable` those that are set aside with something owed on them."""
    load(tx, _listing(visible(tx, actor, procedure))[0])


def count_open(tx: Transaction, actor: Actor, procedure: Procedure | None = None) -> dict[str, int]:
    """By kind, without those that are noted as unreadable."""
    counts = _listing(visible(tx, actor, procedure))[1]
    return dict(tx.execute(counts, {"left_out": list(tx.unreadable)}).all())


def more_open_than(tx: Transaction, number: int) -> bool:
    return tx.execute(select(records.c.id).where(OPEN).offset(number).limit(1)).first() is not None


def newest_open(
    tx: Transaction, actor: Actor, procedure: Procedure | None, start: int, most: int
) -> list[Record]:
    page = _listing(visible(tx, actor, procedure))[2]
    return load(tx, page, left_out=list(tx.unreadable), start=start, most=most)[::-1]


def ended_since(
    tx: Transaction, actor: Actor, procedure: Procedure | None, since: datetime, most: int | None
) -> Iterable[int]:
    """The most urgent of them, and of those the oldest."""
    ended = visible(tx, actor, procedure), records.c.ended_at.between(since, tx.now)
    ids = select(records.c.id).where(*ended).order_by(records.c.urgency.desc(), records.c.id)
    return tx.execute(ids.limit(most)).scalars()


def ended_owing(
    tx: Transaction, actor: Actor, procedure: Procedure | None, most: int | None
) -> Iterable[int]:
    """Those on which something is owed though they have ended, the latest first."""
    ids = select(records.c.id).where(visible(tx, actor, procedure), OWING, ~OPEN)
    return tx.execute(ids.order_by(records.c.owing_since.desc()).limit(most)).scalars()


def owing(tx: Transaction, actor: Actor) -> list[Record]:
    return load(tx, query(tx, actor).where(OWING))


def in_incident(incident: int) -> Condition:
    return records.c.incident_id == incident


def ids_in(tx: Transaction, actor: Actor, incident: int) -> list[int]:
    """The incident's records: first those on which anything is owed."""
    found = select(records.c.id).where(visible(tx, actor, None), in_incident(incident))
    return list(tx.execute(found.order_by(~OWING, records.c.id)).scalars())


def of_kinds(tx: Transaction, kinds: list[str], exercise: bool, among: Condition) -> list[Record]:
    chosen = select(records).filter_by(exercise=exercise).where(records.c.kind.in_(kinds), among)
    return load(tx, chosen)


def due(tx: Transaction) -> list[int]:
    """Those with a clock to ring, the most urgent first."""
    chosen = select(records.c.id).where(visible(tx, BOT, None), records.c.due_at <= tx.now)
    rows = tx.execute(chosen.add_columns(records.c.urgency).where(not_set_aside(records.c.id)))
    return [row.id for row in sorted(rows, key=lambda row: (-row.urgency, row.id))]


def number_taken(tx: Transaction, number: str) -> bool:
    return tx.execute(_NUMBERED, {"number": number}).first() is not None


def batches(tx: Transaction, chosen: Select[Any], size: int = 500) -> Iterator[list[Record]]:
    """Any number of records, oldest first, in constant memory."""
    last, chosen = 0, chosen.order_by(records.c.id).limit(size)
    while rows := tx.execute(chosen.where(records.c.id > last)).all():
        yield _read(tx, rows, annex=True)
        last = rows[-1].id
