"""Acts whose formulas are equation objects, MathML or metafiles."""

import re

import pytest

import tarifnik
from harness.accounting import REPORTED
from harness.facts import entries, errors, extracted, facts
from harness.office import open_text, unzipped, zipped
from ingest.readers import read
from parsers.layout import printed
from tests.ingest.readers.office.test_word_xml import flat_opc
from tests.support.keys import key_of, score

OLE, WORD_XML = "jewish-ao-2017-46-3.ole.docx", "jewish-ao-2017-46-3.wordml.xml"
WMF, ODT = "primorsky-2023-65-23.wmf.docx", "jewish-ao-2017-46-3.odt"


@pytest.fixture
def folder(shared):
    return shared / "field" / "formulas"


@pytest.mark.slow
@pytest.mark.parametrize("name", [OLE, WORD_XML, WMF, ODT])
def test_each_scores_in_full_with_nothing_unread(shared, folder, tmp_path, name):
    (outcome,) = tarifnik.ingest(folder / name, db=tmp_path / "act.db", jobs=1)
    scores = score(shared, key_of(shared, name), tmp_path / "act.db").values()
    assert outcome.ok and all(each.right and not each.wrong + each.absent for each in scores)
    assert [each for each in entries((folder / name).read_bytes()) if each.fate in REPORTED] == []


@pytest.mark.slow
def test_flat_opc_keeps_its_objects(folder):
    docx = (folder / OLE).read_bytes()
    assert read(flat_opc(docx)) == read(docx)


def test_a_real_export_of_garant_opens(shared):
    layout = read((shared / "outside" / "legal-databases" / "pp1875-garant.odt").read_bytes())
    assert any("N 1875" in block.marked for block in layout.blocks[:3])


def with_broken(xml, number):
    return re.sub(rf'(name="wordml://{number}.wmz">)[^<]*', r"\1AAAA", xml)


def number_of_symbol_before_figure(xml):
    rows = (row for row in xml.split("<w:tr>") if "<w:t>0</w:t>" in row)
    return re.search(r"wordml://(\d+)", next(rows))[1]


@pytest.mark.slow
def test_a_broken_picture_costs_its_own_formula_or_row(folder):
    xml = (folder / WORD_XML).read_text("utf-8")
    whole = facts(extracted(xml))

    act = extracted(with_broken(xml, 2))
    (lost,) = whole - facts(act)
    assert "formula" in lost and facts(act) < whole and not errors(act)

    act = extracted(with_broken(xml, number_of_symbol_before_figure(xml)))
    assert [": value " in each for each in whole - facts(act)] == [True, True]
    assert facts(act) < whole and errors(act)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "part"), [(OLE, "word/embeddings/oleObject2.bin"), (ODT, "Object 2/content.xml")]
)
def test_a_cut_object_costs_no_more_than_its_formula(folder, name, part):
    parts = unzipped((folder / name).read_bytes())
    whole = facts(extracted(zipped(parts)))
    left = facts(extracted(zipped(parts | {part: parts[part][:100]})))
    assert left <= whole and len(whole - left) <= 1


@pytest.mark.parametrize(
    ("old", "new"),
    [("<v:imagedata ", '<v:imagedata cropright=".5" '), ('style="', 'style="position:absolute;')],
    ids=["cropped", "in front"],
)
def test_a_picture_that_is_not_shown_whole_in_its_line_is_not_read(folder, old, new):
    xml = (folder / WORD_XML).read_text("utf-8")
    opening, picture = xml[: xml.index("<w:body>")], re.search("<w:pict>.*?</w:pict>", xml, re.S)[0]

    def text(picture):
        body = f"<w:body><w:p><w:r>{picture}</w:r></w:p></w:body></w:wordDocument>"
        return printed(read((opening + body).encode()).blocks[0].marked)

    assert text(picture).startswith("Ц_{")
    assert text(picture.replace(old, new)) == "[picture]"


@pytest.mark.parametrize(
    ("mathml", "expected"),
    [
        ("<msubsup><mi>Ц</mi><mi>m</mi><mtext>ПУ</mtext></msubsup>", "Ц_{m}^{ПУ}"),
        ('<mfenced open="|" close="|"><mi>a</mi></mfenced>', "|a|"),
        ("<mi>a</mi><mphantom><mo>-</mo></mphantom>", "a"),
        ("<mfrac><mi>a</mi><mi>b</mi></mfrac>", "¤ab"),
        ("<menclose><mi>a</mi></menclose>", "¤a"),
    ],
)
def test_mathml_is_read_or_marked(mathml, expected):
    frame = f"<draw:frame><draw:object><math>{mathml}</math></draw:object></draw:frame>"
    (paragraph,) = read(open_text("=", {"=": frame})).blocks
    assert printed(paragraph.marked) == f"={expected}"
