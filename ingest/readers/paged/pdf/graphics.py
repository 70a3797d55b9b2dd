"""What a page draws beside text: rules, boxes and pictures."""

from collections.abc import Iterator
from ctypes import c_float, c_int, c_uint
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import pypdfium2 as pdfium
from pypdfium2 import PdfMatrix, raw

from ingest.readers.paged.pages.model import area, around, centre
from ingest.readers.paged.pdf.glyphs import Frame, Ink, ink_of
from schema.places import Box

# In points: a thinner filled box is a rule, and a longer slanting line may cross something out.
_THIN, _LONG = 3.0, 20.0
_DEEPEST_FORM = 64
_PAGE_SPACE = PdfMatrix()
Handle: TypeAlias = raw.FPDF_PAGEOBJECT
_Point = tuple[float, float]


class TextObject(NamedTuple):
    item: Handle
    # In PDF space.
    box: Box


@dataclass
class Graphics:
    rules: list[Box] = field(default_factory=list)
    # Rules in colour: a table's own if it has no others, else a stamp's frame.
    coloured: list[Box] = field(default_factory=list)
    # The sides of shaded or white boxes, which may be all that marks the cells.
    unseen: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    # The area of all pictures, with the thin strips into which a scanner may cut one.
    pictured: float = 0
    curves: int = 0
    # The boxes of long slanting lines, with which a row or a table is crossed out.
    slants: list[Box] = field(default_factory=list)
    texts: list[TextObject] = field(default_factory=list)


def read_graphics(page: pdfium.PdfPage, frame: Frame) -> Graphics:
    graphics = Graphics()
    objects = (raw.FPDFPage_GetObject(page, i) for i in range(raw.FPDFPage_CountObjects(page)))
    for item, kind, matrix in _drawn(objects, _PAGE_SPACE, 0):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            graphics.texts.append(TextObject(item, _bounds(item, matrix)))
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            box = frame.box(*matrix.on_rect(0, 0, 1, 1))
            graphics.pictured += area(box)
            thin = min(box[2] - box[0], box[3] - box[1]) < _THIN
            (graphics.rules if thin else graphics.pictures).append(_rule(box) if thin else box)
        else:
            _add_path(item, matrix, frame, graphics)
    return graphics


def _drawn(
    objects: Iterator[Handle], outer: PdfMatrix, depth: int
) -> Iterator[tuple[Handle, int, PdfMatrix]]:
    for item in objects:
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            yield item, kind, outer
        if kind not in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM):
            continue
        own = raw.FS_MATRIX()
        raw.FPDFPageObj_GetMatrix(item, own)
        matrix = PdfMatrix.from_raw(own).multiply(outer)
        if kind != raw.FPDF_PAGEOBJ_FORM:
            yield item, kind, matrix
        elif depth < _DEEPEST_FORM:
            count = raw.FPDFFormObj_CountObjects(item)
            inner = (raw.FPDFFormObj_GetObject(item, i) for i in range(count))
            yield from _drawn(inner, matrix, depth + 1)


def _bounds(item: Handle, matrix: PdfMatrix) -> Box:
    left, bottom, right, top = c_float(), c_float(), c_float(), c_float()
    raw.FPDFPageObj_GetBounds(item, left, bottom, right, top)
    box: Box = (left.value, bottom.value, right.value, top.value)
    return box if matrix is _PAGE_SPACE else matrix.on_rect(*box)


def _outlines(item: Handle, matrix: PdfMatrix, frame: Frame) -> list[list[_Point]] | None:
    """The corners of each of the path's shapes; None if it has a curve."""
    outlines: list[list[_Point]] = []
    x, y = c_float(), c_float()
    for index in range(raw.FPDFPath_CountSegments(item)):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            return None
        if kind == raw.FPDF_SEGMENT_MOVETO or not outlines:
            outlines.append([])
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        outlines[-1].append(frame.point(*matrix.on_point(x.value, y.value)))
        if raw.FPDFPathSegment_GetClose(segment):
            outlines[-1].append(outlines[-1][0])
    return outlines


def _add_path(item: Handle, matrix: PdfMatrix, frame: Frame, graphics: Graphics) -> None:
    filled, stroked, colour = c_int(), c_int(), [c_uint(0) for _ in range(3)] + [c_uint(255)]
    raw.FPDFPath_GetDrawMode(item, filled, stroked)
    (raw.FPDFPageObj_GetStrokeColor if stroked else raw.FPDFPageObj_GetFillColor)(item, *colour)
    ink = ink_of(*(part.value for part in colour))
    seen = {Ink.COLOURED: graphics.coloured, Ink.NONE: graphics.unseen}.get(ink, graphics.rules)
    outlines = _outlines(item, matrix, frame)
    graphics.curves += outlines is None
    for points in outlines or ():
        box = around([(*point, *point) for point in points])
        if min(box[2] - box[0], box[3] - box[1]) < _THIN:
            seen.append(_rule(box))
            continue
        if stroked and ink is not Ink.NONE and len(points) == 2 and box[2] - box[0] > _LONG:
            graphics.slants.append(box)
        sides = (around([(*a, *a), (*b, *b)]) for a, b in pairwise(points))
        straight = [_rule(s) for s in sides if min(s[2] - s[0], s[3] - s[1]) < 1]
        (seen if stroked else graphics.unseen).extend(straight)


def _rule(box: Box) -> Box:
    x, y = centre(box)
    return (box[0], y, box[2], y) if box[2] - box[0] >= box[3] - box[1] else (x, box[1], x, box[3])
