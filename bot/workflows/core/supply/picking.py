"""The form on which someone picks lines, or so many of one."""

from collections.abc import Iterable, Mapping
from typing import Annotated

from bot.workflows.core.common import Reason
from bot.workflows.core.form import Choices, Form, Number, Sheet
from bot.workflows.core.ledger_forms import MOST
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.supply.state import Supplied
from bot.workflows.core.supply.words import line_options


class SomeLines(Form):
    lines: Annotated[tuple[int, ...], Choices("Lines", spread=True, counted=True)]
    quantity: Annotated[
        int | None, Number("Only this many", MOST, hint="Of one line. Empty means all.")
    ] = None

    def amounts(self, offered: Mapping[int, int], most: Mapping[int, int]) -> dict[int, int]:
        """How many of each ticked line."""
        if self.quantity and len(self.lines) > 1:
            raise Refusal("Tick one line to give a quantity.", "quantity")
        if self.quantity and self.quantity > most[self.lines[0]]:
            raise Refusal(f"Only {most[self.lines[0]]:,} are short.", "quantity")
        return {line: self.quantity or offered[line] for line in self.lines}


class GivingUp(Reason, SomeLines):
    pass


def lines_sheet(
    request: Supplied,
    offered: Mapping[int, int],
    ticked: Iterable[int],
    intro: tuple[str, ...] = (),
) -> Sheet:
    options = {"lines": line_options(request, offered)}
    return Sheet(intro, {"lines": [str(line) for line in ticked]}, options)
