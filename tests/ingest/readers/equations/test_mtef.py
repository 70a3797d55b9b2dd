import struct

import pytest

from harness.equations import GREEK, SYMBOL, Mtef, as_object
from ingest import limits
from ingest.readers.equations.mtef import mtef_runs
from parsers.formulas.grammar import find_equations
from parsers.layout import ILLEGIBLE, marked_text
from tests.support.equations import reading


def read(mtef, *parts):
    return reading(as_object(mtef.equation(*parts)))


def test_letters_signs_scripts_and_bars(mtef):
    term = mtef.chars("Ц") + mtef.scripts("m", "факт")
    parts = ("Ц", mtef.scripts(sup="Э4"), "=", mtef.bars(term), mtef.chars("−", SYMBOL), "Т")
    assert read(mtef, *parts) == "Ц^{Э4}=|Ц_{m}^{факт}|-Т"


def test_a_bracket_has_only_the_sides_that_it_shows(mtef):
    both, left = mtef.template((1, 0), (1, 3), "а"), mtef.template((2, 1), (2, 1), "б")
    assert read(mtef, both, left) == "(а){б"


def test_a_scripts_own_script_and_second_line_are_parts_of_its_name(mtef):
    nested = mtef.chars("СН,Э") + mtef.scripts("1")
    assert (
        read(mtef, "Ц", mtef.scripts(mtef.pile("менее", "670"), nested)) == "Ц_{менее 670}^{СН,Э1}"
    )


def test_a_formula_on_two_lines_keeps_its_break(mtef):
    assert marked_text(mtef_runs(mtef.equation(mtef.pile("а+", "+б")))) == "а+\n+б"


def test_a_legacy_fonts_bytes_are_russian_letters(mtef):
    legacy = "ЦЧё".encode("cp1251").decode("latin1")
    assert read(mtef, legacy, mtef.chars("×", SYMBOL), "2") == "ЦЧё×2"
    assert read(mtef, "Т×2") == "Т×2"


def test_the_symbol_fonts_codes_and_spaces(mtef):
    assert read(mtef, mtef.chars("D", GREEK), "\uef04\uf0b4\ueb01\ue000") == f"Δ ×{ILLEGIBLE}"


def test_a_bar_or_a_prime_stays_on_its_letter(mtef):
    barred = mtef.template((17, 0), (13, 0), "n")
    assert read(mtef, barred, mtef.embellished("n", 17), mtef.embellished("k", 5)) == "n̅n̅k′"


STRUCTURES = {
    "fraction": lambda mtef, inner: mtef.fraction(inner, "2"),
    "root": lambda mtef, inner: mtef.template((13, 0), (10, 0), inner, ""),
    "sum": lambda mtef, inner: mtef.template((29, 1), (16, 0x70), inner, "i", "n", signs="∑"),
    "matrix": lambda mtef, inner: mtef.matrix(inner, "2"),
    "pile": lambda mtef, inner: mtef.pile(inner, "2"),
    "script before": lambda mtef, inner: mtef.template((44, 2), (29, 1), inner, "2"),
    "unknown": lambda mtef, inner: mtef.template((99, 0), (99, 0), inner),
}


@pytest.mark.parametrize("name", STRUCTURES)
@pytest.mark.parametrize("place", ["after a sign", "after a term", "around it all"])
def test_a_formula_with_a_structure_is_never_read_without_it(mtef, name, place):
    left, term = (mtef.chars("Ц") + mtef.scripts("m", each) for each in ("КРЦЭМ,М", "СВРЦМ"))
    whole, structure = left + mtef.chars("=") + term, STRUCTURES[name]
    parts = {
        "after a sign": (whole, "+", structure(mtef, term)),
        "after a term": (whole, structure(mtef, "k")),
        "around it all": (structure(mtef, whole), "."),
    }[place]
    (equation,) = find_equations(marked_text(mtef_runs(mtef.equation(*parts))))
    assert "a fraction" in str(equation.fault)


def test_a_struck_letter_is_marked(mtef):
    assert read(mtef, mtef.embellished("Ц", 10)) == "Ц¤"


@pytest.mark.parametrize(
    ("version", "records"),
    [
        (3, b"\x08\x7f\0Arial\0\x09\x65\x80\1\x0b\x82\x81\x7f\x81" + "б".encode("utf-16le")),
        (3, b"\x82\x80\x80\1\2\3\4\x81" + "б".encode("utf-16le")),
        (5, b"\x10\4\0\0\0\0\0\0Black\0\x0f\1\x66\2ab\x08\1\0\2\0\x81" + "б".encode("utf-16le")),
        (5, b"\1\6\0\1\1\0\x10\0\2\0\x81" + "б".encode("utf-16le") + b"\0"),
    ],
)
def test_fonts_sizes_colours_rulers_and_nudges_are_passed_over(version, records):
    assert read(Mtef(version), "а", records, "в") == "абв"


def test_an_equation_that_is_empty_or_past_a_limit_is_a_picture(mtef):
    deep = "а"
    for _ in range(limits.NESTING.most):
        deep = mtef.bars(deep)
    assert read(mtef, deep) == read(mtef, " ") == "[picture]"
    assert read(mtef, "а", b"\x0a" * limits.FORMULA_RECORDS.most) == "[picture]"


@pytest.mark.parametrize("field", [44, 64, 72, 1024 + 120, 1024 + 128 + 120])
def test_an_object_that_claims_more_than_it_holds_is_not_opened(field):
    """The counts of its tables' sectors, and the sizes of its two streams."""
    content = bytearray(as_object(Mtef(3).equation("а")))
    struct.pack_into("<I", content, field, 2_000_000_000)
    assert reading(bytes(content)) == "[picture]"
