"""Word 2003 XML, flat OPC and flat ODT read as their zipped twins do."""

import base64
import re

import pytest

from harness import specimen
from harness.facts import published
from harness.office import open_text, unzipped, word_paragraph, zipped
from harness.typeset import to_docx
from ingest.readers import read
from parsers.layout import printed
from schema.errors import RefusedError

TEXT = specimen("markup-one")


def word_2003(body, styles=""):
    names = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("w", "wx", "aml", "v"))
    inside = f"<w:styles>{styles}</w:styles><w:body><wx:sect>{body}</wx:sect></w:body>"
    return f"<w:wordDocument {names}>{inside}</w:wordDocument>".encode()


def without_declaration(xml):
    return re.sub(r"<\?xml.*?\?>", "", xml.decode())


def flat_opc(docx):
    parts = ""
    for name, content in unzipped(docx).items():
        if name.endswith((".xml", ".rels")):
            inside = f"<pkg:xmlData>{without_declaration(content)}</pkg:xmlData>"
        else:
            inside = f"<pkg:binaryData>{base64.encodebytes(content).decode()}</pkg:binaryData>"
        parts += f'<pkg:part pkg:name="/{name}">{inside}</pkg:part>'
    return f'<pkg:package xmlns:pkg="urn:pkg">{parts}</pkg:package>'.encode()


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def annotation(kind, content):
    inside = f"<aml:content>{content}</aml:content>"
    return f'<aml:annotation w:type="Word.{kind}">{inside}</aml:annotation>'


def cell(text, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{word_paragraph(text)}</w:tc>"


def lines(layout):
    return [printed(block.marked) for block in layout.blocks]


def left_out(layout):
    return {each.paragraph.marked: each.excused for each in layout.left_out}


def test_flat_opc_is_its_docx():
    docx = to_docx(TEXT)
    assert read(flat_opc(docx)) == read(docx)


def test_flat_odt_is_its_odt():
    odt = open_text(TEXT, {})
    flat = unzipped(odt)["content.xml"].replace(b"document-content", b"document")
    flat = flat.replace(b">", b' office:mimetype="application/vnd.oasis.opendocument.text">', 1)
    assert published(flat) == published(odt) != set()


def test_what_is_deleted_hidden_or_a_comment_is_left_out():
    pieces = (
        annotation("Deletion", "<w:r><w:delText>1,11</w:delText></w:r>"),
        annotation(
            "Insertion", run("2,22", annotation("Formatting", "<w:rPr><w:vanish/></w:rPr>"))
        ),
        run("3,33", '<w:rStyle w:val="unseen"/>'),
        f"<w:r>{annotation('Comment', word_paragraph('4,44'))}</w:r>",
    )
    style = '<w:style w:type="character" w:styleId="unseen"><w:rPr><w:vanish/></w:rPr></w:style>'
    layout = read(word_2003(f"<w:p>{''.join(pieces)}</w:p>", style))
    assert lines(layout) == ["2,22"]
    assert left_out(layout) == {"1,11": True, "3,33": True, "4,44": True}


def test_cells_are_merged_and_a_deleted_row_is_dropped():
    rows = (
        cell("a", '<w:vmerge w:val="restart"/>') + cell("b") + cell("", "<w:hmerge/>"),
        cell("", "<w:vmerge/>") + cell("c") + cell("d"),
        f"<w:trPr>{annotation('Deletion', '')}</w:trPr>{cell('1,11')}",
    )
    body = "".join(f"<w:tr>{row}</w:tr>" for row in rows)
    (table,) = read(word_2003(f"<w:tbl>{body}</w:tbl>")).blocks
    assert [[(each.marked, each.span) for each in row] for row in table.rows] == [
        [("a", 1), ("b", 2)],
        [("a", 1), ("c", 1), ("d", 1)],
    ]


def test_notes_follow_their_paragraph_and_margins_are_accounted_for():
    note = f"<w:r><w:footnote>{word_paragraph('без НДС')}</w:footnote></w:r>"
    margins = f"<w:hdr>{word_paragraph('Лист 2')}</w:hdr><w:ftr>{word_paragraph('5,55')}</w:ftr>"
    listed = '<w:listPr><w:ilvl w:val="0"/><w:ilfo w:val="1"/></w:listPr>'
    body = f"<w:p><w:pPr>{listed}<w:sectPr>{margins}</w:sectPr></w:pPr>{run('Тариф')}{note}</w:p>"
    layout = read(word_2003(body))
    assert lines(layout) == ["1. Тариф^{1}", "<1> без НДС"]
    assert left_out(layout) == {"Лист 2": True, "5,55": False}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (word_2003(word_paragraph("a"))[:-9], "Word XML file is cut"),
        (b'<w:wordDocument xmlns:w="urn:w"/>', "has no body"),
        (flat_opc(zipped({"a.xml": b"<a/>"})), "has no word/document.xml"),
    ],
    ids=["cut", "empty", "another package"],
)
def test_a_broken_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(RefusedError, match=cause):
        read(data)
