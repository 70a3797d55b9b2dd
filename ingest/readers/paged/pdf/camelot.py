"""camelot's own view of a page's tables."""

import io
import logging
import warnings
from collections.abc import Mapping
from typing import Any

import camelot
import pypdfium2 as pdfium

from schema.places import Place

_log = logging.getLogger(f"tarifnik.{__name__}")

# Its ways of finding a table: by drawn rules, by rules in the page's picture, and by gaps alone.
DRAWN = {"flavor": "lattice", "engine": "vector"}
PICTURED = {"flavor": "lattice", "line_scale": 40}
UNRULED = {"flavor": "stream"}


def find_tables(
    document: pdfium.PdfDocument, page: Place, way: Mapping[str, object]
) -> tuple[list[Any], float]:
    """camelot's tables on an upright copy of one page, and that page's height."""
    copy, data = pdfium.PdfDocument.new(), io.BytesIO()
    copy.import_pages(document, [(page.page or 1) - 1])
    sheet = copy[0]
    sheet.set_mediabox(*sheet.get_bbox())
    sheet.set_rotation(round(sheet.get_rotation() - page.turn) % 360)
    height = sheet.get_height()
    copy.save(data)
    copy.close()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return list(camelot.read_pdf(data.getvalue(), suppress_stdout=True, **way)), height
        except Exception:  # It fails in many ways on odd pages. Each means: no second reading.
            _log.info("%s: camelot failed with %s", page, way, exc_info=True)
            return [], height


def column_edges(document: pdfium.PdfDocument, page: Place) -> list[float]:
    return [x for table in find_tables(document, page, UNRULED)[0] for x, _ in table.cols[1:]]
