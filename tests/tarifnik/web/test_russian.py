"""No code, no «?» for a name, and no English reaches a Russian page or workbook."""

import io
import re
import time
from collections import Counter
from urllib.parse import parse_qs, urljoin, urlsplit

import pytest
from lxml import html
from openpyxl import load_workbook

from harness import ROOT, specimen
from harness.amendments import editing, restating
from harness.cli import Desk
from tarifnik.answers.rows import act_name
from tarifnik.language.catalogue import in_language
from tarifnik.web import create_app
from tarifnik.web.bench import Bench
from tests.support.coded import coded_act, figures, printed

pytestmark = pytest.mark.slow
RUSSIAN = {"TARIFNIK_LANG": "ru"}
PROPER_NAMES = {
    *("tarifnik", "English", "Excel", "Word", "PDF", "XLSX", "CSV", "ZIP", "SHA", "UTC", "ISO"),
    *("Shift", "Ctrl", "Alt", "Enter", "Tab", "Esc", "Delete", "Home", "End", "camelot"),
}
# An address, a file's name or its hash, and the name of a program or a key.
NO_WORDS = re.compile(
    r"https?://\S+|\S+\.(?:txt|csv|db|ru)\b|\b[0-9a-f]{12,64}\b|"
    + rf"\b(?:{'|'.join(PROPER_NAMES)})\b"
)
LEAK = re.compile(r"[A-Za-z][A-Za-z_]{2,}|\b(?:RU|[HL]V|MV\d|of)\b|(?<![^\s(«])\?|`")
# A document's own words, a formula's indices, a command to copy, and what is not shown.
NOT_OURS = "//script | //style | //pre | //code[@class='command']"
NOT_OURS += " | //sub | //sup[not(@class)] | //*[@class='paper']"
# Of pages that differ only in their parameters' values.
MOST_ALIKE = 4


def leaks(texts):
    return {text.strip()[:200] for text in texts if LEAK.search(NO_WORDS.sub("", text))}


def page_leaks(page):
    tree = html.fromstring(page)
    for node in tree.xpath(NOT_OURS):
        node.drop_tree()
    return leaks(tree.xpath("//text() | //@title | //@aria-label | //@alt | //@placeholder"))


def book_leaks(file):
    book = load_workbook(file, data_only=True)
    cells = (cell for sheet in book for row in sheet.values for cell in row)
    return leaks([*book.sheetnames, *(cell for cell in cells if isinstance(cell, str))])


def russian(name):
    return re.sub(r"Specimen:.*", "", specimen(name))


def headingless():
    return "Приложение" + russian("transmission-side").partition("\nПриложение")[2]


