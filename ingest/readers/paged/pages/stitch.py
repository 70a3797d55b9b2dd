"""Pages to one layout: page numbers dropped, tables and their cut rows joined."""

import logging
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from ingest.readers.markup.spans import expand_rowspans
from ingest.readers.markup.unseen import as_left_out, warnings
from ingest.readers.paged.pages.margins import Margins, PageNumber
from ingest.readers.paged.pages.model import GridCell, Item, Page, PageTable, centre
from ingest.readers.paged.pages.omissions import is_lone_picture
from ingest.readers.paged.pages.overflow import with_columns_joined
from ingest.readers.paged.pages.rows import with_rows_parted
from ingest.readers.paged.pages.seams import doubt_cut_names, join_rows
from parsers.layout import Block, Cell, Layout, LeftOut, Row, Table, paragraphs_of
from parsers.words.text import squeezed
from schema.findings import Code, Finding
from schema.messages import Message
from schema.places import Place

_log = logging.getLogger(f"tarifnik.{__name__}")

# Column edges this near, as a share of the table's width, are the same edge.
_SAME_EDGE = 0.007
# The pieces of one table differ in width by less than this share.
_SAME_WIDTH = 0.03
_REPEATED = Message("a table's header, repeated on its next page")


def stitch(pages: list[Page], findings: list[Finding]) -> Layout:
    margins = Margins([leaf for page in pages for leaf in page.leaves()])
    contents = [
        [with_rows_parted(item) if isinstance(item, PageTable) else item for item in content]
        for content in margins.contents()
    ]
    # A list is the pieces of one table. `cut` are those that the last page ended with.
    parts: list[Block | list[PageTable]] = []
    cut: list[list[PageTable]] = []
    for content in with_columns_joined(contents):
        ending: list[list[PageTable]] = []
        for item in content:
            if not isinstance(item, PageTable):
                parts.append(item)
                if is_lone_picture(item):  # A stamp under a table does not end it.
                    continue
                cut = []
                ending = [chain for chain in ending if _is_left_of(chain[-1], item)]
                continue
            chain = _continued(cut, item)
            cut = [other for other in cut if chain and other is not chain]
            if not chain:
                parts.append(chain)
            else:
                _log.debug("%s: a table goes on from the page before", item.cells[0].cell.place)
            chain.append(item)
            ending = [other for other in ending if _is_left_of(other[-1], item)] + [chain]
        cut = ending or cut
    unseen = [each for page in pages for each in page.unseen]
    left_out = list(as_left_out(unseen))
    left_out += [*(each for page in pages for each in page.left_out), *margins.left_out]
    blocks: list[Block] = []
    for part in parts:
        blocks += _joined(part, left_out, pages[-1].number) if isinstance(part, list) else [part]
    findings = [*findings, *warnings(unseen), *_lost_pages(margins.numbers)]
    return Layout(tuple(blocks), tuple(findings), tuple(left_out))


def _is_left_of(table: PageTable, item: Item) -> bool:
    """An item beside a table is read after it, but the table may still go on overleaf."""
    if isinstance(item, Table):
        return False
    box = item.box if isinstance(item, PageTable) else item.place.box
    return box is not None and table.box[2] <= box[0] and box[1] < table.box[3]


def _continued(cut: list[list[PageTable]], table: PageTable) -> list[PageTable]:
    """The table that this one goes on with. Of several side by side, it is the one above it."""
    x, _ = centre(table.box)
    chain = min(cut, key=lambda chain: abs(centre(chain[-1].box)[0] - x), default=[])
    return chain if _continues(chain, table) else []


def _lost_pages(numbers: list[PageNumber]) -> Iterator[Finding]:
    for earlier, later in pairwise(numbers):
        if later.printed - earlier.printed > later.counted - earlier.counted:
            message = Message(
                "the printed page numbers go from {earlier} to {later}",
                earlier=earlier.printed,
                later=later.printed,
            )
            yield Finding(Code.PAGE_LOST, message, Place(page=later.sheet))


def _shares(table: PageTable) -> list[float]:
    """Where the table's cells begin and end, as shares of its width. Scanned pages drift."""
    left, _, right, _ = table.box
    return sorted({(x - left) / (right - left) for each in table.cells for x in each.box[::2]})


def _edges(chain: list[PageTable]) -> list[float]:
    edges: list[float] = []
    for share in sorted(share for table in chain for share in _shares(table)):
        if not edges or share - edges[-1] > _SAME_EDGE:
            edges.append(share)
    return edges


def _continues(chain: list[PageTable], table: PageTable) -> bool:
    if not chain:
        return False
    width, last = table.box[2] - table.box[0], chain[-1].box[2] - chain[-1].box[0]
    widest = max(chain, key=lambda each: len(_edges([each]))) if len(chain) < 20 else chain[0]
    known, new = len(_edges([widest])), len(_edges([table]))
    return abs(width - last) < _SAME_WIDTH * last and len(_edges([widest, table])) == max(
        known, new
    )


def _rows(table: PageTable, edges: list[float]) -> list[Row]:
    left, _, right, _ = table.box
    tops = sorted({each.box[1] for each in table.cells})

    def column(x: float) -> int:
        return bisect_left(edges, (x - left) / (right - left) - _SAME_EDGE)

    def spanned(each: GridCell) -> tuple[Cell, int]:
        """The cell, knowing how many columns it takes, and how many rows it takes."""
        x0, top, x1, bottom = each.box
        rows = bisect_left(tops, bottom - 0.01) - bisect_left(tops, top)
        return replace(each.cell, span=max(1, column(x1) - column(x0))), rows

    ordered = sorted(table.cells, key=lambda each: (each.box[1], each.box[0]))
    return list(
        expand_rowspans([*map(spanned, row)] for _, row in groupby(ordered, lambda c: c.box[1]))
    )


def _texts(row: Row) -> list[str]:
    return [squeezed(cell.marked) for cell in row]


def _joined(chain: list[PageTable], left_out: list[LeftOut], last_page: int) -> list[Table]:
    """One table of the pieces. Their repeated headers are added to `left_out`."""
    edges = _edges(chain)
    rows: list[Row] = []
    for table in chain:
        own = _rows(table, edges)
        more = _without_repeated_header(own, rows)
        repeated = (c for row in own[: len(own) - len(more)] for c in row if not c.continued)
        left_out += (LeftOut(each, _REPEATED, excused=True) for each in paragraphs_of(repeated))
        join_rows(rows, more, table.open_top)
    if not rows:
        return []
    doubt_cut_names(rows, last_page)
    return [Table(tuple(rows))]


def _without_repeated_header(more: list[Row], rows: list[Row]) -> list[Row]:
    repeated = 0
    while repeated < min(len(more), len(rows)) and _texts(more[repeated]) == _texts(rows[repeated]):
        repeated += 1
    # A header with other periods in it is a new header, and all of it stays.
    if repeated and repeated < len(more) and any(cell.continued for cell in more[repeated]):
        return more
    rest = more[repeated:]
    # The row «1 2 3 4», which numbers the columns, is repeated even where the header is not.
    numbered = rows and rest and _texts(rest[0]) == [str(n + 1) for n in range(len(rest[0]))]
    return rest[1:] if numbered else rest
