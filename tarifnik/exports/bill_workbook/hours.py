"""The hourly sheet, on which every sum rests: the load, the plan and each rate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from schema.codes import Rate
from schema.messages import Message, Named
from tarifnik.exports.bill_workbook.formulas import Live
from tarifnik.exports.bill_workbook.sheet import (
    MONEY,
    VOLUME,
    BillSheet,
    SheetColumn,
    Shown,
    cells_at,
)
from tarifnik.pricing.bills.lines import PLANNED_VOLUMES, Month

MOSCOW, LOCAL, ZONE = "moscow", "local", "zone"
LOAD, PLAN = Rate.ENERGY, Rate.IMBALANCE_PLANNED
# A column of volumes goes by the rate that is paid on it; one of prices, by category and rate.
_ColumnKey = str | tuple[int, str]
_DEVIATIONS = {
    Rate.OVER: (Message("Above the plan, kWh"), "MAX({load}-{plan},0)"),
    Rate.UNDER: (Message("Below the plan, kWh"), "MAX({plan}-{load},0)"),
    Rate.IMBALANCE: (Message("Off the plan either way, kWh"), "ABS({load}-{plan})"),
}


@dataclass(frozen=True)
class MonthHours:
    """Where a month stands on the hourly sheet."""

    month: Month
    sheet: BillSheet
    columns: dict[_ColumnKey, int]
    rows: dict[datetime, int]

    def column(self, key: _ColumnKey) -> str:
        rows = self.rows.values()
        return self.sheet.address(self.columns[key], min(rows), max(rows))

    def load(self, first: datetime, last: datetime) -> str:
        return self.sheet.address(self.columns[LOAD], self.rows[first], self.rows[last])


def write_hours(sheet: BillSheet, months: Sequence[Month]) -> list[MonthHours]:
    columns = dict(_columns(months))
    sheet.start_table(list(columns.values()))
    numbers = {key: number for number, key in enumerate(columns)}
    written = []
    for month in months:
        prices, rows = _prices(month), {}
        for hour in sorted(month.load.hours):
            cells = _volumes(month, hour, numbers, sheet.next_row)
            cells |= {key: by_hour[hour] for key, by_hour in prices.items()}
            rows[hour] = sheet.add([cells.get(key) for key in columns])
        written.append(MonthHours(month, sheet, numbers, rows))
    return written


def _columns(months: Sequence[Month]) -> Iterator[tuple[_ColumnKey, SheetColumn]]:
    yield MOSCOW, SheetColumn(Message("Hour's start, Moscow time"), 18)
    if any(month.load.ahead for month in months):
        yield LOCAL, SheetColumn(Message("Hour's start, local time"), 18)
    yield LOAD, SheetColumn(Message("Load, kWh"), 16, VOLUME)
    if any(month.plan for month in months):
        yield PLAN, SheetColumn(Message("Plan, kWh"), 13, VOLUME)
        for rate, (title, _) in _DEVIATIONS.items():
            yield rate, SheetColumn(title, 14, VOLUME)
    if any(month.zones for month in months):
        yield ZONE, SheetColumn(Message("Zone of the day"), 12)
    keys = dict.fromkeys(key for month in months for key in _prices(month))
    for category, name in sorted(keys, key=lambda key: key[0]):
        title = Message("Category {number}: {rate}, RUB/MWh", number=category, rate=Named(name))
        yield (category, name), SheetColumn(title, 18, MONEY)


def _prices(month: Month) -> dict[tuple[int, str], dict[datetime, Decimal]]:
    """The zones of category 2 share a column."""
    found: dict[tuple[int, str], dict[datetime, Decimal]] = {}
    for category, lines in month.worked.items():
        for each in lines:
            if each.line.unit == "kWh":
                found.setdefault((category, each.line.rate), {}).update(each.prices)
    return found


def _volumes(
    month: Month, hour: datetime, columns: dict[_ColumnKey, int], row: int
) -> dict[_ColumnKey, Shown]:
    used, zone = month.load.hours[hour], month.zone_at(hour)
    cells: dict[_ColumnKey, Shown] = {
        MOSCOW: hour,
        LOCAL: hour + month.load.ahead,
        LOAD: used,
        ZONE: zone and Named(zone),
    }
    if month.plan and hour in month.plan.hours:
        cells[PLAN] = planned = month.plan.hours[hour]
        load, plan = cells_at(columns[LOAD], row), cells_at(columns[PLAN], row)
        for rate, (_, formula) in _DEVIATIONS.items():
            volume = PLANNED_VOLUMES[rate](used, planned)
            cells[rate] = Live(formula.format(load=load, plan=plan), volume)
    return cells
