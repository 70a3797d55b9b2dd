"""Looking into a file without storing it."""

from collections.abc import Iterator
from pathlib import Path

from ingest.inputs import spellings
from ingest.pipeline.documents import from_file
from ingest.pipeline.extract import Job
from ingest.pipeline.inspection import Inspection, ledger_of, text_of
from ingest.pipeline.workers import Pool, cores
from parsers.hints import Hints
from schema.errors import RefusedError


def inspected(
    path: Path, db: Path, *, as_text: bool, region: str | None, cross_check: bool
) -> Iterator[tuple[str, Inspection]]:
    """Each document in the file, by name. Of the database only its recognised pages are used."""
    hints = Hints(region=spellings.region(region) if region else None)
    jobs = (Job(document, cross_check, cores(), cache=db) for document in from_file(path, hints))
    with Pool(text_of if as_text else ledger_of, 1) as pool:
        for job, result in pool.map(jobs, lambda job: not job.document.refusal):
            if not isinstance(result, Inspection):
                refusal: RefusedError | None = result or job.document.refusal
                result = Inspection(refusal=refusal)
            yield job.document.name, result
