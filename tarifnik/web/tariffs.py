"""Published tariffs: a region's tables on a day, one term through time, and regions compared."""

import io
from datetime import date
from sqlite3 import Connection

from flask import Blueprint, Response, render_template, request, send_file

from ingest.inputs import spellings
from ingest.store.snapshot import reading
from tarifnik.answers.caveats import caveats, missing_figures
from tarifnik.answers.days import covered_days, in_blocks, nearest_day
from tarifnik.answers.filters import Filters
from tarifnik.answers.history import history
from tarifnik.answers.query import select_appendices, select_values
from tarifnik.answers.rows import Row, whose
from tarifnik.answers.tables import across_regions, as_printed, source_of
from tarifnik.exports.export import gather
from tarifnik.exports.workbook import write_workbook
from tarifnik.web import charts
from tarifnik.web.bench import bench

pages = Blueprint("tariffs", __name__)
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_TERM = ("component", "voltage", "power_group")
_MOST_APPENDICES = 12


def _stored_regions(connection: Connection) -> list[str]:
    sql = "select distinct region from reading_regions where region != '?'"
    return [region for (region,) in connection.execute(sql)]


def _day(connection: Connection, region: str) -> date:
    """Today, or the nearest earlier day on which the region has tariffs."""
    if asked := request.args.get("on"):
        return spellings.day(asked)
    return nearest_day(connection, region, date.today())


@pages.get("/tariffs")
def show() -> str:
    with reading(bench().db) as connection:
        stored = _stored_regions(connection)
        if not stored:
            return render_template("tariffs.html", stored=stored)
        region = spellings.region(request.args.get("region") or stored[0])
        day = _day(connection, region)
        filters = Filters(region, on=day)
        appendices = select_appendices(connection, filters)
        shown = [a | as_printed(connection, a) for a in appendices[::-1][:_MOST_APPENDICES]]
        for each in shown:
            each["blocks"] = in_blocks(connection, each, day)
        covered = [] if appendices else covered_days(connection, region)
        notes = caveats(connection, filters, appendices) + missing_figures(connection, filters)
    shown.sort(key=lambda each: (each["act_kind"] != "transmission", each["reading"]))
    return render_template(
        "tariffs.html",
        stored=stored,
        region=region,
        on=str(filters.on),
        appendices=shown,
        more=len(appendices) - len(shown),
        notes=notes,
        covered=covered,
    )


@pages.get("/tariffs/term")
def term() -> str:
    region, day = spellings.region(request.args["region"]), spellings.day(request.args["on"])
    asked: Row = {name: request.args.get(name) or None for name in _TERM}
    group, kind = request.args.get("group", None, int), request.args.get("kind")
    filters = Filters(region, consumer_group=group, kind=kind, **asked)
    with reading(bench().db) as connection:
        rows = select_values(connection, filters)
        company = request.args.get("whose")
        own = [row for row in rows if not company or (whose(row) or company) == company]
        steps = history(connection, filters, own)
        compared = across_regions(connection, day, own[0]) if own and not kind else []
        sources = {
            (r["valid_from"], r["value_exact"]): r | {"extraction": source_of(connection, r)}
            for r in own
        }
    return render_template(
        "term.html",
        region=region,
        on=str(day),
        asked=asked,
        steps=steps,
        sources=sources,
        chart=charts.steps(steps),
        compared=compared,
    )


@pages.get("/tariffs.xlsx")
def download() -> Response:
    region = spellings.region(request.args["region"])
    with reading(bench().db) as connection:
        day = _day(connection, region)
        write_workbook(
            file := io.BytesIO(), connection, **gather(connection, Filters(region, on=day))
        )
    file.seek(0)
    return send_file(file, XLSX, True, f"tariffs-{region}-{day}.xlsx")
