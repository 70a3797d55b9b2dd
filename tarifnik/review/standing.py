"""The amounts that a document prints, and how each stands once its corrections are applied."""

from dataclasses import dataclass
from sqlite3 import Connection

from ingest.store.corrections import uncorrected_act
from ingest.store.in_force import corrections_of
from parsers.words.numbers import read_unit
from schema.codes import Origin
from schema.components import SPECS, Component
from schema.corrections import apply_corrections
from schema.corrections.accounting import accounted, shared_out
from schema.corrections.sources import Spot, spots_of
from schema.findings import Finding
from schema.ledger import Fate
from schema.records import Act, Amount
from schema.validation import validate


@dataclass(frozen=True)
class PrintedAmount:
    amount: Amount
    # Which of the act's outlines it is in, and the label of that one's appendix.
    table: int
    appendix: str
    fate: Fate
    by_lesson: bool


@dataclass(frozen=True)
class Standing:
    parsed: Act
    # With its corrections. Only one that the parser left with errors has amounts.
    act: Act
    amounts: list[PrintedAmount]

    def amounts_by(self, again: Act | None) -> list[PrintedAmount] | None:
        """A sound act's, from a second reading. None if that has other figures than are stored."""
        if not again or _figures(again) != _figures(self.parsed):
            return None
        return _amounts(self.act.but(outlines=again.outlines), {})

    def unread_labels(self) -> list[str]:
        unread = (each.appendix for each in self.amounts if each.fate is Fate.UNREAD)
        return list(dict.fromkeys(unread))

    def errors_in(self, label: str) -> list[Finding]:
        """An appendix that the parser did not find takes over the errors of the act's clauses."""
        own = [each for each in self.act.appendices if each.label == label]
        clauses = [each for each in self.act.appendices if not (each.kind or each.links)]
        return [f for appendix in own or clauses for f in appendix.findings if f.is_error]

    def units_in(self, label: str, component: Component) -> list[str]:
        """Those that the appendix names, of the ones that this term can be in."""
        texts = (text for each in self.act.outlines if each.label == label for text in each.units)
        named, wanted = {read_unit(text): text for text in texts}, SPECS[component].unit
        return [text for unit, text in named.items() if unit and unit.unit is wanted]


def standing(connection: Connection, document: str) -> Standing:
    parsed = uncorrected_act(connection, document)
    corrections = corrections_of(connection, document)
    act, sourced = accounted(apply_corrections(parsed, corrections))
    origins = {spot: each.value.origin for each, spot in shared_out(sourced)}
    return Standing(parsed, act, _amounts(act, origins) if act.outlines else [])


def _figures(act: Act) -> set[tuple[str, str]]:
    values = (value for appendix in act.appendices for value in appendix.values)
    return {(str(value.place), value.text) for value in values}


def _amounts(act: Act, origins: dict[Spot, Origin]) -> list[PrintedAmount]:
    appendices = validate(act).appendices
    errors = {f.name for appendix in appendices for f in appendix.findings if f.is_error}
    held = {
        mention
        for appendix in appendices
        for value in appendix.values
        if value.held
        for mention in (value.mention, *value.repeats)
    }

    def fate(spot: Spot) -> Fate:
        if spot in origins:
            return Fate.READ
        if spot.amount.record:
            return Fate.HELD if spot.amount.record in held else Fate.READ
        if not (spot.amount.error or spot.amount.set_aside):  # An amendment's order has it.
            return Fate.READ
        is_owed = spot.amount.error in errors and not spot.amount.set_aside
        return Fate.UNREAD if is_owed else Fate.NOT_OURS

    tables = {id(outline): number for number, outline in enumerate(act.outlines)}
    return [
        PrintedAmount(
            spot.amount,
            tables[id(spot.outline)],
            spot.outline.label,
            fate(spot),
            by_lesson=origins.get(spot) is Origin.LESSON,
        )
        for spot in spots_of(act)
    ]
