"""Slash commands: one for each procedure, and /duty."""

from difflib import get_close_matches

from bot.actions import access, typed
from bot.handlers.presses import follow
from bot.handlers.screens import open_requests
from bot.handlers.visit import Visit, explaining
from bot.storage import records
from bot.views import lists, memos
from bot.views.blocks import Message
from bot.workflows.core.form import storable
from bot.workflows.core.procedure import Procedure
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.ticket import Offer, Ticket
from bot.workflows.core.verb import Question
from bot.workflows.core.wording import excerpt, series

DUTY_VERBS = (
    "take",
    "handover",
    "transfer",
    "revoke",
    "activate",
    "deactivate",
    "setup",
    "import",
    "redact",
)
_LONGEST_SEARCH = 200


def verbs_of(procedure: Procedure) -> tuple[str, ...]:
    own = (*(kind.opening.verb for kind in procedure.kinds), *(v.name for v in procedure.verbs))
    return *own, "list", "show", "find", "document", "report", "rename", "help"


def _words(visit: Visit) -> tuple[str, str]:
    verb, _, rest = " ".join(storable(visit.body.get("text", "")).split()).partition(" ")
    return verb.lower(), rest[:_LONGEST_SEARCH]


def procedure_command(visit: Visit, procedure: Procedure) -> None:
    verb, rest = _words(visit)
    openings = {kind.opening.verb: kind.name for kind in procedure.kinds}
    line = Ticket("typed", procedure.name, area=f"{verb} {rest}".strip())
    with explaining(visit.refuse):
        match verb:
            case _ if verb in openings:
                follow(visit, Ticket("new", openings[verb]))
            case _ if isinstance(procedure.verb(verb), Question):
                with visit.pressing(line, write=False) as press:
                    answer = typed.ask(press)
                visit.say(memos.first_page(answer))
            case _ if procedure.verb(verb):
                follow(visit, line)
            case "report" | "rename":
                follow(visit, Ticket(verb, procedure.name))
            case "document":
                follow(visit, Ticket("papers", procedure.name, area=rest))
            case "list":
                with visit.pressing(Ticket("list", procedure.name), write=False) as press:
                    listed = Message(*open_requests(press))
                visit.say(listed)
            case "show" | "find" if not rest:
                example = "R-17" if verb == "show" else "levee"
                raise Refusal(f"Say what to {verb}, as in /{procedure.name} {verb} {example}.")
            case "show" | "find":
                _look_up(visit, procedure, verb, rest)
            case _:
                _help(visit, procedure, verb, rest)


def _look_up(visit: Visit, procedure: Procedure, verb: str, words: str) -> None:
    with visit.pressing(Ticket(verb), write=False) as press:
        tx, actor = press.tx, press.actor
        access.require_roster(tx, actor)
        found = records.named(tx, actor, procedure, words)
        if verb == "find":
            by_words = records.search(tx, actor, procedure, words, lists.PAGE + 1)
            found = list({record.id: record for record in found + by_words}.values())
    if verb == "find" or len(found) > 1:
        visit.say(Message("Found", lists.found(found, tx.now)))
    elif found:
        follow(visit, Ticket("open", subject=found[0].id))
    else:
        raise access.none_called(words)


def _nearest(procedure: Procedure, verb: str, rest: str) -> str:
    """Words come in the radio's order too, as in "third alarm"."""
    named = next(filter(None, map(procedure.verb, rest.lower().split())), None)
    name = get_close_matches(verb, verbs_of(procedure), n=1, cutoff=0)[0]
    own = named or procedure.verb(name)
    return f"/{procedure.name} {own.usage}" if own else name


def _help(visit: Visit, procedure: Procedure, verb: str, rest: str) -> None:
    notes = []
    if verb not in ("", "help"):
        nearest = _nearest(procedure, verb, rest)
        notes.append(f"/{procedure.name} has no “{excerpt(verb, 40)}”. The nearest is {nearest}.")
    with visit.pressing(Ticket("help"), write=False) as press:
        if not press.actor.parties:
            notes.append(f"You are not on the roster. {access.whom_to_contact(press.tx)}")
    visit.say(Message(procedure.title, lists.help_for(procedure, " ".join(notes))))


def duty_command(visit: Visit) -> None:
    verb, rest = _words(visit)
    with explaining(visit.refuse):
        if verb and verb not in DUTY_VERBS:
            roster = Offer("Who is on duty", Ticket("duty"))
            usage = f"/duty shows the roster. It also takes {series(DUTY_VERBS, 'or')}."
            raise Refusal(usage, offers=(roster,))
        follow(visit, Ticket(verb or "duty", area=rest))
