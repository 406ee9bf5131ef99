"""Stage 4: what agencies send, and what is left short."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated

from bot.workflows.core.common import Reason
from bot.workflows.core.form import Choice, Form, Moment, Number, Sheet, Text
from bot.workflows.core.ledger import Line, Move, Movement
from bot.workflows.core.prose import facts
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.step import Context, Notice, Outcome, chase, inform
from bot.workflows.core.supply.matching import same_item
from bot.workflows.core.supply.offers import More, check_excess
from bot.workflows.core.supply.picking import GivingUp, lines_sheet
from bot.workflows.core.supply.words import listing, named, short_facts
from bot.workflows.core.wording import series
from bot.workflows.mission import truths
from bot.workflows.mission.duties import remedy
from bot.workflows.mission.positions import AGENCY, CREW_AGENCIES, EDO
from bot.workflows.mission.state import Mission
from bot.workflows.mission.tasking import PROVIDING, Share, Standing

_EXTRA = "extra"


class Section3(Form):
    name: Annotated[str, Text("Resource", hint="One kind at a time.", suggested=True)]
    quantity: Annotated[int, Number("Quantity", suggested=True)] = 1
    contact: Annotated[str, Text("Contact")] = ""
    arrival: Annotated[datetime | None, Moment("Arrival")] = None
    line: Annotated[str, Choice("Counts toward", hint="Empty means the line of that name.")] = ""
    more: More = False


def newly_owed(before: Mission, after: Mission, summary: str) -> list[Notice]:
    """Asks Region for what a step has left short."""
    same = before.owed and before.unsought == after.unsought
    return [] if same else still_owed(after, summary)


def still_owed(mission: Mission, summary: str) -> list[Notice]:
    headline = f"{summary}: {remedy(mission)} what is short"
    return chase(headline, mission.region, asks="ask") if mission.owed else []


def _own_lines(mission: Mission, agency: str) -> dict[int, Line]:
    """CDCR's staff go with CAL FIRE's crews, and are not more crews."""
    return {} if mission.crews and agency == CREW_AGENCIES[1] else mission.lines


def section_3_sheet(mission: Mission, context: Context) -> Sheet:
    lines = _own_lines(mission, context.party.area)
    options = {str(place): named(line.quantity, line) for place, line in lines.items()}
    counted = any(line.quantity for line in lines.values())
    return Sheet(
        values=_next_to_list(mission, context.party.area),
        options={"line": options | {_EXTRA: "None of these"}},
        hidden=frozenset(() if counted or len(lines) > 1 else ("line", "more")),
    )


def _unlisted(mission: Mission, agency: str) -> list[Share]:
    """What the agency has committed by count, and has yet to list."""
    lines, shares = _own_lines(mission, agency), mission.shares(agency).values()
    return [s for s in shares if s.row is None and not s.uncounted and s.line in lines]


def _as_listed(line: Line) -> Line:
    return Line(item=f"{line.unit} of {line.item}") if line.unit else line


def _next_to_list(mission: Mission, agency: str) -> dict[str, object]:
    for share in _unlisted(mission, agency):
        name = _as_listed(mission.lines[share.line]).item
        values: dict[str, object] = {"name": name, "quantity": share.committed}
        if not any(Section3.fields()[field].problem(each) for field, each in values.items()):
            return values
    return {}


def _line_for(mission: Mission, agency: str, form: Section3) -> int | None:
    lines = _own_lines(mission, agency)
    if form.line:
        return None if form.line == _EXTRA else int(form.line)
    if [line.quantity for line in lines.values()] == [None]:
        return min(lines)
    for names in lines, {place: _as_listed(line) for place, line in lines.items()}:
        if (place := same_item(form.name, names)) is not None:
            return place
    # It may be one of them by another name, which would then count twice.
    if _unlisted(mission, agency):
        raise Refusal("No line has that name. Pick the one it is, or None of these.", "line")
    return None


def _taking_up(mission: Mission, agency: str, line: int, quantity: int) -> tuple[Mission, int]:
    """Finds or makes the share that a row of Section 3 describes, so that none counts twice."""
    ledger = mission.ledger
    unlisted = (p for p, each in mission.shares(agency).items() if each.row is None)
    place = next((p for p in unlisted if ledger.commitments[p].line == line), None)
    last = len(ledger.commitments)
    if place is None:
        part = any(each.part and each.line == line for each in mission.shares(agency).values())
        share = Share(line=line, provider=agency, quantity=quantity, part=part)
        return mission.but(ledger=ledger.committing(share)), last
    share = ledger.commitments[place]
    if quantity >= share.committed:
        total = quantity + share.moved(Move.STOOD_DOWN)
        moves = (m.but(quantity=m.quantity * quantity) for m in share.movements)
        movements = tuple(moves) if share.uncounted else share.movements
        ledger = ledger.with_commitment(place, quantity=total, uncounted=False, movements=movements)
        return mission.but(ledger=ledger), place
    releases = tuple(
        each.but(moves=(*each.moves, *((last, which) for p, which in each.moves if p == place)))
        for each in mission.releases
    )
    return mission.but(ledger=ledger.splitting(place, quantity), releases=releases), last


def _batches(mission: Mission, agency: str, line: int, quantity: int) -> Iterator[int]:
    """Parts the quantity among the line's shares, where it was sent in more than one."""
    for share in [each for each in _unlisted(mission, agency) if each.line == line][:-1]:
        if quantity <= share.committed:
            break
        yield share.committed
        quantity -= share.committed
    yield quantity


