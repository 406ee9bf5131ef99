"""Every button of every procedure, stale ones too, pressed as every position and as a stranger.

It starts from what each procedure's scenario leaves behind, or for a plug-in, a few random moves.
`--exhaustive` has everyone press every distinct button; otherwise each kind of button gets a draw.
"""

from collections import defaultdict
from contextlib import suppress
from datetime import timedelta
from importlib import import_module
from random import Random

import pytest

from bot.drill.script import Script
from bot.storage import log, records
from bot.views.slack.blocks import actions
from bot.views.slack.forms import incidents_wanted
from bot.workflows import PROCEDURES, installed
from bot.workflows.core.authority import Authority
from bot.workflows.core.commands import Button, FileRecord, Intent
from bot.workflows.core.people import BOT, inbox_of
from tests.shift import NIGHT

HOSTILE = "<!channel> @here <@U0ADMIN> <https://x.example|y> &amp; =1+1 '; -- %_ {0} \x00 🔥\n"
PRESSES_OF_EACH_KIND = 2
FOLLOW_ON = 3
STEPS_WALKED = 40


def intent_of(control):
    return Intent.parse((control.option or control.element)["value"])


def answer_for(person, field, random, now):
    """Hostile, empty, longest or plausible."""
    if field.kind == "plain_text_input":
        longest = field.element["max_length"]
        return random.choice([HOSTILE[:longest], (HOSTILE * 99)[:longest], "&" * longest, " ", "7"])
    if field.kind == "number_input":
        return random.choice([1, 2, field.element["min_value"], field.element["max_value"]])
    if field.kind == "datetimepicker":
        return now + timedelta(minutes=random.choice([-(10**7), -1, 0, 90, 10**8]))
    if field.kind in ("users_select", "conversations_select", "file_input"):
        return field.shown
    typed = HOSTILE.strip() if incidents_wanted(field.element["action_id"]) else ""
    options = person.options(field.label, random.choice(["", typed]))
    if field.takes_several:
        return options if random.random() < 0.7 else random.sample(options, min(1, len(options)))
    return random.choice(options) if options else None


class Seen:
    """An answer outside Slack, where nothing can be a mention."""

    mentions = links = ()

    def __init__(self, shown):
        self.shown = shown


