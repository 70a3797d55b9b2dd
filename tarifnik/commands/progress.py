"""A progress bar on a terminal, and the report of what became of each document."""

from collections import Counter
from dataclasses import asdict
from typing import TYPE_CHECKING

from ingest.pipeline.outcomes import Outcome
from ingest.store.findings import StoredFinding
from schema.messages import Message, Named, counted, listed
from schema.places import place_message
from tarifnik.answers.rows import act_name
from tarifnik.commands.output import print_records, say, status_line, tell
from tarifnik.language import translated

if TYPE_CHECKING:
    from ingest.pipeline.documents import Document

_BAR_WIDTH = 20
_MOST_ERRORS_OF_A_KIND = 10
_TALLIES = {
    "published": Message("{number} published"),
    "pending": Message("{number} pending"),
    "held": Message("{number} held"),
    "unchanged": Message("{number} unchanged"),
    "refused": Message("{number} refused"),
}


class Report:
    def __init__(self, total: int, form: str) -> None:
        self._total, self._form = total, form
        self._statuses: Counter[str] = Counter()
        self._rows: list[dict[str, object]] = []
        self._held = 0
        self.ok = True

    def pages(self, document: "Document", done: int, total: int) -> None:
        share = (self._statuses.total() + done / max(total, 1)) / max(self._total, 1)
        _bar(
            share,
            Message("page {done} of {total}, {file}", done=done, total=total, file=document.name),
        )

    def add(self, outcome: Outcome) -> None:
        status_line()
        self._statuses[outcome.status] += 1
        self._held += outcome.held
        self.ok = self.ok and outcome.ok
        if self._form in ("json", "csv"):
            row = asdict(outcome)
            del row["details"]  # They are for the log.
            flat = {"findings": len(outcome.findings), "regions": " ".join(outcome.regions)}
            self._rows.append(row if self._form == "json" else row | flat)
        if outcome.extraction is None:
            tell(Message("{file}: refused: {cause}", file=outcome.name, cause=outcome.message))
        elif self._form == "table":
            say(_line(outcome))
        seen_before = outcome.status == "unchanged"
        _tell_findings(
            outcome.name, [f for f in outcome.findings if f.severity == "error" or not seen_before]
        )
        done = self._statuses.total()
        total = max(self._total, done)
        _bar(done / total, Message("{done} of {total}", done=done, total=total))

    def finish(self) -> None:
        status_line()
        if self._form != "table":
            print_records(self._rows, self._form)
            return
        self._statuses["refused"] += self._statuses.pop("skipped", 0)
        documents = counted("{count:,} document", "{count:,} documents", self._statuses.total())
        tallies = listed(Message(_TALLIES[s], number=n) for s, n in self._statuses.items() if n)
        say(Message("{summary}.", summary=listed(filter(None, (documents, tallies)), ": ")))
        if self._statuses["pending"]:
            say(Message("Changes wait for review: see `tarifnik diff`, then accept or reject."))
        if self._held:
            say(
                counted(
                    "{count:,} record held: see `tarifnik review` or `tarifnik findings`.",
                    "{count:,} records held: see `tarifnik review` or `tarifnik findings`.",
                    self._held,
                )
            )


def _bar(share: float, text: Message) -> None:
    filled = "#" * round(_BAR_WIDTH * min(share, 1))
    status_line(f"[{filled:-<{_BAR_WIDTH}}] {translated(text)}")


def _line(outcome: Outcome) -> Message:
    figures = counted("{count:,} figure", "{count:,} figures", outcome.values)
    formulas = counted("{count:,} formula", "{count:,} formulas", outcome.formulas)
    details = [outcome.message] if outcome.message else [figures, formulas]
    if outcome.held:
        details.append(Message(_TALLIES["held"], number=outcome.held))
    return Message(
        "{status:<9}  {regions} {act}: {details} (extraction {extraction}, {file})",
        status=Named(outcome.status),
        regions=listed(map(Named, outcome.regions)),
        act=act_name(outcome.resolution_number or "?", outcome.resolution_date or "?"),
        details=listed(details),
        extraction=outcome.extraction or "?",
        file=outcome.name,
    )


def finding_line(name: str, severity: str, code: str, place: Message, message: str) -> Message:
    return Message(
        "{severity} {code}: {file}, {place}: {finding}",
        severity=Named(severity),
        code=str(code),
        file=name.rsplit("/", 1)[-1],
        place=place,
        finding=message,
    )


def _tell_findings(name: str, findings: list[StoredFinding]) -> None:
    """Each error, and one warning of each kind: `findings` has the rest."""
    kinds: dict[str, list[StoredFinding]] = {}
    for finding in sorted(findings, key=lambda each: each.severity):
        kinds.setdefault(finding.code, []).append(finding)
    for same in kinds.values():
        shown = same[: _MOST_ERRORS_OF_A_KIND if same[0].severity == "error" else 1]
        for finding in shown:
            place = place_message(finding.source_place)
            line = finding_line(name, finding.severity, finding.code, place, finding.message)
            if finding is shown[-1] and (more := len(same) - len(shown)):
                line = Message("{line} (and {more} more)", line=line, more=more)
            tell(line, "  ")
