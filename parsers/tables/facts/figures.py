"""The fate of a table's figures. Each becomes a record, is passed over, or is reported."""

import re
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from parsers.layout import Cell, printed
from parsers.ledger.claims import Claims, SetAside
from parsers.tables.facts.first_days import FirstDays
from parsers.tables.facts.reading import FactRow, TextLine
from parsers.tables.facts.values import described, is_of_usual_size, with_figure
from parsers.tables.grid.lines import FigureRow
from parsers.tables.grid.placing import Placed, place
from parsers.tables.labels.meaning import OTHERS, Meaning, Name, UnknownWords
from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import Mark, read_figure
from parsers.words.text import excerpt
from schema.codes import ValueStatus, Voltage
from schema.components import SPECS, Component
from schema.findings import Code, Finding
from schema.messages import Message, counted, listed
from schema.periods import Period
from schema.records import Seat, Value

# A record that says only what a figure is about; or why that cannot be told.
Subject = Value | Message
_LONGEST_QUOTE = 120
_AMOUNT = re.compile(r"\d,\d\d++(?![,.]\d)")


@dataclass
class Figures:
    """Gathers one appendix's records and findings. Its form tells each figure's subject."""

    period: Period
    claims: Claims
    # Labels that mark a figure as someone else's. Any other that is not ours holds it.
    passes_over: Collection[Name]
    # The term of each rate's figures.
    components: Mapping[Hashable, Component] = field(default_factory=dict)
    # What the title says of every figure. It yields to any nearer label.
    title: Meaning = field(default_factory=Meaning)
    # The act says that its tariffs do not vary by voltage, so one figure may serve them all.
    same_for_all_voltages: bool = False
    findings: list[Finding] = field(default_factory=list, init=False)
    # Each record, and whether its period is printed without an end.
    _read: list[tuple[Value, bool]] = field(default_factory=list, init=False)
    _first_days: FirstDays = field(default_factory=FirstDays, init=False)
    # The period of a heading that has had no figures under it yet.
    _heading_dates: tuple[Period, int | None] | None = field(default=None, init=False)

    def values(self) -> list[Value]:
        return [self._first_days.ended(v) if no_end else v for v, no_end in self._read]

    def read_row(self, row: FactRow, about: Subject | Callable[[Meaning], Subject]) -> None:
        """`about` is the whole row's subject, or tells that of each figure from its labels."""
        self._heading_dates = None
        term = about.component if isinstance(about, Value) else None
        cellless: list[Value] = []
        others: list[tuple[list[Cell], Name]] = []
        unknown: dict[Message, list[Cell]] = {}
        columns, number = self._with_cells(row, term), ".".join(row.line.number)
        for slot, (column, cell) in enumerate(columns):
            meaning, cells = column.under(self.title), [cell] if cell else row.figures.filled
            if whose := [name for name in meaning.others if name in self.passes_over]:
                others.append((cells, whose[0]))
                continue
            if term and not SPECS[term].by_voltage:  # Even an unreadable one does not matter.
                meaning = replace(meaning, voltage=None)
            subject = _not_storable(meaning) or (about(meaning) if callable(about) else about)
            if isinstance(subject, Message):
                unknown.setdefault(subject, []).extend(each for each in cells if each.marked)
                self._first_days.lost(meaning.dates(self.period))
                continue
            # One figure of a row's own term may serve several columns, so only a cell seats it.
            seat = Seat(number, slot, len(columns)) if cell or not term else None
            value = described(subject, meaning, self.period, seat)
            self._first_days.add(value)
            if cell is None:
                cellless.append(value)
            elif read := with_figure(value, cell):
                self._read.append((read, bool(meaning.period and meaning.period.has_no_end)))
            else:
                self.claims.crossed.append(value)
        if cellless:
            held = _unmatched(row, cellless) if row.figures.filled else _blank(row, cellless)
            self._read += ((value, False) for value in {v.key: v for v in held}.values())
            for value in held[:1]:
                self.claims.on_cells(row.figures.filled, value)
        for reason, cells in unknown.items():
            if cells:
                self.findings.append(_unplaced(row.figures, reason, cells))
                self.claims.on_cells(cells, self.findings[-1])
        # Last, since in a row that fits no columns any cell may be ours.
        for cells, name in others:
            self._pass_over(cells, name)

    def read_line(self, text: TextLine) -> bool:
        """Whether it is a remark of ours. The ledger reports any figures in it."""
        line = text.line
        if line.is_picture and self._heading_dates:  # A table that may end another's period.
            self._first_days.lost(self._heading_dates)
        if said := read_labels(line.text).meaning.period:
            self._heading_dates = Meaning(period=said).dates(self.period)
        # A sentence under the table may price anyone, whatever section came last.
        is_sentence = not line.in_table and line.text.endswith(".") and " руб" in line.text
        if text.whose and not is_sentence:
            self._pass_over(text.line.own, text.whose)
            return False
        if _AMOUNT.search(text.line.text):  # A row that fell apart may end another's period.
            self._first_days.lost(None)
        return True

    def _pass_over(self, cells: list[Cell], whose: Name) -> None:
        self.claims.on_cells(cells, SetAside(Message("it is for {whose}", whose=whose.value)))

    def _with_cells(
        self, row: FactRow, term: Component | None
    ) -> Sequence[tuple[Meaning, Cell | None]]:
        """Each column with its cell; or all with None, if the figures do not match them."""

        def fits(column: Meaning, cell: Cell) -> bool:
            meaning = column.under(self.title)
            component = term or self.components.get(meaning.rate)
            return meaning.foreign or not component or is_of_usual_size(component, meaning, cell)

        if row.under is None:
            return [(row.meaning, None)]
        by_voltage = term is None or SPECS[term].by_voltage
        if self.same_for_all_voltages and row.figures.filled and not self.title.voltage:
            shared = place(row.line, row.under, fits, by_voltage=False)
            if shared and (each := _for_each_voltage(shared, row.under.columns)):
                return each
        placed = row.figures.filled and place(row.line, row.under, fits, by_voltage=by_voltage)
        return placed or [(column, None) for column in row.under.columns]


