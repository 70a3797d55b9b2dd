"""All that a reviewer needs of one file: its tables with their gaps, and what is to be decided."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from sqlite3 import Connection

from ingest.inputs import spellings
from ingest.store.findings import StoredFinding, findings_of_extraction
from ingest.store.messages import recalled
from parsers.words.numbers import read_unit
from schema.components import SPECS, Component
from tarifnik.answers.gaps import SELECTORS, gaps
from tarifnik.answers.rows import Row
from tarifnik.review.formula_lines import FormulaLine, formula_lines
from tarifnik.review.pending import changes_of
from tarifnik.review.references import Target, readings_of
from tarifnik.review.shapes import ShapedTable, as_in_source
from tarifnik.review.standing import Standing, standing


@dataclass(frozen=True)
class DossierAppendix:
    reading: Row
    figures: list[Row]
    formulas: list[Row]
    findings: list[StoredFinding]
    changes: list[Row]
    links: list[Row]

    @property
    def tables(self) -> list[ShapedTable]:
        return as_in_source(self.figures)

    @property
    def formula_lines(self) -> list[FormulaLine]:
        return formula_lines(self.formulas)

    @property
    def is_empty(self) -> bool:
        """Nothing at all was read of its table."""
        has_figure = any(figure["status"] != "missing" for figure in self.figures)
        return not (has_figure or any(each["formula"] for each in self.formulas))


@dataclass(frozen=True)
class Dossier:
    target: Target
    parts: list[DossierAppendix]
    unread: Row | None
    corrections: list[Row]
    marks: dict[str, Row]
    # The last decision that can be taken back: accept or reject.
    undoable: str | None
    # It changes whenever anything that the reviewer was shown does.
    stamp: str
    standing: Standing

    @property
    def states(self) -> set[str]:
        return {part.reading["state"] for part in self.parts}

    @property
    def badges(self) -> list[str]:
        """Its states as a person is told them: tables that give no record are not published."""
        tables = [part for part in self.parts if part.reading["act_kind"]]
        figures = [f for part in tables for f in part.figures if f["status"] != "missing"]
        formulas = [f for part in tables for f in part.formulas if f["formula"]]
        gives_none = bool(tables) and all(record["held"] for record in (*figures, *formulas))
        # Beside a change that waits, "the same as published" would seem to deny it.
        states = self.states - {"same"} if "pending" in self.states else self.states
        badges = sorted(states - {"published"} if gives_none else states)
        is_held = any(part.reading["held"] for part in self.parts)
        return [*badges, "held"] if is_held or len(badges) < len(states) else badges

    @property
    def findings(self) -> list[StoredFinding]:
        return [finding for part in self.parts for finding in part.findings]

    @property
    def changes(self) -> list[Row]:
        """What accepting it would change."""
        return [change for part in self.parts for change in part.changes]

    @property
    def is_waiting(self) -> bool:
        """To reject it is then not to withdraw what is published."""
        return bool(self.states & {"pending", "unlinked"})

    @property
    def extraction(self) -> int:
        return int(self.target.readings[0]["extraction_id"])


def dossier(connection: Connection, document: str) -> Dossier | None:
    def rows(sql: str, *keys: object) -> list[Row]:
        return [dict(row) for row in connection.execute(sql, keys)]

    if not (named := rows("select name from documents where sha256 = ?", document)):
        return None
    target = Target(named[0]["name"], document, readings_of(connection, document))
    extraction = target.readings[0]["extraction_id"] if target.readings else 0
    findings = list(findings_of_extraction(connection, extraction))
    printed = standing(connection, document)
    parts = [
        DossierAppendix(
            dict(reading),
            _figures(connection, reading["id"], partial(printed.units_in, reading["appendix"])),
            rows("select * from formulas where reading_id = ?", reading["id"]),
            [finding for finding in findings if finding.appendix == reading["appendix"]],
            [c.as_row() for c in changes_of(connection, reading)]
            if reading["state"] == "pending"
            else [],
            rows("select * from links where reading_id = ?", reading["id"]),
        )
        for reading in target.readings
    ]
    corrections = rows(
        "select id, body from corrections where document = ? and withdrawn_at is null", document
    )
    marks = rows("select * from marks where document = ? and undone_at is null", document)
    digests = {reading["uncorrected_digest"] for reading in target.readings}
    decided = rows(_DECIDED, extraction)
    unread = rows("select * from unread where document = ?", document)
    shown = [(part.reading, part.changes) for part in parts], corrections, decided, unread
    return Dossier(
        target,
        parts,
        unread[0] | {"cause": recalled(connection, unread[0]["cause"])} if unread else None,
        corrections,
        {mark["mark"]: mark for mark in marks if mark["digest"] in digests},
        decided[0]["action"] if decided else None,
        hashlib.sha256(repr(shown).encode()).hexdigest(),
        printed,
    )


_DECIDED = """
    select d.id, d.action from extractions given join extractions e using (document, parsed_digest)
    join readings r on r.extraction_id = e.id join decisions d on d.reading_id = r.id
    where given.id = ? and d.undone_at is null and d.action in ('accept', 'reject')
    order by d.id desc limit 1"""


def _figures(
    connection: Connection, reading: int, named_units: Callable[[Component], list[str]]
) -> list[Row]:
    """Stored and missing figures. `key` names each one's field, and `typed` fills it, in `unit`."""
    stored = connection.execute("select * from figures where reading_id = ?", [reading])
    figures = [dict(row) for row in stored]
    missing = [gap | {"status": "missing"} for gap in gaps(connection, reading) if not gap["held"]]
    units = {
        row["component"]: row["unit_text"]
        for row in figures
        if (unit := read_unit(row["unit_text"])) and unit.unit == SPECS[row["component"]].unit
    }
    for component in {row["component"] for row in missing} - units.keys():
        if len(named := named_units(Component(component))) == 1:
            units[component] = named[0]
    for row in figures + missing:
        what = [row[name] for name in (*SELECTORS, "valid_from", "valid_to")]
        canonical = spellings.printed_unit(SPECS[Component(row["component"])].unit)
        row["key"] = hashlib.sha256(repr(what).encode()).hexdigest()[:12]
        row["unit"], row["companies"] = units.get(row["component"], canonical), row["supplier"]
        row["typed"] = _typed(row)
    return figures + missing


def _typed(figure: Row) -> str:
    if figure["held"] or figure["status"] != "stated":
        return "-" if figure["status"] == "dash" and not figure["held"] else ""
    unit = read_unit(figure["unit"])
    as_printed = Decimal(figure["value_exact"]).scaleb(-unit.shift if unit else 0)
    return format(as_printed, "f").replace(".", ",")
