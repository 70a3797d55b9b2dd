"""A page saved with its folder is one document, and nothing else on the disk is read for it."""

import io
import zipfile
from urllib.parse import quote

import pytest
from PIL import Image

from harness.bitmaps import saved
from ingest.pipeline.documents import Document, files_under, from_file, unpacked
from ingest.readers.web.mhtml import read_mhtml
from parsers.hints import Hints

PNG = saved(Image.new("L", (80, 20)))


def page(address, head=""):
    return f'<html>{head}<body><p>Ставка <img src="{address}"><i>скрыто</i></body></html>'.encode()


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def documents(path):
    return [each for file in files_under([path]) for each in from_file(file, Hints())]


def paragraph_of(document):
    return read_mhtml(document.content).blocks[0]


@pytest.mark.parametrize(
    ("folder", "address"),
    [
        ("Приказ 5_files", "./Приказ 5_files/image 1.png"),
        ("Приказ 5_files", quote("Приказ 5_files/image 1.png")),
        ("Приказ 5.files", quote("Приказ 5.files/image 1.png", encoding="cp1251")),
        ("Приказ 5.files", "Приказ 5.files\\image 1.png"),
    ],
)
def test_a_page_and_its_folder_are_one_document(tmp_path, folder, address):
    files = {"Приказ 5.htm": page(address), f"{folder}/image 1.png": PNG, f"{folder}/a.js": b";"}
    write(tmp_path, files)
    (document,) = documents(tmp_path)
    assert [run.embedded.bitmap for run in paragraph_of(document).runs if run.embedded] == [PNG]

    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(f"акты/{name}", content)
    (member,) = unpacked(Document("acts.zip", file.getvalue()))
    assert member.sha256 == document.sha256


def test_its_style_sheets_are_kept_with_it(tmp_path):
    html = page("a_files/1.png", '<link rel="stylesheet" href="a_files/s.css">')
    write(tmp_path, {"a.html": html, "a_files/1.png": PNG, "a_files/s.css": b"i{display:none}"})
    assert "скрыто" not in paragraph_of(*documents(tmp_path)).marked


@pytest.mark.parametrize(
    "address",
    [
        *("1.png", "b_files/1.png", "a_files/../1.png", "a_files/%2e%2e/1.png", "a_files/none.png"),
        *("{root}/1.png", "file://{root}/1.png", "a_files/{root}/1.png", "a_files/%00", "a_files/"),
    ],
)
def test_a_page_with_no_picture_in_its_own_folder_keeps_its_bytes(tmp_path, address):
    html = page(address.format(root=tmp_path))
    write(tmp_path, {"a.html": html, "1.png": PNG, "a_files/2.png": PNG, "b_files/1.png": PNG})
    assert [each.content for each in documents(tmp_path / "a.html")] == [html]


@pytest.mark.parametrize(("link", "target"), [("a_files", "b"), ("a_files/1.png", "b/1.png")])
def test_a_link_is_not_followed(linux, tmp_path, link, target):
    write(tmp_path, {"a.html": page("a_files/1.png"), "b/1.png": PNG})
    (tmp_path / link).parent.mkdir(exist_ok=True)
    (tmp_path / link).symlink_to(tmp_path / target)
    assert [each.content for each in documents(tmp_path / "a.html")] == [page("a_files/1.png")]


def test_documents_in_its_folder_and_a_folder_with_no_page_are_still_read(tmp_path):
    write(tmp_path, dict.fromkeys(("a.html", "a_files/act.pdf", "b_files/scan.png"), b"-"))
    assert {each.name for each in files_under([tmp_path])} == {"a.html", "act.pdf", "scan.png"}
