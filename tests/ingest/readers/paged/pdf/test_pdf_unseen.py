"""A PDF says what its pages show: no hidden or struck text, and every visible annotation."""

import io
import logging

import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageDraw
from reportlab.lib.colors import Color
from reportlab.lib.utils import ImageReader

from harness import specimen
from harness.facts import errors, facts, published
from harness.typeset import to_pdf
from ingest.readers import read
from ingest.readers.paged.pdf.cross_check import cross_check
from parsers.act import parse_act
from schema.validation import validate
from tests.support.sheets import (
    annotation,
    box,
    contents,
    in_switched_off_layer,
    line,
    sheet,
    table,
    text,
)

pytestmark = pytest.mark.usefixtures("fonts")

HEAD = ["Наименование тарифа", "первое полугодие", "второе полугодие"]
# The steps fill the middle cell of the second row, whose text begins at 125, 250.
TABLE = table([HEAD, ["ставка потерь", "", "88,14"]])
OLD, NEW = text(125, 250, "2 107,18"), text(170, 250, "2 300,55", "red")
STRIKE, COVER = line(124, 253, 162, 253), box(122, 245, 45, 15)
RECT = (122, 245, 167, 260)
PATCH = "1 g 0 0 45 15 re f 0 g BT /T 10 Tf 3 5 Td (2 107,19) Tj ET"
PLACES = [{}, {"turned": 1}, {"rotate": 90}, {"turned": 3, "rotate": 180}, {"form": True}]


def picture(*, opaque):
    def step(canvas):
        image = Image.new("RGBA", (180, 60), "white" if opaque else (0, 0, 0, 0))
        if not opaque:
            ImageDraw.Draw(image).line((0, 32, 180, 24), "black", 4)
        canvas.drawImage(ImageReader(image), 122, 245, 45, 15, mask="auto")

    return step


def clipped(canvas):
    path = canvas.beginPath()
    path.rect(0, 0, 50, 50)
    canvas.clipPath(path, stroke=0)
    OLD(canvas)


def cell(*steps, **place):
    ((head, row),) = contents(sheet(TABLE, *steps, **place))
    assert (head, row[::2]) == (HEAD, ["ставка потерь", "88,14"])
    return row[1]


HIDDEN = {
    "white box": (OLD, COVER),
    "black box": (OLD, box(122, 245, 45, 15, "black")),
    "unpainted": (text(125, 250, "2 107,18", mode=3),),
    "white": (text(125, 250, "2 107,18", "white"),),
    "as its ground": (box(122, 245, 45, 15, "navy"), text(125, 250, "2 107,18", "navy")),
    "clipped": (clipped,),
    "speck": (text(125, 250, "2 107,18", size=0.5),),
}
STRUCK = {
    "line": (OLD, STRIKE),
    "line under the text": (STRIKE, OLD),
    "red line": (OLD, line(124, 253, 162, 253, colour="red")),
    "double line": (OLD, line(124, 252, 162, 252), line(124, 254, 162, 254)),
    "thin box": (OLD, box(125, 252.5, 36, 0.5, "black")),
    "with its footnote": (OLD, text(160.2, 254, "1", size=7), line(124, 253, 164, 253)),
}


@pytest.mark.parametrize("place", PLACES, ids=str)
@pytest.mark.parametrize("name", HIDDEN | STRUCK)
def test_an_unseen_figure_gives_way_to_the_seen_one_with_a_warning(name, place):
    steps = (*(HIDDEN | STRUCK)[name], NEW)
    assert cell(*steps, **place) == "2 300,55"
    (warning,) = read(sheet(TABLE, *steps, **place)).findings
    assert ("107,18" in warning.message, "struck" in warning.message) == (True, name in STRUCK)
    assert (warning.place.page, warning.place.row, warning.place.cell) == (1, 2, 2)


@pytest.mark.parametrize(
    "steps",
    [
        (text(125, 250, "2 107,18", Color(0, 0, 0, alpha=0)),),
        (in_switched_off_layer(OLD),),
        (OLD, annotation("StrikeOut", RECT, QuadPoints="[122 259 165 259 122 247 165 247]")),
        (OLD, annotation("Square", RECT, IC="[1 1 1]", C="[1 1 1]")),
    ],
    ids=["clear", "layer", "strike-out annotation", "square annotation"],
)
def test_other_ways_of_hiding(steps):
    assert cell(*steps, NEW) == "2 300,55"


