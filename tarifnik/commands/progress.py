"""A progress bar on a terminal, and the report of what became of each document."""

import shutil
import sys
from collections import Counter
from dataclasses import asdict
from typing import TYPE_CHECKING

from ingest.pipeline.outcomes import Outcome
from ingest.store.findings import StoredFinding
from tarifnik.commands.output import count, print_records, say, tell
from tarifnik.exports.text import harmless
from tarifnik.language import translated

if TYPE_CHECKING:
    from ingest.pipeline.documents import Document


class Report:
    def __init__(self, total: int, form: str) -> None:
        self._total, self._form = total, form
        self._statuses: Counter[str] = Counter()
        self._rows: list[dict[str, object]] = []
        self._held = 0
        self.ok = True

    def _bar(self, share: float, text: str) -> None:
        if sys.stderr.isatty():
            width = shutil.get_terminal_size().columns - 1
            line = (
                f"[{'#' * round(20 * min(share, 1)):-<20}] {translated(harmless(text))}"
                if text
                else ""
            )
            sys.stderr.write(f"\r{line[:width]:<{width}}\r")
            sys.stderr.flush()

    def pages(self, document: "Document", done: int, total: int) -> None:
        share = (self._statuses.total() + done / max(total, 1)) / max(self._total, 1)
        self._bar(share, f"page {done} of {total}, {document.name}")

    def add(self, outcome: Outcome) -> None:
        self._bar(0, "")
        self._statuses[_shown_status(outcome)] += 1
        self._held += outcome.held
        self.ok = self.ok and outcome.ok
        if self._form in ("json", "csv"):
            row = asdict(outcome)
            flat = {"findings": len(outcome.findings), "regions": " ".join(outcome.regions)}
            self._rows.append(row if self._form == "json" else row | flat)
        if outcome.extraction is None:
            tell(f"{outcome.name}: refused: {outcome.message}")
        elif self._form == "table":
            say(_line(outcome))
        seen_before = outcome.status == "unchanged"
        _tell_findings(
            outcome.name, [f for f in outcome.findings if f.severity == "error" or not seen_before]
        )
        done = self._statuses.total()
        self._bar(done / max(self._total, done), f"{done} of {max(self._total, done)}")

    def finish(self) -> None:
        self._bar(0, "")
        if self._form != "table":
            print_records(self._rows, self._form)
            return
        self._statuses["refused"] += self._statuses.pop("skipped", 0)
        parts = [f"{number} {status}" for status, number in self._statuses.items() if number]
        say(
            f"{count(self._statuses.total(), 'document')}"
            + (f": {', '.join(parts)}." if parts else ".")
        )
        if self._statuses["pending"]:
            say("Changes wait for review: see `tarifnik diff`, then accept or reject.")
        if self._held:
            say(
                f"{count(self._held, 'record')} held: see `tarifnik review` or `tarifnik findings`."
            )


def _shown_status(outcome: Outcome) -> str:
    """To a person, a first reading whose records are all held is not «published»."""
    all_held = outcome.held and not (outcome.values or outcome.formulas)
    return "held" if all_held and outcome.status == "published" else outcome.status


def _line(outcome: Outcome) -> str:
    act = f"{', '.join(outcome.regions)} № {outcome.resolution_number} of {outcome.resolution_date}"
    records = f"{count(outcome.values, 'figure')}, {count(outcome.formulas, 'formula')}"
    held = f", {outcome.held} held" if outcome.held else ""
    detail = outcome.message or records
    status = _shown_status(outcome)
    where = f"extraction {outcome.extraction}, {outcome.name}"
    return f"{status:<9}  {act}: {detail}{held} ({where})"


def _tell_findings(name: str, findings: list[StoredFinding]) -> None:
    """Each error, and one warning of each kind: `findings` has the rest."""
    kinds: dict[str, list[StoredFinding]] = {}
    for finding in sorted(findings, key=lambda each: each.severity):
        kinds.setdefault(finding.code, []).append(finding)
    for same in kinds.values():
        shown = same[: 10 if same[0].severity == "error" else 1]
        for finding in shown:
            more = (
                f" (and {len(same) - len(shown)} more)"
                if finding is shown[-1] and len(same) > len(shown)
                else ""
            )
            tell(
                f"  {finding.severity} {finding.code}: {name.rsplit('/', 1)[-1]},"
                f" {finding.source_place}: {finding.message}{more}"
            )
