"""What someone owes, and how that reads in a brief or a report."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from bot.storage import notices, records
from bot.storage.database import Transaction
from bot.workflows.core.authority import Authority
from bot.workflows.core.memo import Line, section
from bot.workflows.core.notice import Told
from bot.workflows.core.position import Party
from bot.workflows.core.record import Record
from bot.workflows.core.roster import Actor
from bot.workflows.core.state import Duty
from bot.workflows.core.wording import dotted, excerpt, moment, span

TASK_EXCERPT = 100


@dataclass(frozen=True)
class Owed:
    """All that some parties owe on one record."""

    authority: Authority
    duties: list[Duty]
    unacknowledged: list[Told]
    calls: list[Told]

    @property
    def pressing(self) -> bool:
        return bool(self.unacknowledged or self.calls or any(d.pressing for d in self.duties))

    def words(self) -> list[str]:
        authority = self.authority
        return [
            *(authority.describe(duty) for duty in self.duties),
            *(f"Acknowledge: {told.headline}" for told in self.unacknowledged if not told.asks),
            *(
                f"Call {authority.contact(authority.acting(told.party))}: {told.headline}"
                for told in self.calls
            ),
        ]


@dataclass(frozen=True)
class Agenda:
    owed: list[Owed]
    overdue: list[tuple[Authority, Told]]
    open: list[Record]


def on_duty_for(tx: Transaction, slack: str) -> frozenset[Party]:
    mine = tx.roster.held_by(slack)
    return frozenset(holder.party for holder in mine if holder in tx.roster.on_duty(holder.party))


def agenda(tx: Transaction, viewer: Actor, parties: Collection[Party]) -> Agenda:
    """What the parties owe among the records that the viewer may see, most pressing first."""
    waiting = defaultdict(list)
    for told in notices.still_open(tx):
        waiting[told.record_id].append(told)
    owing = records.owing(tx, viewer)
    only_told = records.some(tx, waiting.keys() - {record.id for record in owing}, viewer)
    owed, overdue = [], []
    for record in (*owing, *only_told.values()):
        authority, open_notices = Authority(record, tx.roster, tx.now), waiting[record.id]
        mine = Owed(
            authority,
            [duty for duty in record.duties if authority.acting(duty.party) in parties],
            [n for n in open_notices if n.chased and authority.acting(n.party) in parties],
            [n for n in open_notices if n.caller and authority.acting(n.caller) in parties],
        )
        if mine.duties or mine.pressing:
            owed.append(mine)
        late = tx.now - tx.setup.ack_time
        overdue += [(authority, n) for n in open_notices if n.chased and n.created_at <= late]
    owed.sort(key=lambda each: (not each.pressing, not each.authority.record.card.urgent))
    return Agenda(owed, overdue, [record for record in owing if not record.state.ended])


def summary(record: Record, now: datetime) -> Line:
    state, card = record.state, record.card
    age = span((record.since if state.ended else now) - state.requested_at)
    task = excerpt(card.task.text, TASK_EXCERPT)
    providers = excerpt(card.providers, TASK_EXCERPT)
    text = dotted(state.requester.area, state.incident, task, providers, record.status, age)
    return Line(lead=record.name, text=text, record_id=record.id)


def overdue_words(authority: Authority, told: Told) -> str:
    who = authority.contact(authority.acting(told.party))
    return f"{who} has not answered for {span(authority.at - told.created_at)}: {told.headline}"


def transfers_in_force(tx: Transaction) -> list[tuple[int, str]]:
    return [
        (
            each.id,
            f"{each.to} acts for the {each.giver}, {each.area or 'statewide'}, until "
            + (moment(each.end, tx.setup.zone) if each.end else "revoked"),
        )
        for each in tx.roster.transfers
        if each.in_force(tx.now) and each.giver in tx.roster.positions
    ]


def brief(tx: Transaction, parties: frozenset[Party]) -> tuple[Line, ...]:
    """What whoever takes over these positions has to know."""
    found = agenda(tx, Actor("", "", parties), parties)
    owed = [
        Line(lead=each.authority.record.name, text=words)
        for each in found.owed
        for words in each.words()
    ]
    clocks = [
        Line(lead=record.name, text=f"{clock.label}: {record.when(clock.due)}")
        for record in found.open
        for clock in record.clocks
    ]
    overdue = [Line(lead=a.record.name, text=overdue_words(a, told)) for a, told in found.overdue]
    lines = (
        *section("Steps and calls owed", owed),
        *section("Overdue", overdue),
        *section("Running clocks", clocks),
        *section("Transfers in force", [Line(text=text) for _, text in transfers_in_force(tx)]),
        *section("Still open", [summary(record, tx.now) for record in found.open]),
    )
    return lines or (Line(text="Nothing is open or owed."),)
