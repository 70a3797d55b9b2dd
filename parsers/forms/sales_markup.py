"""Guaranteeing suppliers' sales markups (сбытовые надбавки гарантирующих поставщиков)."""

import re
from dataclasses import replace

from parsers.forms.base import Form
from parsers.headings.parts import Part
from parsers.headings.scope import vat_included
from parsers.headings.suppliers import read_parties
from parsers.layout import printed
from parsers.numbers import find_unit
from parsers.tables.columns import Column, audience_of
from parsers.tables.header import Header
from parsers.tables.lines import FigureRow
from parsers.tables.placing import (
    Grid,
    label_text,
    read_values,
    row_columns,
    stray_figures,
    unplaced_row,
)
from parsers.text import flowing, fold, letters
from schema.codes import ActKind, PowerGroup
from schema.components import Component
from schema.findings import Finding
from schema.records import Appendix, Value

_MARKUP = r"сбытов\w+ надбав"


def _recognises(part: Part, title: str) -> bool:
    header = flowing(fold(" ".join(line.text for line in part.body[:1])))
    return bool(re.search(_MARKUP, f"{title} {header}"))


def _columns(row: FigureRow, header: Header, caption: str) -> list[Column] | None:
    """Whose markup it is may be said above each column, in the row, or above the table."""
    columns = row_columns(row, header.columns)
    audience = audience_of(label_text(row)) or audience_of(caption)
    return columns and [replace(c, audience=c.audience or audience) for c in columns]


def _supplier(row: FigureRow, name: str, above: str | None, appendix: Appendix) -> str | None:
    """The row's own company. A row for one group or period belongs to the company above it."""
    if named := read_parties(name).suppliers:
        return named[0]
    if audience_of(fold(name)) or row_columns(row, [Column()]) != [Column()]:
        return above
    sole = len(appendix.suppliers) == 1 and not re.search(r'[«"»]', name)
    return appendix.suppliers[0] if sole else None


def _read(part: Part, appendix: Appendix) -> Appendix:
    header = Header(audiences=True)
    caption, unit = flowing(fold(part.title)), find_unit(part.caption.text)
    supplier = appendix.suppliers[0] if len(appendix.suppliers) == 1 else None
    spellings = {letters(name): name for name in appendix.suppliers}
    values: list[Value] = []
    findings: list[Finding] = []
    for line in part.body:
        row = line.figures if line.figures and line.figures.filled else None
        labelled = header.take(line)
        if not (labelled or row):
            header.take_section(line)
        if labelled or row is None:
            findings += stray_figures(line)
            unit = find_unit(line.text) or unit
            if not line.in_table and audience_of(fold(line.text)):
                caption = flowing(fold(line.text))
            supplier = next(iter(read_parties(line.text).suppliers), supplier)
            continue
        name = " ".join(cell.marked for cell in row.label)
        supplier = _supplier(row, name, supplier, appendix)
        columns = _columns(row, header, caption)
        if supplier is None:
            findings.append(unplaced_row(row, f"no supplier's name is read in «{printed(name)}»"))
        elif columns and not all(c.foreign or isinstance(c.audience, PowerGroup) for c in columns):
            findings.append(unplaced_row(row, "the consumer group of a column is unknown"))
        else:
            supplier = spellings.setdefault(letters(supplier), supplier)
            subject = Value(component=Component.GUARANTEEING_MARKUP, supplier=supplier)
            grid = Grid(columns, appendix.period, line.exact, unit or header.unit_text)
            values += read_values(row, subject, grid)
    return appendix.but(
        values=tuple(values),
        suppliers=tuple(dict.fromkeys(value.supplier for value in values if value.supplier)),
        vat_included=vat_included(part.caption.folded + part.prose.folded),
    ).flagged(*findings)


FORM = Form(ActKind.SALES_MARKUP, _MARKUP, _recognises, _read)
