"""The warnings for text that a reader leaves out."""

from ingest.readers.unseen import Unseen, warnings
from schema.places import Place


def test_only_figures_are_worth_a_warning():
    texts = ("2 107,18", "0.65113", "496450", "от 01.12.2023", "2024 год", "1.1", "черновик")
    found = warnings(Unseen(text, "hidden", Place(line=n)) for n, text in enumerate(texts, 1))
    assert [finding.place.line for finding in found] == [1, 2, 3]
    assert found[0].message == "«2 107,18» is hidden, and was left out"


def test_very_many_are_summed_up():
    found = warnings(Unseen("1,50", "hidden", Place(line=n)) for n in range(1, 61))
    assert (len(found), found[-1].message) == (51, "10 more pieces with figures were left out")
