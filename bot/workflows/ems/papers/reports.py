"""The situation reports, and a poll's snapshot."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from bot.workflows.core.document import Box, Grid, Heading, NewPage, Part, checklist, row
from bot.workflows.core.papers.entries import lines, questions_box, spelled
from bot.workflows.core.wording import dotted
from bot.workflows.ems.papers.blank import Blank, EmsDossier
from bot.workflows.ems.poll.card import NOT_EMRESOURCE
from bot.workflows.ems.poll.state import COUNTED, Answer, Counts, Poll, available_in, totals
from bot.workflows.ems.sitrep.state import CONDITIONS, PROGNOSES, SitReps

# The labels that are too long for a column's heading.
_SHORT = {
    "medical": "Med/ surg",
    "pediatric_icu": "Ped ICU",
    "pediatrics": "Peds",
    "psychiatric": "Psych",
    "isolation": "Isol.",
    "operating": "OR",
    "ventilators": "Vents",
}
_COUNTS = {_SHORT.get(key, label): 0.62 for key, label in COUNTED.items()}


def _ticked(options: Sequence[str], chosen: str) -> str:
    return checklist({option: option == chosen for option in options})


def _sitreps(reports: SitReps, dossier: EmsDossier) -> Iterator[Part]:
    """A county's situation reports, the latest first, each on a page of its own."""
    for number, filed in reversed(list(enumerate(reports.filed, 1))):
        report = filed.report
        if number < len(reports.filed):
            yield NewPage()
        yield Heading(f"Report {number}")
        yield row(
            Box("Incident Name", reports.incident, width=1.6),
            Box("Operational Area", dotted(reports.county, reports.region), width=1.3),
            Box("Date", dossier.date(filed.at), width=0.8),
            Box("Time", dossier.time(filed.at), width=0.5),
            Box("Prepared by", filed.author, width=1.3),
        )
        yield row(
            Box("Report Type", _ticked(("Initial", "Update", "Final"), reports.type_of(number))),
            Box("Report Status", _ticked(("Advisory", "Alert"), report.status)),
            Box("System Condition", _ticked(list(CONDITIONS), report.condition)),
            Box("Prognosis", _ticked(PROGNOSES, report.prognosis)),
        )
        yield row(Box("Situation", report.situation, lines=3))
        yield row(
            Box("Priorities", report.priorities, lines=2), Box("Actions Taken", report.actions)
        )
        if changes := reports.changes(number, dossier.zone):
            yield row(Box("Changed Since the Last Report", lines(*spelled(changes))))
    yield from questions_box(dossier)


def _figures(
    answers: Collection[Answer], add: Callable[[Iterable[Answer]], Counts] = available_in
) -> list[str]:
    """The total for each column, or "?" if nobody has answered."""
    return [str(total) if answers else "?" for total in add(answers).values()]


def _hospital(poll: Poll, name: str, dossier: EmsDossier) -> tuple[str, ...]:
    if not (answer := poll.answers.get(name)):
        return name, dotted("Silent", poll.phones.get(name)), *_figures(()), "", ""
    decon = answer.decon and f"Decon {answer.decon.lower()}"
    status = dotted(answer.status, decon, *answer.situation)
    when = dossier.when(answer.at) + " by phone" * answer.phoned
    return name, status, *_figures([answer], totals), str(answer.capacity), when


def _snapshot(poll: Poll, dossier: EmsDossier) -> Iterator[Part]:
    yield row(
        Box("Incident Name", poll.incident, width=1.5),
        Box("Hospitals of", poll.scope),
        Box("Asked for by", lines(poll.filer, poll.caller), width=1.5),
        Box("Polled", dossier.when(poll.requested_at)),
        Box("Status", dossier.record.status, width=1.5),
    )
    rows = []
    for county, names in poll.counties.items():
        answers = poll.answers_in(county)
        rows.append((county, f"{len(answers)} of {len(names)}", *_figures(answers)))
    rows.append(("Total", poll.reporting, *_figures(poll.answers.values())))
    for name, answer in poll.answers.items():
        if answer.status != "Open":
            rows.append((name, f"{answer.status}: not counted", *_figures([answer], totals)))
    note = f"Available staffed beds. ? means no answer, not no beds. {NOT_EMRESOURCE}"
    yield Grid("By county", {"County": 2, "Reporting": 2} | _COUNTS, rows, note=note)
    columns = {"Hospital": 2.4, "Status": 2.2} | _COUNTS | {"Capacity": 0.9, "As of": 1.5}
    for county, names in poll.counties.items():
        yield Grid(county, columns, [_hospital(poll, name, dossier) for name in names])
    yield from questions_box(dossier)


BLANKS = (
    Blank(
        "sitrep", "Medical and Health Situation Report", SitReps, _sitreps, wanted=lambda r: r.filed
    ),
    Blank("havbed", "HAvBED Poll Snapshot", Poll, _snapshot, landscape=True),
)
