"""What the week costs those who work it."""

import logging
import time
from statistics import mean, median

from benchmarks.rig import database, serving
from benchmarks.week.requests import DIFFERENT, DUPLICATES, RUSH, requests
from benchmarks.week.working import CHECKS, Week, cast, control_for
from bot.drill.slack import interactions
from tests import chromium, phone
from tests.shift import ALTERNATE, EDO, INLAND, NIGHT, ROSTER, Shift

_IN_A_MINUTE = 12


def _worked(shift, *with_digests):
    shift.cast(ROSTER)
    worked = Week(shift)
    for who in with_digests:
        shift.run(who, "/duty digest", {"News": "Once a shift"})
    worked.work()
    return worked


def week(_):
    # Here the bot sends until Slack refuses, since its own pace keeps real time.
    logging.getLogger("bot.delivery").setLevel(logging.ERROR)
    with database("sqlite") as url, Shift({"DATABASE_URL": url}, NIGHT) as shift:
        worked = _worked(shift, "Secretary", INLAND, ALTERNATE)
        yield from _taps(worked)
        yield from _duplicates(worked)
        yield from _homes(worked)
        told = worked.messages("Secretary")
        digests = sum(each.text.startswith("Digest") for each in told)
        lives = sum("LIFESAVING" in each.text.upper() for each in told if "Digest" not in each.text)
        yield "Messages to the Secretary", f"{len(told)}: {digests} digests, {lives} lifesaving"
        yield "Messages to Region for each request, with a digest", f"{worked.to_region:.2f}"
        worked.wind_up()
        yield "The same, once all are released and closed", f"{worked.to_region:.2f}"
    with database("sqlite") as url, Shift({"DATABASE_URL": url}, NIGHT) as shift:
        worked = _worked(shift)
        shift.wait(hours=12)  # So that nothing is still held for a digest.
        yield "Messages to Region for each request, by default", f"{worked.to_region:.2f}"
        worked.wind_up()
        yield "The same, once all are released and closed", f"{worked.to_region:.2f}"


def _taps(worked):
    taps = worked.region_taps.values()
    yield (
        "Region's taps from the ping to a briefed EDO",
        f"median {median(taps):.0f}; mean {mean(taps):.1f}, with agencies that say no",
    )
    yield f"The EDO's taps for {RUSH} approvals", worked.approval_taps


def _duplicates(worked):
    wrong = sum(flagged and not each.repeats for each, flagged in worked.flagged.items())
    missed = sum(bool(each.repeats) and not flagged for each, flagged in worked.flagged.items())
    yield "Duplicates", f"{wrong} of {DIFFERENT} flagged wrongly; {missed} of {DUPLICATES} missed"


def _homes(worked):
    if not chromium.PROGRAM:
        yield "Home", "left out, since Chromium is not installed"
        return
    with chromium.launched() as browser:
        screen = phone.Phone(worked.shift, browser)
        sizes = [screen.screens(worked.shift[who], home) for who, home in worked.homes.items()]
    yield f"Home with {DIFFERENT} open, the longest of three", f"{max(sizes):.1f} screens"


def next_button(shift):
    """A real process takes twelve requests to approval in a minute, at Slack's rates."""
    cast(shift)
    workspace, waits = shift.workspace, []
    workspace.faults.throttle, workspace.after_interaction = True, lambda: None

    def timed(deed, shown):
        start = time.monotonic()
        deed()
        workspace.wait_until(shown, 120)
        waits.append(time.monotonic() - start)

    def hand_on(deed, who, label, number):
        timed(deed, lambda: control_for(shift[who], label, number))
        interactions.click(workspace, shift[who], *control_for(shift[who], label, number))

    def take(request, number):
        county, region, agency = shift[f"{request.county} OES"], shift[INLAND], request.need.agency
        officer = shift[f"{agency} Duty Officer"]
        county.command("/mission new")
        county.fill(request.form)
        hand_on(county.submit, INLAND, "Verify", number)
        timed(lambda: region.submit({CHECKS: True}), lambda: region.modal.title == "Ask agency")
        region.fill({"Agency": [agency], CHECKS: True, "Brief EDO": True})
        timed(region.submit, lambda: control_for(officer, "Available", number))
        offer = control_for(officer, "Available", number)
        hand_on(lambda: interactions.click(workspace, officer, *offer), EDO, "Approve", number)
        timed(shift[EDO].submit, lambda: control_for(officer, "Add resources", number))

    with serving(shift) as bot:
        workspace.deliver_over_http(f"http://127.0.0.1:{bot.port}/slack/events")
        began = time.monotonic()
        for number, request in enumerate(requests()[:_IN_A_MINUTE], 1):
            take(request, number)
            time.sleep(max(0, began + number * 60 / _IN_A_MINUTE - time.monotonic()))
    yield (
        f"Wait for the next button, taking {_IN_A_MINUTE} requests to approval in a minute",
        f"median {median(waits):.2f} s; the longest of {len(waits)}, {max(waits):.2f} s",
    )
