"""Small files that stand for vast ones, in each format, under a cap on memory and time."""

import io
import zipfile

import pytest
import xlwt
from openpyxl import Workbook
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from tests.support.caps import capped
from tests.support.containers import opendocument, signed, to_7z, to_mhtml, zipped
from tests.support.workbooks import saved

VAST = 99_999_999


def huge_png():
    file = io.BytesIO()
    Image.new("1", (15_000, 15_000)).save(file, "PNG")
    return file.getvalue()


def huge_page():
    canvas = Canvas(io.BytesIO(), (14_000, 14_000))
    canvas.drawInlineImage(Image.new("L", (9, 9)), 0, 0, 14_000, 14_000)
    return canvas.getpdfdata()


def xlsx(sheet_xml):
    package = zipfile.ZipFile(io.BytesIO(saved(Workbook())))
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    sheet = {"xl/worksheets/sheet1.xml": f'<worksheet xmlns="{space}">{sheet_xml}</worksheet>'}
    return zipped({name: package.read(name) for name in package.namelist()} | sheet)


def xlsx_with_far_corners():
    rows = (
        f'<row r="{row}"><c r="{column}{row}"><v>1</v></c></row>'
        for column, row in (("A", 1), ("XFD", 1_048_576))
    )
    return xlsx(f"<sheetData>{''.join(rows)}</sheetData>")


def xls_with_far_corners():
    book = xlwt.Workbook()
    for name in "abc":
        sheet = book.add_sheet(name)
        for row in range(0, 65_536, 16):
            sheet.write(row, 255, 1)
    return saved(book)


def repeated_table(rows, columns):
    return (
        f'<table:table><table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>1</text:p>'
        "</table:table-cell></table:table-row></table:table>"
    )


def signed_times(count):
    return signed(signed_times(count - 1) if count > 1 else b"word " * 2_000_000)


MERGED = '<sheetData/><mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'
OVERSIZED = {
    "text": ("bytes of text", lambda: b"word\n" * 4_100_000),
    "line": ("characters in a line", lambda: b"x" * 100_001),
    "tabs": ("table cells", lambda: b"a\tb\tc\n" * 200_000),
    "html": ("columns", lambda: f"<html><table><tr><td colspan={VAST} rowspan={VAST}>a</table>"),
    "formula": ("nesting", lambda: b"$C^" + b"{" * 5000 + b"$"),
    "zip": ("unpacked", lambda: zipped({"a.txt": b"0" * 300_000_001})),
    "members": ("files in an archive", lambda: zipped({f"{n}.txt": "" for n in range(2001)})),
    "parts": ("one office document", lambda: zipped({f"{n}": "" for n in range(50_001)})),
    "signed": ("signatures", lambda: signed_times(11)),
    "png": ("pixels", huge_png),
    "pdf": ("pixels on a page", huge_page),
    "xlsx": ("bytes of XML", lambda: xlsx(" " * 50_000_001)),
    "xlsx merged": ("table cells", lambda: xlsx(MERGED)),
    "xls": ("table cells", xls_with_far_corners),
    "ods": ("table cells", lambda: opendocument("spreadsheet", repeated_table(VAST, VAST))),
    "odt rows": ("table cells", lambda: opendocument("text", repeated_table(VAST, 1))),
    "odt columns": ("columns", lambda: opendocument("text", repeated_table(1, VAST))),
    "odt": ("bytes of XML", lambda: opendocument("text", " " * 50_000_001)),
    "mhtml": ("bytes of text", lambda: to_mhtml("<p>word</p>\n" * 1_700_000)),
}
SPARSE = {
    "xlsx": xlsx_with_far_corners,
    "odt": lambda: opendocument("text", f'<text:p>a<text:s text:c="{VAST}9"/>b</text:p>'),
}


def refusal(desk, *arguments):
    return desk.run(*arguments, status=1, preexec_fn=capped("RLIMIT_DATA", 2**30)).stderr


@pytest.mark.parametrize("case", OVERSIZED)
def test_past_a_limit_the_refusal_names_it(desk, linux, case):
    limit, make = OVERSIZED[case]
    said = refusal(desk, "ingest", desk.save("vast", make()))
    assert "over the limit" in said and limit in said


@pytest.mark.parametrize(
    ("limit", "count", "size"), [("files in an archive", 2001, 1), ("unpacked", 1, 300_000_001)]
)
def test_7z_has_the_limits_of_zip(desk, linux, limit, count, size):
    archive = to_7z(desk, {f"{number}.txt": bytes(size) for number in range(count)})
    said = refusal(desk, "ingest", desk.save("vast", archive))
    assert "over the limit" in said and limit in said


@pytest.mark.parametrize("case", SPARSE)
def test_empty_space_costs_nothing(desk, linux, case):
    assert "not a tariff act" in refusal(desk, "ingest", desk.save("vast", SPARSE[case]()))


@pytest.mark.parametrize("make", [xlsx_with_far_corners, xls_with_far_corners, OVERSIZED["ods"][1]])
def test_a_suppliers_prices_have_the_same_limits(stocked, linux, make):
    said = refusal(stocked, "audit", stocked.save("vast", make()), "--region", "RU-PRI")
    assert "vast" in said and "over the limit" in said


def test_a_huge_file_is_not_even_read(desk, linux):
    with (desk.folder / "huge.pdf").open("wb") as file:
        file.truncate(10**10)
    assert "bytes in a file" in refusal(desk, "ingest", "huge.pdf")
