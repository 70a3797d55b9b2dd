"""A text specimen set again as HTML, DOCX or PDF, with the faults that real files have."""

import html
import io
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import docx
from docx.oxml import parse_xml
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ingest.readers.text.plain import read_text
from parsers.formulas.tokens import find_symbols
from parsers.layout import END, SUB, SUP, Paragraph

FONT_FILES = {
    "serif": ("LiberationSerif-Regular.ttf", "times.ttf", "Times New Roman.ttf"),
    "sans": ("LiberationSans-Regular.ttf", "arial.ttf", "Arial.ttf"),
    "dejavu": ("DejaVuSerif.ttf",),
    "free": ("FreeSerif.ttf",),
}
_FONT_FOLDERS = ("/usr/share/fonts", "C:/Windows/Fonts", "/System/Library/Fonts")


def find_font(name):
    return find_file(FONT_FILES[name])


@cache
def find_file(names):
    found = (p for top in _FONT_FOLDERS for file in names for p in Path(top).rglob(file))
    return next(found, None)


def blocks(text):
    """Paragraphs as marked text, and tables as rows of (marked text, span)."""
    for block in read_text(text).blocks:
        if isinstance(block, Paragraph):
            yield block.marked
            continue
        starts = [i for i, row in enumerate(block.rows) if row[0].marked == "№ п/п" or i == 0]
        for start, stop in zip(starts, [*starts[1:], len(block.rows)], strict=True):
            rows = [[cell.marked for cell in row] for row in block.rows[start:stop]]
            yield [_spanned(row, max(map(len, rows))) for row in rows]


def _spanned(texts, width):
    cells = []
    for text in texts + [""] * (width - len(texts)):
        if text or not cells or not cells[-1][0] or cells[-1][0].startswith("руб"):
            cells.append([text, 1])
        else:
            cells[-1][1] += 1
    return cells


def pieces(marked):
    """Plain strings and symbols, in order."""
    position = 0
    for token in find_symbols(marked, 0, len(marked)):
        yield marked[position : token.start]
        yield token.symbol
        position = token.end
    yield marked[position:]


def to_html(text, *, pictures=False):
    def inline(marked):
        if pictures:
            marked = (
                "\0"
                if "=" in marked
                else "".join(p if isinstance(p, str) else "\0" for p in pieces(marked))
            )
        marked = html.escape(marked).replace("\0", '<img src="formula.png">')
        for mark, tag in ((SUB, "sub"), (SUP, "sup")):
            while mark in marked:
                before, _, rest = marked.partition(mark)
                marked = f"{before}<{tag}>{rest.replace(END, f'</{tag}>', 1)}"
        return marked

    def row(cells):
        return "<tr>" + "".join(f"<td colspan={span}>{inline(each)}</td>" for each, span in cells)

    body = (
        f"<p>{inline(block)}</p>"
        if isinstance(block, str)
        else "<table>" + "\n".join(map(row, block)) + "</table>"
        for block in blocks(text)
    )
    return "<!doctype html><html><body>\n" + "\n".join(body) + "\n</body></html>"


def to_docx(text, *, equations=True):
    def fill(paragraph, marked):
        for piece in pieces(marked):
            if isinstance(piece, str):
                paragraph.add_run(piece)
            elif equations:
                parts = zip(("e", "sub", "sup"), (piece.base, piece.sub, piece.sup), strict=True)
                inner = "".join(
                    f"<{tag}><r><t>{html.escape(t)}</t></r></{tag}>" for tag, t in parts
                )
                space = "http://schemas.openxmlformats.org/officeDocument/2006/math"
                paragraph._p.append(
                    parse_xml(f'<oMath xmlns="{space}"><sSubSup>{inner}</sSubSup></oMath>')
                )
            else:
                paragraph.add_run(piece.base)
                paragraph.add_run(piece.sub).font.subscript = True
                paragraph.add_run(piece.sup).font.superscript = True

    document, file = docx.Document(), io.BytesIO()
    for block in blocks(text):
        if isinstance(block, str):
            fill(document.add_paragraph(), block)
            continue
        table = document.add_table(0, sum(span for _, span in block[0]))
        for cells in block:
            free = list(table.add_row().cells)
            for marked, span in cells:
                cell, *covered = (free.pop(0) for _ in range(span))
                cell._tc.grid_span, cell.width = span, cell.width * span
                for each in covered:
                    each._tc.getparent().remove(each._tc)
                fill(cell.paragraphs[0], marked)
    document.add_paragraph()  # Word ends no document with a table.
    document.save(file)
    return file.getvalue()


