"""Mission Request Tasking's own promise: no number without its conditions, and none skipped."""

from tests.any_order.invariants import require


def _conditions_met(events, crews):
    """Read from the log alone, as an auditor would, up to the entry that approves."""
    *earlier, approval = events
    verified, briefed, chief, yes, yes_before = False, False, False, set(), {}
    for event in earlier:
        agency = event.party and event.party.area
        verified = {"verify": True, "return": False}.get(event.step, verified)
        briefed |= event.step == "brief"
        chief = "is confirmed" in event.summary if event.step == "chief" else chief
        if event.step in ("available", "offer", "unavailable"):
            yes_before[agency] = agency in yes
            yes = yes - {agency} if event.step == "unavailable" else yes | {agency}
        elif event.step == "undo_answer":
            # Whoever settles a dispute may take back another's answer.
            agency = events[event.acts_on[0] - 1].party.area if event.acts_on else agency
            yes = yes | {agency} if yes_before[agency] else yes - {agency}
        if any(fact.label == "Kind" and fact.was is not None for fact in event.details):
            chief, yes = False, yes - {"CAL FIRE", "CDCR"}
    offered = {"CAL FIRE", "CDCR"} <= yes and chief if crews else yes
    return verified and offered and (briefed or approval.typist)


def numbers_are_earned(before, now):
    """That the approver had the authority is checked with every other signature."""
    for record in map(now.records.get, now.moved):
        was, events = before.records.get(record.id), now.logs[record.id]
        if record.number and not (was and was.number):
            require(events[-1].step == "approve", record, f"{events[-1].step} gave it a number")
            met = _conditions_met(events, record.state.crews)
            require(met, record, "it was approved before its conditions were met")
            serial = sum(1 for each in now.records.values() if each.number)
            require(record.number == f"M-2026-{serial:04d}", record, f"it is {record.number}")
