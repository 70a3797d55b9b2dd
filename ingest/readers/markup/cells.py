"""Tables to plain rows: nested tables are flattened, and unseen text is taken into account."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ingest.readers.markup.unseen import STRUCK, Unseen, has_figure
from parsers.layout import Block, Cell, Paragraph, Row, Run, Table, paragraphs_of
from schema.messages import Message
from schema.places import Place

# What each cell holds, and what was left out of it, by the cell's place.
Contents = Mapping[Place, Sequence[Block]]
UnseenAt = Mapping[Place, Sequence[Unseen]]


def table_of(rows: Sequence[Row], contents: Contents, left_out: UnseenAt) -> Iterator[Block]:
    nesting = {place for place, blocks in contents.items() if _tables(blocks)}
    if nesting and not _has_data(rows, contents, nesting):  # It only lays out the page.
        own = (cell for row in rows for cell in row if not cell.continued)
        yield from (block for cell in own for block in contents.get(cell.place, ()))
        return
    flat = [line for row in as_seen(rows, left_out) for line in _flattened(row, contents)]
    widths = {sum(cell.span for cell in row) for row in flat}
    if flat:
        yield Table(tuple(flat), exact=not nesting or len(widths) == 1)


def as_seen(rows: Sequence[Row], left_out: UnseenAt) -> tuple[Row, ...]:
    """Drop rows that are struck out or hidden, and doubt cells whose figure partly is."""
    if not left_out:
        return tuple(rows)
    return tuple(_doubted(row, left_out) for row in rows if not _is_gone(row, left_out))


def unboxed(blocks: Sequence[Block]) -> list[Block]:
    """A table of one column is only a frame around its paragraphs."""
    plain: list[Block] = []
    for block in blocks:
        if isinstance(block, Table) and all(_is_frame(row) for row in block.rows):
            plain += paragraphs_of(row[0] for row in block.rows)
        else:
            plain.append(block)
    return plain


def runs_of(blocks: Iterable[Block], between: str = " ") -> list[Run]:
    """All their text, as that of one paragraph."""
    lines: list[Paragraph] = []
    for block in blocks:
        if isinstance(block, Paragraph):
            lines.append(block)
        else:
            lines += paragraphs_of(c for row in block.rows for c in row if not c.continued)
    return [run for line in lines if line.marked for run in (*line.runs, Run(between)) if run.text]


def _is_frame(row: Row) -> bool:
    return len(row) == 1 and not row[0].doubt


def _tables(blocks: Sequence[Block]) -> list[Table]:
    return [block for block in blocks if isinstance(block, Table)]


def _has_data(rows: Sequence[Row], contents: Contents, nesting: set[Place]) -> bool:
    """Several rows have several cells, and each inner table has a cell to itself."""
    alone = all(sum(map(_has_text, contents[place])) == 1 for place in nesting)
    filled = (sum(bool(cell.marked) or cell.place in nesting for cell in row) for row in rows)
    return alone and sum(count > 1 for count in filled) > 1


def _has_text(block: Block) -> bool:
    return not isinstance(block, Paragraph) or bool(block.marked)


def _flattened(row: Row, contents: Contents) -> Iterator[Row]:
    """A line for each row of its inner tables, with its plain cells hanging down beside them."""
    inner = [_tables(contents.get(cell.place, ())) for cell in row]
    parts = [tables[0].rows if tables else None for tables in inner]
    heights = {len(rows) for rows in parts if rows}
    doubt = Message("the tables inside this row differ in height") if len(heights) > 1 else None
    for index in range(max(heights, default=1)):
        line: list[Cell] = []
        for cell, rows in zip(row, parts, strict=True):
            if rows is None:
                line.append(replace(cell, continued=True) if index else cell)
            elif index < len(rows):
                line += (replace(each, doubt=each.doubt or doubt) for each in rows[index])
        yield tuple(line)


def _is_gone(row: Row, left_out: UnseenAt) -> bool:
    """All of it is struck out or hidden, but perhaps for its number and its unit."""
    own = [cell for cell in row if not cell.continued]
    lost = any(has_figure(each.text) for cell in own for each in left_out.get(cell.place, ()))
    return lost and all(re.fullmatch(r"|\d{1,2}(\.\d)*\.?|руб.*", cell.marked) for cell in own)


def _doubted(row: Row, left_out: UnseenAt) -> Row:
    pieces = [left_out.get(cell.place, ()) for cell in row]
    unnamed = any(
        not cell.marked and re.search(r"[^\W\d]{2}", "".join(each.text for each in lost))
        for cell, lost in zip(row, pieces, strict=True)
        if any(each.how == STRUCK for each in lost)
    )
    of_row = Message("its row's label is struck out") if unnamed else None
    return tuple(
        replace(cell, doubt=_doubt(cell, lost) or of_row) if lost or of_row else cell
        for cell, lost in zip(row, pieces, strict=True)
    )


def _doubt(cell: Cell, lost: Sequence[Unseen]) -> Message | None:
    struck = [each.text for each in lost if each.how == STRUCK and re.search(r"\d", each.text)]
    # «~~2,10~~ 2,21» replaces a figure; in «2,2~~1~~5» the figure that was meant is not known.
    whole = r"\d[,.]\d" if re.search(r"\d[,.]\d", cell.marked) else r"\d{3}"
    if has_figure(cell.marked) and not all(re.search(whole, text) for text in struck):
        return Message("only some of its digits are struck out")
    if not cell.marked and any(has_figure(each.text) for each in lost):
        return Message("its only figure is {how}", how=lost[0].how)
    return None
