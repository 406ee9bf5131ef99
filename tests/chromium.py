"""The browser that pages are tested and measured in."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

# The shell is the same engine without the browser around it, and takes half the time.
_NAMES = "chromium-headless-shell", "chromium", "chromium-browser"
PROGRAM = next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def launched():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=PROGRAM)
        yield browser
        browser.close()
