"""What needs a decision, each with its source and the command that settles it."""

import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from sqlite3 import Connection, Row

from ingest.store.findings import StoredFinding
from schema.findings import Code
from tarifnik.answers.rows import cite
from tarifnik.review.diffing import Change, pending_changes
from tarifnik.review.page.evidence import Evidence, Sources

# Pictures are heavy. Past this many in one item, a change is shown without its source.
_MOST_SOURCES = 12
# Warnings that leave an answer out, so that a person should settle them too.
_WORTH_A_DECISION = {
    Code.PERIOD_UNSTATED,
    Code.FIGURE_MISSING,
    Code.CORRECTION_STALE,
    Code.ACTS_DISAGREE,
    Code.APPENDICES_DISAGREE,
}
_HEADING_FLAGS = {
    Code.PERIOD_UNSTATED: ("--period", "FROM..TO"),
    Code.PERIOD_INVALID: ("--period", "FROM..TO"),
    Code.IDENTITY_UNCERTAIN: ("--number", "NUMBER", "--date", "DATE"),
    Code.REGION_UNCERTAIN: ("--region", "REGION"),
    Code.APPENDIX_UNLABELLED: ("--label", "NUMBER"),
    Code.CONTRACT_UNCERTAIN: ("--contract", "CONTRACT"),
    Code.AMENDMENT_UNCLEAR: ("--replaces", "NUMBER:DATE:APPENDIX"),
    Code.FIGURE_MISSING: (
        "--component",
        "COMPONENT",
        "--voltage",
        "VOLTAGE",
        "--on",
        "DATE",
        "--value",
        "FIGURE",
    ),
}


@dataclass(frozen=True)
class Item:
    # pending, held, or gap.
    kind: str
    act: str
    file: str
    commands: list[str]
    finding: StoredFinding | None = None
    evidence: Evidence | None = None
    changes: list[tuple[dict[str, object], Evidence | None]] = field(default_factory=list)

    @property
    def remedy(self) -> str:
        return Code(self.finding.code).remedy.replace("`", "") if self.finding else ""


def decisions(
    connection: Connection, db: Path, findings: list[StoredFinding], region: str | None
) -> list[Item]:
    sources = Sources(connection)
    tail = () if db == Path("tariffs.db") else ("--db", str(db))
    items = [
        Item(
            "pending",
            cite(reading),
            reading["source_file"],
            [
                _command(verb, reading["extraction_id"], "--reason", "WHY", *tail)
                for verb in ("accept", "reject")
            ],
            changes=list(_with_sources(changes, sources)),
        )
        for reading, changes in pending_changes(connection)
        if region in (None, *reading["regions"].split())
    ]
    open_findings = [f for f in findings if f.severity == "error" or f.code in _WORTH_A_DECISION]
    for finding in sorted(open_findings, key=lambda each: each.severity):
        row = connection.execute(
            """select f.*, e.document from findings f join readings r on r.id = f.reading_id
            join extractions e on e.id = r.extraction_id where f.id = ?""",
            [finding.id],
        ).fetchone()
        flags = row and _flags(connection, finding, row)
        start = ("correct", finding.extraction, "--appendix", finding.appendix)
        items.append(
            Item(
                kind="held" if finding.severity == "error" else "gap",
                act=cite(vars(finding)),
                file=finding.source_file,
                commands=[_command(*start, *flags, "--reason", "WHY", *tail)] if flags else [],
                finding=finding,
                evidence=row and sources.evidence(row["document"], row["location"]),
            )
        )
    return items


def _command(*words: object) -> str:
    """Names come from documents, so each word is quoted for the shell."""
    plain = re.compile(r"[\w./:-]+")
    return "tarifnik " + " ".join(
        w if plain.fullmatch(w) else shlex.quote(w) for w in map(str, words)
    )


def _with_sources(
    changes: list[Change], sources: Sources
) -> Iterator[tuple[dict[str, object], Evidence | None]]:
    shown = 0
    for change in changes:
        fact = change.fact
        evidence = None
        if fact.row and shown < _MOST_SOURCES:
            evidence = sources.evidence(fact.reading["document"], fact.row["location"])
            shown += 1
        yield change.as_row(), evidence


def _flags(connection: Connection, finding: StoredFinding, row: Row) -> tuple[object, ...]:
    if row["figure_id"]:
        record = connection.execute(
            "select *, valid_from as 'on' from figures where id = ?", [row["figure_id"]]
        ).fetchone()
        names = ("component", "supplier", "voltage", "power_group", "consumer_group", "on")
        return *_selectors(record, names), "--value", "FIGURE"
    if row["formula_id"]:
        record = connection.execute(
            "select *, price_category as category from formulas where id = ?", [row["formula_id"]]
        ).fetchone()
        return (
            *_selectors(record, ("category", "rate", "power_group", "consumer_group")),
            "--formula",
            "FORMULA",
        )
    if finding.code == Code.ROW_UNPLACED:
        return "--dismiss", finding.id
    return _HEADING_FLAGS.get(Code(finding.code), ())


def _selectors(record: Row, names: tuple[str, ...]) -> list[object]:
    return [
        word
        for name in names
        if record[name]
        for word in (f"--{name.replace('_', '-')}", record[name])
    ]
