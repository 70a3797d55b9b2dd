"""The regions at a glance: which have their acts for a day."""

from datetime import date

from flask import Blueprint, render_template, request

from ingest.inputs import spellings
from ingest.store.snapshot import reading
from tarifnik.answers.coverage import KINDS, coverage
from tarifnik.web.bench import bench

pages = Blueprint("coverage", __name__)


@pages.get("/coverage")
def show() -> str:
    day = spellings.day(request.args.get("on") or date.today())
    with reading(bench().db) as connection:
        rows = {row["region"]: row for row in coverage(connection, day)}
    return render_template("coverage.html", rows=rows, kinds=list(KINDS), on=str(day), errors={})
