"""The month of a sheet of price levels, among the other dates that the sheet has."""

import re
from dataclasses import dataclass
from datetime import date

from ingest.inputs.market.titles import ISSUED, month_titled
from ingest.inputs.times import days_of
from schema.errors import UsageError
from schema.messages import Message

_PERIOD = re.compile(r"(?i)(?:за )?(?:(?:расч[её]тный|отч[её]тный) )?(?:период|месяц)\b|за\b")
# What may begin another month further down a sheet, as a note on a past month does not.
_TITLE = re.compile(r"(?i)предельн\w+ уров|ценов\w+ категори|ставк|^\W*\w+ 20\d\d\b")
_NOTE = re.compile(r"(?i)[*<¹²³]|примечани|справочно")


@dataclass
class SheetMonth:
    # It begins as the month of the sheet before.
    first: date | None
    by_name: date | None = None
    is_titled: bool = False
    has_rates: bool = False

    def after_name(self, name: str) -> None:
        self.by_name = month_titled(name.replace("_", " "))
        self.first = self.by_name or self.first

    def after_label(self, label: str) -> None:
        if self.has_rates and label.lower().startswith("предельные уровни"):
            self.is_titled = False  # The next month's title may run over two rows.
        if _NOTE.match(label) or not (month := month_titled(label)):
            return
        if not self.is_titled or _TITLE.search(label) or _PERIOD.match(label):
            self.first, self.is_titled = month, True

    def after_date(self, day: date, label: str) -> bool:
        """Whether a cell's date is the month. A bare one must begin or end it; a title wins."""
        month = day.replace(day=1)
        if ISSUED.search(label.lower()):
            return False
        if not _PERIOD.match(label):
            self.after_label(label)
            if self.is_titled or day not in (month, days_of(month)[-1]):
                return month == self.first
        if self.by_name not in (None, month):
            raise UsageError(
                Message(
                    "the sheet's name says {month:%Y-%m}, and this row says {day}",
                    month=self.by_name,
                    day=day,
                )
            )
        self.first = month
        return True
