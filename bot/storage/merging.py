"""Making one message of the pings, texts or e-mails that wait for one reader."""

from dataclasses import replace

from sqlalchemy import bindparam, func, select

from bot.storage.database import Transaction
from bot.storage.leases import Post
from bot.storage.post_columns import PostStatus
from bot.storage.tables import copies, posts
from bot.workflows.core.notification import Role

_LANE = (
    posts.c.lane == bindparam("in_lane"),
    posts.c.state == PostStatus.PENDING,
    posts.c.destination == bindparam("to"),
    posts.c.id >= bindparam("first"),
    # After an upgrade or a restore, any of them may have been posted already.
    posts.c.first_tried_at.is_(None),
)
_CARRIED = copies.c.post_id.in_(select(posts.c.id).where(*_LANE))
_SUMMARY = select(func.min(posts.c.priority), func.min(posts.c.page_at)).where(*_LANE)
_COPIES = select(copies).where(_CARRIED)
_DROP = copies.delete().filter_by(post_id=bindparam("post"), notice_id=bindparam("notice"))
_MOVE = copies.update().where(_CARRIED).values(post_id=bindparam("first"))
_EMPTY = posts.update().where(*_LANE, posts.c.id != bindparam("first"))
_EMPTY = _EMPTY.values(state=PostStatus.DROPPED, due_at=None, page_at=None, live=False)
_RENEW = posts.update().where(posts.c.id == bindparam("first"))


def merge(tx: Transaction, post: Post) -> Post:
    """Moves into a post, which nobody has seen, all that is unsent behind it."""
    lane = {"in_lane": post.lane, "to": post.destination, "first": post.id}
    priority, page_at = tx.execute(_SUMMARY, lane).one()
    _drop_repeats(tx, lane)
    tx.execute(_MOVE, lane)
    tx.execute(_EMPTY, lane)
    # What has just joined it gets a full set of tries.
    changes = {"priority": priority, "page_at": page_at, "attempts": 0}
    tx.execute(_RENEW, changes | {"first": post.id})
    return replace(post, followed=False, **changes)


def _drop_repeats(tx: Transaction, lane: dict[str, object]) -> None:
    """Keeps one copy of each notification: the one that asks the reader, or else the first.

    They are compared here, since SQLite would compare each with all the others.
    """
    rows = list(tx.execute(_COPIES, lane))
    rows.sort(key=lambda row: (row.role != Role.TELL, row.role == Role.COPY, row.post_id))
    kept = {row.notice_id: row for row in reversed(rows)}
    if repeats := [row for row in rows if kept[row.notice_id] is not row]:
        tx.execute(_DROP, [{"post": row.post_id, "notice": row.notice_id} for row in repeats])
