import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.workflows.core.ledger import Line
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.resource_lines import MOST_LINES, read_lines, read_one_per_row, written

PUMPS_AND_LOADERS = "2|pumps; 3|loaders"
READINGS = {
    "20,000 sandbags, 2 pumps and a crew": "20000|sandbags; 2|pumps; 1|crew",
    "2 loaders and 4 dump trucks, with operators": "2|loaders; 4|dump trucks, with operators",
    "2 6-inch pumps": "2|6-inch pumps",
    "two 6 inch pumps": "2|6 inch pumps",
    '2 x 6" pumps': '2|6" pumps',
    "a 20 person crew": "1|20 person crew",
    "2 500 gallon tenders": "2|500 gallon tenders",
    "3 4x4 trucks": "3|4x4 trucks",
    "5 Type 3 engines": "5|Type 3 engines",
    "Type 3 engine x2": "2|Type 3 engine",
    "20k sandbags": "20000|sandbags",
    "1.5k cots": "1500|cots",
    "2000 sandbags": "2000|sandbags",
    "a dozen cots and twenty-five blankets": "12|cots; 25|blankets",
    "two hundred cots": "200|cots",
    "Six (6) nurses": "6|nurses",
    "about 500 cots": "500|cots (about)",
    "10 pallets of water": "10|pallets|water",
    "water: 10 pallets": "10|pallets|water",
    "500 gal diesel": "500|gal|diesel",
    "300 feet of 2 inch hose": "300|feet|2 inch hose",
    "1 search and rescue team": "1|search and rescue team",
    "500 cots and blankets": "500|cots; blankets",
    "2 pumps, sandbags and a crew": "2|pumps; sandbags; 1|crew",
    "2 pumps, diesel": "2|pumps, diesel",
    "2 engines, Type 3": "2|engines, Type 3",
    "2-3 pumps and 4 hoses": "2-3 pumps; 4|hoses",
    "2 pumps for 3 days and a crew": "2|pumps for 3 days; 1|crew",
    "2 pumps for Oroville, Gridley and Biggs": "2|pumps for Oroville, Gridley and Biggs",
    "4 signs for Highway 70, 2 flaggers": "4|signs for Highway 70; 2|flaggers",
    "4 signs for Highways 70 and 99 ramps": "4|signs for Highways 70 and 99 ramps",
    "4 signs for Hwy 70 and 99 ramps": "4|signs for Hwy 70 and 99 ramps",
    "4 signs for Highways 70 and 99": "4|signs for Highways 70 and 99",
    "2 loaders for Hwy 70 and 4 dump trucks": "2|loaders for Hwy 70; 4|dump trucks",
    "2 loaders for Hwy 70 and 99 onlookers": "2|loaders for Hwy 70 and 99 onlookers",
    "2 loaders for I-5 & 162 drivers": "2|loaders for I-5 & 162 drivers",
    "2 loaders for Hwy 70 and 500 sandbags": "2|loaders for Hwy 70; 500|sandbags",
    "2 loaders for Hwy 70 and 20 tons of rock": "2|loaders for Hwy 70; 20|tons|rock",
    "2 loaders to clear Hwy 70, 4 dump trucks": "2|loaders to clear Hwy 70; 4|dump trucks",
    "3 pumps, 4x4 pickup": "3|pumps; 4x4 pickup",
    "3 trucks, 4x4 preferred": "3|trucks, 4x4 preferred",
    "2 pumps 6 inch": "2|pumps 6 inch",
    "2 Cat 950 loaders": "2|Cat 950 loaders",
    "2 crews (1 boss, 19 sawyers), a dozer": "2|crews (1 boss, 19 sawyers); 1|dozer",
    "2 loaders with operators and 4 trucks": "2|loaders with operators; 4|trucks",
    "2 pumps. Deliver to 100 Main St, Oroville": "2|pumps. Deliver to 100 Main St, Oroville",
    "The levee is failing. Need 2 pumps.": "The levee is failing; 2|pumps",
    "Oroville:\n2 pumps\nGridley: 3 pumps": "2|pumps (Oroville); 3|pumps (Gridley)",
    "2 Type 1 and 3 Type 3 engines": "2|Type 1; 3|Type 3 engines",
    "2 strike teams, 5 engines each": "2|strike teams, 5 engines each",
    "2 crews, 20 people": "2|crews, 20 people",
    "2 nurses, 12 hour shifts": "2|nurses, 12 hour shifts",
    "pumps x2\nDeliver by 0600\n3 hoses": "2|pumps, Deliver by 0600; 3|hoses",
    "5 staff as follows:\n2 nurses\n3 aides": "5 staff as follows:; 2|nurses; 3|aides",
    "up to 5 staff as follows:\n2 nurses\n3 aides": "up to 5 staff as follows:; 2|nurses; 3|aides",
    "5 staff: 2 nurses and 3 aides": "5|staff: 2 nurses and 3 aides",
    "5 staff - 2 nurses, 3 aides. 4 cots": "5|staff - 2 nurses, 3 aides; 4|cots",
    "5 staff, including 2 nurses, 3 aides": "5|staff, including 2 nurses, 3 aides",
    "5 staff made up of 2 nurses; 3 aides\n4 cots": "5|staff made up of 2 nurses; 3 aides; 4|cots",
    "15 toilets, 3 ADA and 12 standard": "15|toilets, 3 ADA and 12 standard",
    "40 toilets, 10 of them ADA, 2 pumps": "40|toilets, 10 of them ADA; 2|pumps",
    "6 engines, 4 type 1 and 2 type 3": "6|engines, 4 type 1 and 2 type 3",
    "4 type 1 engines, 2 type 3": "4|type 1 engines; 2|type 3",
    "5 large tarps, 2 small": "5|large tarps; 2|small",
    "2 pumps, 5 diesel": "2|pumps; 5|diesel",
    "4 pumps, 2 dozer and 2 loader": "4|pumps; 2|dozer; 2|loader",
    "6 staff: 2 nurses, 4 aides; 2 vans": "6|staff: 2 nurses, 4 aides; 2|vans",
    "6 staff: 2 nurses, 3 aides, 50 cots": "6|staff: 2 nurses, 3 aides; 50|cots",
    "9 responders, i.e. 3 medics and 6 EMTs": "9|responders, i.e. 3 medics and 6 EMTs",
    "15 toilets including 3 ADA, plus 5 sinks": "15|toilets including 3 ADA; 5|sinks",
    "30 radios incl. 5 spares, 10 chargers": "30|radios incl. 5 spares; 10|chargers",
    "1 trailer containing 100 cots and 200 tarps": "1|trailer containing 100 cots and 200 tarps",
    "Biggs :\n2 pumps": "2|pumps (Biggs)",
    "Day: 4 nurses. Night: 2 nurses.": "4|nurses (Day); 2|nurses (Night)",
    "Site 1: 2 pumps; Site 2: 3 pumps": "2|pumps (Site 1); 3|pumps (Site 2)",
    "2 pumps including hoses, 3 loaders": "2|pumps including hoses; 3|loaders",
    "2 nurses\n3 aides\nTotal: 5": "2|nurses; 3|aides; Total: 5",
    "2 nurses, 3 aides, 5 staff in all": "2|nurses; 3|aides; 5 staff in all",
    "2 pumps, 3 trucks for a total of 4 days": "2|pumps; 3|trucks for a total of 4 days",
    "500 cots total, 20 tents": "500|cots total; 20|tents",
    "2 pumps\nCost estimate\n16 people": "2|pumps; 16 people (Cost estimate)",
    "Costs:\n2 travelers\nOroville:\n3 pumps": "2 travelers (Costs); 3|pumps (Oroville)",
    "1. pumps\n2. loaders": "pumps; loaders",
    **dict.fromkeys(
        (
            "2 pumps\n3 loaders",
            "- 2 pumps\r\n\r\n* 3 loaders",
            "• 2 pumps • 3 loaders",
            "1. 2 pumps\n2. 3 loaders",
            "1) 2 pumps 2) 3 loaders",
            "(1) 2 pumps (2) 3 loaders",
            "2 pumps; 3 loaders;",
            "2 pumps,3 loaders",
            "2 pumps & 3 loaders",
            "2 pumps + 3 loaders",
            "We need two pumps, and three loaders.",
            "Resources needed:\n2 pumps\n3 loaders",
            "2x pumps, 3 x loaders",
            "pumps x2 and loaders x 3",
            "(2) pumps, (3) loaders",
            "pumps (2), loaders (3)",
            "qty 2 pumps; loaders qty: 3",
            "pumps: 2. loaders: 3.",
            "Need: 1. 2 pumps 2. 3 loaders",
            "pumps: 2, loaders: 3",
            "pumps - 2\nloaders = 3",
        ),
        PUMPS_AND_LOADERS,
    ),
}
NO_COUNT = """Type 3 engine
6-inch pump
6 inch pumps
6" pumps
2 1/2 inch hose
500 gallon tenders
500 gal water tender
Tender (500 gallons)
100 kW generators
10k forklift
20 person crew
4x4 trucks
4 wheel drive trucks
2 x 4 lumber
4 x 8 ft plywood
lumber 2 x 4
24 hour security
24/7 security
3 days of meals
800 MHz radios
2 way radios
911 dispatchers
2019 Ford pickups
0800 briefing
12 March delivery
100 Main St
2 blocks from Main St
Highways 70 and 99
2 loaders 4 dump trucks 500 sandbags
1 loader 4 dump trucks
two loaders four dump trucks
Highway 70 closure support
I-5 detour signs
Highway: 70
Engine 31
Duration (in days): 80
101 southbound signs
2 extra days
Type 1 and 2 engines
Type 1, 2 or 3 engines
between 2 and 4 pumps
2 to 4 pumps
2 - 4 pumps
one or two pumps
20 000 sandbags
1.5 tons of sand
two hundred fifty cots
two (3) pumps
a few pumps
a couple of pumps
2 guards per shelter
$5,000 for fuel
530-555-0100
Shelter for 200 people and 40 dogs
3 homes are flooded and a bridge is out
Help with debris removal along the river, the park and the fairground""".splitlines()


