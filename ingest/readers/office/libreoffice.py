"""DOC and RTF, converted by LibreOffice where it is installed."""

import logging
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from ingest import limits
from ingest.programs import find_program
from ingest.readers.office import watchdog
from schema.errors import MissingProgramError, RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
# Half of a worker's time, so that this error comes before the worker is stopped.
_SECONDS = limits.SECONDS.most // 2


def to_docx(data: bytes, suffix: str) -> bytes:
    if suffix == "rtf" and not data.rstrip(b"\0 \r\n\t").endswith(b"}"):
        raise RefusedError(Message("the RTF file is cut"))
    program = find_program("soffice", "LibreOffice/program")
    if program is None:
        raise MissingProgramError(
            Message(
                "reading {kind} needs LibreOffice, which was not found; install it, give the path"
                " of its soffice in `TARIFNIK_SOFFICE`, or save the file as DOCX",
                kind=suffix.upper(),
            )
        )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        source = folder / f"act.{suffix}"
        source.write_bytes(data)
        # A profile of its own lets it run beside an open LibreOffice, and beside other jobs.
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", "docx", "--outdir", name]
        _log.info("%s is converted to DOCX by %s", suffix.upper(), program)
        status, said = _run([*command, str(source)], folder / "output")
        details = f"{program}: exit status {'none, stopped' if status is None else status}\n{said}"
        _log.debug("%s", details)
        if status is None:
            message = Message(
                "LibreOffice ran out of time, and was stopped after {seconds} s;"
                " try again, or save the file as DOCX",
                seconds=_SECONDS,
            )
        elif (converted := source.with_suffix(".docx")).exists():
            return converted.read_bytes()
        else:
            message = Message(
                "LibreOffice did not convert it (exit status {status}); save the file as DOCX",
                status=status,
            )
        raise RefusedError(message).with_details(details)


def _run(command: list[str], output: Path) -> tuple[int | None, str]:
    """Its exit status, or None if it ran out of time; and what it printed."""
    status = None
    with (
        output.open("wb") as file,
        subprocess.Popen(
            [sys.executable, "-I", watchdog.__file__, *command],
            stdin=subprocess.PIPE,  # Leaving this block closes it, and waits for the watchdog.
            stdout=file,
            stderr=file,
            start_new_session=True,
        ) as process,
        suppress(subprocess.TimeoutExpired),
    ):
        status = process.wait(_SECONDS)
    return status, output.read_text(errors="replace")
