"""Which steps are open on a record, and to whom."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from bot.workflows.core.commands import Button, RecordDecision, TakeStep
from bot.workflows.core.common import disputed
from bot.workflows.core.notification import Notification
from bot.workflows.core.people import Actor
from bot.workflows.core.position import Party, together
from bot.workflows.core.record import Record
from bot.workflows.core.reversals import within_reach
from bot.workflows.core.roster import Holder, Roster, reachable
from bot.workflows.core.state import Duty, Verbal
from bot.workflows.core.step import Step
from bot.workflows.core.wording import clip, dotted

AnyStep = Step[Any, Any]


@dataclass(frozen=True)
class Authority:
    record: Record
    roster: Roster
    at: datetime

    def acting(self, party: Party) -> Party:
        return self.roster.acting(party, self.record.state.area, self.at)

    def seat(self, actor: Actor, party: Party) -> Party | None:
        return self.roster.seat(actor, party, self.record.state.area, self.at)

    def coordinates(self, actor: Actor) -> bool:
        return any(self.seat(actor, party) for party in self.record.state.coordinators)

    def owners(self, step: AnyStep) -> list[Party]:
        state = self.record.state
        if not step.who:
            desks = (each() for each in self.record.procedure.positions if each.sees_all)
            return [*sorted(state.viewers), *desks]
        owners = list(step.who(state))
        settles = self.contested(step) and state.settler not in owners
        return [*owners, state.settler] if settles else owners

    def contested(self, step: AnyStep) -> list[Verbal]:
        """The disputed decisions that the step can take back, which opens it to their settler."""
        state, kind = self.record.state, self.record.kind
        undos = ((each, kind.reversal_of(state, each)) for each in disputed(state))
        return [each for each, undo in undos if undo and undo.name == step.name]

    def party_for(self, actor: Actor, step: AnyStep, area: str = "") -> Party | None:
        """The party that the actor takes the step for; `area` picks among several."""
        mine = self._held(actor, self.owners(step))
        if step.personal:
            mine = [party for party in mine if party in actor.parties]
        return next((party for party in mine if party.area in (area, "") or not area), None)

    def duties_of(self, actor: Actor) -> list[Duty]:
        if not (mine := self._held(actor, [duty.party for duty in self.record.duties])):
            return []
        return [
            duty
            for duty in self.record.duties
            if duty.party in (actor.parties if duty.personal else mine)
            and not self.recorded_by(actor, duty.entry)
        ]

    def recorded_by(self, actor: Actor, entry: int) -> Verbal | None:
        """The entry's decision, if it is unconfirmed and the actor typed it, so cannot confirm."""
        own = (each for each in self.record.state.verbal if actor.is_person(each.recorder))
        return next((each for each in own if each.seq == entry and not each.disputed), None)

    def owing(self, duty: Duty) -> Party:
        """Who carries the duty now."""
        return duty.party if duty.personal else self.acting(duty.party)

    def addressee(self, told: Notification) -> Party:
        """Who has to answer the notice now."""
        return told.party if told.is_personal(self.record) else self.acting(told.party)

    def _held(self, actor: Actor, parties: list[Party]) -> list[Party]:
        """A record may have hundreds of parties, and most are ruled out at a glance."""
        areas, lent = {p.area for p in actor.parties}, {t.giver for t in self.roster.transfers}
        near = (party for party in parties if party.area in areas or party.position in lent)
        return [party for party in near if self.seat(actor, party)]

    def in_season(self, step: AnyStep) -> bool:
        """Whether its centre is active and the priority is right, for a step that needs either."""
        if step.at_priority and not step.at_priority(self.record.state, self.record.card):
            return False
        return step.during is None or step.during.head(self.record.state.area) in self.roster.active

    @cached_property
    def offered(self) -> list[AnyStep]:
        """The steps worth a button now, in the table's order."""
        return self._open(self.record.possible)

    @cached_property
    def offered_by_phone(self) -> list[AnyStep]:
        state, steps = self.record.state, self.record.kind.steps.values()
        return self._open(s for s in steps if s.by_phone and s.is_possible(state, phoned=True))

    def _open(self, steps: Iterable[AnyStep]) -> list[AnyStep]:
        return [s for s in steps if self.in_season(s) and (not s.who or self.owners(s))]

    def entry(self, step: AnyStep, party: Party | None = None, decision: int = 0) -> int:
        """The entry that the step would act on. It is 0 for none, and where several are meant.

        `decision` is the entry of the phoned decision that the step is owed for.
        """
        record, state = self.record, self.record.state
        if step.decisions:
            found = [
                each.seq
                for each in step.decisions(state)
                if decision in (0, each.seq)
                and not (step.personal and party and party != each.decider)
            ]
            return found[0] if len(found) == 1 else 0
        if not state.undoable or not record.kind.reversed_by(step.name):
            return 0
        parties = [party] if party else self.owners(step)
        only_settling = party == state.settler and step.who and party not in step.who(state)
        if decision or only_settling:
            parties = [each.decider for each in self.contested(step) if decision in (0, each.seq)]
        reach = (within_reach(record, step, each, state.undoable) for each in parties)
        latest = {entries[-1] for entries in reach if entries}
        return latest.pop() if len(latest) == 1 else 0

    def button(self, step: AnyStep, party: Party | None = None, decision: int = 0) -> Button:
        record, area = self.record, party.area if party else ""
        taps = (t.seq for t in record.state.taps if t.step == step.name and area in ("", t.area))
        command = TakeStep(
            record=record.id,
            step=step.name,
            revision=record.revision,
            area=area,
            entry=self.entry(step, party, decision),
            after=max(taps, default=0),
        )
        return Button(step.label, command)

    def button_for(self, step: AnyStep, party: Party | None, decision: int) -> Button:
        """One that says which phoned decision it is for."""
        [summary] = (each.summary for each in self.record.state.verbal if each.seq == decision)
        label = f"{step.label}: {clip(summary, 50)}"
        return replace(self.button(step, party, decision), label=label)

    def phoned_button(self, step: AnyStep) -> Button:
        record, entry = self.record, self.entry(step)
        command = RecordDecision(
            record=record.id, step=step.name, revision=record.revision, entry=entry
        )
        return Button(step.label, command)

    def next_steps(self, duties: Iterable[Duty], *, named: bool = True) -> list[Button]:
        """The buttons that answer the duties. Unless `named`, each serves any party."""
        offered = {step.name: step for step in self.offered}
        owed = {(duty.party if named else None, duty.steps, duty.entry): None for duty in duties}
        buttons: dict[tuple[str, str, int], tuple[Party | None, bool]] = {}
        for party, steps, entry in owed:
            for place, name in enumerate(steps):
                if name in offered:
                    # Calling the record off is the same step for whichever decision.
                    decision = 0 if name == self.record.kind.abort else entry
                    buttons[name, party.area if party else "", decision] = party, not place
        alike = Counter(name for name, _, decision in buttons if decision)
        return [
            replace(draw(offered[name], party, decision), primary=first)
            for (name, _, decision), (party, first) in buttons.items()
            for draw in [self.button_for if decision and alike[name] > 1 else self.button]
        ]

    def phone(self, party: Party) -> str:
        return self.roster.phone(party) or self.record.state.phone(party)

    def contact(self, party: Party) -> str:
        return reachable(party, self.phone(party))

    def answerer(self, told: Notification) -> Holder | None:
        """The one holder with a phone who has the ask: they took it in hand, or it is to them."""
        person = told.acknowledged_by or told.person
        listed = self.roster.of(self.addressee(told))
        return next((h for h in listed if person and h.person == person and h.phone), None)

    def to_call(self, told: Notification, party_name: str = "") -> str:
        """Whom to phone about an ask, with their number. An alternate who has it is named."""
        party, holder = self.addressee(told), self.answerer(told)
        who = party_name or str(party)
        if holder and holder not in self.roster.on_duty(party):
            who = f"{holder.name}, {who},"
        if holder:
            return reachable(who, holder.phone)
        owner = next((each for each in self.roster.of(party) if each.phone), None)
        if owner and owner not in self.roster.on_duty(party):
            return reachable(who, f"{owner.phone} (the number of {owner.name}, an alternate)")
        return reachable(who, self.phone(party))

    def describe(self, duty: Duty) -> str:
        phone = self.phone(duty.phone) if duty.phone else ""
        return f"{duty.text}: {phone}" if phone else duty.text

    def owed(self, most: int) -> list[str]:
        """The first duties, in one line for each party, or for all that owe the same."""
        by_party, by_words = defaultdict(list), defaultdict(list)
        for duty in self.record.duties[:most]:
            by_party[self.owing(duty)].append(self.describe(duty))
        for party, texts in by_party.items():
            by_words[dotted(*texts)].append(party)
        return [f"{together(parties)}: {words}" for words, parties in by_words.items()]
