"""A page that is a picture is read as one, and a text page with pictures on it is not."""

import io

import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from ingest.readers.paged.pages.model import Page
from ingest.readers.paged.pdf.page import read_page

WIDTH, HEIGHT = 300, 400


def prose(canvas, mode=0, lines=24):
    text = canvas.beginText(20, HEIGHT - 30)
    text.setFont("Times-Roman", 11)
    text.setTextRenderMode(mode)
    text.textLines(["the rate for this season is set at 2107,18 in total"] * lines)
    canvas.drawText(text)


def document(*steps):
    canvas = Canvas(io.BytesIO(), (WIDTH, HEIGHT))
    for step in steps:
        canvas.saveState()
        step(canvas)
        canvas.restoreState()
    return pdfium.PdfDocument(canvas.getpdfdata())


def scan(canvas, strips=1):
    picture = document(prose)[0].render(scale=2).to_pil()
    step = HEIGHT // strips
    for top in range(0, HEIGHT, step):
        strip = picture.crop((0, 2 * top, 2 * WIDTH, 2 * (top + step)))
        canvas.drawImage(ImageReader(strip), 0, HEIGHT - top - step, WIDTH, step)


def paper(canvas):
    wash = Image.linear_gradient("L").point(lambda level: 200 + level // 5)
    canvas.drawImage(ImageReader(wash), 0, 0, WIDTH, HEIGHT)


def letters(canvas):
    picture = document(prose)[0].render(scale=2, fill_color=(0, 0, 0, 0)).to_pil()
    canvas.drawImage(ImageReader(picture), 0, 0, WIDTH, HEIGHT, mask="auto")


def seal(canvas):
    picture = Image.new("RGBA", (200, 200))
    for inset in (0, 10, 40):
        ImageDraw.Draw(picture).ellipse((inset, inset, 199 - inset, 199 - inset), None, "blue", 3)
    canvas.drawImage(ImageReader(picture), 150, 40, 100, 100, mask="auto")


SCANS = {
    "text under": (prose, scan),
    "unpainted text over": (scan, lambda canvas: prose(canvas, mode=3)),
    "painted text over": (scan, prose),
    "strips": (prose, lambda canvas: scan(canvas, 8)),
    "hair strips": (prose, lambda canvas: scan(canvas, 200)),
    "layers": (prose, paper, letters),
    "a portal's line": (scan, lambda canvas: canvas.drawString(20, 10, "printed from the site")),
}
TEXTS = {
    "background": (paper, prose),
    "background and two lines": (paper, lambda canvas: prose(canvas, lines=2)),
    "seal": (prose, seal),
    "background and seal": (paper, prose, seal),
}


@pytest.mark.parametrize("name", SCANS)
def test_a_picture_is_a_scan_whatever_text_it_has(name):
    assert read_page(document(*SCANS[name])[0], 1) == "a scan, whose text layer is not trusted"


@pytest.mark.parametrize("name", TEXTS)
def test_a_text_page_with_pictures_stays_text(name):
    page = read_page(document(*TEXTS[name])[0], 1)
    assert isinstance(page, Page)
    assert "2107,18" in page.items[0].marked
