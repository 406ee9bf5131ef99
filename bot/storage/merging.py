"""Making one message of the pings, texts or e-mails that wait for one reader.

No statement joins two tables, for which either database may compare every row with every other.
"""

from dataclasses import replace

from sqlalchemy import BindParameter, bindparam, select

from bot.storage.database import Transaction
from bot.storage.leases import Post
from bot.storage.post_columns import PostStatus
from bot.storage.tables import copies, posts
from bot.workflows.core.notification import Role

_WAITING = select(*posts.c["id", "priority", "page_at"]).where(
    posts.c.lane == bindparam("lane"),
    posts.c.state == PostStatus.PENDING,
    posts.c.destination == bindparam("destination"),
    posts.c.id >= bindparam("id"),
    # After an upgrade or a restore, any of them may have been posted already.
    posts.c.first_tried_at.is_(None),
)
_CHOSEN: BindParameter[int] = bindparam("chosen", expanding=True, literal_execute=True)
_COPIES = select(copies).where(copies.c.post_id.in_(_CHOSEN))
_DROP = copies.delete().filter_by(post_id=bindparam("post"), notice_id=bindparam("notice"))
_MOVE = copies.update().where(copies.c.post_id.in_(_CHOSEN))
_UPDATE = posts.update().where(posts.c.id.in_(_CHOSEN))
_EMPTIED = {"state": PostStatus.DROPPED, "due_at": None, "page_at": None, "live": False}


def merge(tx: Transaction, post: Post) -> Post:
    """Moves into a post, which nobody has seen, all that is unsent behind it."""
    waiting = tx.execute(_WAITING, vars(post)).all()
    behind = [each.id for each in waiting if each.id != post.id]
    _drop_repeats(tx, [post.id, *behind])
    tx.execute(_MOVE, {"chosen": behind, "post_id": post.id})
    tx.execute(_UPDATE, {"chosen": behind, **_EMPTIED})
    changes = {
        "priority": min(each.priority for each in waiting),
        "page_at": min((each.page_at for each in waiting if each.page_at), default=None),
        # What has just joined it gets a full set of tries.
        "attempts": 0,
    }
    tx.execute(_UPDATE, {"chosen": [post.id], **changes})
    return replace(post, followed=False, **changes)


def _drop_repeats(tx: Transaction, post_ids: list[int]) -> None:
    """Keeps one copy of each notification: the one that asks the reader, or else the first."""
    rows = list(tx.execute(_COPIES, {"chosen": post_ids}))
    rows.sort(key=lambda row: (row.role != Role.TELL, row.role == Role.COPY, row.post_id))
    kept = {row.notice_id: row for row in reversed(rows)}
    if repeats := [row for row in rows if kept[row.notice_id] is not row]:
        tx.execute(_DROP, [{"post": row.post_id, "notice": row.notice_id} for row in repeats])
