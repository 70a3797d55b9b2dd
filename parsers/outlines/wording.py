"""A table's words with its figures and dates masked, so that next year's table has the same."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import groupby

from parsers.layout import printed
from parsers.ledger.census import Passage
from parsers.outlines.amounts import Located
from parsers.words.dates import DATE, read_date
from parsers.words.text import FOOTNOTE, NUMBER_SIGN, fold
from schema.periods import Period

# Stands for an amount while the words around it are taken apart.
_AMOUNT = "\0"
_BARS = "|│¦"
_WORD = re.compile(
    rf"""(?P<cited>\bот\s*(?:{DATE})(?:\s*{NUMBER_SIGN}\s*[^\s{_AMOUNT}]+)?)  # «от … № 5»
    | (?P<date>{DATE})
    | (?<![\w.,])(?P<year>20\d\d)(?![\d.,]\d)
    | (?P<amount>{_AMOUNT})
    | [^\W_]+ | \*+
    | (?<![^\s{_BARS}])-(?![^\s{_BARS}])  # A dash in the place of a figure.
    """,
    re.VERBOSE,
)
# A line of a signature is shorter than this, in words: «Председатель комитета И.И. Иванов».
_LEAST_WORDS_IN_NOTE = 8


class Wording:
    """Lines and cells count only by the order of their words, and by each amount's column."""

    def __init__(
        self,
        around: str,
        passages: list[Passage],
        amounts: list[Located],
        period: Period,
        columns: list[Period],
    ) -> None:
        starts = [each.start for each in (period, *columns) if each.start]
        # The year that its other years are counted from.
        self.year = min(starts).year if starts else None
        self._last_year = max((p.end.year for p in (period, *columns) if p.end), default=self.year)
        self.dates: list[date] = []
        words = list(self._words(around, None))
        own = {key: list(same) for key, same in groupby(amounts, lambda each: each.passage)}
        for passage in _without_signature(passages, amounts[-1].passage.line):
            words += self._words(_masked(passage, own.get(passage, [])), passage)
        self.text = " ".join(words)

    def _words(self, text: str, passage: Passage | None) -> Iterator[str]:
        folded = fold(text)
        for match in _WORD.finditer(folded):
            if match["cited"]:
                yield "<act>"
            elif match["date"] and (day := read_date(match["date"])):
                self.dates.append(day)
                yield "<date>"
            elif match["year"]:
                yield self._year(int(match["year"]))
            elif match["amount"]:
                # So that a figure cannot move into a cell that was empty.
                bars = sum(folded.count(bar, 0, match.start()) for bar in _BARS)
                column = passage.columns.start if passage and passage.cell else bars
                yield f"#{column or ''}"
            else:
                yield match[0]

    def _year(self, year: int) -> str:
        if self.year and self._last_year and self.year <= year <= self._last_year:
            return f"<year+{year - self.year}>"
        return str(year)


def _masked(passage: Passage, amounts: list[Located]) -> str:
    """A passage's text has no scripts, so a symbol's indices and a note's marks are added to it."""
    text = passage.text
    for each in reversed(amounts):
        text = f"{text[: each.start]} {_AMOUNT} {text[each.stop :]}"
    scripts = re.findall(r"[_^]\{([^}]*)\}", printed(passage.paragraph.marked))
    return " ".join((text, *scripts))


def _without_signature(passages: list[Passage], last_line: int) -> Iterator[Passage]:
    """Who signs may change. Notes under the table stay, since they bear on its figures."""
    for line, same in groupby(passages, lambda passage: passage.line):
        row = list(same)
        text = " ".join(passage.paragraph.marked for passage in row)
        is_note = FOOTNOTE.match(text) or len(text.split()) >= _LEAST_WORDS_IN_NOTE
        if line <= last_line or is_note or not _may_be_signature(text):
            yield from row


def _may_be_signature(text: str) -> bool:
    posts = r"председател|руководител|начальник|министр|директор|заместител|обязанност|\bврио\b"
    return bool(re.search(posts, fold(text)) or re.search(r"\b[А-Я]\. ?[А-Я]\.", text))
