"""A digest: the news that has waited for one reader, each record once."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.pages.headlines import Item
from bot.workflows.core.commands import Button
from bot.workflows.core.procedure import noun_for
from bot.workflows.core.wording import count, dotted, excerpt

_MOST_NEWS = 3


@dataclass(frozen=True)
class Digested:
    # Which record it is, and how it stands now.
    about: str
    # Oldest first, each with when it happened.
    news: tuple[str, ...]
    button: Button


@dataclass(frozen=True)
class DigestPage:
    headline: str
    records: tuple[Digested, ...]
    # Names those that it carries and that cannot be read.
    unreadable: str


def _digested(item: Item) -> Digested:
    record, earlier = item.authority.record, len(item.copies[:-_MOST_NEWS])
    news = [f"{earlier} earlier, in its log"] * bool(earlier) + [
        dotted(record.when(told.created_at), excerpt(told.headline, 70))
        for told, _ in item.copies[-_MOST_NEWS:]
    ]
    task = excerpt(record.card.task.text, 60)
    about = dotted(record.card.priority, excerpt(record.title, 90), task, record.status)
    return Digested(about, tuple(news), record.open_button)


def digest(items: Sequence[Item], unreadable: str) -> DigestPage:
    ranked = sorted(items, key=lambda item: -item.authority.record.urgency)
    noun = noun_for(item.authority.record.procedure for item in items)
    headline = f"Digest: news of {count(len(items), noun)}"
    return DigestPage(headline, tuple(map(_digested, ranked)), unreadable)
