"""The lessons in force, each of which can be withdrawn."""

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug import Response

from ingest.store.database import changing
from ingest.store.lessons import withdraw_lesson
from ingest.store.snapshot import reading
from tarifnik.answers.corrections import list_lessons
from tarifnik.web.bench import bench

pages = Blueprint("lessons", __name__)
_LARGEST_ID = 2**63 - 1


@pages.get("/lessons")
def show() -> str:
    with reading(bench().db) as connection:
        # A lesson from a corrections file may come without the act that taught it.
        sql = "select l.id, l.document from lessons l join documents d on d.sha256 = l.document"
        documents = dict(connection.execute(sql).fetchall())
        lessons = list_lessons(connection)
    return render_template("lessons.html", lessons=lessons, documents=documents)


@pages.post(f"/lessons/<int(max={_LARGEST_ID}):number>/withdraw")
def withdraw(number: int) -> Response:
    reason = request.form.get("why", "").strip() or None
    with changing(bench().db) as db:
        withdraw_lesson(db.conn, number, bench().who, reason)
    return redirect(url_for(".show", done=1), 303)
