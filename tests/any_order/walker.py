"""A night of random moves through the real Bolt app, with a look at the invariants after each.

It reads the rows to choose a move, and then makes it as a person would. Steps that it has not yet
taken come first, which is what gets it deep into a procedure.
"""

from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from random import Random

from bot.drill.slack import interactions
from bot.workflows.core.authority import Authority
from bot.workflows.core.position import ADMINISTRATOR
from bot.workflows.core.roster import Holder
from tests.any_order.forms import Hand
from tests.any_order.invariants import is_lifesaving
from tests.any_order.messages import intent_of
from tests.any_order.scene import party_of

# The deck that moves are dealt from, with how many cards each has.
MOVES = {
    "step": 25,
    "phone_in": 3,
    "wait": 3,
    "got_it": 1,
    "log_call": 1,
    "stale_button": 1,
    "file": 1,
    "leave_open": 1,
    "come_back": 1,
    "trespass": 1,
    "hand_over": 1,
    "answer_handover": 1,
    "take_duty": 1,
    "transfer": 1,
    "empty_position": 1,
    "refill": 1,
}
# The fields that say how pressing a record is. Filings go through their options in turn.
PRIORITIES = ("Priority", "Urgency")
# Options to pick often, beside the staffed areas: the sample tables have plenty of these.
FAVOURED = {"Engine"}
PATIENCE = 6


def cast_for(procedure):
    """Its sample roster, with a relief for each of the first few who have none, and an admin."""
    listed = Counter(holder.party for holder in procedure.sample_roster)
    alone = [h for h in procedure.sample_roster if h.has_account and listed[h.party] == 1]
    reliefs = (Holder(h.party, f"{h.name} Relief", f"{h.slack}9", order=2) for h in alone[:3])
    lacking = [] if listed[ADMINISTRATOR()] else [Holder(ADMINISTRATOR(), "Admin", "U0ADMIN")]
    return [*procedure.sample_roster, *reliefs, *lacking]


@dataclass
class Tally:
    """What some nights have come to, so that the next goes where they did not."""

    # By kind and step.
    taken: Counter = field(default_factory=Counter)
    tried: Counter = field(default_factory=Counter)
    filed: Counter = field(default_factory=Counter)
    # The moves that were made, by name.
    made: Counter = field(default_factory=Counter)
    urgencies: set = field(default_factory=set)


