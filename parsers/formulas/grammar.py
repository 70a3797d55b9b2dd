"""The grammar of a formula.

    formula = symbol "=" sum
    sum     = ["-"] product {("+" | "-") product}
    product = factor {"×" factor}
    factor  = symbol | "|" product "|" | "(" product ")"

A formula stands in running text, so it ends at the first token that cannot continue it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from parsers.formulas.tokens import FormulaToken, Kind, Symbol, find_symbols, tokenize
from parsers.formulas.vocabulary import read_symbol
from schema.errors import TarifnikError
from schema.messages import Message, counted

# The forms nest one deep and have seven terms at most.
MAX_NESTING = 8
MAX_TERMS = 50
# In characters, with its scripts.
_LONGEST_SYMBOL = 120

_SIGNS = (Kind.PLUS, Kind.MINUS)


class Product(NamedTuple):
    symbols: tuple[Symbol, ...]
    negative: bool = False
    absolute: bool = False


@dataclass(frozen=True)
class Equation:
    left: Symbol | None
    products: tuple[Product, ...]
    start: int
    end: int
    # Why the right side could not be parsed to its end.
    fault: Message | None = None


class _SyntaxError(TarifnikError):
    pass


class _Parser:
    def __init__(self, marked: str, start: int) -> None:
        self._tokens = tokenize(marked, start)
        # The next two tokens, which is as far as the grammar nearly ever looks.
        self.token, self.following = next(self._tokens), next(self._tokens)
        self.end = start
        self.products: list[Product] = []

    def take(self, *kinds: Kind) -> FormulaToken | None:
        token = self.token
        if token.kind not in kinds:
            return None
        self.end, self.token, self.following = token.end, self.following, next(self._tokens)
        return token

    def sum(self) -> None:
        self.take(Kind.EQUALS)  # Russian typesetting repeats a sign after a line break.
        sign = self.take(Kind.MINUS)
        while len(self.products) < MAX_TERMS:
            symbols, absolute = self.product(0)
            negative = sign is not None and sign.kind is Kind.MINUS
            self.products.append(Product(tuple(symbols), negative, absolute))
            if not self._continues(_SIGNS):
                self._expect_end()
                return
            sign = self.take(*_SIGNS)
            if sign and self.token.starts_line:
                self.take(sign.kind)
        raise _SyntaxError(counted("more than {count} term", "more than {count} terms", MAX_TERMS))

    def product(self, depth: int) -> tuple[list[Symbol], bool]:
        symbols, absolute = self.factor(depth)
        while len(symbols) < MAX_TERMS and self._multiplies():
            self.take(Kind.TIMES)
            symbols += self.factor(depth)[0]
        return symbols, absolute

    def factor(self, depth: int) -> tuple[list[Symbol], bool]:
        if depth > MAX_NESTING:
            raise _SyntaxError(Message("brackets are nested deeper than {most}", most=MAX_NESTING))
        if token := self.take(Kind.SYMBOL, Kind.WORD, Kind.NUMBER):
            self._take_stray_bar(depth)
            return [token.symbol], False
        if self.take(Kind.BAR):
            symbols, _ = self.product(depth + 1)
            self.take(Kind.BAR)
            return symbols, True
        if self.take(Kind.OPEN):
            inner = self.product(depth + 1)
            if not self.take(Kind.CLOSE):
                raise _SyntaxError(Message("no family has a sum in brackets"))
            return inner
        self._refuse_structure()
        raise _SyntaxError(Message("a term is absent after a sign"))

    def _refuse_structure(self) -> None:
        """Readers put «¤» for what a line of text cannot say."""
        if self.token.symbol.base == "¤":
            raise _SyntaxError(
                Message("it has a fraction, a sum or another sign that no family has")
            )

    def _take_stray_bar(self, depth: int) -> None:
        if not depth and not self.token.starts_line:
            self.take(Kind.BAR)

    def _continues(self, operators: tuple[Kind, ...]) -> bool:
        """A dash that opens the next line is prose, unless a symbol follows it."""
        operator, operand = self.token, self.following
        opens = operand.kind in (Kind.SYMBOL, Kind.BAR)
        return operator.kind in operators and (opens or not operator.starts_line)

    def _multiplies(self) -> bool:
        token, following = self.token, self.following
        if token.kind is Kind.WORD and not token.starts_line:  # Т НТПЭ, with its sign lost
            return bool(read_symbol(token.symbol).meanings)
        if token.kind is not Kind.TIMES:
            return False
        if token.symbol.base != "*":
            return True
        known = following.kind is Kind.WORD and read_symbol(following.symbol).meanings
        in_line = following.kind in (Kind.SYMBOL, Kind.NUMBER) and not following.starts_line
        return bool(known) or in_line  # Otherwise the star marks a footnote.

    def _expect_end(self) -> None:
        """A symbol left over on the line, as in «Ц^ПУ Ц^СЕТ» or «Ц^ПУ ± Ц^СЕТ», is a lost term."""
        token, following = self.token, self.following
        if token.starts_line:
            return
        self._refuse_structure()
        if token.kind is Kind.DIVIDE:
            raise _SyntaxError(Message("no family divides"))
        adrift = token if token.kind is Kind.SYMBOL else following
        joined = token.kind in (Kind.SYMBOL, Kind.OTHER) and token.symbol.base not in (*",;.",)
        starts_next = (following if adrift is token else next(self._tokens)).kind is Kind.EQUALS
        stray = adrift.kind is Kind.SYMBOL and adrift.symbol.base and not adrift.starts_line
        if joined and stray and not starts_next:
            raise _SyntaxError(Message("the sign before {symbol} is lost", symbol=adrift.symbol))


def find_equations(marked: str) -> Iterator[Equation]:
    """Every formula in a text. A symbol that equals a figure is a statement, not a formula."""
    end = 0
    for equals in re.finditer("=", marked):
        if equals.start() < end:
            continue
        parser, fault = _Parser(marked, equals.end()), None
        if parser.token.kind is Kind.NUMBER:
            continue
        try:
            parser.sum()
        except _SyntaxError as error:
            fault = error.message
        left = _left_side(marked, end, equals.start())
        if left or any(s.sup or s.sub for p in parser.products for s in p.symbols):
            start, end = left.start if left else equals.start(), parser.end
            yield Equation(left and left.symbol, tuple(parser.products), start, end, fault)


def _left_side(marked: str, after: int, equals: int) -> FormulaToken | None:
    start = max(after, equals - _LONGEST_SYMBOL)
    end = start + len(marked[start:equals].rstrip())
    return next((token for token in find_symbols(marked, start, end) if token.end == end), None)
