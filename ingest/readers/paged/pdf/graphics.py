"""What a page draws beside text: rules, boxes and pictures."""

from collections.abc import Iterator
from ctypes import c_float, c_int, c_uint
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import pypdfium2 as pdfium
from pypdfium2 import PdfMatrix, raw

from ingest.readers.paged.pages.model import area, around, centre
from ingest.readers.paged.pages.words import Ink, ink_of
from ingest.readers.paged.pdf.glyphs import Frame
from schema.places import Box

# In points: a thinner filled box is a rule, and a longer slanting line may cross something out.
_THIN, _LONG = 3.0, 20.0
_DEEPEST_FORM = 64
# In points: the tiles of one picture meet within this.
_SEAM = 0.75
# A shape with more corners than this may be a letter whose curves were made straight.
_MOST_CORNERS = 12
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
    # Where curves, intricate shapes and hair-thin pictures are: any may be part of a letter.
    drawings: list[Box] = field(default_factory=list)
    # The boxes of long slanting lines, with which a row or a table is crossed out.
    slants: list[Box] = field(default_factory=list)
    texts: list[TextObject] = field(default_factory=list)


def read_graphics(page: pdfium.PdfPage, frame: Frame) -> Graphics:
    graphics = Graphics()
    tiles: list[Box] = []
    objects = (raw.FPDFPage_GetObject(page, i) for i in range(raw.FPDFPage_CountObjects(page)))
    for item, kind, outer in _drawn(objects, _PAGE_SPACE, 0):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            graphics.texts.append(TextObject(item, _bounds(item, outer)))
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            tiles.append(frame.box(*_matrix(item, outer).on_rect(0, 0, 1, 1)))
        else:
            _add_path(item, outer, frame, graphics)
    graphics.pictured = sum(map(area, tiles))
    for box in _joined(_joined(tiles, along=1), along=0):
        if min(box[2] - box[0], box[3] - box[1]) < _THIN:
            graphics.rules.append(_rule(box))
            graphics.drawings += [box] if box[2] - box[0] > _THIN else []
        else:
            graphics.pictures.append(box)
    return graphics


def _joined(tiles: list[Box], along: int) -> list[Box]:
    """A printer's driver cuts a picture into strips or tiles. `along` is 0 for x and 1 for y."""

    def sides(box: Box) -> tuple[int, int]:
        return round(box[1 - along]), round(box[3 - along])

    boxes: list[Box] = []
    for tile in sorted(tiles, key=lambda box: (sides(box), box[along])):
        last = boxes[-1] if boxes else None
        if last and sides(last) == sides(tile) and abs(tile[along] - last[along + 2]) < _SEAM:
            boxes[-1] = around([last, tile])
        else:
            boxes.append(tile)
    return boxes


def _drawn(
    objects: Iterator[Handle], outer: PdfMatrix, depth: int
) -> Iterator[tuple[Handle, int, PdfMatrix]]:
    """Each text, path and picture, with the matrix of the forms around it."""
    for item in objects:
        kind = raw.FPDFPageObj_GetType(item)
        if kind in (raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE):
            yield item, kind, outer
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            count = raw.FPDFFormObj_CountObjects(item)
            inner = (raw.FPDFFormObj_GetObject(item, i) for i in range(count))
            yield from _drawn(inner, _matrix(item, outer), depth + 1)


def _matrix(item: Handle, outer: PdfMatrix) -> PdfMatrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, own)
    return PdfMatrix.from_raw(own).multiply(outer)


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


def _add_path(item: Handle, outer: PdfMatrix, frame: Frame, graphics: Graphics) -> None:
    filled, stroked, colour = c_int(), c_int(), [c_uint(0) for _ in range(3)] + [c_uint(255)]
    raw.FPDFPath_GetDrawMode(item, filled, stroked)
    (raw.FPDFPageObj_GetStrokeColor if stroked else raw.FPDFPageObj_GetFillColor)(item, *colour)
    ink = ink_of(*(part.value for part in colour))
    seen = {Ink.COLOURED: graphics.coloured, Ink.NONE: graphics.unseen}.get(ink, graphics.rules)
    outlines = _outlines(item, _matrix(item, outer), frame)
    graphics.curves += outlines is None
    if outlines is None or any(len(points) > _MOST_CORNERS for points in outlines):
        graphics.drawings.append(frame.box(*_bounds(item, outer)))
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
