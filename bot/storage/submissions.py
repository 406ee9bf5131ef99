"""The forms that have taken effect, so that one sent twice takes effect once."""

from sqlalchemy import bindparam, select

from bot.storage.database import Transaction
from bot.storage.tables import submissions

_SEEN = select(submissions).where(submissions.c.key == bindparam("key"))


def seen(tx: Transaction, key: str) -> bool:
    return bool(tx.execute(_SEEN, {"key": key}).first())


def add(tx: Transaction, key: str) -> None:
    tx.execute(submissions.insert(), {"key": key})
