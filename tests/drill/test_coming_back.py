"""The drill's page after a reload, a restart, or leaving a field too soon."""

import socket
from pathlib import Path

from playwright.sync_api import expect

import bot
from bot.drill.script import Script
from tests.shift import BUTTE, REQUEST


def test_a_tab_stays_who_it_was_and_offers_a_suggestion_again(running_drill, chromium):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    same = {"names": ["--port", port, "mission"], "PYTHONPATH": str(Path(bot.__file__).parents[1])}
    expect.set_options(timeout=30_000)
    page = chromium.new_page()
    me, dialog = page.locator("#me"), page.get_by_role("dialog")
    with running_drill(**same) as url:
        page.goto(url)
        page.get_by_role("button", name="Sonoma OES", exact=True).click()
        expect(me).to_have_text("Sonoma OES")
        page.reload()
        expect(me).to_have_text("Sonoma OES")
    expect(page.locator("#offline")).to_be_visible()
    with running_drill(**same):
        expect(page.locator("#offline")).to_be_hidden()
        expect(me).to_have_text("Sonoma OES")
        page.get_by_role("textbox", name="Command").fill("/mission new")
        page.keyboard.press("Enter")
        suggestion = dialog.get_by_role("option", name="Russian River (new)")
        dialog.get_by_label("Incident").fill("Russian River")
        expect(suggestion).to_be_visible()
        dialog.get_by_label("Mission", exact=True).fill("Clear the culvert")
        expect(suggestion).to_be_hidden()
        expect(dialog).to_contain_text("then tap it in the list")
        dialog.get_by_label("Incident").click()
        suggestion.click()
        dialog.get_by_label("Resources", exact=True).fill("1 excavator")
        dialog.get_by_role("button", name="File", exact=True).click()
        expect(dialog).to_be_hidden()


def test_a_played_scenario_prints_an_ampersand_as_itself(shift):
    printed = []
    Script(shift, printed.append).command(
        BUTTE, "/mission new", REQUEST | {"Incident": "Wind & Rain"}
    )
    assert "Wind & Rain" in "".join(printed)
    assert "&amp;" not in "".join(printed)
