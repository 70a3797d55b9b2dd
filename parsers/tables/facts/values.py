"""From one figure and its meaning to a record."""

from decimal import Decimal
from functools import lru_cache

from parsers.layout import Cell, printed
from parsers.tables.labels.meaning import Meaning
from parsers.words.numbers import Mark, read_figure, read_unit
from parsers.words.text import FOOTNOTE, excerpt
from schema.codes import Origin, PowerGroup, ValueStatus, Voltage
from schema.components import SPECS, Component
from schema.findings import Code, Finding
from schema.messages import Message, listed
from schema.periods import Period
from schema.records import Seat, Value


def described(subject: Value, meaning: Meaning, whole: Period, seat: Seat | None = None) -> Value:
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
        message = Message(
            "the period of {subject} is impossible, lost, or without a year", subject=value.subject
        )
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
    doubt = cell.doubt
    if figure is Mark.ILLEGIBLE:
        doubt = doubt or Message("«{text}» is no figure", text=excerpt(text))
    elif cell.ocr and figure is Mark.BLANK:
        doubt = doubt or Message("the cell looks empty, and a scan may have lost a dash")
    if doubt:
        message = listed((value.subject, doubt), ": ")
        return value.flagged(Finding(Code.FIGURE_UNREADABLE, message, cell.place))
    return value.but(status=ValueStatus.DASH if figure is Mark.DASH else ValueStatus.BLANK)


@lru_cache(maxsize=1024)  # A final price repeats its figures in each category.
def _figure(marked: str, unit_text: str) -> Decimal | Mark:
    unit = read_unit(unit_text)
    figure = read_figure(marked, 2 + (unit.shift if unit else 0))
    return unit.convert(figure) if isinstance(figure, Decimal) and unit else figure


def is_of_usual_size(component: Component, meaning: Meaning, cell: Cell) -> bool:
    """Under a unit that is not the term's own, no size is unusual: «214 103» may be two cells."""
    unit = read_unit(meaning.unit or "")
    if unit and unit.unit is not SPECS[component].unit:
        return True
    figure = _figure(cell.marked, meaning.unit or "")
    least, most = SPECS[component].plausible or (0, 0)
    return not isinstance(figure, Decimal) or not figure or least <= figure <= most
