"""Forms: flat pydantic models over a closed list of field kinds.

The modal, its parsing, its errors and the words for its values all derive from the one model.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from functools import cache
from typing import Any, Self
from zoneinfo import ZoneInfo

from pydantic import ValidationError

from bot.workflows.core.prose import Fact, Value
from bot.workflows.core.refusal import FormErrors, Refusal
from bot.workflows.core.wording import moment

Options = Mapping[str, str]  # stored value: label

# PostgreSQL stores no NUL, UTF-8 has no lone surrogates, and spreadsheets take no control codes.
# A terminal's colour code goes whole, or its digits would be left behind.
_UNSTORABLE = re.compile("\x1b\\[[0-9;:]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


def as_typed(names: Iterable[str]) -> dict[str, str]:
    """Options that are stored as they are shown."""
    return {name: name for name in names}


def storable(text: str) -> str:
    return _UNSTORABLE.sub("", text).strip()


@dataclass(frozen=True)
class Field:
    label: str
    _: KW_ONLY
    hint: str = ""
    # Changing it redraws the form's intro.
    live: bool = False

    def problem(self, value: Any) -> str | None:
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

    def problem(self, value: int | str) -> str | None:
        if re.fullmatch("[0-9]{1,9}", str(value)) and self.least <= int(value) <= self.most:
            return None
        return f"Enter a whole number from {self.least} to {self.most:,}."


@dataclass(frozen=True)
class Moment(Field):
    def problem(self, value: datetime) -> str | None:
        return None if 2000 <= value.year < 2100 else "Check the year."

    def words(self, value: datetime, zone: ZoneInfo) -> str:
        return moment(value, zone)


@dataclass(frozen=True)
class Choice(Field):
    """One of `options`; `spread` shows them all at once."""

    options: Options = field(default_factory=dict, hash=False)
    spread: bool = False

    def problem(self, value: Any) -> str | None:
        picked = {value} if isinstance(value, str) else set(value)
        return None if picked <= self.options.keys() else "That choice is no longer on offer."

    def words(self, value: Any, zone: ZoneInfo) -> str:
        picked = [value] if isinstance(value, str) else value
        return ", ".join(self.options.get(each, each) for each in picked)


@dataclass(frozen=True)
class Choices(Choice):
    """Any number of `options`; spread, it is a checklist."""


@dataclass(frozen=True)
class Pick(Choice):
    """A step's only field. Its options are buttons, so that one tap both picks and submits."""


@dataclass(frozen=True)
class Tick(Field):
    """One box, which says `statement`."""

    statement: str


@dataclass(frozen=True)
class Account:
    slack: str
    name: str


@dataclass(frozen=True)
class Member(Field):
    """Someone in the Slack workspace. Its value is an `Account`."""


@dataclass(frozen=True)
class Channel(Field):
    """A channel of the Slack workspace."""


@dataclass(frozen=True)
class Attached:
    """A file that Slack holds."""

    name: str
    size: int
    url: str


@dataclass(frozen=True)
class Attachment(Field):
    """One uploaded file. Its value is an `Attached`."""

    endings: tuple[str, ...] = ()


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


class Form(Value):
    @classmethod
    @cache
    def fields(cls) -> dict[str, Field]:
        return {
            name: next(each for each in info.metadata if isinstance(each, Field))
            for name, info in cls.model_fields.items()
        }

    @classmethod
    def inputs(cls, sheet: Sheet) -> list[Input]:
        inputs = []
        for name, kind in cls.fields().items():
            if isinstance(kind, Choice) and name in sheet.options:
                kind = replace(kind, options=sheet.options[name])
            info = cls.model_fields[name]
            value = sheet.values.get(name, None if info.is_required() else info.default)
            # Left empty, a choice or a number would take its default unseen.
            preset = isinstance(kind, Choice | Number) and bool(info.default)
            if name not in sheet.hidden:
                required = info.is_required() or preset or name in sheet.needed
                inputs.append(Input(name, kind, required, value))
        return inputs

    @classmethod
    def parse(cls, entered: Mapping[str, Any], sheet: Sheet) -> Self:
        values = {name: sheet.values[name] for name in sheet.hidden if sheet.values.get(name)}
        errors = {}
        for each in cls.inputs(sheet):
            value = entered.get(each.name)
            value = storable(value) if isinstance(value, str) else value
            if not value:
                if cls.model_fields[each.name].is_required():
                    errors[each.name] = "This is needed."
            elif problem := each.field.problem(value):
                errors[each.name] = problem
            else:
                values[each.name] = True if isinstance(each.field, Tick) else value
        try:
            form = cls.model_validate(values)
        except ValidationError as invalid:
            found = {str(e["loc"][0]): e["msg"] for e in invalid.errors()}
            raise FormErrors(found | errors) from None
        if errors:
            raise FormErrors(errors)
        return form

    @classmethod
    def within(cls, larger: "Form") -> Self:
        """This form's part of one that asks for more."""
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
