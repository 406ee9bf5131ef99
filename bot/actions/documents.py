"""Asking for a document in Slack. Who may see what is checked again when it is made."""

from bot.actions.access import procedure_named, require_roster, the_one_called, unseen
from bot.actions.dialog import Dialog, Press, ask
from bot.actions.papers import Paperwork
from bot.storage import errands, records
from bot.storage.database import Transaction
from bot.storage.errands import Task
from bot.workflows.core.document import Document
from bot.workflows.core.form import Form
from bot.workflows.core.prose import Value
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import dotted


class PaperOrder(Value):
    paper: str
    procedure: str
    # 0 for a paper of the whole procedure.
    record_id: int
    answers: str
    title: str


def _paperwork(tx: Transaction, slack: str, procedure: str, record_id: int) -> Paperwork:
    """Goes by the reader's own positions: being in a card's channel is not enough."""
    reader = tx.roster.actor(slack)
    require_roster(tx, reader)
    if not record_id:
        return Paperwork(tx, reader, procedure_named(tx, procedure))
    if not (record := records.get(tx, reader, record_id)):
        raise unseen(record_id)
    return Paperwork(tx, reader, record)


def _record_typed(press: Press) -> int:
    tx, ticket = press.tx, press.ticket
    require_roster(tx, press.actor)
    return the_one_called(tx, press.actor, procedure_named(tx, ticket.name), ticket.area).id


def on_offer(press: Press) -> tuple[str, list[Offer]]:
    """What the papers are about, and a button for each."""
    record_id = _record_typed(press) if press.ticket.area else press.ticket.subject
    paperwork = _paperwork(press.tx, press.actor.slack, press.ticket.name, record_id)
    name = paperwork.procedure.name
    offers = [
        Offer(paper.label, Ticket("paper", paper.name, record_id, area=name))
        for paper in paperwork.on_offer()
    ]
    hint = f"For the forms of one {paperwork.procedure.noun}, name it: /{name} document R-17."
    return paperwork.record.title if paperwork.record else hint, offers


def request(press: Press) -> Dialog:
    tx, slack, ticket = press.tx, press.actor.slack, press.ticket
    paperwork = _paperwork(tx, slack, ticket.area, ticket.subject)
    paper = paperwork.paper(ticket.name)
    title = dotted(paper.label, paperwork.record.reference if paperwork.record else "")

    def run(form: Form) -> str:
        paper.check(paperwork, form)
        order = PaperOrder(
            paper=paper.name,
            procedure=ticket.area,
            record_id=ticket.subject,
            answers=form.model_dump_json(),
            title=title,
        )
        errands.add(tx, Task.PAPER, order, slack)
        return f"{title} is being made, and will come in your direct messages."

    return ask(
        press, "Document", paper.form, paperwork.sheet(paper), run, about=title, submit="Make"
    )


def gather(tx: Transaction, slack: str, order: PaperOrder) -> Document:
    paperwork = _paperwork(tx, slack, order.procedure, order.record_id)
    paper = paperwork.paper(order.paper)
    return paperwork.gather(paper, dict(paper.form.model_validate_json(order.answers)))
