"""Editing the roster in Slack."""

from hashlib import sha256
from typing import Annotated

from bot.actions import roster
from bot.actions.access import whom_to_contact
from bot.actions.dialog import Dialog, Press, ask
from bot.storage.database import Transaction
from bot.workflows.core.form import (
    Account,
    Channel,
    Choice,
    Form,
    Input,
    Member,
    Number,
    Sheet,
    Text,
    as_typed,
)
from bot.workflows.core.position import ADMINISTRATOR, Party
from bot.workflows.core.refusal import FormErrors, Refusal
from bot.workflows.core.roster import Actor, Holder
from bot.workflows.core.roster_row import LONGEST_AREA, LONGEST_NAME, parse_holder
from bot.workflows.core.wording import clip

_INVITE = "Invite the bot to it. A channel for cards should be private."


class NewHolder(Form):
    position: Annotated[str, Choice("Position")]
    area: Annotated[
        str, Text("Area", LONGEST_AREA, hint="Where the position has one, such as a county.")
    ] = ""
    person: Annotated[Account | None, Member("Person")] = None
    channel: Annotated[str, Channel("Channel", hint=f"In place of a person. {_INVITE}")] = ""
    name: Annotated[str, Text("Name", LONGEST_NAME, hint="For someone not on Slack.")] = ""
    phone: Annotated[str, Text("Phone", 40)] = ""
    email: Annotated[str, Text("E-mail")] = ""
    order: Annotated[int, Number("Order", 99, hint="1 is on duty; 2 and up are alternates.")] = 1


class Removal(Form):
    position: Annotated[str, Choice("Position", live=True)]
    holder: Annotated[str, Choice("Holder")]


def require_editor(tx: Transaction, actor: Actor) -> None:
    if not actor.edits_roster:
        raise Refusal(f"Only an Administrator edits the roster. {whom_to_contact(tx)}")


def _wants_channel(tx: Transaction, party: Party) -> bool:
    reported_to = (procedure.report_to() for procedure in tx.setup.procedures)
    return tx.roster.positions[party.position].channel or party in reported_to


def fill_vacancies(press: Press) -> Dialog:
    tx, actor = press.tx, press.actor
    require_editor(tx, actor)
    vacant = {str(party): party for party in tx.roster.vacancies()}
    if not vacant:
        raise Refusal("Every essential position is held. Add holder names more.")
    me = Account(actor.slack, actor.name)
    inputs = [
        Input(name, Channel(name, hint=_INVITE), False, None)
        if _wants_channel(tx, party)
        else Input(name, Member(name), False, me if party == ADMINISTRATOR() else None)
        for name, party in vacant.items()
    ]

    def run() -> str:
        changes = {}
        for name, party in vacant.items():
            if picked := press.entered.get(name):
                who = picked if isinstance(picked, Account) else Account(picked, name)
                changes[party] = [Holder(party, clip(who.name, LONGEST_NAME), who.slack)]
        roster.replace_holders(tx, actor, changes)
        return "Saved. Add the other positions, alternates and phone numbers with Add holder."

    inputs.sort(key=lambda each: isinstance(each.field, Member))
    intro = ("Choose the channels and who is on duty. Any can be left for later.",)
    return Dialog("First holders", run, tuple(inputs), intro, submit="Save")


def add_holder(press: Press) -> Dialog:
    tx = press.tx
    require_editor(tx, press.actor)

    def run(form: NewHolder) -> str:
        if form.person and form.channel:
            raise Refusal("Pick a person or a channel, not both.", "channel")
        person = form.person or Account(form.channel, "")
        cells = {name: str(value) for name, value in form}
        cells |= {"slack": person.slack, "name": form.name or clip(person.name, LONGEST_NAME)}
        try:
            new = parse_holder(cells, tx.setup.positions)
        except FormErrors as wrong:
            errors = {"channel" if at == "slack" else at: why for at, why in wrong.errors.items()}
            raise FormErrors(errors) from None
        others = [
            h for h in tx.roster.of(new.party) if (h.slack or h.name) != (new.slack or new.name)
        ]
        roster.replace_holders(tx, press.actor, {new.party: [*others, new]})
        return f"{new.name} holds {new.party}."

    intro = ("Adding someone who already holds the position replaces their line.",)
    sheet = Sheet(intro, options={"position": as_typed(tx.roster.positions)})
    return ask(press, "Add holder", NewHolder, sheet, run, submit="Save")


def remove_holder(press: Press) -> Dialog:
    tx = press.tx
    require_editor(tx, press.actor)
    if not tx.roster.holders:
        raise Refusal("The roster is empty.")
    held = sorted({holder.party.position for holder in tx.roster.holders})
    position = press.entered.get("position") or held[0]
    listed = {
        sha256(repr(holder).encode()).hexdigest(): holder
        for holder in sorted(tx.roster.holders, key=lambda holder: holder.party)
        if holder.party.position == position
    }

    def run(form: Removal) -> str:
        gone = listed[form.holder]
        others = [holder for holder in tx.roster.of(gone.party) if holder != gone]
        roster.replace_holders(tx, press.actor, {gone.party: others})
        return f"{gone.name} no longer holds {gone.party}."

    options = {
        "position": as_typed(held),
        "holder": {key: f"{h.party.area} {h.name}".strip() for key, h in listed.items()},
    }
    sheet = Sheet(options=options, values={"position": position})
    return ask(press, "Remove holder", Removal, sheet, run, submit="Remove")
