"""The days for which a region has tariffs, and an appendix's figures by their days."""

from dataclasses import dataclass
from datetime import date
from sqlite3 import Connection

from schema.periods import Period, joined, period_of, span_of
from tarifnik.answers.rows import Row, grouped, whose


def covered_days(connection: Connection, region: str) -> list[Period]:
    sql = """select distinct valid_from, valid_to from tariff_appendices
        where region = ? and valid_from is not null"""
    return joined([period_of(*row) for row in connection.execute(sql, [region])])


def nearest_day(connection: Connection, region: str, day: date) -> date:
    """That day if it is covered, else the last covered day before it, else the first after it."""
    bounds = [period.bounds for period in covered_days(connection, region)]
    earlier = [min(day, end) for start, end in bounds if start <= day]
    return max(earlier) if earlier else bounds[0][0] if bounds else day


@dataclass(frozen=True)
class PeriodBlock:
    """One of an appendix's printed periods. An amended cell has several figures, oldest first."""

    days: Period
    is_current: bool
    # Each line's first figure, and its cells by voltage.
    lines: list[tuple[Row, dict[str | None, list[Row]]]]


def in_blocks(connection: Connection, appendix: Row, day: date) -> list[PeriodBlock]:
    """The appendix's `sheet`, in a block for each printed period. Those of that day come first."""
    sql = "select distinct component, valid_from, valid_to from figures where reading_id = ?"
    printed = [
        (row[0], period_of(*row[1:])) for row in connection.execute(sql, [appendix["reading"]])
    ]

    def printed_period(figure: Row) -> Period:
        own = _days(figure)
        holding = (p for term, p in printed if term == figure["component"] and p.contains(own))
        return min(holding, key=lambda each: each.bounds[1] - each.bounds[0], default=own)

    figures = [figure for _, cells in appendix["sheet"].lines for figure in cells.values()]
    blocks = [_block(own, day) for own in grouped(figures, printed_period).values()]
    return sorted(blocks, key=lambda block: (not block.is_current, block.days.bounds))


def _days(figure: Row) -> Period:
    return period_of(figure["valid_from"], figure["valid_to"])


def _block(figures: list[Row], day: date) -> PeriodBlock:
    def line_of(row: Row) -> tuple[object, ...]:
        return whose(row), row["component"], row["power_group"], row["consumer_group"]

    def cells(line: list[Row]) -> dict[str | None, list[Row]]:
        return grouped(sorted(line, key=lambda row: _days(row).bounds), lambda row: row["voltage"])

    days = span_of([*map(_days, figures)])
    lines = [(line[0], cells(line)) for line in grouped(figures, line_of).values()]
    return PeriodBlock(days, days.contains(Period(day, day)), lines)