@dataclass(frozen=True)
class Style:
    font: str = "serif"
    size: float = 10
    # line, thin (filled boxes), white (boxes that cannot be seen), inner (no outer edge), or none.
    rules: str = "line"
    # Quarter turns of the drawing on the sheet, and the page's own /Rotate.
    turned: int = 0
    rotate: int = 0
    twice: bool = False
    watermark: bool = False
    stamp: bool = False
    repeat_header: bool = False
    # Rows run on to the next page line by line.
    cut_rows: bool = False
    pictures: bool = False
    page_height: float = 595
    skip_number: int = 0
    password: str | None = None


def to_pdf(text, **style):
    return _Typesetter(Style(**style)).set(text)


class _Typesetter:
    WIDTH, MARGIN, PAD = 842, 36, 3

    def __init__(self, style):
        self.style, self.file, self.number = style, io.BytesIO(), 0
        if style.font not in pdfmetrics.getRegisteredFontNames():
            pdfmetrics.registerFont(TTFont(style.font, find_font(style.font)))
        self.canvas = Canvas(self.file, invariant=True, encrypt=style.password)
        self.leading, self.y = 1.65 * style.size, 0

    def set(self, text):
        self.new_page()
        for block in blocks(text):
            if isinstance(block, str):
                for line in self.wrap(block, self.WIDTH - 2 * self.MARGIN, self.style.size):
                    if self.room() < 1:
                        self.new_page()
                    self.line(line, self.MARGIN, self.y, self.style.size)
                    self.y -= self.leading
            else:
                self.table(block)
            self.y -= 4
        self.overprint()
        self.canvas.save()
        return self.file.getvalue()

    def room(self):
        return int((self.y - self.MARGIN - self.PAD) // self.leading)

    def new_page(self):
        style, canvas, height = self.style, self.canvas, self.style.page_height
        if self.number:
            self.overprint()
            canvas.showPage()
        self.number += 1 + (self.number + 1 == style.skip_number)
        sideways = (style.turned + style.rotate // 90) % 2  # reportlab swaps the sides for /Rotate.
        canvas.setPageSize((height, self.WIDTH) if sideways else (self.WIDTH, height))
        canvas.setPageRotation(style.rotate)
        canvas.translate(
            *[(0, 0), (height, 0), (self.WIDTH, height), (0, self.WIDTH)][style.turned]
        )
        canvas.rotate(90 * style.turned)
        self.text(str(self.number), self.WIDTH / 2, height - 22, style.size)
        self.y = height - self.MARGIN

    def overprint(self):
        canvas = self.canvas
        if self.style.watermark:
            canvas.saveState()
            canvas.setFillGray(0.8)
            self.text("КОПИЯ 2024", 330, 330, 60)
            canvas.rotate(25)
            self.text("ПРОЕКТ 11,5", 420, 60, 60)
            canvas.restoreState()
        if self.style.stamp:
            canvas.setFillColorRGB(0.1, 0.2, 0.9)
            canvas.setStrokeColorRGB(0.1, 0.2, 0.9)
            canvas.rect(480, 250, 260, 170)
            for step in range(12):
                self.text("Копия верна, вх. 4471 от 12.01", 490 + 7 * step, 257 + 13 * step, 9)

    def text(self, text, x, y, size):
        self.canvas.setFont(self.style.font, size)
        for shift in (0, 0.3) if self.style.twice else (0,):
            self.canvas.drawString(x + shift, y, text)

    def width(self, piece, size):
        if isinstance(piece, str):
            return pdfmetrics.stringWidth(piece, self.style.font, size)
        scripts = max(self.width(each, 0.7 * size) for each in (piece.sub, piece.sup))
        return self.width(piece.base, size) + scripts + 0.1 * size

    def wrap(self, marked, width, size):
        lines, x = [[]], 0
        for piece in pieces(marked):
            spaced = isinstance(piece, str) and "=" in marked
            words = (
                piece.replace(" ", "  \0" if spaced else " \0").split("\0")
                if isinstance(piece, str)
                else [piece]
            )
            for word in filter(None, words):
                bare = word.rstrip() if isinstance(word, str) else word
                if x and x + self.width(bare, size) > width:
                    lines, x = [*lines, []], 0
                lines[-1].append(word)
                x += self.width(word, size)
        return lines

    def line(self, line, x, top, size):
        y = top - 1.2 * self.style.size
        if self.style.pictures and any("=" in word for word in line if isinstance(word, str)):
            line = [next(word for word in line if not isinstance(word, str))]
        for word in line:
            if isinstance(word, str):
                self.text(word, x, y, size)
            elif self.style.pictures:
                picture = ImageReader(Image.new("L", (8, 4), 128))
                self.canvas.drawImage(picture, x + 1, y - 2, self.width(word, size) - 2, size)
            else:
                self.text(word.base, x, y, size)
                after = x + self.width(word.base, size) + 0.05 * size
                self.text(word.sup, after, y + 0.42 * size, 0.7 * size)
                self.text(word.sub, after, y - 0.24 * size, 0.7 * size)
            x += self.width(word, size)

    def table(self, rows):
        count = sum(span for _, span in rows[0])
        unit = any(text.startswith("Единица") for text, _ in rows[0])
        fixed = [32, 150, 72] if unit else [32, 130]
        values = min(130, (self.WIDTH - 2 * self.MARGIN - sum(fixed)) / (count - len(fixed)))
        widths = fixed + [values] * (count - len(fixed))
        widths[1] += self.WIDTH - 2 * self.MARGIN - sum(widths)
        loose = 10 * (self.style.rules == "none")
        size = min(
            self.style.size, (values - 2 * self.PAD - loose - 1) / self.width("1 000 000,00", 1)
        )
        size = min(size, (fixed[-1] - 2 * self.PAD - 1) / self.width("руб./МВт·мес.", 1))
        header = rows[: 1 + next(i for i, row in enumerate(rows[1:]) if row[0][0])]
        if self.room() < 9:
            self.new_page()
        for row in rows:
            cells = self.measure(row, widths, size, loose)
            while (height := max(len(lines) for _, _, lines in cells)) > self.room():
                if self.style.cut_rows and (fits := self.room()) > 0:
                    self.row([(x, w, lines[:fits]) for x, w, lines in cells], fits, size)
                    cells = [(x, w, lines[fits:]) for x, w, lines in cells]
                self.new_page()
                for repeated in header if self.style.repeat_header else ():
                    again = self.measure(repeated, widths, size, loose)
                    self.row(again, max(len(lines) for _, _, lines in again), size)
            self.row(cells, height, size)

    def measure(self, row, widths, size, loose):
        cells, column = [], 0
        for marked, span in row:
            x, width = self.MARGIN + sum(widths[:column]), sum(widths[column : column + span])
            cells.append((x, width, self.wrap(marked, width - 2 * self.PAD - loose, size)))
            column += span
        return cells

    def row(self, cells, height, size):
        top, bottom = self.y, self.y - height * self.leading - self.PAD
        for x, width, lines in cells:
            self.frame(x, bottom, x + width, top)
            for number, line in enumerate(lines):
                self.line(line, x + self.PAD, top - number * self.leading, size)
        self.y = bottom

    def frame(self, left, bottom, right, top):
        canvas, rules = self.canvas, self.style.rules
        sides = [(left, top, right, top), (left, bottom, right, bottom)]
        outer = (self.MARGIN, self.WIDTH - self.MARGIN) if rules == "inner" else ()
        sides += [(x, bottom, x, top) for x in (left, right) if round(x) not in outer]
        canvas.saveState()
        canvas.setLineWidth(0.6)
        if rules == "white":
            canvas.setFillGray(1)
            canvas.rect(left, bottom, right - left, top - bottom, stroke=0, fill=1)
        for x0, y0, x1, y1 in sides if rules in ("line", "inner", "thin") else ():
            if rules == "thin":
                canvas.rect(x0, y0, x1 - x0 + 0.2, y1 - y0 + 0.2, stroke=0, fill=1)
            else:
                canvas.line(x0, y0, x1, y1)
        canvas.restoreState()
