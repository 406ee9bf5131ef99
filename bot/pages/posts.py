"""The page that a row of the outbox stands for, as things are now."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from bot.pages import events, pager
from bot.pages.card import card
from bot.pages.digest import digest
from bot.pages.entries import some_entries
from bot.pages.headlines import MOST_HEADLINES, Copy, Item
from bot.pages.home import home
from bot.pages.ping import PingPage, ping, place
from bot.pages.queries import Page
from bot.storage import log, notifications, records
from bot.storage.database import Transaction
from bot.storage.leases import Post
from bot.storage.outbox import DIGEST
from bot.storage.post_columns import PostKind
from bot.workflows.core.authority import Authority
from bot.workflows.core.commands import ShowHome
from bot.workflows.core.memo import Memo, memo
from bot.workflows.core.notification import Notification, Role
from bot.workflows.core.people import Actor
from bot.workflows.core.record import reference
from bot.workflows.core.unreadable import ADVICE, Unreadable, cannot_be_read
from bot.workflows.core.wording import series

logger = logging.getLogger(__name__)

# Of a message's records. It has room for fewer, and the rest are known by their reference.
_MOST_READ = 40


class PostPages:
    """Draws some posts, having read at once what they are about."""

    def __init__(self, tx: Transaction, posts: Sequence[Post]) -> None:
        self._tx = tx
        pings = [post for post in posts if post.kind in (PostKind.PING, PostKind.PAGER)]
        carried = notifications.carried(tx, [post.id for post in pings]) if pings else {}
        self._copies = {post.id: _by_record(post, carried.get(post.id, [])) for post in pings}
        latest = {
            (record_id, copies[-1][0].seq)
            for by_record in self._copies.values()
            for record_id, copies in sorted(by_record.items(), key=_foremost)[:_MOST_READ]
        }
        about = {post.record_id for post in posts if post.record_id} | {at for at, _ in latest}
        self._records = records.some(tx, about) if about else {}
        pinged = self._records.keys() & {at for at, _ in latest}
        self._authorities = {at: Authority(self._records[at], tx.roster, tx.now) for at in pinged}
        self._entries = log.entries(tx, latest) if latest else {}

    def of(self, post: Post) -> Page | None:
        """The post's page. None if it has nothing to say, or what is posted should stay."""
        tx, copies = self._tx, self._copies.get(post.id, {})
        lost = [each for at, each in tx.unreadable.items() if at in copies or at == post.record_id]
        match post.kind:
            case PostKind.MEMO:
                return Memo.model_validate_json(post.payload)
            case PostKind.SIGN_IN:
                return pager.sign_in(tx, post.address)
            case PostKind.WEBHOOK:
                return events.numbered(tx, post.first_seq)
            case PostKind.MARK:
                return memo(f"Kept as a note on {reference(post.record_id or 0)}")
            case PostKind.HOME:
                return home(tx, _reader(tx, post), ShowHome())
            case PostKind.PING | PostKind.PAGER:
                return self._notifying(post, lost)
        if not (record := self._records.get(post.record_id or 0)):
            return _stand_in(post, lost, copies)
        if post.kind is PostKind.LOG:
            return some_entries(tx, record, post.first_seq, post.last_seq)
        return card(tx, record)

    def _notifying(self, post: Post, lost: list[Unreadable]) -> Page | None:
        tx, copies = self._tx, self._copies[post.id]
        if not (items := self._items(post)):
            return _stand_in(post, lost, copies)
        if post.payload == DIGEST:
            return digest(items, cannot_be_read(lost))
        drawn = {*(item.authority.record.id for item in items), *tx.unreadable}
        unread = [copies[at] for at in copies if at not in drawn]
        if post.kind is PostKind.PAGER:
            others = [*(each.id for each in lost), *(c[0][0].record_id for c in unread)]
            return pager.call_us(tx, post.address, items, others)
        page = _ping(items, _reader(tx, post), unread)
        return replace(page, unreadable=cannot_be_read(lost))

    def _items(self, post: Post) -> list[Item]:
        return [
            Item(self._authorities[record_id], copies, self._entries[record_id, copies[-1][0].seq])
            for record_id, copies in sorted(self._copies[post.id].items())
            if record_id in self._records and (record_id, copies[-1][0].seq) in self._entries
        ]


def _foremost(carried: tuple[int, list[Copy]]) -> tuple[object, ...]:
    return *place(carried[1]), carried[0]


def _ping(items: list[Item], reader: Actor, unread: list[list[Copy]]) -> PingPage:
    """The ping, without any record that cannot be drawn, so that the others still go."""
    try:
        return ping(items, reader, unread)
    except Exception:
        if not (sound := [item for item in items if items[1:] and _can_be_drawn(item, reader)]):
            raise
        return ping(sound, reader, unread)


def _can_be_drawn(item: Item, reader: Actor) -> bool:
    try:
        ping([item], reader)
    except Exception:
        logger.exception("%s could not be drawn", item.authority.record.reference)
        return False
    return True


def _stand_in(post: Post, lost: list[Unreadable], copies: dict[int, list[Copy]]) -> Memo | None:
    """What a new message says if none of its records can be read. It is redrawn once they can."""
    if post.is_redraw or not lost:
        return None
    if post.kind is PostKind.PAGER:
        named = series(reference(each.id) for each in lost[: pager.MOST_REFERENCES])
        return memo(f"{named}. Call your coordinator.")
    asked = [f"{reference(at)}: {told.headline}" for at in copies for told, _ in copies[at]]
    return memo(cannot_be_read(lost), ADVICE, *asked[:MOST_HEADLINES])


def _reader(tx: Transaction, post: Post) -> Actor:
    """Whom a post is drawn for. A channel is shown the buttons of the positions that it holds."""
    reader = tx.roster.actor(tx.roster.person_at(post.address))
    return replace(reader, parties=frozenset(h.party for h in tx.roster.listed_at(post.address)))


def _answered(told: Notification, role: Role) -> bool:
    """Whether a copy is needless, its ask having ended. News is delivered even when late."""
    return bool(told.answer and (told.asks or role is not Role.TELL))


def _by_record(post: Post, carried: list[Copy]) -> dict[int, list[Copy]]:
    """A post's copies by record. Only a ping that is redrawn keeps those that are answered."""
    unanswered = [copy for copy in carried if not _answered(*copy)]
    whole = post.kind is PostKind.PING and post.is_redraw
    by_record = defaultdict(list)
    for told, role in carried if whole else unanswered:
        by_record[told.record_id].append((told, role))
    return by_record
