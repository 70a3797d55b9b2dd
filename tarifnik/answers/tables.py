"""Published figures rearranged for reading: through time, side by side, and voltage by period."""

from dataclasses import dataclass
from datetime import date
from sqlite3 import Connection

from schema.components import Component
from schema.messages import Message, Named, listed
from tarifnik.answers.query import figures_of
from tarifnik.answers.rows import Row, appendix_key, grouped, rank, shown, whose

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
        if by == "region":
            return [Named(row["region"])]
        return row["suppliers"].split("; ") if row["suppliers"] else [Message("any supplier")]

    def cell(figures: list[Row]) -> Message | None:
        return listed({row["value"]: shown(row) for row in figures}.values(), " / ") or None

    names = sorted({name for row in rows for name in columns(row)})
    # Two pairs of grid companies in one region are two lines, and no disagreement.
    pair = ("companies",) if by == "region" and rows and "companies" in rows[0] else ()
    keys = (*pair, *TERM, "valid_from", "valid_to", "unit")
    ordered = sorted(in_each_group(rows), key=lambda r: (term_order(r), r["valid_from"] or ""))
    return [
        dict(zip(keys, key, strict=True))
        | {name: cell([row for row in same if name in columns(row)]) for name in names}
        for key, same in grouped(ordered, lambda row: tuple(row[name] for name in keys)).items()
    ]


@dataclass(frozen=True)
class AppendixTable:
    """One appendix as its table has it. A line's cells are keyed by period and voltage."""

    periods: list[tuple[str | None, str | None]]
    voltages: list[str | None]
    lines: list[tuple[Row, dict[tuple[tuple[str | None, str | None], str | None], Row]]]


def voltage_by_period(rows: list[Row]) -> AppendixTable:
    def period(row: Row) -> tuple[str | None, str | None]:
        return row["valid_from"], row["valid_to"]

    def series(row: Row) -> tuple[object, ...]:
        return whose(row), row["component"], row["power_group"], row["consumer_group"]

    ordered = sorted(rows, key=lambda row: (whose(row) or "", term_order(row)))
    return AppendixTable(
        periods=sorted(set(map(period, rows)), key=lambda each: (each[0] or "", each[1] or "")),
        voltages=[*sorted({row["voltage"] for row in rows} - {None}, key=rank)] or [None],
        lines=[
            (line[0], {(period(row), row["voltage"]): row for row in line})
            for line in grouped(ordered, series).values()
        ],
    )


def as_printed(connection: Connection, appendix: Row) -> Row:
    """One published appendix's `sheet` of figures, and its `formulas` in lines."""
    sql = "select * from tariff_formulas where region = ? and reading = ?"
    formulas = map(dict, connection.execute(sql, appendix_key(appendix)))
    # Nine levelling formulas that differ only in their group are one line to a reader.
    alike = ("price_category", "rate", "power_group", "formula", "expected_formula", "origin")
    lines = grouped(formulas, lambda row: tuple(row[name] for name in alike))
    figures = [
        row | {"source_extraction": source_of(connection, row)}
        for row in figures_of(connection, appendix)
    ]
    return {"sheet": voltage_by_period(figures), "formulas": list(lines.values())}


def source_of(connection: Connection, figure: Row) -> int:
    """The extraction in whose file a figure is printed: for an edited one, the amendment's."""
    sql = """select r.extraction_id from edited z join readings r on r.id = z.amendment
        join figures f on f.id = z.figure_id where z.amended_by = ? and f.reading_id = ?"""
    edit = (
        figure["amended_by"]
        and connection.execute(sql, [figure["amended_by"], figure["reading"]]).fetchone()
    )
    return int(edit[0] if edit else figure["extraction"])


def across_regions(connection: Connection, day: date, like: Row) -> list[Row]:
    """Every region's figures for one term on a day, the highest first."""
    rows = connection.execute(
        """select region, supplier, value_exact, cast(value_exact as real) as value, source_place,
            min(extraction) as extraction
        from figures_in_force where reading in (
            select id from readings where :day between valid_from and coalesce(valid_to, '9999'))
        and component = :component and voltage is :voltage and consumer_group is :consumer_group
        and coalesce(power_group = :power_group, 1) and status = 'stated'
        and act_kind != 'individual_transmission'
        and :day between valid_from and coalesce(valid_to, '9999')
        group by 1, 2, 4 order by 4 desc""",
        like | {"day": str(day)},
    )
    return [dict(row) for row in rows]
