"""Every verb that a button can carry and that changes something. Verbs are a stored format."""

from collections.abc import Callable

from bot.actions import (
    activation,
    answers,
    documents,
    handover,
    importing,
    phoned,
    redaction,
    renaming,
    report,
    setup,
    steps,
    transfers,
    typed,
)
from bot.actions.dialog import Dialog, Press

DIALOGS: dict[str, Callable[[Press], Dialog]] = {
    "new": steps.file,
    "step": steps.take,
    "pick": steps.pick,
    "phoned": phoned.record_decision,
    "typed": typed.take,
    "rename": renaming.rename,
    "ack": answers.acknowledge,
    "call": answers.log_call,
    "report": report.post_now,
    "redact": redaction.redact,
    "take": handover.take,
    "handover": handover.offer,
    "relieve": handover.answer,
    "transfer": transfers.transfer,
    "revoke": transfers.revoke,
    "activate": activation.switch,
    "deactivate": activation.switch,
    "fill": setup.fill_vacancies,
    "add": setup.add_holder,
    "remove": setup.remove_holder,
    "import": importing.start,
    "apply": importing.apply,
    "discard": importing.discard,
    "paper": documents.request,
}
