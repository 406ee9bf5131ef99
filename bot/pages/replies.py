"""What the bot says to a message. Typed words take no step, so it offers the buttons that do."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from bot.actions.access import none_called, whom_to_contact
from bot.actions.messages.keeping import readers
from bot.actions.messages.receiving import Received, named_in
from bot.actions.messages.starting import starting_buttons
from bot.actions.notifying.agenda import agenda, in_hand
from bot.pages.home import handover_rows
from bot.pages.overview import answer_buttons
from bot.storage import notifications, records
from bot.storage.database import Transaction
from bot.workflows.core.authority import Authority
from bot.workflows.core.commands import Button, KeepMessage, TakeStepFromMessage
from bot.workflows.core.memo import Line, Memo, memo
from bot.workflows.core.message import Message
from bot.workflows.core.people import Actor
from bot.workflows.core.questions import ANSWER
from bot.workflows.core.record import Record
from bot.workflows.core.references import referenced_id
from bot.workflows.core.slash import SLASH
from bot.workflows.core.wording import clip, dotted, excerpt

_MOST_OWED = 3
_MOST_NAMED = 5
_MOST_STEPS = 4
_MOST_CHOICES = 20
_NO_STEP = "Typing approves and answers nothing: press a button for that."
_PRESSING = re.compile(r"\b(life[- ]?(saving|safety|threat)|urgent|emergen)", re.IGNORECASE)


def _is_said(label: str, text: str) -> bool:
    """Whether the text has the label's words, in any tense: "approved" for Approve."""
    stems = (re.escape(word.rstrip("ey")) for word in label.casefold().split())
    return bool(re.search(r"\b" + r"\w*\s+".join(stems), text.casefold()))


def _owed_steps(authority: Authority, reader: Actor, message: Message) -> list[Button]:
    """The buttons of what the reader owes. Answer starts from the message, to save typing."""
    return [
        replace(each, intent=TakeStepFromMessage(**dict(each.intent), message=message.key))
        if each.step == ANSWER.name
        else each
        for each in authority.next_steps(authority.duties_of(reader))
    ]


def _meant(authority: Authority, reader: Actor, message: Message) -> list[Button]:
    """The steps that the text seems to take: one that the reader owes, or Raise priority."""
    text = message.words.text
    meant = [each for each in _owed_steps(authority, reader, message) if _is_said(each.label, text)]
    for step in authority.offered if _PRESSING.search(text) else ():
        if step.name == "raise_priority" and authority.party_for(reader, step):
            meant.append(authority.button(step))
    return [replace(each, primary=True) for each in meant]


def _steps(tx: Transaction, reader: Actor, record: Record, message: Message) -> list[Button]:
    """What the text seems to mean, then what the reader owes."""
    authority = Authority(record, tx.roster, tx.now)
    own = [
        told
        for told in notifications.open_on(tx, record.id)
        if told.awaited and authority.seat(reader, told.party)
    ]
    owed = _owed_steps(authority, reader, message)
    buttons = {each.intent: each for each in _meant(authority, reader, message)}
    buttons |= {each.intent: each for each in owed if each.intent not in buttons}
    return [*list(buttons.values())[:_MOST_STEPS], *answer_buttons(authority, own, reader)[:1]]


def _add_to(record: Record, key: str) -> Button:
    return Button(f"Add to {record.reference}", KeepMessage(message=key, record=record.id))


def _row(tx: Transaction, reader: Actor, record: Record, received: Received, wanted: str) -> Line:
    message = received.message
    steps = _steps(tx, reader, record, message)
    return Line(
        lead=record.name,
        text=dotted(wanted, record.state.origin, excerpt(record.card.task.text, 80)),
        record_id=record.id,
        buttons=(*steps, _add_to(record, message.key), record.open_button),
    )


def _owed(tx: Transaction, reader: Actor, received: Received) -> Iterator[Line]:
    for offer in islice(handover_rows(tx, reader), _MOST_OWED):
        yield Line(text=offer.words, buttons=offer.buttons)
    on_duty = tx.roster.on_duty_for(reader.person)
    taken = in_hand(tx, reader, reader.parties - on_duty, _MOST_OWED - 1)
    found = agenda(tx, reader, on_duty, _MOST_OWED - len(taken), 0)
    for each in *taken, *found.owed:
        wanted = clip(dotted(*(debt.words for debt in each.debts()[:2])), 200)
        yield _row(tx, reader, each.authority.record, received, wanted)
    if found.more_owed:
        yield Line(text=f"And {found.more_owed:,} more, on Home.")


def _to_typing(tx: Transaction, reader: Actor, received: Received) -> Memo:
    if not reader.parties:
        return memo("You are not on the roster, so that reached nobody", whom_to_contact(tx))
    key, named = received.message.key, named_in(tx, reader, received.message.words.text)
    unknown = [
        Line(text=str(none_called(name)))
        for name, found in named.items()
        if not found and referenced_id(name)
    ]
    if found := list({r.id: r for each in named.values() for r in each}.values())[:_MOST_NAMED]:
        rows = (_row(tx, reader, each, received, each.status) for each in found)
        where = found[0].name if len(found) == 1 else "one of these"
        lines = (Line(text=_NO_STEP), *rows, *unknown)
        return Memo(headline=f"Add that to {where} as a note?", lines=lines)
    owed = list(_owed(tx, reader, received))
    mine = [each.name for each in tx.setup.procedures if each.held(reader.parties)] or ["duty"]
    opening = (
        f"{_NO_STEP} You owe:" if owed else f"You owe nothing. {SLASH}{mine[0]} help has more."
    )
    keep = [Button("Keep as a note", KeepMessage(message=key))]
    return Memo(
        headline="Nobody else has seen that yet",
        lines=(*unknown, Line(text=opening), *owed),
        buttons=(
            *(keep if records.count_open(tx, reader) else ()),
            *starting_buttons(tx, reader, key),
        ),
    )


def _which(key: str, about: Sequence[Record]) -> Memo:
    buttons = tuple(_add_to(each, key) for each in about[:_MOST_CHOICES])
    advice = "This message is about several, so nothing is kept until you say which."
    return memo("Which one is that about?", advice, buttons=buttons)


def reply_to(tx: Transaction, reader: Actor, received: Received) -> Memo | None:
    """What to say where the message was written. Under a card, its mark is enough."""
    message, record = received.message, received.kept_on
    if not record:
        if received.about:
            return _which(message.key, received.about)
        if message.direct:
            return _to_typing(tx, reader, received)
        return memo("That could not be kept", "Its request cannot be read. Work it by phone.")
    if received.thread and received.thread.is_card:
        return None
    steps = tuple(_steps(tx, reader, record, message))
    said = (readers(tx, record), *([_NO_STEP] if steps else []))
    return memo(f"Kept as a note on {record.name}", *said, buttons=steps)


def caution(tx: Transaction, reader: Actor, received: Received) -> Memo | None:
    """A warning for someone whose reply under a card reads as a step of theirs, which it is not."""
    if not (record := received.kept_on):
        return None
    meant = _meant(Authority(record, tx.roster, tx.now), reader, received.message)
    headline = f"Your reply on {record.name} is only a note"
    return memo(headline, _NO_STEP, buttons=tuple(meant[:_MOST_STEPS])) if meant else None
