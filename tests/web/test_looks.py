"""Each kind of page in Chromium: on a phone and at a desk, light and dark."""

from axe_playwright_python.sync_playwright import Axe

from tests.shift import ADMIN, BUTTE, INLAND
from tests.web.browser import link_in, sign_in_link, signed_in

WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}}
SCREENS = {"light": {"width": 390, "height": 800}, "dark": {"width": 1280, "height": 800}}
VIOLATIONS = """async (options) =>
    (await axe.run({...options, resultTypes: ["violations"]})).violations"""
SMALL_TARGETS = """() => [...document.querySelectorAll("button, .button, nav a, select")]
    .filter((each) => each.getBoundingClientRect().height < 44).map((each) => each.textContent)"""


def pages(shift, pager, page):
    """Goes to each in turn, and gives its name."""
    for priority in "Lifesaving", "Routine":
        shift.briefed({"Priority": priority})
    shift.verified({"Where needed": "39.76, -121.62"})
    shift.ask("Water Resources")
    shift.file()
    signed_in(shift, INLAND).get("/r/R-1").press("Documents").do("ICS 213RR Resource Request")
    url = shift.website.url
    visits = {
        None: {"login": "/login", "link": link_in(pager.texts[-1][1]), "dead link": "/l/old"},
        ADMIN: {"setup": "/do/setup", "add holder": "/do/add", "import": "/do/import"},
        "EDO": {"several": "/do/approve_several", "board": "/board"},
        INLAND: {
            "home": "/",
            "request": "/r/R-1",
            "log": "/do/log?record=1",
            "verify": "/do/step?record=4&step=verify&revision=1",
            "documents": "/do/papers?record=1",
            "messages": "/messages",
            "found": "/find?words=slide",
            "brief": "/do/brief?page=1",
            "roster": "/do/duty",
            "more": "/more",
        },
        BUTTE: {"new": "/do/new?kind=mission"},
    }
    for who, paths in visits.items():
        if who:
            page.goto(sign_in_link(shift, who))
            page.get_by_role("button", name="Sign in").click()
            page.wait_for_url(f"{url}/")
        for name, path in paths.items():
            assert page.goto(url + path.removeprefix(url)).ok or name == "dead link", name
            yield name
    for label in "Incident", "Mission", "Resources", "Duration in hours":
        page.get_by_label(label, exact=True).fill("a day")
    page.get_by_role("button", name="File", exact=True).click()
    page.get_by_role("alert").wait_for()
    yield "refused"


def test_every_page_fits_the_screen_and_axe_finds_nothing(shift, pager, chromium):
    page, axe, complaints = chromium.new_page(), Axe(), []
    page.on("console", lambda said: "Content Security" in said.text and complaints.append(said))
    for name in pages(shift, pager, page):
        page.evaluate(axe.axe_script)
        for scheme, size in SCREENS.items():
            page.set_viewport_size(size)
            page.emulate_media(color_scheme=scheme)
            assert page.evaluate(VIOLATIONS, WCAG) == [], f"{name}, {scheme}"
            assert page.evaluate("document.documentElement.scrollWidth") <= size["width"], name
            assert name == "board" or page.evaluate(SMALL_TARGETS) == [], name
    assert complaints == []
