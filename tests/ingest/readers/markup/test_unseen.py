"""The warnings for text that a reader leaves out."""

import pytest

from harness import specimen
from harness.facts import codes, extracted, facts, published
from harness.variations import changed
from ingest.readers.markup.unseen import HIDDEN, Unseen, warnings
from schema.places import Place


def test_only_figures_are_worth_a_warning():
    texts = ("2 107,18", "0.65113", "496450", "от 01.12.2023", "2024 год", "1.1", "черновик")
    found = warnings(Unseen(text, HIDDEN, Place(line=n)) for n, text in enumerate(texts, 1))
    assert [finding.place.line for finding in found] == [1, 2, 3]
    assert found[0].message == "«2 107,18» is hidden, and was left out"


def test_very_many_are_summed_up():
    found = warnings(Unseen("1,50", HIDDEN, Place(line=n)) for n in range(1, 61))
    assert (len(found), found[-1].message) == (51, "10 more pieces with figures were left out")


@pytest.mark.parametrize("struck", ["~~0,11111~~", "<s>0,11111</s>", "<DEL>0,11111</DEL> "])
def test_text_and_markdown_may_strike_a_figure_too(struck):
    act = extracted(changed("markup-one", "0,54321", f"{struck}0,54321"))
    assert (facts(act), codes(act)) == (published(specimen("markup-one")), {"figures_left_out"})
    assert not any("111.11" in fact for fact in published(changed("markup-one", "0,54321", struck)))
