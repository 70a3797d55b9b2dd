"""A footnote is a mark on its text, and a paragraph after the table that cites it."""

import pytest

from harness import specimen
from harness.office import open_text, word_file, word_paragraph
from ingest.readers import read
from parsers.layout import Table, printed

TEXT, FIGURE, NOTE = specimen("markup-one"), "0,54321", "Применяется с 1 сентября."


def word_note(kind, own=""):
    mark = f'<w:{kind}Reference w:id="7" w:customMarkFollows="{int(bool(own))}"/><w:t>{own}</w:t>'
    note = f'<w:{kind} w:id="7">{word_paragraph(own)}{word_paragraph(NOTE)}</w:{kind}>'
    return word_file(TEXT, {FIGURE: f"<w:r>{mark}</w:r>"}, **{f"{kind}s": note})


def open_note(own=""):
    citation = f'<text:note-citation text:label="{own}">i</text:note-citation>'
    body = f"<text:note-body><text:p>{NOTE}</text:p></text:note-body>"
    return open_text(TEXT, {FIGURE: f"<text:note>{citation}{body}</text:note>"})


@pytest.mark.parametrize(
    ("make", "label"),
    [
        (lambda: word_note("footnote"), "1"),
        (lambda: word_note("endnote"), "1"),
        (lambda: word_note("footnote", "**"), "**"),
        (open_note, "1"),
        (lambda: open_note("*"), "*"),
    ],
)
def test_a_note_follows_its_table(make, label):
    blocks = read(make()).blocks
    index, table = next((n, each) for n, each in enumerate(blocks) if isinstance(each, Table))
    assert f"{FIGURE}^{{{label}}}" in [printed(cell.marked) for cell in table.rows[-1]]
    assert blocks[index + 1].marked == f"<{label}> {NOTE}"
