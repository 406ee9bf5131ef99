"""The roster as people read it, and the screen that sets it up."""

from itertools import groupby

from bot.actions.activation import centres
from bot.actions.agenda import on_duty_for
from bot.actions.briefs import transfers_in_force
from bot.actions.transfers import led_by
from bot.storage import holders
from bot.storage.database import Transaction
from bot.views.blocks import Block, actions, rich
from bot.workflows.core.memo import Line, Memo, section
from bot.workflows.core.roster import Actor, Holder
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import clip, dotted, moment

_RECENT_CHANGES = 10


def _holder(holder: Holder, on_duty: bool) -> str:
    name = f"#{holder.name.lstrip('#')}" if holder.is_channel else holder.name
    return dotted(
        name, holder.phone, not on_duty and "alternate", not holder.slack and "not on Slack"
    )


def _offers(tx: Transaction, reader: Actor) -> list[Offer]:
    on_duty, chief = on_duty_for(tx, reader.slack), bool(led_by(tx, reader))
    verbs = (
        ("take", "Take duty", reader.parties - on_duty),
        ("handover", "Hand over", on_duty),
        ("transfer", "Transfer", chief),
        ("revoke", "Revoke transfer", chief and transfers_in_force(tx)),
        ("activate", "Activate", chief),
        ("deactivate", "Deactivate", chief and tx.roster.active),
        ("setup", "Set up", reader.edits_roster),
    )
    return [Offer(label, Ticket(verb)) for verb, label, shown in verbs if shown]


def roster(tx: Transaction, reader: Actor, page: int) -> list[Block]:
    active = [
        n for n, (_, head) in centres(tx.setup.procedures).items() if head in tx.roster.active
    ]
    lines = [
        *section("Active", [Line(text=name) for name in active]),
        *section("Transfers in force", [Line(text=text) for _, text in transfers_in_force(tx)]),
        *section("Vacant", [Line(text=str(party)) for party in tx.roster.vacancies()]),
    ]
    places = list(tx.roster.positions)
    listed = sorted(tx.roster.holders, key=lambda h: (places.index(h.party.position), h.party))
    for position, group in groupby(listed, lambda holder: holder.party.position):
        lines.append(Line(lead=position))
        lines += (
            Line(text=dotted(h.party.area, _holder(h, h in tx.roster.on_duty(h.party))))
            for h in group
        )
    pages = Memo(headline="", lines=tuple(lines)).split()
    more = [Offer("More", Ticket("duty", subject=page + 1))] if page + 1 < len(pages) else []
    return [*actions(_offers(tx, reader)), *rich(pages[min(page, len(pages) - 1)]), *actions(more)]


def setup(tx: Transaction) -> list[Block]:
    vacant = [Line(text=str(party)) for party in tx.roster.vacancies()]
    offers = [
        *([Offer("Choose channels and holders", Ticket("fill"), primary=True)] if vacant else []),
        Offer("Add holder", Ticket("add")),
        Offer("Import a file", Ticket("import")),
        *([Offer("Remove holder", Ticket("remove"))] if tx.roster.holders else []),
    ]
    state = section("Still vacant", vacant) or [Line(text="Every essential position is held.")]
    return [*rich([Line(lead="Set up the roster"), *state]), *actions(offers)]


def recent_changes(tx: Transaction) -> list[Block]:
    lines = [
        Line(text=dotted(moment(each.at, tx.setup.zone), each.name, clip(each.summary, 300)))
        for each in holders.changes(tx.connection, _RECENT_CHANGES)
    ]
    return rich(section("Latest changes", lines))
