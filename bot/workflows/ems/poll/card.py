"""A poll as people read it: the totals and who is silent, and behind them each hospital."""

from collections.abc import Iterator
from datetime import datetime
from zoneinfo import ZoneInfo

from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.state import Card
from bot.workflows.core.wording import count, dotted, moment, series, span
from bot.workflows.ems.poll.state import COUNTED, Answer, Poll, totals

NOT_EMRESOURCE = "This poll is not EMResource, and enters nothing there."
_MOST_NAMED = 7


def available(counts: list[int] | tuple[int, ...]) -> str:
    named = zip(COUNTED.values(), counts, strict=True)
    return ", ".join(f"{label} {number}" for label, number in named if number) or "none available"


def contact(poll: Poll, name: str) -> str:
    return f"{name}, {poll.phones.get(name, 'no phone listed')}"


def account(answer: Answer) -> str:
    return dotted(
        answer.status,
        available(answer.counts),
        f"capacity {answer.capacity}",
        answer.decon and f"decontamination {answer.decon.lower()}",
        *answer.situation,
        answer.phoned and "by phone",
    )


def summary(poll: Poll) -> tuple[Fact, ...]:
    by_county, subtotals = [], []
    for county, names in poll.counties.items():
        answers = poll.answers_in(county)
        subtotals += [counts] if (counts := totals(answers)) else []
        beds = available(counts) if counts else "beds unknown"
        by_county.append((county, dotted(f"{len(answers)} of {len(names)}", beds)))
    overall = zip(COUNTED.values(), map(sum, zip(*subtotals, strict=True)), strict=False)
    beds = "".join(f"\n{label}: {number}" for label, number in overall)
    silent = poll.silent
    named = "".join(f"\n{contact(poll, name)}" for name in silent[:_MOST_NAMED])
    if silent[_MOST_NAMED:]:
        named += f"\nand {len(silent) - _MOST_NAMED} more, under Open"
    turning_away = sum(answer.status != "Open" for answer in poll.answers.values())
    return facts(
        (f"Available, {poll.reporting}", beds or "Unknown until a hospital answers"),
        ("Not open to EMS traffic", count(turning_away, "hospital") if turning_away else ""),
        ("Silent", named),
        *(by_county if not poll.county else ()),
    )


def by_hospital(poll: Poll, zone: ZoneInfo, now: datetime) -> Iterator[Fact]:
    for county, names in poll.counties.items():
        for name in names:
            text = dotted("Silent", poll.phones.get(name, "no phone listed"))
            if answer := poll.answers.get(name):
                age = f"as of {moment(answer.at, zone)}, {span(now - answer.at)} ago"
                text = dotted(account(answer), poll.notes.get(name), age)
            yield Fact(label=f"{name} ({county})", text=text)


def card(poll: Poll, zone: ZoneInfo) -> Card:
    times = [answer.at for answer in poll.answers.values()]
    ends = dict.fromkeys(moment(end(times), zone) for end in (min, max) if times)
    unplaced = f"Not polled, since the hospitals table lacks them: {series(poll.unplaced)}"
    return Card(
        priority="Urgent",
        urgent=True,
        task=Fact(label="Bed poll", text=f"{poll.scope}. {NOT_EMRESOURCE}"),
        providers="",
        facts=facts(("Note", poll.note), ("Asked for by", poll.caller))
        + summary(poll)
        + facts(("Answers as of", " to ".join(ends))),
        warnings=(unplaced,) if poll.unplaced else (),
        annex=lambda now: by_hospital(poll, zone, now),
    )
