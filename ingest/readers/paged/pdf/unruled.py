"""Text outside any ruled table: lines of prose, or the rows of a table that has no rules."""

import re
from collections.abc import Iterator
from dataclasses import replace

import pypdfium2 as pdfium

from ingest.readers.markup.unseen import with_figures_blotted
from ingest.readers.paged.pages.scripts import WordLine, paragraph_of
from ingest.readers.paged.pages.words import Word
from ingest.readers.paged.pdf.cells import doubt_of
from ingest.readers.paged.pdf.typewritten import BLANK_LINE, typewritten
from parsers.layout import Cell, Paragraph, Row, Table
from parsers.words.numbers import looks_like_unit
from schema.places import Place

# In font sizes: a wide gap always parts two cells, a narrow one only at a column that camelot sees.
_WIDE, _NARROW = 1.3, 0.45
_OF_A_TABLE = re.compile(r"\d,\d\d|^руб|^п/п|^[ВСН]Н|^полугоди|^Единица$|^Наименование$")


def read_unruled(
    lines: list[WordLine], page: Place, document: pdfium.PdfDocument, *, use_camelot: bool
) -> Iterator[tuple[float, Paragraph | Table]]:
    """Each item with its height on the page."""
    typed = typewritten(lines, page)
    for index, paragraph in typed.items():
        doubt = doubt_of(lines[index].words)
        yield lines[index].baseline, _as_prose(Cell((paragraph,), paragraph.place, doubt=doubt))
    lines = [line for index, line in enumerate(lines) if index not in typed]
    tabular = any(
        len(_segments(line, [])) > 2 and any(_OF_A_TABLE.search(word.text) for word in line.words)
        for line in lines
    )
    columns: list[float] = []
    if tabular and use_camelot:
        from ingest.readers.paged.pdf.camelot import column_edges

        columns = column_edges(document, page)
    rows: list[tuple[float, Row]] = []
    for index, line in enumerate(lines):
        segments = _segments(line, columns) if tabular else [(line.words, line.scripts)]
        parts = [paragraph_of(words, scripts, page) for words, scripts in segments]
        close = index and line.baseline - lines[index - 1].baseline < BLANK_LINE * line.size
        if close and len(rows[-1][1]) > 1 and (longer := _wrapped(rows[-1][1], parts)):
            rows[-1] = (rows[-1][0], longer)
        else:
            doubts = [doubt_of(words) for words, _ in segments]
            cells = (Cell((p,), p.place, doubt=d) for p, d in zip(parts, doubts, strict=True))
            rows.append((line.baseline, tuple(cells)))
    for baseline, row in rows:
        yield baseline, Table((row,), exact=False) if len(row) > 1 else _as_prose(row[0])


def _as_prose(cell: Cell) -> Paragraph:
    """A paragraph cannot carry a doubt, so a doubted one has its figures made illegible."""
    (paragraph,) = cell.paragraphs
    if not cell.doubt:
        return paragraph
    runs = (run._replace(text=with_figures_blotted(run.text)) for run in paragraph.runs)
    return replace(paragraph, runs=tuple(runs))


def _segments(line: WordLine, columns: list[float]) -> list[tuple[list[Word], list[Word]]]:
    segments: list[tuple[list[Word], list[Word]]] = []
    scripts, right = set(map(id, line.scripts)), 0.0
    for word in sorted((*line.words, *line.scripts), key=lambda word: word.left):
        gap = (word.left - right) / line.size
        parted = gap > _NARROW and any(right - 1 < x < word.left + 1 for x in columns)
        if segments and word.text[0].isdigit() and looks_like_unit(segments[-1][0][0].text):
            parted = True
        if not segments or (id(word) not in scripts and (gap > _WIDE or parted)):
            segments.append(([], []))
        own_words, own_scripts = segments[-1]
        (own_scripts if own_words and id(word) in scripts else own_words).append(word)
        right = max(right, word.right)
    return segments


def _wrapped(row: Row, parts: list[Paragraph]) -> Row | None:
    """The row with this line added, if the line is only the next line of its cells."""
    cells = list(row)
    for part in parts:
        left, _, right, _ = part.place.box or (0, 0, 0, 0)
        boxes = enumerate(cell.place.box for cell in cells)
        above = [index for index, box in boxes if box and box[0] < right and left < box[2]]
        if len(above) != 1 or not _runs_on(cells[above[0]].marked, part.marked):
            return None
        cells[above[0]] = replace(cells[above[0]], paragraphs=(*cells[above[0]].paragraphs, part))
    return tuple(cells)


def _runs_on(above: str, below: str) -> bool:
    ending = re.search(r"(?:[/,]|\b(?:с|по|до|от|менее|[I12]+))$", above)
    unfinished = ending and not above.isdigit()
    lower_case = re.match(r"[(«\"]?[а-я]|\(|\w{1,2}[\ue000\ue001]", below)
    new_label = re.match(r"руб|х$|(?:от|не|менее|с)\s+(?:\d|менее)", below)
    return bool(unfinished or (lower_case and not new_label))