def _for_each_voltage(shared: Placed, columns: Sequence[Meaning]) -> Placed:
    """Under the voltages that the header names; or, if it names none, under the usual four."""
    named = {column.voltage for column in columns} - {None}
    if any(x.voltage for x, _ in shared) or any(isinstance(x, UnknownWords) for x in named):
        return []
    voltages = [v for v in Voltage if v is not Voltage.HV1 and (v in named or not named)]
    return [(replace(each, voltage=v), cell) for each, cell in shared for v in voltages]


def _not_storable(meaning: Meaning) -> Message | None:
    """Why no form can store a figure under these labels."""
    for answer in (meaning.topic, meaning.audience, meaning.rate, meaning.voltage):
        if isinstance(answer, UnknownWords):
            return answer.reason
        if isinstance(answer, Name) and answer in OTHERS:
            return Message("this form has no figures for {whose}", whose=answer.value)
    return None


def _blank(row: FactRow, values: list[Value]) -> list[Value]:
    """The records of a row that has a unit and leaves every cell empty."""
    unit = row.under and row.figures.unit
    return [v.but(status=ValueStatus.BLANK, place=unit.place) for v in values if unit]


def _unmatched(row: FactRow, values: list[Value]) -> list[Value]:
    """A row's records, held because its figures do not match the columns."""
    first, text = row.figures.filled[0].place, _quote(row.figures)
    cells = counted("{count} cell", "{count} cells", len(row.figures.filled))
    fault = Message("{cells} under a lost or damaged header", cells=cells)
    if row.under:
        fault = counted(
            "{cells} under {count} column",
            "{cells} under {count} columns",
            len(row.under.columns),
            cells=cells,
        )
    subject = listed(filter(None, (values[0].component, values[0].supplier)), " ")
    if group := values[0].consumer_group:
        subject = listed((subject, Message("group {number}", number=group)), " ")
    finding = Finding(Code.FIGURE_UNPLACED, listed((subject, fault, text), ": "), first)
    return [value.but(text=text, place=first, findings=(finding,)) for value in values]


def _unplaced(row: FigureRow, reason: Message, cells: list[Cell]) -> Finding:
    """The finding for figures whose subject is unknown. Dashes alone put no money at stake."""
    idle = all(read_figure(cell.marked) in (Mark.DASH, Mark.CROSS) for cell in cells)
    code = Code.DASHES_UNPLACED if idle else Code.ROW_UNPLACED
    return Finding(code, listed((reason, _quote(row)), ": "), cells[0].place)


def _quote(row: FigureRow) -> str:
    return excerpt(" | ".join(printed(cell.marked) for cell in row.filled), _LONGEST_QUOTE)
