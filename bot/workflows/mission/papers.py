"""The paperwork of Mission Request Tasking."""

from collections.abc import Iterator
from typing import cast

from bot.workflows.core.document import Box, Document, Grid, Heading, Part, row
from bot.workflows.core.form import Form
from bot.workflows.core.ledger import Move
from bot.workflows.core.ledger_words import standing
from bot.workflows.core.papers.archive import Archive, ArchivePaper, Dossier
from bot.workflows.core.papers.entries import byline, decider, lines, log_grid, notices_grid
from bot.workflows.core.papers.ics213rr import Order, phone_list, resource_request
from bot.workflows.core.supply.papers import order_items
from bot.workflows.core.wording import count, dotted, folded
from bot.workflows.mission.deciding import NO_REIMBURSEMENT
from bot.workflows.mission.state import Mission
from bot.workflows.mission.tasking import Share

_SECTION_3 = {
    "Resource": 2.6,
    "Quantity": 1.1,
    "Contact": 2,
    "Expected": 1.7,
    "Arrived": 1.7,
    "Released": 1.7,
}
_LONGEST_REPEAT = 200
_FIGURES = ("Asked", "Committed", "Arrived", "Released", "Dropped", "Short")


def _mission(dossier: Dossier) -> Mission:
    return cast(Mission, dossier.record.state)


def _filer(dossier: Dossier) -> str:
    mission, filer = _mission(dossier), decider(dossier.events[0])
    if not mission.caller:
        return filer
    return f"{mission.caller}, {mission.requester}\nPhoned in; typed by {filer}"


def _request(dossier: Dossier) -> Iterator[Part]:
    record, mission = dossier.record, _mission(dossier)
    terms = mission.terms
    yield row(
        Box("Mission number", record.number or "None issued"),
        Box("Reference", record.reference),
        Box("Other numbers", lines(*mission.other_numbers)),
        Box("Status", record.status),
    )
    yield Heading("Section 1. Request")
    yield row(
        Box("Incident", terms.incident, width=2),
        Box("Operational Area", mission.county),
        Box("Region", mission.area),
    )
    yield row(
        Box("Requested by", _filer(dossier), width=2),
        Box("Received", dossier.when(mission.requested_at)),
        Box("Priority", record.card.priority),
    )
    yield row(Box("Requesting local agency", terms.local_agency), Box("Contact", terms.contact))
    yield row(Box("Mission", terms.mission, lines=2))
    yield row(Box("Resources", terms.resources))
    yield row(
        Box("Kind", terms.words("kind", record.procedure.zone)),
        Box("When needed", dossier.when(terms.needed_at)),
        Box("Duration", count(terms.hours, "hour") if terms.hours else ""),
        Box("Expected end", dossier.when(mission.expected_end)),
    )
    yield row(Box("Where needed", terms.location), Box("Support needed", terms.support))


def _item(mission: Mission, item: str) -> str:
    """A line that is the whole of a long text is not printed again."""
    whole = len(item) > _LONGEST_REPEAT and folded(item) == folded(mission.terms.resources)
    return "As under Resources" if whole else item


def _lines(mission: Mission) -> Grid:
    rows = []
    for sums in mission.ledger.sums():
        figures = (sums.committed, sums.arrived, sums.released)
        cells = [("Yes" if n else "No") if sums.uncounted else f"{n:,}" for n in figures]
        if sums.asked is None:
            cells = ["", *cells, *("Yes" if n else "No" for n in (sums.dropped, sums.is_short))]
        else:
            cells = [f"{sums.asked:,}", *cells, f"{sums.dropped:,}", f"{sums.short:,}"]
        if sums.listed:
            rows.append((dotted(_item(mission, sums.item), sums.unit), *cells))
    return Grid("Lines", {"Item": 3.4} | dict.fromkeys(_FIGURES, 1.0), rows)


def _approval(dossier: Dossier) -> Iterator[Part]:
    mission = _mission(dossier)

    def signed(*steps: str) -> str:
        return "\n\n".join(lines(e.summary, byline(dossier, e)) for e in dossier.steps(*steps))

    answers = (f"{agency}: {mission.standing_of(agency)}" for agency in mission.providers)
    verified = dossier.steps("verify")[-1:] if mission.verified else []
    yield Heading("Section 2. Approval")
    yield row(
        Box("Verification", lines(*(byline(dossier, event) for event in verified)), lines=2),
        Box("Agencies", lines(*answers)),
    )
    if mission.crews or dossier.steps("chief"):
        yield row(Box("Calls to the CAL FIRE Duty Chief", signed("chief")))
    endings = ("cancel", "withdraw", "reinstate", "close", "reopen")
    yield row(Box("Approval", signed("approve"), lines=2), Box("Closing", signed(*endings)))
    yield f"{NO_REIMBURSEMENT} This form tracks no costs."


def _section_3(dossier: Dossier) -> list[Grid]:
    when, mission = dossier.when, _mission(dossier)

    def moved(share: Share, move: Move) -> str:
        return lines(
            *(
                when(each.at) + (f" ({each.quantity:,})" if each.quantity < share.committed else "")
                for each in share.made(move)
            )
        )

    grids = [
        Grid(
            f"Section 3. Resources: {agency} ({mission.standing_of(agency)})",
            _SECTION_3,
            [
                (
                    each.listed_as or _item(mission, mission.ledger.lines[each.line].item),
                    "" if each.uncounted else f"{each.committed:,}",
                    each.contact,
                    when(each.eta),
                    moved(each, Move.ARRIVED),
                    moved(each, Move.RELEASED),
                )
                for each in mission.shares(agency).values()
            ],
            least=2,
        )
        for agency in (each.area for each in mission.suppliers)
    ]
    return grids or [Grid("Section 3. Resources", _SECTION_3, least=2)]


def _tasking_form(archive: Archive, form: Form) -> Document:
    dossier = archive.dossier()
    return Document(
        "Mission Request Tasking Form",
        dossier.name,
        (
            *_request(dossier),
            _lines(_mission(dossier)),
            *_approval(dossier),
            *_section_3(dossier),
            notices_grid("Notices given", dossier),
            log_grid("Log", dossier),
        ),
        exercise=dossier.record.state.exercise,
        footnote="This is not the state's official form.",
    )


def _order(archive: Archive, dossier: Dossier) -> Order:
    mission = _mission(dossier)
    terms, agencies = mission.terms, mission.suppliers
    items = order_items(
        mission, lambda sums: mission.approved_at and standing(sums), lambda share: share.contact
    )
    return Order(
        items,
        location=terms.location,
        requested_by=lines(_filer(dossier), terms.local_agency, terms.contact),
        approval=dossier.latest("approve"),
        suppliers=dossier.record.card.providers,
        supplier_contacts=phone_list(archive, {agency.area: agency for agency in agencies}),
        notes=lines(
            f"Mission: {terms.mission}",
            terms.hours and f"Duration: {count(terms.hours, 'hour')}",
            terms.support and f"Support needed: {terms.support}",
            NO_REIMBURSEMENT,
        ),
    )


PAPERS = (
    ArchivePaper("mission", "Mission Request Tasking form", _tasking_form),
    resource_request(_order),
)
