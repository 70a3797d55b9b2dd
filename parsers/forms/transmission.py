"""Transmission tariffs (единые (котловые) тарифы на услуги по передаче)."""

import re

from parsers.forms.base import Form
from parsers.headings.parts import Part
from parsers.headings.scope import vat_included
from parsers.layout import printed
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
    unified = re.search(r"(?:един|котлов)\w+.{0,30}тариф\w*\)? на услуги по передаче", title)
    return bool(unified)


class _Reader:
    def __init__(self, appendix: Appendix) -> None:
        self._appendix = appendix
        self._header = Header()
        # The section that the rows stand in: ours, foreign by name, or unknown (its heading).
        self._foreign = False
        self._unknown: str | None = None
        self._component: Component | None = None
        self._vat: set[bool | None] = set()
        self.values: list[Value] = []
        self.findings: list[Finding] = []

    @property
    def vat(self) -> bool | None:
        return max((said for said in self._vat if said is not None), default=None)

    def take(self, line: Line) -> None:
        labelled = self._header.take(line)
        if line.figures and any(slot.marked for slot in line.figures.slots):
            self._read(line.figures, line.exact)
        elif not opens_table(line):
            self._enter(line, labelled)
            if not (self._foreign or _FOREIGN_ROW.search(fold(line.text))):
                self.findings += stray_figures(line)

    def _enter(self, line: Line, labelled: bool) -> None:
        text = flowing(fold(line.text))
        self._component = _component(text) or (self._component if labelled else None)
        if not line.in_table and not labelled and len(text) > 250:
            return  # A note.
        if foreign_topic(text) and not _FOREIGN_ROW.search(text):
            self._foreign, self._unknown = True, None
        elif _OUR_SECTION.search(text):
            # Economically justified tariffs have a «прочие потребители» of their own.
            self._foreign = self._foreign and bool(re.match(r"\d+[.,]\d", text))
            self._unknown = None
            self._vat.add(None if self._foreign else vat_included(text))
        elif line.in_table and not (labelled or self._component or _SUBHEADING.search(text)):
            heading = re.search(r"[а-я]{4}", text) and not _FOREIGN_ROW.search(text)
            subsection = self._foreign and not re.match(r"\d+[.,]? ", text)
            if heading and not subsection:
                self._foreign, self._unknown = False, excerpt(printed(line.text))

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