def enter_by_sheet(desk, name, year):
    desk.run("enter", name, "--kind", "transmission", "--template", "ввод.xlsx", env=RUSSIAN)
    book = load_workbook(desk.folder / "ввод.xlsx")
    rows = list(book.active.iter_rows())
    titles = next([c.value for c in row] for row in rows if row[0].value == "Приложение")
    rates = {"одно": "grid_single_rate", "соде": "grid_maintenance", "опла": "grid_losses"}
    voltages = {"ВН": "HV", "СН-1": "MV1", "СН-2": "MV2", "НН": "LV"}
    for row in rows[-24:]:
        cell = dict(zip(titles, row, strict=True))
        rate = next(code for word, code in rates.items() if word in cell["Составляющая"].value)
        days = ("-".join(cell[end].value.split(".")[::-1]) for end in ("С", "По"))
        figure = figures(year)[rate, voltages[cell["Напряжение"].value], *days]
        cell["Значение"].value = printed(figure)
    book.save(desk.folder / "ввод.xlsx")
    desk.run("enter", name, "--load", "ввод.xlsx", "--reason", "По акту", "--by", "Аналитик")


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    """Acts in every state."""
    desk = Desk(tmp_path_factory.mktemp("russian"))
    who = ("--reason", "По акту", "--by", "Аналитик")
    markup, pairs = russian("markup-one-table"), russian("individual-pairs")
    files = {
        "акт": russian("primorsky"),
        "надбавки": markup,
        "месяц": re.sub(r"Specimen:.*", "", (ROOT / "examples/markup.txt").read_text("utf-8")),
        "пары": pairs,
        "задержан": russian("transmission-stacked").replace(",", "", 12),
        "без шапки": headingless(),
        "без номера": re.sub(r"от \S+ № \S+", "", russian("markup-separate")),
        "коды": coded_act(2024),
        "правка": editing(),
        "письмо": "Письмо о тарифах на воду",
    }
    desk.run("ingest", *(desk.save(f"{n}.txt", text) for n, text in files.items()), status=None)
    desk.run("accept", "--all", *who)
    enter_by_sheet(desk, "коды.txt", 2024)
    desk.run("correct", "надбавки.txt", "--number", "7", "--date", "01.12.2023", *who)
    figure = ("--component", "СЕТ", "--voltage", "ВН", "--on", "01.08.2024", "--value", "1915,35")
    desk.run("correct", "акт.txt", "--appendix", "1", *figure, *who)
    files = {
        "по уроку": coded_act(2025),
        "не прочитан": coded_act(2026).replace("Позиция", "Строка"),
        "переиздан": russian("primorsky").replace("1 905,35", "1 925,35"),
        "редакция": restating(number="21/1"),
    }
    desk.run("ingest", *(desk.save(f"{n}.txt", text) for n, text in files.items()), status=None)
    return desk


@pytest.fixture(scope="module")
def bench(desk):
    return Bench(desk.db, "Аналитик", "ru")


@pytest.fixture(scope="module")
def client(bench):
    return create_app(bench).test_client()


def test_the_check_finds_each_kind_of_leak():
    leaking = {"не принято (figure_implausible)", "kind: По акту", "№ ? от ?", "RU-PRI", "MV2"}
    assert leaks({*leaking, "Верен ли адрес?", "акт.txt"}) == leaking


@pytest.mark.parametrize(
    ("number", "day", "words"),
    [
        ("7", "2024-07-01", "№ 7 от 01.07.2024"),
        ("?", "2024-07-01", "б/н от 01.07.2024"),
        ("7", "?", "№ 7 (без даты)"),
        ("?", "?", "(без номера и даты)"),
    ],
)
def test_an_act_is_named_by_what_is_known_of_it(number, day, words):
    name = act_name(number, day)
    assert (name, in_language(name, "ru")) == (f"№ {number} of {day}", words)


def test_a_russian_sheet_loads_back_and_teaches(desk):
    assert book_leaks(desk.folder / "ввод.xlsx") == set()
    assert len(desk.figures("resolution_number = '24/5'")) == 24
    assert desk.sql("select count(*) from figures where origin = 'lesson'") == [(24,)]


def test_every_page_that_a_link_leads_to(desk, client):
    reviews = [f"/review/{each}" for (each,) in desk.sql("select sha256 from documents")]
    waiting = ["/", "/absent", "/tariffs?region=RU-PRI&on=2024-08-01", *reviews]
    waiting += ["/tariffs?region=RU-SA&on=2024-08-01", "/tariffs?region=RU-TVE&on=2024-08-01"]
    price = "/price?region=RU-PRI&power_kw=250&month="
    waiting += [f"{price}08.2024&voltage=HV&category={number}" for number in (1, 6, 9)]
    waiting += [f"{price}02.2026&voltage=MV2&category=4", f"{price}08.2024", f"{price}01.2019"]
    seen, alike, found = set(waiting), Counter(), {}
    for address in waiting:
        answer = client.get(address, follow_redirects=True)
        assert answer.status_code < 500, address
        if "spreadsheet" in answer.mimetype:
            found |= dict.fromkeys(book_leaks(io.BytesIO(answer.data)), address)
        elif answer.mimetype == "text/html":
            found |= dict.fromkeys(page_leaks(answer.text), address)
            for link in html.fromstring(answer.text).xpath("//a/@href | //@formaction"):
                url = urlsplit(urljoin(address, link))._replace(fragment="")
                shape = url.path.strip("/").partition("/")[0], *parse_qs(url.query)
                if not url.netloc and url.geturl() not in seen and alike[shape] < MOST_ALIKE:
                    alike[shape] += 1
                    seen.add(url.geturl())
                    waiting.append(url.geturl())
    assert {"acts", "bill", "coverage", "lessons", "price"} <= {shape[0] for shape in alike}
    assert found == {}


