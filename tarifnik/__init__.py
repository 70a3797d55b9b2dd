"""Russian electricity tariff resolutions as a database. Only the names here are public."""

import logging
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

# A script's own folder is searched first, so a user's ingest.py would be run in place of ours.
for _name in ("ingest", "parsers", "schema"):
    _found = getattr(find_spec(_name), "origin", None)
    if _found and Path(_found).resolve().parent != Path(__file__).resolve().parent.with_name(_name):
        _own = _found.removesuffix("__init__.py")
        raise ImportError(f"rename {_own}: it hides tarifnik's own package «{_name}»")

from ingest import __version__  # noqa: E402
from schema.errors import TarifnikError, UsageError  # noqa: E402

if TYPE_CHECKING:
    from ingest.pipeline.outcomes import Outcome
    from tarifnik.answers.query import TariffValue, query
    from tarifnik.intake.files import ingest
    from tarifnik.pricing.bills.answer import Bill
    from tarifnik.pricing.bills.bill import bill
    from tarifnik.pricing.price import Price, price

# Every module logs below this name, and nothing is printed unless the caller sets up logging.
logging.getLogger("tarifnik").addHandler(logging.NullHandler())

__all__ = [
    "Bill",
    "Outcome",
    "Price",
    "TariffValue",
    "TarifnikError",
    "UsageError",
    "__version__",
    "bill",
    "ingest",
    "price",
    "query",
]
# Each is imported when it is first used, so that one command does not pay for the others.
_HOMES = {
    "ingest.pipeline.outcomes": ("Outcome",),
    "tarifnik.answers.query": ("TariffValue", "query"),
    "tarifnik.intake.files": ("ingest",),
    "tarifnik.pricing.bills.answer": ("Bill",),
    "tarifnik.pricing.bills.bill": ("bill",),
    "tarifnik.pricing.price": ("Price", "price"),
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'tarifnik' has no attribute {name!r}")