class Walker:
    def __init__(self, shift, watch, seed, tally):
        self.shift, self.watch, self.seed, self.tally = shift, watch, seed, tally
        (self.procedure,) = shift.setup.procedures
        self.random = Random(f"{self.procedure.name} {seed}")
        staffed = {holder.party.area for holder in self.procedure.sample_roster} - {""}
        self.hand = Hand(self.random, shift.clock, staffed | FAVOURED)
        self.story = []
        self._focus, self._cannot_file = None, set()
        self._left_open, self._old_messages, self._emptied = [], [], []
        shift.workspace.after_interaction = lambda: None

    @property
    def scene(self):
        return self.watch.scene

    def walk(self, moves):
        """A card whose move cannot be made yet is tried again a little later, a few times."""
        deck = []
        while moves:
            if not deck:
                deck = [(name, 0) for name in Counter(MOVES).elements()]
                self.random.shuffle(deck)
            name, misses = deck.pop(0) if self._in_focus() else ("file", PATIENCE)
            if getattr(self, name)():
                self.tally.made[name] += 1
                moves -= 1
            elif misses < PATIENCE and name != "step":
                deck.insert(5, (name, misses + 1))
        self.shift.settle()
        self._look()

    @contextmanager
    def telling(self):
        """Whatever goes wrong inside comes with the seed and the moves."""
        try:
            yield
        except Exception as error:
            told = (f"{place:4}. {line}" for place, line in enumerate(self.story, 1))
            error.add_note("\n".join([f"{self.procedure.name}, seed {self.seed}:", *told]))
            raise

    # Choosing

    def _in_focus(self):
        """The record that most moves are about. It is left for another now and then."""
        record = self.scene.records.get(self._focus)
        if not record or self.random.random() < self._boredom(record):
            live = [each for each in self.scene.records.values() if each.duties]
            fresh = not live or self.random.random() < 0.7
            self._focus = None if fresh else self.random.choice(live).id
        return self._focus

    def _boredom(self, record):
        offered = (step for step in self.authority.offered if not step.aside)
        untried = any((record.kind.name, step.name) not in self.tally.tried for step in offered)
        return 0.02 if record.duties else 0.1 if untried else 0.7

    @property
    def authority(self):
        return Authority(self.scene.records[self._focus], self.scene.roster, self.scene.now)

    def _pick(self, among):
        among = list(among)
        return self.random.choice(among) if among else None

    def _someone(self, *parties):
        """One of those on duty for the parties on the record in focus."""
        seats = map(self.authority.acting, parties)
        holder = self._pick(holder for seat in seats for holder in self.scene.on_duty(seat))
        return holder and self._person(holder)

    def _person(self, holder):
        return self.shift.workspace.people[holder.slack]

    def _choose(self, steps):
        """Mostly what is owed or untried, and seldom what calls the record off."""
        record, taken = self.authority.record, self.tally.taken
        first = {duty.steps[0] for duty in record.duties if duty.pressing}
        owed = {name for duty in record.duties for name in duty.steps}

        def weight(step):
            key = record.kind.name, step.name
            new = 1 if taken[key] else 12 / (1 + self.tally.tried[key])
            wanted = 12 if step.name in first else 6 if step.name in owed else 1
            again = sum(entry.step == step.name for entry in self.scene.logs[record.id])
            rare = step.aside or step.name == record.kind.abort
            return new * wanted * (0.15 if rare else 1) / (1 + again) ** 2

        if not steps:
            return None
        (step,) = self.random.choices(steps, [weight(each) for each in steps])
        self.tally.tried[record.kind.name, step.name] += 1
        return step

    # Acting

    def _say(self, line):
        self.story.append(f"{self.shift.clock():%d %H:%M} {line}")

    def _look(self):
        """Whether anything was stored. It goes in the story before it is judged."""
        before = self.scene
        if self.random.random() < 0.1:  # Otherwise Slack is a little behind.
            self.shift.settle()
        try:
            self.watch.look()
        finally:
            for key in sorted(self.scene.moved):
                for entry in self.scene.logs[key][len(before.logs.get(key, ())) :]:
                    self.story[-1] += f"\n{'':16}R-{key}: {entry.summary} [{entry.status}]"
                    self.tally.taken[self.scene.records[key].kind.name, entry.step] += 1
        now = self.scene
        self.tally.urgencies |= {ask.urgency for ask in now.notices.values() if ask.chased}
        return bool(now.touched or now.last_post > before.last_post)

    def _open(self, person):
        person.close()
        person.command(f"/{self.procedure.name} show R-{self._focus}")
        return person.modal

    def _press(self, person, surface, verb, step=None):
        """Presses such a button, if the person can see one."""
        intents = ((each, intent_of(each)) for each in (surface.controls if surface else ()))
        found = (c for c, i in intents if i.verb == verb and step in (None, getattr(i, "step", "")))
        if control := self._pick(found):
            self._click(person, surface, control)
        return control

    def _click(self, person, surface, control, how=""):
        about = getattr(intent_of(control), "record", None)
        self._say(f"{person.name} presses {control.label}{f' on R-{about}' if about else ''}{how}")
        interactions.click(self.shift.workspace, person, surface, control)

    def _finish(self, person, wanted=None, filled=False, reroutes=False):
        """Sends the form that is open, and any that it leads to."""
        changed, looked = False, False
        for _ in range(2):
            view = person.modal
            if view and "submit" in view.definition:
                if not filled:
                    self.hand.fill(person, wanted)
                errors, filled = self.hand.send(person), False
                if reroutes:
                    self.shift.wait()  # The scheduler moves all but the first few asks.
                given = {label: value for label, value in view.values.items() if value}
                self.story[-1] += f" with {given}" * bool(given) + f", refused: {errors}" * bool(
                    errors
                )
                changed, looked = self._look() or changed, True
                if errors:
                    break
            elif view and any(intent_of(each).verb == "pick" for each in view.controls):
                self._press(person, view, "pick")
        person.close()
        self._old_messages += [(person, each.copy()) for each in person.inbox[-1:] if each.controls]
        return changed if looked else self._look()

    def _command(self, person, line, wanted=None):
        self._say(f"{person.name} types {line}")
        person.close()
        person.command(line)
        return self._finish(person, wanted, reroutes=line in ("/duty transfer", "/duty revoke"))

    def _start_step(self):
        authority = self.authority
        step = self._choose(authority.offered)
        owing = [d.party for d in authority.record.duties if step and step.name in d.steps]
        person = step and (self._someone(*owing) or self._someone(*authority.owners(step)))
        if step and not person and step in authority.offered_by_phone:
            return self._start_phoned(step)
        if not person:
            return None
        page = self._open(person)
        if self.random.random() < 0.1 and self._press(person, page, "earlier"):
            return self._press(person, person.modal, "late", step.name) and person
        return self._press(person, page, "step", step.name) and person

    def _start_phoned(self, step):
        person = self._someone(*self.authority.record.state.coordinators)
        if step and person and self._press(person, self._open(person), "decisions"):
            return self._press(person, person.modal, "phoned", step.name) and person
        return None

    # The moves. Each returns whether it changed anything.

    def file(self):
        """The kind with the most steps untried, by someone who may file it."""
        taken, kinds = self.tally.taken, self.procedure.kinds
        untried = [sum((k.name, name) not in taken for name in k.steps) for k in kinds]
        weights = [
            (n + 1) / (1 + self.tally.filed[k.name]) for n, k in zip(untried, kinds, strict=True)
        ]
        (kind,) = self.random.choices(kinds, weights)
        people = [self._person(h) for h in self.procedure.sample_roster if h.has_account]
        # A sample roster staffs a few areas in full, and lists their people early.
        if self.random.random() < 0.25:
            self.random.shuffle(people)
        for person in people:
            person.close()
            if (kind.name, person.name) not in self._cannot_file:
                person.command(f"/{self.procedure.name} {kind.opening.verb}")
                if person.modal and "submit" in person.modal.definition:
                    break
                self._cannot_file.add((kind.name, person.name))
        else:
            self._cannot_file.clear()
            return self.wait()
        self._say(f"{person.name} files {kind.opening.label}")
        self.hand.fill(person, whim=0.5)
        for label in (each for each in person.modal.fields if each in PRIORITIES):
            options = person.options(label)
            person.fill({label: options[self.tally.filed[kind.name] % len(options)]})
        known = len(self.scene.records)
        self._finish(person, filled=True)
        if len(self.scene.records) == known:
            return False
        self.tally.filed[kind.name] += 1
        self._focus = known + 1
        return True

    def step(self):
        """A rightful step: Confirm, Dispute and every undo are among them."""
        person = self._start_step()
        return person and self._finish(person)

    def phone_in(self):
        person = self._start_phoned(self._choose(self.authority.offered_by_phone))
        return person and self._finish(person)

    def _waiting(self):
        asks = self.scene.notices_on(self.authority.record)
        return self._pick(ask for ask in asks if ask.open_since and not ask.in_hand)

    def got_it(self):
        person = (ask := self._waiting()) and self._someone(party_of(ask))
        return person and self._press(person, self._open(person), "ack") and self._finish(person)

    def log_call(self):
        person = self._waiting() and self._someone(*self.authority.record.state.coordinators)
        return person and self._press(person, self._open(person), "call") and self._finish(person)

    def leave_open(self):
        """The form stays open on their phone while the night goes on."""
        if not (person := self._start_step()):
            return False
        if not (person.modal and "submit" in person.modal.definition):
            return self._finish(person) and False
        self.hand.fill(person)
        self._left_open.append((person, person.modal, len(self.story)))
        self.story[-1] += ", and leaves the form open"
        person.close()
        return True

    def come_back(self):
        if not self._left_open:
            return False
        person, view, move = self._left_open.pop(0)
        self._say(f"{person.name} sends the form of move {move}")
        person.modal = view
        self._finish(person, filled=True)
        return True

    def stale_button(self):
        """A button of a message as it once stood."""
        if not self._old_messages:
            return False
        person, message = self._pick(self._old_messages[-12:])
        acting = (c for c in message.controls if intent_of(c).verb not in ("open", "papers"))
        if control := self._pick(acting):
            person.close()
            self._click(person, message, control, ", in a message as it once stood")
            self._finish(person)
        return control

    def trespass(self):
        """Anyone presses a step on the card, whosever it is."""
        self.shift.settle()
        address = self.scene.roster.channel(self.authority.record.state.channel)
        channel = self.shift.workspace.channels[address.value]
        cards = channel.messages
        steps = ((card, each, intent_of(each)) for card in cards for each in card.controls)
        found = self._pick(s for s in steps if s[2].verb == "step" and s[2].record == self._focus)
        if found and channel.members:
            person = self.shift.workspace.people[self._pick(sorted(channel.members))]
            person.close()
            self._click(person, *found[:2], ", on its card")
            self._finish(person)
        return found

    def _alternates(self):
        roster = self.scene.roster
        return [h for h in roster.holders if h.has_account and h not in roster.on_duty(h.party)]

    def hand_over(self):
        """An offer. It is accepted, declined or ignored later."""
        relief = self._pick(self._alternates())
        giver = relief and self._pick(self.scene.on_duty(relief.party))
        return giver and self._command(self._person(giver), "/duty handover")

    def answer_handover(self):
        self.shift.settle()
        people = self.shift.workspace.people.values()
        offers = ((p, m, c) for p in people for m in p.inbox[-8:] for c in m.controls)
        found = self._pick(each for each in offers if intent_of(each[2]).verb == "relieve")
        if found:
            person, message, _ = found
            label = "Accept" if self.random.random() < 0.8 else "Decline"
            self._click(person, message, next(c for c in message.controls if c.label == label))
        return found and self._finish(person)

    def take_duty(self):
        relief = self._pick(self._alternates())
        return relief and self._command(self._person(relief), "/duty take")

    def transfer(self):
        """Lends some duties for the record's area, opening a centre if need be, or revokes."""
        roster, area = self.scene.roster, self.authority.record.state.area
        chief = self._pick(self.scene.on_duty(self.procedure.chief()))
        rule = self._pick(each for each in self.procedure.delegations if roster.of(each.to(area)))
        if not (chief and rule):
            return False
        chief = self._person(chief)
        if any(t.in_force(self.scene.now) for t in roster.transfers) and self.random.random() < 0.5:
            return self._command(chief, "/duty revoke")
        if not rule.allowed(area, roster.active):
            self._command(chief, "/duty activate", {"Centre": rule.during[0].title(area)})
        until = self._pick([None, self.scene.now + timedelta(minutes=40)])
        lent = {"Transfer": f"{rule.duties} to the {rule.to.name}", "For": area, "Until": until}
        return self._command(chief, "/duty transfer", lent)

    def _edit_roster(self, button, holder, values):
        (administrator,) = self.scene.on_duty(ADMINISTRATOR())
        person = self._person(administrator)
        self._say(f"{person.name} presses {button}: {holder.name}, {holder.party}")
        person.close()
        person.command("/duty setup")
        person.press(button)
        assert person.submit({"Position": holder.party.label} | values) == {}
        person.close()
        self.shift.wait()  # The scheduler moves all but the first few asks.
        self._look()

    def _remove(self, holder):
        self._edit_roster(
            "Remove holder", holder, {"Holder": f"{holder.party.area} {holder.name}".strip()}
        )

    def _add(self, holder):
        who = {"Person": holder.slack} if holder.slack else {"Name": holder.name}
        line = {"Area": holder.party.area, "Phone": holder.phone, "Order": holder.order}
        self._edit_roster("Add holder", holder, who | line)

    def empty_position(self):
        """A position that owes something is left vacant, or with only a phone."""
        roster = self.scene.roster
        party = self._pick(duty.party for duty in self.authority.record.duties)
        holders = roster.of(party)
        if len(self._emptied) > 1 or not holders or not all(h.has_account for h in holders):
            return False
        for holder in holders:
            self._remove(holder)
        if self.random.random() < 0.5:
            self._add(
                Holder(
                    party, f"Night line {len(self.story)}", phone=f"916-555-{len(self.story):04}"
                )
            )
        self._emptied.append(holders)
        return True

    def refill(self):
        if not self._emptied:
            return False
        holders = self._emptied.pop(0)
        for line in self.scene.roster.of(holders[0].party):
            self._remove(line)
        for holder in holders:
            self._add(holder)
        return True

    def wait(self):
        """To the next chase of a lifesaving ask, to the record's next clock, or just a while."""
        self.shift.settle()
        self._look()  # A wait starts when its ping is delivered.
        scene = self.scene
        asks = (ask for ask in scene.notices.values() if ask.open_since and ask.due_at)
        chases = [ask.due_at for ask in asks if is_lifesaving(scene.records[ask.record_id], ask)]
        clock = self._focus and scene.rows[self._focus].due_at
        (minutes,) = self.random.choices([1, 6, 31, 240, 8 * 24 * 60], [4, 8, 8, 2, 0.3])
        times = [scene.now + timedelta(minutes=minutes), min(chases, default=None), clock]
        length = max(self._pick(filter(None, times)) - scene.now, timedelta(seconds=1))
        self._say(f"{length} passes")
        self.shift.wait(seconds=length.total_seconds())
        self._look()
        return True
