"""The right side of a formula as typed terms, and its canonical text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from schema.components import Component
from schema.errors import UsageError
from schema.messages import Message, Named, listed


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
        return f"{'-' if self.negative else '+'} {self.body}"


Terms = tuple[Term, ...]


def term(*factors: Component, negative: bool = False) -> Term:
    """A term as the forms have it: the imbalance always stands in absolute-value bars."""
    return Term(tuple(sorted(factors)), negative, factors == (Component.IMBALANCE,))


def components_of(terms: Iterable[Term]) -> list[Component]:
    return [factor for each in terms for factor in each.factors]


def formula_text(terms: Iterable[Term]) -> str:
    return " ".join(map(str, terms)).removeprefix("+ ")


def formula_message(terms: Iterable[Term]) -> Message:
    """The same text, in which a person is shown each component by its name."""
    return listed(map(Named, filter(None, re.split(r"(\w+)", formula_text(terms)))), "")


def parse_formula(text: str) -> Terms:
    """The inverse of `formula_text`, for stored formulas and those that a person types."""
    pieces = re.split(r"([+-])", "+" + "".join(text.lower().replace("−", "-").split()))[1:]
    terms = []
    for sign, body in zip(pieces[::2], pieces[1::2], strict=True):
        names = re.sub(r"^abs\((.*)\)$", r"\1", body).split("*")
        if unknown := [name for name in names if name not in set(Component)]:
            raise UsageError(
                Message(
                    "{name!r} in the formula {text!r} is no component code",
                    name=unknown[0],
                    text=text,
                )
            )
        terms.append(term(*map(Component, names), negative=sign == "-"))
    return tuple(terms)
