"""The body of a final-price table as one text, with its sections and its rows of figures.

Cells are merged, split and turned into paragraphs at will, so only the order of things is used.
"""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from parsers.formulas.grammar import find_equations
from parsers.formulas.tokens import FormulaToken, find_symbols
from parsers.formulas.vocabulary import read_symbol
from parsers.layout import END, PICTURE, SUB, SUP, Paragraph, paragraphs_of
from parsers.tables.facts.reading import FactRow, TextLine, read_facts
from parsers.tables.grid.header import Header
from parsers.tables.grid.lines import Line
from parsers.tables.labels.meaning import Axis
from parsers.words.groups import CATEGORY_STEMS, POWER_GROUP, find_power_groups
from parsers.words.text import Prose
from schema.codes import PowerGroup, Rate
from schema.findings import Code, Finding
from schema.messages import Message

# The rest of a row's subject is told by its symbol and its description.
_AXES = (Axis.YEAR, Axis.PERIOD, Axis.VOLTAGE, Axis.UNIT)
_ORDINAL = rf"(?:(?:{'|'.join(CATEGORY_STEMS)})[а-я]{{2,5}}|[1-6](?:-[а-я]+)?)"
HEADING = re.compile(
    rf"цен[аы]\s+для\s+(?P<which>{_ORDINAL}(?:\s*[и,-]\s*{_ORDINAL}){{0,5}})\s+цен"
)
_RATE_WORDS = (
    (Rate.MAINTENANCE, r"\Aмощность.*содержани"),
    (Rate.CAPACITY, r"\Aмощность"),
    (Rate.OVER, r"превышения\s+фактическ"),
    (Rate.UNDER, r"превышения\s+планов"),
    (Rate.IMBALANCE, r"к\s+сумме"),
)
_POWER_LABEL = re.compile(rf"(?:{POWER_GROUP})(?:[\s,;и]+(?:{POWER_GROUP}))*(?![»\"{END},])")
# The end of «670 кВт», outside a symbol's index. It is far quicker to find than a label is.
_UNIT_OF_POWER = re.compile(rf"вт(?:(?<=0[км]вт)|(?<=0\s[км]вт))(?!{END})")
# In characters, before and after a heading or a unit of power: how far to look for its other parts.
_RATE_BEFORE, _RATE_AFTER, _SYMBOL_AFTER = 70, 200, 400
_LABEL_BEFORE, _LABEL_AFTER, _WORD_BEFORE = 20, 150, 12


@dataclass(frozen=True)
class Section:
    start: int
    categories: frozenset[int]
    rate: Rate | None


@dataclass(frozen=True)
class RowInText:
    """A row of figures, with where its label starts and ends in the body's text."""

    facts: FactRow
    start: int
    end: int


