"""How times, spans, lists and long texts are put into words."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from itertools import takewhile
from operator import eq
from zoneinfo import ZoneInfo

# Ends a fact whose list is given whole in the annex.
UNDER_OPEN = ", under Open"


def moment(at: datetime, zone: ZoneInfo) -> str:
    local = at.astimezone(zone)
    return f"{local.day} {local:%b %H:%M %Z}"


def stamp(at: datetime | None, zone: ZoneInfo) -> str:
    """With the year, for what may be read years later."""
    if at is None:
        return ""
    local = at.astimezone(zone)
    return f"{local.day} {local:%b %Y %H:%M %Z}"


def span(length: timedelta) -> str:
    hours, minutes = divmod(max(0, int(length.total_seconds())) // 60, 60)
    days, hours = divmod(hours, 24)
    parts = ((days, "d"), (hours, "h"), (0 if days else minutes, "min"))
    return " ".join(f"{number} {unit}" for number, unit in parts if number) or "0 min"


def count(number: int, noun: str) -> str:
    plural = re.sub("(?<=[^aeiou])y$", "ie", noun) + "s"
    return f"{number} {noun if number == 1 else plural}"


def series(items: Iterable[object], last: str = "and") -> str:
    *first, final = [str(item) for item in items] or [""]
    return f"{', '.join(first)} {last} {final}" if first else final


def dotted(*parts: object) -> str:
    return " · ".join(map(str, filter(None, parts)))


def clip(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1].rstrip() + "…"


def excerpt(text: str, limit: int) -> str:
    """The start of a text, on one line."""
    return clip(" ".join(text.split()), limit)


def contrast(old: str, new: str, limit: int) -> tuple[str, str]:
    """Excerpts of two texts that start just before they first differ."""
    shared = sum(1 for _ in takewhile(bool, map(eq, old, new)))
    start = 0 if max(len(old), len(new)) <= limit else max(0, shared - limit // 4)
    was, now = (excerpt("…" * bool(start) + text[start:], limit) for text in (old, new))
    return was or "none", now or "none"


def folded(text: str) -> str:
    """A name without the case, spacing and punctuation that people vary."""
    return "".join(filter(str.isalnum, text.casefold())) or text.strip()
