"""The one shape in which every use case meets a person."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from bot.storage.database import Transaction
from bot.workflows.core.form import Form, Input, Sheet
from bot.workflows.core.prose import Fact
from bot.workflows.core.roster import Actor
from bot.workflows.core.ticket import Offer, Ticket

F = TypeVar("F", bound=Form)


@dataclass(frozen=True)
class Press:
    """Who pressed what, and what they have entered in its form so far."""

    tx: Transaction
    actor: Actor
    ticket: Ticket
    entered: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Dialog:
    """What to ask and what to do with the answer. With nothing to ask or show, it takes one tap.

    It is built on the press and again on submission, so its checks always run on what is true now.
    """

    title: str
    # Reads `Press.entered`; may return a word for the person.
    run: Callable[[], str | None]
    inputs: tuple[Input, ...] = ()
    intro: tuple[str | Fact, ...] = ()
    submit: str = ""
    about: str = ""
    instead: tuple[Offer, ...] = ()
    # Buttons that stand in for its only field.
    picks: tuple[Offer, ...] = ()
    # Whose incidents its Incident field offers.
    procedure: str = ""
    # What its form submits to, if not what was pressed.
    ticket: Ticket | None = None

    @property
    def one_tap(self) -> bool:
        return not (self.inputs or self.intro)


def ask(
    press: Press,
    title: str,
    form: type[F],
    sheet: Sheet,
    run: Callable[[F], str | None],
    **more: Any,
) -> Dialog:
    def parse_and_run() -> str | None:
        return run(form.parse(press.entered, sheet))

    return Dialog(title, parse_and_run, tuple(form.inputs(sheet)), sheet.intro, **more)
