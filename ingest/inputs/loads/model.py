"""What every form of load is read into."""

from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from schema.messages import Message


class Interval(NamedTuple):
    start: datetime
    minutes: int
    # In kWh; None where the file has no value.
    energy: Decimal | None
    place: Message
    # Which meter, in a file that has several.
    meter: str = ""
