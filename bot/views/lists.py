"""Lists of records, and help."""

from collections.abc import Sequence
from datetime import datetime

from bot.views import cards
from bot.views.blocks import Block, actions, context, header, rich, row
from bot.workflows.core.memo import Line
from bot.workflows.core.procedure import Procedure
from bot.workflows.core.record import Record
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import count, dotted, excerpt, span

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
    verbs = {
        **{kind.opening.verb: kind.opening.label.lower() for kind in procedure.kinds},
        **{verb.usage: verb.about for verb in procedure.verbs},
        "list": f"the open {noun}s",
        "show R-17": f"one {noun}, by reference or any of its numbers",
        "find WORDS": f"search, ended {noun}s too",
        "document R-17": "its paperwork as a PDF; alone, the logs and reports",
        "report": f"post the open list to {procedure.report_to.name} now",
        "rename": "rename an incident, or merge two",
    }
    lines = [Line(lead=f"/{name} {verb}", text=text) for verb, text in verbs.items()]
    lines.append(Line(lead="/duty", text="who is on duty, and changing the shift"))
    offers = [
        *(
            Offer(kind.opening.label, Ticket("new", kind.name), primary=not place)
            for place, kind in enumerate(procedure.kinds)
        ),
        Offer(f"Open {noun}s", Ticket("list", name)),
        Offer("Who is on duty", Ticket("duty")),
    ]
    return [
        *rich([Line(text=note)]),
        *rich([Line(lead=procedure.title), Line(text=procedure.help)]),
        *rich(lines),
        *actions(offers),
    ]
