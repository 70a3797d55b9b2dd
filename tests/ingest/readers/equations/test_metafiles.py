import gzip
import io
import json
import struct

import pytest
from lxml import etree
from PIL import Image

from harness.equations import Lettered, Mtef, Pixels, Stroke, as_comments, as_object, as_wmf
from ingest import limits
from ingest.readers import read
from ingest.readers.equations import Equations
from ingest.readers.equations.metafiles import metafile_in
from ingest.readers.equations.metafiles.lettering import drawn_runs
from ingest.readers.equations.screen import picture_for_screen
from parsers.layout import Embedded, Paragraph, marked_text, printed
from tests.support.equations import metafiles_of, reading

# As MathType draws: by font and baseline, not in reading order.
DRAWN = (
    Lettered("ПУСН", 400, 420, 230, (165, 1335, 155, 460)),
    Lettered("m", 400, 700, 230, charset=0),
    Lettered("ЦЦ", 100, 600, advances=(1500, 800)),
    Lettered(b"\xb4", 1000, 600, face="Symbol", charset=1),
)
READS = "Ц_{m}^{ПУ} × Ц^{СН}"
STORED = Mtef(5).equation("Ц", Mtef(5).scripts("m", "ПУ"), "×Ц", Mtef(5).scripts(sup="СН"))
STORED_READS = READS.replace(" ", "")


def bitmap():
    file = io.BytesIO()
    Image.new("L", (8, 4), 77).save(file, "BMP")
    return file.getvalue()


@pytest.mark.parametrize(
    "comments",
    [
        as_comments(STORED),
        as_comments(STORED, 20),
        [b"MathTypeUU" + struct.pack("<H", len(STORED)) + STORED],
        [*as_comments(b"<math/>"), *as_comments(STORED)],
    ],
)
def test_the_equation_in_its_comments_is_read_first(metafile, comments):
    assert reading(metafile(*DRAWN, *comments)) == STORED_READS


@pytest.mark.parametrize("comments", [[], as_comments(STORED[:-9]), as_comments(STORED, 20)[:-1]])
def test_without_a_whole_equation_its_drawn_text_is_read(metafile, comments):
    assert reading(metafile(*DRAWN, *comments)) == READS


def test_it_may_be_gzipped_padded_or_placeable(metafile):
    assert reading(gzip.compress(metafile(*DRAWN) + bytes(40))) == READS
    assert reading(b"\xd7\xcd\xc6\x9a" + bytes(18) + as_wmf(*DRAWN)) == READS


def test_a_window_may_point_up_and_begin_anywhere(metafile):
    moved = [each._replace(x=each.x - 500, y=-each.y) for each in DRAWN]
    assert reading(metafile(*moved, window=(-500, 0, 8000, -2000))) == READS


def test_text_may_hang_from_its_top_or_end_at_its_point(metafile):
    script = Lettered("ПУ", 730, 215, 230, (165, 165), alignment=2)
    assert reading(metafile(Lettered("Ц", 100, 245, alignment=0), script)) == "Ц^{ПУ}"


def test_a_legacy_font_that_calls_itself_western_is_russian():
    assert reading(as_wmf(Lettered("НТПЭ", 100, 600, charset=0))) == "НТПЭ"


def test_bars_may_be_lines_and_brackets_may_be_stretched(metafile):
    bars = Stroke(1550, 200, 1550, 760), Stroke(2260, 200, 2260, 760)
    assert reading(metafile(*DRAWN, *bars)) == "Ц_{m}^{ПУ} × |Ц^{СН}|"
    brackets = Lettered("()", 1400, 660, 600, (830, 200))
    assert reading(metafile(*DRAWN, brackets)) == "Ц_{m}^{ПУ} × (Ц^{СН})"


def test_a_scripts_own_script_is_a_part_of_its_name(metafile):
    assert reading(metafile(*DRAWN, Lettered("1", 2220, 480, 160))) == "Ц_{m}^{ПУ} × Ц^{СН1}"


def test_a_formula_may_be_broken_at_a_sign(metafile):
    lines = Lettered("А = Б +", 100, 600), Lettered("+ В", 100, 1300)
    assert reading(metafile(*lines)) == "А = Б + + В"


