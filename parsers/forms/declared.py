"""Forms that are plain tables of figures. Each declares its labels, and this does the reading."""

import re
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile

from parsers.forms.base import Form
from parsers.headings.parts import Part, prose_of
from parsers.headings.scope import vat_included
from parsers.headings.suppliers import read_parties
from parsers.layout import ILLEGIBLE, Cell
from parsers.tables.facts.first_days import FirstDays
from parsers.tables.facts.reading import Fact, FactRow, read_facts
from parsers.tables.facts.values import (
    described,
    is_of_usual_size,
    stray_figures,
    unmatched,
    unplaced_row,
    with_figure,
)
from parsers.tables.grid.captions import is_subcaption
from parsers.tables.labels.companies import is_fragment
from parsers.tables.labels.meaning import OTHERS, Axis, Meaning, Name, UnknownWords
from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import find_unit
from parsers.words.text import flowing, fold, letters
from schema.codes import ActKind, PowerGroup
from schema.components import Component
from schema.findings import Finding
from schema.records import Appendix, Seat, Value


@dataclass(frozen=True)
class Declaration:
    kind: ActKind
    # Folded words of a title that make an act worth downloading, and that name the form's table.
    title_words: str
    title: str
    # Folded words of a table that show it to be of this form, where it has no title.
    table_words: tuple[str, ...]
    # The term of each rate's figures. Under None stands that of figures with no rate named.
    components: Mapping[Hashable, Component]
    # The axes on which each figure must have a label.
    needs: tuple[Axis, ...]
    # Labels that mark a figure as someone else's. Any other that is not ours holds it.
    passes_over: frozenset[Name]
    # Its companies are the suppliers whose prices it sets. Others are stored as printed.
    of_suppliers: bool = False
    # Axes whose labels are only words here.
    ignores: tuple[Axis, ...] = ()
    # Foreign topics that are this form's own.
    despite: tuple[str, ...] = ()

    @property
    def form(self) -> Form:
        return Form(
            self.kind,
            self.title_words,
            self._recognises,
            self._read,
            self.despite,
            resembles=self._resembles,
        )

    def _recognises(self, part: Part, title: str) -> bool:
        return bool(re.search(self.title, f"{title} {flowing(fold(part.body[0].text))}"))

    def _resembles(self, part: Part) -> bool:
        return all(re.search(words, flowing(part.prose.folded)) for words in self.table_words)

    def _read(self, part: Part, appendix: Appendix) -> Appendix:
        return _Reader(self, part, appendix).read()


