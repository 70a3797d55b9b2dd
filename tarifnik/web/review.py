"""One file under review: its source beside its tables, and every decision on it."""

import json
from collections.abc import Callable

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug import Response

from ingest.store import decisions
from ingest.store.database import Database, changing
from ingest.store.snapshot import reading
from schema.codes import ActKind
from schema.components import SPECS
from schema.errors import TarifnikError, UsageError
from tarifnik.review import accepting, correcting, marking
from tarifnik.review.dossier import Dossier, dossier
from tarifnik.review.entering import blank_table
from tarifnik.web import typed as typing
from tarifnik.web.bench import bench
from tarifnik.web.sources import SCALE, source_of

pages = Blueprint("review", __name__)
_STALE = "This file changed while you were looking, so nothing was done. Look at it again."


class _StaleError(TarifnikError):
    pass


@pages.get("/extraction/<int:number>")
def of_extraction(number: int) -> Response:
    with reading(bench().db) as connection:
        sql = "select document from extractions where id = ?"
        (document,) = connection.execute(sql, [min(number, 2**62)]).fetchone() or abort(404)
    return redirect(url_for(".show", document=document, place=request.args.get("place")))


@pages.get("/review/<document>")
def show(document: str, errors: dict[str, str] | None = None) -> str:
    with reading(bench().db) as connection:
        file = dossier(connection, document) or abort(404)
    asked = request.values.get("kind")
    kind = ActKind(asked) if asked in set(ActKind) and asked else None
    kind = kind or (None if file.parts else ActKind.TRANSMISSION)
    return render_template(
        "review.html",
        file=file,
        source=source_of(bench().db, document),
        scale=SCALE,
        kind=kind,
        kinds=list(ActKind),
        blank=blank_table(kind) if kind else [],
        names_company=kind in typing.NAMING_COMPANIES,
        specs=SPECS,
        corrections=[each | json.loads(each["body"]) for each in file.corrections],
        errors=errors or {},
        days=request.args.getlist("days"),
    )


def _change(document: str, work: Callable[[Database, Dossier], list[str]]) -> Response:
    """`work` returns the days that it changed. It runs only on the file as the page showed it."""
    with changing(bench().db) as db:
        file = dossier(db.conn, document) or abort(404)
        if request.form.get("stamp") != file.stamp:
            raise _StaleError(_STALE)
        days = work(db, file)
    return redirect(url_for(".show", document=document, done=1, days=days), 303)


@pages.post("/review/<document>/decide")
def decide(document: str) -> Response | tuple[str, int]:
    action, _, detail = request.form.get("action", "").partition(":")
    who, reason = bench().who, request.form.get("why", "").strip() or None

    def work(db: Database, file: Dossier) -> list[str]:
        if action in ("mark", "unmark") and detail in ("compared", "dealt_with", "set_aside"):
            marking.mark(db.conn, file.target, detail, who, reason, undo=action == "unmark")
        elif action == "withdraw" and detail in {str(each["id"]) for each in file.corrections}:
            return list(map(str, correcting.withdraw(db, int(detail), who, reason).days))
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
    except _StaleError as error:
        return show(document, {"": str(error)}), 409
    except TarifnikError as error:
        return show(document, {"why": str(error)}), 422


@pages.post("/review/<document>/correct")
def correct(document: str) -> Response | tuple[str, int]:
    typed = {name: text.strip() for name, text in request.form.items()}
    said: list[correcting.Statement] = []

    def work(db: Database, file: Dossier) -> list[str]:
        kind = ActKind(typed["kind"]) if typed.get("kind") in set(ActKind) else None
        said.extend(typing.entered(file, kind, typed) if kind else typing.changed(file, typed))
        if not typed.get("reason"):
            raise UsageError("reason: Say why, for whoever reads this later.")
        result = correcting.correct(db, file.target, said, bench().who, typed["reason"])
        return list(map(str, result.days))

    try:
        return _change(document, work)
    except _StaleError as error:
        return show(document, {"": str(error)}), 409
    except TarifnikError as error:
        return show(document, typing.by_field(error, said, typed | {"reason": ""})), 422
