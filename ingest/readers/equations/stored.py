"""Tells an equation object or a metafile by its bytes, and reads its formula."""

import io
import logging

from ingest import limits
from ingest.readers.equations.binary import BrokenFormulaError, Cursor
from ingest.readers.equations.metafiles import metafile_in, metafile_runs
from ingest.readers.equations.mtef import mtef_runs
from parsers.layout import Run
from schema.errors import RefusedError

_log = logging.getLogger(f"tarifnik.{__name__}")

_OLE = b"\xd0\xcf\x11\xe0"
_STREAM = "Equation Native"
# A sector has 512 or 4,096 bytes.
_SECTOR_SHIFTS = (9, 12)


def stored_runs(content: bytes) -> tuple[Run, ...]:
    """Nothing, if it is no formula or is broken."""
    if not content.startswith(_OLE):
        metafile = metafile_in(content)
        return metafile_runs(metafile) if metafile else ()
    try:
        return mtef_runs(_mtef_in_object(content))
    except (BrokenFormulaError, RefusedError) as error:
        _log.debug("an object of %d bytes is not read as a formula: %s", len(content), error)
        return ()


def wrapped_bitmap(content: bytes) -> bytes | None:
    """The BMP file in a metafile that draws nothing else."""
    metafile = metafile_in(content)
    if metafile and len(metafile.bitmaps) == 1 and not (metafile.drawn or metafile.has_more):
        return metafile.bitmaps[0]
    return None


def _mtef_in_object(content: bytes) -> bytes:
    import olefile

    limits.FORMULA_BYTES.check(len(content))
    # olefile believes these counts and sizes, and would go round a looped chain to reach them.
    shift, *sectors = Cursor(content).numbers("30xH12xI16xI4xI")
    if shift not in _SECTOR_SHIFTS or max(sectors) << shift > len(content):
        raise BrokenFormulaError("its header claims more than it holds")
    try:
        with olefile.OleFileIO(io.BytesIO(content)) as file:
            fits = max(file.root.size, file.get_size(_STREAM)) <= len(content)
            stream: bytes = file.openstream(_STREAM).read() if fits else b""
    except Exception as error:  # olefile lets through whatever its parsing raises.
        raise BrokenFormulaError(f"no equation stream opens in it ({error})") from error
    header_length = Cursor(stream).word()
    return stream[header_length:]
