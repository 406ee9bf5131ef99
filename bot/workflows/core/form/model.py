"""A form, and what it looks like to one person on one record."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Self
from zoneinfo import ZoneInfo

from pydantic import ValidationError

from bot.workflows.core.form.kinds import Choice, Field, Number, Options, read_values
from bot.workflows.core.prose import Fact, Value
from bot.workflows.core.refusal import FormErrors, Refusal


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
    # The step does not act on what its intro lists, so a change in that stops no open form.
    advisory: bool = False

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
