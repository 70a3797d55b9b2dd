"""Text, HTML, Word files and archives, as people really save them."""

import io
import subprocess

import docx
import pytest

from harness import specimen
from harness.facts import errors, extracted, facts, published
from harness.typeset import to_docx, to_html
from ingest.programs import find_program
from ingest.readers import read
from ingest.readers.containers.archive import members
from parsers.layout import printed
from schema.errors import RefusedError
from tests.support.containers import zipped

TEXT = specimen("ark")
PLAIN = TEXT.replace("«", '"').replace("»", '"').replace("№", "N")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp866", "koi8-r"],
)
def test_any_encoding_and_line_end(encoding, ending):
    assert published(PLAIN.replace("\n", ending).encode(encoding)) == published(TEXT)


def test_trailing_tabs_make_no_difference():
    padded = "\n".join(
        line + "\t" * (6 - line.count("\t")) if "\t" in line else line for line in TEXT.split("\n")
    )
    assert published(padded) == published(TEXT)


@pytest.mark.parametrize("declared", ["", "windows-1251", "utf-8", "no-such-thing"])
def test_html_in_a_declared_undeclared_or_misdeclared_encoding(declared):
    page = to_html(TEXT).replace("<body>", f'<meta charset="{declared}"><body>')
    assert published(page.encode("cp1251")) == published(TEXT)


def test_html_inside_a_layout_table_with_struck_and_hidden_text():
    page = to_html(TEXT).replace("91,02", '<s>90,00</s>91,02<span style="display: none">7</span>')
    page = page.replace("<body>", "<body><table><tr><td>").replace(
        "</body>", "</td></tr></table></body>"
    )
    assert published(page) == published(TEXT)


def test_an_html_table_inside_markdown_keeps_its_line_numbers():
    layout = read(b"one\n\n<table>\n<tr><td rowspan=2>a<td>$C_m^{x}$\n<tr><td>c</table>")
    assert [
        [(printed(c.marked), c.place.line, c.continued) for c in row]
        for row in layout.blocks[1].rows
    ] == [
        [("a", 4, False), ("C_{m}^{x}", 4, False)],
        [("a", 4, True), ("c", 5, False)],
    ]


def test_formulas_as_pictures_are_unreadable_and_figures_are_still_read():
    act = extracted(to_html(TEXT, pictures=True))
    assert facts(act) == {fact for fact in published(TEXT) if "formula" not in fact}
    assert ({f.status for f in act.appendices[0].formulas}, errors(act)) == ({"unreadable"}, set())


def test_word_scripts_as_runs():
    assert published(to_docx(TEXT, equations=False)) == published(TEXT)


def test_word_cells_merged_down_and_deleted_text():
    document, file = docx.Document(), io.BytesIO()
    table = document.add_table(2, 2)
    table.cell(0, 0).merge(table.cell(1, 0)).text = "руб./МВт·ч"
    table.cell(1, 1).paragraphs[0].add_run("5,00").font.strike = True
    table.cell(1, 1).paragraphs[0].add_run("6,00")
    document.save(file)
    assert [cell.marked for cell in read(file.getvalue()).blocks[0].rows[1]] == [
        "руб./МВт·ч",
        "6,00",
    ]


@pytest.mark.parametrize("kind", ["doc", "rtf"])
def test_doc_and_rtf_through_libreoffice(desk, libreoffice, kind):
    source = desk.save("act.docx", to_docx(TEXT, equations=False))
    profile = f"-env:UserInstallation={(desk.folder / 'profile').as_uri()}"
    subprocess.run(
        [libreoffice, profile, "--headless", "--convert-to", kind, source],
        cwd=desk.folder,
        check=True,
    )
    converted = source.with_suffix(f".{kind}")
    assert published(converted.read_bytes()) == published(TEXT)
    assert "needs LibreOffice" in desk.run("ingest", converted, status=1, env={"PATH": ""}).stderr


def test_an_archive_with_windows_names_and_misleading_endings(desk):
    data = zipped({"NNNNNN.pdf": to_docx(TEXT), "../../up.txt": specimen("jewish"), "a.sig": "x"})
    result = desk.ingest(data.replace(b"NNNNNN", "Приказ".encode("cp866")), "acts.bin")
    assert "2 published" in result.stdout
    assert desk.sql("select name from documents") == [("Приказ.pdf",), ("up.txt",)]
    assert sorted(path.name for path in desk.folder.iterdir()) == ["acts.bin", "tariffs.db"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \n", "empty"),
        (bytes(range(256)) * 9, "binary data"),
        (TEXT.encode()[:1001] + b"\xd0", "line 11: the UTF-8 text is cut"),
        (to_docx("Текст")[:900], "cut or corrupt"),
        (zipped({"word/document.xml": "<w:p>"}), "DOCX file is cut or corrupt: word/document.xml"),
        (to_html(TEXT).encode().partition(b"91,02")[0] + b"91,0", "HTML is cut"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        (b"Rar!\x1a\x07", "RAR"),
        (b"\x89PNG\r\n\x1a\n", "picture is cut"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_files_are_refused_with_their_cause(data, cause):
    with pytest.raises(RefusedError, match=cause):
        read(data)


def test_a_program_is_found_in_its_per_user_windows_folder(tmp_path, monkeypatch, linux):
    program = tmp_path / "Programs" / "Tesseract-OCR" / "tesseract"
    program.parent.mkdir(parents=True)
    program.touch(0o755)
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    assert find_program("tesseract", "Tesseract-OCR") == str(program)


def test_the_log_has_the_format_the_encoding_and_what_was_left_out(caplog):
    caplog.set_level("INFO", "tarifnik")
    page = "<html><p>Тарифы на электроэнергию<p hidden>черновик".encode("koi8-r")
    ((_, content),) = members(zipped({"act.html": page, "Thumbs.db": "x", "act.sig": "x"}))
    read(content)
    for decision in (
        "'Thumbs.db' in the archive is skipped: its name",
        "'act.sig' in the archive is skipped: a signature",
        "encoding: koi8-r, by the frequency of Russian letters",
        "format: html",
        "line 1: 'черновик' is hidden",
    ):
        assert decision in caplog.text
