"""What became of a document."""

from dataclasses import dataclass
from sqlite3 import Connection, Row
from typing import Literal

from ingest.store.findings import StoredFinding, findings_of_extraction
from ingest.store.regions import regions_of
from ingest.store.unread import cause_of
from schema.errors import NotOursError, RefusedError
from schema.messages import Message

Status = Literal["published", "held", "pending", "unchanged", "refused", "skipped"]
_NOTHING = Message("")


@dataclass(frozen=True)
class Outcome:
    """What became of one document.

    `status` is `published` (something new is in the views), `held` (it is stored, and none of
    its records can be published), `pending` (something waits for `accept`), `unchanged`, `skipped`
    (readable, and no act of ours) or `refused`.
    """

    name: str
    status: Status
    message: Message = _NOTHING
    extraction: int | None = None
    region: str | None = None
    resolution_number: str | None = None
    resolution_date: str | None = None
    values: int = 0
    formulas: int = 0
    held: int = 0
    findings: tuple[StoredFinding, ...] = ()
    # All that the act is for. `region` is the first of them.
    regions: tuple[str, ...] = ()
    # For whoever diagnoses a refusal: a traceback, or another program's stderr.
    details: str = ""

    @property
    def ok(self) -> bool:
        """False if the document was not taken, or if validation holds any of it."""
        errors = any(finding.severity == "error" for finding in self.findings)
        return self.status not in ("held", "refused", "skipped") and not errors


_MESSAGES = {
    "same": Message("the same records are already stored"),
    "rejected": Message("this reading was rejected"),
    "superseded": Message("a later copy was accepted"),
    "unlinked": Message("it amends or repeals an act that is not stored yet"),
}


def refused(name: str, refusal: RefusedError) -> Outcome:
    status: Status = "skipped" if isinstance(refusal, NotOursError) else "refused"
    return Outcome(name, status, cause_of(refusal), details=refusal.details)


def stored_outcome(connection: Connection, name: str, extraction: int, *, new: bool) -> Outcome:
    act = connection.execute(
        "select a.* from acts a join extractions e on e.act_id = a.id where e.id = ?", [extraction]
    ).fetchone()
    readings = connection.execute(
        """select s.state, r.held, r.act_kind,
            (select count(*) from figures where reading_id = r.id and not held) as figures,
            (select count(formula) from formulas where reading_id = r.id and not held) as formulas
        from readings r join states s on s.reading_id = r.id where r.extraction_id = ?""",
        [extraction],
    ).fetchall()
    states = {reading["state"] for reading in readings}
    status: Status = "unchanged"
    if new and "pending" in states:
        status = "pending"
    elif new and "published" in states:
        status = "held" if _gives_no_record(readings) else "published"
    reasons = (message for state, message in _MESSAGES.items() if new and state in states)
    reason = next(reasons, Message("already stored"))
    shown = states & {"published", "pending", "same"}
    regions = regions_of(connection, extraction)
    return Outcome(
        name=name,
        status=status,
        message=reason if status == "unchanged" else _NOTHING,
        extraction=extraction,
        region=regions[0],
        regions=regions,
        resolution_number=act["number"],
        resolution_date=act["date"],
        values=sum(reading["figures"] for reading in readings),
        formulas=sum(reading["formulas"] for reading in readings),
        held=sum(reading["held"] for reading in readings) if shown else 0,
        findings=tuple(findings_of_extraction(connection, extraction)) if shown else (),
    )


def _gives_no_record(readings: list[Row]) -> bool:
    """A repeal has no table, and so lacks nothing."""
    has_table = any(reading["act_kind"] for reading in readings)
    return has_table and not any(reading["figures"] or reading["formulas"] for reading in readings)
