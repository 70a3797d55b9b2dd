"""One file under review: its source beside its tables, and every decision on it."""

import json
from collections import Counter
from datetime import datetime
from sqlite3 import Connection
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug import Response

from ingest.store.database import changing
from ingest.store.snapshot import reading
from schema.codes import ActKind
from schema.corrections.model import typed_period
from schema.errors import TarifnikError
from schema.messages import Message, listed
from schema.periods import Period
from tarifnik.language.names import number_text
from tarifnik.review import deciding
from tarifnik.review.correcting import EntryError, Statement
from tarifnik.review.deciding import Step
from tarifnik.review.dossier import Dossier, dossier
from tarifnik.review.history import history_of, ties_of
from tarifnik.review.page import wording
from tarifnik.review.page.evidence import SCALE
from tarifnik.review.queue import queue
from tarifnik.review.references import readings_of
from tarifnik.review.standing import PrintedAmount
from tarifnik.web import typed
from tarifnik.web.bench import bench
from tarifnik.web.entry import BlankTable, kind_to_enter
from tarifnik.web.marks import Marks
from tarifnik.web.preview import figure_edits
from tarifnik.web.sources import rereading_of, source_of

pages = Blueprint("review", __name__)
_STALE = Message("This file changed while you were looking, so nothing was done. Look at it again.")
_UNSAVED = Message("You have typed changes. Save or discard them first.")
_LARGEST_ID = 2**63 - 1
# After these, the file needs nothing more from whoever works through the queue.
_MOVING_ON = ("accept", "reject", "retract", "compared", "dealt_with", "set_aside")


@pages.get("/extraction/<int:number>")
def of_extraction(number: int) -> Response:
    with reading(bench().db) as connection:
        sql = "select document from extractions where id = ?"
        (document,) = connection.execute(sql, [min(number, _LARGEST_ID)]).fetchone() or abort(404)
    return redirect(url_for(".show", document=document, place=request.args.get("place")))


def _form() -> dict[str, str]:
    return {name: text.strip() for name, text in request.form.items()}


def _entry(file: Dossier, usual: ActKind | None) -> BlankTable | None:
    """An empty `kind` asks for the tables as they were read."""
    is_chosen = "kind" in request.values
    kind = request.values.get("kind", type=ActKind) if is_chosen else usual
    form = _form() if is_chosen else {}
    return (
        BlankTable(file, kind, form, request.values.get("appendix", "").strip()) if kind else None
    )


@pages.route("/review/<document>", methods=["GET", "POST"])
def show(document: str, errors: dict[str, Message] | None = None, step: Step | None = None) -> str:
    """A POST stores nothing: it draws the form in another shape, with all that was typed.

    With a `step` that was rolled back, the page asks whether to take it.
    """
    with reading(bench().db) as connection:
        file = dossier(connection, document) or abort(404)
        history = history_of(connection, document)
        ties = ties_of(connection, file.extraction) if file.parts else []
        previous = _previous(connection)
    entry = _entry(file, kind_to_enter(file))
    is_redrawn = request.endpoint == "review.show"
    edits = figure_edits(file, entry, step) if step else []
    is_pointed = any(edit.pointed for edit in edits)
    return render_template(
        "review.html",
        file=file,
        # Drawing the form again must not hide that the file has changed under it.
        stamp=request.form.get("stamp", file.stamp) if is_redrawn else file.stamp,
        **_marked_source(file, may_wait=False),
        entry=entry,
        kinds=list(ActKind),
        corrections=[each | json.loads(each["body"]) for each in file.corrections],
        history=history,
        ties=ties,
        errors=errors or {},
        is_unsaved=bool(request.form) and typed.has_edits(file, entry, _form()),
        preview=step,
        edits=edits,
        headings=rereading_of(bench().db, document).headings if is_pointed else {},
        previous=previous,
        days=listed(step.result.days if step else request.args.getlist("days", _days)),
    )


@pages.get("/review/<document>/source")
def marked_source(document: str) -> str:
    with reading(bench().db) as connection:
        file = dossier(connection, document) or abort(404)
    return render_template("source.html", file=file, **_marked_source(file, may_wait=True))


