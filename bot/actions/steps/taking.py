"""Taking a step on a record."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from bot.actions.access import readable_record
from bot.actions.action import Action, Prompt, Result, one_tap
from bot.actions.change import Author
from bot.actions.steps import late_entries, outcomes, second_taps
from bot.actions.steps.lookup import Lookup
from bot.actions.steps.lowering_priority import with_lowering_told
from bot.actions.steps.next_steps import owed_next
from bot.actions.steps.outdated_forms import guarded
from bot.actions.steps.refusals import not_transferred, refuse
from bot.actions.steps.targets import require_current, target_of
from bot.storage import notifications
from bot.storage.database import Transaction
from bot.workflows.core.attachments import files_in, files_input
from bot.workflows.core.authority import AnyStep, Authority
from bot.workflows.core.commands import Button, OnStep, PickOption, TakeStep, TakeStepLate
from bot.workflows.core.duplicates import LINK, POSSIBLE, suspected
from bot.workflows.core.form import Input, Pick, Sheet
from bot.workflows.core.people import Actor
from bot.workflows.core.position import Party
from bot.workflows.core.prose import facts
from bot.workflows.core.record import Record
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.state import Urgency
from bot.workflows.core.step import Context
from bot.workflows.core.wording import series

_MOST_PICKS = 20


def _buttons_for(names: Collection[str], authority: Authority, actor: Actor) -> tuple[Button, ...]:
    """For those of the named steps that the actor can take now."""
    steps = (step for step in (authority.offered if names else ()) if step.name in names)
    return tuple(authority.button(step) for step in steps if authority.party_for(actor, step))


def take(tx: Transaction, actor: Actor, command: TakeStep) -> Action:
    authority, step = step_of(tx, actor, command)
    record, late = authority.record, isinstance(command, TakeStepLate)
    party, seat = _authorised(tx, actor, authority, step, command)
    target = target_of(tx, authority, step, party, command)
    context = context_for(tx, record, actor, target.party, seat, step.form.read(command.fields))
    context = replace(context, entry=target.seq)
    try:
        sheet = step.sheet(record.state, context)
    except Refusal as refusal:
        refusal.buttons = refusal.buttons or _buttons_for(step.instead, authority, actor)
        raise
    files = files_input() if step.takes_files else []
    inputs = (*late_entries.time_input(late), *step.form.inputs(sheet), *files)
    # Where a form offers other courses, linking a likely duplicate is one of them.
    repeats_of = facts((POSSIBLE, series(suspected(record.state)))) if step.instead else ()
    instead = (*step.instead, LINK) if repeats_of else step.instead
    instead = instead or _other_answers(authority, step, party)
    unseen = _unseen(tx, record, step)
    prompt = Prompt(
        step.label,
        inputs,
        (*target.intro(record, step), *unseen, *repeats_of, *sheet.intro),
        submit=step.submit,
        about=record.title,
        instead=_buttons_for(instead, authority, actor),
        picks=() if late else _picks(record, command, inputs),
        procedure=record.procedure.name,
        settled=sheet.settled,
    )
    tapped = prompt.one_tap or bool(prompt.picks)

    def run(entered: Mapping[str, Any]) -> Result:
        if target.doubt:
            raise target.doubt
        if tapped:
            second_taps.refuse_repeat(tx, actor, authority, step, party, command)
        form = step.form.parse(entered, sheet)
        said = late_entries.time_entered(entered, late)
        at = late_entries.true_time(tx, record, step, party, target.entry, said, "happened_at")
        if late and not replace(authority, at=at).seat(actor, party):
            raise Refusal(not_transferred(record, at, party, seat), "happened_at")
        outcome = step.run(record.state, form, replace(context, now=at))
        outcome = with_lowering_told(tx, record, step, party, outcome)
        if step.takes_files:
            outcome = replace(outcome, files=files_in(entered))
        if target.entry and target.party != party:
            outcome = replace(outcome, summary=f"Took back “{target.entry.summary}”")
        outcome = late_entries.flagged(tx, record, step, party, at, outcome)
        if tapped:
            outcome = second_taps.with_tap(actor, authority, step, party, outcome)
        by = Author(actor, at, party, seat, seen=command.seen, entry=target.seq)
        after = outcomes.apply(tx, record, step.name, outcome, by)
        owed = None if step.aside else owed_next(tx, actor, after)
        result = Result(outcome.reply, record.id, next=owed)
        return result if late else _led_on(tx, actor, step, result)

    def blank(now: datetime) -> Sheet:
        same = now == tx.now and not context.entered
        then = sheet if same else step.sheet(record.state, replace(context, now=now, entered={}))
        return replace(then, intro=(*unseen, *then.intro))

    named = command.but(entry=target.seq)
    return guarded(tx, record, step, party, named, blank, Action(prompt, run))


def _other_answers(authority: Authority, step: AnyStep, party: Party) -> tuple[str, ...]:
    """Home shows only a duty's first answer, so that answer's form offers the others."""
    duty = authority.record.duty_to(party, step.name)
    return duty.steps[1:] if duty and duty.pressing and duty.steps[0] == step.name else ()


def _led_on(tx: Transaction, actor: Actor, step: AnyStep, result: Result) -> Result:
    """With the form that the step leads to, if that is what the actor owes and it can be opened."""
    for button in result.next.buttons if result.next and not result.reply else ():
        if button.step == step.leads_to and isinstance(button.intent, TakeStep):
            try:
                take(tx, actor, button.intent)
            except Refusal as refusal:
                return replace(result, reply=str(refusal))
            return replace(result, then=button.intent)
    return result


def _unseen(tx: Transaction, record: Record, step: AnyStep) -> list[str]:
    """Warns whoever ends a record of the lifesaving asks that nobody has seen."""
    if step.name not in (*record.kind.closes, record.kind.abort) or not step.form.fields():
        return []
    return [
        f"⚠️ {told.party} has not acknowledged: {told.headline}. Tell them before you go on."
        for told in notifications.open_on(tx, record.id)
        if told.awaited and told.urgency is Urgency.LIFESAVING and not told.asks
    ]


def _authorised(
    tx: Transaction, actor: Actor, authority: Authority, step: AnyStep, command: TakeStep
) -> tuple[Party, Party]:
    """The party that the actor takes the step for, and the position in which they do."""
    state = authority.record.state
    require_current(tx, authority.record, step, command)
    party = authority.party_for(actor, step, command.area)
    if step.personal and command.entry:
        deciders = (each.decider for each in state.verbal if each.seq == command.entry)
        party = next((each for each in deciders if each in actor.parties), None)
    seat = party and authority.seat(actor, party)
    if not party or not seat or step.unmet(state) or not authority.in_season(step):
        refuse(tx, actor, authority, step, party, entry=command.entry)
    return party, seat


def _picks(record: Record, command: TakeStep, inputs: tuple[Input, ...]) -> tuple[Button, ...]:
    same = {"record": record.id, "step": command.step, "revision": command.revision}
    return tuple(
        Button(label, PickOption.model_validate(same | {"seen": record.length, "option": key}))
        for each in inputs
        if isinstance(each.field, Pick) and len(each.field.options) <= _MOST_PICKS
        for key, label in each.field.options.items()
    )


def pick(tx: Transaction, actor: Actor, command: PickOption) -> Action:
    _, step = step_of(tx, actor, command)
    picked = {
        name: command.option for name, kind in step.form.fields().items() if isinstance(kind, Pick)
    }
    if not picked:
        raise Refusal(f"{step.label} is not taken by picking an option.")
    same = TakeStep(
        record=command.record, step=step.name, revision=command.revision, seen=command.seen
    )
    whole = take(tx, actor, same)
    return one_tap(step.label, lambda: whole.run(picked))


def step_of(tx: Transaction, actor: Actor, command: OnStep) -> tuple[Authority, AnyStep]:
    record = readable_record(tx, actor, command.record)
    if step := record.kind.steps.get(command.step):
        return Authority(record, tx.roster, tx.now), step
    raise Refusal(f"{record.name} has no such step.")


def context_for(
    tx: Transaction,
    record: Record,
    actor: Actor,
    party: Party,
    seat: Party,
    entered: Mapping[str, Any],
) -> Context:
    lookup = Lookup(tx, actor, record.procedure, record.id)
    return Context(actor, party, seat, tx.now, record.procedure.zone, tx.roster, lookup, entered)
