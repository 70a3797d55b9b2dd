"""Transmission tariffs (единые (котловые) тарифы на услуги по передаче)."""

import re
from dataclasses import dataclass

from parsers.forms.base import Form
from parsers.headings.parts import Part
from parsers.headings.scope import vat_included
from parsers.layout import printed
from parsers.tables.columns import audience_of, period_among_words
from parsers.tables.header import Header, opens_table
from parsers.tables.lines import FigureRow, Line
from parsers.tables.placing import (
    Grid,
    label_text,
    read_values,
    row_columns,
    stray_figures,
    unplaced_row,
)
from parsers.tables.subcaptions import is_subcaption, opens_subcaption
from parsers.text import excerpt, flowing, fold
from parsers.topics import foreign_topic
from schema.codes import ActKind
from schema.components import Component
from schema.findings import Finding
from schema.records import Appendix, Value

ROWS = {
    Component.GRID_MAINTENANCE: r"(?:за|на) содержание",
    Component.GRID_LOSSES: r"оплат\w+ (?:технологическ|потерь|нормативн)",
    Component.GRID_SINGLE_RATE: r"одноставочн",
}
_FOREIGN_ROW = re.compile(r"перекрестн|субсиди|выпадающ")
_OUR_SECTION = re.compile(r"проч\w+ потребител")
_SUBHEADING = re.compile(
    r"(?:двух|одно)ставочн|диапазон|уров\w+ напряжени|цена \(тариф|в том числе"
)


def _recognises(part: Part, title: str) -> bool:
    named = re.search(
        r"тариф\w*\)?(?: \w+){0,3} (?:на|за) (?:оказание )?услуги? по передаче", title
    )
    return bool(named and re.search(r"\b[вс]н\b|\bсн[12i]", part.prose.folded)) or "котлов" in title


def _depth(text: str) -> int:
    """How deep a section's number is: 2 for 1.1, and 0 without a number."""
    number = re.match(r"[\d\ufffd]{1,2}(?:[.,][\d\ufffd]{1,2})*(?=[.,]? )", text)
    return len(re.split("[.,]", number[0])) if number else 0


@dataclass(frozen=True)
class _Foreign:
    topic: str
    depth: int

    def holds(self, depth: int) -> bool:
        """Economically justified tariffs have a «прочие потребители» of their own inside."""
        if self.depth and depth:
            return depth > self.depth
        return self.topic != "households"


class _Reader:
    def __init__(self, appendix: Appendix) -> None:
        self._appendix = appendix
        self._header = Header()
        # The section that the rows stand in: ours, foreign by name, or unknown (its heading).
        self._foreign: _Foreign | None = None
        self._unknown: str | None = None
        self._sections_are_dated = False
        self._caption = ""
        self._component: Component | None = None
        self._vat: set[bool | None] = set()
        self.values: list[Value] = []
        self.findings: list[Finding] = []

    @property
    def vat(self) -> bool | None:
        return max((said for said in self._vat if said is not None), default=None)

    def take(self, line: Line) -> None:
        labelled = self._header.take(line)
        if line.figures and line.figures.filled:
            self._read(line.figures, line.exact)
        elif opens_table(line):
            if topic := foreign_topic(f"{self._caption} {line.text}"):
                self._foreign = _Foreign(topic, depth=0)
        else:
            self._enter(line, labelled)
            if not labelled:
                self._header.take_section(line)
            if not (self._foreign or _FOREIGN_ROW.search(fold(line.text))):
                self.findings += stray_figures(line)
        self._caption = "" if line.in_table else f"{self._caption[-300:]} {line.text}"

    def _enter(self, line: Line, labelled: bool) -> None:
        text = flowing(fold(line.text))
        self._component = _component(text) or (self._component if labelled else None)
        # Outside the table, only a line that opens with a section's name is one, and not a note.
        subcaption = is_subcaption(line)
        opening = text if line.in_table or subcaption else text[:32]
        inside = self._foreign is not None and self._foreign.holds(_depth(text))
        if (topic := foreign_topic(opening)) and not _FOREIGN_ROW.search(text):
            self._foreign = self._foreign if inside else _Foreign(topic, _depth(text))
            self._unknown = None
        elif _OUR_SECTION.search(opening) and not inside:
            self._foreign, self._unknown = None, None
            self._vat.add(vat_included(text))
            self._open_section(line, labelled)
        elif subcaption and (audience_of(text) or (self._foreign and opens_subcaption(line))):
            # The next table may be theirs again, or ours; only a section of its own can tell.
            self._foreign, self._unknown = None, excerpt(printed(line.text))
        elif line.in_table and not (labelled or self._component or _SUBHEADING.search(text)):
            heading = re.search(r"[а-я]{4}", text) and not _FOREIGN_ROW.search(text)
            if heading and not inside and (_depth(text) or not self._foreign):
                self._foreign, self._unknown = None, excerpt(printed(line.text))

    def _open_section(self, line: Line, labelled: bool) -> None:
        """If the last section named its period, this one does not share it."""
        dated = labelled or period_among_words(line.text) is not None
        if self._sections_are_dated and not dated and line.in_table:
            self._header.lose_period()
        self._sections_are_dated |= dated and line.in_table

    def _read(self, row: FigureRow, exact: bool) -> None:
        label = label_text(row)
        if self._foreign or _FOREIGN_ROW.search(label) or foreign_topic(label):
            return
        columns = row_columns(row, self._header.columns)
        # A row for each period may stand under one row that names the rate.
        dated = columns != self._header.columns
        component = _component(label) or (self._component if dated else None)
        self._component = component
        if self._unknown:
            self.findings.append(unplaced_row(row, f"the section «{self._unknown}» is unknown"))
        elif component is None:
            self.findings.append(unplaced_row(row, f"the row «{excerpt(label)}» is unknown"))
        else:
            grid = Grid(columns, self._appendix.period, exact, self._header.unit_text)
            self.values += read_values(row, Value(component=component), grid)


def _component(label: str) -> Component | None:
    found = [component for component, pattern in ROWS.items() if re.search(pattern, label)]
    return found[0] if len(found) == 1 else None


def _read(part: Part, appendix: Appendix) -> Appendix:
    reader = _Reader(appendix)
    for line in part.body:
        reader.take(line)
    vat = vat_included(part.caption.folded) if reader.vat is None else reader.vat
    return appendix.but(values=tuple(reader.values), suppliers=(), vat_included=vat).flagged(
        *reader.findings
    )


FORM = Form(ActKind.TRANSMISSION, r"передач\w+ электр|котлов", _recognises, _read)
