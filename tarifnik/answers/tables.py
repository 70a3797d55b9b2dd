"""Published figures rearranged for reading: through time, side by side, and voltage by period."""

from dataclasses import dataclass

from schema.components import Component
from tarifnik.answers.rows import Row, grouped, rank, shown, whose

TERM = ("component", "power_group", "consumer_group", "voltage")


def term_order(row: Row) -> tuple[int, ...]:
    component = list(Component).index(row["component"])
    return component, rank(row["power_group"]), row["consumer_group"] or 0, rank(row["voltage"])


def in_each_group(rows: list[Row]) -> list[Row]:
    """A markup for all power groups, repeated for each group that the other markups have."""
    groups = dict.fromkeys(row["power_group"] for row in rows if row["power_group"])

    def spread(row: Row) -> list[Row]:
        for_all = row["component"] == Component.GUARANTEEING_MARKUP and not row["power_group"]
        return [row | {"power_group": group} for group in groups if for_all] or [row]

    return [each for row in rows for each in spread(row)]


def side_by_side(rows: list[Row], by: str) -> list[Row]:
    """A column for each region or supplier. Two figures in one cell are acts that disagree."""

    def columns(row: Row) -> list[str]:
        return (
            [row["region"]] if by == "region" else (row["suppliers"] or "any supplier").split("; ")
        )

    names = sorted({name for row in rows for name in columns(row)})
    # Two pairs of grid companies in one region are two lines, and no disagreement.
    pair = ("companies",) if by == "region" and rows and "companies" in rows[0] else ()
    keys = (*pair, *TERM, "valid_from", "valid_to", "unit")
    ordered = sorted(in_each_group(rows), key=lambda r: (term_order(r), r["valid_from"] or ""))
    return [
        dict(zip(keys, key, strict=True))
        | {
            name: " / ".join({r["value"]: shown(r) for r in same if name in columns(r)}.values())
            or None
            for name in names
        }
        for key, same in grouped(ordered, lambda row: tuple(row[name] for name in keys)).items()
    ]


@dataclass(frozen=True)
class Sheet:
    """One appendix as its table has it. A line's cells are keyed by period and voltage."""

    periods: list[tuple[str | None, str | None]]
    voltages: list[str | None]
    lines: list[tuple[Row, dict[tuple[tuple[str | None, str | None], str | None], Row]]]


def voltage_by_period(rows: list[Row]) -> Sheet:
    def period(row: Row) -> tuple[str | None, str | None]:
        return row["valid_from"], row["valid_to"]

    def series(row: Row) -> tuple[object, ...]:
        return whose(row), row["component"], row["power_group"], row["consumer_group"]

    ordered = sorted(rows, key=lambda row: (whose(row) or "", term_order(row)))
    return Sheet(
        periods=sorted(set(map(period, rows)), key=lambda each: (each[0] or "", each[1] or "")),
        voltages=[*sorted({row["voltage"] for row in rows} - {None}, key=rank)] or [None],
        lines=[
            (line[0], {(period(row), row["voltage"]): row for row in line})
            for line in grouped(ordered, series).values()
        ],
    )
