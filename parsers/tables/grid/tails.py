"""A name or another label that a page break has cut, so that its end stands in a row of its own.

1. | ООО «ТЭК  | 0,28432
   | Сосновка» |
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from parsers.layout import Cell, Paragraph
from parsers.tables.grid.lines import Line
from parsers.tables.grid.wrapping import cell_goes_on, phrase_runs_on
from parsers.tables.labels.companies import count_names, is_fragment, lacks_a_party, opens_name
from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import Mark, looks_like_unit, read_figure

_MOST_PARTIES = 2
# The other party to a tariff, or a branch: «– ПАО "Магистраль"», «(филиал "Заречье")».
_ADDS_TO_NAME = re.compile(r"(?P<joint>[-–—/] ?|и )|\(филиал")


def with_labels_mended(lines: list[Line]) -> list[Line]:
    """Both pieces get the whole label."""
    lines = list(lines)
    # The texts of the lines with no figures, so that a repeated header is known.
    seen: set[str] = set()
    # A header that is set in columns may wrap another way on the next page.
    header_words: set[str] = set()
    last_row = None
    for index, line in enumerate(lines):
        if line.has_figures:
            if last_row is not None:
                _take_back(lines, last_row, index)
                _share_name(lines, last_row, index)
            last_row = index
        elif header_words.issuperset(line.text.split()) or looks_like_unit(line.text):
            continue
        elif line.opens and line.text not in seen:
            header_words.update(line.text.split())
            last_row = None
        elif last_row is not None and not (line.text in seen or line.text.isdecimal()):
            if not (line.number or _mend_cells(lines, last_row, index)):
                _mend(lines, last_row, index)
                _share_name(lines, last_row, index)
            last_row = None
        if last_row is None:
            seen.add(line.text)
    return lines


def _mend_cells(lines: list[Line], row: int, below: int) -> bool:
    """Where both pieces keep their columns, one label that is plainly cut shows the row to be."""
    first, rest = lines[row], lines[below]
    if len(rest.cells) < 2:
        return False
    pairs = [
        (head, tail)
        for head, tail in zip(first.cells, rest.cells, strict=False)
        if tail in rest.own and read_figure(head.marked) is Mark.ILLEGIBLE
    ]
    if len(pairs) < len(rest.own) or not any(_is_cut(h.marked, t.marked) for h, t in pairs):
        return False
    for head, tail in pairs:
        _join(lines, row, below, head, tail)
    return True


def _is_cut(head: str, tail: str) -> bool:
    """«до 670⏎кВт», «с 1 января по⏎30 июня», «тарифная⏎группа "прочие потребители"»."""
    if phrase_runs_on(head, tail) or name_goes_on(head, tail):
        return True
    says_nothing = not read_labels(head).labels
    return tail[0].islower() and (says_nothing or cell_goes_on(head, tail))


def _join(lines: list[Line], row: int, below: int, head: Cell, tail: Cell) -> None:
    whole = head.paragraphs + tail.paragraphs
    retype(lines, range(row, -1, -1), head, whole)
    retype(lines, range(below, len(lines)), tail, whole)


def name_in(line: Line) -> Cell | None:
    cells = reversed(line.figures.label if line.figures else ())
    return next(
        (c for c in cells if c.marked and (count_names(c.marked) or lacks_a_party(c.marked))), None
    )


def _take_back(lines: list[Line], row: int, below: int) -> None:
    """With no rule between them, the end of a name may stand at the top of the next row's cell."""
    head = name_in(lines[row])
    cell = head and is_fragment(head.marked) and name_in(lines[below])
    if not (head and cell) or cell.marked == head.marked:
        return
    texts = [paragraph.marked for paragraph in cell.paragraphs]
    for cut in range(1, len(texts)):
        if name_goes_on(head.marked, " ".join(texts[:cut])) and opens_name(" ".join(texts[cut:])):
            retype(lines, range(row, -1, -1), head, head.paragraphs + cell.paragraphs[:cut])
            retype(lines, range(below, len(lines)), cell, cell.paragraphs[cut:])
            return


def _mend(lines: list[Line], row: int, below: int) -> None:
    head = name_in(lines[row])
    tail = head and next(
        (c for c in lines[below].filled if name_goes_on(head.marked, c.marked)), None
    )
    if head and tail:
        _join(lines, row, below, head, tail)


def _share_name(lines: list[Line], row: int, below: int) -> None:
    """In a copy with no cells, a pair's first rate may stand between its two names.

    АО «Сети» и ⏎ ставка на оплату потерь ⏎ 301,30 ⏎ ООО «Луч» ⏎ одноставочный тариф ⏎ 819,80
    """
    head = name_in(lines[row])
    tail = head and next((cell for cell in lines[below].filled if opens_name(cell.marked)), None)
    if not (head and tail):
        return
    (first, rate), (second, next_rate) = _name_and_rest(head), _name_and_rest(tail)
    if rate.marked and lacks_a_party(first.marked) and name_goes_on(first.marked, second.marked):
        pair = first.paragraphs + second.paragraphs
        retype(lines, range(row, -1, -1), head, pair + rate.paragraphs)
        retype(lines, range(below, len(lines)), tail, pair + next_rate.paragraphs)


def _name_and_rest(cell: Cell) -> tuple[Cell, Cell]:
    """Cut before the lines at its end that have only labels of other kinds."""
    for cut in range(1, len(cell.paragraphs)):
        rest = replace(cell, paragraphs=cell.paragraphs[cut:])
        if read_labels(rest.marked).is_pure and not re.search('[«»"]', rest.marked):
            return replace(cell, paragraphs=cell.paragraphs[:cut]), rest
    return cell, replace(cell, paragraphs=())


def name_goes_on(head: str, tail: str) -> bool:
    if count_names(f"{head} {tail}") > _MOST_PARTIES:  # The next row's name has run into it.
        return False
    if added := _ADDS_TO_NAME.match(tail):
        return not added["joint"] or opens_name(tail[added.end() :])
    # The ends of the row's other labels stand there too, and have no quotation marks.
    is_quoted = bool(re.search('[»"]', tail))
    return is_quoted and is_fragment(head) and not is_fragment(f"{head} {tail}")


def retype(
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
