"""Takes the README's pictures from the drill, in Chromium: `python -m scripts.pictures`."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

from scripts.step_tables import DOCS


@contextmanager
def _drill() -> Iterator[str]:
    command = [sys.executable, "-m", "bot", "drill", "mission"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as drill:
        try:
            assert drill.stdout
            yield re.findall(r"http://\S+", drill.stdout.readline())[0]
        finally:
            drill.terminate()


def _save(page: Page, name: str, width: int, height: int) -> None:
    page.set_viewport_size({"width": width, "height": height})
    page.wait_for_timeout(1000)
    picture = Image.open(BytesIO(page.screenshot())).convert("RGB")
    small = picture.quantize(method=Image.Quantize.FASTOCTREE)
    small.save(DOCS / "pictures" / f"{name}.png", optimize=True)


def _take(page: Page) -> None:
    def become(who: str) -> None:
        page.get_by_role("region", name="Positions").get_by_label(who, exact=True).click()

    become("Inland Duty Officer")
    page.get_by_role("navigation", name="Places").get_by_text("missions-inland").click()
    _save(page, "slack", 1280, 900)

    # A step that is left undone brings a text.
    page.get_by_role("button", name="+1 hour").click()
    become("EDO")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Board").click()
    expect(opened.value.get_by_role("main")).to_contain_text("R-3")
    _save(opened.value, "board", 1280, 720)

    page.get_by_role("button", name="Phones").click()
    texts = page.get_by_role("region", name="Phones").locator(".sms", has_text="EDO")
    page.goto(texts.get_by_role("link").first.inner_text())
    _save(page, "link", 390, 720)


if __name__ == "__main__":
    with _drill() as url, sync_playwright() as playwright:
        names = "chromium", "chromium-browser", "chromium-headless-shell"
        chromium = next(filter(None, map(shutil.which, names)), None)
        browser = playwright.chromium.launch(executable_path=chromium)
        drill_page = browser.new_context(viewport={"width": 1280, "height": 720}).new_page()
        drill_page.goto(url)
        _take(drill_page)
