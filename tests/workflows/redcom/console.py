"""REDCOM's console, and the smoke check that most of these tests start from."""

OPERATOR, DISPATCHER, SUPERVISOR = "REDCOM Radio Operator", "REDCOM Dispatcher", "REDCOM Supervisor"
DUTY_OFFICER, COORDINATOR = "REDCOM Duty Officer", "REDCOM Operational Coordinator"
SRS, GFD, HEA = "SRS Duty Chief", "GFD Duty Chief", "HEA Duty Chief"


def incident(shift, assignment="Single engine", name="Arnold"):
    shift.run(OPERATOR, "/redcom new", {"Incident": name, "Assignment": assignment})


def card(shift, number=1):
    return shift.workspace.channels["C0REDCOM"].messages[number - 1]


def types(shift, line, values=None, who=OPERATOR):
    """What the bot answers to a command and, if one opens, to its form."""
    shift[who].close()
    shift[who].command(f"/redcom {line}")
    if values is not None and (errors := shift[who].submit(values)):
        return errors
    answer = shift.answer(who) if shift[who].modal or values is None else ""
    shift[who].close()
    return answer


def opened(shift):
    """All that Open shows of the first incident."""
    return types(shift, "show R-1")


def step(shift, who, label, values=None):
    """Takes a step from the first incident's own page."""
    shift[who].command("/redcom show R-1")
    shift.do(who, label, values)
