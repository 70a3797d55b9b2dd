"""ODT, MHTML, 7z and signed files; and what is refused, by its true name."""

import base64
import gzip
import sys

import pytest

from harness import specimen
from harness.facts import codes, extracted, facts, published
from harness.typeset import to_docx, to_html
from ingest.readers import read
from ingest.readers.containers.sevenzip import files_of_7z
from ingest.readers.formats import sniff
from ingest.sources.listing import read_listing
from parsers.layout import printed
from schema.errors import RefusedError
from tests.support.containers import (
    odt_body,
    opendocument,
    signed,
    streamed,
    to_7z,
    to_mhtml,
    zipped,
)
from tests.support.workbooks import entries, to_ods, to_xls, to_xlsx, to_xml

TEXT = specimen("transmission-stacked")
DATA = TEXT.encode()
STYLES = "".join(
    f'<style:style style:name="{name}" style:family="text" style:parent-style-name="{parent}">'
    f"<style:text-properties {properties}/></style:style>"
    for name, parent, properties in (
        ("struck", "", 'style:text-line-through-style="solid"'),
        ("heir", "struck", ""),
        ("restored", "struck", 'style:text-line-through-style="none"'),
        ("hidden", "", 'text:display="none"'),
        ("raised", "", 'style:text-position="super 58%"'),
        ("lowered", "", 'style:text-position="-33% 58%"'),
    )
)


def span(style, text):
    return f'<text:span text:style-name="{style}">{text}</text:span>'


def boxed(blocks):
    cell = f"<table:table-cell>{blocks}</table:table-cell>"
    return f"<table:table><table:table-row>{cell}</table:table-row></table:table>"


@pytest.mark.parametrize(
    "old", [span("heir", "9,99999"), span("hidden", "9,99999"), '<text:change text:change-id="c"/>']
)
def test_odt_leaves_out_struck_hidden_and_deleted_figures(old):
    changes = (
        '<text:tracked-changes><text:changed-region text:id="c"><text:deletion>'
        "<text:p>9,99999</text:p></text:deletion></text:changed-region></text:tracked-changes>"
    )
    body = odt_body(TEXT).replace("2,21722", old + span("restored", "2,21722"))
    act = extracted(opendocument("text", changes * ("change" in old) + body, STYLES))
    assert facts(act) == published(TEXT) and "figures_left_out" in codes(act)


def test_odt_tables_inside_tables():
    figure = "<text:p>2,21722</text:p>"
    body = boxed(odt_body(TEXT).replace(figure, boxed(figure)))
    assert published(opendocument("text", body)) == published(TEXT)


def test_odt_scripts_formulas_and_numbered_items():
    formula = "<math><msub><mi>Т</mi><mi>j</mi></msub></math>"
    body = (
        f"<text:list><text:list-item><text:p>Ц{span('lowered', 'm')}{span('raised', 'СЕТ')} "
        '<draw:frame><draw:object href="./f"/></draw:frame></text:p></text:list-item></text:list>'
    )
    (paragraph,) = read(opendocument("text", body, STYLES, {"f/content.xml": formula})).blocks
    assert printed(paragraph.marked) == "1. Ц_{m}^{СЕТ} Т_{j}"


def test_mhtml_with_its_style_sheet():
    page = to_html(TEXT).replace("2,21722", '<i class="old">9,99999</i>2,21722')
    page = page.replace("<body>", '<link rel="stylesheet" href="../site.css"><body>')
    assert published(to_mhtml(page, ".old {display: none}")) == published(TEXT)


def pem(data):
    return b"-----BEGIN CMS-----\r\n" + base64.encodebytes(data) + b"-----END CMS-----\r\n"


@pytest.mark.parametrize(
    "wrap",
    [
        signed,
        streamed,
        lambda data: pem(signed(data)),
        lambda data: base64.b64encode(streamed(data)),
        lambda data: base64.encodebytes(signed(data)).decode().encode("utf-16"),
        lambda data: streamed(pem(signed(data))),
    ],
)
def test_a_signed_file_in_any_encoding(wrap):
    assert published(wrap(to_docx(TEXT))) == published(TEXT)


def test_signatures_in_a_folder_are_passed_over_unless_they_hold_the_act(desk):
    (desk.folder / "in").mkdir()
    desk.save("in/detached.sig", signed(None))
    desk.save("in/acts.zip.sig", streamed(zipped({"a.sig": signed(DATA), "b.sig": signed(None)})))
    assert "1 document: 1 published" in desk.run("ingest", "in").stdout


