"""What is known of a document from outside it: a person's word, or the source's listing."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Hints:
    region: str | None = None
    listed_region: str | None = None
    listed_number: str | None = None
    listed_date: date | None = None
