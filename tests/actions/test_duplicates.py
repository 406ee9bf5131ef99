"""A request that repeats another is flagged, can be linked to it, and can be made on purpose."""

import pytest

from bot.workflows.core.roster import Holder
from bot.workflows.mission.positions import OPERATIONAL_AREA
from bot.workflows.mission.sample import ROSTER
from tests.imports.desk import Desk
from tests.shift import BUTTE, CALTRANS, EDO, INLAND, NIGHT, REQUEST, WHY
from tests.workflows.ems.night import GLOVES, ORDER, PASTE

LEVEE = ("Raise the levee", "5,000 sandbags and 2 pumps", "Feather River levee at Larkin Road")

# Each is a task, resources and a place. The model-labelled verdict is on the second of a pair.
PAIRS = [
    (LEVEE, ("Levee is seeping", "sand bags x 4000, two pumps", "Larkin Rd levee"), True),
    (LEVEE, ("Flood fight", "3000 sandbags", "Feather river levee, Larkin Rd."), True),
    (LEVEE, ("Raise the levee", "5,000 sandbags and 2 pumps", "Honcut Creek levee"), False),
    (LEVEE, ("Light the levee", "4 light towers", LEVEE[2]), False),
    (("Dry", "pump", "Live Oak water plant"), ("Lower", "pump", "Live Oak sewer plant"), False),
    (("Haul", "4 dump trucks", "Pulga yard"), ("Haul", "4 water trucks", "Pulga yard"), False),
    (("Slide", "1 loader", "Hwy 70 mile 32"), ("Slide", "1 loader", "Hwy 70 mile 41"), False),
    (("Beds", "80 cots", "Chico High School"), ("Beds", "80 cots", "Biggs High School"), False),
    (("Beds", "80 cots", "Gridley High School"), ("Shelter", "100 cots", "Gridly HS gym"), True),
    (("Slide", "1 loader", "39.7596, -121.6219"), ("Mud", "loader", "39.760, -121.622"), True),
    (("Slide", "1 loader", "39.7596, -121.6219"), ("Slide", "loader", "39.51, -121.55"), False),
    (("Clear the slide at Pulga", "1 loader", ""), ("Clear a slide", "2 loaders", "Pulga"), True),
    (
        ("Clear the slide at Pulga", "loader", ""),
        ("Clear the slide at Concow", "loader", ""),
        False,
    ),
    (("Power the clinic", "generator", "Chico"), ("Run a sewer lift", "generator", "Chico"), False),
]


def test_only_much_the_same_things_at_much_the_same_place_are_flagged(shift):
    flagged = []
    for number, (*pair, _) in enumerate(PAIRS):
        for asked in pair:
            shift.file(dict(zip(("Mission", "Resources", "Where needed"), asked, strict=True)))
        flagged.append("Possible duplicate" in shift.card.shown)
        for each in 1, 2:
            shift.step(BUTTE, "Withdraw", WHY, f"R-{2 * number + each}")
    assert flagged == [verdict for *_, verdict in PAIRS]


def test_the_flag_follows_what_is_asked_for(shift):
    shift.file({"Where needed": "Pulga Road bridge"})
    shift.file({"Where needed": "Pulga Road bridge", "Incident": "January Storms"})
    assert "Possible duplicate of R-1" in shift.card.shown
    shift.step(BUTTE, "Amend", {"Where needed": "Concow Road culvert"}, "R-2")
    assert "Possible duplicate" not in shift.card.shown


def test_a_request_that_replaces_a_withdrawn_one_is_no_duplicate_until_that_is_back(shift):
    shift.file()
    shift.file()
    first, second = shift.cards
    assert "Possible duplicate of R-1" in (ping := shift.ping(INLAND)).shown
    shift.step(BUTTE, "Withdraw", WHY, "R-1")
    assert "duplicate" not in second.shown + ping.shown

    shift.step(BUTTE, "Reinstate", WHY, "R-1")
    assert "Possible duplicate of R-2" in first.shown


def test_region_links_a_duplicate_and_its_county_hears_what_the_first_hears(open_shift):
    shift = open_shift([*ROSTER, Holder(OPERATIONAL_AREA("Yuba"), "Yuba OES", "U0YUBA")])
    shift.briefed()
    shift.file(who="Yuba OES")
    assert "Link duplicate" not in shift.show("Yuba OES", "R-2").buttons
    shift[INLAND].press("Link duplicate", on=shift.show(INLAND, "R-2"))
    for wrong in "R-2", "R-9":
        assert "No other request" in shift[INLAND].submit({"Duplicate of": wrong})["Duplicate of"]
    assert shift[INLAND].submit({"Duplicate of": "#1"}) == {}
    assert "Linked to R-1" in shift.ping("Yuba OES").shown
    assert "Duplicate of R-1" in shift.card.shown
    assert "R-2" not in shift[INLAND].home().shown
    assert "Operational Area (Yuba) in R-2" in shift.show("Yuba OES").shown
    assert "Link duplicate" not in shift.show(INLAND).buttons

    with shift.told() as told:
        shift.step(EDO, "Approve")
    assert {BUTTE, "Yuba OES"} <= told
    assert "M-2026-0001" in shift.ping("Yuba OES").shown
    assert "Requester told" not in shift.ping("Yuba OES").buttons
    with shift.told() as told:
        shift.step(BUTTE, "Release")
    assert {CALTRANS, "Yuba OES"} <= told

    shift.step(INLAND, "Reinstate", WHY, "R-2")
    assert "Awaiting verification" in shift.card.shown
    with shift.told() as told:
        shift.step(INLAND, "Close")
    assert BUTTE in told
    assert "Yuba OES" not in told
    assert shift.show("Yuba OES") is None


