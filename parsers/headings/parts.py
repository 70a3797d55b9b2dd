"""Cutting a document into its front (letterhead and clauses) and its captioned tables."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from parsers.headings.references import Reference, find_references
from parsers.headings.stacked import first_period_start
from parsers.layout import ILLEGIBLE
from parsers.ledger.claims import Claims
from parsers.tables.grid.captions import (
    appendix_label,
    is_subcaption,
    is_year_alone,
    opens_title,
    subcaption_start,
)
from parsers.tables.grid.header import is_tier
from parsers.tables.grid.lines import Line
from parsers.tables.labels.meaning import Name
from parsers.tables.labels.reading import read_labels
from parsers.words.text import Prose, fold, squeezed
from parsers.words.topics import HOUSEHOLDS, others_topic
from schema.places import Place

# In characters. A heading longer than this is a title, whatever word it opens with.
_SURE_TITLE = 250
# In characters: how far into a line a section is named, and into a label its act.
_SECTION_REACH, _LABEL_REACH = 70, 400
# In lines, of a title that is set in a narrow column.
_TALLEST_TITLE = 30
_FOOTNOTE_TEXT = re.compile(r"<[\d*]{1,4}> \w")
_SECTION = re.compile(r"[\d. ]*конечная\s+регулируемая\s+цена\s+для")


@dataclass(frozen=True)
class AppendixLabel:
    """«Приложение № 1 к постановлению … от 07.12.2023 № 65/23»."""

    number: str | None
    act: Reference | None
    place: Place


@dataclass
class Part:
    """A table with all that leads up to it and the notes under it."""

    heading: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    # The words of the operative clause that sets it.
    clause: str = ""
    # What else may speak of it, the nearest first: that whole clause, and the act's title.
    around: tuple[str, ...] = ()
    # What its form says of the figures that it makes no record of.
    claims: Claims = field(default_factory=Claims)

    def move_subcaption_to_body(self) -> None:
        """When a second table shares the title, the first one's «Таблица 1» is no part of that."""
        if self.body[0].in_table or self.body[0].is_picture:
            first = subcaption_start(self.heading)
            self.heading, self.body = self.heading[:first], self.heading[first:] + self.body

    def move_year_to_body(self) -> None:
        """When each table has a year over it, the first one's is no part of the title."""
        first = _year_start(self.heading)
        if self.body[0].in_table and _year_start(self.body) < len(self.body):
            self.heading, self.body = self.heading[:first], self.heading[first:] + self.body

    @cached_property
    def caption(self) -> Prose:
        return prose_of(self.heading)

    @cached_property
    def prose(self) -> Prose:
        return prose_of(self.body)

    @property
    def place(self) -> Place:
        return next((line.place for line in self.heading or self.body), Place())

    @cached_property
    def labels(self) -> list[AppendixLabel]:
        """Its own label first. A restated appendix has the amended act's label below that."""
        starts = [index for index, line in enumerate(self.heading) if appendix_label(line)]
        return [
            _read_label(self.heading[start:stop])
            for start, stop in zip(starts, [*starts[1:], len(self.heading)], strict=False)
        ]

    @property
    def has_title(self) -> bool:
        """Words that name the tariffs, and not only «Таблица 2»."""
        openings = (line.text for line in self.heading if opens_title(line))
        worded = any(len(text) > len("Таблица № 10.1") for text in openings)
        return worded or len(self.title) > _SURE_TITLE

    @property
    def is_untitled(self) -> bool:
        """Nothing above it but a label, a unit or a period says what it is."""
        return not self.has_title and (bool(self.labels) or not read_labels(self.title).unknown)

    @cached_property
    def title(self) -> str:
        starts = [index for index, line in enumerate(self.heading) if opens_title(line)]
        lines = self.heading[starts[0] :] if starts else self.heading
        # A footnote stands right under the title that cites it, and may speak of households.
        return prose_of([line for line in lines if not _FOOTNOTE_TEXT.match(line.text)]).text


def prose_of(lines: list[Line]) -> Prose:
    return Prose(paragraph for line in lines for paragraph in line.paragraphs)


def _read_label(lines: list[Line]) -> AppendixLabel:
    match = appendix_label(lines[0])
    number = match and (ILLEGIBLE if match["odd"] else match["number"])
    titled = next((i for i, line in enumerate(lines) if opens_title(line)), len(lines))
    text = prose_of(lines[:titled]).text[:_LABEL_REACH]
    return AppendixLabel(number, next(find_references(text), None), lines[0].place)


