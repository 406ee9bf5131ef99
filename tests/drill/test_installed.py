"""The drill, the desk and the board work from a wheel, away from the checkout."""

import re
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import urljoin

import requests

import bot


def page_of(browser, answer):
    """The page, once every style sheet, script and icon that it names has been served too."""
    assert answer.status_code == 200
    parts = re.findall(r'(?:href|src)="([^"]+\.(?:css|js|svg)\b[^"]*)"', answer.text)
    assert {browser.get(urljoin(answer.url, each)).status_code for each in parts} == {200}
    return answer.text


def test_the_wheel_serves_the_drill_the_desk_and_the_board(running_drill, tmp_path):
    checkout, site = Path(bot.__file__).parents[1], tmp_path / "site"
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=checkout, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    from_the_wheel = (
        f"import bot.__main__; assert bot.__file__.startswith({str(site)!r}); bot.__main__.main()"
    )

    with (
        running_drill([sys.executable, "-c", from_the_wheel], PYTHONPATH=str(site)) as url,
        requests.Session() as browser,
    ):
        browser.trust_env = False
        assert "<html" in page_of(browser, browser.get(url))

        sign_in = browser.get(f"{url}/enter/desk/U0EDO").url
        assert "On duty as Executive Duty Officer" in page_of(browser, browser.post(sign_in))

        board = page_of(browser, browser.get(f"{url}/enter/board/U0EDO"))
        assert "Feather River Flood" in board
        assert re.search(r'<path[^>]* d="M\d', board), "the counties' outlines"
