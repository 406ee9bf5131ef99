"""Correct: the lines as the bot read them, and any quantity or time since."""

from collections.abc import Callable, Iterable
from typing import Annotated, TypeVar

from bot.workflows.core.form import Choice, Form, Paragraph, Sheet
from bot.workflows.core.ledger_forms import Correction, corrected, correction_sheet
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.resource_lines import read_one_per_row, written
from bot.workflows.core.step import Context
from bot.workflows.core.supply.lines import Relined, relined
from bot.workflows.core.supply.offers import More, check_excess
from bot.workflows.core.supply.state import Supplied

R = TypeVar("R", bound=Supplied)

UNCHANGED = "Nothing is changed. To say something, add a note."
_BOX = Paragraph("Lines", hint="One on each row, such as 2 x pumps. What was typed is kept.")


class _Box(Form):
    lines: Annotated[str, _BOX] = ""


class Correcting(Correction, _Box):
    what: Annotated[str, Choice("What is wrong")] = ""
    more: More = False

    @property
    def place(self) -> int:
        """That of the share which is wrong."""
        return int(self.what.split()[1])


def correcting_sheet(
    request: Supplied, context: Context, shares: Iterable[int], typed: tuple[Fact, ...] | None
) -> Sheet:
    """Offers these shares, but the requester only what moved. With `typed`, the lines too."""
    found = correction_sheet(request.ledger, context.zone, lines=False, commitments=shares).options
    wanted = "movement" if context.party == request.requester else ""
    options = {key: words for key, words in found["what"].items() if key.startswith(wanted)}
    hidden = set() if options else Correcting.fields().keys() - {"lines", "reason"}
    box, intro = written(request.lines.values()), typed or ()
    if typed is None:
        hidden |= {"lines"}
    elif _BOX.problem(box):
        hidden, intro = hidden | {"lines"}, facts(("Lines", "Too long for this form. Press Amend."))
    return Sheet(intro, values={"lines": box}, options={"what": options}, hidden=frozenset(hidden))


def with_figure(request: R, form: Correcting, context: Context) -> tuple[R, tuple[Fact, ...]]:
    """The request with the quantity or time that the form corrects, if any, and the change."""
    if not form.what:
        if form.quantity is not None or form.at:
            raise Refusal("Pick what is wrong.", "what")
        return request, ()
    ledger, details = corrected(request.ledger, form.but(reason=""), context)
    share = ledger.commitments[form.place]
    asked = ledger.lines[share.line].quantity
    if share.offered and asked and (form.quantity or 0) > asked and not form.more:
        raise Refusal(
            f"{asked:,} were asked for. Change it, or tick More than was asked.", "quantity"
        )
    check_excess(request, after := request.but(ledger=ledger), form.more)
    return after, details


def with_lines(
    request: R, form: Correcting, follow: Callable[[R, Relined[R]], R]
) -> tuple[R, tuple[Fact, ...]]:
    """The request with the lines of the form's box, and the change, if they differ.

    `follow` brings along what the procedure itself keeps by line.
    """
    was, after = written(request.lines.values()), request
    if form.lines and form.lines != was:
        try:
            after = follow(request, relined(request, read_one_per_row(form.lines), misread=True))
        except Refusal as refusal:
            raise Refusal(str(refusal), "lines") from None
    now = written(after.lines.values())
    return after, () if now == was else (Fact(label="Lines", text=now, was=was),)
