"""Russian for whatever a person reads, and nothing changed for programs."""

import re
import shutil
from datetime import datetime

import pytest
from openpyxl import load_workbook

from harness import ROOT, specimen
from schema.codes import ActKind, Contract, PowerGroup, Rate, Voltage
from schema.components import Component
from schema.messages import counted
from tarifnik.cli import cli
from tarifnik.language.catalogue import in_language
from tarifnik.language.names import names
from tests.support.edits import replacing

# Commands, flags, codes, file names, and words from documents.
_NOT_WORDS = re.compile(
    r"`[^`]*`|«[^»]*»|'[^']*'|tarifnik\b.*|--[\w-]+"
    r"|\S*[_/.=|]\w\S*|\b[A-Z\d]+\b|\[[^]]*]|\b[\da-f]{12}\b"
)


def english_in(text):
    return set(re.findall(r"[A-Za-z]{3,}", _NOT_WORDS.sub(" ", text)))


@pytest.mark.parametrize(
    ("count", "english", "russian"),
    [
        (1, "1 error", "1 ошибка"),
        (2, "2 errors", "2 ошибки"),
        (5, "5 errors", "5 ошибок"),
        (11, "11 errors", "11 ошибок"),
        (21, "21 errors", "21 ошибка"),
        (1002, "1,002 errors", "1\u202f002 ошибки"),
    ],
)
def test_a_number_governs_its_noun(count, english, russian):
    message = counted("{count:,} error", "{count:,} errors", count)
    assert (message, in_language(message, "ru")) == (english, russian)


def test_every_code_has_its_name():
    codes = {
        code for kind in (ActKind, Contract, PowerGroup, Rate, Voltage, Component) for code in kind
    }
    assert codes <= names("ru").keys()


def test_a_stored_finding_is_put_in_the_trades_words(desk):
    desk.ingest(specimen("transmission-under").replace("2,65076", "265,076"), status=1)
    shown = desk.run("findings", "--lang", "ru").stdout
    assert "Тверская область № 0/3 от 28.11.2024" in shown
    assert "одноставочный тариф" in shown and "265\u202f076" in shown
    assert english_in(shown) == set()


@pytest.mark.parametrize("release", ["format-1.db", "format-2.db"])
@pytest.mark.parametrize(("language", "title"), [("en", "message"), ("ru", "сообщение")])
def test_a_finding_of_an_earlier_release_still_shows(desk, release, language, title):
    shutil.copy(ROOT / "tests" / "fixtures" / release, desk.db)
    stored = desk.sql(
        "select message from findings join states using (reading_id) where states.current"
    )
    shown = desk.run("findings", "--lang", language).stdout
    assert stored and title in shown
    assert [message for (message,) in stored if message not in shown] == []


@pytest.mark.parametrize("words", ["energy", "Nothing is pending.", "{count} MV2 2024-01-01 1.50"])
def test_words_that_only_look_like_ours_are_not_translated(desk, words):
    def russian(*arguments):
        return desk.run(*arguments, "--lang", "ru").stdout

    act = desk.save(words, specimen("markup-one-table").replace("Образец", words))
    # The ledger reports an amount inside a name.
    ingested = desk.run("ingest", act.name, "--lang", "ru", status=int("1.50" in words))
    assert f", {words})" in ingested.stdout
    shown = russian("query")
    assert f" · {words}\n" in shown and f"«{words}»" in shown
    assert f"«{words}»" in russian("query", "--compare", "supplier").splitlines()[0]
    desk.run("correct", "1", "--number", "7", "--reason", words, "--by", words)
    assert russian("correct", "--list").count(f"  {words}  ") == 2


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
    "price --category x",
    "query --regoin PRI",
    "query --region ARK --formulas --category 4",
    "status --db examples",
)


def test_a_days_work_has_no_english_in_it(stocked):
    (stocked.folder / "examples").symlink_to(ROOT / "examples")
    stocked.save("edit.txt", replacing())
    for line in SESSION:
        done = stocked.run(*line.split(), status=None, env={"TARIFNIK_LANG": "ru"})
        said = (done.stdout + done.stderr).splitlines()
        assert said and [each for each in said if english_in(each)] == [], line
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
    shown = desk.run(*command, "--help", "--lang", "ru").stdout
    assert shown.startswith("Вызов: tarifnik")
    assert english_in(shown) - {*cli.commands} <= names_of_things


def test_programs_get_the_same_in_either_language(stocked):
    for line in ("findings --format json", "query --region ARK --format csv", "sql select'energy'"):
        english = stocked.run(*line.split(), env={"LANG": "ru_RU.UTF-8"}).stdout
        assert english and stocked.run("--lang", "ru", *line.split()).stdout == english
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
