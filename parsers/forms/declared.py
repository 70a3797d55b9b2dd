"""Forms that are plain tables of figures. Each declares its labels, and this does the reading."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import takewhile

from parsers.forms.base import Form
from parsers.headings.context import companies_around, is_same_for_all_voltages
from parsers.headings.parts import Part, prose_of
from parsers.headings.suppliers import read_parties
from parsers.layout import ILLEGIBLE
from parsers.tables.facts.figures import Figures, Subject
from parsers.tables.facts.reading import FactRow, TextLine, read_facts
from parsers.tables.grid.captions import is_subcaption
from parsers.tables.grid.header import Header
from parsers.tables.labels.companies import is_fragment, lacks_a_party
from parsers.tables.labels.meaning import Axis, Meaning, Name, UnknownWords
from parsers.tables.labels.reading import read_labels
from parsers.words.contracts import vat_included
from parsers.words.numbers import find_unit
from parsers.words.text import flowing, fold, letters
from schema.codes import ActKind, PowerGroup
from schema.components import Component
from schema.messages import Message
from schema.records import Appendix, Value

# A figure or its pieces, a date, or the «I» of «I полугодие».
_RUN_INTO_NAME = re.compile(r'\d ?,\d\d|^\d[\d ]*[,. ]\d|\d\.\d\d\.20|[»")] (?:II?|[12])$')
_NOT_NAMED = {
    Axis.COMPANY: Message("the company is not named"),
    Axis.AUDIENCE: Message("the audience is not named"),
    Axis.RATE: Message("the rate is not named"),
    Axis.VOLTAGE: Message("the voltage is not named"),
}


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
    # Which of company, audience and voltage each figure must have a label for.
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
        self._spellings = {letters(name): name for name in appendix.suppliers}
        axes = [axis for axis in Axis if axis not in declared.ignores]
        bare_names = Axis.COMPANY in declared.needs and not declared.of_suppliers
        self._items = list(read_facts(part.body, axes, bare_names=bare_names))
        rows = [item for item in self._items if isinstance(item, FactRow)]
        tables = [row.under for row in rows if row.under]
        self._names_consumers = any(column.audience for each in tables for column in each.columns)
        cells = (x for row in rows for x in (row.under.columns if row.under else [row.meaning]))
        self._rates = {meaning.rate for meaning in cells if not meaning.foreign}

    def read(self) -> Appendix:
        declared, appendix = self._declared, self._appendix
        figures = Figures(
            appendix.period,
            self._part.claims,
            declared.passes_over,
            declared.components,
            self._from_title(),
            same_for_all_voltages=Axis.VOLTAGE in declared.needs
            and is_same_for_all_voltages(self._part),
        )
        remarks: list[str] = []
        for item in self._items:
            if isinstance(item, FactRow):
                figures.read_row(item, partial(self._subject, item))
            elif isinstance(item, TextLine) and figures.read_line(item):
                remarks.append(fold(item.line.text))
        values = tuple(figures.values())
        suppliers = (v.supplier for v in values if v.supplier and declared.of_suppliers)
        return appendix.but(
            values=values,
            suppliers=tuple(dict.fromkeys(suppliers)),
            vat_included=self._vat(remarks),
        ).flagged(*figures.findings)

    def _from_title(self) -> Meaning:
        declared, title = self._declared, read_labels(self._part.title)
        companies = {str(label.answer) for label in title.along(Axis.COMPANY)}
        if declared.of_suppliers:
            companies = set(self._appendix.suppliers)
        elif Axis.COMPANY not in declared.needs:  # Such a title holds the whole appendix.
            companies = set()
        elif not (companies or self._may_name_companies()):
            companies = companies_around(self._part)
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

    def _may_name_companies(self) -> bool:
        """If the table does, a row without a company has lost it, and is not the act's own."""
        headers = (item for item in self._items if isinstance(item, Header))
        listed = any(header.lists_companies or header.strangers for header in headers)
        cells = (cell for line in self._part.body if line.in_table for cell in line.readings)
        return listed or any(cell.meaning.company for cell in cells)

    def _vat(self, remarks: list[str]) -> bool | None:
        """By our sections, the header, the title and the notes. «с НДС» in any of them counts."""
        body = self._part.body
        around = [x for x in body if x.opens or x.ruler or not (x.in_table or is_subcaption(x))]
        ours = [fold(line.text) for line in around if not read_labels(line.text).meaning.foreign]
        said = map(vat_included, (self._part.caption.folded, *ours, *remarks))
        return max((each for each in said if each is not None), default=None)

    def _fault(self, row: FactRow, meaning: Meaning) -> Message | None:
        """Why this form cannot store a figure under these labels."""
        needs, name = self._declared.needs, meaning.company or ""
        if isinstance(meaning.audience, PowerGroup) and Axis.AUDIENCE not in needs:
            return Message("this form has no power groups")
        if meaning.voltage and Axis.VOLTAGE not in needs:
            return Message("this form has no voltages")
        if meaning.rate and None in self._declared.components and not self._is_sole(meaning.rate):
            return Message("this form has no figures for one kind of price")
        if name and Axis.COMPANY not in needs:
            return Message("this form has no figures for one company")
        if Axis.COMPANY in needs and ILLEGIBLE in name:
            return Message("the name «{name}» cannot be read with certainty", name=name)
        if name and (lacks_a_party(name) if row.line.exact else is_fragment(name)):
            return Message("«{name}» is only part of a name", name=name)
        if _RUN_INTO_NAME.search(name):
            return Message("the name «{name}» cannot be read with certainty", name=name)
        if self._declared.of_suppliers and read_parties(name).suppliers[1:]:
            return Message("«{name}» names several suppliers", name=name)
        lacking = [axis for axis in needs if not getattr(meaning, axis)]
        if row.under is None:  # The header had the rest, and the records will say that it is lost.
            lacking = [axis for axis in lacking if axis is Axis.COMPANY]
        # A table that names no consumers is for all of them, unless unknown words may name some.
        if not (row.unknown_heads or self._names_consumers):
            lacking = [axis for axis in lacking if axis is not Axis.AUDIENCE]
        if meaning.rate not in self._declared.components:
            lacking.append(Axis.RATE)
        return _NOT_NAMED[lacking[0]] if lacking else None

    def _is_sole(self, rate: Hashable) -> bool:
        """A form without rates bears «одноставочная цена» only where every figure has it."""
        return rate in self._declared.components and self._rates <= {rate}

    def _subject(self, row: FactRow, meaning: Meaning) -> Subject:
        if fault := self._fault(row, meaning):
            return fault
        company = meaning.company if Axis.COMPANY in self._declared.needs else None
        if company and self._declared.of_suppliers:
            # «Гарантирующий поставщик публичное акционерное общество "Свет"» is ПАО «Свет».
            company = next(iter(read_parties(company).suppliers), company)
        if company:
            company = self._spellings.setdefault(letters(company), company)
        component = self._declared.components[meaning.rate]
        return Value(component=component, supplier=company, place=row.line.place)
