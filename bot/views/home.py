"""The Home tab: what I owe first, then what is overdue, then what is open."""

from itertools import islice

from bot.actions.access import whom_to_contact
from bot.actions.agenda import Agenda, Owed, agenda, on_duty_for
from bot.actions.briefs import overdue_words
from bot.actions.steps import may_file
from bot.storage.database import Transaction
from bot.views import cards, duty, lists
from bot.views.blocks import Block, actions, context, header, rich, row
from bot.views.details import notice_offers
from bot.workflows.core.memo import Line
from bot.workflows.core.position import ADMINISTRATOR
from bot.workflows.core.procedure import filing_offers, noun_for
from bot.workflows.core.roster import Actor
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import clip, dotted, excerpt, moment, series

# With the headings, these stay within a view's 100 blocks.
_MOST_OWED = 22
_MOST_OVERDUE = 15
# Help has the rest.
_MOST_FORMS = 3


def _owed(item: Owed, reader: Actor) -> list[Block]:
    authority, record = item.authority, item.authority.record
    lines = [
        Line(lead=clip("\n".join(item.words()[:4]), 500)),
        Line(text=dotted(excerpt(record.title, 140), record.card.priority, record.status)),
        Line(text=excerpt(record.card.task.text, 120)),
    ]
    answers = notice_offers(authority, [*item.unacknowledged, *item.calls], reader)
    offers = [*authority.next_steps(item.duties), *answers, cards.open_offer(record)]
    return [*rich(lines), *actions(offers)]


def _more(total: int, shown: int) -> list[Block]:
    return [context(f"{total - shown} more follow as these are done.")] if total > shown else []


def _overdue(found: Agenda, reader: Actor) -> list[Block]:
    """A party's latest notice stands for those before it, since one answer settles them all."""
    latest = {(told.record_id, told.party): (authority, told) for authority, told in found.overdue}
    blocks = [header("Overdue")] if latest else []
    for authority, told in islice(latest.values(), _MOST_OVERDUE):
        text = f"{authority.record.name}: {clip(overdue_words(authority, told), 250)}"
        offers = notice_offers(authority, [told], reader)
        blocks.append(row(text, offers[0] if offers else cards.open_offer(authority.record)))
    return blocks + _more(len(latest), _MOST_OVERDUE)


def _work(tx: Transaction, reader: Actor) -> list[Block]:
    on_duty = on_duty_for(tx, reader.slack)
    roles = dotted(
        on_duty and f"On duty as {series(sorted(on_duty))}",
        reader.parties - on_duty and f"Alternate for {series(sorted(reader.parties - on_duty))}",
        f"As of {moment(tx.now, tx.setup.zone)}",
    )
    mine = [each for each in tx.setup.procedures if each.held(reader.parties)]
    kinds = {p.name: [k for k in p.kinds[:_MOST_FORMS] if may_file(tx, reader, k)] for p in mine}
    offers = [*filing_offers(kinds), Offer("Who is on duty", Ticket("duty"))]
    offers += [Offer("Set up", Ticket("setup"))] if ADMINISTRATOR() in reader.parties else []
    if not mine:
        return [*actions(offers), context(roles)]
    found = agenda(tx, reader, on_duty)
    blocks = [*actions(offers), context(roles), header("You owe")]
    for item in found.owed[:_MOST_OWED]:
        blocks += _owed(item, reader)
    blocks += _more(len(found.owed), _MOST_OWED) if found.owed else [context("Nothing just now.")]
    listed = lists.open_list("", noun_for(mine), found.open, 0, tx.now)
    return [*blocks, *_overdue(found, reader), *listed]


def home(tx: Transaction, reader: Actor) -> Block:
    blocks = duty.setup(tx) if reader.edits_roster and tx.roster.vacancies() else []
    if reader.parties:
        blocks += _work(tx, reader)
    elif not blocks:
        blocks = rich([Line(lead="You are not on the roster"), Line(text=whom_to_contact(tx))])
    return {"type": "home", "blocks": blocks}
