"""A cell to a line, each ended by a bar. A line without one is the top of the next line's cell.

Ставка за содержание
электрических сетей |
руб./МВт·мес |
"""

from collections.abc import Iterator
from dataclasses import replace

from parsers.layout import Cell, Run
from parsers.tables.grid.captions import appendix_label
from parsers.tables.grid.lines import Line
from parsers.tables.labels.reading import is_note, read_labels

# In lines. After so many with no bar, the table has ended.
_TALLEST_CELL = 20


def with_cell_ends(lines: list[Line]) -> Iterator[Line]:
    waiting: list[Line] = []
    barred = False
    for line in lines:
        adjoins = not waiting or line.place.line == (waiting[-1].place.line or 0) + 1
        if not (adjoins and line.is_flat) or len(waiting) > _TALLEST_CELL:
            yield from waiting
            waiting, barred = [], False
        if line.is_flat and line.text.endswith("|"):
            waiting.append(line)
            top = _top_of_cell(waiting)
            yield from waiting[:top]
            yield _as_cell(waiting[top:])
            waiting, barred = [], True
        elif barred:
            waiting.append(line)
        else:
            yield line
    yield from waiting


def _top_of_cell(lines: list[Line]) -> int:
    """Before a table's first cell stand the last table's notes and this one's caption."""
    for index, line in enumerate(lines[1:], 1):
        if not line.text[0].islower() and read_labels(line.text.rstrip("| ")).is_corner:
            return index
    outside = any(
        appendix_label(line) or is_note(line.text) or line.text.startswith("Таблица")
        for line in lines[:-1]
    )
    capitals = [index for index, line in enumerate(lines) if line.text[0].isupper()]
    return capitals[-1] if outside and capitals else 0


def _as_cell(lines: list[Line]) -> Line:
    paragraphs = [paragraph for line in lines for paragraph in line.paragraphs]
    runs = [run for paragraph in paragraphs for run in (Run("\n"), *paragraph.runs)][1:]
    while not runs[-1].text.strip():
        runs.pop()
    runs[-1] = runs[-1]._replace(text=runs[-1].text.rstrip("| \xa0"))
    return Line((Cell((replace(paragraphs[0], runs=tuple(runs)),), lines[0].place),))
