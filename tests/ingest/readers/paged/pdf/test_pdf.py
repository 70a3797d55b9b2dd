"""PDFs with a text layer, and the faults that they have."""

import io
import re

import pypdfium2 as pdfium
import pytest
from reportlab.pdfgen.canvas import Canvas

from harness import specimen
from harness.facts import codes, errors, extracted, facts, published
from harness.typeset import to_pdf
from ingest.readers import read
from ingest.readers.paged.pdf.cross_check import cross_check
from parsers.act import parse_act
from parsers.layout import Table
from schema.errors import RefusedError
from schema.validation import validate

pytestmark = pytest.mark.usefixtures("fonts")
TEXT = specimen("ark")
NO_TESSERACT = {"PATH": ""}


@pytest.mark.parametrize(
    "style",
    [
        *({"rules": rules} for rules in ("thin", "white", "inner", "none")),
        *({"turned": 1}, {"turned": 2}, {"turned": 3}, {"rotate": 90}, {"turned": 1, "rotate": 90}),
        *({"twice": True}, {"watermark": True}, {"stamp": True}, {"font": "sans"}),
        {"repeat_header": True, "page_height": 330},
        {"cut_rows": True, "page_height": 300},
        {"cut_rows": True, "repeat_header": True, "page_height": 350},
    ],
    ids=str,
)
@pytest.mark.parametrize("name", ["ark", "transmission-stacked"])
@pytest.mark.slow
def test_a_fault_of_the_pdf_changes_nothing(name, style):
    data = to_pdf(specimen(name), **style)
    layout = read(data)
    act = parse_act(layout)
    act = validate(cross_check(data, layout, act, {v.place for v in act.appendices[0].values}))
    assert (facts(act), errors(act)) == (published(specimen(name)), set())
    assert any(value.cross_checked for value in act.appendices[0].values)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("91,02", "91,02<sup>1</sup>"),
        ("2 107,18", "2\u2009107,18"),
        ("2 851,51", "2\u00a0851,51"),
        ("СН2", "СН-П"),
    ],
)
def test_marks_spaces_and_numerals(desk, old, new):
    desk.ingest(to_pdf(TEXT.replace(old, new), font="dejavu"), "act.pdf")
    assert desk.figures("component = 'grid_single_rate' and cross_checked") == [
        "2107.18",
        "2851.51",
        "3980.19",
        "5148.92",
    ]
    assert desk.figures("component = 'grid_losses' and voltage = 'HV' and cross_checked") == [
        "91.02"
    ]


def test_a_table_cut_by_pages_is_one_table_and_records_keep_their_page_and_box():
    layout = read(to_pdf(TEXT, cut_rows=True, repeat_header=True, page_height=300))
    (table,) = (block for block in layout.blocks if isinstance(block, Table))
    assert sum(row[0].marked.startswith("№") for row in table.rows) == 1
    place = parse_act(layout).appendices[0].values[-1].place
    assert place.page > 2 and place.box[0] > 600


def test_formulas_as_pictures():
    act = extracted(to_pdf(TEXT, pictures=True))
    assert facts(act) == {fact for fact in published(TEXT) if "formula" not in fact}
    assert {formula.status for formula in act.appendices[0].formulas} == {"unreadable"}


def test_a_skipped_page_number_is_reported():
    assert "page_lost" in codes(extracted(to_pdf(TEXT, skip_number=2)))


def test_camelot_holds_a_figure_that_it_reads_differently():
    layout = read(to_pdf(TEXT))
    act = parse_act(layout)
    other = to_pdf(TEXT.replace("2 851,51", "2 857,51"))
    checked = validate(cross_check(other, layout, act, {v.place for v in act.appendices[0].values}))
    assert errors(checked) == {"readers_disagree"}
    assert [fact.split(": ")[1] for fact in published(TEXT) - facts(checked)] == [
        "value supply grid_single_rate MV1 = 2851.51 RUB/MWh"
    ]


