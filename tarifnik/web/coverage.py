"""The regions at a glance: which have their acts for a day, and how their sources are doing."""

from datetime import date

from flask import Blueprint, render_template, request

from ingest.inputs import spellings
from ingest.store.remote import links_set_aside
from ingest.store.snapshot import reading
from tarifnik.answers.coverage import WITH_FINAL_PRICES
from tarifnik.answers.register import names_region
from tarifnik.answers.standings import ORDERS, SELECTIONS, most_first, standings
from tarifnik.web.bench import bench
from tarifnik.web.wording import regions

pages = Blueprint("coverage", __name__)


@pages.get("/coverage")
def show() -> str:
    """`sort` is a column, with a minus before it for the reverse order."""
    day = spellings.day(request.args.get("on") or date.today())
    words, only, order = (request.args.get(name, "") for name in ("q", "only", "sort"))
    with reading(bench().db) as connection:
        everywhere, links_aside = standings(connection, day), links_set_aside(connection)
    named = [everywhere[code] for code, _ in regions() if names_region(words, code)]
    chosen = filter(SELECTIONS.get(only, lambda row: True), named)
    rows = sorted(chosen, key=ORDERS.get(order.removeprefix("-"), most_first))
    return render_template(
        "coverage.html",
        everywhere=list(everywhere.values()),
        rows=rows[::-1] if order.startswith("-") else rows,
        kinds=list(WITH_FINAL_PRICES),
        links=[link for row in rows for link in row["links"]],
        links_aside=links_aside,
        on=str(day),
        words=words,
        only=only,
        order=order,
        errors={},
    )