class _Reader:
    def __init__(self, declared: Declaration, part: Part, appendix: Appendix) -> None:
        self._declared, self._part, self._appendix = declared, part, appendix
        self._titled = self._from_title()
        self._spellings = {letters(name): name for name in appendix.suppliers}
        self._findings: list[Finding] = []
        self._first_days = FirstDays()
        axes = [axis for axis in Axis if axis not in declared.ignores]
        bare_names = Axis.COMPANY in declared.needs and not declared.of_suppliers
        self._items = list(read_facts(part.body, axes, self._fits, bare_names=bare_names))
        rows = [item for item in self._items if isinstance(item, FactRow)]
        self._names_consumers = any(f.meaning.audience for row in rows for f in row.facts or ())

    def read(self) -> Appendix:
        values: list[tuple[Value, bool]] = []
        remarks: list[str] = []
        for item in self._items:
            if isinstance(item, FactRow):
                values += self._read_row(item)
            elif strays := stray_figures(item):
                self._findings += strays
                self._first_days.lost(None)
            else:
                remarks.append(fold(item.text))
        ended = tuple(self._first_days.ended(v) if is_open else v for v, is_open in values)
        suppliers = (v.supplier for v in ended if v.supplier and self._declared.of_suppliers)
        return self._appendix.but(
            values=ended, suppliers=tuple(dict.fromkeys(suppliers)), vat_included=self._vat(remarks)
        ).flagged(*self._findings)

    def _from_title(self) -> Meaning:
        """What the title says of every figure. It yields to any nearer label."""
        declared, title = self._declared, read_labels(self._part.title)
        companies = {str(label.answer) for label in title.along(Axis.COMPANY)}
        if declared.of_suppliers:
            companies = set(self._appendix.suppliers)
        audience = title.meaning.audience or read_labels(self._part.clause).meaning.audience
        first_caption = list(takewhile(lambda line: not line.in_table, self._part.body))
        theirs = audience in declared.passes_over
        special = any(
            isinstance(label.answer, UnknownWords) for label in title.along(Axis.AUDIENCE)
        )
        return Meaning(
            unit=find_unit(self._part.caption.text) or find_unit(prose_of(first_caption).text),
            company=companies.pop() if len(companies) == 1 else None,
            audience=audience if Axis.AUDIENCE in declared.needs or theirs or special else None,
            rate=title.meaning.rate if title.meaning.rate in declared.components else None,
            voltage=title.meaning.voltage if Axis.VOLTAGE in declared.needs else None,
        )

    def _vat(self, remarks: list[str]) -> bool | None:
        """By our sections, the header, the title and the notes. «с НДС» in any of them counts."""
        body = self._part.body
        around = [x for x in body if x.opens or x.ruler or not (x.in_table or is_subcaption(x))]
        ours = [fold(line.text) for line in around if not read_labels(line.text).meaning.foreign]
        said = map(vat_included, (self._part.caption.folded, *ours, *remarks))
        return max((each for each in said if each is not None), default=None)

    def _fits(self, meaning: Meaning, cell: Cell) -> bool:
        meaning = meaning.under(self._titled)
        component = self._declared.components.get(meaning.rate)
        return meaning.foreign or not component or is_of_usual_size(component, meaning, cell)

    def _read_row(self, row: FactRow) -> Iterator[tuple[Value, bool]]:
        """Each record, and whether its period is printed without an end."""
        unplaced: list[Value] = []
        unknown: dict[str, list[Cell]] = {}
        facts, number = row.facts or [Fact(row.meaning, None)], ".".join(row.line.number)
        for slot, fact in enumerate(facts):
            meaning = fact.meaning.under(self._titled)
            if any(answer in self._declared.passes_over for _, answer in meaning.answers()):
                continue
            if reason := self._fault(meaning, row):
                cells = [fact.cell] if fact.cell else row.figures.filled
                unknown.setdefault(reason, []).extend(cell for cell in cells if cell.marked)
                self._first_days.lost(meaning.dates(self._appendix.period))
                continue
            subject, seat = self._subject(meaning, row), Seat(number, slot, len(facts))
            value = described(subject, meaning, self._appendix.period, seat)
            self._first_days.add(value)
            if fact.cell is None:
                unplaced.append(value)
            elif read := with_figure(value, fact.cell):
                yield read, bool(meaning.period and meaning.period.has_no_end)
        if unplaced:
            columns = row.facts and len(row.facts)
            yield from ((v, False) for v in unmatched(row.figures, unplaced, columns or None))
        self._findings += (
            unplaced_row(row.figures, reason, cells) for reason, cells in unknown.items() if cells
        )

    def _fault(self, meaning: Meaning, row: FactRow) -> str | None:
        """Why a figure under these labels cannot be stored."""
        for axis, answer in meaning.answers():
            if isinstance(answer, UnknownWords):
                return f"«{answer.words}» is unknown"
            if isinstance(answer, Name) and answer in OTHERS:
                return f"this form has no figures for {answer.value}"
            if isinstance(answer, PowerGroup) and axis not in self._declared.needs:
                return "this form has no power groups"
            if axis is Axis.VOLTAGE and axis not in self._declared.needs:
                return "this form has no voltages"
        if Axis.COMPANY in self._declared.needs and ILLEGIBLE in (meaning.company or ""):
            return f"the name «{meaning.company}» cannot be read with certainty"
        if meaning.company and not row.line.exact and is_fragment(meaning.company):
            return f"«{meaning.company}» is only part of a name"
        if self._declared.of_suppliers and read_parties(meaning.company or "").suppliers[1:]:
            return f"«{meaning.company}» names several suppliers"
        lacking = [axis for axis in self._declared.needs if not getattr(meaning, axis)]
        if row.facts is None:  # The header had the rest, and the records will say that it is lost.
            lacking = [axis for axis in lacking if axis is Axis.COMPANY]
        # A table that names no consumers, in no words that we lack, is for all of them.
        if not (row.unknown_heads or self._names_consumers):
            lacking = [axis for axis in lacking if axis is not Axis.AUDIENCE]
        if meaning.rate not in self._declared.components:
            lacking.append(Axis.RATE)
        return f"the {lacking[0]} is not named" if lacking else None

    def _subject(self, meaning: Meaning, row: FactRow) -> Value:
        company = meaning.company if Axis.COMPANY in self._declared.needs else None
        if company and self._declared.of_suppliers:
            # «Гарантирующий поставщик публичное акционерное общество "Свет"» is ПАО «Свет».
            company = next(iter(read_parties(company).suppliers), company)
        if company:
            company = self._spellings.setdefault(letters(company), company)
        component = self._declared.components[meaning.rate]
        return Value(component=component, supplier=company, place=row.line.place)