def test_camelot_says_when_it_finds_no_such_cell():
    layout = read(to_pdf(TEXT))
    act = parse_act(layout)
    checked = validate(
        cross_check(
            to_pdf("слово\n" * 200), layout, act, {v.place for v in act.appendices[0].values}
        )
    )
    assert "not_cross_checked" in codes(checked)
    assert facts(checked) == published(TEXT)


def test_no_cross_check_skips_camelot(desk):
    desk.run("ingest", desk.save("act.pdf", to_pdf(TEXT)), "--no-cross-check")
    assert desk.sql("select distinct cross_checked from tariff_values") == [(None,)]


def remapped(monkeypatch, change):
    """A PDF that shows Cyrillic, and whose font says that each letter is `change(letter)`."""
    from reportlab.pdfbase import ttfonts

    honest = ttfonts.makeToUnicodeCMap
    with monkeypatch.context() as patch:
        patch.setattr(
            ttfonts,
            "makeToUnicodeCMap",
            lambda name, subset: honest(name, [change(code) for code in subset]),
        )
        return to_pdf(TEXT)


def test_cyrillic_decoded_as_accented_latin_is_restored(monkeypatch):
    data = remapped(
        monkeypatch, lambda code: chr(code).encode("cp1251", "replace")[0] if code > 255 else code
    )
    assert published(data) == published(TEXT)


@pytest.mark.parametrize(
    "change",
    [lambda code: 0xE000 + code % 256, lambda code: 33 + code % 90 if code > 255 else code],
)
def test_a_font_without_a_true_map_is_named_and_never_parsed(desk, monkeypatch, change):
    result = desk.ingest(remapped(monkeypatch, change), "act.pdf", status=1, env=NO_TESSERACT)
    assert "page 1, 2, 3, 4: the text layer decodes to garbage" in result.stderr
    assert "tesseract-ocr-rus" in result.stderr
    assert desk.figures() == [] and "act.pdf" in desk.run("status").stdout


def test_one_bad_page_is_named_and_the_rest_is_published(desk, monkeypatch):
    mixed, file = pdfium.PdfDocument(to_pdf(TEXT)), io.BytesIO()
    mixed.import_pages(pdfium.PdfDocument(remapped(monkeypatch, lambda code: 0xE000)), [2])
    mixed.save(file)
    result = desk.ingest(file.getvalue(), "act.pdf", status=1, env=NO_TESSERACT)
    assert re.search("page_unread.*page 5", result.stderr)
    assert len(desk.figures()) == 16


def test_encrypted_cut_and_corrupt_files_are_refused():
    whole, many = to_pdf(TEXT), Canvas(io.BytesIO())
    for _ in range(1001):
        many.showPage()
    cases = {
        "encrypted": to_pdf(TEXT, password="secret"),
        "cut": whole[: len(whole) * 9 // 10],
        "corrupt": b"%PDF-1.4\n" + b"x" * 500 + b"%%EOF",
        "1,000 pages": many.getpdfdata(),
    }
    for cause, data in cases.items():
        with pytest.raises(RefusedError, match=cause):
            read(data)


@pytest.mark.parametrize(
    ("name", "rows"), [("with_repeate_header_2", 10), ("wo_repeate_header", 13)]
)
def test_real_tables_across_pages_are_one_table(shared, name, rows):
    layout = read((shared / "outside" / "pdf" / f"example_mp_table_{name}.pdf").read_bytes())
    assert [len(block.rows) for block in layout.blocks if isinstance(block, Table)] == [rows]


def test_other_pdfs_are_refused_with_their_true_cause(shared, desk):
    outcomes = desk.json("ingest", shared / "outside" / "pdf", status=1, env=NO_TESSERACT)
    causes = [re.search("not a tariff act|a scan|garbage", each["message"])[0] for each in outcomes]
    assert causes == ["not a tariff act"] * 2 + [
        "a scan",
        "garbage",
        "not a tariff act",
        "a scan",
        "a scan",
    ]
