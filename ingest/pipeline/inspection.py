"""What one document holds and what would become of it. A worker does this, and stores nothing."""

from dataclasses import dataclass, replace

from ingest.pipeline.extract import Job, aids_for
from ingest.pipeline.parsing import parsed
from ingest.pipeline.workers import Progress
from ingest.readers import read
from ingest.readers.text.transcript import transcript
from parsers.layout import Layout
from parsers.ledger.accounts import ledger_of_refused
from schema.errors import RefusedError
from schema.findings import Finding
from schema.ledger import Entry
from schema.validation import all_findings, validate


@dataclass(frozen=True)
class Inspection:
    lines: tuple[str, ...] = ()
    entries: tuple[Entry, ...] = ()
    errors: tuple[Finding, ...] = ()
    # Why `ingest` would not take it, though a reader opens it.
    refusal: RefusedError | None = None


def text_of(job: Job, progress: Progress) -> Inspection:
    layout = _whole_layout(job, progress)
    errors = (finding for finding in layout.findings if finding.is_error)
    return Inspection(lines=tuple(transcript(layout)), errors=tuple(errors))


def ledger_of(job: Job, progress: Progress) -> Inspection:
    layout = _whole_layout(job, progress)
    try:
        act, ledger = parsed(job.document, layout, cross_check=job.cross_check)
    except RefusedError as refusal:
        return Inspection(entries=tuple(ledger_of_refused(layout, refusal)), refusal=refusal)
    act = validate(act)
    errors = (f for appendix in act.appendices for f in all_findings(appendix) if f.is_error)
    return Inspection(entries=tuple(ledger.entries(act)), errors=tuple(dict.fromkeys(errors)))


def _whole_layout(job: Job, progress: Progress) -> Layout:
    """A scan is read to its end, even if its first pages show that it is not ours."""
    aids = replace(aids_for(job, progress), check_opening=lambda opening: None)
    return read(job.document.content, aids)
