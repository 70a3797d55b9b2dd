"""The front of an act: its title, and the operative clauses that name its appendices."""

import re
from dataclasses import dataclass

from parsers.headings.references import APPENDICES, appendix_labels
from parsers.lazy import lazy
from parsers.text import Prose

_TITLE = re.compile(
    r"""(?<![а-я])(?:об?\s+(?:установлен|утвержден|внесени|признани|пересмотр|корректировк|отмен
    |изменени|един|тариф|сбытов|ценах))""",
    re.VERBOSE,
)
_PREAMBLE = re.compile(r"в\s+соответствии|на\s+основании|руководствуясь|в\s+целях|во\s+исполнение")
_ENACTS = re.compile(
    "|".join(" ?".join(word) for word in ("постановля", "приказыва", "решил", "постановил"))
)
_CLAUSE = re.compile(r"(?m)^\d{1,2}\s?[.)](?!\d)")


@dataclass(frozen=True)
class Clause:
    """The words that set one appendix, and the whole clause in which they stand."""

    words: str
    whole: str


class Front:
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

    @lazy
    def spans(self) -> list[tuple[int, int]]:
        """Where each top-level clause starts and ends."""
        numbered = _CLAUSE.finditer(self.prose.text, self.operative_start)
        starts = sorted({self.operative_start, *(match.start() for match in numbered)})
        return list(zip(starts, [*starts[1:], len(self.prose.text)], strict=True))

    @lazy
    def appendices(self) -> dict[str | None, Clause]:
        """The clause for each appendix that is named. None stands for an unnumbered one."""
        named: dict[str | None, Clause] = {}
        for start, end in self.spans:
            whole, previous = self.prose.text[start:end], start
            if re.search(r"утративш|изложить", self.prose.folded[start:end]):
                continue  # These are another act's appendices.
            for match in APPENDICES.finditer(self.prose.folded, start, end):
                clause = Clause(self.prose.text[previous : match.end()], whole)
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
        return Clause(setting[0], setting[0]) if len(setting) == 1 else None
