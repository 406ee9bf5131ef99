"""Putting messages in the outbox, and flagging posted ones for redrawing.

A row says what a message is about, not what it says: it is drawn when it is sent.
"""

import secrets
from collections.abc import Iterable
from enum import StrEnum

from sqlalchemy import ColumnElement, Update, bindparam, func, select

from bot.storage.database import Transaction
from bot.storage.notices import ADDRESSED_TO, pairs
from bot.storage.tables import Instant, copies, notices, posts, records
from bot.workflows.core.memo import Memo
from bot.workflows.core.notice import Role, Told
from bot.workflows.core.position import Party
from bot.workflows.core.record import Record
from bot.workflows.core.roster import is_member_id

# A backlog of log entries goes out as fewer replies.
ENTRIES_PER_REPLY = 5


class Kind(StrEnum):
    """In order of priority."""

    PING = "ping"
    PAGE = "page"
    MEMO = "memo"
    HOME = "home"
    CARD = "card"
    LOG = "log"


class State(StrEnum):
    PENDING = "pending"
    SENT = "sent"
    DROPPED = "dropped"
    FAILED = "failed"


PRIORITY = {kind: place for place, kind in enumerate(Kind)}
_UNSENT = {"state": State.PENDING, "attempts": 0, "first_tried_at": None, "leased_until": None}
_UNSENT |= dict.fromkeys(("channel", "ts", "digest", "error"), "")
_INSERT = posts.insert().returning(posts.c.id)
_BLANK = dict.fromkeys(("record_id", "first_seq", "last_seq", "parent_id")) | {"dirty": False}
_BLANK |= dict.fromkeys(("payload", "position", "area"), "")


def _add(tx: Transaction, kind: Kind, to: str | Party, lane: str = "", **columns: object) -> int:
    token = secrets.token_hex(8)
    row = _UNSENT | _BLANK | {"token": token, "kind": kind, "priority": PRIORITY[kind]}
    row |= {"lane": lane or token, "live": kind in (Kind.CARD, Kind.PING)}
    row |= {"created_at": tx.now, "due_at": tx.now, "destination": to}
    if isinstance(to, Party):
        row |= vars(to) | {"destination": tx.roster.channel(to)}
    tx.posted = True
    return int(tx.execute(_INSERT, row | columns).scalar_one())


def card_lane(record_id: int) -> str:
    return f"card {record_id}"


def add_card(tx: Transaction, record: Record) -> int:
    return _add(tx, Kind.CARD, record.state.channel, card_lane(record.id), record_id=record.id)


_THREAD = select(*posts.c["id", "kind", "state", "attempts", "first_seq"]).order_by(posts.c.id)
_THREAD = _THREAD.where(posts.c.lane == bindparam("lane"))


def add_entry(tx: Transaction, record: Record) -> None:
    """Puts the record's latest log entry in its card's thread, and posts the card if need be."""
    lane, seq = card_lane(record.id), record.length
    thread = tx.execute(_THREAD, {"lane": lane}).all() if seq > 1 else []
    last = thread[-1] if thread else None
    untried = last and last.kind == Kind.LOG and last.state == State.PENDING and not last.attempts
    if last and untried and seq - last.first_seq < ENTRIES_PER_REPLY:
        tx.execute(posts.update().filter_by(id=last.id), {"last_seq": seq})
        return
    card = thread[0].id if thread else add_card(tx, record)
    entries = {"record_id": record.id, "first_seq": seq, "last_seq": seq}
    _add(tx, Kind.LOG, record.state.channel, lane, parent_id=card, **entries)


def add_copies(tx: Transaction, kind: Kind, to: str, carried: dict[Told, Role]) -> None:
    """One ping or page, however many notices it carries."""
    about = {told.record_id for told in carried}
    post_id = _add(tx, kind, to, f"{kind} {about.pop()}" if len(about) == 1 else "")
    rows = [{"post_id": post_id, "notice_id": n.id, "role": role} for n, role in carried.items()]
    tx.execute(copies.insert(), rows)


def add_memo(tx: Transaction, to: str | Party, memo: Memo, lane: str = "") -> int:
    """What does not fit one message goes in its thread."""
    lane, (first, *rest) = lane or secrets.token_hex(8), memo.pages()
    post_id = _add_page(tx, to, lane, first)
    for page in rest:
        _add_page(tx, to, lane, page, post_id)
    return post_id


def _add_page(
    tx: Transaction, to: str | Party, lane: str, page: Memo, parent_id: int | None = None
) -> int:
    # A brief or an alert for a person is as pressing as a ping.
    personal = isinstance(to, str) and is_member_id(to)
    priority = PRIORITY[Kind.PING if personal else Kind.MEMO]
    columns = {"payload": page.model_dump_json(), "parent_id": parent_id, "priority": priority}
    return _add(tx, Kind.MEMO, to, lane, **columns)


