"""One file under review: its source beside its tables, and every decision on it."""

import hashlib
import json
from collections.abc import Callable

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug import Response

from ingest.store import decisions
from ingest.store.database import Database, changing
from ingest.store.snapshot import reading
from schema.codes import ActKind
from schema.corrections.model import typed_period
from schema.errors import TarifnikError
from schema.messages import Message, listed
from schema.periods import Period
from tarifnik.review import accepting, correcting, marking
from tarifnik.review.dossier import Dossier, dossier
from tarifnik.review.page.evidence import SCALE
from tarifnik.review.slips import Slip
from tarifnik.web import typed
from tarifnik.web.bench import bench
from tarifnik.web.entry import Entry, kind_to_enter
from tarifnik.web.marks import Marks
from tarifnik.web.sources import source_of

pages = Blueprint("review", __name__)
_Answer = Response | tuple[str, int]
_STALE = Message("This file changed while you were looking, so nothing was done. Look at it again.")
_LARGEST_ID = 2**63 - 1


@pages.get("/extraction/<int:number>")
def of_extraction(number: int) -> Response:
    with reading(bench().db) as connection:
        sql = "select document from extractions where id = ?"
        (document,) = connection.execute(sql, [min(number, _LARGEST_ID)]).fetchone() or abort(404)
    return redirect(url_for(".show", document=document, place=request.args.get("place")))


class _UnconfirmedError(Exception):
    """It rolls back a save that has figures which the source lacks."""

    def __init__(self, slips: list[Slip]) -> None:
        self.by_field = {slip.place: slip.message for slip in slips}
        # A confirmation is of these very figures, and of no other that is typed later.
        self.digest = hashlib.sha256(repr(slips).encode()).hexdigest()


def _form() -> dict[str, str]:
    return {name: text.strip() for name, text in request.form.items()}


def _entry(file: Dossier, usual: ActKind | None) -> Entry | None:
    """An empty `kind` asks for the tables as they were read."""
    is_chosen = "kind" in request.values
    kind = request.values.get("kind", type=ActKind) if is_chosen else usual
    form = _form() if is_chosen else {}
    return Entry(file, kind, form, request.values.get("appendix", "").strip()) if kind else None


@pages.route("/review/<document>", methods=["GET", "POST"])
def show(document: str, errors: dict[str, Message] | None = None, confirm: str = "") -> str:
    """A POST stores nothing: it draws the form in another shape, with all that was typed."""
    with reading(bench().db) as connection:
        file = dossier(connection, document) or abort(404)
    source, entry = source_of(bench().db, document), _entry(file, kind_to_enter(file))
    is_redrawn = request.endpoint == "review.show"
    return render_template(
        "review.html",
        file=file,
        # Drawing the form again must not hide that the file has changed under it.
        stamp=request.form.get("stamp", file.stamp) if is_redrawn else file.stamp,
        source=source,
        marks=Marks(source, file.standing.amounts),
        scale=SCALE,
        entry=entry,
        kinds=list(ActKind),
        corrections=[each | json.loads(each["body"]) for each in file.corrections],
        errors=errors or {},
        confirm=confirm,
        days=listed(request.args.getlist("days", _days)),
    )


def _days(text: str) -> Period:
    return typed_period(text) if text != str(Period()) else Period()


def _change(document: str, work: Callable[[Database, Dossier], list[Period]]) -> _Answer:
    """`work` returns the days that it changed. It runs only on the file as the page showed it."""
    with changing(bench().db) as db:
        file = dossier(db.conn, document) or abort(404)
        if request.form.get("stamp") == file.stamp:
            days = list(map(str, work(db, file)))
            return redirect(url_for(".show", document=document, done=1, days=days), 303)
    return show(document, {"": _STALE}), 409


@pages.post("/review/<document>/decide")
def decide(document: str) -> _Answer:
    action, _, detail = request.form.get("action", "").partition(":")
    who, reason = bench().who, request.form.get("why", "").strip() or None

    def work(db: Database, file: Dossier) -> list[Period]:
        if action in ("mark", "unmark") and detail in ("compared", "dealt_with", "set_aside"):
            marking.mark(db.conn, file.target, detail, who, reason, undo=action == "unmark")
        elif action == "withdraw" and detail in {str(each["id"]) for each in file.corrections}:
            return correcting.withdraw(db, int(detail), who, reason).days
        elif action == "accept" and file.parts:
            accepting.accept(db, file.extraction, who, reason, keep_corrections=bool(detail))
        elif action == "reject" and file.parts:
            decisions.reject(db, file.extraction, who, reason)
        elif action == "undo" and file.undoable:
            decisions.undo(db, file.extraction, file.undoable, who, reason)
        else:
            abort(400)
        return []

    try:
        return _change(document, work)
    except TarifnikError as error:
        return show(document, {"why": error.message}), 422


@pages.post("/review/<document>/correct")
def correct(document: str) -> _Answer:
    """A form with `check` is not saved while it has a slip that is not `confirmed`."""
    form = _form()
    said: list[correcting.Statement] = []

    def work(db: Database, file: Dossier) -> list[Period]:
        if entry := _entry(file, None):
            form.update(entry.values)
        said.extend(typed.stated(file, entry, form))
        if not form.get("reason"):
            raise correcting.EntryError("reason", Message("Say why, for whoever reads this later."))
        result = correcting.correct(db, file.target, said, bench().who, form["reason"])
        doubt = _UnconfirmedError(result.slips)
        if form.get("check") and result.slips and form.get("confirmed") != doubt.digest:
            raise doubt
        return result.days

    try:
        return _change(document, work)
    except _UnconfirmedError as doubt:
        return show(document, doubt.by_field, doubt.digest), 422
    except TarifnikError as error:
        return show(document, typed.by_field(error, said, form)), 422
