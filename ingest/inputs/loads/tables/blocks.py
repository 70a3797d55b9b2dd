"""Where each list on a sheet begins and ends: they may stand side by side, or one under another."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ingest.inputs.loads.tables.headers import (
    WHEN,
    ColumnRole,
    ListHeader,
    header_at,
    header_by_content,
)
from ingest.inputs.loads.tables.model import Surroundings, cell, is_total, line_of, names_a_series
from ingest.inputs.loads.tables.stamps import read_when
from ingest.inputs.loads.titles import months_named
from ingest.inputs.loads.words import plain


@dataclass
class ListBlock:
    header: ListHeader
    # Each row under the header, by its index on the sheet.
    rows: dict[int, list[str]] = field(default_factory=dict)


def list_blocks(rows: list[list[str]], around: Surroundings) -> Iterator[ListBlock]:
    for part in _side_by_side(rows):
        if header := _first_header(part) or header_by_content(part):
            yield from _one_under_another(part, header, around)


def _first_header(rows: list[list[str]]) -> ListHeader | None:
    return next(filter(None, (header_at(rows, top, 0) for top in range(len(rows)))), None)


def _side_by_side(rows: list[list[str]]) -> Iterator[list[list[str]]]:
    """«Дата | Час | кВт·ч | Дата | Час | кВт·ч» is two lists. Each keeps its columns' numbers."""
    header = _first_header(rows)
    timed = header.having(*WHEN) if header else []
    starts = [
        index
        for index in timed[1:]
        if header and header.headings[index][0] == header.headings[timed[0]][0]
        if index - 1 not in timed
    ]
    if not header or not starts:
        yield rows
        return
    # A line that has only its first cell is a title of them all.
    titles = {index for index, row in enumerate(rows[: header.top]) if not any(row[1:])}
    for start, end in zip([0, *starts], [*starts, None], strict=True):
        yield [row if n in titles else [""] * start + row[start:end] for n, row in enumerate(rows)]


def _one_under_another(
    rows: list[list[str]], header: ListHeader, around: Surroundings
) -> Iterator[ListBlock]:
    """A header that is only repeated, as on each printed page, begins no new list."""
    block = ListBlock(
        header, {i: rows[i] for i in range(header.top + 1, header.first) if is_total(rows[i][:1])}
    )
    seen: set[tuple[str, ...]] = set()
    # The last row of figures, and a header that has been met since.
    last, new = header.first - 1, None
    for index, row in enumerate(rows[header.first :], header.first):
        if new is None or index > new.first:
            new = header_at(rows, index, last + 1) or new
        if (new and index < new.first) or not any(row):
            continue
        times = tuple(cell(row, i) for i in (new or block.header).having(*WHEN, ColumnRole.MONTH))
        if is_total(row):
            last = index
        elif any(map(read_when, times)):
            between = [line_of(x) for x in rows[last + 1 : index] if sum(map(bool, x)) == 1]
            if new or between:
                new = new or replace(block.header, top=last + 1, title=between)
                if _begins_anew(block.header, new, times in seen, around):
                    yield ListBlock(
                        block.header, {i: x for i, x in block.rows.items() if i <= last}
                    )
                    block, seen = ListBlock(new), set()
            seen.add(times)
            last, new = index, None
        block.rows[index] = row
    yield block


def _begins_anew(old: ListHeader, new: ListHeader, repeats: bool, around: Surroundings) -> bool:
    if old.headings != new.headings:
        return True
    if set(new.title) <= set(old.title):
        return False
    title = plain(" ; ".join(new.title))
    dated = months_named(title, around.months) and not re.search(r"\d\d\.\d\d\.\d\d", title)
    return bool(repeats or dated or names_a_series(new.title))
