"""The four promises that hold for every procedure, whatever is done and in whatever order.

Make a `Watch` of a database, and call `look()` after each change, from any way in. What is right is
worked out from rows, declarations and what people see, never by the code that notifies.
"""

import re
from collections import Counter, defaultdict
from datetime import timedelta

from bot.workflows.core.document import Grid, Row
from bot.workflows.core.position import Party
from bot.workflows.core.state import Urgency
from tests.any_order.scene import Scene, party_of

IN_HAND = timedelta(minutes=30)
LAPSE = timedelta(days=7)


class Broken(AssertionError):
    """A promise was not kept."""


def require(kept, record, problem):
    if not kept:
        raise Broken(f"{record.reference} ({record.status}): {problem}")


def named(ask):
    return f"“{ask.headline}” to {party_of(ask)}"


# 1


def owed_and_on_home(before, now):
    """Every open record is owed by some position, and is on the Home of whoever has to act."""
    for record in map(now.records.get, now.touched):
        require(record.state.ended or record.duties, record, "it is open, and nobody owes anything")
        _ladders_can_see(now, record)
        # Drawing a Home is slow, so it is read again when what it should show has changed.
        seen = _debts(before, record.id) if before.shifts == now.shifts else {}
        for seat, debts in _debts(now, record.id).items():
            if debts != seen.get(seat):
                shown = _is_on_home(now, record, seat, debts[0][0])
                require(shown, record, f"no Home shows “{debts[0][1]}”, which {seat} owes")


def _ladders_can_see(now, record):
    """Whoever a silence climbs to can open the record, or it would be on no Home of theirs."""
    sees_all = {each.key for each in record.procedure.positions if each.sees_all}
    for ask in (each for each in now.notices_on(record) if each.open_since and each.chased):
        above = party_of(ask)
        while above := record.state.escalation(above):
            sees = above.position in sees_all or above in record.state.viewers
            require(sees, record, f"{party_of(ask)} climbs to {above}, who cannot see it")


def _debts(scene, key):
    """The duties and the asks that wait on a record, by the position that has to see to them."""
    debts = defaultdict(list)
    if not (record := scene.records.get(key)):
        return debts
    for duty in record.duties:
        debts[duty.party if duty.personal else scene.acting(record, duty.party)].append(
            (duty.party, duty.text)
        )
    for ask in scene.notices_on(record):
        if ask.open_since and not ask.asks:  # One for a step has its duty.
            debts[scene.acting(record, party_of(ask))].append((party_of(ask), ask.headline))
    return debts


def _is_on_home(now, record, seat, party):
    if holders := now.on_duty(seat):
        return all(now.owed_on_home(holder, record) for holder in holders)
    ladder = [*record.state.coordinators, record.state.requester]
    calls = (ask for ask in now.notices_on(record) if ask.open_since and ask.caller_position)
    ladder += (Party(ask.caller_position, ask.caller_area) for ask in calls)
    above = party
    while above := record.state.escalation(above):
        ladder.append(above)
    seats = (each for other in ladder for each in sorted(now.seats(record, other)))
    others = [holder for each in seats for holder in now.on_duty(each)]
    rows = filter(None, (now.owed_on_home(holder, record) for holder in others))
    # With nobody left to stand in, all that the bot can do is tell an Administrator.
    return not others or any(r is True or r.more or str(seat) in " ".join(r.wanted) for r in rows)


def _duties(record, party, step=None):
    return [d for d in record.duties if d.party == party and step in (None, *d.steps)]


# 2


