"""Poor pictures of pages: a fax, and a scan that cannot be read."""

import io

import pytest
from PIL import Image

from ingest.readers.paged.pages.pictures import page_picture
from parsers.act import parse_act
from parsers.layout import ILLEGIBLE, Layout, Paragraph, Run
from schema.errors import RefusedError
from schema.places import Place


@pytest.mark.parametrize(
    ("size", "dpi"), [((1686, 1146), (204, 98)), ((1686, 2292), (204, 196)), ((595, 842), (1, 300))]
)
def test_a_fax_has_the_shape_of_its_sheet_unless_its_resolution_is_absurd(size, dpi):
    Image.new("1", size).save(file := io.BytesIO(), "TIFF", dpi=dpi)
    assert page_picture(file.getvalue(), 1, 0, 1).size == (595, 842)


@pytest.mark.parametrize(
    ("number", "refusal"), [("27", "not a tariff act"), (ILLEGIBLE * 2, "too poor")]
)
def test_a_scan_whose_numbers_are_blotted_is_not_called_foreign(number, refusal):
    line = Run(f"Сведения о проведении заседания правления от {number} декабря")
    lines = (Paragraph((line,), Place(page=page), ocr=True) for page in range(1, 9))
    with pytest.raises(RefusedError, match=refusal):
        parse_act(Layout(tuple(lines)))
