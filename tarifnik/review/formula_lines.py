"""An appendix's formulas as a reviewer reads them: alike ones together, each against its family."""

from dataclasses import dataclass

from schema.components import Component
from schema.terms import Terms, components_of, formula_text, parse_formula
from tarifnik.answers.rows import Row, grouped

_ALIKE = ("price_category", "rate", "power_group", "formula", "expected_formula")


@dataclass(frozen=True)
class FormulaLine:
    # They differ only in their consumer group.
    rows: list[Row]

    @property
    def first(self) -> Row:
        return self.rows[0]

    @property
    def shown(self) -> str | None:
        """What was read; or, if nothing was, what is expected."""
        text: str | None = self.first["formula"] or self.first["expected_formula"]
        return text

    @property
    def components(self) -> list[Component]:
        return list(dict.fromkeys(components_of(_terms(self.shown))))

    @property
    def surplus(self) -> Terms:
        """Terms that were read and that its family lacks."""
        return self._only_in("formula", "expected_formula")

    @property
    def lacking(self) -> str:
        return formula_text(self._only_in("expected_formula", "formula"))

    def _only_in(self, one: str, other: str) -> Terms:
        if not (self.first[one] and self.first[other]):
            return ()
        rest = list(_terms(self.first[one]))
        for term in _terms(self.first[other]):
            if term in rest:
                rest.remove(term)
        return tuple(rest)


def formula_lines(formulas: list[Row]) -> list[FormulaLine]:
    """Those that need a person come first, and each stands alone, to be answered alone."""

    def likeness(row: Row) -> object:
        is_sound = row["formula"] and not row["held"]
        return (
            (*(row[name] for name in _ALIKE), not row["consumer_group"]) if is_sound else row["id"]
        )

    ordered = sorted(formulas, key=lambda row: not row["held"])
    return list(map(FormulaLine, grouped(ordered, likeness).values()))


def _terms(text: str | None) -> Terms:
    return parse_formula(text) if text else ()
