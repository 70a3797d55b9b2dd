"""What floats over a sheet, or stands in its margins and comments, is accounted for."""

import io
import struct

import openpyxl
import pytest
from openpyxl.chart import BarChart
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from PIL import Image as Pillow

from harness import specimen
from harness.facts import entries, errors, extracted, facts, published, with_fate
from harness.office import unzipped, zipped
from ingest.readers.office.workbooks.drawings import add_xls_drawings
from ingest.readers.office.workbooks.model import Area, Sheet
from tests.support import workbooks

TEXT = specimen("transmission-stacked")
CELLS = workbooks.entries(TEXT)
RATE = next(cell for cell in CELLS if cell.text == "2,21722")
OTHERS = {fact for fact in published(TEXT) if "2217.22" not in fact}


def edited(edit):
    book = openpyxl.load_workbook(io.BytesIO(workbooks.to_xlsx(CELLS)))
    edit(book.active)
    return workbooks.saved(book)


def add_picture(sheet, width, height, cell):
    Pillow.new("1", (width, height)).save(file := io.BytesIO(), "PNG")
    sheet.add_image(Image(file), cell)


def test_an_emblem_a_footer_and_a_comment_are_quiet():
    def edit(sheet):
        add_picture(sheet, 70, 80, "D1")
        sheet.oddFooter.center.text = "&12Страница &P, Якутск, 677000"
        sheet["A1"].comment = Comment("было 7,11111", "")

    act = extracted(edited(edit))
    assert (facts(act), errors(act)) == (published(TEXT), set())
    assert "7,11111" in with_fate("not_ours", edited(edit))


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda sheet: add_picture(sheet, 700, 200, "A90"), "a picture"),
        (lambda sheet: add_picture(sheet.parent.create_sheet(), 700, 200, "A1"), "a picture"),
        (lambda sheet: sheet.add_chart(BarChart(), "A90"), "a chart"),
        (lambda sheet: sheet.parent.create_chartsheet().add_chart(BarChart()), "a chart"),
        (lambda sheet: setattr(sheet.oddHeader.left, "text", "НН 7,11111"), "header"),
    ],
)
def test_what_is_not_read_is_unread_with_its_reason(edit, reason):
    (unread,) = (entry for entry in entries(edited(edit)) if entry.fate == "unread")
    assert reason in unread.reason
    assert published(edited(edit)) == published(TEXT)


def test_a_text_box_holds_the_cell_under_it_and_no_other():
    def corner(name, more):
        row, column = RATE.row - 1 + more, RATE.column - 1 + more
        return f"<{name}><col>{column}</col><row>{row}</row></{name}>"

    parts = unzipped(edited(lambda sheet: add_picture(sheet, 9, 9, "A1")))
    box = "<sp><spPr/><txBody><p><r><t>7,11111</t></r></p></txBody></sp>"
    anchor = f"<twoCellAnchor>{corner('from', 0)}{corner('to', 1)}{box}</twoCellAnchor>"
    document = zipped(parts | {"xl/drawings/drawing1.xml": f"<wsDr>{anchor}</wsDr>".encode()})
    assert (published(document), with_fate("unread", document)) == (OTHERS, ["7,11111"])


def test_an_ods_shape_holds_what_may_be_under_it():
    parts = unzipped(workbooks.to_ods(CELLS))
    shape = '<rect width="20pt" height="8pt"><p>7,11111</p></rect>'
    end = b"2.21722</text:p>"
    document = zipped(
        parts | {"content.xml": parts["content.xml"].replace(end, end + shape.encode())}
    )
    assert (published(document), with_fate("unread", document)) == (OTHERS, ["7,11111"])


def test_an_xls_text_box_has_its_text_and_its_cells():
    records = [
        (0x809, b""),
        (0xEC, b"\x10\xf0\x12\0\0\0" + struct.pack("<9H", 0, 3, 0, 9, 0, 4, 0, 10, 5)),
        (0x5D, struct.pack("<3H", 0x15, 18, 6)),
        (0x1B6, bytes(10) + b"\4\0"),
        (0x3C, b"\x007,11"),
        (0x3C, bytes(16)),
        (0x0A, b""),
    ]
    stream = b"".join(struct.pack("<HH", kind, len(body)) + body for kind, body in records)
    add_xls_drawings(stream, 0, sheet := Sheet("Лист"))
    (box,) = sheet.overlays
    assert (box.drawn.text, box.area) == ("7,11", Area(range(10, 12), range(4, 5)))
