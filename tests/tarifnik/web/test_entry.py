"""The entry form, as a program posts it."""

import re

import pytest

from tarifnik.web import create_app
from tarifnik.web.bench import Bench
from tests.support.coded import coded_act

pytestmark = pytest.mark.slow
HALF = {"from-0": "2024-01-01", "to-0": "2024-06-30", "appendix": "1", "reason": "As printed"}


@pytest.fixture
def post(desk):
    desk.ingest(coded_act(2024), status=1)
    ((document,),) = desk.sql("select sha256 from documents")
    bench = Bench(desk.db, "analyst", "en")
    client, address = create_app(bench).test_client(), f"/review/{document}"
    stamp = re.search(r'name="stamp" value="(\w+)"', client.get(address).text)[1]
    own = {"token": bench.token, "stamp": stamp}
    return lambda action, fields: client.post(address + action, data=own | HALF | fields)


def test_the_first_releases_fields_are_saved_in_one_step(post, desk):
    fields = {"kind": "transmission", "new-1-0": "1950,35", "unit-grid_single_rate": "руб./МВт·ч"}
    assert post("/correct", fields).status_code == 303
    assert desk.figures("voltage = 'MV1' and component = 'grid_single_rate'") == ["1950.35"]


def test_another_kind_keeps_what_was_typed_and_takes_several_companies(post, desk):
    rate = "cell-grid_single_rate-HV-0-0"
    fields = {"kind": "individual_transmission", rate: "1905,35", "company": "АО «Аз» - АО «Буки»"}
    page = post("", fields | {"add": "company"}).text
    assert f'name="{rate}" value="1905,35"' in page and 'name="company-1"' in page
    losses = "cell-grid_losses-grid_losses-0-"
    fields |= {"company-1": "АО «Аз» - АО «Веди»", losses + "0": "201,17", losses + "1": "312,17"}
    assert post("/correct", fields).status_code == 303
    stored = desk.sql("select supplier, value_exact from figures where value_exact is not null")
    assert sorted(stored) == [(fields["company"], "201.17"), (fields["company-1"], "312.17")]


def test_the_form_starts_with_the_sources_unit_and_order_of_columns(desk):
    head = coded_act(2024).partition("Показатель")[0].replace("(без НДС)", "(руб./кВт·ч, без НДС)")
    rows = (
        "Показатель" + "".join(f"\tУ-{n}\t" for n in range(4)),
        "\tI полугодие\tII полугодие" * 4,
        "Позиция А" + "".join(f"\t1,9{n}535" for n in range(8)),
    )
    desk.ingest(head + "\n".join(rows), status=1)
    ((document,),) = desk.sql("select sha256 from documents")
    page = create_app(Bench(desk.db, "analyst", "en")).test_client().get(f"/review/{document}").text
    assert 'value="level period" selected' in page
    assert re.search(r'id="unit-grid_single_rate"[^>]*>\s*<option[^>]*>руб./кВт·ч', page)
