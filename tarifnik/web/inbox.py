"""The inbox: getting documents in, and the queue of all that waits."""

import re
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug import Response

from ingest.inputs import spellings
from ingest.store.database import changing
from ingest.store.remote import set_link_aside, waiting_links
from ingest.store.snapshot import reading
from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.intake.sources import chosen_sources
from tarifnik.language import LANGUAGES
from tarifnik.review.queue import latest, queue
from tarifnik.web import uploads
from tarifnik.web.bench import bench

pages = Blueprint("inbox", __name__)
_SHOWN, _LATEST = 100, 12
_LONGEST_COOKIE = timedelta(days=400)


@pages.get("/")
def show(errors: dict[str, Message] | None = None) -> str:
    with reading(bench().db) as connection:
        waiting, added = queue(connection), latest(connection, _LATEST)
        links = waiting_links(connection)
    return render_template(
        "inbox.html",
        waiting=waiting[:_SHOWN],
        total=len(waiting),
        added=added,
        links=links[:_SHOWN],
        errors=errors or {},
    )


@pages.get("/progress")
def progress() -> str:
    return render_template("progress.html")


@pages.post("/upload")
def upload() -> Response | tuple[str, int]:
    region = request.form.get("region") and spellings.region(request.form["region"])
    folder = TemporaryDirectory()
    if not (files := uploads.saved("files", Path(folder.name))):
        folder.cleanup()
        return show({"files": Message("Choose at least one file.")}), 422
    bench().jobs.ingest(bench().db, folder, files, region or None)
    return redirect(url_for(".show"), 303)


@pages.post("/scrape")
def scrape() -> Response | tuple[str, int]:
    region = request.form.get("watched", "")
    regions = [] if region in ("", "all") else [region]
    try:
        sources = chosen_sources(bench().sources, regions, everywhere=region == "all")
    except TarifnikError as error:
        return show({"watched": error.message}), 422
    bench().jobs.scrape(bench().db, sources)
    return redirect(url_for(".show"), 303)


@pages.post("/link/set-aside")
def set_aside() -> Response:
    with changing(bench().db) as db:
        set_link_aside(db.conn, request.form.get("url", ""), undo=False)
    return redirect(url_for(".show"), 303)


@pages.post("/language")
def choose_language() -> Response:
    back = request.form.get("back", "")
    response = redirect(back if re.fullmatch(r"/(?![/\\])[!-~]*", back) else "/", 303)
    if (chosen := request.form.get("language", "")) in LANGUAGES:
        response.set_cookie("language", chosen, _LONGEST_COOKIE, httponly=True, samesite="Strict")
    return response