def asks_end_rightly(before, now):
    """An ask ends only by its own answer or because it is untrue, and none outlives its truth."""
    for record in map(now.records.get, now.touched):
        for ask in now.notices_on(record):
            was = before.notices.get(ask.id)
            if was and not was.open_since:
                same = ask.answer == was.answer and not ask.open_since
                require(same or not was.answer, record, f"{named(ask)} ended twice")
            elif ask.open_since:
                why = _why_untrue(now, record, ask)
                require(not why, record, f"{named(ask)} is still open, though {why}")
            elif was or ask.chased or ask.asks:
                rightly = _ENDINGS.get(ask.answer, lambda *_: False)(before, now, record, ask)
                how = f"{ask.answer or 'nothing'} ({ask.ended_with or 'no entry'})"
                require(rightly, record, f"{named(ask)} ended as {how}, which does not end it")


def _why_untrue(now, record, ask):
    party, entries = party_of(ask), now.logs[record.id]
    teller, later = entries[ask.seq - 1], entries[ask.seq :]
    if ask.asks and not _duties(record, party, ask.asks):
        return f"they no longer owe {ask.asks}"
    if ask.asks in ("confirm", "uphold"):
        waiting = (v for v in record.state.verbal if v.disputed == (ask.asks == "uphold"))
        if not any(v.summary in ask.headline and ask.entry in (0, v.seq) for v in waiting):
            return "that very decision is settled"
    truth = record.kind.truth(ask.truth)
    if (ask.truth or not ask.asks) and not truth.holds(record.state, party):
        return f"“{truth.name}” no longer holds"
    newer = (each for each in now.notices_on(record) if each.seq > ask.seq)
    if truth.latest_only and any((party_of(n), n.truth) == (party, ask.truth) for n in newer):
        return "a later notice has taken its place"
    for entry in later:
        if entry.step in ask.until.split() and not _are_peers(teller.party, entry.party):
            return f"“{entry.summary}” has overtaken it"
        undoes = teller.step in record.kind.reversed_by(entry.step) and ask.seq in entry.acts_on
        if undoes and ask.created_at == teller.logged_at:
            return "its entry was taken back"
    return ""


def _are_peers(one, other):
    return one and other and one != other and one.position == other.position


def _is_work(record, ask):
    duties = _duties(record, party_of(ask), ask.asks) if ask.asks else []
    return any(duty.pressing and ask.entry in (0, duty.entry) for duty in duties)


def _new_entries(before, now, record):
    return now.logs[record.id][len(before.logs.get(record.id, ())) :]


def _holds(now, record, person, party):
    return now.roster.actor(person).parties & now.seats(record, party)


def _answered(before, now, record, ask):
    party = party_of(ask)
    if not ask.ended_seq:  # People have seen what they tell their own position.
        return (
            ask.id not in before.notices and not ask.asks and _holds(now, record, ask.sender, party)
        )
    entry = now.logs[record.id][ask.ended_seq - 1]
    duties = _duties(before.records.get(record.id, record), party, ask.asks) if ask.asks else []
    answers = {*ask.answers.split(), *(step for duty in duties for step in duty.steps)}
    if entry.step not in answers or _are_peers(party, entry.party):
        return False
    if _why_untrue(now, record, ask):
        return True
    # A standing duty, such as the next report, is met by its step whoever takes it.
    theirs = entry.step == ask.asks or entry.party in now.seats(record, party, entry.happened_at)
    return theirs and not _is_work(record, ask)


def _acknowledged(before, now, record, ask):
    was = before.notices.get(ask.id)
    if was and was.in_hand:
        return not _is_work(record, ask)
    in_channel = any(holder.is_channel for holder in now.roster.of(party_of(ask)))
    theirs = in_channel or _holds(now, record, ask.answered_by, party_of(ask))
    return theirs and not _is_work(record, ask) and not _new_entries(before, now, record)


def _reached(before, now, record, ask):
    calls = {f"Called {seat}: reached" for seat in now.seats(record, party_of(ask))}
    return any(entry.summary in calls for entry in _new_entries(before, now, record))


def _delivered(before, now, record, ask):
    """News waits for a call only until its party can be messaged."""
    party = now.acting(record, party_of(ask))
    return not (ask.chased or ask.asks) and now.roster.inboxes(party)


