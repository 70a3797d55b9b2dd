"""Tells an equation object or a metafile by its bytes, and reads its formula."""

import io
import logging

from ingest import limits
from ingest.readers.equations.binary import BrokenFormulaError, Cursor
from ingest.readers.equations.mtef import mtef_runs
from parsers.layout import Run
from schema.errors import RefusedError

_log = logging.getLogger(f"tarifnik.{__name__}")

_OLE = b"\xd0\xcf\x11\xe0"


def stored_runs(content: bytes) -> tuple[Run, ...]:
    """Nothing, if it is no formula or is broken."""
    try:
        if content.startswith(_OLE):
            return mtef_runs(_mtef_in_object(content))
    except (BrokenFormulaError, RefusedError) as error:
        _log.debug("An object of %d bytes is not read as a formula: %s", len(content), error)
    return ()


def _mtef_in_object(content: bytes) -> bytes:
    import olefile

    limits.FORMULA_BYTES.check(len(content))
    try:
        with olefile.OleFileIO(io.BytesIO(content)) as file:
            stream: bytes = file.openstream("Equation Native").read()
    except Exception as error:  # olefile lets through whatever its parsing raises.
        raise BrokenFormulaError(f"no equation stream opens in it ({error})") from error
    header_length = Cursor(stream).word()
    return stream[header_length:]
