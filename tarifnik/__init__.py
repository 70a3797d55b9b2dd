"""Russian electricity tariff resolutions as a database. Only the names here are public."""

from ingest import __version__
from ingest.outcomes import Outcome
from schema.errors import TarifnikError, UsageError
from tarifnik.ingesting import ingest
from tarifnik.pricing import Price, price
from tarifnik.querying import TariffValue, query

__all__ = [
    "Outcome",
    "Price",
    "TariffValue",
    "TarifnikError",
    "UsageError",
    "__version__",
    "ingest",
    "price",
    "query",
]
