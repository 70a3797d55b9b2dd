"""The inbox: getting documents in, and the queue of all that waits."""

import re
from datetime import timedelta

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug import Response

from ingest.inputs import spellings
from ingest.sources.config import PORTAL
from ingest.store.database import changing
from ingest.store.remote import set_link_aside, waiting_links
from ingest.store.snapshot import reading
from schema.errors import TarifnikError, system_cause
from schema.messages import Message
from tarifnik.intake.sources import chosen_sources
from tarifnik.language import LANGUAGES
from tarifnik.review.queue import latest, queue
from tarifnik.web import uploads
from tarifnik.web.bench import bench
from tarifnik.web.guards import MOST_UPLOADED
from tarifnik.web.spool import new_upload, spool_of

pages = Blueprint("inbox", __name__)
_SHOWN, _LATEST = 100, 12
_LONGEST_COOKIE = timedelta(days=400)


@pages.get("/")
def show(errors: dict[str, Message] | None = None) -> str:
    with bench().jobs.claiming:
        abandoned = bench().jobs.abandoned(bench().db)
    with reading(bench().db) as connection:
        waiting, added = queue(connection), latest(connection, _LATEST)
        links = waiting_links(connection)
    return render_template(
        "inbox.html",
        waiting=waiting[:_SHOWN],
        total=len(waiting),
        added=added,
        links=links[:_SHOWN],
        unstored=[file.name for upload in abandoned for file in upload.files],
        abandoned=[upload.folder.name for upload in abandoned],
        portal=PORTAL,
        most_uploaded=MOST_UPLOADED,
        errors=errors or {},
    )


@pages.get("/progress")
def progress() -> str:
    return render_template("progress.html")


@pages.post("/upload")
def upload() -> Response | tuple[str, int]:
    region = request.form.get("region") and spellings.region(request.form["region"])
    if not any(file.filename for file in request.files.getlist("files")):
        return show({"files": Message("Choose at least one file.")}), 422
    try:
        _spool_and_read(region or None)
    except OSError as error:
        fault = Message("The files could not be saved in {folder}: {cause}.")
        folder = str(spool_of(bench().db))
        return show({"files": Message(fault, folder=folder, cause=system_cause(error))}), 422
    return redirect(url_for(".show"), 303)


def _spool_and_read(region: str | None) -> None:
    added = new_upload(bench().db)
    try:
        uploads.saved("files", added.folder)
        with bench().jobs.claiming:
            added.seal(region)
            bench().jobs.ingest(bench().db, added)
    except OSError:
        added.discard()
        raise


@pages.post("/upload/unstored")
def settle_unstored() -> Response:
    """Read again, or discard, the abandoned uploads that the page showed."""
    jobs, shown = bench().jobs, request.form.getlist("upload")
    with jobs.claiming:
        for each in jobs.abandoned(bench().db):
            if each.folder.name not in shown:
                continue
            if request.form.get("action") == "discard":
                each.discard()
            else:
                jobs.ingest(bench().db, each)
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
        set_link_aside(db.conn, request.form.get("url", ""), undo="undo" in request.form)
    is_from_regions = request.form.get("back") == "coverage"
    return redirect(url_for("coverage.show" if is_from_regions else ".show"), 303)


@pages.post("/language")
def choose_language() -> Response:
    back = request.form.get("back", "")
    response = redirect(back if re.fullmatch(r"/(?![/\\])[!-~]*", back) else "/", 303)
    if (chosen := request.form.get("language", "")) in LANGUAGES:
        response.set_cookie("language", chosen, _LONGEST_COOKIE, httponly=True, samesite="Strict")
    return response
