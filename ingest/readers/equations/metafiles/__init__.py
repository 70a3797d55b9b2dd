"""WMF and EMF pictures. A formula is read from the MTEF in one, or else from its drawn text."""

import logging
import zlib

from ingest import limits
from ingest.readers.equations.binary import BrokenFormulaError
from ingest.readers.equations.metafiles.canvas import Metafile
from ingest.readers.equations.metafiles.comments import equations_in
from ingest.readers.equations.metafiles.emf import is_emf, play_emf
from ingest.readers.equations.metafiles.lettering import drawn_runs
from ingest.readers.equations.metafiles.wmf import WMF_STARTS, play_wmf
from ingest.readers.equations.mtef import mtef_runs
from parsers.layout import Run
from schema.errors import RefusedError

_log = logging.getLogger(f"tarifnik.{__name__}")

_GZIP = b"\x1f\x8b"


def metafile_in(content: bytes) -> Metafile | None:
    """None if it is no metafile, plain or gzipped as .wmz and .emz are, or is a broken one."""
    try:
        if content.startswith(_GZIP):
            inflater = zlib.decompressobj(16 + zlib.MAX_WBITS)
            content = inflater.decompress(content, limits.FORMULA_BYTES.most + 1)
        if content.startswith(WMF_STARTS) or is_emf(content):
            limits.FORMULA_BYTES.check(len(content))
            return play_emf(content) if is_emf(content) else play_wmf(content)
    except (BrokenFormulaError, RefusedError, zlib.error) as error:
        _log.debug("a metafile of %d bytes is not opened: %s", len(content), error)
    return None


def metafile_runs(metafile: Metafile) -> tuple[Run, ...]:
    """Nothing, unless the whole picture is one formula."""
    try:
        equations = list(equations_in(metafile.comments))
        runs = mtef_runs(equations[0]) if len(equations) == 1 else ()
    except (BrokenFormulaError, RefusedError) as error:
        _log.debug("the equation in a metafile is not read: %s", error)
        runs = ()
    # A picture of a table or a page keeps the comments of the formulas in it.
    drawn = sum(char.isalnum() for text in metafile.texts for char in text.text)
    stored = sum(char.isalnum() for run in runs for char in run.text)
    return runs if runs and drawn <= stored and not metafile.bitmaps else drawn_runs(metafile)
