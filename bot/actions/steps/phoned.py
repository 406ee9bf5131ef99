"""Recording a step that someone else decided by phone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from hashlib import sha256
from typing import Annotated, Any

from bot.actions.action import Action, Prompt, Result
from bot.actions.change import Author
from bot.actions.steps import late_entries, outcomes, past_holders, taking
from bot.actions.steps.lowering_priority import with_lowering_told
from bot.actions.steps.next_steps import owed_next
from bot.actions.steps.outdated_forms import guarded
from bot.actions.steps.refusals import not_transferred, refuse
from bot.actions.steps.targets import target_of
from bot.storage.database import Transaction
from bot.workflows.core.authority import AnyStep, Authority
from bot.workflows.core.commands import RecordDecision
from bot.workflows.core.form import Choice, Form, Moment, Sheet
from bot.workflows.core.people import Actor
from bot.workflows.core.position import Party
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.roster import Holder
from bot.workflows.core.wording import series


class Call(Form):
    decider: Annotated[str, Choice("Decided by", live=True)]
    decided_at: Annotated[datetime | None, Moment("Time decided", hint="Empty means now.")] = None


@dataclass(frozen=True)
class Decider:
    party: Party
    holder: Holder

    @property
    def key(self) -> str:
        holder = self.holder
        line = f"{self.party.key}{holder.party.key}{holder.slack}{holder.name}"
        return sha256(line.encode()).hexdigest()

    def __str__(self) -> str:
        return f"{self.holder.name}, {self.holder.party}"


def require_coordinator(actor: Actor, authority: Authority) -> None:
    if not authority.coordinates(actor):
        who = series(authority.record.state.coordinators, "or")
        raise Refusal(f"Only {who} can record a phoned decision on {authority.record.name}.")


def _deciders(tx: Transaction, actor: Actor, authority: Authority, step: AnyStep) -> list[Decider]:
    """Everyone who may have had the say at some time; the time entered decides."""
    roster, area = authority.roster, authority.record.state.area
    deciders = []
    for party in step.who(authority.record.state) if step.who else authority.owners(step):
        lent = [
            t.to for t in roster.transfers if t.giver == party.position and t.area in (area, "")
        ]
        for seat in dict.fromkeys((authority.acting(party), party, *lent)):
            others = [h for h in roster.of(seat) if not (actor.is_person(h.person) or h.is_channel)]
            # A party that is vacant, or only a channel, can still have phoned.
            unlisted = [] if others or seat in actor.parties else [Holder(seat, str(seat))]
            former = past_holders.former_holders(tx, authority.record, seat)
            former = [holder for holder in former if not actor.is_person(holder.person)]
            deciders += [Decider(party, holder) for holder in others + unlisted + former]
    return deciders


def record_decision(tx: Transaction, actor: Actor, command: RecordDecision) -> Action:
    authority, step = taking.step_of(tx, actor, command)
    record = authority.record
    require_coordinator(actor, authority)
    deciders = {
        each.key: each
        for each in _deciders(tx, actor, authority, step)
        if command.area in ("", each.party.area)
    }
    if not step.by_phone or (not deciders and authority.owners(step)):
        raise Refusal(f"{step.label} is yours or its holder's to press; it is not recorded.")
    if not deciders or step.unmet(record.state, phoned=True):
        refuse(tx, actor, authority, step, min(actor.parties), phoned=True)
    first = next(iter(deciders.values()))
    one_party = all(each.party == first.party for each in deciders.values())
    call_sheet = Sheet(
        options={"decider": {key: str(each) for key, each in deciders.items()}},
        values={
            "decider": first.key if one_party else None,
            "decided_at": Call.read(command.fields).get("decided_at"),
        },
    )
    # Each party may have its own things to choose from, so the form follows who is named.
    named = deciders.get(Call.read(command.fields).get("decider", ""), first)
    entered = step.form.read(command.fields)

    def sheet_for(each: Decider) -> Sheet:
        preview = taking.context_for(tx, record, actor, each.party, each.holder.party, entered)
        return step.sheet(record.state, preview)

    sheet = sheet_for(named)
    if not one_party:
        # Naming another party refills the form, so that one's figures are not taken for another's.
        alike = named.party == first.party or sheet.values == sheet_for(first).values
        sheet = replace(sheet, subject=(first if alike else named).party.key + sheet.subject)
    # Until someone is named, the entry that the button names may be another party's.
    shown = target_of(
        tx, authority, step, named.party, command if one_party else command.but(entry=0)
    )

    def run(answers: Mapping[str, Any]) -> Result:
        call, form = Call.parse(answers, call_sheet), step.form.parse(answers, sheet)
        party, holder = deciders[call.decider].party, deciders[call.decider].holder
        target = target_of(tx, authority, step, party, command)
        if target.doubt:
            raise target.doubt
        at = late_entries.true_time(
            tx, record, step, party, target.entry, call.decided_at, "decided_at"
        )
        decider = Actor(holder.person, holder.name, frozenset([holder.party]))
        if not Authority(record, tx.roster, at).seat(decider, party):
            raise Refusal(not_transferred(record, at, party, holder.party), "decider")
        standing = past_holders.judged(tx, record, holder, at, "decider")
        context = taking.context_for(tx, record, decider, party, holder.party, entered)
        outcome = step.run(record.state, form, replace(context, now=at, entry=target.seq))
        outcome = with_lowering_told(tx, record, step, party, outcome)
        outcome = replace(outcome, details=outcome.details + standing)
        outcome = late_entries.flagged(tx, record, step, party, at, outcome)
        by = Author(decider, at, party, holder.party, actor, command.seen, target.seq)
        after = outcomes.apply(tx, record, step.name, outcome, by)
        return Result(outcome.reply, record.id, next=owed_next(tx, actor, after))

    def blank(now: datetime) -> Sheet:
        context = taking.context_for(tx, record, actor, first.party, first.holder.party, {})
        return step.sheet(record.state, replace(context, now=now))

    prompt = Prompt(
        step.label,
        (*Call.inputs(call_sheet), *step.form.inputs(sheet)),
        (
            "This is logged as verbal and unconfirmed until its decider confirms it.",
            *(shown.intro(record, step) if one_party or "decider" in command.fields else ()),
            *sheet.intro,
        ),
        submit="Record",
        about=record.title,
        procedure=record.procedure.name,
    )
    return guarded(tx, record, step, named.party, command, blank, Action(prompt, run))
