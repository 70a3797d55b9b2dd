"""Finding a table among paragraphs, in a copy that has kept its words and lost its cells."""

import re
from collections.abc import Iterator, Sequence

from parsers.layout import SUB, Cell
from parsers.tables.grid.aligned import goes_on_below, header_by_columns, is_aligned, unwrapped
from parsers.tables.grid.captions import appendix_label, opens_title
from parsers.tables.grid.header import has_tier, heads_in_order
from parsers.tables.grid.lines import ROW_NUMBER, Line
from parsers.tables.grid.rows import rows_of
from parsers.tables.grid.spaced import split_line
from parsers.tables.grid.tiers import by_axis, sole_answer
from parsers.tables.grid.wrapping import is_unfinished
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import is_note, read_labels
from parsers.words.numbers import looks_like_unit
from parsers.words.text import PREAMBLE, fold

# In lines. A cell to a line, with five groups by two half-years, takes about sixty.
_LONGEST_HEADER = 150
# In lines: from a title to its header, and from a row's figures to the end of its wrapped label.
_LONGEST_TITLE, _TALLEST_ROW = 12, 3
# In characters. «Тарифы на услуги» may head a column, and anything longer is the table's title.
_LONGEST_HEAD = 50
# What the first line of a header has. Most lines have none of it, and need no closer look.
_MAY_OPEN = re.compile(
    r"""\W?(?:[№N\#]|Н\ ?п|п/п|Показ|Наимен|Тариф|Групп|Категор|Уров|Диапаз|Период|Срок|Дата|Вид
    |(?-i:Год)|Ед(?:иниц|\.)|Всего|Высокое|[ВB][НH]\b|[I1](?:-е)?\ ?пол|Первое|\d\d\.\d\d\.20
    |с\ \d|Ставка|Одностав|Двух?став|Гарантир|Сетев|Сбытов
    |Размер|Цена|Значени|Населен|Прочие|Потребител|Акционерн|Общество|[А-Я]{2,4}\ [«"])""",
    re.IGNORECASE | re.VERBOSE,
)
# An act's own number opens no header: «№ 65/23».
_ACT_NUMBER = re.compile(r"[№N] ?\d\S*")


def with_flat_tables(lines: list[Line]) -> Iterator[Line]:
    index = 0
    while index < len(lines):
        body = _header_end(lines, index)
        stop = body and _body_end(lines, body)
        if not stop:
            yield lines[index]
            index += 1
            continue
        aligned = is_aligned(lines[index:stop])
        yield _header(lines[index:body])
        rows = rows_of(list(unwrapped(lines[body:stop])) if aligned else lines[body:stop])
        yield from (row for row in rows if row.filled)
        index = stop


def _header(lines: Sequence[Line]) -> Line:
    cell = _header_text(lines)
    return Line((cell,), in_table=True, opens=True, ruler=lines[-1].ruler, run_on=True)


def _header_text(lines: Sequence[Line]) -> Cell:
    paragraphs = [paragraph for line in lines for paragraph in line.paragraphs]
    whole = (header_by_columns(lines),) if is_aligned(lines) else tuple(paragraphs)
    return Cell(whole, lines[0].place)


def _has_figures(line: Line) -> bool:
    if not line.is_flat:
        return line.has_figures
    figure = re.fullmatch(r"0|[3-9]\d|.*,.*", line.text)  # No row is numbered 0, 45 or 1,5.
    lone_number = ROW_NUMBER.fullmatch(line.text) and not figure
    return not (lone_number or is_note(line.text)) and bool(split_line(line.paragraphs[-1]).figures)


def _header_end(lines: list[Line], start: int) -> int:
    """Where the header ends that opens at this line; 0 if none does."""
    first = lines[start]
    if not _may_open(lines, start):
        return 0
    reach = stop = _reach(lines, start)
    if not lines[stop - 1].ruler:
        stop = start + _header_length(lines[start:stop])
        while stop < reach and goes_on_below(lines[stop - 1], lines[stop]):
            stop += 1
    opening = read_labels(first.text)
    header = read_labels(_header_text(lines[start:stop]).marked)
    numbered = bool(lines[stop - 1].ruler)
    tiered = has_tier([head for head in heads_in_order(header) if head.axis is not Axis.UNIT])
    # «Тарифные группы потребителей» under a header is the form's own caption row.
    inside = start > 0 and lines[start - 1].in_table
    if opening.is_corner or (opening.corners and numbered) or len(opening.corners) > 1:
        # «Единица измерения: руб./кВт·ч» and «Период: 2024 год» are captions.
        plain = not (inside or opening.unknown or ":" in first.text or opening.along(Axis.YEAR))
        return stop if numbered or tiered or len(header.corners) > 1 or plain else 0
    # With no «№ п/п» or «Показатель», labels inside a table or in a title open no new header.
    after_figures = any(map(_has_figures, lines[max(0, start - _TALLEST_ROW) : start]))
    labelled = any(
        split_line(each).words for line in lines[stop : stop + 1] for each in line.paragraphs
    )
    inside |= bool(after_figures and labelled and not numbered)
    titled = header.corners or re.search(r"\bна\s20\d\d", header.text, re.IGNORECASE)
    return stop if (numbered or tiered) and not (inside or titled) else 0


