"""From a layout to lines, with each table's rows restored and its header's first row marked."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import groupby, pairwise

from parsers.layout import Block, Cell, Layout, Paragraph, Run
from parsers.tables.grid.barred import with_cell_ends
from parsers.tables.grid.boxes import box_length, read_box
from parsers.tables.grid.flat import with_flat_tables
from parsers.tables.grid.header import is_tier
from parsers.tables.grid.lines import Line, raw_text
from parsers.tables.grid.names import with_names_joined
from parsers.tables.grid.ranges import with_ranges_joined
from parsers.tables.grid.spaced import split_line
from parsers.tables.grid.stacked import with_stacks_parted
from parsers.tables.grid.tails import with_labels_mended
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import Mark, looks_like_unit, read_figure
from parsers.words.text import squeezed

_RULE = re.compile(r"[-_=:─|+ ]{2,}|\|")
# Also with its words broken, as a narrow column breaks them: «Единица измерен ия».
_SURE_CORNER = re.compile(r".?п/п|[n№](?:пп)?$|№|показател[ьи]|единиц[аы]изм|ед\.изм|наименование")
# In characters: enough of a header's cell to tell what it heads, and a figure with its footnote.
_LONGEST_HEAD, _LONGEST_FIGURE = 60, 19
# No column's number is longer: «12.»
_LONGEST_NUMBER = 3
_OVER_FIGURES = re.compile(r"цена|тариф|размер|значение|величина|сбытов..надбавк")


def lines_of(layout: Layout) -> list[Line]:
    lines: list[Line] = []
    for block in _with_boxes(layout.blocks):
        if isinstance(block, Paragraph):
            lines.append(Line((Cell((block,), block.place),)))
        else:
            lines += (Line(row, True, block.exact) for row in block.rows)
    lines = [line for line in with_cell_ends([x for x in lines if x.filled]) if line.filled]
    lines = _without_rulers([line for line in lines if not _is_rule(line)])
    lines = list(_with_headers_marked(with_ranges_joined(lines)))
    lines = list(with_flat_tables(list(with_stacks_parted(lines))))
    return with_labels_mended(with_names_joined(list(_with_rows_restored(lines))))


def _with_boxes(blocks: tuple[Block, ...]) -> Iterator[Block]:
    for is_text, same in groupby(blocks, lambda block: isinstance(block, Paragraph)):
        group = list(same)
        paragraphs = [block for block in group if isinstance(block, Paragraph)]
        if not (is_text and any(bar in each.marked for each in paragraphs for bar in "│¦|")):
            yield from group
            continue
        paragraphs = [line for paragraph in paragraphs for line in _drawn_lines(paragraph)]
        texts, index = list(map(raw_text, paragraphs)), 0
        while index < len(paragraphs):
            length = box_length(texts, index)
            yield read_box(paragraphs[index : index + length]) if length else paragraphs[index]
            index += length or 1


def _drawn_lines(paragraph: Paragraph) -> list[Paragraph]:
    """A web page has a whole box in one paragraph."""
    text = raw_text(paragraph)
    if not re.search(r"\n *[│¦|]", text):
        return [paragraph]
    return [replace(paragraph, runs=(Run(line),)) for line in text.split("\n")]


def _is_rule(line: Line) -> bool:
    drawn = _RULE.match(line.text) and all(_RULE.fullmatch(cell.marked) for cell in line.filled)
    return bool(drawn) and not re.fullmatch(r"-(?: -)*", line.text)


def _without_rulers(lines: list[Line]) -> list[Line]:
    """Drop each row of column numbers, and note it on the line above."""
    kept: list[Line] = []
    index = 0
    while index < len(lines):
        length, width = _ruler_at(lines, index)
        if not length:
            kept.append(lines[index])
        elif kept:
            kept[-1] = replace(kept[-1], ruler=width)
        index += length or 1
    return kept


def _ruler_at(lines: list[Line], start: int) -> tuple[int, int]:
    """How many lines the column numbers take that start here, and how many columns they number."""
    first = lines[start].text.split(maxsplit=1)[0]
    if len(first) > _LONGEST_NUMBER or (not first[0].isdigit() and len(lines[start].filled) < 3):
        return 0, 0
    texts = lines[start].text.split()
    if len(texts) >= 3 and all(len(text) <= _LONGEST_NUMBER for text in texts):
        numbers = [int(text) for text in texts if text.isascii() and text.isdigit()]
        rising = sum(b == a + 1 for a, b in pairwise(numbers))
        return (1, len(texts)) if 2 * rising >= len(texts) - 1 else (0, 0)
    if texts == ["1", "2"] and not lines[start - 1].has_figures:
        return 1, 2
    count = 0
    while start + count < len(lines) and lines[start + count].text == str(count + 1):
        count += 1
    # «1», «2» may be a row's number and its figure, but not right under a header.
    is_long = count > 2 or (count == 2 and not read_labels(lines[start - 1].text).unknown)
    return (count, count) if is_long else (0, 0)


def _with_headers_marked(lines: list[Line]) -> Iterator[Line]:
    # Inside a header: from its first row until a row with figures or with a number.
    inside = False
    for index, line in enumerate(lines):
        if not line.in_table or line.has_figures or line.number:
            inside = opens = False
        elif inside:
            opens = _opens_again(line, lines[index - 1])
        else:
            inside = opens = _has_corner(line, lines[index + 1 : index + 3])
        yield replace(line, opens=True) if opens else line


def _opens_again(line: Line, above: Line) -> bool:
    """A header that a page break cut is repeated whole. Markdown repeats a tall cell."""
    tall = line.filled[0].marked == above.filled[0].marked and line.text != above.text
    if tall or len(line.own) <= 2:
        return False
    return bool(re.match(r".?п/п", squeezed(line.own[0].marked)))


def _has_corner(line: Line, following: list[Line]) -> bool:
    """Whether this is a header's first row: № п/п, Показатель, Единица измерения."""
    if len(line.own) < 2:
        return False
    heads = [cell.marked[:_LONGEST_HEAD] for cell in line.own]
    if any(_SURE_CORNER.match(squeezed(text)) for text in heads):
        return True
    corners = sum(read_labels(text).is_corner for text in heads)
    if corners != 1:
        return corners > 1 or any(map(_heads_figures, heads[1:]))
    plain = not any(read_labels(text).unknown for text in heads)
    return plain or any(each.ruler or is_tier(each) for each in (line, *following[:1]))


