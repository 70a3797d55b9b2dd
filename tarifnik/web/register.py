"""The register of acts: every stored file can be found again."""

from math import ceil

from flask import Blueprint, render_template, request

from ingest.inputs import spellings
from ingest.store.snapshot import reading
from schema.codes import ActKind
from tarifnik.answers.register import STATES, Wanted, register, search
from tarifnik.web.bench import bench

pages = Blueprint("register", __name__)
PAGE_SIZE = 50


@pages.get("/acts")
def show() -> str:
    names = ("q", "region", "kind", "year", "state")
    asked = {name: text for name in names if (text := request.args.get(name, "").strip())}
    if "region" in asked:
        asked["region"] = spellings.region(asked["region"])
    with reading(bench().db) as connection:
        stored = register(connection)
        found = search(connection, stored, Wanted(*(asked.get(name, "") for name in names)))
    last_page = max(1, ceil(len(found) / PAGE_SIZE))
    page = min(max(1, request.args.get("page", 1, int)), last_page)
    years = {year for each in stored for year in each.years or (each.date[:4],)}
    return render_template(
        "register.html",
        listings=found[(page - 1) * PAGE_SIZE : page * PAGE_SIZE],
        found=len(found),
        stored=len(stored),
        asked=asked,
        page=page,
        last_page=last_page,
        kinds=list(ActKind),
        years=sorted((years | {asked.get("year", "")}) - {""}, reverse=True),
        states=STATES,
        errors={},
    )
