"""A request's lines on the ICS 213RR."""

from collections.abc import Callable
from typing import Any

from bot.workflows.core.ledger import Sums
from bot.workflows.core.money import total
from bot.workflows.core.papers.entries import lines
from bot.workflows.core.papers.ics213rr import Item
from bot.workflows.core.supply.state import Share, Supplied
from bot.workflows.core.wording import dotted


def _sent(share: Share) -> str:
    if share.uncounted:
        return "as asked"
    return f"{share.committed:,}" + (share.listed_as and f" x {share.listed_as}")


def order_items(
    request: Supplied,
    stands: Callable[[Sums], object],
    contact: Callable[[Any], str] = lambda share: "",
) -> list[Item]:
    """One row for each line, so that the quantities add up to what was asked."""
    items, ledger = [], request.ledger
    for place, (line, sums) in enumerate(zip(ledger.lines, ledger.sums(), strict=True)):
        shares = [each for each in ledger.commitments if each.line == place and each.committed]
        if not sums.listed:
            continue
        description = lines(
            dotted(line.item, line.unit, sums.asked == 0 and "not asked for", stands(sums)),
            *(dotted(f"Provided by {s.provider}: {_sent(s)}", contact(s)) for s in shares),
        )
        items.append(
            Item(
                description,
                sums.asked,
                requested=None if sums.asked == 0 else request.needed_by,
                estimated=max((each.eta for each in shares if each.eta), default=None),
                cents=total(each.estimate for each in shares),
            )
        )
    return items
