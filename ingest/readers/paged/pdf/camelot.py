"""camelot's own view of a page's tables."""

import io
import warnings
from collections.abc import Mapping
from typing import Any

import camelot
import pypdfium2 as pdfium

from schema.places import Place

_UNRULED = {"flavor": "stream"}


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
            return [], height


def column_edges(document: pdfium.PdfDocument, page: Place) -> list[float]:
    return [x for table in find_tables(document, page, _UNRULED)[0] for x, _ in table.cols[1:]]
