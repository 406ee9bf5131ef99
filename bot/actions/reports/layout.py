"""How a briefing reads: its counts, then each incident with its totals and each record once."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from datetime import datetime

from bot.actions.reports.briefing import Briefing, Standing
from bot.actions.reports.totals import by_item
from bot.workflows.core.memo import Line, section
from bot.workflows.core.money import dollars, total
from bot.workflows.core.procedure import words_for
from bot.workflows.core.state import Urgency
from bot.workflows.core.vocabulary import Vocabulary
from bot.workflows.core.wording import count, dotted, excerpt, folded, moment, span

_TASK = 100
_DETAIL = 200
_MOST_DETAILS = 6
_MOST_ITEMS = 20
# What about fills a phone's screen. Each incident takes the place of a row.
_ROWS_AT_A_GLANCE = 6
_INCIDENTS_AT_A_GLANCE = 4
_ITEMS_AT_A_GLANCE = 3
_WORDS_AT_A_GLANCE = 30

_EVENTS = ("new", "approved", "arrived", "short", "late")


def _named(event: str, words: Vocabulary) -> str:
    return words.arrived if event == "arrived" else event


def _events(standings: Sequence[Standing], words: Vocabulary, zeros: Container[str] = ()) -> str:
    """How many had each event. Those in `zeros` are given even if none did."""
    counted = {name: sum(bool(getattr(each, name)) for each in standings) for name in _EVENTS}
    return dotted(*(f"{n:,} {_named(e, words)}" for e, n in counted.items() if n or e in zeros))


def _opening(briefing: Briefing, period: str = "") -> list[Line]:
    nouns, zone = {each.numbered_noun for each in briefing.procedures}, briefing.procedures[0].zone
    noun = nouns.pop() if len(nouns) == 1 else "request"
    period = period or f"in the last {span(briefing.now - briefing.since)}"
    real = [each for each in briefing.standings if not each.record.state.exercise]
    states = [each.record.state for each in real if not each.record.state.ended]
    waiting, overdue = sum(s.undecided for s in states), sum(len(each.overdue) for each in real)
    under_way = len(states) - waiting
    none = f"No {noun}s under way" if waiting else f"No open {noun}s"
    counts = dotted(
        count(under_way, f"open {noun}") if under_way else none,
        f"{waiting} awaiting a decision",
        f"{sum(each.ended for each in real)} ended {period}",
        overdue and count(overdue, "overdue notice"),
        briefing.unreadable and f"{len(briefing.unreadable)} that cannot be read",
    )
    approves = any(each.has_approval for each in briefing.procedures)
    words = words_for(briefing.procedures)
    possible = [e for e in _EVENTS if _named(e, words) and (approves or e != "approved")]
    lines = [
        Line(text=counts),
        Line(lead=f"Since {moment(briefing.since, zone)}", text=_events(real, words, possible)),
    ]
    if briefing.unread:
        read = sum(not each.record.state.ended for each in briefing.standings)
        part = f"{read + briefing.unread:,} are open. This covers only the {read:,} foremost."
        lines.insert(0, Line(text=part))
    advice = "Nobody is chased for it. Work it by phone."
    unreadable = [Line(lead=each.name, text=advice) for each in briefing.unreadable]
    return lines + section("Cannot be read", unreadable)


def _by_incident(briefing: Briefing) -> list[list[Standing]]:
    """The incident with the most urgent record first, and exercises last."""
    grouped = defaultdict(list)
    for each in sorted(briefing.standings, key=lambda each: each.record.state.exercise):
        record = each.record
        grouped[record.state.exercise, folded(record.state.incident)].append(each)
    return list(grouped.values())


def _incident(standings: Sequence[Standing], most_items: int) -> Iterator[Line]:
    state = standings[0].record.state
    among = tuple(each.record.reference for each in standings)
    name = "EXERCISE " * state.exercise + excerpt(state.incident, _TASK)
    events = _events(standings, words_for(each.record.procedure for each in standings))
    yield Line(lead=f"{name}: {dotted(f'{len(among):,} in all', events)}", among=among)
    if totals := by_item(standings, most_items):
        yield Line(lead="Totals", text=totals, among=among)
    if cost := dollars(total(each.record.state.ledger.cents for each in standings)):
        yield Line(lead="Estimated cost of these", text=cost, among=among)


def _row(each: Standing, *words: object, details: Sequence[str] = ()) -> Line:
    record = each.record
    lead = dotted(record.card.priority, record.state.origin, *words)
    return Line(lead=record.name, text="\n".join((lead, *details)), record_id=record.id)


def _first(label: str, texts: Sequence[str]) -> list[str]:
    if not any(texts):
        return []
    more = [f"and {len(texts) - _MOST_DETAILS} more"] * (len(texts) > _MOST_DETAILS)
    shown = [excerpt(text, _DETAIL) for text in texts[:_MOST_DETAILS] if text]
    return [f"→ {label}: {text}" for text in shown + more]


def _whole_row(each: Standing, now: datetime) -> Line:
    record, state = each.record, each.record.state
    approval = each.approved and state.approval_time
    return _row(
        each,
        excerpt(record.card.task.text, _TASK),
        excerpt(record.card.providers, _TASK),
        record.status,
        span((record.since if state.ended else now) - state.requested_at),
        each.new and "new",
        approval and f"approved {record.when(approval)}",
        details=[
            *_first("Yours", each.owed),
            *_first("Still owed", () if each.owed else each.loose_ends),
            *_first("Late", each.late),
            *_first("Short", [each.short]),
            *_first(record.procedure.words.arrived.capitalize(), [each.arrived]),
            *(f"→ {clock.label}: {record.when(clock.due)}" for clock in record.deadlines[:2]),
        ],
    )


def _short_row(each: Standing) -> Line:
    events = (name for name in _EVENTS if getattr(each, name) and name != "approved")
    return _row(
        each,
        excerpt(each.record.card.task.text, _WORDS_AT_A_GLANCE),
        each.record.status,
        ", ".join(_named(name, each.record.procedure.words) for name in events),
        each.loose_ends and "something is still owed",
    )


def in_full(briefing: Briefing, period: str = "") -> list[Line]:
    """The whole briefing. `period` names the time that it covers, in place of its length."""
    lines = _opening(briefing, period)
    for standings in _by_incident(briefing):
        lines += _incident(standings, _MOST_ITEMS)
        lines += (_whole_row(each, briefing.now) for each in standings)
    return lines


def _is_notable(each: Standing) -> bool:
    happened = each.ended or bool(each.loose_ends) or any(getattr(each, name) for name in _EVENTS)
    return happened or each.record.urgency is Urgency.LIFESAVING


def at_a_glance(briefing: Briefing) -> list[Line]:
    """The same in about a screen: every count, and only the foremost records and items."""
    incidents = _by_incident(briefing)
    shown, others = incidents[:_INCIDENTS_AT_A_GLANCE], incidents[_INCIDENTS_AT_A_GLANCE:]
    eligible = {each.record.id for standings in shown for each in standings if _is_notable(each)}
    room = _ROWS_AT_A_GLANCE - len(shown)
    ranked = sorted(briefing.standings, key=lambda each: each.record.state.exercise)
    named = [each.record.id for each in ranked if each.record.id in eligible][:room]
    lines = _opening(briefing)
    for standings in shown:
        lines += _incident(standings, _ITEMS_AT_A_GLANCE)
        lines += (_short_row(each) for each in standings if each.record.id in named)
    if rest := len(briefing.standings) - len(named):
        further = others and f", and {count(len(others), 'more incident')}"
        lines.append(Line(text=f"{rest:,} not listed{further or ''}: see Full brief."))
    return lines
