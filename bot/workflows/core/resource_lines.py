"""Reads lines out of what a requester types, and out of the box in which they are corrected.

A wrong number is worse than none, so a doubtful line has no quantity. Every word is kept, except
those that only join a list or open it, such as "and" and "we need".
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, chain, islice, takewhile

from bot.workflows.core.counts import ASKING, PREPOSITION, VERB, any_of, counted, has_count, head
from bot.workflows.core.counts import pattern as _pattern
from bot.workflows.core.ledger import Line
from bot.workflows.core.ledger_words import amount
from bot.workflows.core.refusal import Refusal

MOST_LINES = 12
# A name of more words than this is a sentence.
_MOST_WORDS = 6

_BULLET = _pattern(r"(?:[-*+>\u2013\u2014] |-(?=[a-z])|[\u2022\u25e6\u25aa\u00b7] ?|[a-l][.)] )")
_ORDINAL = _pattern(r"(?:^|(?<= ))\(?(\d{1,2})[.)] ")
_JOINT = _pattern(
    r"([()]|[,;.]? (?:and|&|\+|plus|as well as) |(?<!&amp)(?<!&#\d\d); ?|\u2022 ?"
    r"|, |(?<!\d),|,(?!\d)| / |(?<=[a-z]s)/(?=\d)"
    r"|(?<=[a-z]{3})(?<!approx)(?<!qty)(?<!gal)(?<!lbs)(?<!hwy)(?<!incl)\. |(?<=\d)\. )"
)
_COSTS = _pattern(r"(?:estimated? )?(?:costs?|budget)(?: estimates?)?(?=:?$)")
_HEADING = _pattern(rf"([^:]{{1,80}}(?=:)|{_COSTS.pattern})(?:: |:?$)")
_TOTAL = _pattern(rf"\b{any_of('total altogether')}")
_MADE_UP_OF = _pattern(
    r"(?::| -| incl(?:uding|\.)?| comprising| i\.?e\.?| (?:consisting|made up) of) "
)
# What tells some of a thing from the rest, and is no thing itself.
_KIND = _pattern(
    r"\b"
    + any_of(
        r"ada accessible standard regular small medium large x+l diesel gas electric "
        r"adult pediatric bariatric type\s\w{1,3}"
    )
)
_SO_MANY_OF_A_KIND = _pattern(rf"(\d[\d,]{{0,10}}) (?:of them )?{_KIND.pattern}")
# Before a second heading in one row, as in "Day: 4 nurses. Night: 2 nurses".
_NEXT_HEADING = _pattern(r"(?<=[.;,]) (?=[a-z][^.,;:]{0,30}: \d[\d,]* [a-z])")
_ONLY_ASKS = _pattern(rf"{ASKING}(?:resources? |items )?(?:needed |requested |the following )?")
_QUALITY = any_of(
    r"\w{3,}ed \w+able \w{3,}ly each both all any or but not no the asap please today tonight now "
    "tomorrow diesel gas electric small medium large x*l empty heavy high self if deliver \\w+day"
)
_VEHICLE = any_of("pick-?up truck flatbed suv van jeep utv atv vehicle ambulance engine")
_QUALIFIES = _pattern(
    rf"{PREPOSITION}(?!-)|{_QUALITY}(?:$| {PREPOSITION})|{any_of('or but not each both all the')}"
    rf"|type \w+$|[^a-z\d]|\d\S*(?: (?!{_VEHICLE})\S+)?$(?<![a-z]{{3}}s)"
    r"|\d+[ -](?:hour|hr|day|week)|\S+ or \w+er$|.* each$"
)
_NOTE = _pattern(
    rf"{any_of('eta poc contact asap notes?')}|{any_of('deliver report ship send needed')} "
    rf"{PREPOSITION}|call \d"
)
_CREW_SIZE = _pattern(rf".*\b(?:crew|team)s?, \w+ {any_of('people persons members men')}")
_TAIL = _pattern(rf"\b{PREPOSITION} ")
_OPEN_SERIES = _pattern(rf"(?:^|\b{any_of('types? highways hwys routes stations zones')} )\d+$")
_ONE_ROAD = _pattern(rf"\b{any_of('highway hwy route rte interstate sr us i')}\.?[ -]?\d+$")
# Not a few, nor a round number of fifties, which are how things are counted.
_MAYBE_A_ROAD = _pattern(r"(?:1[3-9]|[2-9]\d|\d(?![05]0)\d\d) (?!x )")
_OF_A_ROAD = _pattern(
    r"\b"
    + any_of(
        r"\w*ramps exits lanes shoulders bridges \w+passes culverts crossings intersections "
        r"junctions interchanges corridors areas closures detours \w*slides washouts repairs"
    )
    + "$"
)
_TIMES = re.compile(r"([0-9]{1,3}(?:,[0-9]{3}){1,2}|[0-9]{1,9}) x (\D.*)")
_EXACT = re.compile(r"(?:\?|([0-9]{1,3}(?:,[0-9]{3}){0,2}))(?: ([^|]+))? \| (.+)")


@dataclass(frozen=True)
class _Phrase:
    text: str
    heading: str = ""
    # Its number adds up other lines, or explains a cost.
    aside: bool = False

    def line(self) -> Line:
        line = Line(item=self.text) if self.aside else counted(self.text)
        return line.but(item=f"{line.item} ({self.heading})") if self.heading else line


def read_lines(text: str) -> tuple[Line, ...]:
    """The things asked for. Any beyond `MOST_LINES` share the last line, with no quantity."""
    rows = _rows(text)
    phrases = list(_phrases(rows))
    if not _is_a_list([each.text for each in phrases], len(rows)):
        return (Line(item=" ".join(rows)),) if rows else ()
    if len(phrases) <= MOST_LINES:
        return tuple(each.line() for each in phrases)
    first, rest = phrases[: MOST_LINES - 1], phrases[MOST_LINES - 1 :]
    last = "; ".join(f"{each.heading}: {each.text}" if each.heading else each.text for each in rest)
    return *(each.line() for each in first), Line(item=last)


def read_one_per_row(text: str) -> tuple[Line, ...]:
    """A line for each row, which is never split."""
    rows = _rows(text)
    if len(rows) > MOST_LINES:
        raise Refusal(f"That is {len(rows):,} lines, and a request holds at most {MOST_LINES}.")
    return tuple(map(_row_line, rows))


def written(lines: Iterable[Line]) -> str:
    """The text from which `read_one_per_row` gives each item, quantity and unit back."""
    return "\n".join(map(_row, lines))


def _row(line: Line) -> str:
    line = Line(item=" ".join(line.item.split()), quantity=line.quantity, unit=line.unit)
    if _row_line(usual := amount(line.quantity, line)) == line:
        return usual
    quantity = "?" if line.quantity is None else f"{line.quantity:,}"
    return f"{quantity} {line.unit}".strip() + f" | {line.item}"


def _row_line(row: str) -> Line:
    if exact := _EXACT.fullmatch(row):
        quantity = int(exact[1].replace(",", "")) if exact[1] else None
        return Line(item=exact[3], quantity=quantity, unit=exact[2] or "")
    if times := _TIMES.fullmatch(row):
        return Line(item=times[2], quantity=int(times[1].replace(",", "")))
    return counted(row)


def _rows(text: str) -> list[str]:
    return [" ".join(row.split()) for row in text.splitlines() if row.strip()]


def _is_a_list(phrases: list[str], rows: int) -> bool:
    if any(map(has_count, phrases)):
        return True
    # The commas of a long sentence part its clauses.
    wordy = len(phrases) > rows and any(len(each.split()) > _MOST_WORDS for each in phrases)
    return bool(phrases) and not wordy and not any(map(_is_prose, phrases))


def _with_notes(entries: Iterable[str]) -> Iterator[str]:
    """A row such as "Deliver by 0600" is no resource, so it goes with the row above."""
    held: list[str] = []
    for entry in entries:
        if held and not _NOTE.match(entry):
            yield ", ".join(held)
            held = []
        if entry := entry.strip(" ,;"):
            held.append(entry)
    yield ", ".join(held)


def _phrases(rows: list[str]) -> Iterator[_Phrase]:
    """A heading, such as a town's name, goes with each phrase below it."""
    heading, waiting, counting = "", False, False
    for row in chain.from_iterable(map(_by_heading, _with_notes(_entries(rows)))):
        found = _HEADING.match(row)
        if found and not waiting and _heads(found[1], rest := row[found.end() :]):
            heading = "" if _ONLY_ASKS.fullmatch(f"{found[1]} ") else found[1].strip()
            row, waiting = rest, bool(heading)
        for text in _split(row):
            total = counting and (_TOTAL.search(head(text)) or text.endswith(" in all"))
            waiting, counting = False, counting or has_count(text)
            yield _Phrase(text, heading, aside=bool(total or _COSTS.match(heading)))
    if waiting:
        yield _Phrase(heading)


