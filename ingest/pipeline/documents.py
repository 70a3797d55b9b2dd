"""Documents as they come in: files, folders and the members of archives."""

import hashlib
import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from ingest import limits
from ingest.pipeline.saved_pages import file_beside, packed, parts_of_pages
from ingest.readers.containers.archive import is_clutter, is_named_as_signature, members
from ingest.readers.containers.signed import is_bare_signature, unwrapped
from ingest.readers.encoding import from_system
from ingest.readers.formats import is_archive
from ingest.store.unread import may_be_ours
from parsers.hints import Hints
from schema.errors import RefusedError, system_cause
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")


@dataclass(frozen=True)
class Document:
    name: str
    content: bytes = b""
    hints: Hints = field(default_factory=Hints)
    # It stands at an address where another file stood, so it is reviewed whatever it says.
    replaces: bool = False
    # Whether it is wanted if it proves to set only individual tariffs.
    individual: bool = True
    # Why it could not even be fetched or unpacked.
    refusal: RefusedError | None = None

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def is_worth_keeping(self, refusal: RefusedError) -> bool:
        return bool(self.content) and may_be_ours(refusal)


def files_under(paths: Iterable[Path]) -> Iterator[Path]:
    """A folder that holds no document is passed on, so that it is refused by name."""
    for path in paths:
        inside = sorted(path.rglob("*")) if path.is_dir() else []
        files = [each for each in inside if not (each.is_dir() or _is_passed_over(each, path))]
        if parts := parts_of_pages(each.as_posix() for each in files):
            _log.info("%s: %d files are passed over as parts of saved pages", path, len(parts))
            files = [each for each in files if each.as_posix() not in parts]
        yield from files or [path]


def _is_passed_over(path: Path, folder: Path) -> bool:
    if is_clutter(path.relative_to(folder).as_posix()):
        _log.info("%s: passed over: it is a hidden, temporary or system file", path)
    elif _is_signature_alone(path):
        _log.info("%s: passed over: it is a signature with no document in it", path)
    else:
        return False
    return True


def _is_signature_alone(path: Path) -> bool:
    try:
        return (
            is_named_as_signature(path.name)
            and path.stat().st_size <= limits.FILE_BYTES.most
            and is_bare_signature(path.read_bytes())
        )
    except OSError:
        return False  # It is passed on, so that it is refused by name.


def from_file(path: Path, hints: Hints) -> Iterator[Document]:
    name = from_system(str(path))
    try:
        if path.is_dir():
            raise RefusedError(Message("the folder holds no documents"))
        limits.FILE_BYTES.check(path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(limits.FILE_BYTES.most + 1)
        content = packed(path.name, content, partial(file_beside, path))
    except RefusedError as error:
        yield Document(name, refusal=error)
    except OSError as error:
        yield Document(name, refusal=RefusedError(system_cause(error)))
    else:
        yield from unpacked(Document(name, content, hints))


def unpacked(document: Document, *, nested: bool = False) -> Iterator[Document]:
    """The document itself, or each one in it if it is an archive, signed or not."""
    try:
        content = unwrapped(document.content)
        if not is_archive(content):
            yield document
            return
        if nested:
            raise RefusedError(
                Message("an archive inside an archive is not opened; unpack it first")
            )
        inside = _with_pages_packed(members(content))
    except RefusedError as error:
        yield Document(document.name, refusal=error)
        return
    for name, content in inside:
        member = replace(document, name=f"{document.name}/{name}", content=content)
        yield from unpacked(member, nested=True)


def _with_pages_packed(files: list[tuple[str, bytes]]) -> list[tuple[str, bytes]]:
    by_name = dict(files)
    parts = parts_of_pages(by_name)

    def whole(name: str, content: bytes) -> bytes:
        own = name.rpartition("/")[2]
        return packed(own, content, lambda path: by_name.get(name.removesuffix(own) + path))

    return [(name, whole(name, content)) for name, content in files if name not in parts]