def _listing(mission: Mission, place: int, form: Section3, now: datetime) -> Mission:
    """Makes the share the next row of its agency's Section 3."""
    ledger, agency = mission.ledger, mission.ledger.commitments[place].provider
    row = sum(each.provider == agency and each.row is not None for each in ledger.commitments)
    ledger = ledger.with_commitment(place, row=row, listed_as=form.name, contact=form.contact)
    if form.arrival:
        # A time that has already gone by is a record, not a promise.
        told = form.arrival if form.arrival <= now else None
        ledger = ledger.with_commitment(place, eta=form.arrival, told_late=told)
    after, standing = mission.but(ledger=ledger), mission.providers[agency].standing
    return _released_already(after, place, now) if standing is Standing.RELEASED else after


def more_crews(before: Mission, after: Mission, confirmed: bool) -> list[Notice]:
    """CAL FIRE cannot commit more inmate crews unseen, since CDCR staffs each."""
    if not before.crews:
        return []
    pairs = zip(before.ledger.sums(), after.ledger.sums(), strict=False)
    raised = (was for was, now in pairs if now.asked and now.committed > was.committed)
    more = [was for was in raised if was.committed or before.crews_stopped]
    if not more:
        return []
    if not confirmed:
        agreed = f"CDCR and the EDO agreed to {more[0].committed:,}."
        if before.crews_stopped:
            agreed = "The crews were stopped, so count only those that came."
        raise Refusal(f"{agreed} Change it, or tick More than was asked.", "quantity")
    return inform("More crews are committed than were approved", AGENCY(CREW_AGENCIES[1]), EDO())


def _sent(mission: Mission) -> int:
    return sum(each.committed for each in mission.ledger.commitments)


def add_resource(mission: Mission, form: Section3, context: Context) -> Outcome[Mission]:
    agency, after, reply = context.party.area, mission, ""
    if (line := _line_for(mission, agency, form)) is None:
        line, item = len(mission.ledger.lines), form.name
        if not _own_lines(mission, agency) and same_item(item, mission.lines) is not None:
            item = f"{agency}'s part of the {item}"  # Or a total by item would count them twice.
        after = mission.but(ledger=mission.ledger.asking(Line(item=item, quantity=0)))
        if _own_lines(mission, agency) and not form.line:
            reply = "That matches no line of the request, so it is listed beside them."
    for quantity in _batches(after, agency, line, form.quantity):
        after = _listing(*_taking_up(after, agency, line, quantity), form, context.now)
    if context.party not in mission.agencies(*PROVIDING) and _sent(after) > _sent(mission):
        raise Refusal(f"{agency} is no longer tasked, so list only what it delivered.", "quantity")
    if mission.is_stopped(agency) and _sent(after) > _sent(mission):
        raise Refusal("The crews were stopped, so list only those that arrived.", "quantity")
    check_excess(mission, after, form.more)
    told = more_crews(mission, after, form.more)
    if left := [named(s.committed, after.lines[s.line]) for s in _unlisted(after, agency)]:
        reply = f"Still to list: {series(left)}."
    summary = f"{agency} listed a resource"
    return Outcome(
        after,
        summary,
        # Region only asks for Section 3, and the bot chases that.
        [*told, *inform(summary, mission.requester), Notice(mission.region, summary, minor=True)],
        form.facts(context.zone, "name", "quantity", "contact", "arrival"),
        reply=reply,
    )


def _released_already(mission: Mission, place: int, now: datetime) -> Mission:
    """Counts a share that was listed late in the release that let its agency go."""
    share, releases, at = mission.ledger.commitments[place], list(mission.releases), None
    if places := [p for p, each in enumerate(releases) if share.provider in each.agencies]:
        last = releases[places[-1]]
        moves = (*last.moves, (place, len(share.movements)))
        releases[places[-1]], at = last.but(moves=moves), last.at
    movement = Movement(move=Move.RELEASED, quantity=share.due(Move.RELEASED), at=at or now)
    return mission.but(ledger=mission.ledger.moving(place, movement), releases=tuple(releases))


def drop_sheet(mission: Mission, context: Context) -> Sheet:
    intro = ("Nobody will look for what you drop. The county is told why.",)
    return lines_sheet(mission, mission.short, mission.short, intro)


def drop(mission: Mission, form: GivingUp, context: Context) -> Outcome[Mission]:
    dropped = form.amounts(mission.short, most=mission.short)
    summary, out = "Part of the request is dropped", mission.agencies(Standing.UNAVAILABLE)
    # One that backed out must not bring back by Undo answer what is no longer wanted.
    after = mission.with_standing(Standing.UNAVAILABLE, out)
    return Outcome(
        after.dropping(dropped).but(drops=(*mission.drops, dropped)),
        summary,
        chase(summary, mission.requester, during=truths.LIVE, urgency=mission.news_urgency)
        + inform(summary, *mission.coordinators, *mission.agencies(Standing.ASKED)),
        facts(("Dropped", listing(mission, dropped))) + form.facts(context.zone, "reason"),
    )


def undo_drop(mission: Mission, form: Reason, context: Context) -> Outcome[Mission]:
    after = mission.dropping(mission.drops[-1], undo=True).but(drops=mission.drops[:-1])
    summary = "Drop taken back"
    details = short_facts(after) + form.facts(context.zone)
    return Outcome(after, summary, newly_owed(mission, after, summary), details)
