"""Figures that a narrow column wraps, in text that is aligned by spaces."""

import textwrap
from itertools import zip_longest

import pytest

from harness.facts import errors, with_fate
from tests.parsers.tables.test_cuts import amounts
from tests.parsers.tables.test_layouts import HEAD, TARIFFS, act_of

UPKEEP = ("709508,67", "1193992,93", "1350256,96", "1733767,08")
LOSSES = ("149,86", "455,58", "573,53", "790,51")
SINGLE = ("1,52605", "2,41159", "3,69991", "4,28074")
EXPECTED = {figure.replace(",", ".") for figure in (*UPKEEP, *LOSSES)}
EXPECTED |= {"1526.05", "2411.59", "3699.91", "4280.74"}


def table(width, align="top", justify=str.ljust, upkeep=UPKEEP):
    rows = [
        ("№ п/п", "Показатель", "Единица измерения", "ВН", "СН-I", "СН-II", "НН"),
        ("1.", "Одноставочный тариф", "руб./кВт·ч", *SINGLE),
        ("2.", "ставка на оплату потерь в электрических сетях", "руб./МВт·ч", *LOSSES),
        ("3.", "ставка за содержание электрических сетей", "руб./ МВт·мес.", *upkeep),
    ]
    widths, lines = (5, 18, 10, *[width] * 4), []
    for number, row in enumerate(rows):
        cells = [textwrap.wrap(text, size) for text, size in zip(row, widths, strict=True)]
        spare = [max(map(len, cells)) - len(cell) for cell in cells]
        drop = {"top": 0, "middle": 0.5, "bottom": 1}[align] if number else 0
        lowered = [[""] * int(drop * n) + cell for n, cell in zip(spare, cells, strict=True)]
        cells = [cells[0], *lowered[1:]]
        for texts in zip_longest(*cells, fillvalue=""):
            sized = enumerate(zip(texts, widths, strict=True))
            lines.append(
                "  ".join((justify if n > 2 else str.ljust)(*x) for n, x in sized).rstrip()
            )
    return "\n".join(lines)


@pytest.mark.parametrize("justify", [str.ljust, str.center, str.rjust])
@pytest.mark.parametrize("align", ["top", "middle", "bottom"])
@pytest.mark.parametrize("width", range(6, 11))
def test_a_figure_is_read_wherever_it_wraps(width, align, justify):
    act = act_of(TARIFFS, table(width, align, justify))
    assert (amounts(act), errors(act)) == (EXPECTED, set())


@pytest.mark.parametrize("width", range(7, 13))
def test_a_figure_wraps_at_its_thousands(width):
    upkeep = ("709 508,67", "1 193 992,93", "1 350 256,96", "1 733 767,08")
    act = act_of(TARIFFS, table(width, upkeep=upkeep))
    assert (amounts(act), errors(act)) == (EXPECTED, set())


def test_the_ledger_has_each_piece_as_read():
    text = f"{HEAD.format(subject='тарифов', clause='')}{TARIFFS}\n\n{table(9)}\n"
    assert with_fate("read", text)[-6:] == ["1193992,9", "1350256,9", "1733767,0", "3", "6", "8"]


def test_pieces_that_make_too_many_decimals_are_held():
    act = act_of(TARIFFS, table(9, upkeep=(*UPKEEP[:3], "1733767,081")))
    assert amounts(act) < EXPECTED and errors(act)


def test_a_number_alone_under_a_figure_may_be_the_pages():
    rows = table(10, upkeep=(*UPKEEP[:3], "1733767,1")).splitlines()[:-2]
    act = act_of(TARIFFS, "\n".join((*rows, "7".rjust(len(rows[-1])))))
    assert amounts(act) < EXPECTED and errors(act)


@pytest.mark.parametrize("end", [".", ";", "».", '"'])
def test_the_last_row_may_end_a_sentence(end):
    act = act_of(TARIFFS, table(10, "bottom") + end)
    assert (amounts(act), errors(act)) == (EXPECTED, set())


def test_the_numbers_of_pages_are_no_figures():
    header, *rows = table(10).split("\n2.")
    pages = [f"{header}\n{'1':>60}\n", f"2.{rows[0]}\n{'2':>60}\n"]
    act = act_of(TARIFFS, "\f".join(pages))
    assert (amounts(act), errors(act)) == (EXPECTED, set())
