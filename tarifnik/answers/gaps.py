"""The figures that a reading should have and does not publish: held ones, and missing ones."""

import re
from collections.abc import Iterator
from itertools import product
from sqlite3 import Connection

from schema.codes import PowerGroup, Voltage
from schema.components import SPECS, Component
from schema.findings import Code
from schema.messages import Message, Named, listed
from schema.periods import period_of
from tarifnik.answers.rows import Row

SELECTORS = ("component", "supplier", "voltage", "power_group", "consumer_group")
# As `schema.validation.coverage` words it. Findings are immutable, so older ones read so too.
_MISSING = re.compile(
    rf"""(?P<component>\w+) (?:\ (?P<supplier>.+?))?? (?:\ (?P<power_group>{"|".join(PowerGroup)}))?
    (?:\ group\ (?P<consumer_group>\d+))? \ has\ no\ figure (?:\ for\ (?P<cells>.+))?""",
    re.VERBOSE,
)
_CELL = re.compile(r"(?:(?P<voltage>[A-Z]+\d?) )?(?:(?P<start>[\d-]*)\.\.(?P<end>[\d-]*)|period)")
USUAL_VOLTAGES = [voltage.value for voltage in Voltage if voltage is not Voltage.HV1]


def gaps(connection: Connection, reading: int) -> list[Row]:
    """Each has the `SELECTORS`, its days, and the id of the finding that tells of it, if
    missing."""
    sql = "select *, null as finding from figures where reading_id = ?"
    figures = [dict(row) for row in connection.execute(sql, [reading])]
    found = [figure for figure in figures if figure["held"]]
    sql = "select * from findings where reading_id = ? and code in (?, ?)"
    for finding in connection.execute(sql, [reading, Code.FIGURE_MISSING, Code.PERIOD_INCOMPLETE]):
        common = {"held": False, "finding": finding["id"], "location": finding["location"]}
        blank = {"id": None, "source_text": "", "unit_text": "", "source_place": ""}
        found += (each | common | blank for each in _missing(finding["message"], figures))
    return found


def _missing(message: str, figures: list[Row]) -> Iterator[Row]:
    match = _MISSING.fullmatch(message)
    assert match, message
    term: Row = {name: match[name] for name in SELECTORS if name != "voltage"}
    term["consumer_group"] = term["consumer_group"] and int(term["consumer_group"])
    if match["cells"]:
        cells = [(m["voltage"], (m["start"], m["end"])) for m in _CELL.finditer(match["cells"])]
    else:
        by_voltage = SPECS[Component(term["component"])].by_voltage
        cells = list(product(USUAL_VOLTAGES if by_voltage else [None], _columns(figures)))
    for voltage, (start, end) in cells:
        yield term | {"voltage": voltage, "valid_from": start or None, "valid_to": end or None}


def _columns(figures: list[Row]) -> list[tuple[str | None, str | None]]:
    """The table's periods, less those that only sum up others."""
    periods = {
        (f["valid_from"], f["valid_to"]): period_of(f["valid_from"], f["valid_to"]) for f in figures
    }
    return [
        days
        for days, period in periods.items()
        if not any(other != period and period.contains(other) for other in periods.values())
    ] or [(None, None)]


def term_of(row: Row) -> Message:
    group = row["consumer_group"] and Message("group {number}", number=row["consumer_group"])
    component, power_group, voltage = (
        Named(row[name] or "") for name in ("component", "power_group", "voltage")
    )
    return listed(filter(None, (component, row["supplier"], power_group, group, voltage)), " ")
