"""A month's bill: the form, the categories side by side, and the load with its peak hours."""

import io
import re
import secrets
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Blueprint, Response, abort, render_template, request, send_file

from ingest.inputs import spellings
from ingest.inputs.times import at, read_month
from schema.errors import TarifnikError, UsageError
from schema.messages import Message, counted
from tarifnik.exports.bill_workbook import write_bill
from tarifnik.pricing.bills import usage
from tarifnik.pricing.bills.bill import WorkedBill, work_out
from tarifnik.pricing.bills.lines import Month
from tarifnik.pricing.bills.request import BillRequest
from tarifnik.web import uploads
from tarifnik.web.bench import bench
from tarifnik.web.charts import Chart
from tarifnik.web.tariffs import XLSX

pages = Blueprint("bill", __name__)
_FILES = ("load", "plan", "peak_hours", "levels", "terms_file")
_NEEDED = ("month", "region", "voltage", "power_kw")
_OPTIONAL = ("load_time", "planned_hours", "night", "peak", "contract", "supplier")
TERMS = (
    "wholesale_average",
    "infrastructure_fee",
    "demand_response",
    "sales_cost",
    "retail_generation",
)
_CHECKS: dict[str, Any] = {
    "month": read_month,
    "power_kw": spellings.number,
    "ratio": usage.read_ratio,
    "planned_hours": usage.counted_hours,
    "night": lambda text: usage.zones_of_day(text, None),
    "peak": lambda text: usage.zones_of_day(request.form.get("night"), text),
}
_MOST_DRAFTS = 8


@dataclass
class _Draft:
    """A browser does not keep chosen files when a form comes back, so we do."""

    key: str = field(default_factory=secrets.token_urlsafe)
    folder: TemporaryDirectory[str] = field(default_factory=TemporaryDirectory)
    files: dict[str, list[Path]] = field(default_factory=dict)
    worked: WorkedBill | None = None


_drafts: dict[str, _Draft] = {}


@pages.get("/bill")
def show(**more: Any) -> str:
    blank: dict[str, Any] = {"errors": {}, "draft": None, "bill": None}
    return render_template("bill.html", terms=TERMS, in_words=usage.need_in_words, **blank | more)


@pages.post("/bill")
def calculate() -> str | tuple[str, int]:
    draft = _drafts.pop(request.form.get("draft", ""), None) or _Draft()
    _drafts[draft.key] = draft
    for key in list(_drafts)[:-_MOST_DRAFTS]:
        _drafts.pop(key).folder.cleanup()
    for name in _FILES:
        kept = draft.files.get(name, []) if request.form.get(f"keep-{name}") else []
        draft.files[name] = uploads.saved(name, Path(draft.folder.name)) or kept
    typed = {name: text.strip() for name, text in request.form.items() if text.strip()}
    if errors := _faults(typed, draft):
        return show(errors=errors, draft=draft), 422
    try:
        draft.worked = work_out(_request(typed, draft))
    except TarifnikError as error:
        return show(errors=_by_field(error.message, draft), draft=draft), 422
    return show(draft=draft, bill=draft.worked.bill, **_load_chart(draft.worked.months[0]))


def _faults(typed: dict[str, str], draft: _Draft) -> dict[str, Message]:
    errors = {name: Message("Fill this in.") for name in _NEEDED if name not in typed}
    errors |= {} if draft.files["load"] else {"load": Message("Choose at least one file.")}
    for name in _CHECKS.keys() & typed.keys():
        try:
            _CHECKS[name](typed[name])
        except UsageError as error:
            errors[name] = error.message
    return errors


def _request(typed: dict[str, str], draft: _Draft) -> BillRequest:
    given: dict[str, Any] = {name: typed.get(name) for name in (*_NEEDED, *_OPTIONAL)}
    given |= {name: next(iter(draft.files[name]), None) for name in _FILES}
    given |= {"load": draft.files["load"], "ratio": typed.get("ratio", ())}
    terms = {name: typed[name] for name in TERMS if name in typed}
    return BillRequest(
        **given, terms=terms, consumer_group=request.form.get("group", None, int), db=bench().db
    )


def _by_field(message: Message, draft: _Draft) -> dict[str, Message]:
    """A fault goes beside the file or the flag that it names, or else above the form."""
    for name, files in draft.files.items():
        if file := next((file for file in files if str(file) in message), None):
            return {name: _without_folder(message, file)}
    if "--levels" in message:
        return {"levels": Message("Give the price levels, or else the market's terms.")}
    flag = re.search(r"--(load-time|supplier|region|contract)", message)
    return {flag[1].replace("-", "_") if flag else "": message}


def _without_folder(message: Message, file: Path) -> Message:
    """An upload lies in a temporary folder, which means nothing to whoever sent it."""
    parts: dict[str, Any] = dict(message.arguments)
    for name, part in parts.items():
        if isinstance(part, Message):
            parts[name] = _without_folder(part, file)
        elif str(file) in str(part):
            parts[name] = part.replace(str(file), file.name)
    if message.plural:
        return counted(message.id, message.plural, **parts)
    return Message(message.id, **parts)


def _load_chart(month: Month) -> dict[str, Any]:
    hours = month.load.hours
    chart = Chart(0, len(hours), float(max(hours.values())))
    order = {hour: index for index, hour in enumerate(hours)}
    marked = (at(*peak) for peak in (month.peaks or {}).items())
    return {
        "chart": chart,
        "line": " ".join(f"{chart.x(order[h])},{chart.y(float(kw))}" for h, kw in hours.items()),
        "peaks": [(order[hour], hour, hours[hour]) for hour in marked if hour in hours],
        "midnights": [(index, hour.day) for hour, index in order.items() if hour.hour == 0],
    }


@pages.get("/bill/<key>.xlsx")
def download(key: str) -> Response:
    worked = (_drafts.get(key) or abort(404)).worked or abort(404)
    write_bill(file := io.BytesIO(), worked)
    file.seek(0)
    return send_file(file, XLSX, True, f"bill-{worked.bill.month}.xlsx")
