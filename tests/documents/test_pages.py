import re
from io import BytesIO

import pytest
from pypdf import PdfReader

from bot.files.writing import render
from bot.workflows.core.document import Box, Document, Grid, Placard, checklist, row
from tests.documents.flood import WORDS, pages, text


def written(*parts, **more):
    return render(Document("Title", "R-1", parts, **{"exercise": False, **more}))


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ('<img src="x"/> &amp; </para>', '<img src="x"/> &amp; </para>'),
        ("Nguye\u0302\u0303n, Київ, Ωμέγα", "Nguyễn, Київ, Ωμέγα"),
        ("depth ≥ 3 → go", "depth ≥ 3 → go"),
        ("☑ tones ⚠️ late", "[X] tones (!) late"),
        ("水 🔥\ufe0f", "[U+6C34] [U+1F525]"),
        (checklist({"Water": True, "Cots": False}), "[X] Water [ ] Cots"),
    ],
)
def test_text_is_printed_as_typed_or_by_its_number(typed, printed):
    assert printed in text(written(row(Box("Label", typed))).content)


def test_every_font_is_embedded():
    [page] = PdfReader(BytesIO(written("Nguyễn →").content)).pages
    used = re.findall(rb"(/F\S+) [\d.]+ Tf[^/]*?Tj", page.get_contents().get_data())
    fonts = [page["/Resources"]["/Font"][name.decode()] for name in set(used)]
    assert len(fonts) == 3
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


@pytest.mark.parametrize("separator", [" ", "\n", "\n\n\n", ""])
def test_long_text_of_any_shape_runs_on_in_a_narrow_box_or_cell(separator):
    long = separator.join(WORDS)
    box = row(Box("", long), Box("", width=4))
    grid = Grid("", {"A": 1, "B": 4}, [("", ""), (long.upper(), "")])
    found = pages(written(box, grid).content)
    furniture = r"Title R-1 |Page \d+ of \d+|A B |\s"
    assert re.sub(furniture, "", " ".join(found)) == "".join(WORDS) + "".join(WORDS).upper()
    assert f"Page 2 of {len(found)}" in found[1]


@pytest.mark.parametrize("lines", range(52, 58))
def test_a_box_of_about_a_pages_height_is_placed(lines):
    assert WORDS[lines - 1] in text(written(row(Box("Label", "\n".join(WORDS[:lines])))).content)


def test_placards_take_a_landscape_page_each():
    placards = [Placard(f"4-F-ST1\nCOLU-ENG{n}", f"Region F, Engine {n}") for n in (1, 2)]
    file = written(*placards, landscape=True, exercise=True)
    first, _ = PdfReader(BytesIO(file.content)).pages
    sizes = {}
    first.extract_text(visitor_text=lambda words, *rest: sizes.update({words.strip(): rest[-1]}))
    assert (first.mediabox.width, first.mediabox.height) == (792, 612)
    assert sizes["COLU-ENG1"] > 100
    assert re.search("COLU-ENG2.*Region F, Engine 2", pages(file.content)[1])
    assert file.name == "EXERCISE-Title-R-1.pdf"


def test_a_file_name_holds_nothing_that_a_path_could_trip_on():
    document = Document("Report 07:00", "../Cañón <b>" + "x" * 300, ["Text"], exercise=False)
    assert re.fullmatch(r"Report-0700-Canon-b-x{80}\.pdf", render(document).name)
