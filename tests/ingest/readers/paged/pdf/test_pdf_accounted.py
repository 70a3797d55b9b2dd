"""Whatever a text page shows is in its blocks, or is left out with a reason."""

import io

import pypdfium2 as pdfium
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from harness import specimen
from harness.facts import entries, with_fate
from harness.typeset import to_pdf
from ingest.readers import read
from ingest.readers.aids import ReaderAids
from ingest.readers.paged.pdf import read_pdf
from parsers.layout import PICTURE
from tests.support.sheets import contents, page_break, sheet, table, text

pytestmark = pytest.mark.usefixtures("fonts")
ROWS = [["ставка", "91,02", "88,14"], ["плата", "17,50", "19,25"]]
PROSE = [text(20, 380 - 12 * n, "Тарифы на услуги по передаче энергии " * 2) for n in range(6)]
BELOW = text(20, 100, "Примечание")


def photo():
    return pdfium.PdfDocument(sheet(table(ROWS)))[0].render(2, crop=(15, 235, 75, 95)).to_pil()


def tiled(across, down):
    def step(canvas):
        image, width, height = photo(), 310 // across, 70 // down
        for x in range(0, 310, width):
            for y in range(0, 70, height):
                tile = image.crop((2 * x, 2 * y, 2 * (x + width), 2 * (y + height)))
                canvas.drawImage(ImageReader(tile), 15 + x, 290 - y - height, width, height)

    return step


def inline(canvas):
    canvas.drawInlineImage(photo(), 15, 220, 310, 70)


def outlined(x, y, count):
    def step(canvas):
        for n in range(count):
            canvas.ellipse(x + 6 * n, y, x + 6 * n + 4, y + 7)

    return step


def wash(*box):
    return lambda canvas: canvas.drawImage(ImageReader(Image.new("L", (9, 9), 225)), *box)


def turned(degrees, step):
    def turn(canvas):
        canvas.translate(350, 120)
        canvas.rotate(degrees)
        step(canvas)

    return turn


def left_out(data):
    return [(each.paragraph.marked, each.excused) for each in read(data).left_out]


@pytest.mark.parametrize("place", [{}, {"turned": 1}, {"form": True}], ids=str)
@pytest.mark.parametrize("step", [tiled(1, 1), tiled(1, 35), tiled(5, 2), inline])
def test_a_picture_stands_in_its_place_with_its_size(step, place):
    *_, picture, last = read_pdf(sheet(*PROSE, step, BELOW, **place), ReaderAids()).blocks
    (run,) = picture.runs
    scale = 0.9 if "form" in place else 1
    assert (run.embedded.width, run.embedded.height) == (310 * scale, 70 * scale)
    assert last.marked == "Примечание"


def test_a_picture_with_a_word_typed_on_it_is_no_background():
    assert "[picture]" in "".join(contents(sheet(*PROSE, tiled(1, 1), text(60, 240, "верно"))))


def test_letters_drawn_as_outlines_are_a_picture():
    assert contents(sheet(*PROSE, outlined(20, 200, 12), BELOW))[-2:] == ["[picture]", "Примечание"]
    data = sheet(table([ROWS[0], ["плата", "", ""]]), outlined(125, 250, 3))
    assert contents(data) == [[ROWS[0], ["плата", "[picture]", ""]]]


@pytest.mark.parametrize("box", [(0, 0, 400, 400), (100, 230, 90, 90)], ids=["page", "seal"])
def test_a_background_or_a_seal_is_excused(box):
    data = sheet(wash(*box), *PROSE, table(ROWS))
    assert (contents(data)[len(PROSE) :], left_out(data)) == ([ROWS], [(PICTURE, True)])


def test_a_logo_on_every_page_is_excused_and_does_not_part_a_table():
    page = wash(20, 370, 60, 20), table(ROWS)
    data = sheet(*page, page_break, page[0], table([["Сбор", "1,11", "2,22"]]))
    assert (len(contents(data)), left_out(data)) == (1, [(PICTURE, True)] * 2)


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        (turned(90, text(0, 0, "ставка 2 107,18")), ("ставка 2 107,18", False)),
        (turned(90, text(0, 0, "создан в 15:33")), ("создан в 15:33", True)),
        (turned(45, text(0, 0, "ПРОЕКТ 11,5", "lightgrey")), ("ПРОЕКТ 11,5", True)),
        (text(25, 281, "читать 93,05", "blue"), ("читать 93,05", False)),
        (text(20, 100, "2 107,18", "white"), ("2 107,18", True)),
        (text(200, 10, "193"), ("193", False)),
        (text(200, 10, "1"), ("1", True)),
    ],
)
def test_text_in_no_block_is_left_out(step, expected):
    assert left_out(sheet(table(ROWS), step)) == [expected]


def three_pages(line):
    pages = [(text(20, 380, line.format(n)), text(20, 200, "текст"), page_break) for n in (3, 4, 5)]
    return sheet(*[step for page in pages for step in page][:-1])


@pytest.mark.parametrize("line", ["ставка 1.9545{}", "ставка 91,0{}", "на 202{} год"])
def test_a_row_or_a_heading_atop_each_page_is_no_running_line(line):
    assert contents(three_pages(line))[::2] == [line.format(n) for n in (3, 4, 5)]


@pytest.mark.parametrize(("line", "excused"), [("Выписка, лист {}", True), ("ставка 19{}", False)])
def test_a_running_line_is_left_out(line, excused):
    assert left_out(three_pages(line)) == [(line.format(n), excused) for n in (3, 4, 5)]


@pytest.mark.slow
def test_an_attached_file_is_unread_unless_it_is_a_signature():
    document, file = (
        pdfium.PdfDocument(to_pdf(specimen("transmission-under-voltage"))),
        io.BytesIO(),
    )
    for name in ("tariffs.xlsx", "act.pdf.sig"):
        document.new_attachment(name).set_data(b"data")
    document.save(file)
    (entry,) = (each for each in entries(file.getvalue()) if each.fate == "unread")
    assert "tariffs.xlsx" in str(entry.reason)


@pytest.mark.slow
def test_a_pictured_table_is_unread_without_tesseract(shared, monkeypatch):
    monkeypatch.setattr("ingest.readers.paged.ocr.tesseract.find_program", lambda *names: None)
    data = (shared / "field" / "silent" / "pdf-half-picture.pdf").read_bytes()
    assert with_fate("unread", data) == ["[picture]"]


@pytest.mark.slow
def test_sound_acts_with_faults_of_the_file_have_nothing_unread(shared):
    paths = sorted((shared / "field" / "files").glob("pdf-*.pdf"))
    assert paths
    assert [path.name for path in paths if with_fate("unread", path.read_bytes())] == []
