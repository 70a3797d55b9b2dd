"""The bill: one form with its files and sites, and the categories for a month or a range."""

import io
from typing import Any

from flask import Blueprint, Response, abort, render_template, request, send_file

from ingest.inputs.accounts import alike
from ingest.inputs.roles import ROLES
from ingest.store.sites import stored_sites
from ingest.store.snapshot import reading
from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.exports.bill_workbook import write_bill
from tarifnik.pricing.bills.bill import work_out
from tarifnik.pricing.bills.comparison import month_in_words
from tarifnik.web import guards
from tarifnik.web.bench import bench
from tarifnik.web.bill import charts, form, sites, wording
from tarifnik.web.bill.drafts import BillDraft, draft_for, drafts
from tarifnik.web.tariffs import XLSX

pages = Blueprint("bill", __name__)
_LOST = Message("The files that were added earlier are no longer kept. Add them again.")


@pages.get("/bill")
def show() -> str:
    """Blank; or a draft as it was left, or one month of its range."""
    key = request.args.get("draft")
    if key not in drafts:
        return _page(None, {"files": _LOST} if key else {})
    with drafts[key].lock:
        return _page(drafts[key], {}, month=request.args.get("month"))


@pages.post("/bill")
def submit() -> tuple[str, int]:
    """Every button sends the whole form, so none of them loses what was typed or chosen."""
    draft = draft_for(request.form.get("draft", ""))
    with draft.lock:
        return _submit(draft)


def _submit(draft: BillDraft) -> tuple[str, int]:
    draft.worked, draft.typed = None, form.typed_in(request.form)
    offered = draft.months
    is_whole = draft.keep_files(request.form)
    draft.add_uploads()
    is_adding = bool(request.form.keys() & {"add", "remove"})
    # The month follows the loads until a person types another.
    if draft.months and draft.typed.get("month") in (None, offered if is_adding else None):
        draft.typed["month"] = draft.months
    done, errors = None, {}
    try:
        if sites.is_asked(request.form):
            draft.typed, done = sites.act(request.form, draft.typed)
        elif is_whole and not is_adding:
            _work_out(draft)
    except form.FormError as error:
        errors = error.by_field
    errors |= {} if is_whole else {"files": _LOST}
    return _page(draft, errors, done=done), 422 if errors else 200


def _work_out(draft: BillDraft) -> None:
    asked = form.request_of(draft, bench().db)
    try:
        draft.worked = wording.without_folder(work_out(asked), draft.folder)
    except TarifnikError as error:
        cause = wording.without_folder(error.message, draft.folder)
        raise form.FormError({form.field_of(error.message, draft): cause}) from None


def _page(
    draft: BillDraft | None,
    errors: dict[str, Message],
    *,
    month: str | None = None,
    done: Message | None = None,
) -> str:
    with reading(bench().db) as connection:
        names = list(stored_sites(connection))
    return render_template(
        "bill.html",
        draft=draft,
        filled=draft.typed if draft else {},
        errors={name: wording.without_flags(cause) for name, cause in errors.items()},
        done=done,
        sites=names,
        roles=ROLES,
        labels=wording.LABELS,
        terms=form.TERMS,
        most_uploaded=guards.MOST_UPLOADED,
        in_words=wording.without_flags,
        month_in_words=month_in_words,
        alike=alike,
        **_result(draft, month),
    )


def _result(draft: BillDraft | None, month: str | None) -> dict[str, Any]:
    if not (draft and draft.worked):
        return {"bill": None}
    whole, months = draft.worked.bill, draft.worked.months
    bill = next((each for each in whole.months if each.month == month), whole)
    if bill.months:
        drawn = {"days": charts.daily_highs(months), "costs": charts.costs(bill)}
    else:
        drawn = {
            "hours": charts.hourly(next(m for m in months if f"{m.first:%Y-%m}" == bill.month))
        }
    return {"whole": whole, "bill": bill, **drawn}


@pages.get("/bill/<key>.xlsx")
def download(key: str) -> Response:
    worked = (drafts.get(key) or abort(404)).worked or abort(404)
    write_bill(file := io.BytesIO(), worked)
    file.seek(0)
    return send_file(file, XLSX, True, f"bill-{worked.bill.month}.xlsx")
