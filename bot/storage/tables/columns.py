"""The metadata that all tables share, and short ways to write their columns."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

from sqlalchemy import (
    Column,
    DateTime,
    Dialect,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    TypeDecorator,
    text,
)


def _naive(value: datetime | None) -> datetime | None:
    return value and value.astimezone(UTC).replace(tzinfo=None)


def _as_text(value: datetime | None) -> str | None:
    return _written(value.astimezone(UTC)) if value else None


@lru_cache(16)
def _written(in_utc: datetime) -> str:
    """A transaction writes its own time over and over."""
    return in_utc.replace(tzinfo=None).isoformat(" ", "microseconds")


class Instant(TypeDecorator[datetime]):
    """An aware datetime, stored as UTC."""

    impl = DateTime
    cache_ok = True

    def bind_processor(self, dialect: Dialect) -> Callable[[datetime | None], object]:
        """For SQLite it gives the text that SQLAlchemy would, only sooner."""
        return _as_text if dialect.name == "sqlite" else _naive

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


metadata = MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "pk": "pk_%(table_name)s",
    }
)


def id_column() -> Column[int]:
    return Column("id", Integer, primary_key=True)


def needed(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind, nullable=False) for name in names]


def optional(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind) for name in names]


def record_column(**options: Any) -> Column[int]:
    return Column("record_id", ForeignKey("records.id"), **options)


def person_columns(*names: str) -> list[Column[Any]]:
    return [Column(name, ForeignKey("people.id")) for name in names]


def index_where(condition: str, *columns: str, name: str | None = None) -> Index:
    """An index of the few live rows, so that history costs nothing."""
    return Index(name, *columns, sqlite_where=text(condition), postgresql_where=text(condition))