def _heads_figures(text: str) -> bool:
    """«Цена (тариф)», «Размер сбытовой надбавки, руб./кВт·ч»"""
    words = read_labels(text)
    unlabelled = all(label.axis is Axis.UNIT for label in words.labels)
    return bool(_OVER_FIGURES.match(squeezed(text))) and unlabelled and not words.other_words


def _with_rows_restored(lines: list[Line]) -> Iterator[Line]:
    """Rebuild rows that a page break turned into paragraphs. They are found by their unit."""
    index = 0
    while index < len(lines):
        line = lines[index]
        index += 1
        stop = index + 1
        if not line.in_table and index < len(lines) and _is_lone_unit(lines[index]):
            while stop < len(lines) and _is_lone_figure(lines[stop]):
                stop += 1
        if stop > index + 1:
            yield Line(tuple(each.cells[0] for each in lines[index - 1 : stop]), in_table=True)
            index = stop
        else:
            yield _split_run_on(line)


def _is_lone_unit(line: Line) -> bool:
    return not line.in_table and looks_like_unit(line.text)


def _is_lone_figure(line: Line) -> bool:
    alone = not line.in_table and len(line.text) <= _LONGEST_FIGURE
    figure = read_figure(line.text) if alone else None
    return isinstance(figure, Decimal) or figure in (Mark.DASH, Mark.CROSS)


def _split_run_on(line: Line) -> Line:
    """Part a last cell that holds a label, a unit and figures: «тариф руб./МВт·ч 1 294,25»."""
    cell = line.filled[-1]
    # Without a figure or a dash at its end, and the «т» of МВт or кВт, it cannot.
    if line.text[-1] not in "0123456789-–—хxХX" or "т" not in cell.marked.lower():
        return line
    pieces = split_line(cell.paragraphs[-1])
    if line.opens or not (pieces.unit and pieces.figures):
        return line
    label = Cell((*cell.paragraphs[:-1], *filter(None, [pieces.words])), cell.place)
    cells = (*line.filled[:-1], label, pieces.unit, *pieces.figures)
    return Line(cells, in_table=True, other_slots=pieces.other_figures)