def _by_heading(row: str) -> list[str]:
    found = _HEADING.match(row)
    return _NEXT_HEADING.split(row) if found and _heads(found[1], row[found.end() :]) else [row]


def _heads(label: str, rest: str) -> bool:
    first = next(_split(rest), "")
    if has_count(label) or has_count(f"{label}: {first}"):
        return False
    return not rest or (has_count(first) and not VERB.search(label.lower().replace("need", "")))


def _entries(rows: list[str]) -> Iterator[str]:
    """The rows without their bullets, and parted where they are numbered 1, 2, 3."""
    expected = 1
    for row in rows:
        row = row[bullet.end() :] if (bullet := _BULLET.match(row)) else row
        start = 0
        for found in _ORDINAL.finditer(row):
            counts = has_count(row[found.end() : found.end() + 80])
            if found[0].startswith("("):
                # "(2) pumps" is a count, and "(2) 4 pumps" is not.
                numbers = counts
            elif row.endswith(": ", 0, found.start()):
                # So is "Pumps: 1. Hoses: 2."
                numbers = found[1] == "1" and (counts or ")" in found[0])
            else:
                numbers = not found.start() or (start > 0 and int(found[1]) == expected)
            if numbers:
                yield row[start : found.start()]
                start, expected = found.end(), int(found[1]) + 1
        yield row[start:]


