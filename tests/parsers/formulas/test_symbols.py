"""The tokenizer, the grammar and the vocabulary."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.readers.markup.inline import inline_runs
from parsers.formulas.grammar import find_equations
from parsers.formulas.normalise import normalise
from parsers.layout import Paragraph
from schema.codes import PowerGroup
from schema.components import SPECS
from schema.families import all_choices
from schema.places import Place
from schema.terms import formula_text, parse_formula

LEFT = {
    "energy": "Э",
    "over": "Э2",
    "under": "Э3",
    "imbalance": "Э4",
    "capacity": "М",
    "maintenance": "С",
}
TWINS = str.maketrans("ВЕКМНРСТео", "BEKMHPCTeo")


def read(text, label=None):
    (equation,) = find_equations(Paragraph(inline_runs(text), Place()).marked)
    return normalise(equation, None, label)


@given(
    choice=st.sampled_from(all_choices()),
    base=st.sampled_from(["Ц", r"\Pi", "C", r"\varrho", r"\mathcal{L}", r"\underline{Ц}"]),
    latin=st.booleans(),
    wrapped=st.booleans(),
    mark=st.sampled_from(["", " <1>", r" \langle 2 \rangle", r" \quad 3", " 4", "*", "{}^{1}"]),
)
def test_every_family_survives_any_spelling(choice, base, latin, wrapped, mark):
    def symbol(component):
        spec = SPECS[component]
        name = spec.name.translate(TWINS) if latin else spec.name
        name = rf"\text{{{name}}}" if wrapped else name
        index = spec.index.replace("подгруппа", "менее 670 кВт").replace(",i", ",7")
        return f"{base}_{{{index}}}^{{{name}}}" if spec.name else spec.base

    terms = choice.family.terms
    right = " ".join(
        "+-"[t.negative] + " " + r" \times ".join(map(symbol, t.factors)) for t in terms
    )
    result = read(f"${base}^{{КРЦЭМ,{LEFT[choice.rate]}}} = {right[2:]}{mark}$")
    assert (result.faults, result.rate, result.terms) == ([], choice.rate, terms)
    assert parse_formula(formula_text(terms)) == terms
    assert "Ц" in base or result.repairs


@pytest.mark.parametrize(
    ("rate", "symbol", "component"),
    [
        ("М", "Ц^{СВРЦМ}", "wholesale_capacity"),
        ("М", "Ц^{СВРЦЭМ}", "wholesale_average"),
        ("Э3", "Ц^{СВРЦЭ+}", "wholesale_over"),
        ("ЭЗ", "Ц^{СВРЦЭ}", "wholesale_under"),
        ("Э2", "Ц^{СВРЦЭ}", "wholesale_over"),
        ("С", r"\Gamma_{согд_ЕНЭС}", "federal_grid_maintenance"),
        ("Э", "Ц_{СН,Э}", "sales_cost"),
        ("Э", "Ц_{сбыг, со}^{CH,Э}", "sales_cost"),
        ("Э", "Ц_{от 670 до 10 МВт}^{СН,Э}", "guaranteeing_markup"),
        ("Э", "Ц_n^{розн.ген}", "retail_generation"),
    ],
)
def test_a_symbol_is_what_it_says_or_the_one_thing_that_it_can_be(rate, symbol, component):
    assert formula_text(read(f"$Ц^{{КРЦЭМ,{rate}}} = {symbol}$").terms) == component


@pytest.mark.parametrize(
    "right",
    [
        *(
            "Ц^{СВРЦЭ}",
            "Ц^{СВРЦЭБ}",
            "Ц^{ПЖ}",
            "Ц^{СЕТ,Х}",
            "Ц_{прочие}^{СН,Э}",
            "Ц_{j,m}^{Э,доведение}",
        ),
        *(
            "Ц^{ПУ} +",
            "Ц^{ПУ} Ц^{СЕТ}",
            "Ц^{ПУ} + 100",
            r"Ц^{ПУ} \times 1,2",
            "Ц^{ПУ} / 2",
            "(Ц^{ПУ} + Ц^{СЕТ})",
        ),
        *(r"Ц^{ПУ} \pm Ц^{СЕТ}", "(" * 40 + "Ц^{ПУ}", "Ц_{не менее 100 МВт}^{СН,Э}"),
    ],
)
def test_an_unknown_or_ambiguous_formula_is_a_fault(right):
    assert read(f"$Ц^{{КРЦЭМ}} = {right}$").faults


def test_a_damaged_power_group_is_mended_only_by_a_label_that_agrees():
    text = "$Ц^{КРЦЭМ} = Ц_{не менее 100 МВт}^{СН,Э}$"
    assert read(text, PowerGroup.FROM_10MW).power_group == "from_10mw"
    assert read(text, PowerGroup.UNDER_670KW).faults


def test_a_formula_runs_over_a_line_break_and_stops_at_prose():
    result = read("$Ц^{КРЦЭМ} = Ц^{СВРЦЭМ} +$<br>$+ Ц^{ПУ}$<br>- где $Ц^{СЕТ}$ есть тариф")
    assert formula_text(result.terms) == "wholesale_average + infrastructure_fee"