NO_FORMULAS = {
    "a fraction": [Stroke(100, 800, 2200, 800), Lettered("2", 1000, 1200)],
    "a strike": [Stroke(1500, 480, 2200, 480)],
    "a table's rule": [Stroke(1400, 0, 1400, 1900)],
    "a second line": [Lettered("1,56", 100, 1300)],
    "a second column": [Lettered("1,56", 5000, 600)],
    "a sum": [Lettered(b"\xe5", 2400, 600, face="Symbol", charset=2)],
    "a script of two lines": [Lettered("Э2", 1900, 300, 230)],
    "white text": [Lettered("+1", 2400, 600, colour=0xFFFFFF)],
    "struck text": [Lettered("+1", 2400, 600, struck=True)],
    "turned text": [Lettered("+1", 2400, 600, angle=900)],
    "a bitmap": [Pixels(bitmap()[14:])],
}


@pytest.mark.parametrize("name", NO_FORMULAS)
def test_what_is_more_than_a_line_of_symbols_stays_a_picture(metafile, name):
    assert reading(metafile(*DRAWN, *NO_FORMULAS[name])) == "[picture]"


def test_prose_and_a_cropped_formula_stay_pictures(metafile):
    assert reading(metafile(Lettered("Тариф 1,56", 100, 600))) == "[picture]"
    assert reading(metafile(*DRAWN, window=(0, 0, 1400, 2000))) == "[picture]"


def test_a_bitmap_that_it_only_wraps_is_left_to_be_recognised(metafile):
    (run,) = Equations().read([metafile(Pixels(bitmap()[14:]))], Embedded(40, 20))
    assert run.embedded.bitmap == bitmap()


def test_a_table_with_a_formula_in_it_is_not_that_formula(metafile):
    table = metafile(*DRAWN, *as_comments(STORED), Lettered("1,56", 5000, 600))
    assert reading(table) == "[picture]"


def test_one_that_is_cut_or_past_a_limit_is_a_picture(metafile):
    whole = metafile(*DRAWN)
    assert {reading(whole[:end]) for end in range(0, len(whole) - 12, 7)} == {"[picture]"}
    assert reading(gzip.compress(whole + bytes(limits.FORMULA_BYTES.most))) == "[picture]"
    assert reading(metafile(*DRAWN, *[b""] * limits.FORMULA_RECORDS.most)) == "[picture]"


def test_the_screen_gets_its_text_and_lines_as_svg(metafile):
    drawn = metafile(Lettered("<b>&", 100, 600, face='"><x'), Stroke(100, 800, 900, 800))
    media_type, svg = picture_for_screen(drawn)
    shown = [(etree.QName(each).localname, each.text) for each in etree.fromstring(svg)]
    assert media_type == "image/svg+xml"
    assert shown == [("rect", None), ("text", "<b>&"), ("polyline", None)]


def test_the_screen_gets_bitmaps_and_nothing_that_is_unsafe_or_partial(metafile):
    assert picture_for_screen(bitmap()) == ("image/bmp", bitmap())
    assert picture_for_screen(metafile(Pixels(bitmap()[14:]))) == ("image/bmp", bitmap())
    assert picture_for_screen(b"<svg onload='x()'/>") is None
    assert picture_for_screen(as_object(STORED)) is None
    assert picture_for_screen(metafile(*DRAWN, *NO_FORMULAS["turned text"])) is None


EXPORTS = ["minpromtorg639-consultant", "rosgvardia45-consultant"]


@pytest.mark.parametrize("name", EXPORTS)
def test_a_real_pictures_drawn_text_agrees_with_its_equation(shared, name):
    agreed = 0
    for content in metafiles_of(shared / f"outside/legal-databases/{name}.xml").values():
        stored, drawn = reading(content), printed(marked_text(drawn_runs(metafile_in(content))))
        has_structure = "¤" in stored or "\u0305" in stored
        assert drawn.replace(" ", "") == ("" if has_structure else stored.replace(" ", ""))
        agreed += bool(drawn)
    assert agreed


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPORTS)
def test_a_real_export_gives_each_keyed_formula_without_a_sum_or_a_fraction(shared, name):
    path = shared / f"outside/legal-databases/{name}.xml"
    texts = []
    for block in read(path.read_bytes()).blocks:
        parts = [block] if isinstance(block, Paragraph) else [c for r in block.rows for c in r]
        texts += (printed(part.marked).replace(" ", "") for part in parts)
    pictures = metafiles_of(path)
    for keyed in json.loads(path.with_suffix(".formulas.json").read_text("utf-8")):
        expected = keyed["reads"].replace(r"\overline{n}", "n\u0305").replace(" ", "")
        if "\\" in expected:
            assert "¤" in reading(pictures[keyed["part"]])
        else:
            assert any(expected in text for text in texts)
