"""Lists of records, and help."""

from collections.abc import Sequence
from datetime import datetime

from bot.views import cards
from bot.views.blocks import Block, actions, context, header, rich, row
from bot.workflows.core.memo import Line
from bot.workflows.core.procedure import Procedure, filing_offers
from bot.workflows.core.record import Record
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import count, dotted, excerpt, series, span

PAGE = 20


def rows(records: Sequence[Record], now: datetime) -> list[Block]:
    return [
        row(
            f"{excerpt(record.title, 140)}\n{excerpt(record.card.task.text, 100)}\n"
            + dotted(cards.status_line(record), span(now - record.state.requested_at) + " old"),
            cards.open_offer(record),
        )
        for record in records
    ]


def open_list(
    procedure: str, noun: str, records: Sequence[Record], start: int, now: datetime
) -> list[Block]:
    """Newest first, a page at a time. With no procedure named, it is of them all."""
    shown = records[::-1][start : start + PAGE]
    title = count(len(records), f"open {noun}") if records else f"No open {noun}s"
    blocks = [header(title), *rows(shown, now)]
    if len(records) > start + PAGE:
        blocks.append(context(f"Showing {start + 1} to {start + PAGE}."))
        blocks += actions([Offer("Older", Ticket("list", procedure, start + PAGE))])
    return blocks


def found(records: Sequence[Record], now: datetime) -> list[Block]:
    title = f"The newest {PAGE} found; add a word to narrow it" if len(records) > PAGE else ""
    heading = Line(lead=title or f"{len(records) or 'Nothing'} found")
    return [*rich([heading]), *rows(records[:PAGE], now)]


def help_for(procedure: Procedure, note: str) -> list[Block]:
    name, noun = procedure.name, procedure.noun
    own = [Line(lead=f"/{name} {verb.usage}", text=verb.about) for verb in procedure.verbs]
    common = {
        series((kind.opening.verb for kind in procedure.kinds), "or"): "opens a form",
        "list": f"the open {noun}s",
        "show R-17": "one, by any of its numbers",
        "find WORDS": "search, ended ones too",
        "document R-17": "paperwork, as PDF",
        "report": "post the open list now",
        "rename": "rename or merge an incident",
    }
    small_print = [f"/{name} {verb}: {about}" for verb, about in common.items()]
    offers = [
        *filing_offers({name: procedure.kinds}),
        Offer(f"Open {noun}s", Ticket("list", name)),
        Offer("Who is on duty", Ticket("duty")),
    ]
    return [
        *rich([Line(text=note)]),
        *rich([Line(lead=procedure.title), Line(text=procedure.help)]),
        *actions(offers),
        *rich(own),
        context("\n".join((*small_print, "/duty: the roster, and changing the shift"))),
    ]
