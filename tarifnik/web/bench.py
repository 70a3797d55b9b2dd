"""What the workbench works on, and on whose behalf."""

import secrets
from dataclasses import dataclass, field
from pathlib import Path

from flask import current_app

from ingest.store.database import writing
from ingest.store.snapshot import reading
from tarifnik.web.jobs import Jobs


@dataclass
class Bench:
    db: Path
    who: str
    language: str
    sources: Path | None = None
    token: str = field(default_factory=secrets.token_urlsafe)
    jobs: Jobs = field(default_factory=Jobs)

    def open(self) -> None:
        """A new user has no database yet. One that is not ours is refused before serving."""
        with (reading if self.db.exists() and self.db.stat().st_size else writing)(self.db):
            pass


def bench() -> Bench:
    found: Bench = current_app.extensions["bench"]
    return found
