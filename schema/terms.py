"""The right side of a formula as typed terms, and its canonical text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from schema.components import Component
from schema.errors import UsageError


@dataclass(frozen=True, order=True)
class Term:
    """One signed addend: a component, or a product of components."""

    factors: tuple[Component, ...]
    negative: bool = False
    absolute: bool = False

    @property
    def body(self) -> str:
        product = "*".join(self.factors)
        return f"abs({product})" if self.absolute else product

    def __str__(self) -> str:
        return self._text

    def __hash__(self) -> int:
        return hash(self._text)

    @cached_property
    def _text(self) -> str:
        return f"{'-' if self.negative else '+'} {self.body}"


Terms = tuple[Term, ...]


@lru_cache(maxsize=256)
def term(*factors: Component, negative: bool = False) -> Term:
    """A term as the forms have it: the imbalance always stands in absolute-value bars."""
    return Term(tuple(sorted(factors)), negative, factors == (Component.IMBALANCE,))


def components_of(terms: Iterable[Term]) -> list[Component]:
    return [factor for each in terms for factor in each.factors]


def formula_text(terms: Iterable[Term]) -> str:
    return " ".join(map(str, terms)).removeprefix("+ ")


def parse_formula(text: str) -> Terms:
    """The inverse of `formula_text`, for stored formulas and those that a person types."""
    pieces = re.split(r"([+-])", "+" + "".join(text.lower().replace("−", "-").split()))[1:]
    terms = []
    for sign, body in zip(pieces[::2], pieces[1::2], strict=True):
        names = re.sub(r"^abs\((.*)\)$", r"\1", body).split("*")
        if unknown := [name for name in names if name not in set(Component)]:
            raise UsageError(f"{unknown[0]!r} in the formula {text!r} is no component code")
        terms.append(term(*map(Component, names), negative=sign == "-"))
    return tuple(terms)
