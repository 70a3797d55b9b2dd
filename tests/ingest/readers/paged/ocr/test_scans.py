"""Scans. `scripts/scans.py` runs the whole campaign, and these a part of it."""

import io
import json
import random
import runpy

import pypdfium2 as pdfium
import pytest
from PIL import ImageChops, ImageDraw, ImageOps

from harness import specimen
from harness.blemishes import signed, stamped, unevenly_lit, with_faulty_layer
from harness.facts import codes, errors, extracted, facts, published
from harness.scans import QUALITIES, saved, scan_pages
from harness.typeset import to_pdf
from harness.variations import with_random_figures
from ingest.readers import read
from ingest.readers.aids import ReaderAids
from ingest.readers.paged.pages.model import around
from parsers.act import parse_act
from parsers.hints import Hints
from parsers.layout import Table
from parsers.opening import refuse_if_foreign
from schema.errors import NotOursError, RefusedError
from tests.support.foreign import CONNECTION, SIGNED
from tests.support.keys import key_of, score

pytestmark = pytest.mark.usefixtures("fonts", "tesseract")
ONE_PAGE = specimen("transmission-under-voltage")


def clean_scan(text=ONE_PAGE, **options):
    return scan_pages(to_pdf(text), QUALITIES["clean"], **options)


@pytest.mark.parametrize(
    ("name", "values", "formulas"),
    [
        ("arkhangelsk-2022-94-e-11-app6.scan300", 0.98, 0.9),
        ("primorsky-2023-65-23.scan300", 0.98, 0.9),
        ("arkhangelsk-2022-94-e-11-app6.scan200", 0.9, 0.5),
    ],
)
def test_reference_scans(shared, desk, name, values, formulas):
    desk.run("ingest", shared / "typeset" / f"{name}.pdf", status=None)
    scores = score(shared, key_of(shared, name), desk.db)
    assert [each.wrong for each in scores.values()] == [[], [], []]
    for part, least in (("values", values), ("formulas", formulas)):
        assert scores[part].right >= least * (scores[part].right + len(scores[part].absent))
    assert desk.sql("select distinct origin from tariff_values") == [("ocr",)]
    assert desk.json("findings", "--code", "figure_unread", status=None) == []


@pytest.mark.parametrize(
    ("quality", "font", "least"),
    [("office", "sans", 20), ("worn", "dejavu", 12), ("poor", "serif", 0), ("bad", "sans", 0)],
)
def test_worse_scans_publish_less_and_nothing_wrong(quality, font, least):
    text, _ = with_random_figures(ONE_PAGE, random.Random(quality))
    data = saved(
        scan_pages(to_pdf(text, font=font), QUALITIES[quality]), "PDF", QUALITIES[quality].dpi
    )
    try:
        found = published(data)
    except RefusedError:
        found = set()
    assert found <= published(text)
    assert len(found) >= least


def test_on_a_poor_page_names_are_not_believed():
    text, _ = with_random_figures(specimen("arkhangelsk"), random.Random(2048))
    pages = scan_pages(to_pdf(text, font="serif"), QUALITIES["poor"], 2048)
    act = extracted(saved(pages[:1], "PDF", QUALITIES["poor"].dpi))
    assert (act.appendices[0].suppliers, "supplier_unstated" in codes(act)) == ((), True)


@pytest.mark.parametrize(("kind", "quarters"), [("PNG", 1), ("JPEG", 2), ("TIFF", 3)])
def test_pictures_any_way_up(kind, quarters):
    text = specimen("transmission-stacked") if kind == "TIFF" else ONE_PAGE
    assert published(saved(clean_scan(text, quarters=quarters), kind)) == published(text)


def test_a_lost_comma_is_held_and_a_dash_is_no_digit():
    act = extracted(
        saved(clean_scan(ONE_PAGE.replace("219,99", "21999").replace("303,88", "-")), "PNG")
    )
    assert errors(act) == {"figure_implausible"}
    assert [fact.split(" = ")[1] for fact in facts(act) - published(ONE_PAGE)] == ["dash RUB/MWh"]


@pytest.mark.parametrize(("ink", "all_read"), [((30, 35, 110), True), ((0, 0, 0), False)])
def test_a_stamp_fades_or_holds_what_it_covers(ink, all_read):
    (page,) = (page.convert("RGB") for page in clean_scan())
    ringed = page.copy()
    ImageDraw.Draw(ringed).ellipse((2200, 1350, 2750, 1900), outline=ink, width=7)
    found = published(saved([ImageChops.darker(page, ringed)], "PNG"))
    assert found <= published(ONE_PAGE)
    assert (len(found) == 24) is all_read


@pytest.mark.parametrize(("blemish", "least"), [(stamped, 1), (signed, 1), (unevenly_lit, 24)])
def test_a_blemish_on_the_table_makes_nothing_wrong(blemish, least):
    found = published(saved(clean_scan(blemish=blemish, seed=3), "PDF"))
    assert found <= published(ONE_PAGE)
    assert len(found) >= least


@pytest.mark.parametrize("under", [True, False])
def test_a_scanners_faulty_layer_is_not_believed(under):
    data = with_faulty_layer(clean_scan(), to_pdf(ONE_PAGE), under=under)
    assert published(data) == published(ONE_PAGE)


