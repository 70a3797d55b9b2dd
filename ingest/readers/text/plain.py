"""Plain text and Markdown, with tables separated by tabs or bars, or written in HTML."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from ingest import limits
from ingest.readers.markup.cells import as_seen
from ingest.readers.markup.inline import has_two_star_note, inline_runs, with_stars_kept
from ingest.readers.markup.unseen import STRUCK, Omitted
from ingest.readers.text.pages import without_page_numbers
from parsers.layout import Block, Cell, Layout, LeftOut, Paragraph, Row, Run, Table
from parsers.tables.grid.boxes import box_length
from schema.findings import Finding
from schema.places import Place

_BAR = re.compile(r"\$[^$]{1,2000}\$|\\.|(?P<bar>[|│])")
_STRUCK = re.compile(r"~~([^~]{1,2000})~~|<(?:s|del|strike)>(.{0,2000}?)</(?:s|del|strike)>", re.I)
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
_OPENS_TABLE = re.compile(r"\s*<table", re.IGNORECASE)
_FORMULA_LINES = 6
_RULE = re.compile(r"[\s|:+=─┼├┤┬┴┌┐└┘-]*")


def _split_lines(text: str) -> list[str]:
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        text = text.replace(ending, "\n")
    return text.split("\n")


def read_text(text: str) -> Layout:
    lines = _split_lines(unicodedata.normalize("NFC", text).rstrip("\x1a"))
    lines, asides = without_page_numbers(lines)
    limits.CELLS.check(text.count("\t") + text.count("|") + len(lines))
    longest = max(lines, key=len)
    limits.LINE_LENGTH.check(len(longest), Place(line=lines.index(longest) + 1))
    blocks: list[Block] = []
    omitted = Omitted()
    warned: list[Finding] = []
    for is_row, same in groupby(_items(lines, omitted), lambda item: isinstance(item, tuple)):
        items = list(same)
        if is_row:
            rows = [item for item in items if isinstance(item, tuple)]
            blocks.append(Table(as_seen(rows, omitted.by_place), exact=False))
        blocks += (item for item in items if isinstance(item, Block))
        warned += (item for item in items if isinstance(item, Finding))
        asides += (item for item in items if isinstance(item, LeftOut))
    layout = omitted.layout(blocks, asides)
    return replace(layout, findings=(*warned, *layout.findings))


def _items(lines: list[str], omitted: Omitted) -> Iterator[Block | Row | Finding | LeftOut]:
    index, stars_are_marks = 0, has_two_star_note("\n".join(lines))
    while index < len(lines):
        line = lines[index]
        stop = _block_end(lines, index)
        if drawn := box_length(lines, index):  # Its bars and spaces are kept for the parser.
            stop = index + drawn
            yield from (Paragraph((Run(lines[n]),), Place(line=n + 1)) for n in range(index, stop))
        elif _OPENS_TABLE.match(line):
            from ingest.readers.web.html import read_html  # lxml is slow to import.

            table = read_html("\n" * index + "\n".join(lines[index:stop]))
            yield from (*table.blocks, *table.findings, *table.left_out)
        elif line.strip():
            joined = " ".join(lines[index:stop])
            joined = with_stars_kept(joined) if stars_are_marks else joined
            if texts := _cells(joined):
                limits.COLUMNS.check(len(texts), Place(line=index + 1))
                yield tuple(
                    _cell(text, Place(line=index + 1, cell=n), omitted)
                    for n, text in enumerate(texts, 1)
                )
            elif "|" not in line or not _RULE.fullmatch(line) or line.split() == ["-", "|"]:
                yield _paragraph(joined, Place(line=index + 1), omitted)
        index = stop


def _block_end(lines: list[str], index: int) -> int:
    """An HTML table and a display formula may each run over several lines."""
    line = lines[index]
    if _OPENS_TABLE.match(line):
        closing = (n for n in range(index, len(lines)) if "</table" in lines[n].lower())
        return next(closing, len(lines) - 1) + 1
    if line.count("$$") % 2:
        below = range(index + 1, min(len(lines), index + _FORMULA_LINES))
        return next((n for n in below if lines[n].count("$$") % 2), index) + 1
    return index + 1


def _cells(line: str) -> list[str] | None:
    if "\t" in line:
        # A spreadsheet quotes a cell that has quotation marks in it.
        texts = line.rstrip().split("\t")
        return [
            text[1:-1].replace('""', '"') if _QUOTED.fullmatch(text) else text for text in texts
        ]
    if ("|" not in line and "│" not in line) or _RULE.fullmatch(line):
        return None
    line = line.strip()
    bars = [match.start() for match in _BAR.finditer(line) if match["bar"]]
    if not bars or (bars[0] and " | " not in line):
        return None
    texts = [line[a + 1 : b] for a, b in zip([-1, *bars], [*bars, len(line)], strict=True)]
    # «| a | b |» has no cell outside its outer bars.
    return texts[not bars[0] : len(texts) - (not texts[-1])] or None


def _cell(text: str, place: Place, omitted: Omitted) -> Cell:
    return Cell((_paragraph(text, place, omitted),) if text.strip() else (), place)


def _paragraph(text: str, place: Place, omitted: Omitted) -> Paragraph:
    if "~~" in text or "</" in text:
        for match in _STRUCK.finditer(text):
            omitted.end_piece(text)
            omitted.add(match[1] or match[2], STRUCK, place)
        text = _STRUCK.sub("", text)
    return Paragraph(inline_runs(text), place)
