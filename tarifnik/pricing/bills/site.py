"""A site's standing options, and a bill's request made of them and of those that were typed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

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

        given = _beneath(typed, read_site(Path(site))) | typed
    for name in _REQUIRED:
        if name not in given:
            raise UsageError(Message("add {option}", option=f"--{name.replace('_', '-')}"))
    return BillRequest(**given)


def _beneath(typed: Mapping[str, Any], standing: Mapping[str, Any]) -> dict[str, Any]:
    """Rates have one source, so typing one kind also sets the site's other kind aside."""
    replaced = set(typed)
    if "levels" in typed:
        replaced |= {"terms", "terms_file"}
    if typed.keys() & {"terms", "terms_file"}:
        replaced.add("levels")

    def kept(options: Mapping[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in options.items() if name not in replaced}

    by_month = {month: kept(own) for month, own in standing.get("by_month", {}).items()}
    return kept(standing) | {"by_month": by_month}
