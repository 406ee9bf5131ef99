"""Cards and pings lead with priority, and have one row of buttons and one menu on one screen."""

from tests import phone
from tests.shift import CALTRANS, EDO, INLAND
from tests.workflows.firemap.storm import JOPLIN, STATE, STRUCK, Storm
from tests.workflows.redcom.console import DISPATCHER, SUPERVISOR, card, incident, types

LONG = {
    "Mission": "Clear the slide so that the town can evacuate. " * 30,
    "Resources": ", ".join(f"{n} loaders of size {size}" for n, size in enumerate("ABCDEFGH", 2)),
    "Where needed": "The highway at the second creek above the dam. " * 8,
    "Support needed": "Fuel, meals and lodging. " * 20,
    "Priority": "Lifesaving",
}


def test_a_long_request_fits_at_every_stage(shift, chromium):
    shown = []

    def look(who):
        shown.extend((shift.card.copy(), shift.ping(who).copy()))

    shift.file(LONG)
    look(INLAND)
    shift.do(INLAND, "Verify", {"Tick what is true": True})
    shift.ask("Caltrans")
    look(CALTRANS)
    shift.do(CALTRANS, "Available")
    shift.do(INLAND, "Brief EDO")
    look(EDO)
    shift.do(EDO, "Approve")
    look(CALTRANS)

    screen = phone.Phone(shift, chromium)
    for message in shown:
        height, rows = screen.message(message)
        assert height <= phone.HEIGHT, message
        assert rows == 1, message
        assert message.shown.startswith("LIFESAVING · ")
        assert len({each.block_id for each in message.controls if each.option}) == 1
        assert "Open" in message.buttons + message.menu
    assert LONG["Support needed"].strip() in shift.show(INLAND).shown


def test_a_redcom_card_fits_however_much_is_owed(open_shift, chromium):
    shift = open_shift(MISSIONBOT_PROCEDURES="redcom")
    incident(shift)
    shown = [card(shift).copy()]
    for line in "upgrade structure", "alarm 3", "staging Oak", "strike 2 type 3", "sent E1":
        types(shift, line, who=SUPERVISOR)
        shown.append(card(shift).copy())
        shift.wait(minutes=1)
    types(shift, "allcall 4 5 6 7", {"All Call staging": "Casini Ranch"})
    shown.append(card(shift).copy())

    screen = phone.Phone(shift, chromium)
    for message in shown:
        height, rows = screen.message(message)
        assert height <= phone.HEIGHT, message
        assert rows == 1, message
        assert message.buttons[1:] == ["Code 6, code 3", "Open"]


def test_five_calls_fit_and_are_no_longer_asked_for_once_they_have_ended(open_shift, chromium):
    storm = Storm(open_shift(None, STRUCK, MISSIONBOT_PROCEDURES="firemap"))
    storm.activated("Jefferson City", "Osage", "Lake Ozark", "Clayton", "Springfield FD Engine")
    storm.wait(minutes=5)
    calls = storm[STATE].inbox[-2:]
    screen = phone.Phone(storm.shift, chromium)
    for message in calls:
        assert message.shown.count("Call ") == 5
        assert screen.message(message)[0] <= phone.HEIGHT, message
    storm.step(JOPLIN, "Demobilize", {"Which": ["All 5"]})
    for message in calls:
        assert "Call " not in message.shown + message.text
        assert "Earlier, for Clayton FD on 573-555-0181: Activation" in message.shown
        assert screen.message(message)[0] <= phone.HEIGHT, message


def test_an_unanswered_redcom_ping_gives_its_own_request_and_not_the_whole_card(open_shift):
    shift = open_shift(MISSIONBOT_PROCEDURES="redcom")
    incident(shift, "Vegetation")
    types(shift, "law 2 traffic")
    shift.do(DISPATCHER, "Got it")
    types(shift, "alarm 2")
    shift.wait(minutes=5)
    for ping in shift.ping(DISPATCHER), shift.ping(SUPERVISOR):
        assert ping.shown.startswith("Immediate · ")
        assert "send 4 engines" in ping.shown
        assert "traffic" not in ping.shown
        assert "In all" not in ping.shown
