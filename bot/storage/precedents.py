"""Recent records that were granted, to learn from."""

from collections.abc import Sequence

from sqlalchemy import func, or_, select

from bot.storage.records import Condition
from bot.storage.tables import records

# Only the newest are looked through, so that a long history costs nothing.
_AMONG = 1000
_MOST = 30

_GRANTED = records.alias("granted").c
_NEWEST = select(func.max(records.c.id)).correlate(None).scalar_subquery()
_LATEST = select(_GRANTED.id).where(_GRANTED.id > _NEWEST - _AMONG, _GRANTED.number.is_not(None))
_LATEST = _LATEST.order_by(_GRANTED.id.desc()).limit(_MOST)


def mentioning(kinds: list[str], words: Sequence[str], exercise: bool) -> Condition:
    """The newest numbered records whose state holds any of the words."""
    found = _LATEST.where(
        _GRANTED.kind.in_(kinds),
        _GRANTED.exercise == exercise,
        or_(*(_GRANTED.state.icontains(word, autoescape=True) for word in words)),
    )
    return records.c.id.in_(found)
