"""What needs a decision, each with its source and the command that settles it."""

import re
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from sqlite3 import Connection, Row
from typing import Any

from ingest.store.findings import StoredFinding
from ingest.store.messages import recalled
from ingest.store.remote import waiting_links
from ingest.store.unread import waiting_documents
from schema.findings import TO_DISMISS, Code
from schema.messages import Message, Named, listed
from tarifnik.answers.gaps import SELECTORS, gaps
from tarifnik.answers.rows import act_name, cite
from tarifnik.language import language
from tarifnik.language.catalogue import less_advice
from tarifnik.review.diffing import Change
from tarifnik.review.page.evidence import Evidence, Sources
from tarifnik.review.page.wording import shown
from tarifnik.review.pending import pending_changes
from tarifnik.review.queue import GAPS
from tarifnik.review.references import SHORT_HASH

_ShownChange = tuple[dict[str, object], Evidence | None]
# Pictures are heavy. Past this many in one item, a change is shown without its source.
_MOST_SOURCES = 12
_WORTH_A_DECISION = {
    *GAPS,
    Code.ACTS_DISAGREE,
    Code.ACTS_OVERLAP,
    Code.ACT_AMENDED,
    Code.APPENDICES_DISAGREE,
}
_HEADING_FLAGS = {
    Code.PERIOD_UNSTATED: ("--period", "FROM..TO"),
    Code.PERIOD_INVALID: ("--period", "FROM..TO"),
    Code.REGION_UNCERTAIN: ("--region", "REGION"),
    Code.APPENDIX_UNLABELLED: ("--label", "NUMBER"),
    Code.CONTRACT_UNCERTAIN: ("--contract", "CONTRACT"),
    Code.AMENDMENT_UNCLEAR: ("--replaces", "NUMBER:DATE:APPENDIX"),
}


@dataclass(frozen=True)
class Item:
    # pending, held, gap or unread.
    kind: str
    act: str
    file: str
    commands: list[str]
    cause: str = ""
    finding: StoredFinding | None = None
    evidence: Evidence | None = None
    changes: list[_ShownChange] = field(default_factory=list)

    @property
    def fault(self) -> str:
        """The finding in words, less any advice that the item's commands give in full."""
        assert self.finding
        message = self.finding.message
        return shown(less_advice(message, language.get()) if self.commands else message)

    @property
    def remedy(self) -> str:
        return Code(self.finding.code).remedy if self.finding else ""


def decisions(
    connection: Connection,
    sources: Sources,
    db: Path,
    findings: list[StoredFinding],
    region: str | None,
) -> list[Item]:
    db_flag = () if db == Path("tariffs.db") else ("--db", str(db))
    items = [
        Item(
            "pending",
            cite(reading),
            reading["source_file"],
            [
                _command(verb, reading["extraction_id"], "--reason", "WHY", *db_flag)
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
        commands = _commands(connection, finding, row) if row else []
        items.append(
            Item(
                kind="held" if finding.severity == "error" else "gap",
                act=cite(vars(finding)),
                file=finding.source_file,
                commands=[_command(*words, *db_flag) for words in commands],
                finding=finding,
                evidence=row and sources.evidence(row["document"], row["location"]),
            )
        )
    return items + list(_unread(connection, region, db_flag))


def _unread(connection: Connection, region: str | None, db_flag: tuple[str, ...]) -> Iterator[Item]:
    for file in waiting_documents(connection):
        what = file["document"][:SHORT_HASH]
        commands = [
            ("enter", what, "--template", f"{what}.xlsx"),
            ("mark", what, "--set-aside", "--reason", "WHY"),
        ]
        lines = [_command(*words, *db_flag) for words in commands]
        yield Item("unread", file["source_file"], "", lines, recalled(connection, file["cause"]))
    for link in (each for each in waiting_links(connection) if region in (None, each["region"])):
        act = listed(
            [Named(link["region"]), act_name(link["number"] or "?", link["date"] or "?")], " "
        )
        cause = Message(
            "robots.txt forbids {url}; download it yourself, and ingest it", url=link["url"]
        )
        yield Item(
            "unread", act, "", [_command("mark", link["url"], "--set-aside", *db_flag)], cause
        )


def _command(*words: object) -> str:
    """Names come from documents, so each word is quoted for the shell."""
    quoted = (w if re.fullmatch(r"[\w./:-]+", w) else shlex.quote(w) for w in map(str, words))
    return f"tarifnik {' '.join(quoted)}"


def _with_sources(changes: list[Change], sources: Sources) -> Iterator[_ShownChange]:
    given = 0
    for change in changes:
        fact, evidence = change.fact, None
        if fact.row and given < _MOST_SOURCES:
            evidence = sources.evidence(fact.reading["document"], fact.row["location"])
            given += 1
        yield change.as_row(), evidence


def _commands(connection: Connection, finding: StoredFinding, row: Row) -> list[tuple[object, ...]]:
    """Each is complete but for its value and its reason."""
    of_appendix = ("correct", finding.extraction, "--appendix", finding.appendix)
    commands = [
        (*of_appendix, *flags, "--reason", "WHY") for flags in _flags(connection, finding, row)
    ]
    if len(commands) > 1 or finding.code in (Code.ROW_UNPLACED, Code.PAGE_UNREAD):
        commands.insert(0, ("enter", finding.extraction, "--template", "rows.xlsx"))
    return commands


def _flags(connection: Connection, finding: StoredFinding, row: Row) -> list[Sequence[object]]:
    code = Code(finding.code)
    if code is Code.IDENTITY_UNCERTAIN:
        is_date = finding.message.startswith("the act's date")
        return [("--date", "DATE") if is_date else ("--number", "NUMBER")]
    if code in _HEADING_FLAGS:
        return [_HEADING_FLAGS[code]]
    dismissal: list[Sequence[object]] = [("--dismiss", finding.id)] if code in TO_DISMISS else []
    if dismissal and code is not Code.PERIOD_INCOMPLETE:
        return dismissal
    if row["formula_id"]:
        sql = "select *, price_category as category from formulas where id = ?"
        record = dict(connection.execute(sql, [row["formula_id"]]).fetchone())
        names = ("category", "rate", "power_group", "consumer_group")
        return [(*_selectors(record, names), "--formula", "FORMULA")]
    entries: list[Sequence[object]] = [
        (*_selectors(gap | {"on": gap["valid_from"]}, (*SELECTORS, "on")), "--value", "FIGURE")
        for gap in gaps(connection, row["reading_id"])
        if gap["finding"] == row["id"]
        or (row["figure_id"] and (gap["id"] == row["figure_id"] or _is_held_by(gap, row)))
    ]
    return entries + dismissal


def _is_held_by(gap: dict[str, Any], finding: Row) -> bool:
    """A row that does not match its columns has one finding for all its figures."""
    unplaced = finding["code"] == Code.FIGURE_UNPLACED
    return bool(unplaced and gap["held"] and gap["location"] == finding["location"])


def _selectors(record: dict[str, Any], names: tuple[str, ...]) -> list[object]:
    flags = ((f"--{name.replace('_', '-')}", record[name]) for name in names if record[name])
    return list(chain.from_iterable(flags))