@pytest.mark.parametrize("place", PLACES, ids=str)
@pytest.mark.parametrize("cover", [COVER, picture(opaque=True)], ids=["box", "picture"])
@pytest.mark.parametrize("new", ["2 107,19", "2 107,18", "999,00"])
def test_a_patch_in_the_very_spot_replaces_the_figure(new, cover, place):
    assert cell(OLD, cover, text(125, 250, new), **place) == new


def test_a_patch_is_not_struck_by_a_line_that_it_covers():
    assert cell(OLD, STRIKE, COVER, text(125, 250, "2 107,19")) == "2 107,19"


UNCLEAR = {
    "thousands covered": (OLD, box(122, 245, 9, 15)),
    "last digit covered": (OLD, box(155, 245, 9, 15)),
    "comma covered": (OLD, box(147.6, 245, 2.4, 15)),
    "lower half covered": (OLD, box(122, 245, 45, 8.5)),
    "one digit patched": (OLD, box(155, 245, 9, 15), text(155, 250, "9")),
    "partly struck": (OLD, line(140, 253, 162, 253)),
    "struck aslant": (OLD, line(124, 248, 162, 259)),
    "struck by a picture": (OLD, picture(opaque=False)),
    "struck by a thick bar": (OLD, box(124, 252, 38, 3.1, "red")),
    "overprinted": (OLD, text(125, 250, "2 107,19")),
    "overprinted in red": (OLD, text(126, 251, "3 555,00", "red")),
    "a note with no drawing": (OLD, annotation("FreeText", RECT, Contents="(3 555,00)")),
    "under a patch in a layer": (OLD, annotation("Stamp", RECT, PATCH, switched_off=True)),
    "covered by a drawing": (OLD, COVER, *(line(x, 247, x + 5, 258) for x in range(125, 160, 4))),
}


@pytest.mark.parametrize("name", UNCLEAR)
def test_an_unclear_figure_is_doubted(name):
    assert cell(*UNCLEAR[name]) == "?"


SEEN = {
    "red": (text(125, 250, "2 107,18", "red"),),
    "grey": (text(125, 250, "2 107,18", "silver"),),
    "white on navy": (box(122, 245, 45, 15, "navy"), text(125, 250, "2 107,18", "white")),
    "red on green": (box(122, 245, 45, 15, "#008200"), text(125, 250, "2 107,18", "red")),
    "two colours": (text(125, 250, "2"), text(132.5, 250, "107,18", "red")),
    "large and red": (text(125, 250, "2 107,18", "red", 14),),
    "tiny": (text(125, 250, "2 107,18", size=4),),
    "outlined": (text(125, 250, "2 107,18", "white", mode=1),),
    "underlined": (OLD, line(124, 249, 162, 249)),
    "highlighted": (
        OLD,
        annotation("Highlight", RECT, C="[1 1 0]", QuadPoints="[122 259 165 259 122 247 165 247]"),
    ),
    "under a hidden patch": (OLD, annotation("FreeText", RECT, PATCH, F=2)),
    "under a patch for print": (OLD, annotation("FreeText", RECT, PATCH, F=36)),
    "under a sticky note": (OLD, annotation("Text", (200, 255, 215, 268), Contents="(1,11)")),
    "typed with no drawing": (annotation("FreeText", RECT, Contents="(2 107,18)"),),
    "a field with no drawing": (annotation("Widget", RECT, FT="/Tx", V="(2 107,18)"),),
}


@pytest.mark.parametrize("name", SEEN)
def test_a_seen_figure_stands(name):
    assert cell(*SEEN[name]) == "2 107,18"
    assert not read(sheet(TABLE, *SEEN[name])).findings


