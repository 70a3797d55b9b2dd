"""A table with no act around it is held, and a person finishes it."""

import html
import re
import shlex

from tests.support.acts import table

WHY = ("--reason", "The regulator's site")
BARE = table(year="")


def published(desk):
    return desk.sql(
        """select region, resolution_number, resolution_date, valid_from, value_exact
        from tariff_values where voltage = 'HV' order by 1, 2"""
    )


def test_each_missing_part_is_named_until_it_is_stated(desk):
    told = desk.ingest(BARE, status=1).stderr
    stated = {"--period": "2024 год", "--number": "5-э", "--region": "Тверь", "--date": "1.12.2023"}
    for flag, text in stated.items():
        assert published(desk) == []
        assert flag in told or (flag == "--period" and "period_unstated" in told)
        told = desk.run("correct", "act.txt", flag, text, *WHY).stderr
        assert flag not in told
    assert published(desk) == [("RU-TVE", "5-э", "2023-12-01", "2024-01-01", "1339.98")]
    desk.run("reparse")
    status = desk.json("status")
    assert (status["pending"], status["held"], status["corrections"]) == ([], [], [])


def test_two_tables_are_finished_apart_and_in_either_order(desk):
    assert "1 document: 1 held" in desk.ingest(table(), "one.txt", status=1).stdout
    desk.ingest(table(single="1400,00"), "two.txt", status=1)
    assert len(desk.json("status")["held"]) == 2
    desk.run("ingest", "one.txt", "--region", "Тверь", status=1)
    desk.run("correct", "two.txt", "--number", "2", "--date", "02.12.2023", *WHY)
    desk.run("correct", "one.txt", "--number", "1", "--date", "01.12.2023", *WHY)
    desk.run("ingest", "two.txt", "--region", "Тверь")
    assert len(published(desk)) == 1  # The second contradicts the first, so it waits.
    desk.run("accept", "--all")
    assert published(desk) == [("RU-TVE", "2", "2023-12-02", "2024-01-01", "1400.00")]
    status = desk.json("status")
    assert (status["pending"], status["held"]) == ([], [])


def test_a_table_given_the_number_of_a_stored_act_waits_for_review(desk):
    heading = ("--region", "Тверь", "--number", "1", "--date", "01.12.2023", *WHY)
    for name, single in (("one.txt", "1339,98"), ("two.txt", "1400,00")):
        desk.ingest(table(single=single), name, status=1)
        told = desk.run("correct", name, *heading).stderr
    assert "awaits review" in told
    assert [row[-1] for row in published(desk)] == ["1339.98"]


def test_a_label_alone_leaves_only_the_region_to_give(desk):
    desk.ingest(f"Приложение\nк Приказу от 01.12.2023 № 5-э\n{table()}", status=1)
    assert [f["code"] for f in desk.json("findings", "--severity", "error")] == ["region_uncertain"]
    desk.run("ingest", "act.txt", "--region", "Кузбасс")
    assert published(desk) == [("RU-KEM", "5-э", "2023-12-01", "2024-01-01", "1339.98")]


def test_the_commands_on_the_review_page_finish_it(desk):
    desk.ingest(BARE, status=1)
    desk.run("review", "--output", "review.html")
    page = html.unescape((desk.folder / "review.html").read_text("utf-8"))
    given = {"REGION": "Тверь", "NUMBER": "5", "DATE": "2023-12-01", "FROM..TO": "2024 год"}
    given["WHY"] = "Compared"
    for command in re.findall(r"<pre>tarifnik (.*)</pre>", page):
        if "FIGURE" not in command and "--template" not in command:
            desk.run(*(given.get(word, word) for word in shlex.split(command)))
    assert published(desk) == [("RU-TVE", "5", "2023-12-01", "2024-01-01", "1339.98")]
