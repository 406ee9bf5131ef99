"""Finding the open requests that a new one may repeat."""

from functools import lru_cache
from itertools import islice
from typing import Any

from sqlalchemy import Select, bindparam, func, literal_column, select

from bot.storage import incidents, records
from bot.storage.database import Transaction
from bot.storage.records import Condition
from bot.storage.search_index import county_of
from bot.storage.tables import records as table
from bot.storage.tables import words
from bot.workflows.core.likeness import Gist
from bot.workflows.core.people import Actor
from bot.workflows.core.record import Record

# Of a county's open requests, the newest so many are compared with a new one.
_MOST_COMPARED, _MOST_SIMILAR = 200, 3
# Each request of a county is compared with nearly the same ones as the last.
_read_gist = lru_cache(2 * _MOST_COMPARED)(Gist.model_validate_json)
# Only a literal lets SQLite use the index of those that have a gist.
_SEEKING = (words.c.gist != literal_column("''")) & (words.c.county == bindparam("county"))
_NAMING = select(words.c.record_id).join(table)
_NAMING = _NAMING.where(_SEEKING, table.c.state.contains(bindparam("reference")))


@lru_cache
def _candidates(rule: Condition) -> Select[Any]:
    record_id, gist = words.c["record_id", "gist"]
    earlier = _SEEKING & (record_id < bindparam("before"))
    too_old = select(record_id).where(earlier).order_by(record_id.desc()).offset(_MOST_COMPARED)
    latest = record_id > func.coalesce(too_old.limit(1).correlate(None).scalar_subquery(), 0)
    same = (column == bindparam(column.name) for column in table.c["kind", "exercise"])
    # As a subquery, it makes the database start from the few gists and not from the records.
    seen = select(table.c.id).where(table.c.id == record_id, rule, *same).scalar_subquery()
    found = select(record_id.label("id"), gist).where(gist.startswith(bindparam("start")))
    return incidents.alongside(found.where(earlier, latest, seen.is_not(None)))


def _start(gist: Gist) -> str:
    """How the JSON begins of any gist that this one repeats. With no place, by its incident."""
    shared = Gist(incident=() if gist.place else gist.incident)
    return shared.model_dump_json(exclude_defaults=True).removesuffix("}")


def similar(tx: Transaction, actor: Actor, record: Record) -> list[int]:
    """The earlier open records, of those that the actor may see, that ask for much the same."""
    if not ((gist := record.gist) and gist.things):
        return []
    asked = {"kind": record.kind.name, "exercise": record.state.exercise, "start": _start(gist)}
    asked |= {"county": county_of(record), "before": record.id or 2**31 - 1}
    chosen, incident = _candidates(records.visible(tx, actor, None)), record.state.incident
    rows = incidents.rows_alongside(tx, record.procedure.name, incident, chosen, **asked)
    latest_first = sorted(((row.id, row.gist) for row in rows), reverse=True)
    alike = (earlier for earlier, text in latest_first if gist.repeats(_read_gist(text)))
    return sorted(islice(alike, _MOST_SIMILAR))


def suspected_of_repeating(tx: Transaction, record: Record) -> list[Record]:
    asked = {"county": county_of(record), "reference": f'"{record.reference}"'}
    found = records.some(tx, ids) if (ids := tx.execute(_NAMING, asked).scalars().all()) else {}
    return [each for each in found.values() if record.reference in each.state.similar]
