"""The tariffs page, its download and its chart."""

from datetime import date

import pytest
from lxml import html
from openpyxl import load_workbook

from tarifnik.web import create_app
from tarifnik.web.bench import Bench
from tarifnik.web.charts import Chart
from tests.support.edits import replacing


def shown(desk, address):
    reply = create_app(Bench(desk.db, "analyst", "en")).test_client().get(address)
    assert reply.status_code == 200
    return html.fromstring(reply.text)


def texts(root, path):
    return [
        " ".join(each.text_content().replace("\u202f", "").split()) for each in root.xpath(path)
    ]


def test_a_grid_rate_is_named_as_a_term_and_leads_to_the_price(stocked):
    page = shown(stocked, "/tariffs?region=RU-PRI&on=2024-08-01")
    assert texts(page, "//h2")[0].startswith("Terms of the final regulated prices")
    assert texts(page, "//th[@scope='row']")[0].startswith("Transmission: single rate")
    card = shown(stocked, page.xpath("//main//a[starts-with(@href, '/price')]/@href")[0])
    assert card.forms[-1].fields["month"] == "08.2024"


def test_the_chosen_days_period_comes_first(stocked):
    page = shown(stocked, "/tariffs?region=RU-KR&on=2021-08-01")
    assert texts(page, "//th[@class='period']") == [
        "2021-07-01 – 2021-12-31",
        "2021-01-01 – 2021-06-30",
    ]


def test_an_empty_answer_leads_to_the_days_that_exist(stocked):
    page = shown(stocked, "/tariffs?region=RU-PRI&on=2025-03-01")
    assert texts(page, "//main//li") == ["2024-01-01 – 2024-12-31", "2026-01-01 – 2026-12-31"]
    assert shown(stocked, page.xpath("//main//li/a/@href")[1]).find_class("value")


def test_an_amended_half_year_is_one_table(stocked):
    stocked.ingest(replacing("2,65076", "2,70000"))
    stocked.run("accept", "--all")
    table = shown(stocked, "/tariffs?region=RU-TVE&on=2025-06-10").xpath("//table")[0]
    assert texts(table, ".//th[@class='period']") == [
        "2025-01-01 – 2025-06-30",
        "2025-07-01 – 2025-12-31",
    ]
    assert all(texts(table, ".//td"))
    old, new = texts(table, ".//td[div[2]]/div")
    assert old == "2650.76 ↗ 2025-01-01 – 2025-05-31"
    assert new == "2700.00 ↗ 2025-06-01 – 2025-06-30 · amended"


def test_the_download_is_of_what_the_form_says(stocked, browser_page):
    page = browser_page
    with stocked.workbench("--lang", "en") as url:
        page.goto(f"{url}tariffs?region=RU-PRI&on=2024-08-01")
        page.select_option("#region", "RU-KR")
        page.fill("#on", "2021-08-01")
        with page.expect_download() as download:
            page.get_by_text("Download for Excel").click()
        download.value.save_as(stocked.folder / "got.xlsx")
    assert download.value.suggested_filename == "tariffs-RU-KR-2021-08-01.xlsx"
    heading, *rows = load_workbook(stocked.folder / "got.xlsx")["Figures"].values
    assert {row[heading.index("region")] for row in rows} == {"RU-KR"}


@pytest.mark.parametrize(
    ("first", "end", "labels"),
    [
        ("2024-01-01", "2024-04-01", ["01.2024", "02.2024", "03.2024"]),
        ("2024-02-15", "2025-07-01", ["04.2024", "07.2024", "10.2024", "01.2025", "04.2025"]),
        ("2017-07-01", "2026-01-01", [str(year) for year in range(2018, 2026)]),
        ("2024-02-10", "2024-02-20", ["10.02.2024"]),
    ],
)
def test_the_time_axis_is_marked_evenly(first, end, labels):
    chart = Chart(*(date.fromisoformat(day).toordinal() for day in (first, end)), 1)
    assert [label for _, label in chart.dates] == labels
