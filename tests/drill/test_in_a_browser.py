from pathlib import Path

import pytest
from playwright.sync_api import expect

import bot


@pytest.fixture
def page(running_drill, chromium):
    with running_drill(names=["mission"], PYTHONPATH=str(Path(bot.__file__).parents[1])) as url:
        page = chromium.new_page(viewport={"width": 1280, "height": 800})
        page.goto(url)
        yield page
        page.context.close()


def test_a_newcomer_follows_the_hints_through_all_six_stages(page):
    expect.set_options(timeout=20_000)
    dialog = page.get_by_role("dialog")

    def follow(hint):
        page.get_by_role("region", name="Who acts next").get_by_text(hint).click()

    def press(label):
        about = page.get_by_role("article").filter(has_text="Yuba River Flood")
        about.get_by_role("button", name=label, exact=True).last.click()

    def submit(label):
        dialog.get_by_role("button", name=label, exact=True).click()
        expect(dialog).to_be_hidden()

    follow("File a request")
    page.get_by_role("textbox", name="Command").fill("/mission new")
    page.keyboard.press("Enter")
    dialog.get_by_label("Incident").fill("Yuba River Flood")
    dialog.get_by_role("option", name="Yuba River Flood (new)").click()
    dialog.get_by_label("Mission", exact=True).fill("Clear the culvert <b>now</b>")
    dialog.get_by_label("Resources", exact=True).fill("1 excavator")
    submit("File")

    follow("Verify the request")
    press("Verify")
    expect(dialog.get_by_role("checkbox")).to_have_count(7)
    dialog.get_by_label("All six above are true").check()
    dialog.get_by_role("button", name="Verify", exact=True).click()
    dialog.get_by_label("Caltrans").check()
    dialog.get_by_label("outside the agency's own statutory duty").check()
    submit("Ask agency")

    follow("Say whether you can provide this")
    press("Available")
    follow("Brief the EDO")
    press("Brief EDO")
    submit("Brief EDO")
    follow("Decide on the request")
    press("Approve")
    submit("Approve")

    follow("List the resources sent")
    press("Add resources")
    dialog.get_by_label("Resource", exact=True).fill("Excavator")
    submit("Add resources")
    follow("Give the local requester the number")
    press("Requester told")
    expect(page.get_by_role("button", name="Requester told")).to_have_count(0)
    press("Release")
    submit("Release")
    follow("Close the mission")
    press("Close")
    submit("Close")

    page.get_by_role("button", name="Next morning").click()
    page.get_by_role("navigation", name="Places").get_by_text("warning-center").click()
    report = page.get_by_role("article").filter(has_text="Morning report").last
    expect(report).to_contain_text("Clear the culvert <b>now</b> · Caltrans · Closed")


def test_a_person_types_replies_and_attaches(page):
    expect.set_options(timeout=20_000)
    photo = {"name": "washout.jpg", "mimeType": "image/jpeg", "buffer": b"photo"}
    page.get_by_role("textbox", name="Message or command").fill("The Skyway is <b>out</b>")
    hint = page.get_by_role("region", name="Who acts next").get_by_text("File a request")
    # Sent before the new position's screen has come.
    hint.evaluate("(hint) => (hint.click(), document.getElementById('line').form.requestSubmit())")
    expect(page.get_by_text("Nobody else has seen that yet")).to_be_visible()
    page.get_by_role("button", name="Start a request").click()
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_label("Mission", exact=True)).to_have_value("The Skyway is <b>out</b>")
    dialog.get_by_role("button", name="Dismiss").click()

    page.get_by_role("region", name="Positions").get_by_text("Inland Duty Officer").click()
    page.get_by_role("navigation").get_by_role("button", name="Messages").click()
    page.get_by_role("button", name="Reply in thread").last.click()
    thread = page.get_by_role("region", name="Thread")
    thread.get_by_role("textbox", name="Your reply").fill("Seen from the road")
    thread.get_by_label("Attach").set_input_files(photo)
    thread.get_by_role("button", name="Send").click()
    reply = thread.get_by_role("article").filter(has_text="Seen from the road")
    expect(reply).to_contain_text("washout.jpg")
    expect(reply).to_contain_text("📝")
    expect(thread).to_contain_text("Kept as a note on")
    reply.get_by_role("button", name="Delete").click()
    expect(reply).to_be_hidden()


def test_with_slack_down_an_agency_answers_by_link_and_the_edo_approves_at_the_desk(page):
    expect.set_options(timeout=45_000)
    dialog, phones = page.get_by_role("dialog"), page.get_by_role("region", name="Phones")

    def desk_of(who):
        page.get_by_role("region", name="Positions").get_by_label(who, exact=True).click()
        expect(page.locator("#me")).to_have_text(who)
        with page.expect_popup() as opened:
            page.get_by_role("link", name="Desk", exact=True).click()
        opened.value.get_by_role("button", name="Sign in").click()
        return opened.value

    def press(desk, *labels):
        for label in labels:
            desk.get_by_role("button", name=label, exact=True).first.click()
            for box in (
                desk.get_by_role("group", name="Tick what is true").get_by_role("checkbox").all()
            ):
                box.check()

    county = desk_of("Butte OES")
    press(county, "New request")
    county.get_by_label("Incident").fill("Yuba River Flood")
    county.get_by_label("Mission", exact=True).fill("Hold the levee")
    county.get_by_label("Resources", exact=True).fill("2 pumps")
    press(county, "File")
    expect(county.get_by_role("status")).to_be_visible()
    request = county.url

    page.get_by_role("switch", name="Slack is down").click()
    expect(page.get_by_role("status").get_by_text("Slack is down")).to_be_visible()
    page.get_by_role("textbox", name="Message or command").fill("/mission new")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Slack is down")
    expect(dialog).to_be_hidden()

    region = desk_of("Inland Duty Officer")
    region.goto(request)
    press(region, "Verify", "Verify")
    region.get_by_label("Water Resources").check()
    press(region, "Ask agency")

    page.get_by_role("button", name="Phones").click()
    phones.locator(".sms", has_text="Water Resources").get_by_role("link").first.click()
    handset = page.frame_locator("#handset")
    press(handset, "Available")
    expect(handset.get_by_role("status")).to_contain_text("Water Resources")

    region.goto(request)
    press(region, "Brief EDO", "Brief EDO")
    edo = desk_of("EDO")
    edo.goto(request)
    press(edo, "Approve", "Approve")
    expect(edo.get_by_role("heading", level=1)).to_contain_text("M-20")

    page.get_by_role("switch", name="Slack is down").click()
    page.get_by_role("button", name="+5 min").click()
    page.get_by_role("navigation", name="Places").get_by_text("missions-inland").click()
    expect(page.get_by_role("article").filter(has_text="Hold the levee")).to_contain_text(
        "Approved"
    )
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Board").click()
    expect(opened.value.get_by_role("main")).to_contain_text("Hold the levee")
