"""Each figure of a text PDF read again by camelot. A disagreement holds it."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import cache, partial

import pypdfium2 as pdfium

from ingest.readers.paged.pages.model import Page, centre, holds, overlap
from ingest.readers.paged.pages.pdf_file import opened
from ingest.readers.paged.pdf.camelot import DRAWN, PICTURED, UNRULED, find_tables
from ingest.readers.paged.pdf.page import read_page
from parsers.layout import Layout, Table
from parsers.words.numbers import read_figure
from schema.findings import Code, Finding
from schema.messages import Message, listed
from schema.places import Box, Place
from schema.records import Act, Value

# A cell of camelot's with more characters than this is several of ours run together.
_LONGEST_CELL = 40
_Cells = list[tuple[Box, str]]


def _cells(document: pdfium.PdfDocument, page: Place, places: set[Place]) -> _Cells:
    """The cells of the first way that finds text at every wanted place, else of the best way."""
    wanted = [place.box for place in places if place.page == page.page and place.box]
    found: list[tuple[int, _Cells]] = []
    for way in (DRAWN, PICTURED, UNRULED):  # The quickest first.
        tables, height = find_tables(document, page, way)
        cells = [
            ((cell.x1, height - cell.y2, cell.x2, height - cell.y1), cell.text)
            for table in tables
            for row in table.cells
            for cell in row
            if cell.text.strip()
        ]
        found.append((sum(bool(_texts_at(box, cells)) for box in wanted), cells))
        if found[-1][0] == len(wanted):
            break
    return max(found, key=lambda each: each[0])[1]


def _texts_at(ours: Box, cells: _Cells) -> list[str]:
    return [text for box, text in cells if holds(ours, centre(box)) or holds(box, centre(ours))]


def _rests(layout: Layout, wanted: set[Place]) -> dict[Place, list[Place]]:
    """For each cell that a page break cuts, the places of its lines overleaf."""
    tables = (block for block in layout.blocks if isinstance(block, Table))
    cells = (cell for table in tables for row in table.rows for cell in row)
    return {
        cell.place: rest
        for cell in cells
        if (rest := [x.place for x in cell.paragraphs if not _is_within(x.place, cell.place)])
        and cell.place in wanted
    }


def _is_within(line: Place, cell: Place) -> bool:
    return line.page == cell.page and (line.row, line.cell) == (cell.row, cell.cell)


def cross_check(data: bytes, layout: Layout, act: Act, wanted: set[Place]) -> Act:
    """Read the pages of these places again, and compare each figure that stands at one."""
    rests = _rests(layout, wanted)
    places = wanted.union(*rests.values())
    with opened(data) as document:
        sheets = {Place(page=place.page, turn=place.turn) for place in places}
        cells = {sheet.page: _cells(document, sheet, places) for sheet in sheets}
        unseen = cache(partial(_unseen, document))

        def checked(value: Value) -> Value:
            if value.place not in wanted:
                return value
            parts = [value.place, *rests.get(value.place, ())]
            found = [_texts_at(part.box, cells[part.page]) if part.box else [] for part in parts]
            # Several lines overleaf are one cell of camelot's.
            head, *overleaf = found
            texts = [*head, *dict.fromkeys(text for each in overleaf for text in each)]
            return _compared(value, texts, unseen, in_full=all(found))

        appendices = [each.but(values=tuple(map(checked, each.values))) for each in act.appendices]
    return act.but(appendices=tuple(appendices))


def _unseen(document: pdfium.PdfDocument, number: int) -> list[Box]:
    page = read_page(document[number - 1], number)
    pieces = page.unseen if isinstance(page, Page) else ()
    return [each.place.box for each in pieces if each.place.box and re.search(r"\d", each.text)]


def _compared(
    value: Value, texts: list[str], unseen: Callable[[int], list[Box]], *, in_full: bool
) -> Value:
    """`in_full`: camelot found a cell on each page that the figure is on."""
    seen = "".join("".join(texts).split())
    # camelot flattens a footnote mark into the line, before or after the figure.
    figure = "".join(re.sub(r"\^\{.*?\}", "", value.text).split())
    mark = "".join("".join(re.findall(r"\^\{(.*?)\}", value.text)).split())
    if seen in (figure + mark, mark + figure) or figure in "".join(texts).split():
        return value.but(cross_checked=True)
    # The figure's characters are all there, in order, with a neighbour's among them.
    letters = iter(seen)
    cluttered = not isinstance(read_figure(seen), Decimal) and all(c in letters for c in figure)
    in_part = not in_full and value.text.startswith(" ".join([*"".join(texts).split(), ""]))
    if cluttered or in_part or not re.search(r"\d", seen) or len(seen) > _LONGEST_CELL:
        cause = Message("camelot has no such cell, so it was read only once")
        return _flagged(value, Code.NOT_CROSS_CHECKED, cause)
    # camelot reads what a patch covers, and does not read annotations.
    ours = value.place.box
    if ours and any(overlap(ours, box) for box in unseen(value.place.page or 1)):
        cause = Message("camelot reads text that is not shown, so it was read only once")
        return _flagged(value, Code.NOT_CROSS_CHECKED, cause)
    cause = Message("we read {ours}, and camelot reads {theirs}", ours=value.text, theirs=seen)
    return _flagged(value, Code.READERS_DISAGREE, cause)


def _flagged(value: Value, code: Code, cause: Message) -> Value:
    finding = Finding(code, listed([value.subject, cause], ": "), value.place)
    return value.but(cross_checked=False).flagged(finding)
