"""The test of every button, with each press made at the desk."""

from datetime import timedelta

import pytest

from bot.views.web import addresses
from bot.workflows import PROCEDURES
from bot.workflows.core.people import inbox_of
from tests.test_every_button import FOLLOW_ON, HOSTILE, STEPS_WALKED, Meddler, Seen
from tests.web.browser import MOST_BYTES, signed_in

MARKUP = "\"'><script>alert(1)</script><img src=x onerror=alert(1)></textarea>"


class DeskMeddler(Meddler):
    web = True

    def __init__(self, open_shift, name):
        super().__init__(open_shift, name)
        self.browsers, self.has_shown_markup = {}, False

    def press(self, person, intent):
        """As though the button had somehow been drawn on their Home."""
        before, roster = self.known()
        if person.id not in self.browsers:
            browser = signed_in(self.shift, person.id)
            proof = next(e for e in browser.page.all("input") if e.attrs["name"] == "_proof")
            self.browsers[person.id] = browser, proof.attrs["value"]
        browser, proof = self.browsers[person.id]
        browser.send("POST", "/do", data={"_proof": proof, "_press": addresses.written(intent)})
        seen = [self.checked(browser)]
        for _ in range(FOLLOW_ON):
            if browser.is_form:
                self.meddle_with_form(browser)
                seen.append(self.checked(browser))
        self.check(roster.actor(roster.person_at(inbox_of(person.id))), before, seen)

    def checked(self, browser):
        assert browser.status in (200, 404, 409, 422), browser.shown
        assert len(browser.answer.content) < MOST_BYTES
        if not browser.page.children:  # A download.
            return Seen("")
        assert not any(browser.page.all("script", "img"))
        seen = Seen(browser.shown)
        self.has_shown_markup |= MARKUP in seen.shown
        return seen

    def meddle_with_form(self, browser):
        for label, box in browser.fields.items():
            if self.random.random() < (
                0.3 if "Optional." in box.text or browser.value(label) else 1
            ):
                browser.fill({label: self.answer_for(browser, label)})
        browser.submit()

    def answer_for(self, browser, label):
        random, control = self.random, browser.control(label).attrs
        if control.get("type") == "file":
            return [(MARKUP, b"name\n")]
        if options := [each for each in browser.options(label) if each != "Choose…"]:
            return options if control.get("type") == "checkbox" else random.choice(options)
        if control.get("type") == "datetime-local":
            at = self.shift.clock() + timedelta(minutes=random.choice([-(10**7), -1, 0, 90]))
            return f"{at.astimezone(self.shift.setup.zone):%Y-%m-%dT%H:%M}"
        if control.get("inputmode") == "numeric":
            return random.choice([1, 1, 2, 10**12, "two"])
        return random.choice([MARKUP, MARKUP, HOSTILE, "2 engines", "7", " "])


@pytest.mark.parametrize("name", PROCEDURES)
def test_no_press_at_the_desk_breaks_anything_or_reaches_too_far(open_shift, name, request):
    meddler, exhaustive = DeskMeddler(open_shift, name), request.config.getoption("--exhaustive")
    meddler.press_each(meddler.pairs(None if exhaustive else 1))
    meddler.walk(meddler.people, STEPS_WALKED * 10 if exhaustive else STEPS_WALKED // 2)
    assert meddler.walk_until(lambda: meddler.has_shown_markup)
