"""What happens to a sheet besides the scanner's blur: stamps, signatures, light, a text layer."""

import io
import re

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageDraw, ImageFont
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from harness.typeset import find_font

INKS = ((60, 70, 230), (120, 70, 190), (30, 35, 110), (20, 20, 20))
_MISREADINGS = str.maketrans("3568ий", "8386нп")


def figure_places(page):
    """The middle of each figure of a PDF's page, in points from its top left corner."""
    text = page.get_textpage()
    commas = (match.start() for match in re.finditer(r"(?<=\d),\d\d", text.get_text_range()))
    return [(box[0], page.get_height() - box[3]) for box in map(text.get_charbox, commas)]


def stamped(picture, centre, scale, rng):
    """A round seal of 40 mm, with words along its rim and a number in its middle."""
    radius, ink = round(57 * scale), INKS[rng.integers(len(INKS))]
    font = ImageFont.truetype(find_font("sans"), 8 * scale)
    seal = Image.new("RGB", (2 * radius, 2 * radius), "white")
    for letter in "КОМИССИЯ ПО ТАРИФАМ * ОГРН 1026900 * ":
        ImageDraw.Draw(seal).text((radius, 0.14 * radius), letter, ink, font, "mm")
        seal = seal.rotate(9.7, Image.Resampling.BICUBIC, fillcolor="white")
    draw = ImageDraw.Draw(seal)
    for share in (0.98, 0.72):
        draw.circle((radius, radius), share * radius, outline=ink, width=round(1.2 * scale))
    draw.text((radius, radius), "№ 17", ink, font, "mm")
    sheet = Image.new("RGB", picture.size, "white")
    x, y = centre + rng.uniform(-0.6, 0.6, 2) * radius
    seal = seal.rotate(rng.uniform(-30, 30), Image.Resampling.BICUBIC, fillcolor="white")
    sheet.paste(seal, (round(x - radius), round(y - radius)))
    return ImageChops.multiply(picture, sheet)


def signed(picture, centre, scale, rng):
    """A pen's loops, about 40 mm by 15."""
    along = np.linspace(-1, 1, 400)
    loops, phase = rng.uniform(8, 16), rng.uniform(0, 6)
    x = 50 * along + 12 * np.cos(loops * along + phase)
    y = 16 * np.sin(loops * along + phase) * np.cos(1.3 * along) + rng.uniform(-12, 12) * along
    sheet = Image.new("RGB", picture.size, "white")
    points = (np.column_stack((x, y)) * scale + centre).ravel().tolist()
    ImageDraw.Draw(sheet).line(points, INKS[rng.integers(len(INKS))], round(0.9 * scale))
    return ImageChops.multiply(picture, sheet)


def unevenly_lit(picture, centre, scale, rng):
    """Light that falls off towards one side, and the shadow of a fold through the centre."""
    y, x = np.ogrid[: picture.height, : picture.width]
    slope = np.linspace(1, rng.uniform(0.6, 0.8), picture.width)[:: rng.choice((-1, 1))]
    away = x - centre[0] + rng.uniform(-0.3, 0.3) * (y - centre[1])
    light = slope * (1 - 0.25 * np.exp(-((away / (30 * scale)) ** 2)))
    return ImageChops.multiply(picture, Image.fromarray(np.uint8(255 * light)).convert("RGB"))


def with_faulty_layer(pages, pdf, *, under):
    """The scanned pages as a PDF, with a misread copy of their text: under them, or unpainted."""
    pdfmetrics.registerFont(TTFont("layer", find_font("serif")))
    file = io.BytesIO()
    canvas = Canvas(file, invariant=True)
    for picture, page in zip(pages, pdfium.PdfDocument(pdf), strict=True):
        canvas.setPageSize(page.get_size())
        layer, text = canvas.beginText(), page.get_textpage()
        layer.setTextRenderMode(0 if under else 3)
        layer.setFont("layer", 9)
        for box in map(text.get_rect, range(text.count_rects())):
            layer.setTextOrigin(*box[:2])
            layer.textOut(text.get_text_bounded(*box).translate(_MISREADINGS))
        if under:
            canvas.drawText(layer)
        canvas.drawImage(ImageReader(picture), 0, 0, *page.get_size())
        if not under:
            canvas.drawText(layer)
        canvas.showPage()
    canvas.save()
    return file.getvalue()