def _may_open(lines: list[Line], start: int) -> bool:
    first = lines[start]
    if not (first.is_flat and _MAY_OPEN.match(first.text)) or first.text[-1] in ";:":
        return False
    if _ACT_NUMBER.fullmatch(first.text):
        return False
    opening = read_labels(first.text)
    titles = opening.other_words or (opens_title(first) and len(first.text) > _LONGEST_HEAD)
    if (titles and not opening.is_corner) or _has_figures(first):
        return False
    above = lines[start - 1]
    adjoins = start > 0 and first.place.line == (above.place.line or 0) + 1 and not above.in_table
    ends_title = adjoins and read_labels(above.text).unknown and first.text[0].islower()
    return not (ends_title or (adjoins and is_unfinished(above.text)))


def _reach(lines: list[Line], start: int) -> int:
    """As far as a header could run: to its column numbers, or to the first row."""
    limit = min(len(lines), start + _LONGEST_HEADER)
    for index in range(start + 1, limit):
        line = lines[index]
        if lines[index - 1].ruler or not line.is_flat or _has_figures(line) or SUB in line.text:
            return index
        opens_preamble = line.text[0].isupper() and re.match(PREAMBLE, fold(line.text))
        if opens_preamble or appendix_label(line):
            return index
        if line.number and not _is_wrapped_label(lines, index):
            return index
    return limit


def _is_wrapped_label(lines: list[Line], index: int) -> bool:
    """«1» over «полугодие» numbers no row, nor does «10 МВт» under «не менее»."""
    labels = read_labels("\n".join(each.text for each in lines[index : index + 2])).labels
    opens_label = bool(labels) and labels[0].start == 0
    return opens_label or goes_on_below(lines[index - 1], lines[index])


def _header_length(lines: Sequence[Line]) -> int:
    """The fewest lines that hold all these lines' column headings. The rest belong to rows."""

    def content(count: int) -> object:
        header = read_labels(_header_text(lines[:count]).marked)
        tiers = by_axis(heads_in_order(header))
        spread = [
            tier
            for axis, tier in tiers.items()
            if not sole_answer(tier) or (axis is Axis.UNIT and len(tier) > 1)
        ]
        return len(header.corners), spread

    whole = content(len(lines))
    return next(count for count in range(1, len(lines) + 1) if content(count) == whole)


def _body_end(lines: list[Line], start: int) -> int:
    """After the last figures before another table or its title; 0 if there are none."""
    end = 0
    for index in range(start, len(lines)):
        line = lines[index]
        under_unit = line.text.isdecimal() and looks_like_unit(lines[index - 1].text)
        if under_unit or _has_figures(line):
            end = index + 1
        elif line.opens or appendix_label(line) or (end and _next_table_at(lines, index)):
            break
    return _with_wrapped_label(lines, end) if end else 0


def _next_table_at(lines: list[Line], start: int) -> bool:
    titled = opens_title(lines[start]) and _header_follows(lines, start)
    return titled or bool(_header_end(lines, start))


def _header_follows(lines: list[Line], start: int) -> bool:
    for index in range(start + 1, min(len(lines), start + _LONGEST_TITLE)):
        if lines[index].opens or _header_end(lines, index):
            return True
        if _has_figures(lines[index]):
            return False
    return False


def _with_wrapped_label(lines: list[Line], end: int) -> int:
    """The last row's label may go on under its figures, on the very next lines."""
    while end < len(lines) and lines[end].is_flat and not is_note(lines[end].text):
        line, above = lines[end], lines[end - 1]
        adjoins = line.place.line and line.place.line == (above.place.line or 0) + 1
        if not (adjoins and (line.text[0].islower() or line.paragraphs[0].runs[0].text[:1] == " ")):
            break
        end += 1
    return end
