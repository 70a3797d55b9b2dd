"""Companies' names. A name cannot be checked by its shapes as a figure is, so it is read often.
On a poor page every reading can agree on «Газиром», and there names are not believed at all."""

import re
from dataclasses import replace

from ingest.readers.paged.ocr.ink import Patch
from ingest.readers.paged.ocr.spelling import tidy_name, with_legal_forms
from ingest.readers.paged.ocr.tasks import LineRequest, ScannedWord, Task, Words
from ingest.readers.paged.ocr.words import again, blotted, versions_of_words
from ingest.readers.paged.pages.model import GridCell, PageTable
from parsers.layout import END, ILLEGIBLE, Paragraph
from parsers.tables.labels.companies import COMPANY
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import read_labels
from parsers.words.text import flowing, fold, letters

# A page is poor if more than this share of its words is read with less than this confidence.
_MOST_UNSURE, _SURE = 0.15, 90
# On a nearly empty page, a signature must not count for a poor scan.
_FEWEST_WORDS = 30
_NAME_START = re.compile(r'(?<=[«"])[А-ЯA-Z]\w*')
# The confidence that a word needs, by how many of three readings, and of five, agree on it.
_OF_THREE = {3: 90}
_OF_FIVE = {5: 70, 4: 90, 3: 93}
_HEAD_OF_NAMES = re.compile(r"наименовани.{0,40}(?:организаци|поставщик)|^сетев\w+ организаци")


def cells_with_names(cells: list[GridCell]) -> list[int]:
    """Those that name a company, and those in a column of companies that say nothing else."""
    texts = [flowing(fold(each.cell.marked)) for each in cells]
    named = {index for index, text in enumerate(texts) if _names_company(text)}
    heads = [c.box for c, text in zip(cells, texts, strict=True) if _HEAD_OF_NAMES.match(text)]
    for index, each in enumerate(cells):
        under_head = any(head[::2] == each.box[::2] and head[1] < each.box[1] for head in heads)
        wording = read_labels(each.cell.marked)
        labelled = wording.corners or any(x.axis is not Axis.COMPANY for x in wording.labels)
        # A column's number is no name, but a cell that a stamp has emptied may have held one.
        worded = len(texts[index]) > 2 if texts[index] else each.cell.doubt
        if under_head and worded and not labelled:
            named.add(index)
    return sorted(named)


def _names_company(folded: str) -> bool:
    if END in folded and not COMPANY.match(folded):  # It defines a formula's term.
        return False
    return any(not m.start() or re.search('[«"]', m[0]) for m in COMPANY.finditer(folded))


def read_name_line(line: Patch) -> Task[str]:
    """A line of a name. If any word is in doubt it is read twice more, and then blotted."""
    readings = yield [LineRequest(line.picture), *again(line)]
    text = _agreed(readings, _OF_THREE)
    if ILLEGIBLE in text:
        readings += yield [
            LineRequest(line.picture, zoom=1.5, stretch=0.85),
            LineRequest(line.picture, zoom=1.15, stretch=1.5),
        ]
        text = _agreed(readings, _OF_FIVE)
    return tidy_name(text)


def _agreed(readings: list[Words], needed: dict[int, int]) -> str:
    words = versions_of_words(list(map(with_legal_forms, readings)))
    return " ".join(_word(versions, needed) for versions in words) or ILLEGIBLE


def _word(versions: list[ScannedWord], needed: dict[int, int]) -> str:
    spellings = [letters(each.text) for each in versions]
    commonest = max(spellings, key=spellings.count)
    alike = [each for each in versions if letters(each.text) == commonest]
    best = max(alike, key=lambda each: (sum(x.text == each.text for x in alike), each.confidence))
    confidence = max(each.confidence for each in alike)
    rivalled = any(each.confidence >= confidence for each in versions if each not in alike)
    sure = len(alike) in needed and confidence >= needed[len(alike)] and not rivalled
    return best.text if sure else blotted(best.text)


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
    runs = (run._replace(text=_NAME_START.sub(ILLEGIBLE, run.text)) for run in paragraph.runs)
    return replace(paragraph, runs=tuple(runs))
