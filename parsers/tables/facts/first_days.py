"""Figures whose period gives only a first day. Each runs until its term's next period."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from datetime import date, timedelta

from schema.findings import Code, Finding
from schema.messages import Message
from schema.periods import Period
from schema.records import Value


class FirstDays:
    def __init__(self) -> None:
        self._of_term: dict[Hashable, list[date | None]] = defaultdict(list)
        self._of_unread_rows: list[date | None] = []

    def add(self, subject: Value) -> None:
        """Note a cell's period, with or without a figure. None stands for an illegible day."""
        day = None if subject.held else subject.period.bounds[0]
        self._of_term[subject.series, subject.voltage].append(day)

    def lost(self, dates: tuple[Period, int | None] | None) -> None:
        """Note figures that could be any term's."""
        self._of_unread_rows.append(dates and dates[0].start)

    def ended(self, value: Value) -> Value:
        days = self._of_term[value.series, value.voltage]
        first = value.period.bounds[0]
        if later := [day for day in days if day and day > first]:
            value = value.but(period=replace(value.period, end=min(later) - timedelta(days=1)))
        last = value.period.bounds[1]
        # A row that has lost its power group may be any group's.
        ungrouped = self._of_term[value.but(power_group=None).series, value.voltage]
        doubtful = [*self._of_unread_rows, *(ungrouped if value.power_group else ())]
        cut_short = any(day is None or first < day <= last for day in doubtful)
        if not value.held and (cut_short or None in days[days.index(first) :]):
            message = Message(
                "{subject} runs until a day that cannot be read", subject=value.subject
            )
            return value.flagged(Finding(Code.FIGURE_UNPLACED, message, value.place))
        return value
