"""A company's name that a page break has cut, so that its end stands in a row of its own.

1. | ООО «ТЭК  | 0,28432
   | Сосновка» |
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from parsers.layout import Cell, Paragraph
from parsers.tables.grid.lines import Line
from parsers.tables.labels.companies import count_names, is_fragment, opens_name

# The other party to a tariff, or a branch: «– ПАО "Магистраль"», «(филиал "Заречье")».
_ADDS_TO_NAME = re.compile(r"(?P<joint>[-–—/] ?|и )|\(филиал")


def with_names_mended(lines: list[Line]) -> list[Line]:
    """Both pieces get the whole name."""
    lines = list(lines)
    # The texts of the lines with no figures, so that a repeated header is known.
    seen: set[str] = set()
    last_row = None
    for index, line in enumerate(lines):
        if line.has_figures:
            last_row = index
        elif last_row is not None and not (line.text in seen or line.text.isdecimal()):
            if line.in_table and not line.number:
                _mend(lines, last_row, index)
            last_row = None
        if last_row is None:
            seen.add(line.text)
    return lines


def _mend(lines: list[Line], row: int, below: int) -> None:
    figures = lines[row].figures
    names = [cell for cell in (figures.label if figures else ()) if count_names(cell.marked)]
    head = names[-1] if names else None
    tail = head and next((c for c in lines[below].filled if _goes_on(head.marked, c.marked)), None)
    if head and tail:
        whole = head.paragraphs + tail.paragraphs
        _retype(lines, range(row, -1, -1), head, whole)
        _retype(lines, range(below, len(lines)), tail, whole)


def _goes_on(head: str, tail: str) -> bool:
    if added := _ADDS_TO_NAME.match(tail):
        return not added["joint"] or opens_name(tail[added.end() :])
    # The ends of the row's other labels stand there too, and have no quotation marks.
    is_quoted = bool(re.search('[»"]', tail))
    return is_quoted and is_fragment(head) and not is_fragment(f"{head} {tail}")


def _retype(
    lines: list[Line], indices: Iterable[int], old: Cell, new: tuple[Paragraph, ...]
) -> None:
    """In each of these lines, for as long as a merged cell repeats the text."""
    for index in indices:
        line = lines[index]
        if not any(cell.marked == old.marked for cell in line.cells):
            return
        cells = (
            replace(cell, paragraphs=new) if cell.marked == old.marked else cell
            for cell in line.cells
        )
        lines[index] = replace(line, cells=tuple(cells))