def told(lines):
    parts = ((line.quantity, line.unit, line.item) for line in lines)
    return "; ".join("|".join(str(part) for part in each if part) for each in parts)


@pytest.mark.parametrize(("typed", "reading"), READINGS.items())
def test_lists_and_counts_are_read(typed, reading):
    assert told(read_lines(typed)) == reading


@pytest.mark.parametrize("typed", NO_COUNT)
def test_what_is_not_plainly_a_count_stays_as_typed(typed):
    assert read_lines(typed) == (Line(item=typed),)


def test_what_does_not_fit_shares_the_last_line():
    lines = read_lines(", ".join(f"{number} pumps" for number in range(2, 16)))
    assert [line.quantity for line in lines] == [*range(2, 13), None]
    assert lines[-1].item == "13 pumps; 14 pumps; 15 pumps"


def test_a_corrected_row_is_never_split():
    lines = read_one_per_row("2 pumps and 3 hoses\n\n40 x sand\n2 x 4 lumber")
    assert told(lines) == "2|pumps and 3 hoses; 40|sand; 2 x 4 lumber"


def test_too_many_corrected_rows_are_refused():
    with pytest.raises(Refusal, match="13 lines"):
        read_one_per_row("2 pumps\n" * 13)


def test_lines_are_written_as_people_write_them():
    lines = read_lines("20,000 sandbags, 10 pallets of water, Type 3 engine")
    assert written(lines) == "20,000 x sandbags\n10 pallets of water\nType 3 engine"


