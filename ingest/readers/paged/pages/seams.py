"""Where a page break runs through a table: the halves of a row or of a merged cell are joined.

Half a name may be another company's whole name. So where it cannot be told whether a name was
cut, the figures beside it are doubted.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from parsers.layout import END, Cell, Row
from schema.messages import Message

_MAY_BE_CUT = Message("a page break may have cut the name or the label in its row")
_LEGAL_FORM = r"(?:[ОЗПН]?АО|ООО|[МГ]УП|ФГУП|МП|ИП)"
_NAME = re.compile(rf"[«»\"]|\b{_LEGAL_FORM}\b")
# In characters. A longer cell is a definition, whose quotes are those of a law's title.
_LONGEST_NAME = 200
OPENS_NAME = re.compile(rf"{_LEGAL_FORM}\b|(?:Общество|Акционерное|Публичное|Муниципальное)\b")
# «ООО «Энергосбыт», with its quotes open; and «Заречье»», which closes what it has not opened.
_OPEN_QUOTE = re.compile(r'(?:«|(?<!\S)"(?=\w))[^»"]*$')
_STRAY_QUOTE = re.compile(r'[^«"]*(?:»|(?<=\S)"(?!\w))')
_UNFINISHED = re.compile(rf"(?:[\w»\"] ?[-–]|[а-я»],|\b(?:{_LEGAL_FORM}|с|по|до|от|на|и|в|менее))$")
_SENTENCE = re.compile(r"[-– ]*[А-ЯЁ][а-яё]{2}|[-–] ?[а-я]")
ROW_NUMBER = re.compile(r"\d{1,3}(?:\.\d\d?)*\.?|\d,\d")  # A scan may read 3.1 as 3,1.
_FIGURE = re.compile(r"[\d ]+[,.]\d\d+|-")
_DIGITS = re.compile(r"[\d\s,.]+")
# With a bar at the break: «1032814,3|2», «1032814|,32», «1 032|814,32».
_CUT_FIGURE = re.compile(r"[\d ]+,\d*\|\d\d?|[\d ]+\|,\d+|\d{1,3} \d{3}\|\d{3},\d+")


def join_rows(rows: list[Row], more: list[Row], open_top: bool) -> None:
    """Add the next page's rows. `open_top`: they are drawn without a rule above them."""
    if rows and more:
        if _is_one_row(rows, more[0], open_top):
            for index in range(len(more[0])):
                _join_cells(rows, index, more, index)
            del more[0]
        else:
            _join_merged_cells(rows, more)
    rows += more


def doubt_cut_names(rows: list[Row], last_page: int) -> None:
    """A table that ends in the middle of a name goes on where it was not recognised."""
    for index, cell in enumerate(rows[-1]):
        if _OPEN_QUOTE.search(cell.marked) and not cell.ocr and cell.place.page != last_page:
            _doubt(rows, _rows_above(rows, index))


def is_whole(text: str) -> bool:
    """Nothing shows that it is only the beginning or the end of a cell's text."""
    return not (_OPEN_QUOTE.search(text) or _UNFINISHED.search(text) or _STRAY_QUOTE.match(text))


def _is_one_row(rows: list[Row], first: Row, open_top: bool) -> bool:
    last = rows[-1]
    if [cell.span for cell in last] != [cell.span for cell in first]:
        return False
    if ROW_NUMBER.fullmatch(first[0].marked):
        # A number in the middle of its cell's height may be printed with the second half.
        return not last[0].marked and _is_cut_name(last, first) and not _has_figure(last)
    pairs = zip(last, first, strict=True)
    clashes = [(one.marked, other.marked) for one, other in pairs if one.marked and other.marked]
    if any(_FIGURE.fullmatch(one) and _FIGURE.fullmatch(other) for one, other in clashes):
        return False
    if any(_is_new_name(one, other) for one, other in clashes):
        return False
    if any(_goes_on(one, other) for one, other in clashes):
        return True
    if not open_top and _SENTENCE.match(next((cell.marked for cell in first if cell.marked), "")):
        return False
    if any(_is_cut_figure(one, other) for one, other in clashes):
        return True
    whole = len(clashes) > 1 and len(clashes) == sum(bool(cell.marked) for cell in last)
    return not (whole or (_has_figure(first) and len(clashes) > 2))


def _has_figure(row: Row) -> bool:
    return any(_FIGURE.fullmatch(cell.marked) for cell in row[1:])


def _is_cut_name(last: Row, first: Row) -> bool:
    pairs = zip(last, first, strict=True)
    return any(_NAME.search(a.marked) and _goes_on(a.marked, b.marked) for a, b in pairs)