_ENDINGS = {
    "": _delivered,
    "acted": _answered,
    "acknowledged": _acknowledged,
    "reached by phone": _reached,
    "no longer needed": lambda before, now, record, ask: _why_untrue(now, record, ask),
    "never answered": lambda before, now, record, ask: (
        record.state.ended and now.now >= max(record.since, ask.created_at) + LAPSE
    ),
}


# 3


def lifesaving_is_chased(before, now):
    """An unanswered lifesaving ask has a next chase, and when that comes something is sent."""
    latest = now.now + max(IN_HAND, now.setup.ack_time)
    for ask in now.notices.values():
        record, was = now.records[ask.record_id], before.notices.get(ask.id)
        if ask.open_since and ask.chased and is_lifesaving(record, ask):
            chased = ask.due_at and now.now <= ask.due_at <= latest
            require(chased, record, f"the next chase of {named(ask)} is at {ask.due_at}")
            if was and was.due_at and before.now < now.now and was.due_at <= now.now:
                sent = ask.id in now.sent_since(before) or not _can_be_told(now, record, ask)
                require(sent, record, f"the chase of {named(ask)} came, and nothing was sent")
    for record in map(now.records.get, now.touched):
        for duty in (each for each in record.duties if is_lifesaving(record, duty=each)):
            followed = not duty.pressing or _will_come_up(now, record, duty)
            require(followed, record, f"nothing will ever chase {duty.party}'s “{duty.text}”")


def is_lifesaving(record, ask=None, duty=None):
    """An ask's own urgency counts first, then its duty's, and then the record's."""
    if ask and ask.own_urgency:
        return ask.urgency == Urgency.LIFESAVING
    if ask and ask.asks:
        duty = max(_duties(record, party_of(ask), ask.asks), key=lambda d: d.pressing, default=None)
    if duty and duty.urgency is not None:
        return duty.urgency is Urgency.LIFESAVING
    return record.card.lifesaving and not record.state.ended


def _can_be_told(now, record, ask):
    party = party_of(ask)
    while party:
        if any(now.roster.inboxes(seat) for seat in now.seats(record, party)):
            return True
        party = record.state.escalation(party)
    return False


def _will_come_up(now, record, duty):
    asks = (ask for ask in now.notices_on(record) if ask.open_since and party_of(ask) == duty.party)
    reminded = {(each.record_id, party_of(each)) for each in now.reminders}
    return (record.id, duty.party) in reminded or any(
        # An ask may declare itself less than lifesaving, or leave the chasing to a clock.
        ask.due_at or not is_lifesaving(record, ask) or (record.clocks and not ask.chased)
        for ask in asks
        if ask.asks in duty.steps
    )


# 4


def all_agree(before, now):
    """The status, the signatures, the export and the documents tell one story."""
    for record in map(now.records.get, now.moved):
        entries, export = now.logs[record.id], now.export(record)
        _status_agrees(before, now, record, export)
        for entry in _new_entries(before, now, record):
            _signature_is_true(before, now, record, entry)
        standings = {
            e.seq: shown["verbal"] for e, shown in zip(entries, export["events"], strict=True)
        }
        _standings_agree(record, entries, standings, export["status"])
        for document in now.documents(record):
            _document_agrees(record, document, export["status"], set(standings.values()))


def _status_agrees(before, now, record, export):
    logged, row = now.logs[record.id][-1].status, now.rows[record.id]
    shown = export["status"].split(" (verbal")[0]
    if first := record.state.duplicate_of:  # Its log ends at the step that called it off.
        require(
            shown.removesuffix(" (verbal, disputed)") == f"Duplicate of {first}",
            record,
            f"the export says {shown}",
        )
        shown = record.state.status
    require(logged == shown, record, f"the log ends at {logged}, and the export says {shown}")
    ended = {bool(row.ended_at), bool(export["ended_at"]), record.state.ended}
    require(len(ended) == 1, record, "it has both ended and not")
    was = before.rows.get(record.id)
    require(not was or was.number in (None, row.number), record, "its number has changed")


