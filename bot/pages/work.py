"""The work list on Home: what I owe, then what I watch, then counts of the rest."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from bot.actions.notifying.agenda import Debt, Owed, agenda, in_hand
from bot.actions.reports.briefing import overdue_words
from bot.actions.steps.several import ACKNOWLEDGE_SEVERAL, APPROVE_SEVERAL, approvals
from bot.pages.lists import ListPage, rows_of, unreadable_note
from bot.pages.overview import Overview, answer_buttons, overview, phoned_buttons
from bot.storage import records
from bot.storage.database import Transaction
from bot.storage.open_records import OpenRecords
from bot.workflows.core.authority import Authority
from bot.workflows.core.commands import Button, ShowHome, ShowList
from bot.workflows.core.notification import Notification
from bot.workflows.core.people import Actor
from bot.workflows.core.position import Party
from bot.workflows.core.state import Urgency
from bot.workflows.core.wording import count, dotted

# So many rows make under three screens of a phone.
_MOST_OWED = 8
_MOST_WATCHED = 3
_MOST_ROWS = 10
_MOST_INCIDENTS = 4
# Of one record: in a full list, and in one of only a few records.
_MOST_DEBTS, _MOST_DEBTS_OF_FEW, _FEW = 2, 6, 2
# For someone who asks to see more.
_LONG_LIST = 35


@dataclass(frozen=True)
class OwedRow:
    """All that the reader owes on one record."""

    # The most urgent things, and how many more there are.
    wanted: tuple[str, ...]
    more: int
    overdue: bool
    record: Overview
    origin: str
    button: Button
    # For a view with room for a second.
    open: Button


@dataclass(frozen=True)
class OverdueRow:
    name: str
    words: str
    button: Button


@dataclass(frozen=True)
class IncidentRow:
    """The count of an incident's open records that have no row of their own."""

    words: str
    button: Button


@dataclass(frozen=True)
class WorkList:
    # The first few of each, and how many more there are.
    owed: tuple[OwedRow, ...]
    more_owed: int
    # What others have left unanswered.
    overdue: tuple[OverdueRow, ...]
    more_overdue: int
    # For dealing with several at once, and for seeing more of what is owed.
    several: tuple[Button, ...]
    longer: Button | None
    # The most urgent of the other open records.
    open: ListPage
    incidents: tuple[IncidentRow, ...]
    # Names the records that cannot be read, any of which may be the reader's.
    unreadable: str


def _button(item: Owed, debt: Debt, reader: Actor) -> Button:
    """What answers the debt, or else Open. One tap must not agree to terms that a row omits."""
    authority, record = item.authority, item.authority.record
    if not debt.duty:
        found = answer_buttons(authority, debt.asks, reader)
    elif authority.recorded_by(reader, debt.duty.entry):
        found = []
    elif debt.duty not in authority.duties_of(reader):
        found = phoned_buttons(authority, reader)
    elif found := authority.next_steps([debt.duty]):
        step = record.kind.steps[found[0].step]
        # Among all that is owed, a button is labelled with the decision that it is for.
        named = [b for b in authority.next_steps(item.duties) if b.intent == found[0].intent]
        found = [] if step.agrees and not step.form.fields() else named or found
    return found[0] if found else record.open_button


def _words(item: Owed, debt: Debt, reader: Actor) -> str:
    """Whoever typed a decision of their own position's cannot be the one to confirm it."""
    typed = debt.duty and item.authority.recorded_by(reader, debt.duty.entry)
    if typed and debt.duty in item.duties:
        return f"Have {typed.name} confirm “{typed.summary}”"
    return debt.words


def _owed(item: Owed, reader: Actor, most: int) -> OwedRow:
    record, debts = item.authority.record, item.debts()
    shown = [debt for debt in debts[:most] if debt.pressing] or debts[:1]
    return OwedRow(
        tuple(_words(item, debt, reader) for debt in shown),
        len(debts) - len(shown),
        item.overdue,
        overview(record),
        record.state.origin or record.state.incident,
        _button(item, debts[0], reader) if debts else record.open_button,
        record.open_button,
    )