WORDS = sorted({word for typed in (*READINGS, *NO_COUNT) for word in typed.split(" ")})
LISTS = st.lists(st.sampled_from([*WORDS, *"\n,;.:()|?", "Zebra"]), max_size=40).map(" ".join)


@given(st.text() | LISTS)
def test_any_text_gives_lines_that_keep_its_words_and_can_be_written_back(typed):
    lines = read_lines(typed)
    assert bool(typed.strip()) <= len(lines) <= MOST_LINES
    assert all(line.item.strip() for line in lines)
    kept = told(lines)
    for word in re.findall(r"Zebra|pumps|gallon|Oroville|Highway", typed):
        assert kept.count(word) >= typed.count(word)
    assert read_one_per_row(written(lines)) == lines


@given(LISTS, st.none() | st.integers(0, 999_999_999), st.sampled_from(["", "cases", "skids"]))
def test_any_line_can_be_written_back(item, quantity, unit):
    line = Line(item=" ".join(item.split()) or "pumps", quantity=quantity, unit=unit)
    assert read_one_per_row(written([line])) == (line,)


@pytest.mark.parametrize(
    "repeated", ["1", "a ", "2 pumps, ", "(", "1. ", "x: ", "for 2 ", "(1) ", "2 pumps 6 inch "]
)
def test_a_very_long_text_is_read(repeated):
    assert 1 <= len(read_lines(repeated * (60_000 // len(repeated)))) <= MOST_LINES