@pytest.mark.parametrize("place", [{}, {"rotate": 90}, {"crop": (10, 100, 390, 350)}], ids=str)
@pytest.mark.parametrize("kind", ["FreeText", "Stamp", "Widget"])
def test_an_annotation_over_a_figure_replaces_it(kind, place):
    assert cell(OLD, annotation(kind, RECT, PATCH), **place) == "2 107,19"


def test_a_number_and_a_date_in_fields_stand_in_their_blanks():
    def fields(canvas):
        for x, value in ((32, "22.11.2024"), (108, "76/14")):
            style = {"fontSize": 10, "borderWidth": 0, "fillColor": Color(0, 0, 0, alpha=0)}
            canvas.acroForm.textfield(value, x=x, y=347, width=60, height=13, **style)

    blanks = text(20, 350, "от ____________ № ________")
    assert contents(sheet(blanks, fields)) == ["от 22.11.2024 № 76/14"]


def test_a_row_struck_from_border_to_border_is_left_out_and_not_cut_in_two():
    rows = [HEAD, ["ставка", "1,11", "2,22"], ["плата", "3,33", "4,44"]]
    data = sheet(table(rows), line(20, 253, 320, 253))
    assert contents(data) == [[HEAD, ["", "", ""], rows[2]]]


def test_a_table_that_is_crossed_out_is_doubted():
    data = sheet(table([HEAD, ["ставка", "1,11", "2,22"]]), line(20, 240, 320, 300))
    assert contents(data) == [[HEAD, ["ставка", "?", "?"]]]


def test_a_rule_through_a_label_is_no_strike():
    rows = [HEAD, ["", "1,11", "2,22"], ["", "3,33", "4,44"]]
    (found,) = contents(sheet(table(rows), text(25, 237, "ставка")))
    assert [row[1:] for row in found] == [row[1:] for row in rows]
    assert "ставка" in (found[1][0], found[2][0])


def test_a_row_outside_the_crop_box_is_left_out():
    data = sheet(table([HEAD, ["ставка", "1,11", "2,22"]]), crop=(0, 268, 400, 400))
    assert contents(data) == [[HEAD, ["", "", ""]]]
    assert "«1,11» is outside the page" in read(data).findings[0].message


def test_half_a_date_does_not_pass_for_a_date():
    (found,) = contents(sheet(text(20, 350, "до 31.12.2024 года"), box(32, 345, 5.5, 15)))
    assert found == "до \ufffd1.12.2024 года"


def test_camelot_does_not_bring_back_a_covered_figure():
    source = specimen("ark")
    document, file = pdfium.PdfDocument(to_pdf(source)), io.BytesIO()
    values = parse_act(read(to_pdf(source))).appendices[0].values
    place = next(value.place for value in values if value.text == "2 851,51")
    left, top, right, bottom = place.box
    drawing = "1 g 0 0 200 200 re f 0 g BT /T 10 Tf 3 5 Td (2 860,00) Tj ET"
    rect = (left + 1, 595 - bottom + 1, right - 1, 595 - top - 1)
    patched = pdfium.PdfDocument(sheet(annotation("FreeText", rect, drawing), text(0, 0, " ")))
    page = patched[0]
    page.set_mediabox(0, 0, 842, 595)
    page.insert_obj(document.page_as_xobject(place.page - 1, patched).as_pageobject())
    page.gen_content()
    document.del_page(place.page - 1)
    document.import_pages(patched, index=place.page - 1)
    document.save(file)

    layout = read(file.getvalue())
    act = parse_act(layout)
    act = validate(
        cross_check(file.getvalue(), layout, act, {v.place for v in act.appendices[0].values})
    )
    assert (facts(act), errors(act)) == (published(source.replace("2 851,51", "2 860,00")), set())
    (value,) = (value for value in act.appendices[0].values if value.text == "2 860,00")
    assert value.cross_checked is False


def test_the_log_says_how_a_page_was_read_and_what_was_left_out(caplog):
    caplog.set_level(logging.INFO, "tarifnik")
    read(sheet(TABLE, text(20, 275, "КОПИЯ", "red", 30), rotate=90))
    assert "page 1: its text layer is sound and is read, turned by 90°" in caplog.text
    assert "page 1: left out a stamp or a watermark: 'КОПИЯ'" in caplog.text
