"""Russian for whatever a person reads, and nothing changed for programs."""

import re
from datetime import datetime

import pytest
from openpyxl import load_workbook

from harness import ROOT, specimen
from harness.messages import messages
from schema.codes import ActKind, Contract, PowerGroup, Rate, Voltage
from schema.components import Component
from tarifnik.cli import cli
from tarifnik.language.names import names
from tarifnik.language.russian import catalogue, in_russian
from tests.support.edits import replacing

# Commands, flags, codes, file names, and words from documents.
_NOT_WORDS = re.compile(
    r"`[^`]*`|«[^»]*»|'[^']*'|tarifnik\b.*|--[\w-]+"
    r"|\S*[_/.=|]\w\S*|\b[A-Z\d]+\b|\[[^]]*]|\b[\da-f]{12}\b"
)


def english_in(text):
    return set(re.findall(r"[A-Za-z]{3,}", _NOT_WORDS.sub(" ", text)))


def test_every_message_has_its_russian():
    found = messages()
    assert len(found) > 900
    assert {text: home for text, home in found.items() if text not in catalogue()} == {}


def test_each_russian_keeps_every_part_of_its_english():
    for english, russian in catalogue().items():
        parts = {int(index) for index in re.findall(r"\{(\d+)", russian)}
        assert parts == set(range(len(re.findall(r"\{#?\}", english)))), english


def test_every_code_has_its_name():
    codes = {
        code for kind in (ActKind, Contract, PowerGroup, Rate, Voltage, Component) for code in kind
    }
    assert codes <= names("ru").keys()


def test_a_stored_finding_is_put_in_the_trades_words():
    finding = "grid_single_rate MV2 2025-01-01..2025-06-30 is 265076.00, outside 50..30000 RUB/MWh"
    assert in_russian(f"Note: RU-PRI № 1.2 of 2024-11-28: {finding}") == (
        "Примечание: Приморский край № 1.2 от 28.11.2024: одноставочный тариф СН-2"
        " 01.01.2025 – 30.06.2025: 265\u202f076,00 — вне пределов от 50 до 30000 руб./МВт·ч"
    )


SESSION = (
    "ingest examples/reissued.txt examples/damaged.txt examples/markup.txt edit.txt absent.txt",
    "status",
    "findings",
    "diff",
    "accept --all",
    "correct RU-TVE:0/3 --component СЕТ --voltage ВН --from 01.03.2025 --value 2,3"
    " --reason Суд --by Аналитик",
    "correct --list",
    "query --region TVE --history",
    "query --region PRI --on 01.08.2024 --voltage ВН",
    "price --region PRI --on 01.08.2024 --category 1 --voltage ВН --set sales_cost=1 --vat",
    "bill --month 2026-02 --region PRI --voltage ВН --power-kw 250 --load examples/load.csv"
    " --load-time moscow --terms examples/terms.csv",
    "coverage --on 2025-03-01",
    "review",
    "query --voltage",
    "price --on вчера --category 9",
)


def test_a_days_work_has_no_english_in_it(stocked):
    (stocked.folder / "examples").symlink_to(ROOT / "examples")
    stocked.save("edit.txt", replacing())
    for line in SESSION:
        done = stocked.run(*line.split(), status=None, env={"TARIFNIK_LANG": "ru"})
        said = (done.stdout + done.stderr).splitlines()
        assert [each for each in said if english_in(each)] == [], line
    page = (stocked.folder / "review.html").read_text("utf-8").partition("</style>")[2]
    # A specimen's first line, which the page quotes, has an English half.
    shown = re.sub(r"<pre>.*?</pre>|<[^>]*>|&\w+;|Specimen:[^<]*", " ", page)
    assert english_in(shown) <= {"camelot"}


@pytest.mark.parametrize("command", [(), *zip(cli.commands)], ids=str)
def test_help_is_in_russian(desk, command):
    names_of_things = {
        "Excel",
        "excel",
        "csv",
        "Datasette",
        "camelot",
        "supply",
        "purchase",
        "transmission",
    }
    assert (
        english_in(desk.run(*command, "--help", "--lang", "ru").stdout) - {*cli.commands}
        <= names_of_things
    )


def test_programs_get_the_same_in_either_language(stocked):
    for line in ("findings --format json", "query --region ARK --format csv", "sql select'energy'"):
        english = stocked.run(*line.split(), env={"LANG": "ru_RU.UTF-8"}).stdout
        assert stocked.run("--lang", "ru", *line.split()).stdout == english
    assert "Stored" in stocked.run("status", env={"LANG": "ru_RU.UTF-8"}).stdout


@pytest.mark.parametrize(
    ("language", "sheet", "first", "held"),
    [
        ("en", "Figures", ("RU-TVE", "0/3", "2024-11-28"), "held"),
        ("ru", "Значения", ("Тверская область", "0/3", datetime(2024, 11, 28)), "задержано"),
    ],
)
def test_the_workbook_marks_held_and_corrected_figures(desk, language, sheet, first, held):
    desk.ingest(specimen("transmission-under").replace("2,65076", "2,6S076"), status=1)
    term = ("--component", "СЕТ", "--voltage", "ВН", "--on", "01.01.2025")
    desk.run("correct", "1", *term, "--value", "2300", "--reason", "r")
    desk.run("export", "book.xlsx", "--lang", language)
    book = load_workbook(desk.folder / "book.xlsx")
    assert list(book[sheet].values)[1][:3] == first
    cells = (cell for row in book.worksheets[0].iter_rows(min_row=4) for cell in row)
    assert {cell.value for cell in cells if cell.fill.fill_type} == {2300, held}
