"""Companies' names on a poor page. Nothing checks a name as its ink checks a figure, and there
every reading can agree, with confidence, on «Газиром». So they are not believed at all."""

import re
from dataclasses import replace

from ingest.readers.ocr.tesseract import Words
from ingest.readers.pages.model import GridCell, PageTable
from parsers.layout import ILLEGIBLE, Paragraph, Run

# A page is poor if more than this share of its words is read with less than this confidence.
_MOST_UNSURE, _SURE = 0.15, 90
# On a nearly empty page, a signature must not count for a poor scan.
_FEWEST_WORDS = 30
_NAME_START = re.compile(r'(?<=[«"])[А-ЯA-Z]\w*')


def is_poor(readings: list[Words]) -> bool:
    words = [w for line in readings for w in line if len(w.text) > 3 and w.text.isalpha()]
    unsure = sum(word.confidence < _SURE for word in words)
    return unsure > _MOST_UNSURE * max(len(words), _FEWEST_WORDS)


def without_names(item: Paragraph | PageTable) -> Paragraph | PageTable:
    if isinstance(item, Paragraph):
        return _blotted(item)
    cells = (
        GridCell(c.box, replace(c.cell, paragraphs=tuple(map(_blotted, c.cell.paragraphs))))
        for c in item.cells
    )
    return replace(item, cells=tuple(cells))


def _blotted(paragraph: Paragraph) -> Paragraph:
    runs = (Run(_NAME_START.sub(ILLEGIBLE, text), script) for text, script in paragraph.runs)
    return replace(paragraph, runs=tuple(runs))
