"""The tokenizer for formulas in marked text."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from parsers.layout import END, ILLEGIBLE, PICTURE, SUB, SUP, printed
from schema.messages import Message, verbatim


class Symbol(NamedTuple):
    """A base letter with its scripts, as printed."""

    base: str
    sup: str = ""
    sub: str = ""

    def __str__(self) -> str:
        sub = f"{SUB}{self.sub}{END}" if self.sub else ""
        return printed(self.base + sub + (f"{SUP}{self.sup}{END}" if self.sup else ""))

    @property
    def message(self) -> Message:
        return verbatim(str(self))


class Kind(Enum):
    SYMBOL = auto()
    WORD = auto()
    NUMBER = auto()
    PLUS = auto()
    MINUS = auto()
    TIMES = auto()
    DIVIDE = auto()
    EQUALS = auto()
    BAR = auto()
    OPEN = auto()
    CLOSE = auto()
    OTHER = auto()
    END = auto()


class FormulaToken(NamedTuple):
    kind: Kind
    symbol: Symbol
    start: int
    end: int
    starts_line: bool = False


_SCRIPT = re.compile(rf"([{SUB}{SUP}])([^{END}]*){END}")
# A narrow cell may wrap between a base and its scripts.
_SCRIPTS = re.compile(rf"[{SUB}{SUP}][^{END}]*+{END}(?:\s?[{SUB}{SUP}][^{END}]*+{END})*+")
_LONGEST_BASE = 12
_LETTERS = rf"(?:[^\W\d_]|{ILLEGIBLE})"
_BASE_BACKWARDS = re.compile(rf"\s?({_LETTERS}*)")
_TOKEN = re.compile(
    rf"""(?P<space>\s*)(?:
      (?P<SYMBOL>(?P<base>{_LETTERS}{{0,{_LONGEST_BASE}}})\s?(?P<scripts>{_SCRIPTS.pattern}))
    | (?P<WORD>{_LETTERS}+|{PICTURE})
    | (?P<NUMBER>\d+(?:[.,]\d+)?)
    | (?P<PLUS>\+) | (?P<MINUS>[-‐‑‒–—−]) | (?P<TIMES>[×*·∙⋅•]) | (?P<DIVIDE>[/÷])
    | (?P<EQUALS>=) | (?P<BAR>[|∣│]) | (?P<OPEN>\() | (?P<CLOSE>\))
    | (?P<OTHER>\S) | (?P<END>\Z))""",
    re.VERBOSE,
)


@lru_cache(maxsize=1024)  # An act has a few dozen symbols, and repeats them in each formula.
def _symbol(base: str, scripts: str) -> Symbol:
    found = _SCRIPT.findall(scripts)
    sup, sub = (" ".join(text for mark, text in found if mark == each) for each in (SUP, SUB))
    return Symbol(base, sup, sub)


def tokenize(marked: str, start: int = 0) -> Iterator[FormulaToken]:
    """Tokens from an offset on. The last one, END, repeats for ever."""
    while match := _TOKEN.match(marked, start):
        name = match.lastgroup or Kind.OTHER.name
        kind = Kind[name]
        is_symbol = kind is Kind.SYMBOL
        symbol = _symbol(match["base"], match["scripts"]) if is_symbol else Symbol(match[name])
        if kind is Kind.WORD and symbol.base in ("x", "х"):
            kind = Kind.TIMES
        yield FormulaToken(kind, symbol, match.start(name), match.end(), "\n" in match["space"])
        start = match.end()


def find_symbols(marked: str, start: int, end: int) -> Iterator[FormulaToken]:
    """Everything between two offsets that has scripts."""
    for scripts in _SCRIPTS.finditer(marked, start, end):
        first, last = scripts.span()
        base = _BASE_BACKWARDS.match(marked[max(start, first - _LONGEST_BASE - 1) : first][::-1])
        assert base
        yield FormulaToken(
            Kind.SYMBOL, _symbol(base[1][::-1], scripts[0]), first - base.end(), last
        )
