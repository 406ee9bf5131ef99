"""Open: a record shown whole, with every step that is open to the reader, and its menus."""

import secrets
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.actions.access import procedure_named, readable_record, require_roster, the_one_called
from bot.actions.documents import bundles
from bot.actions.documents.pdfs import paperwork_for
from bot.actions.steps.opening import may_file
from bot.actions.steps.phoned import require_coordinator
from bot.pages.notes import standing_notes
from bot.pages.overview import (
    Overview,
    Owing,
    answer_buttons,
    documents_button,
    overview,
    owing,
    phoned_buttons,
)
from bot.storage import attachments, notifications
from bot.storage.database import Transaction
from bot.workflows.core.attachments import StoredFile
from bot.workflows.core.authority import AnyStep, Authority
from bot.workflows.core.commands import (
    Button,
    FileRecord,
    MakeBundle,
    MakeDocument,
    Redact,
    ShowDecisions,
    ShowDocuments,
    ShowLateSteps,
    ShowLog,
    ShowRecord,
    TakeStepLate,
)
from bot.workflows.core.notification import Notification
from bot.workflows.core.people import Actor
from bot.workflows.core.position import ADMINISTRATOR, together
from bot.workflows.core.prose import Fact
from bot.workflows.core.record import Record
from bot.workflows.core.wording import UNDER_OPEN

_MOST_DUTIES = 30
_MOST_NOTICES = 40


@dataclass(frozen=True)
class RecordPage:
    record: Overview
    # The facts that are too long for the card, after its notes.
    annex: tuple[Fact, ...]
    files: tuple[StoredFile, ...]
    owing: Owing
    # What the reader's Got it would acknowledge.
    unacknowledged: tuple[str, ...]
    # What the reader owes, and all else that they may do.
    next_steps: tuple[Button, ...]
    others: tuple[Button, ...]
    # What became of the last notice to each party.
    notices: tuple[str, ...]
    asked_for: str
    # Which part is wanted, by a view that cannot show all the facts at once.
    part: int


@dataclass(frozen=True)
class MenuPage:
    """A choice among buttons."""

    title: str
    about: str
    question: str
    buttons: tuple[Button, ...]


def _last_notices(record: Record, told: Sequence[Notification]) -> tuple[str, ...]:
    alike = defaultdict(list)
    for each in list({each.party: each for each in told}.values())[-_MOST_NOTICES:]:
        at = record.when(
            each.answered_at or each.acknowledged_at or each.sent_at or each.created_at
        )
        alike[f"{each.progress[:1].upper() + each.progress[1:]}, {at}"].append(each.party)
    return tuple(f"{progress}: {together(parties)}" for progress, parties in alike.items())


def _own_steps(authority: Authority, reader: Actor) -> list[AnyStep]:
    """Confirm and Dispute are left out for whoever typed each decision of their position."""
    theirs = any(
        each.decider in reader.parties and not (each.disputed or reader.is_person(each.recorder))
        for each in authority.record.state.verbal
    )
    steps = (step for step in authority.offered if authority.party_for(reader, step))
    return [step for step in steps if theirs or not step.personal]


def _on_open(shown: Overview) -> Overview:
    """A list that is cut short does not send the reader to the page that they are on."""
    facts = (each.but(text=each.text.removesuffix(UNDER_OPEN)) for each in shown.facts)
    return replace(shown, facts=tuple(facts))


def whole_record(tx: Transaction, reader: Actor, query: ShowRecord) -> RecordPage:
    record = readable_record(tx, reader, query.record)
    authority, told = Authority(record, tx.roster, tx.now), notifications.of(tx, record.id)
    waiting = [each for each in told if each.awaited]
    first = authority.next_steps(authority.duties_of(reader))
    shown, own = {button.step for button in first}, _own_steps(authority, reader)
    others = [Button("Log", ShowLog(record=record.id))]
    for step in (each for each in own if each.name not in shown):
        party = authority.party_for(reader, step) if step.personal or step.own_entry else None
        others.append(authority.button(step, party))
    others += answer_buttons(authority, waiting, reader)
    others += phoned_buttons(authority, reader)
    if own:
        others.append(Button("Enter a step late", ShowLateSteps(record=record.id)))
    if record.kind.again and may_file(tx, reader, record.kind):
        others.append(Button("Request again", FileRecord(kind=record.kind.name, like=record.id)))
    if reader.parties:
        others.append(documents_button(record))
    if ADMINISTRATOR() in reader.parties:
        others.append(Button("Redact", Redact(reference=record.reference)))
    return RecordPage(
        _on_open(overview(record)),
        (*standing_notes(tx, record), *record.card.annex(tx.now)),
        tuple(attachments.of(tx, record.id)),
        owing(authority, _MOST_DUTIES),
        tuple(
            each.headline
            for each in waiting
            if authority.seat(reader, each.party) and not authority.recorded_by(reader, each.entry)
        ),
        tuple(first),
        tuple(others),
        _last_notices(record, told),
        record.when(record.state.requested_at),
        query.page,
    )


def phoned_decisions(tx: Transaction, reader: Actor, query: ShowDecisions) -> MenuPage:
    """The menu of phoned decisions: what others owe, their other steps, then the reader's own."""
    record = readable_record(tx, reader, query.record)
    authority = Authority(record, tx.roster, tx.now)
    require_coordinator(reader, authority)
    owed = [name for duty in record.duties for name in duty.steps]

    def place(step: AnyStep) -> tuple[bool, int]:
        return bool(authority.party_for(reader, step)), [*owed, step.name].index(step.name)

    steps = sorted(authority.offered_by_phone, key=place)
    buttons = [replace(authority.phoned_button(step), primary=step.name in owed) for step in steps]
    question = "What did they decide?" if buttons else "Nothing is waiting for a decision."
    back = replace(record.open_button, label="Back")
    return MenuPage("Phoned decision", record.title, question, (*buttons, back))


def late_steps(tx: Transaction, reader: Actor, query: ShowLateSteps) -> MenuPage:
    """The reader's steps, each with a form that also asks when. What they owe comes first."""
    record = readable_record(tx, reader, query.record)
    authority = Authority(record, tx.roster, tx.now)
    owed = authority.next_steps(authority.duties_of(reader))
    shown = {button.step for button in owed}
    rest = (authority.button(s) for s in _own_steps(authority, reader) if s.name not in shown)
    buttons = [replace(each, intent=TakeStepLate(**dict(each.intent))) for each in (*owed, *rest)]
    question = "What did you do earlier?" if buttons else "No step is open to you."
    back = replace(record.open_button, label="Back")
    return MenuPage("Late entry", record.title, question, (*buttons, back))


def documents(tx: Transaction, reader: Actor, query: ShowDocuments) -> MenuPage:
    record_id = query.record
    if query.number:
        require_roster(tx, reader)
        record_id = the_one_called(
            tx, reader, procedure_named(tx, query.procedure), query.number
        ).id
    paperwork = paperwork_for(tx, reader.person, query.procedure, record_id)
    name, once = paperwork.procedure.name, secrets.token_hex(4)
    buttons = tuple(
        Button(
            paper.label, MakeDocument(paper=paper.name, procedure=name, record=record_id, once=once)
        )
        for paper in paperwork.on_offer()
    )
    buttons += (Button(bundles.LABEL, MakeBundle(procedure=name, record=record_id)),)
    hint = f"For the forms of one {paperwork.procedure.noun}, open it and press Documents."
    return MenuPage("Documents", paperwork.record.title if paperwork.record else hint, "", buttons)
