"""Russian electricity tariff resolutions as a database. Only the names here are public."""

from ingest import __version__
from ingest.outcomes import Outcome
from schema.errors import TarifnikError, UsageError
from tarifnik.answers.query import TariffValue, query
from tarifnik.intake.files import ingest
from tarifnik.pricing.price import Price, price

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
