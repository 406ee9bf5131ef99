"""What a row of the outbox says, drawn from the state of things now."""

from collections import defaultdict

from bot.storage import log, notices, records
from bot.storage.database import Transaction
from bot.storage.leases import Post
from bot.storage.outbox import Kind
from bot.views import cards, memos, pings
from bot.views.blocks import Message
from bot.views.headlines import Item
from bot.views.home import home
from bot.workflows.core.authority import Authority
from bot.workflows.core.memo import Memo
from bot.workflows.core.notice import Role, Told
from bot.workflows.core.roster import BOT
from bot.workflows.core.wording import series


def draw(tx: Transaction, post: Post) -> Message | None:
    """None if there is no longer anything to say."""
    match post.kind:
        case Kind.MEMO:
            return memos.message(Memo.model_validate_json(post.payload))
        case Kind.HOME:
            return Message("", home(tx, tx.roster.actor(post.destination))["blocks"])
        case Kind.PING | Kind.PAGE:
            if not (items := _items(tx, post)):
                return None
            if post.kind is Kind.PAGE:
                return _page(tx, post, items)
            return pings.ping(items, tx.roster.actor(post.destination))
    if not (record := records.get(tx, BOT, post.record_id or 0)):
        return None
    if post.kind is Kind.LOG:
        return cards.entries(record, log.of(tx, record.id)[post.first_seq - 1 : post.last_seq])
    waiting = [told for told in notices.of(tx, record.id) if told.open]
    return cards.card(Authority(record, tx.roster, tx.now), waiting)


def _answered(told: Told, role: Role) -> bool:
    """News is delivered even when late. A request for action, or a chase, is not."""
    return bool(told.answer and (told.asks or role is not Role.TELL))


def _items(tx: Transaction, post: Post) -> list[Item]:
    carried = notices.carried_by(tx, post.id)
    if not post.first_tried_at and all(_answered(*copy) for copy in carried):
        return []
    by_record = defaultdict(list)
    for told, role in carried:
        by_record[told.record_id].append((told, role))
    return [
        Item(
            Authority(record, tx.roster, tx.now),
            copies := by_record[record.id],
            log.entry(tx, record.id, copies[-1][0].seq),
        )
        for record in records.some(tx, by_record).values()
    ]


def _page(tx: Transaction, post: Post, items: list[Item]) -> Message:
    """Texts and e-mail are not private: only the reference, the urgency and a number to call."""
    first = min(items, key=lambda item: not item.authority.record.card.urgent)
    record, told = first.authority.record, first.copies[0][0]
    desks = (*map(first.authority.acting, record.state.coordinators), record.procedure.report_to())
    own = {holder.phone for holder in tx.roster.holders if post.destination in holder.pagers}
    numbers = [holder.phone for holder in tx.roster.held_by(told.sender)]
    numbers += map(tx.roster.phone, desks)
    number = next((each for each in numbers if each and each not in own), "your coordinator")
    references = series(item.authority.record.reference for item in items)
    return Message(f"{record.card.priority.upper()}: {references}. Call {number}.", [])
