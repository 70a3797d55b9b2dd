"""A bitmap of a formula is read as it is printed, or stays a picture."""

import io

import docx
import pytest
from docx.shared import Pt
from PIL import Image, ImageDraw, ImageOps

from harness.bitmaps import drawn, inline, saved
from harness.facts import published
from harness.typeset import find_font
from ingest.readers import read
from ingest.readers.aids import ReaderAids
from parsers.formulas.grammar import find_equations
from parsers.formulas.normalise import normalise
from parsers.layout import PICTURE
from schema.terms import formula_text

pytestmark = pytest.mark.usefixtures("fonts")

OVER = "Ц_{m,h}^{КРЦЭМ,Э2} = Ц_{m,h}^{СВРЦЭ+} + Ц_{h}^{СН,Э2}"
OVER_TERMS = "wholesale_over + sales_cost_over"


def page(*pictures):
    return f"<html><body>{''.join(f'<p>{each}</p>' for each in pictures)}</body></html>".encode()


def paragraph_of(image, kind="PNG"):
    (paragraph,) = read(page(inline(saved(image, kind)))).blocks
    return paragraph


def normalised(paragraph):
    (equation,) = find_equations(paragraph.marked)
    return normalise(equation, None, None)


def transparent(image):
    return Image.merge("LA", (Image.new("L", image.size), ImageOps.invert(image)))


@pytest.fixture
def no_tesseract(monkeypatch):
    monkeypatch.setattr("ingest.readers.paged.ocr.tesseract.find_program", lambda *names: None)


@pytest.mark.parametrize(
    ("kind", "size", "font", "change"),
    [
        ("PNG", 17, "serif", transparent),
        ("GIF", 20, "sans", Image.Image.copy),
        ("JPEG", 24, "free", Image.Image.copy),
        ("BMP", 60, "dejavu", Image.Image.copy),
    ],
)
def test_a_formula_is_read_as_ocr(tesseract, kind, size, font, change):
    paragraph = paragraph_of(change(drawn(OVER, size, find_font(font))), kind)
    assert formula_text(normalised(paragraph).terms) == OVER_TERMS
    assert paragraph.ocr


def test_the_groups_in_subscripts_are_read(tesseract):
    formula = "Ц_{j,m}^{КРЦЭМ} = Ц_{менее 670 кВт}^{СН,Э} − Ц_{j,m,3}^{Э,доведение}"
    found = normalised(paragraph_of(drawn(formula)))
    assert (found.power_group, found.consumer_group) == ("under_670kw", 3)


def test_italics_are_read(tesseract):
    upright = ImageOps.expand(drawn(OVER, 28), 12, 255)
    leaning = (1, 0.25, -8, 0, 1, 0)
    image = upright.transform(
        upright.size, Image.Transform.AFFINE, leaning, Image.Resampling.BICUBIC, fillcolor=255
    )
    assert formula_text(normalised(paragraph_of(image)).terms) == OVER_TERMS


@pytest.mark.parametrize("size", [15, 17])
def test_a_faint_plus_is_not_taken_for_a_minus(tesseract, size):
    text = paragraph_of(drawn("Ц_{m,h}^{СВРЦЭ+}", size)).marked
    assert text == PICTURE or "+" in text


@pytest.mark.parametrize("size", [17, 28])
def test_a_minus_is_read_whether_or_not_it_touches_its_letter(tesseract, size):
    assert "-" in paragraph_of(drawn("Ц_{m,h}^{СВРЦЭ-}", size)).marked


def test_a_bitmap_in_word_is_read(tesseract):
    document = docx.Document()
    document.add_picture(io.BytesIO(saved(drawn(OVER))), height=Pt(18))
    document.save(file := io.BytesIO())
    (paragraph,) = read(file.getvalue()).blocks
    assert [run.original for run in paragraph.runs if run.original] == [saved(drawn(OVER))]
    assert formula_text(normalised(paragraph).terms) == OVER_TERMS


@pytest.mark.parametrize(
    "formula",
    [
        "Ц_{m}^{КРЦЭМ,М} = Ц_{m}^{СВРЦМ} + Ц_{m}^{ЖЮФ}",
        "Ц_{m}^{КРЦЭМ,М} = Ц_{m}^{СВРЦМ} / 2",
        "Ц_{m}^{КРЦЭМ,М} = ∑_{h} Ц_{m}^{СВРЦМ}",
        "Ц_{m}^{ПУ} = 1,57",
        "1905,35",
    ],
)
def test_anything_but_known_symbols_and_signs_stays_a_picture(tesseract, formula):
    assert paragraph_of(drawn(formula)).marked == PICTURE


def test_a_fraction_is_not_flattened(tesseract):
    over, under = drawn("Ц^{СВРЦМ}"), drawn("Ц^{ПУ}")
    image = Image.new("L", (over.width, over.height + under.height + 5), 255)
    image.paste(over)
    image.paste(under, (10, over.height + 5))
    ImageDraw.Draw(image).line((0, over.height + 2, over.width, over.height + 2))
    assert paragraph_of(image).marked == PICTURE


def test_each_distinct_picture_is_recognised_once_and_for_good(tesseract, request):
    document = page(*map(inline, map(saved, map(drawn, (OVER, "Ц^{ПУ}", OVER)))))
    steps = []
    aids = ReaderAids(progress=lambda *step: steps.append(step))
    first = read(document, aids)
    assert steps == [(1, 2), (2, 2)]
    request.getfixturevalue("no_tesseract")
    assert read(document, ReaderAids(recall=aids.recognised.get)) == first


def test_without_tesseract_the_rest_is_read_and_a_finding_says_why(no_tesseract):
    layout = read(page("Ставка", inline(saved(drawn(OVER)))))
    assert [each.marked for each in layout.blocks] == ["Ставка", PICTURE]
    (finding,) = layout.findings
    assert finding.code == "formula_unreadable"
    assert "needs Tesseract" in str(finding.message)


def test_large_solid_and_broken_pictures_are_not_taken_for_formulas(no_tesseract):
    formula, icon = saved(drawn(OVER)), Image.new("L", (32, 32), 255)
    ImageDraw.Draw(icon).ellipse((1, 1, 30, 30), 0)
    layout = read(page(inline(formula, height=200), inline(saved(icon)), inline(formula[:200])))
    assert [each.marked for each in layout.blocks] == [PICTURE] * 3
    # The large one may be a table.
    assert [finding.code for finding in layout.findings] == ["page_unread"]


def test_the_reference_page_gives_its_figures_and_formulas(tesseract, shared):
    folder = shared / "field" / "formulas"
    found = published((folder / "jewish-ao-2017-46-3.png.html").read_bytes())
    assert found == published((folder / "jewish-ao-2017-46-3.odt").read_bytes())
