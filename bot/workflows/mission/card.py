"""A mission request as people read it."""

from collections.abc import Iterator
from zoneinfo import ZoneInfo

from bot.workflows.core.closing import called_off
from bot.workflows.core.ledger import Move
from bot.workflows.core.ledger_words import standing
from bot.workflows.core.prose import Fact, facts
from bot.workflows.core.state import Card
from bot.workflows.core.supply.filing import MISSING
from bot.workflows.core.supply.words import as_read, listed, listing, share_named, short_facts
from bot.workflows.core.wording import dotted, moment, series
from bot.workflows.mission.state import Mission
from bot.workflows.mission.tasking import PROVIDING, Share, Standing
from bot.workflows.mission.terms import Priority, Terms

_SHOWN_APART = ("incident", "mission", "resources", "priority", "kind", "location", "needed_at")


def _not_coming(mission: Mission, share: Share) -> int:
    """How many were stood down, unless the agency has since sent more for that line."""
    if not (lost := share.moved(Move.STOOD_DOWN)):
        return 0
    own = [each for each in mission.shares(share.provider).values() if each.line == share.line]
    return 0 if share in own[:-1] else lost


def share_words(mission: Mission, share: Share, zone: ZoneInfo) -> str:
    line, released_at = mission.ledger.lines[share.line], share.first(Move.RELEASED)
    some = share.due(Move.RELEASED) and f"{share.moved(Move.RELEASED):,} "
    quantity, lost = share.committed or share.quantity, _not_coming(mission, share)
    what = share_named(quantity, share, line)
    return dotted(
        f"{quantity:,} x {share.listed_as}" if share.listed_as else what,
        share.contact,
        lost and (f"{lost:,} more not coming" if share.committed else "not coming"),
        not lost and share.eta and f"arrival {moment(share.eta, zone)}",
        released_at and f"{some or ''}released {moment(released_at, zone)}",
    )


def _line_facts(mission: Mission) -> tuple[Fact, ...]:
    """How each line stands. Until the approval all of it is short, so that is left unsaid."""
    rows, ledger, off = [], mission.joint_ledger, called_off(mission)
    for line, sums in zip(ledger.lines, ledger.sums(), strict=True):
        offered = sums.offered and ("offered" if sums.uncounted else f"{sums.offered:,} offered")
        if sums.listed:
            stands = standing(sums, called_off=off) if mission.approved_at else offered
            rows.append(dotted(as_read(line, sums), stands))
    return listed("Lines", rows)


def _provider_lines(mission: Mission, agency: str, zone: ZoneInfo) -> Iterator[str]:
    provider = mission.providers[agency]
    asked = provider.standing is Standing.ASKED and provider.asked_for
    yield mission.standing_of(agency) + (
        f" for {listing(mission, mission.wanted_from(agency))}" if asked else ""
    )
    if rest := mission.rests.get(agency):
        yield f"asked for the rest: {listing(mission, rest)}"
    yield from (share_words(mission, each, zone) for each in mission.section_3(agency))
    for each in mission.joint_ledger.of(agency).values():
        # A sole agency's shares are already under Lines.
        news = each.eta or (len(mission.providers) > 1 and not each.uncounted)
        if news and each.row is None and (each.offered or each.committed):
            yield share_words(mission, each, zone)


def provider_facts(mission: Mission, zone: ZoneInfo) -> tuple[Fact, ...]:
    return tuple(
        Fact(label=agency, text="\n".join(_provider_lines(mission, agency, zone)))
        for agency in mission.providers
    )


def phoned_in(mission: Mission, zone: ZoneInfo) -> tuple[Fact, ...]:
    call = dotted(mission.caller, moment(mission.requested_at, zone))
    return facts(("Phoned in", mission.caller and call))


def card(mission: Mission, zone: ZoneInfo) -> Card:
    terms = mission.terms
    shown = [name for name in Terms.model_fields if name not in _SHOWN_APART]
    warnings = []
    if mission.briefed and mission.chief_confirms is False:
        warnings.append("The Duty Chief did not confirm the crews")
    if mission.seeking and mission.crews_at_work and not mission.staffed:
        absent = series(party.area for party in mission.missing_crew_agencies(*PROVIDING))
        lacking = "a new approval" if mission.offered else absent
        warnings.append(f"No crew can be sent without {lacking}")
    under_way = mission.approved_at and mission.seeking
    return Card(
        priority=terms.priority.title(),
        urgent=terms.priority is not Priority.ROUTINE,
        lifesaving=terms.priority is Priority.LIFESAVING and not mission.released,
        task=Fact(label="Mission", text=terms.mission),
        providers=series(party.area for party in mission.suppliers),
        facts=facts((MISSING, mission.missing))
        + (short_facts(mission) if under_way else ())
        + terms.facts(zone, "resources")
        + _line_facts(mission)
        # A phone may have no room for the last.
        + terms.facts(zone, "location", "needed_at")
        + provider_facts(mission, zone)
        + terms.facts(zone, *shown, *(["kind"] if mission.crews else []))
        + phoned_in(mission, zone),
        warnings=tuple(warnings),
    )
