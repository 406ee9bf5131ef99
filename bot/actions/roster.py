"""Changing who holds what. Every change is logged and takes effect at once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from bot.actions.mailbag import mailbag
from bot.storage import holders, notices, outbox, records
from bot.storage.database import Transaction
from bot.workflows.core.memo import memo
from bot.workflows.core.position import REQUEST_CHANNEL, Party
from bot.workflows.core.procedure import filing_offers
from bot.workflows.core.roster import BOT, Actor, Holder
from bot.workflows.core.wording import series


def describe(holder: Holder) -> str:
    rank = f"alternate {holder.rank - 1}" if holder.rank > 1 else ""
    detail = ", ".join(filter(None, (holder.slack, holder.phone, holder.email, rank)))
    return f"{holder.name} ({detail})"


def _identity(holder: Holder) -> str:
    return holder.slack or holder.name


def _keeping_handover(old: list[Holder], new: list[Holder]) -> list[Holder]:
    shifts = {_identity(holder): holder.shift for holder in old if holder.shift}
    still_listed = shifts.keys() <= set(map(_identity, new))
    kept = [replace(h, shift=shifts.get(_identity(h)) if still_listed else None) for h in new]
    return sorted(kept, key=lambda holder: holder.rank)


def plan(tx: Transaction, listed: Iterable[Holder]) -> dict[Party, list[Holder]]:
    """The new holders of each party that is listed and would change."""
    by_party = defaultdict(list)
    for holder in listed:
        by_party[holder.party].append(holder)
    new = {party: _keeping_handover(tx.roster.of(party), each) for party, each in by_party.items()}
    return {party: each for party, each in new.items() if set(each) != set(tx.roster.of(party))}


def replace_holders(tx: Transaction, actor: Actor, changes: dict[Party, list[Holder]]) -> None:
    for party, new in changes.items():
        new = _keeping_handover(tx.roster.of(party), new)
        holders.replace(tx.connection, party, new)
        summary = f"{party}: {series(map(describe, new)) or 'now vacant'}"
        holders.log(tx.connection, tx.now, actor, summary)
    if changes:
        take_effect(tx)


def take_effect(tx: Transaction) -> None:
    """Moves everything that is owed to whoever owes it now."""
    tx.roster_changed()
    waiting = notices.still_open(tx)
    about = records.some(tx, (told.record_id for told in waiting))
    with mailbag(tx) as bag:
        for told in (each for each in waiting if each.record_id in about):
            bag.reroute(about[told.record_id], told)
    outbox.follow_roster(tx)
    for record in records.owing(tx, BOT):
        outbox.redraw(tx, record.id)
    for channel in tx.roster.addresses(REQUEST_CHANNEL()):
        if not outbox.has_memo(tx, lane := f"standing {channel}"):
            offers = filing_offers({each.name: each.kinds[:1] for each in tx.setup.procedures})
            invitation = memo("Need help?", "File a request here.", offers=offers)
            outbox.add_memo(tx, channel, invitation, lane)
