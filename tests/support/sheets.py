"""Small PDFs drawn step by step, with the annotations and layers that reportlab has no word for."""

import io

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import Annotation, PDFArray, PDFDictionary, PDFName, PDFStream
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from harness.typeset import find_font
from ingest.readers import read
from parsers.layout import Table, printed

SIDE = 400


def sheet(*steps, turned=0, rotate=0, form=False, crop=None):
    """Each step is given the canvas. `turned` turns the drawing, and `rotate` the page."""
    if "serif" not in pdfmetrics.getRegisteredFontNames():
        pdfmetrics.registerFont(TTFont("serif", find_font("serif")))
    canvas = Canvas(io.BytesIO(), (SIDE, SIDE), cropBox=crop)
    canvas.setPageRotation(rotate)
    if form:
        canvas.beginForm("all")
    canvas.setFont("serif", 10)
    canvas.translate(*[(0, 0), (SIDE, 0), (SIDE, SIDE), (0, SIDE)][turned])
    canvas.rotate(90 * turned)
    for step in steps:
        canvas.saveState()
        step(canvas)
        canvas.restoreState()
    if form:
        canvas.endForm()
        canvas.translate(9, -7)
        canvas.scale(0.9, 0.9)
        canvas.doForm("all")
    return canvas.getpdfdata()


def text(x, y, words, colour="black", size=10, mode=0):
    def step(canvas):
        canvas.setFillColor(colour)
        canvas.setFont("serif", size)
        canvas.drawString(x, y, words, mode)

    return step


def box(x, y, width, height, colour="white"):
    def step(canvas):
        canvas.setFillColor(colour)
        canvas.rect(x, y, width, height, stroke=0, fill=1)

    return step


def line(*ends, colour="black", width=0.6):
    def step(canvas):
        canvas.setStrokeColor(colour)
        canvas.setLineWidth(width)
        canvas.line(*ends)

    return step


def table(rows, left=20, top=300, width=100):
    """Rows are 30 high. A text stands 5 from its cell's left, and 20 under its top."""

    def step(canvas):
        xs = [left + width * n for n in range(len(rows[0]) + 1)]
        canvas.grid(xs, [top - 30 * n for n in range(len(rows) + 1)])
        for n, row in enumerate(rows):
            for x, words in zip(xs, row, strict=False):
                canvas.drawString(x + 5, top - 20 - 30 * n, words)

    return step


def page_break(canvas):
    canvas.restoreState()
    canvas.showPage()
    canvas.setFont("serif", 10)
    canvas.saveState()


class _Raw(Annotation):
    def __init__(self, entries):
        self.entries = entries

    def Dict(self):
        return PDFDictionary(self.entries)


def annotation(kind, rect, drawing=None, **entries):
    def step(canvas):
        found = {"Type": "/Annot", "Subtype": f"/{kind}", "Rect": PDFArray(rect), **entries}
        if drawing:
            resources = (
                "<< /Font << /T << /Type /Font /Subtype /Type1 /BaseFont /Times-Roman >> >> >>"
            )
            bounds = PDFArray([0, 0, rect[2] - rect[0], rect[3] - rect[1]])
            form = PDFDictionary({"Subtype": "/Form", "BBox": bounds, "Resources": resources})
            found["AP"] = PDFDictionary({"N": PDFStream(form, drawing)})
        if found.pop("switched_off", False):
            found["OC"] = switched_off_layer(canvas)
        canvas._addAnnotation(_Raw(found))

    return step


def switched_off_layer(canvas):
    layer = canvas._doc.Reference(PDFDictionary({"Type": PDFName("OCG"), "Name": "(draft)"}))
    layers, catalog = PDFArray([layer]), canvas._doc.Catalog
    catalog.__NoDefault__ = [*catalog.__NoDefault__, "OCProperties"]
    catalog.OCProperties = PDFDictionary({"OCGs": layers, "D": PDFDictionary({"OFF": layers})})
    return layer


def in_switched_off_layer(inner):
    def step(canvas):
        canvas.beginForm("layer")
        inner(canvas)
        canvas.endForm()
        form = canvas._doc.idToObject[canvas._doc.getXObjectName("layer")]
        form.Contents = PDFStream(PDFDictionary({"OC": switched_off_layer(canvas)}), form.stream)
        canvas.doForm("layer")

    return step


def contents(data):
    """Paragraphs as text, and tables as rows of text. A doubted cell is «?»."""
    return [
        [["?" if cell.doubt else printed(cell.marked) for cell in row] for row in block.rows]
        if isinstance(block, Table)
        else printed(block.marked)
        for block in read(data).blocks
    ]
