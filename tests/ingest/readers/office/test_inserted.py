"""A file that Word shows as part of its text is read there, or stays unread with the cause."""

import pytest

from harness import specimen
from harness.facts import entries, errors, extracted, facts, published
from harness.office import RELATIONSHIP, unzipped, zipped
from harness.typeset import to_docx, to_html

pytestmark = pytest.mark.slow

TEXT = specimen("markup-one")
FRONT, _, APPENDIX = TEXT.partition("\nПриложение\n")
APPENDIX = f"Приложение\n{APPENDIX}"


def inserting(text, content, times=1):
    parts = unzipped(to_docx(text))
    chunk = b'<w:altChunk r:id="chunk"/>' * times
    body, links = "word/document.xml", "word/_rels/document.xml.rels"
    parts[body] = parts[body].replace(b"<w:sectPr", chunk + b"<w:sectPr")
    link = f'<Relationship Id="chunk" Type="{RELATIONSHIP}/aFChunk" Target="/chunk.dat"/></'
    parts[links] = parts[links].replace(b"</", link.encode())
    return zipped(parts | {"chunk.dat": content})


def as_mhtml(text):
    return f"MIME-Version: 1.0\nContent-Type: text/html; charset=utf-8\n\n{to_html(text)}".encode()


def nested(text, depth):
    return inserting("", nested(text, depth - 1)) if depth else text.encode()


def unread(document):
    return [entry.reason for entry in entries(document) if entry.fate == "unread"]


@pytest.mark.parametrize(
    ("written", "part"),
    [
        (to_docx, 1),
        (lambda text: to_html(text).encode(), 1),
        (as_mhtml, 1),
        (str.encode, 1),
        (lambda text: nested(text, 2), 3),
    ],
)
def test_an_inserted_appendix_is_read_in_its_place(written, part):
    act = extracted(inserting(FRONT, written(APPENDIX)))
    assert (facts(act), errors(act)) == (published(TEXT), set())
    assert all(str(v.place).startswith(f"part {part}, ") for v in act.appendices[0].values)


@pytest.mark.parametrize(
    ("content", "times", "cause"),
    [
        (b"PK\3\4 cut", 1, "corrupt"),
        (b"%PDF-1.4", 1, "Word does not show"),
        (nested("Конец", 3), 1, "3 inserted files, one inside another"),
        ("Конец".encode(), 201, "200 files inserted"),
    ],
    ids=["broken", "no text", "too deep", "too many"],
)
def test_one_that_cannot_be_read_says_why(content, times, cause):
    document = inserting(TEXT, content, times)
    (reason,) = unread(document)
    assert cause in reason
    assert published(document) == published(TEXT)
