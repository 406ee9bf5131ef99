"""A row for each line and provider, for finance. Its keys are promised in docs/documents.md."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from itertools import chain
from typing import Any, BinaryIO

from bot.files.writing.json import write_array
from bot.files.writing.spreadsheet import Cell, write_csv, write_xlsx
from bot.storage import records
from bot.storage.database import Transaction
from bot.storage.history import Selection
from bot.workflows.core.ledger import Commitment, Move
from bot.workflows.core.money import total
from bot.workflows.core.record import Record

_REQUEST = ("reference", "number", "procedure", "status", "exercise", "incident", "requester")
_LINE = ("line", "item", "unit", "asked", "short")
_QUANTITIES = ("offered", "committed", "arrived", "damaged", "released")
_TIMES = ("requested_at", "approved_at", "expected_at", "en_route_at", "arrived_at", "released_at")
_NAMES = (
    *_REQUEST,
    *_LINE,
    "provider",
    "name",
    *_QUANTITIES,
    *_TIMES,
    "hours",
    "unit_hours",
    "cost",
)
_WIDE = ("status", "incident", "item", "provider", *_TIMES)
_COLUMNS = {name: 22 if name in _WIDE else 12 for name in _NAMES}

Sent = Sequence[Commitment[Any]]


def _times(sent: Sent, move: Move) -> list[datetime]:
    return [m.at for each in sent for m in each.movements if m.move is move and m.quantity]


def _hours(start: datetime, end: datetime) -> float:
    """The hours between two times, by the minute, as people read them."""
    return (end.timestamp() // 60 - start.timestamp() // 60) / 60


def _unit_hours(each: Commitment[Any]) -> float:
    """The hours of all its units added up, each from setting out or arriving until its release."""
    moved, hours, last = dict.fromkeys(Move, 0), 0.0, None
    for movement in sorted(each.movements, key=lambda movement: movement.at):
        started = min(max(moved[Move.EN_ROUTE], moved[Move.ARRIVED]), each.committed)
        hours += max(0, started - moved[Move.RELEASED]) * _hours(last or movement.at, movement.at)
        moved[movement.move] += movement.quantity
        last = movement.at
    return hours


def _figures(sent: Sent) -> dict[str, Any]:
    """What one provider sent against one line. It has hours once all of it is released."""
    taken_up = [each for each in sent if each.committed]
    over = taken_up and not any(each.due(Move.RELEASED) for each in taken_up)
    start = min(_times(taken_up, Move.EN_ROUTE) + _times(taken_up, Move.ARRIVED), default=None)
    end = max(_times(sent, Move.RELEASED)) if over else None
    counted, cents = not any(each.uncounted for each in sent), total(e.estimate for e in sent)
    quantities = {
        "offered": sum(each.quantity for each in sent if each.offered),
        "committed": sum(each.committed for each in sent),
        **{move: sum(each.moved(Move(move)) for each in sent) for move in _QUANTITIES[2:]},
    }
    return (quantities if counted else {}) | {
        "expected_at": min((each.eta for each in sent if each.eta), default=None),
        "en_route_at": min(_times(sent, Move.EN_ROUTE), default=None),
        "arrived_at": min(_times(sent, Move.ARRIVED), default=None),
        "released_at": end,
        "hours": start and end and round(_hours(start, end), 2),
        "unit_hours": round(sum(map(_unit_hours, sent)), 2) if start and end and counted else None,
        "cost": None if cents is None else cents / 100,
    }


def _rows(record: Record) -> Iterator[dict[str, Any]]:
    """A record's rows. A line's `asked` and `short` are only on its first, so columns add up."""
    state, ledger = record.state, record.state.ledger
    request = dict.fromkeys(_NAMES) | {
        "reference": record.reference,
        "number": record.number,
        "procedure": record.procedure.name,
        "status": record.status,
        "exercise": state.exercise,
        "incident": state.incident,
        "requester": state.origin,
        "requested_at": state.requested_at,
        "approved_at": state.approval_time,
    }
    senders: dict[int, dict[tuple[str, str], list[Commitment[Any]]]] = defaultdict(dict)
    for each in ledger.commitments:
        if each.quantity:
            senders[each.line].setdefault((each.provider, each.name), []).append(each)
    for place, sums in enumerate(ledger.sums()):
        line = request | {"line": place + 1, "item": sums.item, "unit": sums.unit}
        once = {"asked": sums.asked, "short": sums.short}
        for (provider, name), sent in senders[place].items():
            yield line | once | {"provider": provider, "name": name} | _figures(sent)
            once = {}
        if once and sums.asked != 0:
            yield line | once | _figures(())


def _all_rows(tx: Transaction, chosen: Selection) -> Iterator[dict[str, Cell]]:
    for record in chain.from_iterable(records.batches(tx, chosen)):
        zone = record.procedure.zone
        for row in _rows(record):
            yield row | {name: row[name].astimezone(zone) for name in _TIMES if row[name]}


def _cells(tx: Transaction, chosen: Selection) -> Iterator[list[Cell]]:
    return (list(row.values()) for row in _all_rows(tx, chosen))


LINE_WRITERS: dict[str, Callable[[Transaction, Selection, BinaryIO], None]] = {
    "csv": lambda tx, chosen, output: write_csv(output, _COLUMNS, _cells(tx, chosen)),
    "xlsx": lambda tx, chosen, output: write_xlsx(output, "Lines", _COLUMNS, _cells(tx, chosen)),
    "json": lambda tx, chosen, output: write_array(output, _all_rows(tx, chosen)),
}
