"""Cutting a document into its front (letterhead and clauses) and its captioned tables."""

import re
from dataclasses import dataclass, field

from parsers.headings.references import NUMBER_SIGN, Reference, find_references
from parsers.layout import ILLEGIBLE
from parsers.lazy import lazy
from parsers.tables.header import opens_table
from parsers.tables.lines import Line
from parsers.tables.subcaptions import subcaption_start
from parsers.text import Prose, fold, squeezed
from parsers.topics import foreign_topic
from schema.places import Place

_LABEL = re.compile(
    rf"""[«"\s]*п\ ?р\ ?и\ ?л\ ?о\ ?ж\ ?е\ ?н\ ?и\ ?е
    (?:\s*{NUMBER_SIGN}?\s*(?P<number>[\d{ILLEGIBLE}]{{1,3}}(?:\.\d{{1,2}})?))?
    (?P<odd>\ \S{{1,3}}(?:\ \S{{1,2}})?(?=\n|$))?
    (?:\W*(?:\n|$)|\s+(?:к\s+(?:пост|прик|реш|расп|прот)|утвержд))""",
    re.VERBOSE,
)
_TITLE = re.compile(
    r"""[«"]?(?:цены\(тарифы\)|тарифы(?:на|\(|$)|единые|сбытов..надбавк|размерэконом|показателидля
    |экономическиобосн|индивидуальн|необходимаяваловая|долгосрочныепарам|таблица)(?!.{0,80}применя)""",
    re.VERBOSE,
)
_SECTION = re.compile(r"[\d. ]*конечная\s+регулируемая\s+цена\s+для")


@dataclass(frozen=True)
class Label:
    """«Приложение № 1 к постановлению … от 07.12.2023 № 65/23»."""

    number: str | None
    act: Reference | None
    place: Place


@dataclass
class Part:
    """A table with all that leads up to it and the notes under it."""

    heading: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)

    @lazy
    def caption(self) -> Prose:
        return prose_of(self.heading)

    @lazy
    def prose(self) -> Prose:
        return prose_of(self.body)

    @property
    def place(self) -> Place:
        return (self.heading or self.body)[0].place

    @lazy
    def labels(self) -> list[Label]:
        """Its own label first. A restated appendix has the amended act's label below that."""
        starts = [index for index, line in enumerate(self.heading) if _label(line)]
        return [
            _read_label(self.heading[start:stop])
            for start, stop in zip(starts, [*starts[1:], len(self.heading)], strict=False)
        ]

    @property
    def has_title(self) -> bool:
        """Words that name the tariffs, and not only «Таблица 2»."""
        return (
            any(_opens_title(line) and len(line.text) > 14 for line in self.heading)
            or len(self.title) > 250
        )

    @lazy
    def title(self) -> str:
        starts = [index for index, line in enumerate(self.heading) if _opens_title(line)]
        return prose_of(self.heading[starts[0] :] if starts else self.heading).text


def prose_of(lines: list[Line]) -> Prose:
    return Prose(paragraph for line in lines for paragraph in line.paragraphs)


def _label(line: Line) -> re.Match[str] | None:
    capital = line.text.lstrip('«" ').startswith("П")
    return _LABEL.match(fold(line.text[:120])) if capital and not line.figures else None


def _read_label(lines: list[Line]) -> Label:
    match = _label(lines[0])
    number = match and (ILLEGIBLE if match["odd"] else match["number"])
    titled = next((i for i, line in enumerate(lines) if _opens_title(line)), len(lines))
    text = prose_of(lines[:titled]).text[:400]
    return Label(number, next(find_references(text), None), lines[0].place)


def _opens_title(line: Line) -> bool:
    capital = line.text.lstrip('«" ')[:1].isupper()
    return capital and len(line.filled) == 1 and bool(_TITLE.match(squeezed(line.text[:160])))


def _opens_section(line: Line) -> bool:
    return bool(_SECTION.match(fold(line.text[:70])))


def _opens_body(line: Line) -> bool:
    measured = line.figures is not None and line.figures.unit is not None
    return opens_table(line) or measured or _opens_section(line)


def split_parts(lines: list[Line]) -> tuple[list[Line], list[Part]]:
    """The front, and the parts. A table that stands among the clauses is a part with no heading."""
    front: list[Line] = []
    parts: list[Part] = []
    for line in lines:
        part = parts[-1] if parts else None
        if _label(line) and (part is None or part.body or any(map(_opens_title, part.heading))):
            parts.append(Part([line]))
        elif part is None and not _opens_body(line):
            front.append(line)
        elif part is None:
            parts.append(Part(_take_title(front, after_clauses=True), [line]))
        elif part.body and opens_table(line) and _shares_title(part):
            first = subcaption_start(part.heading)
            part.heading, part.body = (
                part.heading[:first],
                [*part.heading[first:], *part.body, line],
            )
        elif part.body and opens_table(line) and (title := _take_title(part.body)):
            parts.append(Part(title, [line]))
        else:
            (part.body if part.body or _opens_body(line) else part.heading).append(line)
    return front, parts


def _shares_title(part: Part) -> bool:
    """Whether the table that opens now stands under the same title as the last one."""
    start = subcaption_start(part.body)
    if start == len(part.body) or _take_title(part.body[:start]):
        return False
    title = prose_of(part.heading[: subcaption_start(part.heading)]).text
    # A final-price appendix is one table, and its notes may end with anything.
    return not (foreign_topic(title) or any(map(_opens_section, part.body)))


def _take_title(lines: list[Line], *, after_clauses: bool = False) -> list[Line]:
    """Remove and return the caption that ends these lines, if there is one."""
    for index in range(len(lines) - 1, max(-1, len(lines) - 30), -1):
        line = lines[index]
        if _opens_title(line):
            start = index - (
                index > 0 and squeezed(lines[index - 1].text[:20]).startswith("таблица")
            )
            title = lines[start:]
            del lines[start:]
            return title
        if len(line.filled) > 1 and not after_clauses:
            break
    return []
