"""DOC and RTF, converted by LibreOffice where it is installed."""

import subprocess
import tempfile
from pathlib import Path

from ingest import limits
from ingest.programs import find_program
from schema.errors import MissingProgramError, RefusedError


def to_docx(data: bytes, suffix: str) -> bytes:
    if suffix == "rtf" and not data.rstrip(b"\0 \r\n\t").endswith(b"}"):
        raise RefusedError("the RTF file is cut")
    program = find_program("soffice", "LibreOffice/program")
    if program is None:
        raise MissingProgramError(
            f"reading {suffix.upper()} needs LibreOffice, which is not installed; "
            "install it, or save the file as DOCX"
        )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source = folder / f"act.{suffix}"
        source.write_bytes(data)
        # A profile of its own lets it run beside an open LibreOffice, and beside other jobs.
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", "docx", "--outdir", name]
        try:
            subprocess.run([*command, source], capture_output=True, timeout=limits.SECONDS.most / 2)
            return source.with_suffix(".docx").read_bytes()
        except (subprocess.TimeoutExpired, OSError):
            raise RefusedError("LibreOffice cannot open it: it is corrupt or encrypted") from None