def test_verify_offers_to_link_a_flagged_request_to_the_one_it_repeats(shift):
    shift.verified()
    shift.file()
    shift[INLAND].press("Verify", on=shift.ping(INLAND))
    shift[INLAND].press("Link duplicate")
    assert "R-1: 2 loaders" in shift[INLAND].modal.shown
    assert shift[INLAND].submit() == {}
    assert shift.record(2).status == "Duplicate of R-1"


def test_a_duplicate_says_when_a_decision_on_it_is_disputed(shift):
    shift.file()
    shift.asked()
    shift[INLAND].press("Record phoned decision", on=shift.show(INLAND, "R-2"))
    shift.do(INLAND, "Available")
    shift.step(INLAND, "Link duplicate", {"Duplicate of": "R-1"}, "R-2")
    shift.step(CALTRANS, "Dispute", {"What was really said": "We said maybe"}, "R-2")
    assert "Duplicate of R-1 (verbal, disputed)" in shift.card.shown


def test_a_flagged_requests_menu_leads_with_linking_it(shift):
    for _ in range(2):
        shift.file()
    assert [ping.menu[0] for ping in shift[INLAND].inbox] == ["Amend", "Link duplicate"]


def test_linking_shows_what_would_be_lost_and_never_loses_a_lifesaving_priority(shift):
    shift.verified({"Priority": "Routine"})
    shift.file({"Priority": "Lifesaving", "Resources": "5 loaders"})
    shift[INLAND].press("Link duplicate", on=shift.show(INLAND, "R-2"))
    assert "This one: 5 loaders; Lifesaving" in shift[INLAND].modal.shown
    assert "R-1: 2 loaders; Routine" in shift[INLAND].modal.shown
    assert "R-1 is only Routine" in shift[INLAND].submit()["Duplicate of"]
    shift.step(BUTTE, "Raise priority", {"Priority": "Lifesaving"} | WHY)
    assert shift[INLAND].submit() == {}
    assert shift.record(2).status == "Duplicate of R-1"


def test_request_again_starts_from_an_earlier_request_without_its_times(shift):
    shift.closed({"Where needed": "Pulga", "Priority": "Routine", "When needed": NIGHT})
    assert "Request again" not in shift.show(CALTRANS).buttons
    shift[BUTTE].press("Request again", on=shift.show(BUTTE))
    assert "Started from M-2026-0001" in shift[BUTTE].modal.shown
    assert shift[BUTTE].submit({"Resources": "3 loaders"}) == {}
    first, second = (shift.record(number).state.terms for number in (1, 2))
    assert second == first.but(resources="3 loaders", needed_at=None)
    assert second.mission == REQUEST["Mission"]


# Who files, with which verb and values, and the desk that links.
ORDERS = {
    "closest": (
        "Sonoma Fire Coordinator",
        "new",
        {"Order from": "Napa", "Resource": "Type 3 engine strike team", "Quantity": 2},
        "Region II Fire Coordinator",
    ),
    "firemap": (
        "Joplin Chief",
        "new",
        {"Resource": "Engine", "Quantity": 3, "Mission": "Search the path"},
        "Jasper Coordinator",
    ),
    "ems": ("Redding General ED", "order", ORDER | {PASTE: GLOVES}, "Redding General ED"),
    "request": (
        "Shelters Requester",
        "new",
        {"Task": "Open a shelter", "Resources": "80 cots"},
        "Logistics",
    ),
}


@pytest.mark.parametrize("procedure", ORDERS)
def test_every_procedure_asks_again_flags_it_and_links_it(open_shift, procedure):
    who, verb, values, desk = ORDERS[procedure]
    shift = open_shift(MISSIONBOT_PROCEDURES=procedure)
    shift.run(who, f"/{procedure} {verb}", {"Incident": "Ridge Fire", **values})
    if procedure == "ems":  # A draft asks for nothing yet.
        shift.do(who, "Submit")
    shift[who].command(f"/{procedure} R-1")
    shift[who].press("Request again")
    assert "Possible duplicate of: R-1" in shift[who].modal.shown
    assert shift[who].submit() == {}
    first, second = shift.record(1), shift.record(2)
    assert second.state.ledger.lines == first.state.ledger.lines != ()
    assert "Possible duplicate of R-1" in second.card.warnings

    shift[desk].close()
    shift[desk].command(f"/{procedure} R-2")
    shift.do(desk, "Link duplicate")
    assert shift.record(2).status == "Duplicate of R-1"
    assert shift.record(2).state.ended


@pytest.mark.parametrize(("between", "similar"), [(199, ("R-1",)), (200, ())])
def test_only_a_countys_newest_two_hundred_are_compared(shift, between, similar):
    shift.file()
    rows = (f"OLD-{n},Butte,Park Fire,Haul,tenders,Caltrans,1/2/2026\n" for n in range(between))
    heading = "number,county,incident,mission,resources,agency,requested\n"
    shift.workspace.after_interaction = lambda: None
    Desk.on(shift).load("missions", heading + "".join(rows))
    shift.file()
    assert shift.record(between + 2).state.similar == similar
