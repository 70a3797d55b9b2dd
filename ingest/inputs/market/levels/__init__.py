"""A supplier's price levels (предельные уровни нерегулируемых цен), month by month."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import product
from pathlib import Path

from ingest.inputs.files import faults_at, located
from ingest.inputs.market.levels.sheets import AVERAGE, Key, Levels, LevelSheet
from ingest.inputs.market.reading import MonthsRead, WantedMonths, months_named
from ingest.inputs.market.regions import check_region, regions_of
from ingest.inputs.market.titles import require_moscow_time
from ingest.inputs.rows import InputTable, read_tables
from schema.codes import KILOWATTS
from schema.errors import TarifnikError
from schema.messages import Message, Named, listed

__all__ = ["AVERAGE", "Key", "Levels", "levels_in", "read_levels", "require_region"]


def read_levels(path: Path) -> Levels:
    tables = read_tables(path)
    with faults_at(path):
        return levels_in(tables)


def levels_in(tables: list[InputTable]) -> Levels:
    levels, month = Levels(), None
    for table in tables:
        sheet = LevelSheet(levels, table, month)
        sheet.read()
        levels.regions += regions_of(table)
        month = sheet.month.first
    if not levels.rates:
        raise TarifnikError(Message("no price levels were found in it"))
    return levels


def require_region(levels: Levels, region: str) -> Message:
    """Refuses another region's levels. Else says how their region is known, or that it is not."""
    return check_region(levels.regions, region)


def months_in(path: Path, tables: list[InputTable], wanted: WantedMonths) -> MonthsRead[Levels]:
    levels = levels_in(tables)
    read: MonthsRead[Levels] = MonthsRead()
    # A past month whose average alone is worked out again is none of the file's.
    priced = {key.month for key in levels.rates if key.rate != AVERAGE}
    for key, amounts in levels.rates.items():
        if priced and key.month not in priced:
            reason = Message("an average price for {month:%Y-%m}, with no rates", month=key.month)
            read.left_out.append(located(levels.places[key], reason))
        elif key.month in wanted.months:
            own = read.content.setdefault(key.month, Levels(levels.title, regions=levels.regions))
            own.rates[key], own.places[key] = amounts, levels.places[key]
        else:
            read.others.add(key.month)
    for month, own in read.content.items():
        if any(key.category > 2 for key in own.rates):
            require_moscow_time(" ".join(levels.of_hours), wanted.region, month)
    read.used = list(_summary(read.content))
    if any("прогноз" in label.lower() for label in (levels.title, *levels.of_hours)):
        read.used.append(Message("it speaks of a forecast: check that these prices are final"))
    read.left_out += [what for month, what in levels.left_out if month not in read.others]
    read.lack = Message(
        "its prices are for {months}, and not for {month:%Y-%m}",
        months=months_named(read.others),
        month=wanted.months[0],
    )
    return read


def difference(one: Levels, other: Levels) -> Message | None:
    for ours, theirs in product(one.rates, other.rates):
        amounts = other.rates[theirs]
        if _overlap(ours, theirs) and any(
            amounts.get(slot, amount) != amount for slot, amount in one.rates[ours].items()
        ):
            return Message(
                "the {rate} rate of category {category} ({one}; {other})",
                rate=Named(ours.rate),
                category=ours.category,
                one=one.places[ours],
                other=other.places[theirs],
            )
    return None


def merged(files: list[Levels]) -> Levels:
    whole = Levels(" ".join(each.title for each in files))
    for each in files:
        whole.regions += each.regions
        for key, amounts in each.rates.items():
            whole.rates.setdefault(key, {}).update(amounts)
            whole.places.setdefault(key, each.places[key])
    return whole


def _overlap(one: Key, other: Key) -> bool:
    """Both may be one consumer's rate: a file that names no power group is for any."""
    if (one.contract, one.category, one.rate) != (other.contract, other.category, other.rate):
        return False
    if one.voltage and other.voltage and one.voltage != other.voltage:
        return False
    spans = [KILOWATTS[key.power_group] for key in (one, other) if key.power_group]
    return all(most is None or least < most for least, _ in spans for _, most in spans)


def _summary(by_month: dict[date, Levels]) -> Iterator[Message]:
    """A line for the months that have the same categories, contracts and power groups."""
    alike: dict[Message, list[date]] = defaultdict(list)
    for month, levels in by_month.items():
        keys = levels.rates
        groups = dict.fromkeys(key.power_group for key in keys if key.power_group)
        offered = Message(
            "categories: {categories}; contracts: {contracts}; power: {groups}",
            categories=listed(sorted({key.category for key in keys})),
            contracts=listed(dict.fromkeys(key.contract for key in keys)),
            groups=listed(groups) if groups else Message("not named"),
        )
        alike[offered].append(month)
    return (listed([months_named(months), offered], "; ") for offered, months in alike.items())
