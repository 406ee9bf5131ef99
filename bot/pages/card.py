"""A record's card. A whole channel reads it, so its buttons are for whoever owes each step."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from bot.pages.overview import (
    Overview,
    Owing,
    documents_button,
    likeliest_first,
    overview,
    owing,
)
from bot.storage import notifications
from bot.storage.database import Transaction
from bot.workflows.core.authority import Authority
from bot.workflows.core.commands import Button
from bot.workflows.core.notification import Notification
from bot.workflows.core.position import together
from bot.workflows.core.record import Record
from bot.workflows.core.wording import span

MOST_LISTED = 6
# A duty with this many answers is a standing row of steps. Its first few are always the buttons.
ROW, _ROW_SHOWN = 5, 2


@dataclass(frozen=True)
class Silence:
    """Some parties that have not answered, or have yet to be called."""

    words: str
    is_call: bool
    since: datetime
    # The same time, and how long ago it was, in words.
    when: str
    age: str


@dataclass(frozen=True)
class CardPage:
    record: Overview
    owing: Owing
    silences: tuple[Silence, ...]
    more_silent: int
    buttons: tuple[Button, ...]
    # All else that its coordinators can do, the likeliest first.
    menu: tuple[Button, ...]


def _silences(authority: Authority, oldest: list[Notification]) -> Iterator[Silence]:
    alike = defaultdict(list)
    for told in oldest:
        since = told.acknowledged_at or told.created_at
        alike[since, told.caller, bool(told.acknowledged_at)].append(authority.addressee(told))
    for (since, caller, acknowledged), parties in alike.items():
        how = "Acknowledged, not done" if acknowledged else "Not acknowledged"
        words = f"{how}: {together(parties)}"
        if caller:
            called = together(parties) if parties[1:] else authority.contact(parties[0])
            words = f"{authority.acting(caller)} owes a call to {called}"
        when, age = authority.record.when(since), span(authority.at - since)
        yield Silence(words, bool(caller), since, when, age)


def _next_steps(authority: Authority) -> list[Button]:
    record = authority.record
    # A duty with a whole row of answers goes first, where they keep their places.
    duties = sorted(record.duties, key=lambda duty: len(duty.steps) < ROW)
    buttons = authority.next_steps(duties, named=False)
    # The first answer to each duty comes before the second to any.
    ranked = sorted(buttons, key=lambda button: not button.primary)[: record.kind.buttons]
    pressing = {duty.steps[0] for duty in record.duties if duty.pressing}
    first = min(ranked, key=lambda button: button.step not in pressing, default=None)
    return [replace(each, primary=each is first) for each in buttons if each in ranked]


def card(tx: Transaction, record: Record) -> CardPage:
    authority = Authority(record, tx.roster, tx.now)
    waiting = [told for told in notifications.open_on(tx, record.id) if told.awaited]
    oldest = sorted({n.party: n for n in reversed(waiting)}.values(), key=lambda told: told.id)
    buttons, desks = _next_steps(authority), set(record.state.coordinators)
    shown = {button.step for button in buttons}
    rest = [
        s for s in authority.offered if desks & set(authority.owners(s)) and s.name not in shown
    ]
    menu = likeliest_first(authority, rest)
    row = next((duty.steps for duty in record.duties if len(duty.steps) >= ROW), ())
    if row and set(row) <= shown:
        buttons, menu = buttons[:_ROW_SHOWN], [*buttons[_ROW_SHOWN:], *map(authority.button, rest)]
    return CardPage(
        overview(record),
        owing(authority, MOST_LISTED),
        tuple(_silences(authority, oldest[:MOST_LISTED])),
        len(oldest[MOST_LISTED:]),
        (*buttons, record.open_button),
        (*menu, documents_button(record)),
    )