def _marked_source(file: Dossier, may_wait: bool) -> dict[str, Any]:
    """Only an act with errors has its ledger stored. For another, the file is read again; pages
    take seconds, so their marks are fetched once the rest is shown."""
    db, document = bench().db, file.target.document
    source, stored = source_of(db, document), file.standing.amounts
    is_stored = bool(stored or not file.parts)
    is_put_off = bool(source.page_count) and not (is_stored or may_wait)
    amounts: list[PrintedAmount] | None = stored
    if not (is_stored or is_put_off):
        amounts = file.standing.amounts_by(rereading_of(db, document).act)
    return {
        "source": source,
        "scale": SCALE,
        "marks": Marks(source, amounts or []),
        "fates": None if amounts is None else Counter(each.fate for each in amounts),
        "is_put_off": is_put_off,
    }


@pages.app_template_global()
def moment(stored: str) -> str:
    """By this machine's clock."""
    try:
        local = datetime.fromisoformat(stored).astimezone()
    except ValueError:  # An imported correction may give any text for its time.
        return stored
    return f"{wording.shown(local.date())} {local:%H:%M}"


@pages.app_template_filter()
def grouped(figure: str) -> str:
    """As the acts print it, in either language: «1 120 678,09»."""
    return number_text(figure.replace(",", "."), "ru")


def _days(text: str) -> Period:
    return typed_period(text) if text != str(Period()) else Period()


def _previous(connection: Connection) -> dict[str, object] | None:
    """The file that was decided on before the queue led here."""
    document, sql = request.args.get("of", ""), "select name from documents where sha256 = ?"
    if not (named := connection.execute(sql, [document]).fetchone()):
        return None
    acts = [dict(each, appendix=None) for each in readings_of(connection, document)]
    return {"document": document, "name": named[0], "act": next(iter(acts), None)}


@pages.post("/review/<document>/decide")
@pages.post("/review/<document>/correct")
def act(document: str) -> Response | tuple[str, int]:
    """Save what was typed, and do the `action`, on the file as the page showed it.

    A form with `check` is a person's: an edit or a withdrawal is shown until it is `confirmed`.
    """
    form = _form()
    step = Step(request.values.get("action", ""), [])
    try:
        with changing(bench().db) as db:
            file = dossier(db.conn, document) or abort(404)
            if form.get("stamp") != file.stamp:
                raise _StaleError
            waiting = _waiting(db.conn) if form.get("check") and step.action else []
            step.said = _edits(file, step.action, form)
            deciding.take(db, file, step, bench().who, _reason(form, step))
            if form.get("check") and step.needs_consent and form.get("confirmed") != step.digest:
                raise _UnconfirmedError
            following = _next_after(db.conn, document, waiting) if step.deed in _MOVING_ON else None
    except _StaleError:
        return show(document, {"": _STALE}), 409
    except _UnconfirmedError:
        return show(document, {slip.place: slip.message for slip in step.result.slips}, step), 422
    except deciding.UnknownActionError:
        abort(400)
    except TarifnikError as error:
        return show(document, typed.by_field(error, step.said, form)), 422
    address = url_for(
        ".show",
        document=following or document,
        done=step.deed,
        edited=1 if step.said and step.action else None,
        of=following and document,
        days=list(map(str, step.result.days)),
    )
    return redirect(address, 303)


class _StaleError(Exception):
    """The page showed something else."""


class _UnconfirmedError(Exception):
    """It rolls back a step that a person has not seen yet."""


def _edits(file: Dossier, action: str, form: dict[str, str]) -> list[Statement]:
    if entry := _entry(file, None):
        form.update(entry.values)
    if action and not typed.has_edits(file, entry, form):
        return []
    if action not in deciding.WITH_EDITS:
        raise EntryError("reason", _UNSAVED)
    said = typed.stated(file, entry, form)
    if not (said or action):
        raise EntryError("reason", Message("Nothing was changed."))
    return said


def _reason(form: dict[str, str], step: Step) -> str | None:
    reason = form.get("reason") or form.get("why")
    if step.said and not (reason := reason or form.get("usual_reason")):
        raise EntryError("reason", Message("Say why, for whoever reads this later."))
    return reason or None


def _waiting(connection: Connection) -> list[str]:
    return [each["document"] for each in queue(connection) if each.get("document")]


def _next_after(connection: Connection, document: str, before: list[str]) -> str | None:
    """In the queue as it stood `before` the decision. A file that was not in it leads nowhere."""
    if document not in before:
        return None
    turn, still = before.index(document), set(_waiting(connection))
    return next((each for each in (*before[turn + 1 :], *before[:turn]) if each in still), None)
