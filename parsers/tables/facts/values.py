"""From a figure and its meaning to a record; and the findings for figures that have none."""

import re
from decimal import Decimal
from functools import lru_cache

from parsers.layout import Cell, printed
from parsers.tables.grid.lines import FigureRow, Line
from parsers.tables.labels.meaning import Meaning
from parsers.tables.labels.reading import read_labels
from parsers.words.dates import DATE
from parsers.words.numbers import Mark, read_figure, read_unit
from parsers.words.text import FOOTNOTE, excerpt, fold
from schema.codes import Origin, PowerGroup, ValueStatus, Voltage
from schema.components import SPECS, Component
from schema.findings import Code, Finding
from schema.periods import Period
from schema.records import Seat, Value


def described(subject: Value, meaning: Meaning, whole: Period, seat: Seat | None) -> Value:
    """The record of a subject under these labels, in an appendix for that period."""
    dates = meaning.dates(whole)
    period, half = dates or (whole, None)
    unit = read_unit(meaning.unit or "")
    value = subject.but(
        period=period,
        half=half,
        seat=seat,
        unit=unit and unit.unit,
        unit_text=meaning.unit or "",
        voltage=meaning.voltage if SPECS[subject.component].by_voltage else None,
        power_group=meaning.audience
        if isinstance(meaning.audience, PowerGroup)
        else subject.power_group,
    )
    if dates is None:
        message = f"the period of {value.subject} is impossible, lost, or without a year"
        return value.flagged(Finding(Code.FIGURE_UNPLACED, message, subject.place))
    return value


def with_figure(value: Value, cell: Cell) -> Value | None:
    """None where the cell says that no tariff applies."""
    figure = _figure(cell.marked, value.unit_text)
    if figure is Mark.CROSS and not cell.doubt:
        return None
    # ВН-1 is often left empty, or has only the mark of a footnote that gives a formula.
    if value.voltage is Voltage.HV1 and not FOOTNOTE.sub("", cell.marked).strip():
        return None
    text = printed(cell.marked)
    read = {"text": text, "place": cell.place, "origin": Origin.OCR if cell.ocr else Origin.TEXT}
    if isinstance(figure, Decimal) and not cell.doubt:
        return value.but(**read, amount=figure)
    value = value.but(**read)
    if cell.doubt or figure is Mark.ILLEGIBLE:
        message = f"{value.subject}: {cell.doubt or f'«{excerpt(text)}» is no figure'}"
        return value.flagged(Finding(Code.FIGURE_UNREADABLE, message, cell.place))
    if cell.ocr and figure is Mark.BLANK:
        message = f"{value.subject}: the cell looks empty, and a scan may have lost a dash"
        return value.flagged(Finding(Code.FIGURE_UNREADABLE, message, cell.place))
    return value.but(status=ValueStatus.DASH if figure is Mark.DASH else ValueStatus.BLANK)


@lru_cache(maxsize=1024)  # A final price repeats its figures in each category.
def _figure(marked: str, unit_text: str) -> Decimal | Mark:
    unit = read_unit(unit_text)
    figure = read_figure(marked, 2 + (unit.shift if unit else 0))
    return unit.convert(figure) if isinstance(figure, Decimal) and unit else figure


def is_of_usual_size(component: Component, meaning: Meaning, cell: Cell) -> bool:
    figure = _figure(cell.marked, meaning.unit or "")
    least, most = SPECS[component].plausible or (0, 0)
    return not isinstance(figure, Decimal) or not figure or least <= figure <= most


def unmatched(row: FigureRow, values: list[Value], columns: int | None) -> list[Value]:
    """A row's records, held because its figures do not match the columns."""
    room = f"{columns} columns" if columns else "a lost or damaged header"
    place, text = row.filled[0].place, _row_text(row)
    subject = values[0].but(voltage=None, power_group=None, period=Period()) if values else None
    message = f"{subject and subject.subject}: {len(row.filled)} cells under {room}: {text}"
    finding = Finding(Code.FIGURE_UNPLACED, message.replace(f" {Period()}", ""), place)
    held = (value.but(text=text, place=place, findings=(finding,)) for value in values)
    return list({value.key: value for value in held}.values())


def unplaced_row(row: FigureRow, reason: str, cells: list[Cell] | None = None) -> Finding:
    """The finding for figures whose subject is unknown. Dashes alone put no money at stake."""
    cells = cells or row.filled
    idle = all(read_figure(cell.marked) in (Mark.DASH, Mark.CROSS) for cell in cells)
    code = Code.DASHES_UNPLACED if idle else Code.ROW_UNPLACED
    return Finding(code, f"{reason}: {_row_text(row)}", cells[0].place)


def stray_figures(line: Line) -> list[Finding]:
    """For a line that is no row of figures and has some: a row that fell apart."""
    figures = re.findall(r"\d,\d\d+", re.sub(DATE, "", fold(line.text), flags=re.VERBOSE))
    if len(figures) < 2 and not (figures and not read_labels(line.text).unknown):
        return []
    message = f"figures stand outside any row: {excerpt(printed(line.text), 120)}"
    return [Finding(Code.ROW_UNPLACED, message, line.place)]


def _row_text(row: FigureRow) -> str:
    return excerpt(" | ".join(printed(cell.marked) for cell in row.filled), 120)
