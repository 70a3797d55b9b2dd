"""Footnotes and endnotes, set out as a legal database prints them: a mark, then «<1> text»."""

from collections.abc import Iterator
from itertools import count

from ingest.readers.markup.cells import runs_of
from ingest.readers.xml import Element
from parsers.layout import Block, Paragraph, Run, Script
from schema.places import Place


class Notes:
    """Those that are cited wait here for the end of their paragraph or table."""

    def __init__(self) -> None:
        self._labels: dict[Element, str] = {}
        self._numbers = count(1)
        self._waiting: list[Element] = []

    def cite(self, note: Element, own_label: str = "") -> Run:
        """Its mark. Footnotes and endnotes are counted together, so that no two share a number."""
        if note not in self._labels:
            self._labels[note] = own_label.strip() or str(next(self._numbers))
        if note not in self._waiting:
            self._waiting.append(note)
        return Run(self._labels[note], Script.SUPERSCRIPT)

    def due(self) -> Iterator[Element]:
        """A note may cite another, or itself."""
        yield from self._waiting
        self._waiting = []

    def paragraph(self, note: Element, blocks: list[Block], place: Place) -> Paragraph:
        label = self._labels[note]
        runs = runs_of(blocks)
        if runs and runs[0].text.strip() == label:  # Word repeats a mark of the author's own.
            del runs[0]
        return Paragraph((Run(f"<{label}> "), *runs), place)
