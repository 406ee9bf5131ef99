"""The true time of a step that is entered afterwards, and whether it fits the log."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from typing import Annotated, Any

from bot.actions.steps.refusals import amendments
from bot.storage import log, notifications
from bot.storage.database import Transaction
from bot.workflows.core.authority import AnyStep
from bot.workflows.core.fields import PICKER_STEP
from bot.workflows.core.form import Form, Input, Moment, Sheet
from bot.workflows.core.position import Party
from bot.workflows.core.prose import facts
from bot.workflows.core.record import Event, Record
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Outcome

OUT_OF_ORDER = "Out of order: a step is dated before one that it follows"


class Earlier(Form):
    happened_at: Annotated[datetime, Moment("Time it happened")]


def time_input(late: bool) -> list[Input]:
    return Earlier.inputs(Sheet()) if late else []


def time_entered(entered: Mapping[str, Any], late: bool) -> datetime | None:
    return Earlier.parse(entered, Sheet()).happened_at if late else None


def _leading_to(tx: Transaction, record: Record, step: AnyStep, party: Party) -> list[Event]:
    """The entries that the party's step follows from.

    They moved the status on, first asked something of the party, or set terms that it replaces.
    The work of its peers, and the bot's clocks, go on beside it.
    """
    if step.aside:
        return []
    asked = [n.seq for n in notifications.of(tx, record.id) if n.party == party and n.chased][:1]
    return [
        new
        for old, new in pairwise(log.of(tx, record.id))
        if new.party and not party.is_peer(new.party)
        if new.status != old.status
        or new.seq in asked
        or (new.step == step.name and new.revision > old.revision)
    ]


def true_time(
    tx: Transaction,
    record: Record,
    step: AnyStep,
    party: Party,
    acts_on: Event | None,
    entered: datetime | None,
    field: str,
) -> datetime:
    """The time to log for a step. One at which it cannot have been taken is refused by `field`."""
    if entered is None:
        return tx.now
    earliest = acts_on.happened_at if acts_on else record.state.requested_at
    if not earliest - PICKER_STEP < entered < tx.now + PICKER_STEP:
        raise Refusal(f"Give a time between {record.when(earliest)} and now.", field)
    for change in amendments(tx, record) if step.agrees else []:
        later = change.happened_at >= entered + PICKER_STEP
        if later and record.has_changed_for(party, change.revision - 1):
            raise Refusal(
                f"It was amended after that, at {record.when(change.happened_at)}. "
                "Ask for a decision on it as it stands.",
                field,
            )
    # The picker has whole minutes, and within its minute the step comes last.
    before = (each.happened_at for each in _leading_to(tx, record, step, party))
    same_minute = (at for at in before if at < entered + PICKER_STEP)
    return min(max(entered, earliest, *same_minute), tx.now)


def flagged(
    tx: Transaction,
    record: Record,
    step: AnyStep,
    party: Party,
    at: datetime,
    outcome: Outcome[Any],
) -> Outcome[Any]:
    """The outcome, as a departure if it is dated before an entry that it follows from.

    It is not refused, because the other entry may be the one with the wrong time.
    """
    leading = _leading_to(tx, record, step, party) if at < tx.now else []
    if not (later := [each for each in leading if each.happened_at > at]):
        return outcome
    listed = "\n".join(f"{each.summary}, {record.when(each.happened_at)}" for each in later)
    return replace(
        outcome,
        details=outcome.details + facts(("Dated before", listed)),
        departure=". ".join(filter(None, (outcome.departure, OUT_OF_ORDER))),
    )
