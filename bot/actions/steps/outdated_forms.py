"""A form that is older than a change that it would overwrite, or would act on unseen.

A form's command remembers what it said, and what each field started from. So the bot can tell the
fields that someone else has changed since from those that the person changed.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from typing import Any
from zlib import crc32

from bot.actions.action import Action, FormOutdated, Prompt, Result
from bot.actions.steps.refusals import amendments, check_revision
from bot.storage import log
from bot.storage.database import Transaction
from bot.workflows.core.authority import AnyStep
from bot.workflows.core.commands import OnStep
from bot.workflows.core.common import COMMON_STEPS
from bot.workflows.core.form import Choice, Choices, Form, Input, Sheet, is_blank
from bot.workflows.core.notes import DELETED, EDITED
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact
from bot.workflows.core.record import Event, Record
from bot.workflows.core.refusal import Refusal

_MOST_SHOWN = 3
# The key among a form's presets for what it says besides. No field has such a name.
_SAID = "_said"
_UNRELATED = {"call", "file_lost", EDITED, DELETED, *(step.name for step in COMMON_STEPS)}


def _checksum(value: Any) -> int:
    """A checksum that is the same for a preset and for that value as a form returns it."""
    if is_blank(value):
        return 0
    if isinstance(value, datetime):
        value = int(value.timestamp()) // 60
    elif isinstance(value, list | tuple | frozenset | set):
        value = sorted(map(str, value))
    return crc32(" ".join(str(value).split()).encode()) or 1


def _checksums(form: type[Form], sheet: Sheet) -> dict[str, int]:
    """Of each preset, and of what the form says: its intro, and how many each tick takes."""
    inputs = form.inputs(sheet)
    counted = (e.field for e in inputs if isinstance(e.field, Choices) and e.field.counted)
    intro = () if sheet.advisory else sheet.intro
    said = [each if isinstance(each, str) else f"{each.label} {each.text}" for each in intro]
    said += (label for each in counted for label in each.options.values())
    presets = {each.name: found for each in inputs if (found := _checksum(each.value))}
    return presets | {_SAID: _checksum(said)}


def guarded(
    tx: Transaction,
    record: Record,
    step: AnyStep,
    party: Party,
    command: OnStep,
    blank: Callable[[datetime], Sheet],
    action: Action,
) -> Action:
    """The action, with a form that remembers how it started and does not overwrite unseen.

    `blank` gives the step's sheet with nothing entered, as the record would have it at a time.
    """

    def fresh() -> OnStep:
        """The command for a form drawn now. It may have to work out the whole form again."""
        return command.but(
            revision=record.revision,
            seen=record.length,
            drawn_at=int(tx.now.timestamp()),
            presets=_checksums(step.form, blank(tx.now)),
            fields={},
        )

    tap = action.prompt.one_tap
    check = partial(check_revision, tx, record, step, party, command.revision, one_tap=tap)
    if not command.drawn_at:
        # A form that is already open is checked when it is sent, so that nothing typed is lost.
        check()
    prompt = replace(action.prompt, command=command.but(fields={}) if command.seen else fresh())

    def review(entered: Mapping[str, Any]) -> None:
        if missed := _missed(tx, record, party, command):
            _require_a_tick(step.form, command.fields, lambda: blank(tx.now))
            values = {**entered, **step.form.read(entered)}
            alike = (step.name, *step.instead) if step.overwrites else (step.name,)
            again = [each for each in missed if each.step in alike]
            amended = record.has_changed_for(party, command.revision)
            # What only follows the clock has not been changed by anyone.
            drawn = datetime.fromtimestamp(command.drawn_at, UTC)
            now = _checksums(step.form, blank(drawn)) if command.drawn_at else {}
            reworded = command.presets.get(_SAID) not in (None, now.get(_SAID))
            if step.agrees and amended:
                # An approval is refused below. Any other form keeps what is typed in it.
                reworded = bool(now) and not step.several
            lost = [
                each
                for each in _moved(prompt, command, now, bool(again) or amended)
                if _checksum(values.get(each.name)) != _checksum(each.value)
            ]
            if lost or reworded or (step.overwrites and again):
                lost = [each for each in lost if not _would_tick_more(each, values.get(each.name))]
                for each in lost if command.drawn_at else ():
                    if _checksum(values.get(each.name)) == command.presets.get(each.name, 0):
                        values[each.name] = each.value
                # Sending it again agrees to the new terms, so every amendment is spelled out.
                terms = amendments(tx, record, command.revision) if step.agrees and amended else []
                latest = terms or (again or missed)[-_MOST_SHOWN:]
                in_full = latest if step.overwrites or reworded else terms
                shown = _changes(record, latest, in_full, lost)
                raise _outdated(replace(prompt, command=fresh()), values, *shown)
        check()

    def run(entered: Mapping[str, Any]) -> Result | str | None:
        review(entered)
        return action.run(entered)

    return Action(prompt, run, review)


def _missed(tx: Transaction, record: Record, party: Party, command: OnStep) -> list[Event]:
    """The entries since the form was drawn that may have changed what it starts from."""
    if not 0 < command.seen < record.length:
        return []
    since = [each for each in log.since(tx, record.id, command.seen) if each.step not in _UNRELATED]
    return [each for each in since if not party.is_peer(each.party)] or since


def _require_a_tick(
    form: type[Form], entered: Mapping[str, Any], sheet: Callable[[], Sheet]
) -> None:
    """Where no tick means all, a form must not come back with its ticks gone."""
    for name, ticks in form.read(entered).items():
        field, optional = form.fields()[name], not form.model_fields[name].is_required()
        counted = isinstance(field, Choices) and field.counted
        if counted and optional and sheet().options.get(name, {}).keys().isdisjoint(ticks):
            raise Refusal("What you ticked has been dealt with since your form opened.", name)


def _would_tick_more(each: Input, ticked: Any) -> bool:
    """Whether its new preset takes in something that the person has not seen ticked."""
    if not (isinstance(each.field, Choices) and each.field.counted and (ticked or each.required)):
        return False
    return any(str(key) not in (ticked or ()) for key in each.value or ())


def _moved(prompt: Prompt, command: OnStep, now: Mapping[str, int], suspect: bool) -> list[Input]:
    """The fields that would start from another value now. If that is not known, any may have."""
    inputs = [i for i in prompt.inputs if not (isinstance(i.field, Choice) and i.field.target)]
    inputs = [each for each in inputs if not each.field.suggested]
    if not command.drawn_at:
        return [each for each in inputs if suspect and not is_blank(each.value)]
    return [each for each in inputs if now.get(each.name) != command.presets.get(each.name)]


def _changes(
    record: Record, missed: list[Event], in_full: list[Event], lost: list[Input]
) -> Iterator[str | Fact]:
    labels = {each.field.label for each in lost}
    for event in missed:
        yield f"{event.summary} ({record.byline(event)})"
    yield from (fact for event in in_full for fact in event.details if fact.label not in labels)
    for each in lost:
        words = "" if is_blank(each.value) else each.field.words(each.value, record.procedure.zone)
        yield Fact(label=f"{each.field.label} is now", text=words or "empty")


def _outdated(prompt: Prompt, values: Mapping[str, Any], *changes: str | Fact) -> FormOutdated:
    return FormOutdated(
        "This was changed after your form opened, and nothing of yours is stored yet. What you "
        "changed is kept, and the rest is brought up to date. Check it and send it again.",
        replace(prompt.holding(values), intro=(*changes, *prompt.intro)),
        refilled=True,
    )
