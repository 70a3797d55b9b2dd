"""The codes of the public contract."""

from enum import StrEnum


class ActKind(StrEnum):
    FINAL_PRICE = "final_price"
    TRANSMISSION = "transmission"
    SALES_MARKUP = "sales_markup"
    INDIVIDUAL_TRANSMISSION = "individual_transmission"


class Contract(StrEnum):
    SUPPLY = "supply"
    PURCHASE = "purchase"
    SUPPLY_FEDERAL_GRID = "supply_federal_grid"


class Seller(StrEnum):
    """Where the supplier gets its energy, which decides the terms that it adds."""

    WHOLESALE = "wholesale"
    RESELLER = "reseller"
    GUARANTEEING = "guaranteeing"


class Edition(StrEnum):
    """The first edition of the form adds a selling cost to every rate but maintenance."""

    FIRST = "2017"
    CURRENT = "current"


class Voltage(StrEnum):
    HV1 = "HV1"
    HV = "HV"
    MV1 = "MV1"
    MV2 = "MV2"
    LV = "LV"


class PowerGroup(StrEnum):
    UNDER_150KW = "under_150kw"
    FROM_150KW_TO_670KW = "150kw_to_670kw"
    UNDER_670KW = "under_670kw"
    FROM_670KW_TO_10MW = "670kw_to_10mw"
    FROM_10MW = "from_10mw"


class GridConnection(StrEnum):
    """Those that leave a consumer only the price categories 4 and 6."""

    FEDERAL_GRID = "federal_grid"
    POWER_STATION = "power_station"


class Rate(StrEnum):
    ENERGY = "energy"
    OVER = "over"
    UNDER = "under"
    # Only the price zones have it, so no act does.
    IMBALANCE_PLANNED = "imbalance_planned"
    IMBALANCE = "imbalance"
    CAPACITY = "capacity"
    MAINTENANCE = "maintenance"


class Unit(StrEnum):
    MWH = "RUB/MWh"
    MW_MONTH = "RUB/MW/month"
    PERCENT = "%"


class ValueStatus(StrEnum):
    STATED = "stated"
    DASH = "dash"
    BLANK = "blank"


class FormulaStatus(StrEnum):
    PRINTED = "printed"
    REPAIRED = "repaired"
    MISSING = "missing"
    UNREADABLE = "unreadable"


class Origin(StrEnum):
    TEXT = "text"
    OCR = "ocr"
    CORRECTION = "correction"
    # Read as a person entered the same table of an earlier act.
    LESSON = "lesson"


# Where a record's meaning is a person's word, and not the parser's.
ENTERED = (Origin.CORRECTION, Origin.LESSON)


class Relation(StrEnum):
    """What an act does to an earlier one."""

    RESTATES = "restates"
    EDITS = "edits"
    REPEALS = "repeals"


RUSSIAN: dict[str, str] = {
    Contract.SUPPLY: "энергоснабжения",
    Contract.PURCHASE: "купли-продажи",
    Contract.SUPPLY_FEDERAL_GRID: "ЕНЭС",
    Voltage.HV1: "ВН-1",
    Voltage.HV: "ВН",
    Voltage.MV1: "СН-1",
    Voltage.MV2: "СН-2",
    Voltage.LV: "НН",
    PowerGroup.UNDER_150KW: "менее 150 кВт",
    PowerGroup.FROM_150KW_TO_670KW: "от 150 до 670 кВт",
    PowerGroup.UNDER_670KW: "менее 670 кВт",
    PowerGroup.FROM_670KW_TO_10MW: "от 670 кВт до 10 МВт",
    PowerGroup.FROM_10MW: "не менее 10 МВт",
}

# From (inclusive) and to (exclusive), in kW.
KILOWATTS: dict[PowerGroup, tuple[int, int | None]] = {
    PowerGroup.UNDER_150KW: (0, 150),
    PowerGroup.FROM_150KW_TO_670KW: (150, 670),
    PowerGroup.UNDER_670KW: (0, 670),
    PowerGroup.FROM_670KW_TO_10MW: (670, 10_000),
    PowerGroup.FROM_10MW: (10_000, None),
}


def power_groups(seen: set[PowerGroup | None]) -> list[PowerGroup]:
    """All the groups of an act in which these were seen. Older acts split the smallest in two."""
    halves = {PowerGroup.UNDER_150KW, PowerGroup.FROM_150KW_TO_670KW}
    absent = {PowerGroup.UNDER_670KW} if seen & halves else halves
    return [group for group in PowerGroup if group not in absent]
