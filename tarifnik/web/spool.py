"""Uploaded files wait on disk, beside the database, until each has been dealt with.

So whatever stops the work, the files that are still there are those that were not stored.
"""

import shutil
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp

# It is written last. A folder without it was cut short, and its files may be too.
_REGION = "region"


@dataclass(frozen=True)
class Upload:
    """The files that were added together, each in a folder of its own."""

    folder: Path

    @property
    def files(self) -> list[Path]:
        return sorted(self.folder.glob("*/*"))

    @property
    def region(self) -> str | None:
        return (self.folder / _REGION).read_text("utf-8") or None

    def seal(self, region: str | None) -> None:
        (self.folder / _REGION).write_text(region or "", "utf-8")

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def spool_of(db: Path) -> Path:
    return db.with_name(f"{db.name}-uploads")


def new_upload(db: Path) -> Upload:
    spool_of(db).mkdir(exist_ok=True)
    return Upload(Path(mkdtemp(prefix=f"{time.time_ns()}-", dir=spool_of(db))))


def spooled(db: Path) -> list[Upload]:
    """In the order in which they came."""
    sealed = (Upload(path.parent) for path in sorted(spool_of(db).glob(f"*/{_REGION}")))
    return [upload for upload in sealed if upload.files]