def _opens_section(line: Line) -> bool:
    return bool(_SECTION.match(fold(line.text[:_SECTION_REACH])))


def _opens_body(line: Line) -> bool:
    measured = line.figures is not None and line.figures.unit is not None
    return line.opens or measured or is_tier(line) or _opens_section(line)


def _is_label_row(line: Line) -> bool:
    """A header's row of one cell: «Сбытовая надбавка» over all the columns."""
    return line.in_table and not line.has_figures and not read_labels(line.text).other_words


def _follows_title(line: Line, part: Part) -> bool:
    """Figures or a picture end a title, so that the next table does not take it."""
    figures = line.has_figures or (line.is_flat and re.search(r"\d,\d\d+$", line.text))
    is_table = figures or line.is_picture or _is_label_row(line)
    return bool(is_table) and any(map(opens_title, part.heading))


def split_parts(lines: list[Line]) -> tuple[list[Line], list[Part]]:
    """The front, and the parts. A table that stands among the clauses is a part with no heading."""
    front: list[Line] = []
    parts: list[Part] = []
    for above, line in zip([None, *lines], lines, strict=False):
        part = parts[-1] if parts else None
        first_row = above is not None and not above.in_table and line.in_table
        opens = line.opens or (first_row and (is_tier(line) or _is_label_row(line)))
        if appendix_label(line) and (
            part is None or part.body or any(map(opens_title, part.heading))
        ):
            parts.append(Part([line]))
        elif part is None and not _opens_body(line):
            front.append(line)
        elif part is None:
            heading = _take_title(front, after_clauses=True) or _take_subcaption(front)
            parts.append(Part(heading, [line]))
        elif part.body and (opens or line.is_picture) and _shares_title(part):
            part.move_subcaption_to_body()
            part.body.append(line)
        elif part.body and opens and (title := _take_title(part.body)):
            parts.append(Part(title, [line]))
        else:
            if part.body and opens:
                part.move_year_to_body()
            in_body = part.body or _opens_body(line) or _follows_title(line, part)
            (part.body if in_body else part.heading).append(line)
    for part in filter(_narrows_its_year, parts):
        part.move_subcaption_to_body()
    for part in parts:
        start = first_period_start(part.heading, part.body)
        part.heading, part.body = part.heading[:start], part.heading[start:] + part.body
    return front, parts


def _narrows_its_year(part: Part) -> bool:
    """«I полугодие», under a title «на 2024 год», labels the table and is no part of the title."""
    start = subcaption_start(part.heading)
    if not part.body or start == len(part.heading):
        return False
    period = read_labels(prose_of(part.heading[start:]).text).meaning.period
    year = read_labels(prose_of(part.heading[:start]).text).meaning.year
    return bool(year and period and not period.dated)


def _shares_title(part: Part) -> bool:
    """Whether the table that opens now stands under the same title as the last one."""
    start = subcaption_start(part.body)
    if start == len(part.body) or _take_title(part.body[:start]):
        return False
    title = prose_of(part.heading[: subcaption_start(part.heading)]).text
    whose = read_labels(prose_of(part.body[start:]).text).meaning.audience
    if others_topic(title) == HOUSEHOLDS and whose is Name.BUSINESSES:
        return False
    # A final-price appendix is one table, and its notes may end with anything.
    return not any(map(_opens_section, part.body))


def _year_start(lines: list[Line]) -> int:
    """Where a year stands alone among the labels that end these lines; their length if nowhere."""
    for index in range(len(lines) - 1, -1, -1):
        if is_year_alone(lines[index]):
            return index
        if not is_subcaption(lines[index]):
            break
    return len(lines)


def _take_subcaption(lines: list[Line]) -> list[Line]:
    """Remove and return the unit or period that ends these lines."""
    taken: list[Line] = []
    while lines and is_subcaption(lines[-1]) and read_labels(lines[-1].text).labels:
        taken.insert(0, lines.pop())
    return taken


def _take_title(lines: list[Line], *, after_clauses: bool = False) -> list[Line]:
    """Remove and return the caption that ends these lines, if there is one."""
    for index in range(len(lines) - 1, max(-1, len(lines) - _TALLEST_TITLE), -1):
        line = lines[index]
        if opens_title(line):
            numbered = index > 0 and squeezed(lines[index - 1].text).startswith("таблица")
            start = index - 1 if numbered else index
            title = lines[start:]
            del lines[start:]
            return title
        if len(line.filled) > 1 and not after_clauses:
            break
    return []
