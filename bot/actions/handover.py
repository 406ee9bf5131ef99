"""Changing the shift, with no administrator."""

from dataclasses import replace
from typing import Annotated

from bot.actions import roster
from bot.actions.access import require_roster
from bot.actions.agenda import on_duty_for
from bot.actions.briefs import brief
from bot.actions.dialog import Dialog, Press, ask
from bot.storage import holders, notices, outbox
from bot.storage.database import Transaction
from bot.storage.holders import Handover
from bot.workflows.core.form import Choice, Choices, Form, Paragraph, Sheet, as_typed
from bot.workflows.core.memo import Line, Memo, memo
from bot.workflows.core.position import Party
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.roster import Actor
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import clip, series

_NEEDS_ADMINISTRATOR = "Anyone else needs an Administrator to add them, with /duty setup."


class Taking(Form):
    positions: Annotated[tuple[str, ...], Choices("Positions", spread=True)]


class Offering(Taking):
    relief: Annotated[str, Choice("Relief")]
    note: Annotated[str, Paragraph("Note")] = ""


def _checklist(parties: frozenset[Party]) -> dict[str, Party]:
    return {str(party): party for party in sorted(parties)}


def _named(parties: tuple[Party, ...]) -> str:
    return clip(series(parties), 200)


def _change_shift(
    tx: Transaction, relief: Actor, parties: tuple[Party, ...], giver: str | None
) -> None:
    """The relief changes places with the giver or, with none named, with everyone on duty."""
    displaced: dict[str, list[Party]] = {}
    for party in parties:
        coming = next(h for h in tx.roster.of(party) if h.slack == relief.slack)
        on_duty = tx.roster.on_duty(party)
        going = [h for h in on_duty if not h.is_channel and giver in (None, h.slack)]
        ranks = {coming: on_duty[0].rank} | dict.fromkeys(
            going, max(coming.rank, on_duty[0].rank + 1)
        )
        shifted = [
            replace(h, shift=None if ranks[h] == h.order else ranks[h]) if h in ranks else h
            for h in tx.roster.of(party)
        ]
        holders.replace(tx.connection, party, shifted)
        relieved = f" from {series(h.name for h in going)}" if going else ""
        holders.log(tx.connection, tx.now, relief, f"{relief.name} took over {party}{relieved}")
        for holder in (each for each in going if each.slack):
            displaced.setdefault(holder.slack, []).append(party)
            notices.hand_reminders(tx, party, holder.slack, relief.slack)
    roster.take_effect(tx)
    for slack, lost in displaced.items():
        headline = f"{relief.name} has taken over as {_named(tuple(lost))}"
        outbox.add_memo(
            tx, slack, memo(headline, "You are now an alternate. What you owed is theirs.")
        )


def take(press: Press) -> Dialog:
    tx, actor = press.tx, press.actor
    require_roster(tx, actor)
    standing_by = _checklist(actor.parties - on_duty_for(tx, actor.slack))
    if not standing_by:
        raise Refusal(
            "You are already on duty in every position that the roster lists you for. "
            "To take another, ask an Administrator to add you."
        )

    def run(form: Taking) -> None:
        parties = tuple(standing_by[name] for name in form.positions)
        lines = brief(tx, frozenset(parties))
        on_duty = Memo(headline=f"You are on duty as {_named(parties)}", lines=lines)
        outbox.add_memo(tx, actor.slack, on_duty)
        _change_shift(tx, actor, parties, None)

    sheet = Sheet(
        ("You get a brief, everything owed moves to you, and whoever is on duty is told.",),
        options={"positions": as_typed(standing_by)},
        values={"positions": list(standing_by)},
    )
    return ask(press, "Take duty", Taking, sheet, run)


def offer(press: Press) -> Dialog:
    tx, actor = press.tx, press.actor
    require_roster(tx, actor)
    mine = _checklist(on_duty_for(tx, actor.slack))
    if not mine:
        raise Refusal("You are not on duty, so there is nothing to hand over. Try /duty take.")
    others = [h for party in mine.values() for h in tx.roster.of(party) if h.slack != actor.slack]
    reliefs = {holder.slack: holder.name for holder in others if holder.is_person}
    if not reliefs:
        raise Refusal(f"Nobody else on Slack is listed for your position. {_NEEDS_ADMINISTRATOR}")
    first = next(iter(reliefs))

    def run(form: Offering) -> str:
        parties, relief = tuple(mine[name] for name in form.positions), tx.roster.actor(form.relief)
        if unlisted := [party for party in parties if party not in relief.parties]:
            problem = f"{relief.name} is not listed for {series(unlisted)}. {_NEEDS_ADMINISTRATOR}"
            raise Refusal(problem, "relief")
        for earlier in holders.find_handovers(tx.connection, giver=actor.slack, result=None):
            if set(earlier.parties) & set(parties):
                _end(tx, earlier, "Replaced by a later handover")
        number = holders.offer_handover(tx.connection, parties, actor.slack, relief.slack, tx.now)
        asking = Memo(
            headline=f"Accept duty as {_named(parties)} from {actor.name}",
            lines=(
                *([Line(lead="Note", text=form.note)] if form.note else []),
                *brief(tx, frozenset(parties)),
            ),
            offers=(
                Offer("Accept", Ticket("relieve", "accept", number), primary=True),
                Offer("Decline", Ticket("relieve", "decline", number)),
            ),
        )
        outbox.add_memo(tx, relief.slack, asking, f"handover {number}")
        return f"{relief.name} has the brief. The duty stays yours until they accept."

    sheet = Sheet(
        options={"positions": as_typed(mine), "relief": reliefs},
        values={"positions": [str(h.party) for h in others if h.slack == first], "relief": first},
    )
    return ask(press, "Hand over", Offering, sheet, run)


def _end(tx: Transaction, handover: Handover, result: str) -> None:
    holders.end_handover(tx.connection, handover, result)
    for post_id, page in outbox.memos(tx, lane=f"handover {handover.id}").items():
        if page.offers:
            headline = f"{result}: duty as {_named(handover.parties)}"
            outbox.rewrite(tx, post_id, page.but(headline=headline, offers=()))


def answer(press: Press) -> Dialog:
    tx, actor = press.tx, press.actor
    found = holders.find_handovers(tx.connection, id=press.ticket.subject, relief=actor.slack)
    if not found:
        raise Refusal("That handover was offered to someone else.")
    handover = found[0]
    if handover.result:
        raise Refusal(f"That handover is over: {handover.result.lower()}.")

    def decline() -> None:
        _end(tx, handover, "Declined")
        headline = f"{actor.name} declined your handover"
        outbox.add_memo(tx, handover.giver, memo(headline, "You are still on duty."))

    def accept() -> None:
        if not set(handover.parties) <= actor.parties & on_duty_for(tx, handover.giver):
            raise Refusal("The roster has changed since this was offered. Try /duty take.")
        _end(tx, handover, "Accepted")
        _change_shift(tx, actor, handover.parties, handover.giver)

    return Dialog("Handover", accept if press.ticket.name == "accept" else decline)