def _split(row: str) -> Iterator[str]:
    """The phrases of one row."""
    parts: list[str] = []
    before = ""
    counts = prose = trailing = False
    for joint, piece in _with_their_parts(_pieces(row.strip(" ,;."))):
        trailing = bool(parts) and (trailing or _has_tail(before) or bool(_NOTE.match(before)))
        if parts and not _starts_a_phrase(before, joint, piece, counts, prose, trailing):
            parts += joint, piece
            trailing = trailing or joint == ". "
        else:
            if parts:
                yield "".join(parts)
            parts, trailing = [piece], False
            counts = has_count(piece)
            prose = not counts and _is_prose(piece)
        before = piece
    if parts:
        yield "".join(parts)


def _with_their_parts(pieces: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Keeps "5 staff: 2 nurses and 3 aides" as one piece."""
    waiting = deque(pieces)
    while waiting:
        joint, piece = waiting.popleft()
        following = list(islice(waiting, MOST_LINES))
        for _ in range(_parts_among(piece, following) or _kinds_among(piece, following)):
            piece += "".join(waiting.popleft())
        yield joint, piece


def _parts_among(piece: str, following: list[tuple[str, str]]) -> int:
    """How many of the pieces that follow break this one's count down."""
    # As in "5 staff, including 2 nurses", where a comma comes before the first part.
    opener = 1 if following and _MADE_UP_OF.match(f" {following[0][1]}") else 0
    text = piece + "".join(chain(*following[:opener]))
    total, *first = _MADE_UP_OF.split(text, maxsplit=1)
    if not first or (left := _count(total.rstrip(",")) - _count(first[0])) <= 0:
        return 0
    counts = takewhile(bool, (_count(each) for _, each in following[opener:]))
    fitting = [each for each in accumulate(counts) if each <= left]
    # "Including" often names only one part, and then the list goes on.
    if " incl" in text.lower() and left not in fitting:
        return 0
    return opener + len(fitting)


def _kinds_among(piece: str, following: list[tuple[str, str]]) -> int:
    """The same for "15 toilets, 3 ADA and 12 standard", but not "5 large tarps and 2 small"."""
    kinds = takewhile(bool, (_SO_MANY_OF_A_KIND.fullmatch(each) for _, each in following))
    sums = list(accumulate(int(each[1].replace(",", "")) for each in kinds if each))
    if not sums or following[0][0] != ", " or _KIND.search(piece):
        return 0
    total = _count(piece)
    return sum(each <= total for each in sums)


def _count(phrase: str) -> int:
    return counted(phrase).quantity or 0


def _pieces(row: str) -> Iterator[tuple[str, str]]:
    """Each stretch of the row, after the comma or word that joins it on. Brackets stay whole."""
    joint, held, depth = "", list[str](), 0
    for place, part in enumerate(_JOINT.split(row)):
        depth = max(0, depth + (part == "(") - (part == ")"))
        if place % 2 == 0 or depth or part == ")":
            held.append(part)
        elif piece := "".join(held).strip():
            yield joint, piece
            joint, held = part, []
    if piece := "".join(held).strip():
        yield joint, piece


def _starts_a_phrase(
    before: str, joint: str, piece: str, counts: bool, prose: bool, trailing: bool
) -> bool:
    """Whether the piece is a new thing, or says more of the phrase that `before` ends."""
    mark = joint.strip()
    if (_NOTE.match(piece) and not has_count(piece)) or _CREW_SIZE.match(f"{before}, {piece}"):
        return False
    if mark in (";", "\u2022"):
        return has_count(piece) or not (prose or _QUALIFIES.match(piece))
    if has_count(piece):
        if mark == "." or piece.lower().split()[1:2] == ["type"]:
            return True
        if counts and _ONE_ROAD.search(before):
            return not _may_name_a_road(mark, piece)
        # "Types 1 and 2 engines", and "shelter for 200 people and 40 dogs".
        in_series = before[-1].isdigit() and (mark != "," or _OPEN_SERIES.search(before))
        in_tail = _tail_counts(before) and not (counts and mark.startswith(","))
        ends_in_count = in_series and has_count(before) and not has_count(before[:-1] + "_")
        return not (prose or in_tail or (in_series and not ends_in_count))
    if prose or trailing or mark == "." or _QUALIFIES.match(piece) or _is_prose(piece):
        return False
    # "Search and rescue team" is one thing, and "cots and blankets" two.
    return mark.startswith(",") or mark == "+" or before.endswith("s")


def _may_name_a_road(mark: str, piece: str) -> bool:
    """After "Hwy 70", "and 5 ramps" names a second road, and "and 99 onlookers" may."""
    doubtful = mark in ("and", "&", "/") and _MAYBE_A_ROAD.match(piece) and not counted(piece).unit
    return bool(doubtful or _OF_A_ROAD.search(head(piece)))


def _has_tail(piece: str) -> bool:
    item = counted(piece).item
    return head(item) != item


def _tail_counts(piece: str) -> bool:
    *earlier, last = _TAIL.split(counted(piece).item)
    return bool(earlier) and has_count(last) and not last.lower().startswith(("a ", "an "))


def _is_prose(phrase: str) -> bool:
    asked = re.sub(f"(?i)^{ASKING}", "", phrase)
    long = len(head(asked).split()) > _MOST_WORDS or len(asked.split()) > 2 * _MOST_WORDS
    return long or bool(VERB.search(asked))
