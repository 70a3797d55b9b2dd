"""The front of an act: its title, and the operative clauses that name its appendices."""

import re
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from parsers.headings.references import APPENDICES, appendix_labels
from parsers.words.dates import DATE, read_date
from parsers.words.text import PREAMBLE, Prose, flowing

_TITLE = re.compile(
    r"""(?<![а-я])(?:об?\s+(?:установлен|утвержден|внесени|признани|пересмотр|корректировк|отмен
    |изменени|един|тариф|сбытов|ценах|индивидуальн|котлов|введени))""",
    re.VERBOSE,
)
_PREAMBLE = re.compile(rf"{PREAMBLE}|в\s+целях|во\s+исполнение")
_ENACTS = re.compile(
    "|".join(" ?".join(word) for word in ("постановля", "приказыва", "решил", "постановил"))
)
_CLAUSE = re.compile(r"(?m)^\d{1,2}\s?[.)](?!\d)")
# «Тарифы, установленные в пункте 1 настоящего приказа, действуют с 1 июля 2024 года»
_VALIDITY = re.compile(
    r"""(?:тариф|ставк|надбавк|цен[ыа]).{0,200}?
    (?:действу[ею]т|(?:вводятся|вводится|ввести)\ в\ действие|применя[ею]тся|вступают\ в\ силу)
    (?:\ (?:в|на)\ период)?\ с\ [«"]?\d
    |ввести\ в\ действие\ с\ [«"]?\d""",
    re.VERBOSE,
)
_SETS_OR_ENDS = re.compile(r"\b(?:установить|утвердить|утративш|изложить|внести)")
_CITED_CLAUSES = re.compile(r"\b(?:пункт\w*|пп?\.) ?(?P<numbers>\d{1,2}(?:(?:,| и| ?-) ?\d{1,2})*)")
_IN_FORCE = re.compile(rf"вступает\ в\ силу\ с\ (?P<day>{DATE})", re.VERBOSE)


@dataclass(frozen=True)
class Clause:
    """The words that set one appendix, and the whole clause in which they stand."""

    words: str
    whole: str
    number: str = ""


class Front:
    """All that stands before the first table: letterhead, title, preamble and clauses."""

    def __init__(self, prose: Prose) -> None:
        self.prose = prose
        folded = prose.folded
        title, preamble = _TITLE.search(folded), _PREAMBLE.search(folded)
        enacts, first = _ENACTS.search(folded), _CLAUSE.search(folded)
        ends = [match.start() for match in (preamble, enacts, first) if match]
        self._title_end = min(ends, default=len(folded))
        self._title_start = min(title.start() if title else len(folded), self._title_end)
        operative = enacts or first
        self.operative_start = operative.start() if operative else self._title_end

    @property
    def letterhead(self) -> str:
        return self.prose.text[: self._title_start]

    @property
    def title(self) -> str:
        return self.prose.text[self._title_start : self._title_end].strip()

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """Where each top-level clause starts and ends."""
        numbered = _CLAUSE.finditer(self.prose.text, self.operative_start)
        starts = sorted({self.operative_start, *(match.start() for match in numbered)})
        return list(zip(starts, [*starts[1:], len(self.prose.text)], strict=True))

    @cached_property
    def appendices(self) -> dict[str | None, Clause]:
        """The clause for each appendix that is named. None stands for an unnumbered one."""
        named: dict[str | None, Clause] = {}
        for start, end in self.spans:
            whole, previous = self.prose.text[start:end], start
            if re.search(r"утративш|изложить", self.prose.folded[start:end]):
                continue  # These are another act's appendices.
            for match in APPENDICES.finditer(self.prose.folded, start, end):
                clause = Clause(self.prose.text[previous : match.end()], whole, _number(whole))
                for label in appendix_labels(match["labels"]) or (None,):
                    named.setdefault(label, clause)
                previous = match.end()
        return named

    @property
    def setting_clause(self) -> Clause | None:
        """The one clause that sets tariffs, for a table that no clause names."""
        setting = [
            self.prose.text[start:end]
            for start, end in self.spans
            if re.search(r"\b(?:установить|утвердить)", self.prose.folded[start:end])
        ]
        return Clause(setting[0], setting[0], _number(setting[0])) if len(setting) == 1 else None

    def validity_of(self, clause: Clause | None, label: str | None) -> str:
        """The separate clause that says when an appendix's tariffs apply, if there is just one."""
        texts = [flowing(self.prose.folded[start:end]) for start, end in self.spans]
        dating = [x for x in texts if _VALIDITY.search(x) and not _SETS_OR_ENDS.search(x)]
        own = [text for text in dating if _covers(text, clause.number if clause else "", label)]
        return own[0] if len(own) == 1 else ""

    @cached_property
    def in_force(self) -> date | None:
        """The day on which the act says that it takes effect."""
        match = _IN_FORCE.search(flowing(self.prose.folded[self.operative_start :]))
        return match and read_date(match["day"])


def _number(clause: str) -> str:
    match = re.match(r"\d+", clause)
    return match[0] if match else ""


def _covers(validity: str, clause: str, label: str | None) -> bool:
    """«Тарифы, установленные в пункте 1, действуют…» is for that clause, or appendix, alone."""
    if cited := APPENDICES.search(validity):
        return label in appendix_labels(cited["labels"]) or not cited["labels"]
    cited = _CITED_CLAUSES.search(validity)
    if not (cited and clause):
        return True
    ranges = re.findall(r"(\d+)(?: ?- ?(\d+))?", cited["numbers"])
    return any(int(first) <= int(clause) <= int(last or first) for first, last in ranges)