class Meddler:
    """Plays a procedure's scenario, and keeps every button that it draws. This one is in Slack."""

    web = False

    def __init__(self, open_shift, name):
        scenario = import_module(f"bot.drill.scenarios.{name}") if name in PROCEDURES else None
        settings = {"MISSIONBOT_PROCEDURES": name, **getattr(scenario, "SETTINGS", {})}
        self.shift = shift = open_shift(
            at=getattr(scenario, "START", NIGHT), web=self.web, **settings
        )
        self.random, self.intents = Random(name), {}
        self._drawn, self._read = {}, {}
        shift.workspace.after_interaction = self.collect
        if scenario:
            scenario.play(Script(shift))
        else:
            shift.wait(hours=12)  # The morning report is a first message to put buttons on.
            self.walk(list(shift.workspace.people.values()), STEPS_WALKED)
        shift.workspace.after_interaction = lambda: None
        holders = reversed(self.known()[1].holders)
        by_position = {each.party.position: each.slack for each in holders if each.has_account}
        self.people = [shift.workspace.people[slack] for slack in by_position.values()]

    def collect(self):
        """Keeps each button as it was first drawn, so that it is there to press when stale."""
        self.shift.settle()
        for message in self.shift.posted:
            if self._drawn.get(message) is not message.blocks:
                self._drawn[message] = message.blocks
                self.intents |= dict.fromkeys(map(intent_of, message.controls))

    def pairs(self, of_each_kind=None):
        """Everyone with every button, shuffled, or else a draw for each kind of button."""
        pairs = [(person, intent) for intent in self.intents for person in self.people]
        self.random.shuffle(pairs)
        if of_each_kind is None:
            return pairs
        kinds = defaultdict(list)
        for person, intent in pairs:
            kinds[intent.verb, getattr(intent, "step", "")].append((person, intent))
        return [pair for kind in kinds.values() for pair in kind[:of_each_kind]]

    def press_each(self, pairs):
        for count, (person, intent) in enumerate(pairs):
            self.press(person, intent)
            if count % 20 == 0:
                self.shift.wait(minutes=3)

    def walk(self, people, steps):
        """Moves requests on by rightful steps, so that every form gets hostile answers too."""
        random, kinds = self.random, self.shift.setup.kinds
        for count in range(steps):
            authorities, roster = self.known()
            live = [each for each in authorities.values() if each.record.duties][-2:]
            if count % 10 < 2 or not live:
                self.press(random.choice(people), FileRecord(kind=random.choice(list(kinds))))
            else:
                authority = random.choice(live)
                owed = [s for d in authority.record.duties[:2] for s in d.steps[:1]]
                offered = authority.offered
                step = random.choice(offered + [s for s in offered if s.name in owed] * 8)
                holders = (roster.inboxes(party) for party in authority.owners(step))
                for slack in [each.value for listed in holders for each in listed][:1]:
                    if person := self.shift.workspace.people.get(slack):
                        self.press(person, authority.button(step).intent)
            if count % 3 == 0:
                self.shift.settle()

    def walk_until(self, reached):
        """Walks on until chance has brought it about, and says whether it has."""
        for _ in range(10):
            if not reached():
                self.walk(self.people, STEPS_WALKED // 2)
        return reached()

    def known(self):
        """Every record, and the roster. A record is parsed again only if either has changed."""
        with self.shift.bot.database.read() as tx:
            rows = tx.execute(records.query(tx, BOT)).all()
            for row in rows:
                stored, roster, _ = self._read.get(row.id, (None, None, None))
                if stored != row or roster is not tx.roster:
                    self._read[row.id] = row, tx.roster, records.get(tx, BOT, row.id)
            found = {n: Authority(self._read[n][2], tx.roster, tx.now) for n in sorted(self._read)}
            assert len(found) == len(rows)
            return found, tx.roster

    def press(self, person, intent):
        """As though the message had somehow reached the person's own conversation."""
        message = next(iter(self._drawn or self.shift.posted)).copy()
        message.channel = person.dm.id
        message.blocks = [actions([Button("Press", intent)])[0] | {"block_id": "b"}]
        before, roster = self.known()
        person.ephemerals.clear()
        person.press("Press", on=message)
        seen = [*person.ephemerals]
        for _ in range(FOLLOW_ON):
            if person.modal:
                seen.append(person.modal.copy())
                self.meddle_with_modal(person)
        if person.modal:
            person.close()
        self.check(roster.actor(roster.person_at(inbox_of(person.id))), before, seen)

    def meddle_with_modal(self, person):
        modal, random = person.modal, self.random
        if "submit" in modal.definition:
            for field in modal.inputs:
                needed = not (field.value or field.block["optional"])
                if (needed or random.random() < 0.4) and field.label in modal.fields:
                    with suppress(LookupError):  # A live field has just changed the choices.
                        person.fill(
                            {field.label: answer_for(person, field, random, self.shift.clock())}
                        )
            person.submit()
        elif modal.buttons:
            person.press(random.choice(modal.buttons))

    def check(self, actor, before, seen):
        assert not any(surface.mentions or surface.links for surface in seen)
        (after, _), own, knock_on = self.known(), 0, 0
        for number, authority in before.items():
            record, now = authority.record, after[number].record
            if not (record.procedure.sees_all(actor) or actor.parties & now.state.viewers):
                assert not any(record.title in surface.shown for surface in seen)
            if now.length > record.length:
                with self.shift.bot.database.read() as tx:
                    event = log.of(tx, number)[record.length]
                step = record.kind.steps.get(event.step)
                assert actor.parties
                own += bool(event.entered_by)
                if not event.entered_by:  # The bot's, as when an Activation ends its Alert.
                    knock_on += 1
                elif event.typist:
                    assert authority.coordinates(actor)
                elif step:
                    assert event.party in actor.parties
                    assert any(authority.seat(actor, party) for party in authority.owners(step))
        assert actor.parties or len(after) == len(before)
        assert own or len(after) > len(before) or not knock_on


@pytest.mark.parametrize("name", installed())
def test_no_press_breaks_anything_or_reaches_beyond_its_position(open_shift, name, request):
    meddler, exhaustive = Meddler(open_shift, name), request.config.getoption("--exhaustive")
    shift, people = meddler.shift, meddler.people
    people.append(stranger := shift.workspace.add_person("U0NOBODY", "Visitor"))

    pairs = meddler.pairs(None if exhaustive else PRESSES_OF_EACH_KIND)
    if not exhaustive:
        pairs += [(stranger, intent) for _, intent in meddler.pairs(1)]
    meddler.press_each(pairs)
    meddler.walk(people, STEPS_WALKED * (10 if exhaustive else 1))
    shift.wait(days=1)

    surfaces = [*shift.posted, *(person.home() for person in people)]
    assert any("<!channel>" in surface.shown for surface in surfaces)
    assert not any(surface.mentions or surface.links for surface in surfaces)
