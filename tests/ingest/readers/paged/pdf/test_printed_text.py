"""A text copy that was printed to PDF: its tables are lines, and pages break anywhere in them."""

import io
import random

import pytest
from reportlab.pdfgen.canvas import Canvas

from harness.carriers import printed
from ingest.readers import read
from parsers.layout import Paragraph, Table
from parsers.tables.grid.lines import raw_text

BOX = """\
┌──────────────────┬─────────┐
│ Наименование     │  Тариф  │
├──────────────────┼─────────┤
│ Одноставочный    │ 1,12273 │
└──────────────────┴─────────┘"""


def pages(*contents, font="Helvetica", strokes=()):
    """Each page is its lines: how far each is from the left and from the top, and its text."""
    canvas = Canvas(io.BytesIO(), (400, 600))
    for lines in contents:
        canvas.setFont(font, 10)
        for x, y, text in lines:
            canvas.drawString(x, 600 - y, text)
        for x, y, right, bottom in strokes:
            canvas.line(x, 600 - y, right, 600 - bottom)
        canvas.showPage()
    return read(canvas.getpdfdata())


def texts(layout):
    return [block.marked for block in layout.blocks]


def test_a_drawn_table_has_its_spaces_again(fonts):
    layout = read(printed(BOX, True, random.Random(0)))
    assert "\n".join(map(raw_text, layout.blocks)) == BOX


def test_cells_that_are_placed_in_a_fixed_pitch_font_are_still_cells():
    row = [(20, 200, "Maintenance"), (163, 200, "1,25"), (244, 200, "2,50")]
    assert isinstance(pages(row, font="Courier").blocks[0], Table)


def test_a_running_line_is_dropped_with_the_page_number():
    def page(number):
        return [(40, 30, "Saved from a database"), (40, 300, "Text"), (200, 580, str(number))]

    assert texts(pages(page(1), page(2), page(3))) == ["Text"] * 3


@pytest.mark.parametrize("line", ["209,40", "1 01.01.2026 Others 634,41", "CH 1"])
def test_a_row_at_the_top_of_every_page_is_kept(line):
    assert texts(pages(*[[(40, 30, line), (40, 300, "Text")]] * 3)).count(line) == 3


def test_words_that_fall_in_the_margin_at_different_heights_are_kept():
    contents = ([(40, y, "Maintenance rate")] for y in (20, 40, 60))
    assert texts(pages(*contents)) == ["Maintenance rate"] * 3


def test_a_whole_figure_that_opens_a_page_is_no_page_number():
    assert texts(pages([(40, 30, "193"), (40, 42, "Notes")])) == ["193", "Notes"]


def test_a_crossed_figure_in_a_line_of_text_is_not_left_legible():
    layout = pages([(40, 300, "Single rate 4 162,69")], strokes=[(60, 280, 160, 320)])
    (line,) = layout.blocks
    assert (
        isinstance(line, Paragraph)
        and line.marked == "Single rate 4 \ufffd\ufffd\ufffd,\ufffd\ufffd"
    )