def _signature_is_true(before, now, record, entry):
    require(entry.happened_at <= entry.logged_at, record, f"“{entry.summary}” is in the future")
    step, was = record.kind.steps.get(entry.step), before.records.get(record.id)
    if not (step and step.who and was and entry.party):
        return
    held = not entry.person or entry.party in now.roster.actor(entry.person).parties
    if entry.typist and (left := now.last_held.get((entry.person, entry.party))):
        held = entry.happened_at <= left  # They decided it while they still held the position.
    owners = [*step.who(was.state)]
    if any(each.disputed and each.seq in entry.acts_on for each in was.state.verbal):
        owners.append(was.state.settler)  # Who settles a dispute may take the decision back.
    lent = (now.seats(was, owner, entry.happened_at) for owner in owners)
    signed = f"“{entry.summary}” is signed by {entry.name}, {entry.party}"
    require(held and entry.party in set().union(*lent), record, f"{signed}, whose step it was not")


def _standings_agree(record, entries, standings, status):
    """What is printed of each phoned decision has an entry of the log behind it."""
    printed = Counter((standings[each.seq], each.party) for each in entries)
    signed = Counter((each.step, each.party) for each in entries)
    for party in {each.party for each in entries}:
        shown, pressed = printed["confirmed", party], signed["confirm", party]
        problem = f"{shown} decisions of {party} read as confirmed, and it confirmed {pressed}"
        require(shown == pressed, record, problem)
    for entry in entries:
        standing, later = standings[entry.seq], [each.step for each in entries[entry.seq :]]
        require(bool(standing) == bool(entry.typist), record, f"“{entry.summary}” reads {standing}")
        if standing in ("disputed", "upheld"):
            needed = {"dispute", "uphold"} if standing == "upheld" else {"dispute"}
            require(needed <= {*later}, record, f"nothing made “{entry.summary}” {standing}")
        if standing == "taken back":
            reversal = record.kind.steps[entry.step].reversal
            undone = reversal and reversal.name in later
            called_off = record.kind.abort in later and record.state.ended
            require(undone or called_off, record, f"“{entry.summary}” stands, and reads taken back")
    disputed = "disputed" in standings.values()
    require(disputed == ("disputed" in status), record, f"its entries read {standings}")
    if "unconfirmed" in status:
        require("unconfirmed" in standings.values(), record, f"its entries read {standings}")


def _document_agrees(record, document, status, standings):
    text = "\n".join(_texts(document))
    for printed in re.findall(r"^Status: (.+)$", text, re.MULTILINE)[:1]:
        require(printed == status, record, f"the {document.title} says {printed}")
    for printed in re.findall(r"^Verbal, ([a-z ]+)$", text, re.MULTILINE):
        require(printed in standings, record, f"the {document.title} has a decision {printed}")


def _texts(document):
    for part in document.parts:
        if isinstance(part, Row):
            yield from (
                f"{box.label}: {box.text}" if box.label == "Status" else box.text
                for box in part.boxes
            )
        elif isinstance(part, Grid):
            yield from (cell for row in part.rows for cell in row if isinstance(cell, str))


INVARIANTS = (owed_and_on_home, asks_end_rightly, lifesaving_is_chased, all_agree)


class Watch:
    """Holds each change of a database to the invariants. Each takes the scene before and after."""

    def __init__(self, database, invariants=INVARIANTS):
        self.database, self.invariants = database, invariants
        with database.read() as tx:
            self.scene = Scene(tx)

    def look(self):
        with self.database.read() as tx:
            before, self.scene = self.scene, Scene(tx, self.scene)
            for invariant in self.invariants:
                try:
                    invariant(before, self.scene)
                except Broken as broken:
                    raise Broken(f"{invariant.__name__}: {broken}") from None
