"""Labels that run up or down a narrow cell."""

import pytest

from ingest.readers import read
from tests.support.sheets import box, contents, sheet, table, text

pytestmark = pytest.mark.usefixtures("fonts")
BODY = ["ставка за содержание", "1,11", "2,22"]
GRID = table([["Показатель", "", ""], BODY])


def upright(x, *lines, degrees=90, **style):
    def step(canvas):
        canvas.translate(x, 272 if degrees == 90 else 298)
        canvas.rotate(degrees)
        for n, words in enumerate(lines):
            text(0, -11 * n, words, **style)(canvas)

    return step


@pytest.mark.parametrize("place", [{}, {"turned": 1}, {"turned": 3, "rotate": 90}], ids=str)
@pytest.mark.parametrize("degrees", [90, 270])
def test_they_are_read_into_their_cells(degrees, place):
    labels = upright(160, "менее", "670", "кВт", degrees=degrees), upright(260, "СН1")
    data = sheet(GRID, *labels, **place)
    assert contents(data) == [[["Показатель", "менее 670 кВт", "СН1"], BODY]]
    assert read(data).left_out == ()


@pytest.mark.parametrize(
    "steps",
    [
        [upright(160, "ВН", colour="white")],
        [upright(160, "ВН"), box(140, 271, 40, 27)],
        [upright(160, "Копия", colour="blue")],
        [upright(160, "Копия верна, подпись", degrees=270)],
        [upright(160, "3,33")],
    ],
    ids=["white", "covered", "coloured", "through cells", "a figure"],
)
def test_other_text_on_its_side_is_left_out(steps):
    data = sheet(GRID, *steps)
    assert contents(data)[0][0] == ["Показатель", "", ""]
    assert len(read(data).left_out) == 1
