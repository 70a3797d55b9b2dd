"""What is mended in recognised words, and what holds a row. None of this needs Tesseract."""

import numpy as np
import pytest

from harness import specimen
from harness.facts import codes, extracted, facts, published
from harness.typeset import to_html
from harness.variations import changed
from ingest.readers.paged.ocr.ink import Patch
from ingest.readers.paged.ocr.names import read_name_line
from ingest.readers.paged.ocr.spelling import respelt, with_first_days
from ingest.readers.paged.ocr.tasks import ScannedWord, text_of
from parsers.words.text import flowing


def words(text, confidence=95):
    return [ScannedWord(each, confidence, 0, 0) for each in text.split()]


def name_from(readings):
    ink = np.ones((4, 4), np.uint8)
    task, replies = read_name_line(Patch(ink, ink)), iter(readings)
    requests = next(task)
    try:
        while True:
            requests = task.send([next(replies) for _ in requests])
    except StopIteration as done:
        return done.value


@pytest.mark.parametrize(
    ("read", "meant"),
    [
        ("Олдноставочный тариф", "Одноставочный тариф"),
        ("элекгрических сетей", "электрических сетей"),
        ("трехставочный тариф", "трехставочный тариф"),
        ("согласно приложению Зк настоящему", "согласно приложению 3 к настоящему"),
    ],
)
def test_a_word_one_letter_away_is_mended(read, meant):
    assert respelt(read) == meant


def test_a_stem_is_a_first_day_only_if_one_reading_says_so():
    stems = [words("(с Т июля"), words("(с Гиюля")]
    assert set(map(text_of, with_first_days([words("(с 1 июля"), *stems]))) == {"(с 1 июля"}
    assert with_first_days([words("(с 7 июля"), *stems])[1:] == stems


@pytest.mark.parametrize(
    ("readings", "name"),
    [
        ([("000 «МНПЗ»", 95)] * 3, "ООО «МНПЗ»"),
        ([("«МНЛЗ»", 60), *[("«МНПЗ»", 92)] * 4], "«МНПЗ»"),
        ([("«МНПЗ»", 86), *[("«МНЛЗ»", 88)] * 4], "«\ufffd\ufffd\ufffd\ufffd»"),
        ([("«МНЛЗ»", 50)] * 5, "«\ufffd\ufffd\ufffd\ufffd»"),
    ],
)
def test_a_doubtful_name_is_read_again_and_then_blotted(readings, name):
    assert name_from(words(*each) for each in readings) == name


@pytest.mark.parametrize("name", ["ПАО «Образец-Сети» - АО «????? № 4»", "??? «?????»"])
def test_an_illegible_name_holds_its_row(name):
    old = "ПАО «Образец-Сети» - АО «Завод № 4»"
    act = extracted(to_html(changed("individual-pairs", old, name.replace("?", "\ufffd"))))
    assert facts(act) == {f for f in published(specimen("individual-pairs")) if "Завод" not in f}
    assert "row_unplaced" in codes(act)


def test_a_compound_keeps_its_hyphen_at_a_lines_end():
    text = "Ремонтно-\nстроительное, мощно-\nсти, техно-\nлогический"
    assert flowing(text) == "Ремонтно-строительное, мощности, технологический"


def test_a_blot_that_may_be_a_name_or_a_figure_publishes_nothing_of_its_row():
    old = "ПАО «Образец-Сети» - АО «Завод № 4»"
    act = extracted(to_html(changed("individual-pairs", old, "\ufffd" * 4)))
    assert facts(act) <= {f for f in published(specimen("individual-pairs")) if "Завод" not in f}
    assert "figure_unplaced" in codes(act)
