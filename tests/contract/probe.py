"""What a program can see of tarifnik, as JSON. It runs under any release, in a working folder.

To pin a release, run this in an empty folder with that release's checkout on PYTHONPATH:

    python probe.py --make CHECKOUT > answers.json

Then gzip `answers.json` and `tariffs.db` into a folder here, named for the release's commit.
"""

import csv
import dataclasses
import inspect
import io
import json
import shlex
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import click
from openpyxl import load_workbook

import tarifnik
from tarifnik.cli import cli

PRICE = "price --region PRI --on 2024-10-01 --category 1 --voltage СН-2 --contract supply"
TERMS = "--set wholesale_average=2500,10 --set infrastructure_fee=5 --set retail_generation=0"
# Each is run for JSON and for CSV.
QUESTIONS = (
    "status",
    "findings",
    "findings --severity error --region Якутия",
    "diff",
    "diff RU-PRI:65/23 RU-ARK:94-э/11",
    "correct --list",
    "query --region Приморский --on 01.10.2024 --voltage ВН",
    "query --kind sales_markup --supplier Образец --power-group 'менее 670 кВт'",
    "query --region ARK --formulas --category 3",
    "query --region PRI --component СЕТ --history",
    "query --component СЕТ --voltage НН --compare region",
    "query --region RU-MOW",
    "query --region Атлантида",
    PRICE,
    f"{PRICE} {TERMS} --vat",
    "price --region PRI --on 2019-01-01 --category 1",
    "sql 'select region, count(*) as figures from tariff_values group by 1'",
    "export --region ARK",
    "export --region ARK --formulas",
)
# These write, and are run in this order after the questions.
CHANGES = (
    "accept --all --reason Checked --by analyst",
    "query --kind transmission --voltage ВН --format json",
    "reject 999",
    "correct RU-SA:0/4 --component guaranteeing_markup --supplier 'ООО «Образец»' --on 2024-01-01"
    " --power-group under_670kw --value 543,21 --reason Compared --by analyst",
    "correct --withdraw 2",
    "query --region SA --on 2024-01-01 --format csv",
    "query --region PRI --on 2024-08-01 --component СЕТ --format json",
    "ingest absent.txt --format json",
    "review --output review.html",
)


def run(line):
    command = [sys.executable, "-m", "tarifnik", *shlex.split(line)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    printed = None
    if line.endswith("json") and done.stdout:
        printed = json.loads(done.stdout)
    elif line.endswith("csv"):
        printed = by_column(list(csv.reader(io.StringIO(done.stdout))))
    return {"status": done.returncode, "printed": printed}


def by_column(rows):
    """A program may take a column by its name or by its position."""
    names, *records = rows or [[]]
    return {name: [index, *(row[index] for row in records)] for index, name in enumerate(names)}


def commands():
    def parameter(each):
        choices = getattr(each.type, "choices", ())
        return {
            "takes": each.nargs,
            "is_flag": getattr(each, "is_flag", False),
            "choices": dict.fromkeys(map(str, choices), True),
            "optional": not each.required or None,
        }

    def names(each):
        return each.opts if isinstance(each, click.Option) else ["argument"]

    return {
        title: {name: parameter(each) for each in command.params for name in names(each)}
        for title, command in cli.commands.items()
    }


def views():
    with closing(sqlite3.connect("tariffs.db")) as db:
        found = {}
        for (name,) in db.execute("select name from sqlite_master where name like 'tariff_%'"):
            cursor = db.execute(f"select * from {name}")
            names = [column[0] for column in cursor.description]
            found[name] = by_column([names, *sorted(cursor, key=lambda row: repr(row[:16]))])
        return found


def workbook():
    run("export book.xlsx --region ARK")
    book = load_workbook("book.xlsx")
    return {
        sheet.title: [dict(enumerate(map(repr, row))) for row in sheet.values] for sheet in book
    }


def python_names():
    def described(thing):
        if isinstance(thing, type) and issubclass(thing, Exception):
            return {base.__name__: True for base in thing.__mro__}
        if not callable(thing):
            return type(thing).__name__
        parameters = inspect.signature(thing).parameters.values()
        return {
            each.name: {
                "position": None if each.kind is each.KEYWORD_ONLY else index,
                "optional": each.default is not each.empty or None,
            }
            for index, each in enumerate(parameters)
        } | {name: {} for name in dir(thing) if name[0] != "_"}

    return {name: described(getattr(tarifnik, name)) for name in tarifnik.__all__}


def plain(thing):
    if dataclasses.is_dataclass(thing):
        return {each.name: plain(getattr(thing, each.name)) for each in dataclasses.fields(thing)}
    if hasattr(thing, "_asdict") or isinstance(thing, dict):
        pairs = (thing if isinstance(thing, dict) else thing._asdict()).items()
        return {str(name): plain(value) for name, value in pairs}
    if isinstance(thing, list | tuple):
        return [plain(each) for each in thing]
    return None if thing is None else f"{type(thing).__name__} {thing}"


def python_answers():
    with closing(sqlite3.connect("tariffs.db")) as db:
        sql = "select content from documents where name like 'markup%'"
        Path("markup.txt").write_bytes(db.execute(sql).fetchone()[0])
    asked = {"region": "PRI", "on": "2024-10-01", "voltage": "ВН", "contract": "supply"}
    return {
        "query": plain(tarifnik.query(**asked)),
        "price": plain(tarifnik.price(**asked, category=4, power_group="under_670kw")),
        "ingest": plain(tarifnik.ingest("markup.txt", db="other.db")),
    }


def make(checkout):
    """Acts of each kind, a held figure, two corrections, an amendment and a pending reading."""
    from tests.support.amendments import restating

    def ingest(name, old="", new=""):
        Path(name).write_text((checkout / "corpus" / name).read_text("utf-8").replace(old, new))
        run(f"ingest {name}")

    ingest("primorsky-2023-65-23.txt")
    ingest("arkhangelsk-2022-94-e-11-app6.txt")
    ingest("markup-one-table.txt", "0,54321", "0,5?321")
    ingest("transmission-stacked.txt")
    Path("amendment.txt").write_text(restating())
    for line in (
        "ingest amendment.txt",
        "accept --all --by analyst",
        "correct RU-ARK:94-э/11 --period 2022-12-01..2023-12-31 --reason Clause --by analyst",
        "correct RU-PRI:65/23 --appendix 1 --component СЕТ --voltage ВН --on 2024-08-01"
        " --value 1905,36 --reason Erratum --by analyst",
    ):
        assert run(line)["status"] == 0, line
    ingest("transmission-stacked.txt", "2,21722", "2,21733")


def probe():
    shutil.copy("tariffs.db", "untouched.db")
    asked = [f"{line} --format {form}" for line in QUESTIONS for form in ("json", "csv")]
    seen = {"commands": commands(), "names": python_names()}
    seen["answers"] = {line: run(line) for line in asked}
    seen |= {"views": views(), "workbook": workbook(), "python": python_answers()}
    seen["changes"] = {line: run(line) for line in CHANGES}
    shutil.move("untouched.db", "tariffs.db")
    return seen


if __name__ == "__main__":
    if sys.argv[1:2] == ["--make"]:
        make(Path(sys.argv[2]))
    json.dump(probe(), sys.stdout, ensure_ascii=False)
