"""Forms: flat pydantic models over a closed list of field kinds.

A form's drawing, its checks, its errors and the words for its values all derive from the one model.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import UTC, datetime
from functools import cache
from typing import Any, Self, TypeVar
from zoneinfo import ZoneInfo

from pydantic import ValidationError

from bot.workflows.core.prose import Fact, Value, storable
from bot.workflows.core.refusal import FormErrors, Refusal
from bot.workflows.core.wording import moment

Options = Mapping[str, str]  # stored value: label


def as_typed(names: Iterable[str]) -> dict[str, str]:
    """Options that are stored as they are shown."""
    return {name: name for name in names}


T = TypeVar("T")


def _only(kind: type[T], value: object, otherwise: str) -> T:
    if isinstance(value, kind):
        return value
    raise ValueError(otherwise)


def is_blank(value: object) -> bool:
    """Zero is an answer. No text, no choice and no tick are not."""
    return not value and type(value) is not int


@dataclass(frozen=True)
class Field:
    label: str
    _: KW_ONLY
    hint: str = ""
    # Changing it redraws the form's intro.
    live: bool = False
    # Its preset is a guess at what comes next, so an open form keeps it whatever others do.
    suggested: bool = False

    def read(self, value: object) -> Any:
        """The field's value for a plain one. Raises `ValueError` for one of another type."""
        return storable(_only(str, value, "Give text."))

    def problem(self, value: Any) -> str | None:
        """What is wrong with a value that has been read."""
        return None

    def words(self, value: Any, zone: ZoneInfo) -> str:
        return str(value)


@dataclass(frozen=True)
class Text(Field):
    limit: int = 200

    def problem(self, value: str) -> str | None:
        if len(value) > self.limit:
            return f"This takes {self.limit:,} characters, and has {len(value):,}."
        return None


@dataclass(frozen=True)
class Paragraph(Text):
    limit: int = 3000


@dataclass(frozen=True)
class Incident(Text):
    """An open incident, or a new name typed in the same field."""

    limit: int = 120


@dataclass(frozen=True)
class Number(Field):
    most: int = 1_000_000
    least: int = 1

    def read(self, value: object) -> int:
        if type(value) is not int:
            raise ValueError(self._wanted)
        return value

    def problem(self, value: int) -> str | None:
        return None if self.least <= value <= self.most else self._wanted

    @property
    def _wanted(self) -> str:
        return f"Enter a whole number from {self.least} to {self.most:,}."


@dataclass(frozen=True)
class Moment(Field):
    def read(self, value: object) -> datetime:
        with suppress(ValueError, OverflowError):
            at = datetime.fromisoformat(value) if isinstance(value, str) else value
            if isinstance(at, datetime) and at.tzinfo:
                return at.astimezone(UTC)
        raise ValueError("Give a time with its zone, as in 2026-01-09T03:00-08:00.")

    def problem(self, value: datetime) -> str | None:
        return None if 2000 <= value.year < 2100 else "Check the year."

    def words(self, value: datetime, zone: ZoneInfo) -> str:
        return moment(value, zone)


@dataclass(frozen=True)
class Choice(Field):
    """One of `options`; `spread` shows them all at once."""

    options: Options = field(default_factory=dict, hash=False)
    spread: bool = False
    # It picks what the step acts on, so an open form keeps its pick when the preset moves on.
    target: bool = False

    def read(self, value: object) -> Any:
        return _only(str, value, "Give one of the options.")

    def problem(self, value: Any) -> str | None:
        picked = {value} if isinstance(value, str) else set(value)
        return None if picked <= self.options.keys() else "That choice is no longer on offer."

    def words(self, value: Any, zone: ZoneInfo) -> str:
        picked = [value] if isinstance(value, str) else value
        return ", ".join(self.options.get(each, each) for each in picked)


@dataclass(frozen=True)
class Choices(Choice):
    """Any number of `options`; spread, it is a checklist."""

    def read(self, value: object) -> list[str]:
        if isinstance(value, list | tuple | frozenset) and all(isinstance(v, str) for v in value):
            return list(dict.fromkeys(value))
        raise ValueError("Give a list of the options.")


@dataclass(frozen=True)
class Pick(Choice):
    """A step's only field. Its options are buttons, so that one tap both picks and submits."""


@dataclass(frozen=True)
class Tick(Field):
    """One box, which says `statement`."""

    statement: str

    def read(self, value: object) -> bool:
        return _only(bool, value, "Give true or false.")


@dataclass(frozen=True)
class Account:
    """A member of the workspace."""

    id: str
    name: str


@dataclass(frozen=True)
class Member(Field):
    """A member of the workspace. Its value is an `Account`."""

    def read(self, value: object) -> Account:
        return _only(Account, value, "Pick a member of the workspace.")


@dataclass(frozen=True)
class Channel(Field):
    """A channel of the workspace, by its ID."""


@dataclass(frozen=True)
class Attached:
    """An uploaded file, and where to fetch it."""

    name: str
    size: int
    url: str
    # Its id at that place.
    id: str = ""


@dataclass(frozen=True)
class Attachment(Field):
    """One uploaded file. Its value is an `Attached`."""

    endings: tuple[str, ...] = ()

    def read(self, value: object) -> Attached:
        sole = value[0] if isinstance(value, list) and len(value) == 1 else value
        return _only(Attached, sole, "Attach a file.")


