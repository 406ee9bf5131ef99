"""The test of every button, with each press made as the call that stands for it."""

from datetime import timedelta

from bot.storage import notifications
from bot.workflows import PROCEDURES
from bot.workflows.core.commands import Acknowledge, FileRecord, ShowRecord, TakeStep
from bot.workflows.core.people import inbox_of
from bot.workflows.core.record import reference
from tests.api.systems import Client, problem
from tests.test_every_button import HOSTILE, STEPS_WALKED, Meddler, Seen

HAS_A_ROUTE = (Acknowledge, FileRecord, ShowRecord, TakeStep)
OF_ANY_TYPE = (None, "", HOSTILE, -1, 10**30, 1.5, True, [], [[]], {"a": 1})


class ApiMeddler(Meddler):
    web = True

    def __init__(self, open_shift, name):
        super().__init__(open_shift, name)
        self.intents = [each for each in self.intents if isinstance(each, HAS_A_ROUTE)]
        self.clients, self.has_stored_hostile_text = {}, False

    def client_for(self, person):
        """A token for their position."""
        if person.id not in self.clients:
            roster = self.known()[1]
            party = min(roster.actor(roster.person_at(inbox_of(person.id))).parties)
            self.clients[person.id] = Client(self.shift, person.id, party.position, party.area)
        return self.clients[person.id]

    def press(self, person, intent):
        client = self.client_for(person)
        before, roster = self.known()
        answers = self.calls_for(client, intent)
        for answer in answers:
            assert answer.ok or problem(answer)[0] in (403, 404, 409, 422), answer.text
        if answers[-1].ok:
            self.has_stored_hostile_text |= "<!channel>" in answers[-1].text
        else:
            after, _ = self.known()
            assert [e.record for e in after.values()] == [e.record for e in before.values()]
        self.check(roster.actor(client.person), before, [Seen(each.text) for each in answers])

    def calls_for(self, client, intent):
        match intent:
            case FileRecord():
                return self.submit(client, f"forms/{intent.kind}", "requests", kind=intent.kind)
            case TakeStep():
                path = f"requests/{reference(intent.record)}/{{}}/{intent.step}"
                named = intent.model_dump(include={"revision", "entry", "area"})
                return self.submit(client, path.format("forms"), path.format("steps"), **named)
            case Acknowledge():
                with self.shift.bot.database.read() as tx:
                    [told] = notifications.some(tx, [intent.notification])
                path = f"requests/{reference(told.record_id)}/acknowledge"
                return [client.post(path, {"entry": told.seq})]
        return [client.call(f"requests/{reference(intent.record)}")]

    def submit(self, client, form_path, path, **body):
        """It posts even if it is refused the form. If a field is refused, it tries once more."""
        answers = [form := client.call(form_path)]
        schema = form.json() if form.ok else {"properties": {}, "required": []}
        fields = {
            name: self.answer_for(each["anyOf"][0])
            for name, each in schema["properties"].items()
            if name in schema["required"] or self.random.random() < 0.3
        }
        answers.append(client.post(path, body | {"fields": fields}))
        if answers[-1].status_code == 422:
            for name in answers[-1].json()["errors"]:
                fields.pop(name, None)
            for name in schema["required"]:
                fields.setdefault(name, self.answer_for(schema["properties"][name]["anyOf"][0]))
            answers.append(client.post(path, body | {"fields": fields}))
        return answers

    def answer_for(self, schema):
        """Of the wrong type, hostile, longest or plausible."""
        random = self.random
        if random.random() < 0.05:
            return random.choice(OF_ANY_TYPE)
        match schema:
            case {"type": "array", "items": item}:
                return item.get("enum", [])[: random.choice([1, None])]
            case {"enum": options}:
                return random.choice(options)
            case {"type": "integer", "minimum": least, "maximum": most}:
                return random.choice([1, 2, least, most])
            case {"type": "boolean"}:
                return random.random() < 0.8
            case {"format": "date-time"}:
                minutes = random.choice([-(10**7), -1, 0, 90, 10**8])
                return (self.shift.clock() + timedelta(minutes=minutes)).isoformat()
        longest = schema.get("maxLength", 60)
        return random.choice([HOSTILE[:longest], (HOSTILE * 99)[:longest], "2 engines", "7"])


def pytest_generate_tests(metafunc):
    """The API has no code for any one procedure, so a quick run takes the two shortest nights."""
    exhaustive = metafunc.config.getoption("--exhaustive")
    metafunc.parametrize("name", PROCEDURES if exhaustive else ["closest", "request"])


def test_no_call_breaks_anything_or_reaches_beyond_its_token(open_shift, name, request):
    meddler, exhaustive = ApiMeddler(open_shift, name), request.config.getoption("--exhaustive")
    meddler.press_each(meddler.pairs(None if exhaustive else 1))
    meddler.walk(meddler.people, STEPS_WALKED * 10 if exhaustive else STEPS_WALKED // 2)
    assert meddler.walk_until(lambda: meddler.has_stored_hostile_text)
    assert not any(message.mentions for message in meddler.shift.posted)
