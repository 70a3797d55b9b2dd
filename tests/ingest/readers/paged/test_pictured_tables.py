"""A table that is a picture in a document of text is read as a scan, or stays unread."""

import io
from base64 import b64encode
from functools import cache

import docx
import numpy as np
import openpyxl
import pypdfium2 as pdfium
import pytest
from docx.oxml import OxmlElement
from docx.shared import Pt
from openpyxl.drawing.image import Image as SheetPicture
from PIL import Image, ImageDraw, ImageOps

from harness import specimen
from harness.bitmaps import saved
from harness.facts import entries, errors, extracted, facts, findings, published, records, with_fate
from harness.office import unzipped, zipped
from harness.typeset import to_docx, to_html, to_pdf
from ingest.readers import read
from ingest.readers.aids import ReaderAids
from parsers.layout import Table, paragraphs_of
from schema.codes import Origin
from schema.errors import RefusedError
from schema.findings import Code
from tests.support import workbooks

pytestmark = pytest.mark.usefixtures("fonts")

PROSE = "".join(line for line in specimen("markup-one").splitlines(True) if "\t" not in line)
ROWS = """№\tГарантирующий поставщик\tменее 670 кВт\tот 670 кВт до 10 МВт\tне менее 10 МВт
1.\tООО «Образец»\t0,54321\t0,23456\t0,18123
2.\tАО «Горсвет»\t0,61234\t0,34567\t0,21987
"""
TEXT = PROSE + ROWS
SCALE = 3
WHITE_BOX = '<v:rect style="position:absolute;margin-top:60pt;width:60pt;height:14pt;z-index:5"/>'


@cache
def picture_of(text):
    page = pdfium.PdfDocument(to_pdf(text))[0].render(SCALE, grayscale=True).to_pil()
    top = np.flatnonzero((np.asarray(page) < 128).mean(axis=1) > 0.3)[0]  # Under its number.
    page = page.crop((0, top, *page.size))
    return page.crop(ImageOps.invert(page).getbbox())


def in_word(image, text=PROSE, hidden_share=0):
    document = docx.Document(io.BytesIO(to_docx(text)))
    size = Pt(image.width / SCALE), Pt(image.height / SCALE * (1 - hidden_share))
    shape = document.add_picture(io.BytesIO(saved(image, "PNG")), *size)
    if hidden_share:
        crop = OxmlElement("a:srcRect", {"b": str(round(hidden_share * 100_000))})
        next(shape._inline.iter("{*}blip")).addnext(crop)
    document.save(file := io.BytesIO())
    return file.getvalue()


def in_workbook(image, *more):
    book = openpyxl.Workbook()
    for line in PROSE.splitlines():
        book.active.append([line])
    for each, cell in ((image, "A30"), *more):
        picture = SheetPicture(io.BytesIO(saved(each, "PNG")))
        picture.width, picture.height = (side / SCALE / 0.75 for side in each.size)
        book.active.add_image(picture, cell)
    return workbooks.saved(book)


def in_web_page(image):
    source = f"data:image/png;base64,{b64encode(saved(image, 'PNG')).decode()}"
    tag = f'<img style="width:{image.width // SCALE}pt" src="{source}">'
    return to_html(f"{PROSE}Рисунок\n").replace("Рисунок", tag)


def in_pdf(image):
    document = pdfium.PdfDocument(to_pdf(PROSE, page_height=842))
    page, picture = document[len(document) - 1], pdfium.PdfImage.new(document)
    picture.set_bitmap(pdfium.PdfBitmap.from_pil(image))
    size = image.width / SCALE, image.height / SCALE
    picture.set_matrix(pdfium.PdfMatrix().scale(*size).translate(30, 150))
    page.insert_obj(picture)
    page.gen_content()
    document.save(file := io.BytesIO())
    return file.getvalue()


@pytest.fixture
def no_tesseract(monkeypatch):
    monkeypatch.setattr("ingest.readers.paged.ocr.tesseract.find_program", lambda *names: None)


@pytest.mark.parametrize(
    ("carrier", "place"),
    [
        (in_word, "picture 1, table 1, row "),
        (in_workbook, "picture 1, table 1, row "),
        (in_web_page, "picture 1, table 1, row "),
        (in_pdf, "page 1, row "),
    ],
)
def test_a_pictured_table_gives_what_its_text_gives(tesseract, carrier, place):
    act = extracted(carrier(picture_of(ROWS)))
    assert (facts(act), errors(act)) == (published(TEXT), set())
    values = [record for line, (_, record) in records(act).items() if ": value" in line]
    assert {(v.origin, str(v.place)[: len(place)]) for v in values} == {(Origin.OCR, place)}


def test_a_picture_is_recognised_once_and_a_figure_keeps_its_piece(tesseract, request):
    document, aids = in_word(picture_of(ROWS)), ReaderAids()
    layout = read(document, aids)
    request.getfixturevalue("no_tesseract")
    assert read(document, ReaderAids(recall=aids.recognised.get)) == layout
    (table,) = (block for block in layout.blocks if isinstance(block, Table))
    assert paragraphs_of(table.rows[-1])[-1].runs[0].original.startswith(b"\x89PNG")


def test_what_is_cropped_off_is_not_read(tesseract):
    shown = picture_of(ROWS)
    both = Image.new("L", (shown.width, 2 * shown.height + 60), "white")
    both.paste(shown)
    both.paste(picture_of(ROWS.replace("0,5", "0,7")), (0, shown.height + 60))
    act = extracted(in_word(both, hidden_share=0.5))
    assert (facts(act), errors(act)) == (published(TEXT), set())


def test_a_picture_with_no_table_stays_unread(tesseract):
    drawing = Image.new("L", (1200, 600), "white")
    ImageDraw.Draw(drawing).ellipse((100, 100, 1100, 500), outline="black", width=5)
    assert with_fate("unread", in_word(drawing, TEXT)) == ["[picture]"]


def test_a_broken_picture_stays_unread(tesseract):
    parts = unzipped(in_word(picture_of(ROWS), TEXT))
    parts["word/media/image1.png"] = parts["word/media/image1.png"][:200]
    assert with_fate("unread", zipped(parts)) == ["[picture]"]


def test_a_picture_that_may_be_patched_is_not_sent(no_tesseract):
    parts = unzipped(in_word(picture_of(ROWS)))
    patch = f"</w:drawing><w:pict>{WHITE_BOX}</w:pict>".encode()
    parts["word/document.xml"] = parts["word/document.xml"].replace(b"</w:drawing>", patch)
    patched = in_workbook(picture_of(ROWS), (Image.new("L", (200, 40), "white"), "F34"))
    assert [read(each).findings for each in (zipped(parts), patched)] == [(), ()]


def test_a_signature_is_not_sent(no_tesseract):
    document = in_word(Image.new("L", (600, 200)), f"{TEXT}\nПредседатель И.И. Иванов\n")
    assert not errors(extracted(document))
    assert entries(document)[-1].reason == "a signature or a seal"


def test_without_tesseract_the_cause_is_said(no_tesseract):
    with pytest.raises(RefusedError, match=r"may be a table was not read.*Tesseract"):
        extracted(in_word(picture_of(ROWS)))
    act = extracted(in_word(picture_of(ROWS), TEXT))
    (cause,) = (each.message for each in findings(act) if each.code is Code.PAGE_UNREAD)
    assert "Tesseract" in cause
    assert facts(act) == published(TEXT)