def _overdue(authority: Authority, asks: list[Notification], reader: Actor) -> OverdueRow:
    """A party's most urgent ask, and the oldest of those, stands for the rest."""
    buttons = [*answer_buttons(authority, asks[:1], reader), authority.record.open_button]
    words = overdue_words(authority, asks[0]) + (f" (and {len(asks) - 1} more)" if asks[1:] else "")
    lifesaving = asks[0].urgency is Urgency.LIFESAVING and "LIFESAVING"
    return OverdueRow(dotted(lifesaving, authority.record.name), words, buttons[0])


def _several(owed: Sequence[Owed], more: int) -> Iterator[Button]:
    """Where there is one, there may be others among those that are not shown."""
    fewest = 1 if more else 2
    if sum(bool(approvals(each.authority.record, each.duties)) for each in owed) >= fewest:
        yield APPROVE_SEVERAL
    if sum(len(each.news) for each in owed) >= fewest:
        yield ACKNOWLEDGE_SEVERAL


def _rest(
    tx: Transaction, still_open: OpenRecords, noun: str, shown: Collection[int], room: int
) -> tuple[ListPage, tuple[IncidentRow, ...]]:
    """Lifesaving records get a row even when the list is full."""
    foremost = records.many(tx, still_open.foremost(len(shown) + max(room, _MOST_WATCHED)))
    others = sorted((e for e in foremost.values() if e.id not in shown), key=lambda e: -e.urgency)
    lifesaving = sum(record.urgency is Urgency.LIFESAVING for record in others[:_MOST_WATCHED])
    listed = others[: max(room, lifesaving)]
    counts = still_open.by_incident([*shown, *(record.id for record in listed)])
    rows = [
        IncidentRow(
            dotted(
                each.name,
                f"{each.open:,} more",
                each.lifesaving and f"{each.lifesaving} lifesaving",
            ),
            Button("List", ShowList(procedure=each.procedure, words=_naming(each.name))),
        )
        for each in counts[:_MOST_INCIDENTS]
    ]
    if rest := counts[_MOST_INCIDENTS:]:
        words = dotted(count(len(rest), "other incident"), f"{sum(e.open for e in rest):,} more")
        rows.append(IncidentRow(words, Button("List", ShowList())))
    total = still_open.count()
    heading = count(total, f"open {noun}") if total else f"No open {noun}s"
    return ListPage(f"Open {noun}s", heading, rows_of(listed, tx.now)), tuple(rows)


def _naming(incident: str) -> str:
    """The words for a list of one incident. Punctuation does not count in a filter."""
    return 'incident: "{}"'.format("".join(c if c.isalnum() else " " for c in incident))


def work_list(tx: Transaction, reader: Actor, noun: str, *, long: bool) -> WorkList:
    on_duty, most = tx.roster.on_duty_for(reader.person), _LONG_LIST if long else _MOST_OWED
    taken = in_hand(tx, reader, reader.parties - on_duty, most // 2)
    found = agenda(tx, reader, on_duty, most - len(taken), _MOST_WATCHED, others_only=True)
    owed = sorted((*taken, *found.owed), key=lambda each: each.place)
    silent: dict[tuple[int, Party], list[Notification]] = defaultdict(list)
    by_record: dict[int, Authority] = {}
    for authority, told in found.overdue:
        by_record[told.record_id] = authority
        silent[told.record_id, told.party].append(told)
    shown = {*by_record, *(each.authority.record.id for each in owed)}
    room = 0 if found.more_owed else _MOST_ROWS - len(owed) - len(silent)
    debts = _MOST_DEBTS if owed[_FEW:] else _MOST_DEBTS_OF_FEW
    return WorkList(
        tuple(_owed(item, reader, debts) for item in owed),
        found.more_owed,
        tuple(_overdue(by_record[at], asks, reader) for (at, _), asks in silent.items()),
        found.more_overdue,
        tuple(_several(owed, found.more_owed)),
        Button("Show more", ShowHome(long=True)) if found.more_owed and not long else None,
        *_rest(tx, OpenRecords(tx, found.surveyed), noun, shown, room),
        unreadable_note(tx),
    )
