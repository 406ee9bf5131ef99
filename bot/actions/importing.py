"""An import in Slack. One direct message follows it from the upload to its preview and its end."""

from hashlib import sha256
from typing import Annotated

from bot.actions import imports
from bot.actions.dialog import Dialog, Press, ask
from bot.actions.imports import Summary
from bot.actions.setup import require_editor
from bot.actions.upload import Upload
from bot.storage import errands, outbox
from bot.storage.database import Transaction
from bot.storage.errands import Errand, Task
from bot.workflows.core.form import Attached, Attachment, Choice, Form, Sheet, as_typed, storable
from bot.workflows.core.memo import memo
from bot.workflows.core.prose import Value
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.roster import Actor
from bot.workflows.core.table import Row
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.wording import clip

_AGAIN = (Offer("Import a file", Ticket("import")),)
_OUTDATED = "The file or the table has changed since the last preview, so that was not applied."


class NewImport(Form):
    table: Annotated[str, Choice("Table")]
    file: Annotated[Attached, Attachment("File", ("csv", "tsv", "txt", "xlsx"))]


class ImportOrder(Value):
    table: str
    file: Attached
    by: str
    post_id: int
    # How many previews there have been, and a digest of the last.
    revision: int = 0
    seal: str = ""

    @property
    def title(self) -> str:
        return _title(self.file)


def _title(file: Attached) -> str:
    return clip(storable(file.name), 80)


def start(press: Press) -> Dialog:
    tx, actor = press.tx, press.actor
    require_editor(tx, actor)

    def run(form: NewImport) -> None:
        post_id = outbox.add_memo(tx, actor.slack, memo(f"Reading {_title(form.file)}"))
        order = ImportOrder(table=form.table, file=form.file, by=actor.name, post_id=post_id)
        errands.add(tx, Task.PREVIEW, order, actor.slack, post_id)

    sheet = Sheet(
        ("A preview comes in your direct messages. Nothing changes until you apply it.",),
        options={"table": as_typed(imports.tables(tx.setup))},
        values={"table": press.ticket.area.lower() or "roster"},
    )
    return ask(press, "Import a file", NewImport, sheet, run, submit="Preview")


def _previewed(press: Press) -> tuple[Errand, ImportOrder]:
    errand = errands.parked(press.tx, press.ticket.subject)
    if not errand or errand.slack != press.actor.slack:
        raise Refusal("That import has already been applied or discarded.")
    return errand, ImportOrder.model_validate_json(errand.order)


def apply(press: Press) -> Dialog:
    require_editor(press.tx, press.actor)
    errand, order = _previewed(press)
    if press.ticket.revision != order.revision:
        raise Refusal("There is a newer preview of that file. Read it, and apply that one.")

    def run() -> None:
        errands.resume(press.tx, errand, Task.APPLY)
        outbox.replace_memo(press.tx, order.post_id, memo(f"Importing {order.title}"))

    return Dialog("Apply", run)


def discard(press: Press) -> Dialog:
    errand, order = _previewed(press)

    def run() -> None:
        errands.finish(press.tx, errand)
        word = memo(f"Discarded {order.title}", "Nothing was changed.")
        outbox.replace_memo(press.tx, order.post_id, word)

    return Dialog("Discard", run)


def show_progress(tx: Transaction, errand: Errand, order: ImportOrder, words: str) -> None:
    errands.renew(tx, errand)
    doing = "Importing" if errand.task is Task.APPLY else "Reading"
    outbox.replace_memo(tx, order.post_id, memo(f"{doing} {order.title}", words))


def rows_digest(upload: Upload[Row]) -> str:
    digest = sha256()
    for row in upload.rows.values():
        digest.update(row.model_dump_json().encode())
    return digest.hexdigest()


def _seal(rows: str, summary: Summary) -> str:
    return sha256(repr((rows, summary)).encode()).hexdigest()


def show_preview(
    tx: Transaction, errand: Errand, order: ImportOrder, rows: str, summary: Summary
) -> None:
    if not summary.changes:
        errands.finish(tx, errand)
        word = memo(f"Nothing to change from {order.title}", *summary.lines)
        outbox.replace_memo(tx, order.post_id, word)
        return
    revision = order.revision + 1
    errands.park(tx, errand, order.but(revision=revision, seal=_seal(rows, summary)))
    offers = (
        Offer("Apply", Ticket("apply", subject=order.post_id, revision=revision), primary=True),
        Offer("Discard", Ticket("discard", subject=order.post_id)),
    )
    lines = (_OUTDATED, *summary.lines) if order.seal else summary.lines
    outbox.replace_memo(tx, order.post_id, memo(f"Preview of {order.title}", *lines, offers=offers))


def carry_out(
    tx: Transaction, errand: Errand, order: ImportOrder, rows: str, upload: Upload[Row]
) -> None:
    """Applies the upload if it still does what was previewed, and else previews it again."""
    summary = imports.preview(tx, upload)
    if _seal(rows, summary) != order.seal:
        show_preview(tx, errand, order, rows, summary)
        return
    errands.finish(tx, errand)
    done = imports.apply(tx, upload, Actor(errand.slack, order.by))
    first = memo(f"Imported {order.title}", *done.lines).pages()[0]
    outbox.rewrite(tx, order.post_id, first)  # The preview has left the rest in the thread.


def give_up(tx: Transaction, errand: Errand, why: str) -> None:
    order = ImportOrder.model_validate_json(errand.order)
    word = memo(f"Could not import {order.title}", *why.splitlines(), offers=_AGAIN)
    outbox.replace_memo(tx, order.post_id, word)