def add_reply(tx: Transaction, post_id: int, page: Memo) -> None:
    parent = tx.execute(select(posts).filter_by(id=post_id)).one()
    _add_page(tx, parent.destination, parent.lane, page, post_id)


def replace_memo(tx: Transaction, post_id: int, memo: Memo) -> None:
    first, *rest = memo.pages()
    rewrite(tx, post_id, first)
    for page in rest:
        add_reply(tx, post_id, page)


def place_of(tx: Transaction, post_id: int) -> tuple[str, str]:
    """Its channel and ts, which are empty unless it has been posted."""
    row = tx.execute(select(*posts.c["channel", "ts"]).filter_by(id=post_id)).one()
    return row.channel, row.ts


def add_home(tx: Transaction, slack: str) -> None:
    _add(tx, Kind.HOME, slack, "home")


def has_memo(tx: Transaction, lane: str) -> bool:
    standing = select(posts.c.id).where(posts.c.lane == lane, posts.c.state != State.FAILED)
    return tx.execute(standing).first() is not None


def memos(tx: Transaction, *, lane: str = "", holding: str = "") -> dict[int, Memo]:
    chosen = posts.c.lane == lane if lane else posts.c.payload.contains(holding, autoescape=True)
    rows = tx.execute(select(*posts.c["id", "payload"]).where(posts.c.kind == Kind.MEMO, chosen))
    return {row.id: Memo.model_validate_json(row.payload) for row in rows}


def rewrite(tx: Transaction, post_id: int, memo: Memo) -> None:
    tx.execute(posts.update().filter_by(id=post_id), {"payload": memo.model_dump_json()})
    _flag(tx, _flagging(posts.c.id == post_id))


def _flagging(chosen: ColumnElement[bool]) -> Update:
    standing = (posts.c.state == State.PENDING) | (posts.c.state == State.SENT)
    due_at = func.coalesce(posts.c.due_at, bindparam("now", type_=Instant))
    return posts.update().where(chosen, standing).values(dirty=True, due_at=due_at)


def _about_record(*pings: ColumnElement[bool]) -> ColumnElement[bool]:
    carrying = select(copies.c.post_id).join(notices).where(notices.c.record_id == bindparam("of"))
    thread = select(posts.c.id).where(posts.c.lane == bindparam("thread"))
    return posts.c.id.in_(carrying.where(*pings).union_all(thread))


_FLAG_LIVE = _flagging(_about_record() & posts.c.live)
_FLAG_LIVE_FOR = _flagging(_about_record(ADDRESSED_TO) & posts.c.live)
_FLAG_ALL = _flagging(_about_record() & (posts.c.kind != Kind.PAGE))


def _flag(tx: Transaction, flagging: Update, record_id: int = 0, **asked: object) -> None:
    about = {"of": record_id, "thread": card_lane(record_id)} if record_id else {}
    tx.execute(flagging, {"now": tx.now} | about | asked)
    tx.posted = True


def redraw(tx: Transaction, record_id: int, parties: Iterable[Party] | None = None) -> None:
    """Flags the record's card, and the pings that still have buttons: these parties', or all."""
    if parties is None:
        _flag(tx, _FLAG_LIVE, record_id)
    else:
        _flag(tx, _FLAG_LIVE_FOR, record_id, parties=pairs(parties))


def redraw_everything(tx: Transaction, record_id: int) -> None:
    _flag(tx, _FLAG_ALL, record_id)


def post_again(tx: Transaction, lane: str, destination: str) -> None:
    """Posts a card and its whole thread anew."""
    for row in tx.execute(select(*posts.c["id", "kind"]).filter_by(lane=lane)).all():
        fresh = {"token": secrets.token_hex(8), "priority": PRIORITY[row.kind], "due_at": tx.now}
        fresh |= {"destination": destination}
        tx.execute(posts.update().filter_by(id=row.id), _UNSENT | fresh)
    tx.posted = True


def follow_roster(tx: Transaction) -> None:
    """Moves open cards and unsent posts to the channels that the roster now names."""
    unsent = select(posts).where(posts.c.due_at.is_not(None), posts.c.state == State.PENDING)
    owing = tx.execute(select(records.c.id).where(records.c.owing_since.is_not(None))).scalars()
    cards = (
        select(posts).filter_by(kind=Kind.CARD).where(posts.c.lane.in_([*map(card_lane, owing)]))
    )
    rows = [*tx.execute(unsent), *tx.execute(cards)]
    lanes = {(r.lane, Party(r.position, r.area), r.destination) for r in rows if r.position}
    for lane, party, was in lanes:
        if (destination := tx.roster.channel(party)) not in (was, ""):
            post_again(tx, lane, destination)
