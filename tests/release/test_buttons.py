"""The release's buttons, menu items and open forms do what they did on the release.

One of each verb, kind and step is pressed, and its form sent. `--exhaustive` presses them all.
"""

import re
from pprint import pformat

import pytest

from tests.release import replay
from tests.release.installation import frozen_on, released_part


def pytest_generate_tests(metafunc):
    results = frozen_on(metafunc.config.getoption("--database")).json("results")
    sets = ("sample", "rest") if metafunc.config.getoption("--exhaustive") else ("sample",)
    rounds = {f"{name}-{at}": each for name in sets for at, each in enumerate(results[name])}
    metafunc.parametrize("then", rounds.values(), ids=list(rounds))
    metafunc.parametrize("surfaces", [results["surfaces"]], ids=[pytest.HIDDEN_PARAM])


def test_they_do_what_they_did(upgraded, then, surfaces):
    now = replay.play(upgraded, then["cases"], surfaces)
    assert now["records"].keys() == then["records"].keys()
    found = list(differences(now, then))
    assert not found, pformat(found)


def differences(now, then):
    """Each case or record that differs, with what it gives now and what it gave."""
    for name, shown in then["shown"].items():
        seen = now["shown"][name]
        # Most of what the relief takes over follows at the next tick.
        if "relieve|accept" in name and "told" in shown:
            relief = name.partition(" presses")[0]
            shown = shown | {"told": {who: True for who in shown["told"] if who != relief}}
        if shown["shown"] is None and leads_on(name, seen):
            seen = seen | {"shown": None}
        if (seen := released_part(seen, shown)) != shown:
            yield name, seen, shown
    for reference, change in then["records"].items():
        changed = comparable(released_part(now["records"][reference], change), change)
        if changed != (released := comparable(change, change)):
            yield reference, changed, released


def leads_on(name, seen):
    """Whether it shows the next step and nothing else. After Verify, that is the step's form."""
    if verified := re.search(r" sends step\|verify\|([0-9]+)\|.*\(mission\)", name):
        form = {"shown": "Ask agency", "about": [f"R-{verified[1]}"], "errors": []}
        if released_part(seen, form) == form:
            return True
    return "only_the_next_step" in seen


def comparable(change, then):
    """Without what the release got wrong about asks.

    It took any step for the answer to all of them, and after an undo it asked for too little.
    """
    stepped = any(entry["step"] != "call" for entry in then["log"])
    released = [text for entry in then["log"] for text in entry["details"]]
    return change | {
        "log": [entry | {"details": as_released(entry, released)} for entry in change["log"]],
        "notified": sorted(change["notified"]),
        "answered": [] if stepped else change["answered"],
    }


def as_released(entry, released):
    """An entry's facts. Three steps word theirs differently on purpose."""
    details = entry["details"]
    if entry["step"] == "unavailable":  # It also says what is not coming.
        return [text for text in details if text in released]
    if entry["step"] == "responding":  # It names the units without their count.
        return [next((was for was in released if was.endswith(f", {t}")), t) for t in details]
    if entry["step"] == "report":  # A later SitRep is headed by its type, author and time too.
        heading = re.compile(rf"\w+ · {re.escape(entry['decided_by'])} · \d+ \w+ \d\d:\d\d \w+")
        return [text for text in details if text in released or not heading.fullmatch(text)]
    return details
