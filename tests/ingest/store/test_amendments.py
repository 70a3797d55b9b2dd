"""Amendments, repeals, and acts of different kinds that set the same figure."""

import pytest

from harness import specimen
from harness.amendments import amending, editing, repealing, restated_appendix, restating
from harness.facts import errors, extracted
from harness.variations import with_years_shifted

ORIGINAL = specimen("primorsky")
HV = ("--component", "grid_single_rate", "--voltage", "HV")


def in_force(desk, day):
    return [
        (row["resolution_number"], row["value_exact"])
        for row in desk.json("query", "--on", day, *HV)
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_a_restated_appendix_applies_from_its_day_once_accepted(desk, order):
    for text in (ORIGINAL, restating())[::order]:
        desk.ingest(text)
    assert in_force(desk, "2024-09-01") == [("65/23", "1905.35")]
    assert "awaits review" in desk.run("query", "--on", "2024-09-01").stderr
    assert [(c["record"], c["new"]) for c in desk.json("diff")] == [
        ("value", "2005.35"),
        ("amendment", "from 2024-09-01"),
    ]
    desk.run("accept", "--all")
    assert in_force(desk, "2024-08-31") == [("65/23", "1905.35")]
    assert in_force(desk, "2024-09-01") == [("20/1", "2005.35")]
    assert desk.sql("select max(valid_to) from tariff_values where appendix = '2'") == [
        ("2024-12-31",)
    ]
    desk.run("accept", "--undo", 2 if order == 1 else 1)
    assert in_force(desk, "2024-09-01") == [("65/23", "1905.35")]


def test_a_later_restatement_and_a_repeal_end_the_earlier_ones(desk):
    second = restating("2 105,35", "30/1", "20.09.2024", since="с 1 октября 2024 года")
    for text in (
        repealing(number="40/1", date="20.11.2024", since="с 01.12.2024"),
        second,
        ORIGINAL,
        restating(),
    ):
        desk.ingest(text)
    desk.run("accept", "--all")
    days = ("2024-08-31", "2024-09-30", "2024-10-01", "2024-11-30", "2024-12-01")
    assert [[number for number, _ in in_force(desk, day)] for day in days] == [
        ["65/23"],
        ["20/1"],
        ["30/1"],
        ["30/1"],
        [],
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_an_edit_that_is_not_applied_flags_the_act_in_every_answer(desk, order):
    for text in (ORIGINAL, editing())[::order]:
        desk.ingest(text)
    assert len(desk.json("status")["pending"]) == 1
    desk.run("accept", "--all")
    for command in (
        ("query",),
        ("query", "--history"),
        ("export",),
        ("price", "--on", "2024-10-01", "--category", "1", "--voltage", "ВН"),
    ):
        assert "amended by № 20/1 of 2024-08-20" in desk.run(*command).stderr
    assert desk.figures("notice is null") == []
    assert len(desk.json("findings", "--code", "act_amended")) == 2


@pytest.mark.parametrize(
    ("text", "links"),
    [
        (
            amending(
                "изменение, изложив приложение № 1 в следующей редакции:\n«" + restated_appendix()
            ),
            [("1", "restates", "1")],
        ),
        (
            amending(
                "изменения:\n1.1. Приложение 2 изложить в редакции согласно приложению 1 к"
                " настоящему постановлению;\n1.2. в пункте 3 слова «а» заменить словами"
                " «б»."
            )
            + restated_appendix().replace("07 декабря 2023 года № 65/23", "20.08.2024 № 20/1"),
            [("1", "restates", "2"), ("", "edits", None)],
        ),
        (amending("изменение, изложив приложение № 2 в новой редакции."), [("", "edits", "2")]),
        (
            amending("изменение: строку 4.1 приложения № 1 изложить в новой редакции."),
            [("", "edits", None)],
        ),
        (
            repealing().replace(
                "Признать утратившим силу постановление",
                "Признать утратившим силу приложение № 2 к постановлению",
            ),
            [("", "repeals", "2")],
        ),
    ],
    ids=["inline", "named", "absent", "row", "one appendix"],
)
def test_the_wordings_of_amendments(text, links):
    act = extracted(text)
    assert (act.number, errors(act)) == ("20/1", set())
    assert [
        (a.label, link.relation, link.appendix) for a in act.appendices for link in a.links
    ] == links
    assert {link.number for a in act.appendices for link in a.links} == {"65/23"}


def test_rows_that_an_amendment_reprints_are_held():
    text = amending(
        "изменение, изложив строки 1-6 приложения № 1 в новой редакции:\n" + restated_appendix()
    )
    assert "amendment_unclear" in errors(extracted(text))


@pytest.mark.parametrize("order", [1, -1])
def test_acts_of_two_kinds_that_differ_are_both_warned(desk, order):
    transmission = (
        with_years_shifted(specimen("transmission-stacked"), -2)
        .replace("30.09", "30.06")
        .replace("01.10", "01.07")
    )
    for text in (ORIGINAL, transmission.replace("2,21722", "1,75666"))[::order]:
        result = desk.ingest(text)
    assert "acts_disagree" in result.stderr
    found = desk.json("findings", "--code", "acts_disagree")
    assert sorted(each["resolution_number"] for each in found) == ["0/2"] * 23 + ["65/23"] * 23
    steps = desk.json("query", "--history", *HV)
    assert (steps[0]["value_exact"], steps[0]["sources"].count("№")) == ("1756.66", 2)
    assert len(steps) == 3


def test_markups_are_compared_for_the_same_guaranteeing_supplier_only(desk):
    desk.ingest(specimen("yakutia"))
    desk.ingest(specimen("markup-one").replace("0,65113", "0,65131", 1))
    found = desk.json("findings", "--code", "acts_disagree")
    assert [(each["resolution_number"], each["appendix"]) for each in found] == [
        ("137", "3"),
        ("0/4", "1"),
    ]
    steps = desk.json(
        "query", "--history", "--power-group", "from_10mw", "--component", "guaranteeing_markup"
    )
    ours = [
        (s["value_exact"], s["change_percent"], s["sources"].count("№"))
        for s in steps
        if "Якутск" in s["guaranteeing_supplier"]
    ]
    assert (ours, len(steps)) == ([("651.13", None, 3), ("684.88", "+5.18", 3)], 4)