def _goes_on(head: str, tail: str) -> bool:
    """The words themselves show that they are two parts of one text."""
    if _is_new_name(head, tail):
        return False
    return bool(_OPEN_QUOTE.search(head) or _UNFINISHED.search(head) or _STRAY_QUOTE.match(tail))


def _is_cut_figure(head: str, tail: str) -> bool:
    return bool(_CUT_FIGURE.fullmatch(f"{head}|{tail}"))


def _is_new_name(head: str, tail: str) -> bool:
    return bool(_NAME.search(head) and OPENS_NAME.match(tail) and not _UNFINISHED.search(head))


def _join_merged_cells(rows: list[Row], more: list[Row]) -> None:
    """The rows are two, but a cell that spans both may have a part on each page."""
    numbered = ROW_NUMBER.fullmatch(more[0][0].marked) and rows[-1][0].marked
    one_has_no_figures = _has_figure(rows[-1]) != _has_figure(more[0])
    for upper, lower in [] if numbered else list(_one_over_another(rows[-1], more[0])):
        head, tail = rows[-1][upper].marked, more[0][lower].marked
        if _DIGITS.fullmatch(head) or _FIGURE.fullmatch(tail) or not tail:
            continue
        if not head:
            if _is_name_column_merged(rows, upper, tail):
                _join_cells(rows, upper, more, lower)
        elif _goes_on(head, tail):
            _join_cells(rows, upper, more, lower)
        elif _may_go_on(head, tail) and (one_has_no_figures or not _NAME.search(tail)):
            _doubt(rows, _rows_above(rows, upper))
            _doubt(more, _rows_below(more, lower))


def _may_go_on(head: str, tail: str) -> bool:
    """«АО «Энергосбыт»», and overleaf «Заречный филиал»."""
    # A description's quotes are a group's, and its symbol ends it: «менее 670 кВт» (Ц…).
    is_name = len(head) <= _LONGEST_NAME and _NAME.search(head) and END not in head
    return bool(is_name) and not OPENS_NAME.match(tail)


def _is_name_column_merged(rows: list[Row], index: int, name: str) -> bool:
    """Where each company has one tall cell, an empty one is the top of the cell overleaf."""
    column = (_cell_at(row, _edges(rows[-1])[index]) for row in rows)
    return bool(_NAME.search(name)) and any(
        cell and cell.continued and _NAME.search(cell.marked) for cell in column
    )


def _edges(row: Row) -> list[tuple[int, int]]:
    stops = accumulate(cell.span for cell in row)
    return [(stop - cell.span, stop) for cell, stop in zip(row, stops, strict=True)]


def _cell_at(row: Row, edges: tuple[int, int]) -> Cell | None:
    return dict(zip(_edges(row), row, strict=True)).get(edges)


def _one_over_another(last: Row, first: Row) -> Iterator[tuple[int, int]]:
    below = _edges(first)
    return ((index, below.index(each)) for index, each in enumerate(_edges(last)) if each in below)


def _rows_above(rows: list[Row], index: int) -> range:
    """The rows that a cell of the last row spans."""
    top, edges = len(rows) - 1, _edges(rows[-1])[index]
    while top and (cell := _cell_at(rows[top], edges)) and cell.continued:
        top -= 1
    return range(top, len(rows))


def _rows_below(rows: list[Row], index: int) -> range:
    """The rows that a cell of the first row spans."""
    stop, edges = 1, _edges(rows[0])[index]
    while stop < len(rows) and (cell := _cell_at(rows[stop], edges)) and cell.continued:
        stop += 1
    return range(stop)


def _join_cells(rows: list[Row], upper: int, more: list[Row], lower: int) -> None:
    """Give the whole text to every row that either half spans."""
    head, tail, edges = rows[-1][upper], more[0][lower], _edges(more[0])[lower]
    whole = replace(
        head if head.marked or not tail.marked else tail,
        paragraphs=head.paragraphs + tail.paragraphs,
        doubt=head.doubt or tail.doubt,
    )
    spanned = [(rows, n) for n in _rows_above(rows, upper)]
    spanned += [(more, n) for n in _rows_below(more, lower)]
    for count, (piece, n) in enumerate(spanned):
        cell = replace(whole, continued=count > 0)
        cells = zip(piece[n], _edges(piece[n]), strict=True)
        piece[n] = tuple(cell if own == edges else old for old, own in cells)


def _doubt(rows: list[Row], which: range) -> None:
    for n in which:
        rows[n] = tuple(replace(cell, doubt=cell.doubt or _MAY_BE_CUT) for cell in rows[n])
