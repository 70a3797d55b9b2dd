"""Refusing a scan by its first pages must never cost an act of ours."""

import pytest

from harness import CORPUS
from ingest.readers.text.plain import read_text
from parsers.opening import refuse_if_foreign
from schema.errors import NotOursError
from tests.support.foreign import CONNECTION, SIGNED

APPENDIX = "Приложение 1\nк приказу от 28.11.2024 № 0/7\nСтавки за единицу мощности\n"


@pytest.mark.parametrize("end", [SIGNED, APPENDIX])
def test_anothers_act_is_refused_once_its_clauses_have_ended(end):
    with pytest.raises(NotOursError, match="grid connection"):
        refuse_if_foreign(read_text(CONNECTION + end))


def is_read_on(text):
    try:
        refuse_if_foreign(read_text(text))
    except NotOursError:
        return False
    return True


@pytest.mark.parametrize(
    "text",
    [
        CONNECTION,
        CONNECTION + "2. Установить сбытовые надбавки согласно приложению 2.\n" + SIGNED,
        CONNECTION + "2. Внести изменения в приказ № 0/3.\n" + SIGNED,
        CONNECTION + SIGNED + "Приложение 1\nЕдиные (котловые) тарифы\n",
        CONNECTION.replace("сетям", "сетям и тарифов на услуги по передаче электроэнергии")
        + SIGNED,
        CONNECTION.replace("платы за технологическое присоединение", "п��ты") + SIGNED,
    ],
)
def test_in_doubt_the_rest_is_read(text):
    assert is_read_on(text)


@pytest.mark.parametrize("path", sorted(CORPUS.glob("*.txt")), ids=lambda path: path.name)
def test_no_opening_of_ours_is_refused(path):
    lines = path.read_text("utf-8").splitlines(keepends=True)
    assert all(is_read_on("".join(lines[:count])) for count in range(1, 30))