@pytest.mark.parametrize(
    "typed",
    [
        {"new-1-0": "190535000"},
        {"new-1-0": "много"},
        {"new-1-0": "1950,35", "check": "1"},
        {"new-1-0": "1905,35", "check": "1", "number": "5", "region": "RU-PRI"},
        {"new-1-0": "1905,35 руб./кВт·мес"},
        {"new-1-0": "1905,35", "region": "Нигде"},
        {"new-1-0": "1905,35", "date": "вчера"},
        {"new-1-0": "1905,35", "from-0": "2027-01-01"},
    ],
    ids=str,
)
def test_a_save_that_is_refused_or_shown_first(desk, bench, client, typed):
    ((document,),) = desk.sql("select sha256 from documents where name like '%не прочитан.txt'")
    stamp = re.search(r'name="stamp" value="(\w+)"', client.get(f"/review/{document}").text)[1]
    form = {"token": bench.token, "stamp": stamp, "kind": "transmission", "reason": "По акту"}
    form |= {"appendix": "1", "from-0": "2026-01-01", "to-0": "2026-06-30"}
    answer = client.post(f"/review/{document}/correct", data=form | typed)
    assert (answer.status_code, page_leaks(answer.text)) == (422, set())


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        ({}, 200),
        ({"load_time": ""}, 422),
        ({"month": "02.2020"}, 422),
        ({"region": "RU-KAM"}, 422),
        ({"supplier": "Никто"}, 200),
        ({"infrastructure_fee": "99999"}, 422),
        ({"peak": "7-10"}, 422),
        ({"sales_cost": "даром"}, 422),
        ({"power_kw": "1"}, 200),
    ],
    ids=str,
)
def test_a_bill_and_its_workbook(bench, client, typed, status):
    form = {"token": bench.token, "month": "02.2026", "region": "RU-PRI", "voltage": "MV2"}
    form |= {"power_kw": "250", "load_time": "moscow"}
    for field, name in {"load": "load.csv", "terms_file": "terms.csv"}.items():
        form[field] = io.BytesIO((ROOT / "examples" / name).read_bytes()), name
    answer = client.post("/bill", data=form | typed)
    assert (answer.status_code, page_leaks(answer.text)) == (status, set())
    if status == 200:
        book = client.get(re.search(r'href="(/bill/\S+xlsx)"', answer.text)[1])
        assert book_leaks(io.BytesIO(book.data)) == set()


def test_the_review_page_and_the_export(desk):
    desk.run("review", env=RUSSIAN, status=None)
    desk.run("export", "тарифы.xlsx", env=RUSSIAN, status=None)
    assert page_leaks((desk.folder / "review.html").read_text("utf-8")) == set()
    assert book_leaks(desk.folder / "тарифы.xlsx") == set()


def test_what_became_of_uploaded_files(tmp_path):
    bench = Bench(tmp_path / "tariffs.db", "Аналитик", "ru")
    bench.open()
    client = create_app(bench).test_client()
    contents = [headingless().encode(), b"", b"%PDF-1.4", b"\0\1\2" * 99]
    files = [(io.BytesIO(content), f"{number}.txt") for number, content in enumerate(contents)]
    client.post("/upload", data={"token": bench.token, "files": files})
    while bench.jobs.busy:
        time.sleep(0.1)
    page = client.get("/").text
    assert ("Регион не указан № 0/1" in page, page_leaks(page)) == (True, set())
