"""A text copy inside another file, as when a legal database's page is printed or pasted into Word.

Its tables stay lines of text. Each function takes the text, whether its lines must stay whole, and
a source of randomness.
"""

import html
import io
import textwrap
from itertools import pairwise

from docx import Document
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from harness.typeset import FONT_FILES, find_file

_MONOSPACED = ("DejaVuSansMono.ttf", "cour.ttf", "Courier New.ttf")
_SIZE, _LEADING, _MARGIN, _LINES_ON_A_PAGE = 8, 9.6, 40, 50


def printed(text, is_drawn, rng):
    """A PDF. Lines wrap and pages break where they will; a drawn table is in a fixed pitch."""
    font = "mono" if is_drawn else "serif"
    if font not in pdfmetrics.getRegisteredFontNames():
        files = _MONOSPACED if is_drawn else FONT_FILES[font]
        pdfmetrics.registerFont(TTFont(font, find_file(files)))
    lines = text.split("\n")
    if not is_drawn:
        width = rng.randint(80, 140)
        lines = [piece for line in lines for piece in _wrapped(line, width)]
    widest = max(pdfmetrics.stringWidth(line, font, _SIZE) for line in lines)
    height = 2 * _MARGIN + _LINES_ON_A_PAGE * _LEADING
    canvas = Canvas(io.BytesIO(), (widest + 2 * _MARGIN, height), invariant=True)
    for start in range(0, len(lines), _LINES_ON_A_PAGE):
        canvas.setFont(font, _SIZE)
        for index, line in enumerate(lines[start : start + _LINES_ON_A_PAGE], 1):
            canvas.drawString(_MARGIN, height - _MARGIN - index * _LEADING, line)
        canvas.showPage()
    return canvas.getpdfdata()


def _wrapped(line, width):
    return textwrap.wrap(line, width, break_on_hyphens=False, break_long_words=False) or [""]


def _cut(line, rng):
    """An editor's history cuts a line into runs anywhere, in the middle of a figure too."""
    cuts = sorted(rng.choices(range(len(line) + 1), k=len(line) // 12))
    return [line[start:stop] for start, stop in pairwise([0, *cuts, len(line)])]


def pasted(text, is_drawn, rng):
    """A Word file with a paragraph for each line."""
    document = Document()
    for line in text.split("\n"):
        paragraph = document.add_paragraph()
        for piece in _cut(line, rng):
            paragraph.add_run(piece)
    document.save(file := io.BytesIO())
    return file.getvalue()


def shown(text, is_drawn, rng):
    """A web page with a paragraph for each line, or with all of them in <pre>."""
    lines = [
        "".join(f"<span>{html.escape(piece)}</span>" for piece in _cut(line, rng))
        for line in text.split("\n")
    ]
    whole = "\n".join(lines)
    body = f"<pre>{whole}</pre>" if is_drawn else "\n".join(f"<p>{line}</p>" for line in lines)
    return f"<html><body>{body}</body></html>".encode()


CARRIERS = {"pdf": printed, "docx": pasted, "html": shown}
