"""A Word file says what Word shows of it."""

import io
import zipfile

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from harness import specimen
from harness.facts import codes, errors, extracted, facts, published
from harness.typeset import to_docx

TEXT = specimen("markup-one")
FIGURE = "0,54321"
STYLES = {
    "Gone": (WD_STYLE_TYPE.CHARACTER, "hidden", None),
    "GoneToo": (WD_STYLE_TYPE.CHARACTER, None, "Gone"),
    "Old": (WD_STYLE_TYPE.CHARACTER, "strike", None),
    "Mark": (WD_STYLE_TYPE.CHARACTER, "superscript", None),
    "OldLine": (WD_STYLE_TYPE.PARAGRAPH, "strike", None),
}


def edited(edit):
    document, file = docx.Document(io.BytesIO(to_docx(TEXT))), io.BytesIO()
    for name, (kind, switch, base) in STYLES.items():
        style = document.styles.add_style(name, kind)
        style.base_style = base and document.styles[base]
        if switch:
            setattr(style.font, switch, True)
    row = document.tables[0].rows[-1]
    edit(row, next(cell for cell in row.cells if cell.text == FIGURE))
    document.save(file)
    return file.getvalue()


def with_cell(*runs, paragraph="", cell=""):
    """The specimen with one figure's cell made of these runs: properties and text."""
    body = "".join(f"<w:r><w:rPr>{own}</w:rPr><w:t>{text}</w:t></w:r>" for own, text in runs)

    def edit(_, target):
        xml = f"<w:tc {nsdecls('w')}><w:tcPr>{cell}</w:tcPr><w:p><w:pPr>{paragraph}</w:pPr>{body}"
        target._tc.getparent().replace(target._tc, parse_xml(xml + "</w:p></w:tc>"))

    return extracted(edited(edit))


@pytest.mark.parametrize(
    "unseen",
    [
        "<w:vanish/>",
        '<w:strike w:val="on"/>',
        "<w:dstrike/>",
        '<w:rStyle w:val="GoneToo"/>',
        '<w:rStyle w:val="Old"/>',
        '<w:color w:val="FFFFFF"/>',
        '<w:sz w:val="2"/>',
    ],
)
def test_an_unseen_figure_is_left_out_with_a_warning(unseen):
    act = with_cell((unseen, "0,"), (unseen, "11111"), ("", FIGURE))
    assert (facts(act), codes(act)) == (published(TEXT), {"figures_left_out"})


@pytest.mark.parametrize(
    ("run", "around"),
    [
        ('<w:strike w:val="off"/><w:dstrike w:val="0"/><w:vanish w:val="false"/>', {}),
        ('<w:rStyle w:val="Gone"/><w:vanish w:val="0"/>', {}),
        ('<w:rStyle w:val="Old"/>', {"paragraph": '<w:pStyle w:val="OldLine"/>'}),
        ("", {"paragraph": "<w:rPr><w:vanish/></w:rPr>"}),
        ('<w:color w:val="FF0000"/>', {}),
        ('<w:color w:val="FFFFFF"/>', {"cell": '<w:shd w:val="clear" w:fill="003366"/>'}),
    ],
)
def test_a_figure_that_is_seen_is_read(run, around):
    act = with_cell((run, FIGURE), **around)
    assert (facts(act), codes(act)) == (published(TEXT), set())


def test_a_mark_raised_by_its_style_is_no_digit():
    assert facts(with_cell(("", FIGURE), ('<w:rStyle w:val="Mark"/>', "2"))) == published(TEXT)


def test_a_figure_struck_by_its_paragraphs_style_with_no_other_is_held():
    act = with_cell(("", FIGURE), paragraph='<w:pStyle w:val="OldLine"/>')
    assert errors(act) == {"figure_unreadable"}
    assert facts(act) == {fact for fact in published(TEXT) if "543.21" not in fact}


def test_a_struck_row_is_no_row():
    def strike(row, _):
        for cell in row.cells[1:]:
            cell.paragraphs[0].style = "OldLine"

    act = extracted(edited(strike))
    assert facts(act) == {fact for fact in published(TEXT) if "Образец" not in fact}
    assert codes(act) == {"figures_left_out"}


def test_a_figure_in_a_table_of_its_own_stays_in_its_column():
    def nest(_, cell):
        cell.text = ""
        cell.add_table(1, 1).cell(0, 0).text = FIGURE

    assert published(edited(nest)) == published(TEXT)


def test_the_main_part_may_have_any_name():
    renamed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(to_docx(TEXT))) as source,
        zipfile.ZipFile(renamed, "w") as target,
    ):
        for name in source.namelist():
            content = source.read(name).replace(b"word/document.xml", b"word/document2.xml")
            target.writestr(name.replace("document.xml", "document2.xml"), content)
    assert published(renamed.getvalue()) == published(TEXT)
