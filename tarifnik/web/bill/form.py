"""The bill's form: its fields as a request, and each fault beside its field or its file."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from ingest.inputs import spellings
from ingest.inputs.market.names import read_amount
from schema.components import Component
from schema.errors import TarifnikError, UsageError
from schema.messages import Message
from tarifnik.pricing.bills import usage
from tarifnik.pricing.bills.request import BillRequest, months_of
from tarifnik.web.bill.drafts import FIELDS, BillDraft
from tarifnik.web.bill.wording import fields_named

TERMS = (
    "wholesale_average",
    "infrastructure_fee",
    "demand_response",
    "sales_cost",
    "retail_generation",
)
# What stays the same from month to month, and so is what a site remembers.
STANDING = (
    *("region", "voltage", "power_kw", "contract", "connection", "supplier", "group", "vat"),
    *("ratio", "column", "load_time", "night", "peak", "zones_time"),
)
# `site` is the one that the form was filled from, and `name` is what to save it as.
_ALL = ("month", "planned_hours", "site", "name", *STANDING, *TERMS)
_REQUIRED = ("month", "region", "voltage", "power_kw")


class FormError(Exception):
    def __init__(self, by_field: dict[str, Message]) -> None:
        self.by_field = by_field


def typed_in(form: Mapping[str, str]) -> dict[str, str]:
    return {name: text for name in _ALL if (text := form.get(name, "").strip())}


def _several(text: str) -> list[str]:
    return [each.strip() for each in text.split(";") if each.strip()]


def _power(text: str) -> None:
    if spellings.number(text) <= 0:
        raise UsageError(Message("the maximum power must be above zero"))


def _group(text: str) -> None:
    if text not in map(str, range(1, 100)):
        raise UsageError(Message("it should be a whole number from 1 to 99"))


def misspelt(typed: Mapping[str, str]) -> dict[str, Message]:
    checks: dict[str, Callable[[str], object]] = {
        "month": months_of,
        "region": spellings.region,
        "voltage": spellings.voltage,
        "power_kw": _power,
        "group": _group,
        "ratio": lambda text: list(map(usage.read_ratio, _several(text))),
        "planned_hours": usage.counted_hours,
        "night": lambda text: usage.zones_of_day(text, None),
        "peak": lambda text: usage.zones_of_day(typed.get("night"), text),
        **{name: partial(read_amount, term=Component(name)) for name in TERMS},
    }
    errors = {}
    for name in checks.keys() & typed.keys():
        try:
            checks[name](typed[name])
        except TarifnikError as error:
            errors[name] = error.message
    if "night" in errors:  # The peak's check reads the night too, and would repeat its fault.
        errors.pop("peak", None)
    return errors


def _lacking(draft: BillDraft) -> dict[str, Message]:
    errors = {name: Message("Fill this in.") for name in _REQUIRED if name not in draft.typed}
    if not draft.of_role("load"):
        errors["load"] = Message("Choose at least one file.")
    if draft.of_role(""):
        errors["unsorted"] = Message("Say what each of these files is, or remove it.")
    if draft.of_role("levels") and (draft.of_role("terms") or draft.typed.keys() & TERMS):
        errors["levels"] = Message("Give the price levels, or else the market's terms.")
    return errors


def request_of(draft: BillDraft, db: Path) -> BillRequest:
    if errors := _lacking(draft) | misspelt(draft.typed):
        raise FormError(errors)
    given: dict[str, Any] = {name: text for name, text in draft.typed.items() if name != "site"}
    given["terms"] = {name: given.pop(name) for name in TERMS if name in given}
    given["consumer_group"] = int(given.pop("group", 0)) or None
    given["vat"] = "vat" in given
    given |= {name: _several(given.get(name, "")) for name in ("ratio", "column")}
    given |= {name: [file.path for file in draft.of_role(role)] for role, name in FIELDS.items()}
    return BillRequest(**given, db=db)


def field_of(refusal: Message, draft: BillDraft) -> str:
    """The field whose flag it names, or else its first file. With neither, it is above the form."""
    # The longer of two that start alike: «load.csv» is the start of «load.csv.xls».
    named = sorted(
        (refusal.index(str(file.path)), -len(file.path.name), file.key)
        for file in draft.files
        if str(file.path) in refusal
    )
    files = [key for *_, key in named]
    fields = [name for name in fields_named(refusal) if name in _ALL]
    region = ["region"] if refusal.startswith(draft.typed["region"]) else []
    return next(iter([*fields, *files, *region]), "")
