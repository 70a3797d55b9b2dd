"""Running Tesseract: what it is given, and what is said when it fails. Scripts stand in for it."""

import logging
import sys
import tempfile

import cv2
import pytest
from PIL import Image, ImageDraw

from harness.scans import saved
from ingest.limits import SECONDS, Limit
from ingest.readers import read
from ingest.readers.aids import ReaderAids
from schema.errors import MissingProgramError, RefusedError

pytestmark = pytest.mark.usefixtures("linux")

LANGUAGES = 'case "$*" in *--list-langs) echo rus eng; exit;; --version) exit;; esac\n'
# Like Tesseract on Windows, it opens no path that is not ASCII. It reads every line as one word.
ASCII_ONLY = """
import os, sys

def opened(path):
    if not (path.isascii() and os.path.exists(path)):
        sys.exit(f"cannot open {path}")

def option(name, default=None):
    return sys.argv[sys.argv.index(name) + 1] if name in sys.argv else default

if not "".join(sys.argv[1:]).isascii():
    sys.exit("an argument is not ASCII")
if "--version" in sys.argv:
    sys.exit()
data = option("--tessdata-dir", os.path.join(os.path.dirname(sys.argv[0]), "tessdata"))
opened(os.path.join(data, option("-l", "rus") + ".traineddata"))
if "--list-langs" in sys.argv:
    print("rus eng")
    sys.exit()
for name in sys.stdin:
    opened(name.strip())
    print(1, *[0] * 11, sep="\\t")
    print(5, *[0] * 9, 95, "word", sep="\\t", flush=True)
"""


@pytest.fixture(scope="module")
def scan():
    picture = Image.new("L", (600, 850), "white")
    ImageDraw.Draw(picture).text((60, 100), "some words on a page", "black", font_size=14)
    return saved([picture], "PNG")


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def install(script, folder=tmp_path, shell="/bin/sh"):
        program = folder / "tesseract"
        program.write_text(f"#!{shell}\n{script}\n")
        program.chmod(0o755)
        monkeypatch.setenv("TARIFNIK_TESSERACT", str(program))

    monkeypatch.delenv("TESSDATA_PREFIX", raising=False)
    return install


@pytest.fixture
def under_a_cyrillic_name(stand_in, tmp_path, monkeypatch):
    home = tmp_path / "Иван"
    (home / "tessdata").mkdir(parents=True)
    for language in ("rus", "eng"):
        (home / "tessdata" / f"{language}.traineddata").touch()
    monkeypatch.setattr(tempfile, "tempdir", str(home))
    stand_in(ASCII_ONLY, home, sys.executable)


def test_it_is_given_no_path_that_is_not_ascii(scan, under_a_cyrillic_name):
    assert [block.marked for block in read(scan).blocks] == ["word"]


def test_the_log_says_whether_a_page_came_from_the_cache(scan, under_a_cyrillic_name, caplog):
    caplog.set_level(logging.INFO, "tarifnik")
    aids = ReaderAids()
    layout = read(scan, aids)
    assert "page 1: recognising it, turned by" in caplog.text
    assert "cache" not in "".join(caplog.messages)
    assert read(scan, ReaderAids(recall=aids.recognised.get)) == layout
    assert "page 1: recognised before, and taken from the cache" in caplog.text


def test_the_callers_opencv_keeps_its_threads(scan, under_a_cyrillic_name, request):
    before = cv2.getNumThreads()
    request.addfinalizer(lambda: cv2.setNumThreads(before))
    cv2.setNumThreads(3)
    read(scan)
    assert cv2.getNumThreads() == 3


@pytest.mark.parametrize("opening", ["", LANGUAGES], ids=["at once", "on a page"])
def test_a_failure_is_told_in_its_own_words(scan, stand_in, opening):
    stand_in(f"{opening}echo no data >&2; echo giving up >&2; exit 3")
    with pytest.raises(RefusedError) as refusal:
        read(scan)
    assert str(refusal.value) == "Tesseract failed with exit status 3: no data"
    assert refusal.value.details == "no data\ngiving up"


def test_a_hang_is_not_called_a_failure(scan, stand_in, monkeypatch):
    stand_in(f"{LANGUAGES}exec sleep 60")
    monkeypatch.setattr("ingest.limits.SECONDS", Limit(1, SECONDS.of))
    with pytest.raises(RefusedError, match="did not finish a page in time"):
        read(scan)


def test_a_missing_language_is_named(scan, stand_in):
    stand_in("echo eng osd")
    with pytest.raises(MissingProgramError, match="has no data for rus:"):
        read(scan)


def test_one_that_cannot_be_started_is_named(scan, stand_in):
    stand_in("", shell="/absent")
    with pytest.raises(MissingProgramError, match="tesseract cannot be started"):
        read(scan)


def test_its_absence_names_the_setting(scan, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("TARIFNIK_TESSERACT", raising=False)
    with pytest.raises(MissingProgramError, match="set TARIFNIK_TESSERACT"):
        read(scan)
