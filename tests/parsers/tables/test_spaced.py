"""Where a line's figures begin, however its file has cut it into runs."""

import pytest

from parsers.layout import Paragraph, Run, Script
from parsers.tables.grid.spaced import split_line
from schema.places import Place

ROW = "Одноставочный тариф руб./МВт·ч 4 162,69"


def figures(*runs):
    line = Paragraph(tuple(Run(run) if isinstance(run, str) else run for run in runs), Place())
    return [(cell.marked, bool(cell.doubt)) for cell in split_line(line).figures]


def test_a_cut_anywhere_changes_nothing():
    for cut in range(len(ROW)):
        assert figures(ROW[:cut], ROW[cut:]) == [("4 162,69", False)]


def test_a_raised_footnote_mark_is_no_figure():
    assert figures(ROW, Run("1", Script.SUPERSCRIPT)) == [("4 162,69", False)]


def test_a_symbols_index_is_no_figure():
    assert figures("Ц", Run("m,1", Script.SUBSCRIPT)) == []


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("НН руб./МВт·ч З 341,12", ("341,12", True)),
        ("НН руб./МВт·ч 1O 341,12", ("341,12", True)),
        ("НН руб./МВт·ч \ufffd 341,12", ("\ufffd 341,12", False)),
        ("СН I 893,28", ("893,28", False)),
    ],
)
def test_damaged_thousands_do_not_pass_for_the_end_of_the_label(line, expected):
    assert figures(line) == [expected]