def test_7z_whole_cut_and_without_its_library(desk):
    data = to_7z(desk, {"Приказ.txt": DATA, "Thumbs.db": b"x"})
    desk.ingest(data, "acts.bin")
    assert desk.sql("select name from documents") == [("Приказ.txt",)]
    assert "7z archive is cut or corrupt" in desk.ingest(data[:-40], status=1).stderr
    absent = {"LIBARCHIVE": str(desk.folder / "absent")}
    assert "needs libarchive" in desk.ingest(data, status=1, env=absent).stderr


def test_7z_on_windows_gets_advice_that_can_be_followed_there(monkeypatch):
    monkeypatch.setitem(sys.modules, "libarchive", None)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(RefusedError, match="unpack it with 7-Zip"):
        files_of_7z(b"7z")


def package(main_type):
    return zipped({"[Content_Types].xml": f'<Override ContentType="application/vnd.{main_type}"/>'})


def test_a_docx_is_known_by_its_content_types():
    assert (
        sniff(package("openxmlformats-officedocument.wordprocessingml.document.main+xml")) == "docx"
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (signed(None), "detached signature"),
        (pem(signed(None)), "detached signature"),
        (signed(DATA)[:-200], "signed file is cut"),
        (streamed(DATA)[:-200], "signed file is cut"),
        (pem(signed(DATA))[:-200], "signed file is cut"),
        (signed(DATA).replace(b"\x01\x07\x02", b"\x01\x07\x03"), "encrypted"),
        (to_mhtml(to_html(TEXT))[:-400], "MHTML file is cut"),
        (b"MIME-Version: 1.0\nContent-Type: text/plain\n\nHello", "e-mail"),
        (opendocument("text", "<text:p>"), "ODT file is cut or corrupt: content.xml"),
        (
            opendocument("text", "", more={"META-INF/manifest.xml": "<encryption-data/>"}),
            "encrypted",
        ),
        (opendocument("presentation", ""), "presentation"),
        (package("openxmlformats-officedocument.presentationml.presentation.main+xml"), "PPTX"),
        (package("ms-package.xps-fixeddocumentsequence+xml"), "XPS"),
        (package("ms-excel.sheet.binary.macroEnabled.main"), "XLSB"),
        (gzip.compress(DATA), "gzip"),
        (b"AT&TFORM\0\0", "DjVu"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_refused_is_refused_with_its_cause(data, cause):
    with pytest.raises(RefusedError, match=cause):
        read(data)


def test_every_format_is_ingested_reparsed_and_reviewed(desk):
    def text(number):  # An act of its own, with one figure to review.
        return TEXT.replace("0/2", f"{number}/2").replace("2,21722", f"неясно{number}")

    writers = [
        *(lambda own, w=w: w(entries(own)) for w in (to_xlsx, to_xls, to_ods, to_xml)),
        lambda own: opendocument("text", odt_body(own)),
        lambda own: to_mhtml(to_html(own)),
        lambda own: streamed(to_docx(own)),
    ]
    (desk.folder / "in").mkdir()
    for number, write in enumerate(writers, 1):
        desk.save(f"in/{number}.pdf", write(text(number)))
    desk.run("ingest", "in", status=1)
    formats = [name for (name,) in desk.sql("select format from documents order by name")]
    assert formats == ["xlsx", "xls", "ods", "xml_spreadsheet", "odt", "mhtml", "docx"]
    assert desk.run("reparse", status=None).stdout.count("read as before") == len(writers)
    desk.run("review", "--output", "review.html")
    page = (desk.folder / "review.html").read_text("utf-8")
    assert all(f">неясно{number}<" in page for number in range(1, len(writers) + 1))


def test_a_listing_leads_to_the_new_formats_and_not_to_signatures_beside_files():
    acts = ["a.xlsx", "b.xls", "c.ods", "d.odt", "e.mht", "f.7z", "g.pdf.sig", "h.pdf"]
    links = "".join(f'<p><a href="{name}">Скачать</a>' for name in (*acts, "h.pdf.sig", "h.sig"))
    listed, _ = read_listing(links, "http://localhost/")
    assert [each.url.rpartition("/")[2] for each in listed] == acts
