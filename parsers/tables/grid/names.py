"""A company's name that takes several lines, of which some have no figures.

ПАО «Магистраль» –
ООО «Луч»   | 417,66 | 427,78
ИНН 5701000000
"""

import re
from dataclasses import replace

from parsers.layout import Cell
from parsers.tables.grid.captions import appendix_label, opens_title
from parsers.tables.grid.lines import Line
from parsers.tables.grid.tails import name_goes_on, name_in, retype
from parsers.tables.labels.companies import count_names, is_branch, is_fragment, opens_name
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import is_note, read_labels
from parsers.tables.labels.strays import only_ends_a_name
from parsers.words.text import flowing

# What is printed between the pages of a table.
_PAGE_MARK = re.compile(r"\W*(?:продолжени|окончани|страниц|стр\.|лист\b)", re.IGNORECASE)
# In lines: from a company's name to its table or its first row, past a period and a unit.
_REACH = 6


def with_names_joined(lines: list[Line]) -> list[Line]:
    """A line that may be part of either of two rows' names is noted on both."""
    kept: list[Line] = []
    for index, line in enumerate(lines):
        ahead = lines[index : index + _REACH]
        if not (kept and (_end_row_above(kept, ahead) or _end_heading_above(kept, ahead))):
            kept.append(line)
    for index in range(1, len(kept)):
        if adrift := _adrift_over(kept, index):
            top, words = adrift
            for row in filter(None, (_named_row(kept, top), index)):
                kept[row] = replace(kept[row], adrift=words)
    return kept


def _end_row_above(kept: list[Line], ahead: list[Line]) -> bool:
    """Add the first line ahead to the name beside the figures above, if it is that name's end."""
    line, *below = ahead
    if not (kept[-1].has_figures and _adjoins(kept[-1], line) and _is_loose(line)) or line.number:
        return False
    row = _named_row(kept, len(kept))
    if row is None or not (name := name_in(kept[row])):
        return False
    # «филиал «Юг»» may as well begin the name on the next line.
    may_open = any(opens_name(each.text) and not each.number for each in below[:1])
    is_last = not any(each.in_table for each in below)
    ends_branch = is_branch(line.text) and not may_open and (line.text[0].islower() or is_last)
    if not (ends_branch or only_ends_a_name(line.text) or name_goes_on(name.marked, line.text)):
        return False
    retype(kept, range(row, -1, -1), name, name.paragraphs + tuple(line.paragraphs))
    return True


def _end_heading_above(kept: list[Line], ahead: list[Line]) -> bool:
    """Make one line of the last and the first ahead, if a name that begins in one goes on."""
    above, line = kept[-1], ahead[0]
    head, table = above.filled[-1], next((each for each in ahead if each.in_table), None)
    if line.number or not (table and _is_loose(above) and _opens_with_name(head.marked)):
        return False
    if _ends_cut_row(kept):
        return False
    if line.has_figures:
        tail = line.cells[0]
        if not (line.figures and line.figures.label and tail.marked):
            return False
        goes_on = name_goes_on(head.marked, tail.marked)
        if is_branch(head.marked):  # Unless it may be the end of the row above, or a section.
            is_first = _named_row(kept, len(kept) - 1) is None
            goes_on = is_first and (goes_on or head.marked[0].islower()) and opens_name(tail.marked)
        if goes_on:
            cells = (*above.filled[:-1], _joined(head, tail), *line.cells[1:])
            kept[-1] = replace(line, cells=cells)
        return goes_on
    if not (_is_loose(line) and _heading_goes_on(above, line, is_caption=table.opens)):
        return False
    cells = tuple(_joined(x, line.filled[0]) if x is head else x for x in above.cells)
    kept[-1] = replace(above, cells=cells, cells_lost=True)
    return True


def _opens_with_name(text: str) -> bool:
    return is_branch(text) or opens_name(text.lstrip("0123456789.) "))


def _heading_goes_on(heading: Line, line: Line, *, is_caption: bool) -> bool:
    """A section has rows, so the line right under its name opens no other, unless with a pair."""
    if name_goes_on(heading.text, line.text):
        return True
    if not _adjoins(heading, line):
        return False
    if is_fragment(heading.text) or is_branch(line.text) or only_ends_a_name(line.text):
        return True
    # Other words under a caption may be a title's.
    return count_names(heading.text) == 1 if opens_name(line.text) else not is_caption


def _ends_cut_row(kept: list[Line]) -> bool:
    """Whether the last line may be the rest of a name that a page break has cut."""
    rows = (line for line in reversed(kept[-_REACH:]) if line.has_figures)
    name = next(map(name_in, rows), None)
    return bool(name and name_goes_on(name.marked, kept[-1].text))


def _adrift_over(lines: list[Line], row: int) -> tuple[int, str] | None:
    """Words over a row's name that are no company and no label, and the line that they begin."""
    line = lines[row]
    if not (line.has_figures and (name := name_in(line))):
        return None
    top, words = row, name.paragraphs[0].marked
    while top > 1 and _is_loose(lines[top - 1]) and _adjoins(lines[top - 1], lines[top]):
        top -= 1
    above = lines[top - 1]
    if lines[top].number or not _adjoins(above, lines[top]):
        return None
    if top == row:  # Where spaces part the cells, they have been read as this row's.
        is_spaced = line.cells_lost and len({x.place.line for x in above.paragraphs}) == 1
        is_branched = bool(name.paragraphs[1:]) and is_branch(words)
        return (top, words) if is_spaced and is_branched and name_in(above) else None
    words = flowing(" ".join(each.text for each in lines[top:row]))
    is_section = count_names(words) and not words[0].islower()
    is_adrift = is_branch(lines[top].paragraphs[0].marked) or (above.has_figures and not is_section)
    return (top, words) if is_adrift else None


def _is_loose(line: Line) -> bool:
    """One cell of words, which label nothing unless they name a company."""
    if line.has_figures or line.opens or len(line.filled) > 1 + bool(line.number):
        return False
    if appendix_label(line) or opens_title(line):
        return False
    said = read_labels(line.text)
    labels = any(phrase.axis is not Axis.COMPANY for phrase in said.phrases)
    is_words = said.labels or said.unknown or re.search(r'[«»"]|ИНН|КПП|\w-\d', line.text)
    return bool(is_words) and not (labels or is_note(line.text) or _PAGE_MARK.match(line.text))


def _named_row(lines: list[Line], stop: int) -> int | None:
    """Of the rows of figures right above this line, the last that has a name."""
    for index in range(stop - 1, -1, -1):
        if not lines[index].has_figures:
            break
        if name_in(lines[index]):
            return index
    return None


def _adjoins(above: Line, below: Line) -> bool:
    last = max(paragraph.place.line or 0 for cell in above.filled for paragraph in cell.paragraphs)
    return bool(last) and below.place.line == last + 1


def _joined(head: Cell, tail: Cell) -> Cell:
    return replace(head, paragraphs=head.paragraphs + tail.paragraphs)