@pytest.mark.parametrize("ink", [(20, 130, 220), (165, 165, 165)], ids=["blue", "faint"])
def test_print_that_is_not_black_is_read(ink):
    page = pdfium.PdfDocument(to_pdf(ONE_PAGE))[0].render(300 / 72).to_pil().convert("L")
    assert published(saved([ImageOps.colorize(page, ink, "white")], "PNG")) == published(ONE_PAGE)


def test_a_heavy_frame_is_no_stamp():
    page = pdfium.PdfDocument(to_pdf(ONE_PAGE))[0].render(300 / 72).to_pil()
    (table,) = (b for b in read(to_pdf(ONE_PAGE)).blocks if isinstance(b, Table))
    box = around([cell.place.box for row in table.rows for cell in row])
    frame = [edge * 300 / 72 + out for edge, out in zip(box, (-6, -6, 6, 6), strict=True)]
    ImageDraw.Draw(page).rectangle(frame, outline="black", width=11)
    assert published(saved([page], "PNG")) == published(ONE_PAGE)


def test_a_stroke_through_a_name_holds_its_row_alone():
    text = specimen("individual-pairs")
    page = pdfium.PdfDocument(to_pdf(text))[0]
    words = page.get_textpage()
    left, bottom, _, _ = words.get_charbox(words.search("Горсеть").get_next()[0] + 6)
    x, y = left * 300 / 72, (page.get_height() - bottom) * 300 / 72
    picture = page.render(300 / 72).to_pil()
    ImageDraw.Draw(picture).line((x - 10, y + 12, x + 90, y - 95), "black", 7)
    act = extracted(saved([picture], "PNG"))
    assert facts(act) == {fact for fact in published(text) if "Горсеть" not in fact}
    assert "row_unplaced" in codes(act)


def test_a_regulators_own_scan(shared, desk):
    act = shared / "outside" / "acts" / "moscow-2015-523-ee.pdf"
    desk.run("ingest", act, status=None)
    key = json.loads(act.with_suffix(".key.json").read_text("utf-8"))
    scored = runpy.run_path(shared / "tools" / "score_figures.py")["score"](key, desk.db)
    assert scored.wrong == set()
    assert len(scored.right) >= 40
    assert desk.json("findings", "--code", "figure_unread", status=None) == []


def test_a_regulators_faint_scan_is_refused_with_its_cause(shared):
    data = (shared / "outside" / "acts" / "not-ours-moscow-2013-468-tpe.pdf").read_bytes()
    with pytest.raises(NotOursError, match="it is about grid connection"):
        extracted(data)


def test_an_illegible_number_comes_from_the_label_the_listing_or_a_correction(desk):
    in_label = ONE_PAGE.replace("от 28.11.2024 № 0/3", "от ________ № ____", 1)
    assert published(saved(clean_scan(in_label), "PNG")) == published(ONE_PAGE)
    nowhere = saved(clean_scan(ONE_PAGE.replace("28.11.2024 № 0/3", "________ № ____")), "PNG")
    assert parse_act(read(nowhere), Hints(listed_number="0/3")).number == "0/3"
    assert "identity_uncertain" in desk.ingest(nowhere, "scan.png", status=1).stderr
    desk.run("correct", "1", "--number", "0/3", "--date", "28.11.2024", "--reason", "handwritten")
    assert desk.sql("select distinct resolution_number, count(*) from tariff_values") == [
        ("0/3", 24)
    ]


def test_text_and_scanned_pages_mix_and_reparse_needs_no_tesseract(desk):
    text = specimen("ark")
    mixed, file = pdfium.PdfDocument(to_pdf(text)), io.BytesIO()
    mixed.del_page(1)
    mixed.import_pages(pdfium.PdfDocument(saved(clean_scan(text)[1:2], "PDF")), index=1)
    mixed.save(file)
    desk.ingest(file.getvalue(), "mixed.pdf")
    assert (len(desk.figures()), desk.sql("select count(distinct origin) from tariff_values")) == (
        16,
        [(2,)],
    )
    assert "read as before" in desk.run("reparse", env={"PATH": ""}).stdout


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("example_with_table0", 2),
        ("example_with_table9", 3),
        ("gost_multipage_table", 5),
        ("with_applications", 0),
    ],
)
def test_real_scans_yield_their_grids_and_are_not_tariffs(shared, name, columns):
    layout = read((shared / "outside" / "pdf" / f"{name}.pdf").read_bytes(), ReaderAids(2))
    widths = [len(row) for block in layout.blocks if isinstance(block, Table) for row in block.rows]
    assert not columns or widths.count(columns) > 4
    with pytest.raises(NotOursError):
        parse_act(layout)


def test_anothers_act_is_refused_before_its_appendices_are_read():
    opening = clean_scan(CONNECTION + SIGNED)
    aids = ReaderAids(check_opening=refuse_if_foreign)
    with pytest.raises(NotOursError, match="grid connection"):
        read(saved(opening + clean_scan() * 5, "PDF"), aids)
    assert aids.recognised == {}


def test_an_old_tesseract_that_answers_only_at_the_end_reads_the_same(monkeypatch):
    data = saved(clean_scan(CONNECTION), "PDF")
    expected = read(data)
    assert expected.blocks
    monkeypatch.setattr("ingest.readers.paged.ocr.tesseract.answers_at_once", lambda: False)
    assert read(data) == expected
