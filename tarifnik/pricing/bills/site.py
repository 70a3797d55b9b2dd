"""A site's standing options, and a bill's request made of them and of those that were typed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ingest.inputs import spellings
from schema.errors import UsageError
from schema.messages import Message
from tarifnik.pricing.bills.request import BillRequest, File

_REQUIRED = ("month", "region", "voltage", "power_kw", "load")


def request_of(site: File | None = None, **options: Any) -> BillRequest:
    """What is typed comes before what the site says."""
    typed = {name: each for name, each in options.items() if each not in (None, "", (), [], {})}
    given = typed
    if site:
        from ingest.inputs.site import read_site  # It brings pydantic, which is slow to import.

        given = _over(read_site(Path(site)), typed)
    for name in _REQUIRED:
        if name not in given:
            raise UsageError(Message("add {option}", option=f"--{name.replace('_', '-')}"))
    return BillRequest(**given)


def _over(standing: Mapping[str, Any], typed: Mapping[str, Any]) -> dict[str, Any]:
    """A typed term replaces that term alone. Rates have one source, so one kind drops the other."""
    replaced = typed.keys() - {"terms"}
    if "levels" in typed:
        replaced |= {"terms", "terms_file"}
    if typed.keys() & {"terms", "terms_file"}:
        replaced.add("levels")
    typed_terms = set(map(spellings.component, typed.get("terms", ())))

    def kept(options: Mapping[str, Any]) -> dict[str, Any]:
        left = {name: value for name, value in options.items() if name not in replaced}
        if "terms" in left:
            left["terms"] = {t: x for t, x in left["terms"].items() if t not in typed_terms}
        return left

    own = kept(standing)
    by_month = {month: kept(options) for month, options in own.get("by_month", {}).items()}
    terms = {**own.get("terms", {}), **typed.get("terms", {})}
    return {**own, **typed, "terms": terms, "by_month": by_month}