def read_values(fields: Mapping[str, Field], entered: Mapping[str, object]) -> dict[str, Any]:
    """The values entered for these fields, each of its field's type. Blank ones are left out."""
    values, errors = {}, {}
    for name, kind in fields.items():
        if entered.get(name) in (None, ""):
            continue
        try:
            if not is_blank(value := kind.read(entered[name])):
                values[name] = value
        except ValueError as problem:
            errors[name] = str(problem)
    if errors:
        raise FormErrors(errors)
    return values


@dataclass(frozen=True)
class Sheet:
    """What a form looks like for this person, on this record, now."""

    intro: tuple[str | Fact, ...] = ()
    values: Mapping[str, object] = field(default_factory=dict)
    options: Mapping[str, Options] = field(default_factory=dict)
    # A hidden field takes its value from `values`, or else its default.
    hidden: frozenset[str] = frozenset()
    # Not marked optional, though they have a default: the step itself says why it needs them.
    needed: frozenset[str] = frozenset()
    # In place of fields' own labels, as for a form with a field for each line.
    labels: Mapping[str, str] = field(default_factory=dict)
    # Whose `values` they are, where a live field picks that. A change of it refills the form.
    subject: str = ""

    @property
    def settled(self) -> dict[str, str]:
        """The hidden fields that have an answer in words."""
        answers = ((name, self.values.get(name)) for name in self.hidden)
        return {name: answer for name, answer in answers if answer and isinstance(answer, str)}

    def settling(self, *names: str) -> Self:
        """Answers and hides those of the named choices that have only one option."""
        sole = {name: min(self.options[name]) for name in names if len(self.options[name]) == 1}
        return replace(self, values={**self.values, **sole}, hidden=self.hidden.union(sole))


@dataclass(frozen=True)
class Input:
    """A field, ready to draw."""

    name: str
    field: Field
    required: bool
    value: Any
    subject: str = ""
    # What has to be read before answering it. The first is its heading.
    intro: tuple[Fact, ...] = ()

    def on(self, sheet: Sheet) -> "Input":
        """A blank field as the sheet has it."""
        name, kind = self.name, self.field
        if name in sheet.options and isinstance(kind, Choice):
            kind = replace(kind, options=sheet.options[name])
        if name in sheet.labels:
            kind = replace(kind, label=sheet.labels[name])
        required, value = self.required or name in sheet.needed, sheet.values.get(name, self.value)
        return Input(name, kind, required, value, "" if kind.live else sheet.subject)


class Form(Value):
    @classmethod
    @cache
    def fields(cls) -> dict[str, Field]:
        return {
            name: next(each for each in info.metadata if isinstance(each, Field))
            for name, info in cls.model_fields.items()
        }

    @classmethod
    @cache
    def _blanks(cls) -> list[Input]:
        """Its fields as they are without a sheet."""
        blanks = []
        for name, kind in cls.fields().items():
            info = cls.model_fields[name]
            # Left empty, a choice or a number would take its default unseen.
            preset = isinstance(kind, Choice | Number) and bool(info.default)
            value = None if info.is_required() else info.default
            blanks.append(Input(name, kind, info.is_required() or preset, value))
        return blanks

    @classmethod
    def inputs(cls, sheet: Sheet) -> list[Input]:
        named = {*sheet.values, *sheet.options, *sheet.labels, *sheet.needed}
        shown = (each for each in cls._blanks() if each.name not in sheet.hidden)
        return [each.on(sheet) if sheet.subject or each.name in named else each for each in shown]

    @classmethod
    def read(cls, entered: Mapping[str, object]) -> dict[str, Any]:
        """What is entered so far, checked only for its types."""
        return read_values(cls.fields(), entered)

    @classmethod
    def parse(cls, entered: Mapping[str, object], sheet: Sheet) -> Self:
        """Raises `FormErrors`, keyed by field."""
        values = {name: sheet.values[name] for name in sheet.hidden if sheet.values.get(name)}
        given, errors = cls.read(entered), {}
        for each in cls.inputs(sheet):
            if each.name not in given:
                if cls.model_fields[each.name].is_required():
                    errors[each.name] = "This is needed."
            elif problem := each.field.problem(given[each.name]):
                errors[each.name] = problem
            else:
                values[each.name] = given[each.name]
        try:
            form = cls.model_validate(values)
        except ValidationError as invalid:
            found = {str(e["loc"][0]): e["msg"] for e in invalid.errors()}
            raise FormErrors(found | errors) from None
        if errors:
            raise FormErrors(errors)
        return form

    @classmethod
    def within(cls, larger: Value) -> Self:
        """This form's part of one that asks for more, or of a state that holds more."""
        return cls(**{name: getattr(larger, name) for name in cls.model_fields})

    def words(self, name: str, zone: ZoneInfo) -> str:
        value = getattr(self, name)
        return self.fields()[name].words(value, zone) if value else ""

    def facts(self, zone: ZoneInfo, *names: str) -> tuple[Fact, ...]:
        """The named fields, or all, that were filled in."""
        return tuple(
            Fact(label=kind.label, text=self.words(name, zone))
            for name, kind in self.fields().items()
            if getattr(self, name) and (name in names or not names)
        )

    def changes(self, before: Self, zone: ZoneInfo) -> tuple[Fact, ...]:
        return tuple(
            Fact(label=kind.label, text=self.words(name, zone), was=before.words(name, zone))
            for name, kind in self.fields().items()
            if getattr(self, name) != getattr(before, name)
        )

    def amends(self, before: Self, zone: ZoneInfo) -> tuple[Fact, ...]:
        """Its changes, for a step that is pointless without any."""
        if changes := self.changes(before, zone):
            return changes
        raise Refusal("Nothing is changed. To say something, add a note.")
