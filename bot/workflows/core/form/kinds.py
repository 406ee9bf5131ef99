"""The kinds of field. Each reads, checks and words its own values."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from datetime import UTC, datetime
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from bot.workflows.core.prose import storable
from bot.workflows.core.refusal import FormErrors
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

    def words(self, value: int, zone: ZoneInfo) -> str:
        return f"{value:,}"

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

    # A tick takes as many as its label says, so an open form is stopped if the labels change.
    counted: bool = False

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

    def words(self, value: bool, zone: ZoneInfo) -> str:
        return self.statement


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
