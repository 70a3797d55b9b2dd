"""Whatever is refused, held or missing, a person can finish."""

import html
import re
import shlex

import pytest
from openpyxl import load_workbook

from harness import specimen
from harness.typeset import to_pdf

TVER = specimen("transmission-under")
TABLELESS = TVER[: TVER.index("№ п/п")]
HEADING = {"region": "Тверская область", "number": "0/3", "date": "28.11.2024"}


def fill(path, heading, row_of):
    """`row_of` gives the cells to type into each row of the table, by the columns' names."""
    book = load_workbook(path)
    columns, number = None, 0
    for cells in book.active.iter_rows():
        name = str(cells[0].value).split()[0]
        if name in heading:
            cells[1].value = heading[name]
        elif name == "appendix":
            columns = [cell.value.split()[0] for cell in cells]
        elif columns:
            for column, text in row_of(number).items():
                cells[columns.index(column)].value = text
            number += 1
    book.save(path)


def test_what_may_be_ours_is_kept_and_listed_until_set_aside(desk, fonts):
    desk.ingest(TABLELESS, status=1)
    desk.ingest(to_pdf(TVER)[:3000], "cut.pdf", status=1)
    unread = desk.json("status")["unread"]
    assert [each["source_file"] for each in unread] == ["act.txt", "cut.pdf"]
    desk.run("review")
    assert "the PDF is cut" in (desk.folder / "review.html").read_text("utf-8")
    assert desk.run("reparse", status=1).stderr.count("refused") == 2
    for each in unread:
        desk.run("mark", each["document"], "--set-aside", "--reason", "A draft")
    desk.run("reparse")
    assert desk.json("status")["unread"] == []


@pytest.mark.parametrize("content", [b"", b"\0\1\2\3" * 99, "Об утверждении штатного расписания"])
def test_what_is_plainly_not_ours_leaves_no_database(desk, content):
    desk.ingest(content, status=1)
    assert not desk.db.exists()


def test_reparse_reads_what_could_not_be_read_before(desk, libreoffice):
    marks = {"\n": "\\par ", "\t": " "}
    rtf = "{\\rtf1 " + "".join(marks.get(c, f"\\u{ord(c)}?") for c in TVER) + "}"
    desk.ingest(rtf, "act.rtf", status=1, env={"PATH": ""})
    desk.run("reparse")
    assert (len(desk.figures()), desk.json("status")["unread"]) == (24, [])


def entered(desk, value="2,5", status=0):
    desk.ingest(TABLELESS, status=1)
    desk.run("enter", "act.txt", "--template", "rows.xlsx")
    days = {"valid_from": "01.01.2025", "valid_to": "31.12.2025", "unit": "руб./кВт·ч"}
    fill(desk.folder / "rows.xlsx", HEADING, lambda n: days | {"value": value} if n < 4 else {})
    return desk.run("enter", "act.txt", "--load", "rows.xlsx", "--reason", "Paper", status=status)


def test_a_whole_act_is_entered_and_travels_as_corrections(desk):
    assert "2025-01-01..2025-12-31" in entered(desk).stdout
    (row,) = desk.json("query", "--region", "Тверь", "--voltage", "НН")
    assert (row["value_exact"], row["origin"], row["source_file"]) == (
        "2500",
        "correction",
        "act.txt",
    )
    assert desk.json("status")["unread"] == []
    assert "lacks a figure for grid_losses" in desk.run("query", "--component", "потери").stderr
    assert "lacks" not in desk.run("query", "--component", "СЕТ").stderr
    desk.run("reparse")
    desk.run("correct", "--export", "kept.toml")
    desk.db.unlink()
    desk.run("correct", "--import", "kept.toml")
    desk.ingest(TABLELESS)
    assert desk.figures() == ["2500"] * 4


@pytest.mark.parametrize(("value", "fault"), [("250", "outside"), ("2,5x", "row 8: ")])
def test_an_entered_act_is_validated_and_stored_whole_or_not_at_all(desk, value, fault):
    assert fault in entered(desk, value, status=1).stderr
    assert (desk.figures(), desk.json("correct", "--list")) == ([], [])


def test_a_held_row_is_entered_at_once_in_its_printed_unit(desk):
    desk.ingest(TVER.replace("\t2,61210", ""), status=1)
    desk.run("enter", "1", "--template", "rows.xlsx")
    figures = re.search(r"2,21722.*", TVER)[0].split("\t")
    fill(desk.folder / "rows.xlsx", {}, lambda n: {"value": figures[n]})
    desk.run("enter", "1", "--load", "rows.xlsx", "--reason", "Paper")
    assert desk.figures("component = 'grid_single_rate' and voltage = 'HV'") == [
        "2217.22",
        "2612.10",
    ]
    assert desk.json("findings", "--severity", "error") == []


def suggestions(desk):
    desk.run("review")
    page = (desk.folder / "review.html").read_text("utf-8")
    return [shlex.split(html.unescape(line))[1:] for line in re.findall("<pre>(.*?)</pre>", page)]


def run_every_suggestion(desk):
    typed = {"WHY": "Compared", "FIGURE": "-", "NUMBER": "0/3", "DATE": "28.11.2024"}
    typed |= {"REGION": "Тверь", "FROM..TO": "01.01.2025..31.12.2025"}
    commands, start = suggestions(desk), desk.db.read_bytes()
    assert commands
    for words in commands:
        desk.db.write_bytes(start)
        desk.run(*(typed.get(word, word) for word in words))
    return commands


@pytest.mark.parametrize(
    "text",
    [
        TVER.replace("2,21722", "2,2?722"),
        TVER.replace("\t2,61210", ""),
        TVER[: TVER.index("1.2.2.")],
        TVER.replace("Одноставочный тариф", "Плата за резерв"),
        TVER[TVER.index("Единые") :],
        TABLELESS,
        specimen("markup-one").replace("0,54321", "0,5?321"),
        specimen("individual").replace("96,40", "9?,40"),
    ],
    ids=["figure", "row", "missing", "unknown", "heading", "unread", "markup", "individual"],
)
def test_each_suggested_command_runs_once_its_value_and_reason_are_typed(desk, text):
    desk.ingest(text, status=None)
    assert "placeholder" in desk.run(*run_every_suggestion(desk)[-1], status=2).stderr


def test_the_suggestions_for_a_real_act_run(desk, shared):
    desk.run("ingest", shared / "resolutions" / "primorsky-2023-65-23.txt")
    assert any("--consumer-group" in words for words in run_every_suggestion(desk))


def test_the_views_show_who_compared_a_reading_until_it_is_changed(desk):
    desk.ingest(TVER)
    desk.run("mark", "RU-TVE:0/3", "--compared", "--by", "analyst")
    term = ("--component", "СЕТ", "--voltage", "ВН", "--on", "01.01.2025")
    desk.run("correct", "1", *term, "--value", "2,21733", "--reason", "Erratum")
    assert desk.figures("compared_by is not null") == []
    desk.run("mark", "RU-TVE:0/3", "--compared", "--by", "analyst")
    assert len(desk.figures("compared_by = 'analyst' and compared_at like '20%'")) == 24
    desk.run("mark", "RU-TVE:0/3", "--compared", "--undo")
    assert desk.figures("compared_by is not null") == []


def test_a_held_act_cannot_be_marked_as_compared(desk):
    desk.ingest(TVER.replace("3,39234", "3,3?234"), status=1)
    assert "has errors" in desk.run("mark", "RU-TVE:0/3", "--compared", status=1).stderr
    assert desk.sql("select * from marks") == []
