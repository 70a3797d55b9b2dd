"""The new wording of a row, an item or a column, as an amendment prints it without a header."""

import re
from dataclasses import dataclass, field

from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import find_unit
from schema.codes import PowerGroup, Voltage
from schema.components import Component
from schema.records import Edit

FIGURE = r"(?:\d{1,3}(?: \d{3})+|\d+)[,.]\d+"
_MARK = r"[-–—хХxX]"
_CELL_ALONE = re.compile(rf"{FIGURE}|{_MARK}|\d[\d ]*")
# In a row that has lost its cells, «2 217,22» is one figure and a bare number is none.
_CELL = re.compile(rf"(?<!\S)(?:{FIGURE}|{_MARK})(?!\S)")
_LAST_CELLS = re.compile(rf"(?:\s*{_CELL.pattern})+\s*$")
_ROW_NUMBER = re.compile(r"(\d{1,2}(?:\.\d{1,2})*)\.?\s+(?=-?\s*[^\W\d]{2})")


@dataclass
class _Row:
    number: str | None = None
    words: list[str] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)


def described(edit: Edit, label: str) -> Edit:
    """The edit, narrowed by what a label of its row or column says."""
    meaning = read_labels(label).meaning
    period = meaning.period
    said = {
        "component": meaning.rate if isinstance(meaning.rate, Component) else None,
        "voltage": meaning.voltage if isinstance(meaning.voltage, Voltage) else None,
        "power_group": meaning.audience if isinstance(meaning.audience, PowerGroup) else None,
        "company": meaning.company,
        "period": period and period.period,
        "half": period and period.half,
        "unit_text": find_unit(label),
    }
    return edit.but(**{name: answer for name, answer in said.items() if answer})


def restated_rows(where: Edit, wording: str) -> list[Edit]:
    """An edit for each row with figures. A row without any is a heading for those under it."""
    rows = _rows(wording)
    if where.column:
        cells = [cell for row in rows for cell in row.cells]
        numbered = len(cells) > 1 and cells[0] == str(where.column)
        return [where.but(new=tuple(cells[numbered:]))]
    edits = []
    for row in rows:
        label = " ".join(row.words)
        if row.cells:
            edit = where.but(row=row.number or where.row, new=tuple(row.cells))
            edits.append(described(edit, label))
        elif period := described(Edit(), label).period:
            where = where.but(period=period)
    return edits


def _rows(wording: str) -> list[_Row]:
    bare = re.sub(r'\A\s*[«"]|[»"][\s.;]*\Z', "", wording)
    pieces = [
        piece.strip() for piece in re.split(r"[\t\n|│]", bare) if re.search(r"[\w–—-]", piece)
    ]
    rows = [_Row()]
    for piece, following in zip(pieces, [*pieces[1:], ""], strict=False):
        if number := _ROW_NUMBER.match(f"{piece} {following}"):
            rows.append(_Row(number[1]))
            piece = piece[number.end() :]
        if _CELL_ALONE.fullmatch(piece):
            rows[-1].cells.append(piece)
        elif piece:
            last = _LAST_CELLS.search(piece)
            rows[-1].words.append(piece[: last.start()] if last else piece)
            rows[-1].cells += _CELL.findall(last[0]) if last else []
    return rows