class Body:
    def __init__(self, lines: list[Line]) -> None:
        self.rows: list[RowInText] = []
        self._headers: list[int] = []
        self.prose = Prose(self._gather(lines))
        self.equations = list(find_equations(self.prose.text))
        self._equation_starts = [equation.start for equation in self.equations]
        self._symbols = self._symbols_outside_equations()
        self._symbol_starts = [token.start for token in self._symbols]
        self.sections = self._sections()
        self._labels = self._power_labels()
        self.findings: list[Finding] = []
        # The offset from which the text is another appendix's, or else its end.
        self.read_until = self._restart()

    def _gather(self, lines: list[Line]) -> list[Paragraph]:
        offset = 0
        gathered: list[Paragraph] = []
        for item in read_facts(lines, _AXES, in_prose=True):
            if isinstance(item, Header):
                self._headers += [offset] if item.opens else []
                continue
            paragraphs = (
                item.line.paragraphs
                if isinstance(item, TextLine)
                else paragraphs_of(item.figures.label)
            )
            end = offset + sum(len(paragraph.marked) + 1 for paragraph in paragraphs)
            if isinstance(item, FactRow):
                self.rows.append(RowInText(item, offset, end))
            gathered += paragraphs
            offset = end
        return gathered

    def _symbols_outside_equations(self) -> list[FormulaToken]:
        text = self.prose.text
        starts = [0, *(equation.end for equation in self.equations)]
        gaps = zip(starts, [*self._equation_starts, len(text)], strict=True)
        return [token for start, end in gaps for token in find_symbols(text, start, end)]

    def in_equation(self, offset: int) -> bool:
        index = bisect_right(self._equation_starts, offset)
        return bool(index) and offset < self.equations[index - 1].end

    def symbols_between(self, start: int, end: int) -> list[FormulaToken]:
        starts = self._symbol_starts
        return self._symbols[bisect_left(starts, start) : bisect_left(starts, end)]

    def section_at(self, offset: int) -> Section:
        index = bisect_right(self.sections, offset, key=lambda section: section.start)
        return self.sections[index - 1] if index else Section(0, frozenset(), None)

    def label_at(self, offset: int) -> PowerGroup | None:
        """The one power group whose label stands above this point of its section."""
        index = bisect_right(self._labels, offset, key=lambda label: label[0])
        start, groups = self._labels[index - 1] if index else (-1, [])
        return groups[0] if len(groups) == 1 and start >= self.section_at(offset).start else None

    def _sections(self) -> list[Section]:
        sections: list[Section] = []
        headings = list(HEADING.finditer(self.prose.folded))
        for heading, following in zip(headings, [*headings[1:], None], strict=False):
            named = _categories(heading["which"])
            # «для пятой и шестой» inside section 5 is a slip: the section's own heading binds.
            inside = heading[0].startswith("цены") and sections
            categories = (named & sections[-1].categories if inside else None) or named
            end = following.start() if following else len(self.prose.text)
            sections.append(Section(heading.start(), categories, self._rate(heading, end)))
        return sections

    def _rate(self, heading: re.Match[str], end: int) -> Rate:
        if heading[0].startswith("цена"):
            return Rate.ENERGY
        for token in self.symbols_between(heading.end(), min(end, heading.end() + _SYMBOL_AFTER))[
            :1
        ]:
            meaning, *others = read_symbol(token.symbol).meanings or (None,)
            if isinstance(meaning, Rate) and not others:
                return meaning
        folded = self.prose.folded
        before = folded[max(0, heading.start() - _RATE_BEFORE) : heading.start()].rpartition(
            "ставка за"
        )[2]
        after = re.split(f"[{PICTURE}{SUB}{SUP}=]", folded[heading.end() : end][:_RATE_AFTER])[0]
        words = before.strip() + after
        return next(
            (r for r, pattern in _RATE_WORDS if re.search(pattern, words, re.DOTALL)), Rate.ENERGY
        )

    def _power_labels(self) -> list[tuple[int, list[PowerGroup]]]:
        folded, labels, end = self.prose.folded, [], 0
        for unit in _UNIT_OF_POWER.finditer(folded):
            if unit.start() < end:
                continue
            match = _POWER_LABEL.search(
                folded, max(end, unit.start() - _LABEL_BEFORE), unit.end() + _LABEL_AFTER
            )
            if not match:
                continue
            end, before = match.end(), folded[max(0, match.start() - _WORD_BEFORE) : match.start()]
            # «…мощностью энергопринимающих устройств менее 670 кВт» is part of a description.
            if not (self.in_equation(match.start()) or before.strip().endswith(("устройств", SUB))):
                labels.append((match.start(), find_power_groups(match[0])))
        return labels

    def _restart(self) -> int:
        """Where the categories start over with no new header: the next appendix lost its top."""
        highest = 0
        for section in self.sections:
            earlier = [start for start in self._headers if start <= section.start]
            new_table = len(earlier) > 1 and self.section_at(earlier[-1]) == self.section_at(
                section.start - 1
            )
            if max(section.categories) < highest - 1 and not new_table:
                message = Message(
                    "the price categories start again, so another appendix has lost its"
                    " heading; nothing after this is read"
                )
                place = self.prose.at(section.start).place
                self.findings.append(Finding(Code.ROW_UNPLACED, message, place))
                return self._last_of_previous(section)
            highest = (
                min(section.categories) if new_table else max(highest, min(section.categories))
            )
        return len(self.prose.text) + 1

    def _last_of_previous(self, section: Section) -> int:
        """Rows just above the restart may already be the other appendix's."""
        above = self.section_at(section.start - 1)
        own = [e.end for e in self.equations if above.start < e.start < section.start]
        return own[0] if own else above.start


def _categories(which: str) -> frozenset[int]:
    found = [
        int(word[0])
        if word[0].isdigit()
        else next(n for n, stem in enumerate(CATEGORY_STEMS, 1) if word.startswith(stem))
        for word in re.findall(_ORDINAL, which)
    ]
    ranged = len(found) == 2 and re.search(r"\s-\s|[а-я]-[а-я]{4}|\d-\d", which)
    return frozenset(range(min(found), max(found) + 1) if ranged else found)
