"""A document, printed as it was read, reads the same again."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import SHARED
from harness.facts import errors, extracted, facts
from ingest.readers import read
from ingest.readers.text.plain import read_text
from ingest.readers.text.transcript import transcript
from parsers.act import parse_act
from parsers.layout import Cell, Layout, LeftOut, Paragraph, Run, Script, Table
from schema.messages import Message
from schema.places import Place
from schema.validation import validate
from tests.support.acts import act

PATTERNS = ("typeset/*", "field/layouts/*")
COPIES = sorted(
    f"{path.parent.relative_to(SHARED).as_posix()}/{path.name}"
    for pattern in PATTERNS
    for path in SHARED.glob(pattern)
    if not ("scan" in path.name or path.suffix == ".json")
)
SOUND = act("Департамент по тарифам Приморского края")


def as_text(layout):
    return "\n".join(transcript(layout))


@pytest.mark.slow
@pytest.mark.parametrize("name", COPIES or ["absent"])
def test_each_copy_gives_the_same_records_as_text(shared, name):
    layout = read((shared / name).read_bytes())
    again = extracted(as_text(layout))
    assert (facts(again), errors(again)) == (facts(validate(parse_act(layout))), set())


def test_scripts_are_written_as_the_legal_databases_write_them():
    runs = (Run("Ставка Ц"), Run("j,m", Script.SUBSCRIPT), Run("СЕТ", Script.SUPERSCRIPT))
    assert as_text(Layout((Paragraph(runs, Place()),))) == "Ставка $Ц_{j,m}^{СЕТ}$"


WORDS = st.text('Цa1 $\\^_{}|<>/&#;*~"![]()', min_size=1, max_size=8)
RUNS = st.lists(WORDS.map(Run), max_size=2).map(tuple)


@given(RUNS, st.sampled_from(Script), st.text("Цa1,_+{}$", min_size=1, max_size=5))
def test_no_text_is_taken_for_markup(runs, script, index):
    cell = Cell((Paragraph((*runs, Run(index, script)), Place()),), Place())
    (table,) = read_text(as_text(Layout((Table(((cell, cell),)),)))).blocks
    assert [each.marked for each in table.rows[0]] == [cell.marked] * 2


def test_a_doubtful_figure_is_not_read_back_as_sound():
    *front, table = read(SOUND.encode()).blocks
    *above, (*labels, last) = table.rows
    doubted = Cell(last.paragraphs, last.place, doubt=Message("faint"))
    layout = Layout((*front, Table((*above, (*labels, doubted)))))
    assert errors(extracted(as_text(layout))) == {"figure_unreadable"}


def test_what_was_left_out_unread_is_unread_again():
    piece = LeftOut(Paragraph((Run("1905,35"),), Place()), Message("why"), excused=False)
    layout = Layout(read(SOUND.encode()).blocks, left_out=(piece,))
    assert errors(extracted(as_text(layout))) == {"figure_unread"}
