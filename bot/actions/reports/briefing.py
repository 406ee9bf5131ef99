"""Gathering a briefing: how each record stands, and what has happened to it since a time."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.actions.notifying.agenda import agenda
from bot.storage import records
from bot.storage.database import Transaction
from bot.storage.open_records import OpenRecords
from bot.workflows.core.authority import Authority
from bot.workflows.core.ledger import Move
from bot.workflows.core.ledger_words import consignment, shortfall
from bot.workflows.core.notification import Notification
from bot.workflows.core.people import Actor
from bot.workflows.core.position import Party
from bot.workflows.core.procedure import Procedure
from bot.workflows.core.record import Record
from bot.workflows.core.unreadable import Unreadable
from bot.workflows.core.wording import series, span

SHIFT = timedelta(hours=12)


@dataclass(frozen=True)
class Standing:
    """One record in a briefing. What does not apply to it is false or empty."""

    record: Record
    new: bool
    approved: bool
    arrived: str
    short: str
    ended: bool
    # Its asks that nobody has answered in time, and its promised times that have passed.
    overdue: tuple[str, ...]
    behind: tuple[str, ...]
    # What the parties that are being briefed owe on it.
    owed: tuple[str, ...]
    # What its procedure still asks of anyone once it has ended, such as returning a loan.
    loose_ends: tuple[str, ...]

    @property
    def late(self) -> tuple[str, ...]:
        return *self.overdue, *self.behind


@dataclass(frozen=True)
class Briefing:
    # Those whose words and time zone it uses.
    procedures: tuple[Procedure, ...]
    since: datetime
    now: datetime
    # The most urgent first, then what is late, then the oldest.
    standings: tuple[Standing, ...]
    # How many more are open, and were not read.
    unread: int
    unreadable: tuple[Unreadable, ...]


def overdue_words(authority: Authority, told: Notification) -> str:
    who = authority.to_call(told)
    if told.acknowledged_at:
        age = span(authority.at - told.acknowledged_at)
        return f"{who} acknowledged {age} ago, and has not done it: {told.headline}"
    # A reminder, or an ask to a vacant position, is overdue as soon as it is made.
    if (waited := authority.at - told.created_at) < timedelta(minutes=1):
        return f"{who} has yet to answer: {told.headline}"
    return f"{who} has not answered for {span(waited)}: {told.headline}"


def _arrived(record: Record, since: datetime) -> str:
    ledger = record.state.ledger
    return series(
        consignment(ledger, each, quantity)
        for each in ledger.commitments
        for arrivals in [(m for m in each.movements if m.move is Move.ARRIVED and m.at >= since)]
        if (quantity := sum(movement.quantity for movement in arrivals))
    )


def _behind(record: Record, now: datetime) -> Iterator[str]:
    state, ledger = record.state, record.state.ledger
    coming = ledger.due(Move.ARRIVED).values()
    for each in coming:
        if each.eta and each.eta < now:
            yield f"{consignment(ledger, each, each.coming)} due {record.when(each.eta)}"
    if state.needed_by and state.needed_by < now and (coming or ledger.short()):
        yield f"needed by {record.when(state.needed_by)}"


def _loose_ends(record: Record) -> tuple[str, ...]:
    duties = record.kind.duties(record.state) if record.state.ended else ()
    return tuple(f"{duty.party}: {duty.text}" for duty in duties)


def _standing(
    record: Record, since: datetime, now: datetime, overdue: list[str], owed: list[str]
) -> Standing:
    state = record.state
    wanted = state.seeking and not state.ended
    return Standing(
        record,
        new=state.requested_at >= since,
        approved=bool(state.approval_time and state.approval_time >= since),
        arrived=_arrived(record, since),
        short=shortfall(state.ledger) if wanted else "",
        ended=state.ended and record.since >= since,
        overdue=tuple(overdue),
        behind=tuple(_behind(record, now)) if wanted else (),
        owed=tuple(owed),
        loose_ends=_loose_ends(record),
    )


def _place(each: Standing) -> tuple[object, ...]:
    record = each.record
    return record.state.ended, -record.urgency, not each.owed, not each.late, record.id


def gather(
    tx: Transaction,
    viewer: Actor,
    procedure: Procedure | None,
    since: datetime,
    *,
    owing: Collection[Party] = (),
    most: int | None = None,
) -> Briefing:
    """What the viewer may see that is open, overdue, owed by `owing`, or has ended since then.

    What ended earlier stays for as long as it has loose ends. `most` limits how many records are
    read for each of those reasons.
    """
    waiting = agenda(tx, viewer, owing, most, most)
    overdue, owed = defaultdict(list), {}
    found = {}
    for authority, told in waiting.overdue:
        found[authority.record.id] = authority.record
        overdue[authority.record.id].append(overdue_words(authority, told))
    for each in waiting.owed:
        found[each.authority.record.id] = each.authority.record
        owed[each.authority.record.id] = [debt.words for debt in each.debts()]
    still_open = OpenRecords(tx, waiting.surveyed, procedure)
    ended = records.ended_since(tx, viewer, procedure, since, most)
    # The report is read once a day, and a brief again and again.
    read = records.many if most else records.some
    found |= read(tx, {*still_open.foremost(most), *ended} - found.keys())
    earlier = read(tx, {*records.ended_owing(tx, viewer, procedure, most)} - found.keys())
    found |= {at: record for at, record in earlier.items() if _loose_ends(record)}
    standings = [
        _standing(record, since, tx.now, overdue[at], owed.get(at, []))
        for at, record in found.items()
        if procedure in (None, record.procedure)
    ]
    unreadable = (
        each
        for each in tx.unreadable.values()
        if procedure is None or each.procedure == procedure.name
    )
    theirs = tuple(each for each in tx.setup.procedures if each.held(viewer.parties))
    return Briefing(
        (procedure,) if procedure else theirs or tx.setup.procedures,
        since,
        tx.now,
        tuple(sorted(standings, key=_place)),
        still_open.count() - sum(not each.record.state.ended for each in standings),
        tuple(sorted(unreadable)),
    )
