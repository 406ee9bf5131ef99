"""A command once it is authorised: what it has to ask, and what it does with the answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

from bot.workflows.core.commands import Button, Command
from bot.workflows.core.form import Form, Input, Sheet
from bot.workflows.core.prose import Fact
from bot.workflows.core.refusal import Refusal

F = TypeVar("F", bound=Form)

# As many as one list of options shows.
MOST_OPTIONS = 100


@dataclass(frozen=True)
class Prompt:
    """A command's form, as plain data. With nothing to ask or show, the command takes one tap."""

    title: str
    inputs: tuple[Input, ...] = ()
    intro: tuple[str | Fact, ...] = ()
    submit: str = ""
    # The record or document that it is about.
    about: str = ""
    # Other steps, offered at its foot.
    instead: tuple[Button, ...] = ()
    # Buttons that stand in for its only field.
    picks: tuple[Button, ...] = ()
    # Whose incidents its Incident field offers.
    procedure: str = ""
    # What it submits, if not the command that opened it.
    command: Command | None = None
    # The choices that it leaves out, having only one answer. A script may still give that answer.
    settled: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def one_tap(self) -> bool:
        return not (self.inputs or self.intro)

    def holding(self, values: Mapping[str, Any]) -> Self:
        """With these values in its fields."""
        inputs = tuple(replace(each, value=values.get(each.name)) for each in self.inputs)
        return replace(self, inputs=inputs)


class FormOutdated(Refusal):
    """The form that was filled in is not the one that is needed now."""

    def __init__(self, message: str, prompt: Prompt, *, refilled: bool = False) -> None:
        super().__init__(message)
        self.prompt = prompt
        # The prompt's values take the place of what was entered.
        self.refilled = refilled


@dataclass(frozen=True)
class Next:
    """What the actor now owes on the record, and its buttons."""

    words: str
    buttons: tuple[Button, ...]


@dataclass(frozen=True)
class Result:
    # For the actor alone.
    reply: str = ""
    # The id of the record that was filed or changed.
    record: int | None = None
    # Its key had been used before, so nothing was done this time.
    repeated: bool = False
    # A command whose form follows at once.
    then: Command | None = None
    # To be shown with the reply, where no form follows.
    next: Next | None = None


@dataclass(frozen=True)
class Action:
    """An authorised command. It is made to show the form, and made afresh to run it."""

    prompt: Prompt
    # Takes the form's values. A string that it returns is the reply.
    run: Callable[[Mapping[str, Any]], Result | str | None]
    # Refuses values that would overwrite a newer change. `run` does so too.
    review: Callable[[Mapping[str, Any]], None] = lambda entered: None
    # More for the head of its form, which is not worth finding out only to run it.
    cautions: Callable[[], tuple[Fact, ...]] = lambda: ()


def ask(
    title: str, form: type[F], sheet: Sheet, run: Callable[[F], Result | str | None], **more: Any
) -> Action:
    """An action with a form. `more` goes to its prompt."""
    prompt = Prompt(title, tuple(form.inputs(sheet)), sheet.intro, **more)
    return Action(prompt, lambda entered: run(form.parse(entered, sheet)))


def one_tap(title: str, run: Callable[[], Result | str | None]) -> Action:
    return Action(Prompt(title), lambda entered: run())
