"""Who owes what on an incident."""

from collections.abc import Iterator

from bot.workflows.core.state import Duty
from bot.workflows.redcom.checklist import TASKS
from bot.workflows.redcom.positions import DISPATCHER, OPERATOR
from bot.workflows.redcom.resources import said
from bot.workflows.redcom.state import Response

TELL_COMMANDER = "Tell the commander who is coming"
TELL_RESPONDERS = "Tell responders the channels and staging"


def duties(response: Response) -> Iterator[Duty]:
    if response.closed:
        return
    yield from loose_ends(response)
    for agency in response.awaited:
        waves = {n: 1 for n, wave in enumerate(response.under_way.waves) if agency in wave.called}
        yield Duty(agency, "Answer the All Call", ("responding", "unavailable"), covers=waves)
    # The first two are the card's buttons. Alarms are the preferred route (18.3).
    most = response.run_card.alarms
    more = f"alarm_{response.alarm + 1}" if response.alarm < most else "strike"
    first, last = (more, "upgrade") if most > 1 else ("upgrade", more)
    steps = (first, "code_6_3", "code_6_2", "law", last)
    yield Duty(OPERATOR(), "Log requests", steps, pressing=False)


def loose_ends(response: Response) -> Iterator[Duty]:
    """What REDCOM itself should have done before the incident is closed."""
    yield from TASKS.duties(response)
    if wanted := response.ledger.wanted:
        yield Duty(DISPATCHER(), f"Send {said(wanted)}", ("sent",))
    if response.news:
        yield Duty(OPERATOR(), TELL_COMMANDER, ("relayed",))
    if response.responders_untold:
        yield Duty(DISPATCHER(), TELL_RESPONDERS, ("directed",))
    if (call := response.all_call) and not (call.manager and call.assistant):
        yield Duty(OPERATOR(), "Name the staging manager and trainee", ("staff",))
