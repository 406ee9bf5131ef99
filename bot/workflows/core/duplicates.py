"""Linking a duplicate to the request that it repeats, whose news its requester then hears."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from bot.workflows.core import priorities
from bot.workflows.core.common import UNDISPUTED, Reason
from bot.workflows.core.form import Form, Sheet, Text
from bot.workflows.core.ledger_words import consignment
from bot.workflows.core.lookup import Peer
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.state import Card, State
from bot.workflows.core.step import (
    WHILE_ENDED,
    Context,
    Need,
    Outcome,
    Sequel,
    Step,
    inform,
)
from bot.workflows.core.wording import series

Drawing = Callable[[Any, ZoneInfo], Card]

LINK = "link"
POSSIBLE = "Possible duplicate of"

_UNFOLLOWED = Need[Any](
    lambda state: not state.followers, "A duplicate is linked to this one, so it has to stay."
)


class Linking(Form):
    first: Annotated[str, Text("Duplicate of", 60, hint="The one that stays, such as R-17.")]


def suspected(state: State) -> tuple[str, ...]:
    return state.similar if state.unweighed else ()


def shown_on(card: Card, state: State) -> Card:
    """The card with what it may repeat, and who else has asked for the same."""
    if not (state.similar or state.followers):
        return card
    others = (f"{party} in {each}" for each, party in state.followers.items())
    warnings = [f"{POSSIBLE} {series(state.similar)}"] if suspected(state) else []
    return replace(
        card,
        warnings=(*warnings, *card.warnings),
        facts=card.facts + facts(("Also asked for by", series(others))),
    )


def steps(abort: Step[Any, Reason], card: Drawing) -> Iterator[Step[Any, Any]]:
    """Linking calls the duplicate off as `abort` does, and the same reversal takes it back."""

    def link(state: State, form: Linking, context: Context) -> Outcome[Any]:
        own = context.lookup.reference
        if not (first := context.lookup.called(form.first, like=state)):
            raise Refusal("No other request that you can see has that reference.", "first")
        if first.state.ended:
            raise Refusal(f"{first.reference} has ended, so nothing would come of it.", "first")
        _keep_lifesaving(card, state, first, context.zone)
        off = abort.run(state, Reason(reason=f"Duplicate of {first.reference}"), context)
        followed = first.state.but(followers=first.state.followers | {own: state.requester})
        joined = Outcome(followed, f"{own} linked as a duplicate")
        news = f"Linked to {first.reference}, which takes its place. You will get its news"
        return replace(
            off,
            state=off.state.but(duplicate_of=first.reference),
            summary=f"Linked to {first.reference} as a duplicate",
            notices=[*inform(news, state.requester, during=WHILE_ENDED), *off.notices],
            sequels=(Sequel(first, "linked", joined), *_not_on(first.id, off.sequels)),
        )

    def unlink(state: State, form: Reason, context: Context) -> Outcome[Any]:
        assert abort.reversal
        back, own = abort.reversal.run(state, form, context), context.lookup.reference
        name = state.duplicate_of
        if not (first := name and context.lookup.called(name, like=state, unseen=True)):
            return replace(back, state=back.state.but(duplicate_of=""))
        rest = {each: party for each, party in first.state.followers.items() if each != own}
        left = Outcome(first.state.but(followers=rest), f"{own} is no longer linked")
        return replace(
            back,
            state=back.state.but(duplicate_of="", similar=()),
            sequels=(*back.sequels, Sequel(first, "unlinked", left)),
        )

    yield Step(
        LINK,
        "Link duplicate",
        Linking,
        link,
        who=abort.who,
        needs=(*abort.needs, _UNFOLLOWED, UNDISPUTED),
        sheet=partial(_sheet, card),
        submit="Link",
        reversal=abort.reversal,
    )
    if abort.reversal:
        yield replace(abort.reversal, run=unlink)


def _not_on(first: int, sequels: tuple[Sequel, ...]) -> tuple[Sequel, ...]:
    """Two sequels on one record would each overwrite the other."""
    if clash := next((each.peer for each in sequels if each.peer.id == first), None):
        raise Refusal(f"{clash.reference} is waiting on this one. Link it the other way.", "first")
    return sequels


def _keep_lifesaving(card: Drawing, state: State, first: Peer[State], zone: ZoneInfo) -> None:
    mine, theirs = (priorities.shown_on(card(each, zone), each) for each in (state, first.state))
    if mine.lifesaving and not theirs.lifesaving and mine.priority != theirs.priority:
        raise Refusal(
            f"This one is {mine.priority}, and {first.reference} is only {theirs.priority}. "
            "Raise that one's priority first, or lower this one's.",
            "first",
        )


def _sheet(card: Drawing, state: State, context: Context) -> Sheet:
    peers = (context.lookup.called(each, like=state) for each in state.similar)
    similar = [peer for peer in peers if peer and not peer.state.ended]
    compared = {"This one": state} | {peer.reference: peer.state for peer in similar}
    asked = (Fact(label=k, text=_asked(card, each, context.zone)) for k, each in compared.items())
    effect = (
        f"This one is called off, and {state.requester} gets the other's news. "
        "Nothing is added to the other, so amend it if this one asks for more."
    )
    shares = (each for each in state.ledger.commitments if each.committed)
    lost = series(consignment(state.ledger, each, each.committed) for each in shares)
    warning = facts(("⚠️ Called off with it, and not moved to the other", lost))
    first = similar[0].reference if similar else ""
    return Sheet((effect, *warning, *asked), values={"first": first})


def _asked(card: Drawing, state: State, zone: ZoneInfo) -> str:
    things = (f"{line.quantity or ''} {line.item}".strip() for line in state.ledger.lines)
    priority = priorities.shown_on(card(state, zone), state).priority
    return "; ".join(filter(None, (series(things), *state.where.texts[:1], priority, state.status)))
