"""Published figures rearranged for reading: through time, side by side, and voltage by period."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from schema.codes import PowerGroup, Rate, Voltage
from schema.components import Component
from tarifnik.querying import Row, cite

K = TypeVar("K")
_TERM = ("component", "power_group", "consumer_group", "voltage")


def grouped(rows: Iterable[Row], key: Callable[[Row], K]) -> dict[K, list[Row]]:
    groups: dict[K, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def shown(row: Row) -> str:
    return str(row["value_exact"] or row["status"])


def percent(old: str | None, new: str | None) -> str | None:
    if old is None or new is None or not Decimal(old):
        return None
    return f"{(Decimal(new) - Decimal(old)) / Decimal(old) * 100:+.2f}"


def _term_order(row: Row) -> tuple[int, ...]:
    component = list(Component).index(row["component"])
    return component, rank(row["power_group"]), row["consumer_group"] or 0, rank(row["voltage"])


def whose(row: Row) -> str | None:
    """The supplier of a markup, or the companies of an individual tariff."""
    return row.get("guaranteeing_supplier") or row.get("companies")


def _in_each_group(rows: list[Row]) -> list[Row]:
    """A markup for all power groups, repeated for each group that the other markups have."""
    groups = dict.fromkeys(row["power_group"] for row in rows if row["power_group"])

    def spread(row: Row) -> list[Row]:
        for_all = row["component"] == Component.GUARANTEEING_MARKUP and not row["power_group"]
        return [row | {"power_group": group} for group in groups if for_all] or [row]

    return [each for row in rows for each in spread(row)]


def history(rows: list[Row], guarantors: dict[int, str | None]) -> list[Row]:
    """One row for each figure and period, however many acts repeat it.

    `guarantors` tells whose markup each final-price reading quotes, if it says.
    """
    from parsers.text import letters

    def owner(row: Row) -> str | None:
        if row["component"] != Component.GUARANTEEING_MARKUP:
            return whose(row)
        return whose(row) or guarantors.get(row["reading"])

    lines: list[Row] = []
    regions = grouped(rows, lambda row: row["region"])
    rows = [row for own in regions.values() for row in _in_each_group(own)]
    ordered = sorted(rows, key=lambda r: (r["region"], _term_order(r), r["valid_from"] or ""))
    for series in grouped(ordered, lambda r: (r["region"], *(r[name] for name in _TERM))).values():
        # An act that names no guaranteeing supplier joins the one whose figure it repeats.
        by_figure = {(r["valid_from"], r["value"]): owner(r) for r in series if owner(r)}
        owners: dict[str, tuple[str | None, list[Row]]] = {}
        for row in series:
            name = owner(row) or by_figure.get((row["valid_from"], row["value"]))
            owners.setdefault(letters(name or ""), (name, []))[1].append(row)
        lines += (step for name, own in owners.values() for step in _steps(own, name))
    return lines


def _steps(series: list[Row], supplier: str | None) -> list[Row]:
    steps: list[Row] = []
    for row in series:
        end = row["valid_to"] or "9999"
        same = (
            step
            for step in steps
            if (step["status"], step["value"]) == (row["status"], row["value"])
            and (step["valid_from"] is None) == (row["valid_from"] is None)
            and (row["valid_from"] or "") <= (step["valid_to"] or "9999")
        )
        if step := next(same, None):
            step["valid_to"] = (
                row["valid_to"] if end > (step["valid_to"] or "9999") else step["valid_to"]
            )
            step["sources"] = "; ".join(dict.fromkeys([*step["sources"].split("; "), cite(row)]))
            step["notice"] = step["notice"] or row["notice"]
            continue
        earlier = [s for s in steps if s["valid_to"] and s["valid_to"] < (row["valid_from"] or "")]
        was = earlier[-1]["value_exact"] if earlier else None
        known = was is not None and row["value_exact"] is not None
        names = (
            "region",
            *_TERM,
            "valid_from",
            "valid_to",
            "status",
            "value",
            "value_exact",
            "unit",
        )
        steps.append(
            {name: row[name] for name in names}
            | {"guaranteeing_supplier": None}
            | {
                "companies" if "companies" in row else "guaranteeing_supplier": supplier,
                "change": f"{Decimal(row['value_exact']) - Decimal(was or 0):+f}"
                if known
                else None,
                "change_percent": percent(was, row["value_exact"]),
                "sources": cite(row),
                "notice": row["notice"],
            }
        )
    return steps


def side_by_side(rows: list[Row], by: str) -> list[Row]:
    """A column for each region or supplier. Two figures in one cell are acts that disagree."""

    def columns(row: Row) -> list[str]:
        return (
            [row["region"]] if by == "region" else (row["suppliers"] or "any supplier").split("; ")
        )

    names = sorted({name for row in rows for name in columns(row)})
    # Two pairs of grid companies in one region are two lines, and no disagreement.
    pair = ("companies",) if by == "region" and rows and "companies" in rows[0] else ()
    keys = (*pair, *_TERM, "valid_from", "valid_to", "unit")
    ordered = sorted(_in_each_group(rows), key=lambda r: (_term_order(r), r["valid_from"] or ""))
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

    ordered = sorted(rows, key=lambda row: (whose(row) or "", _term_order(row)))
    return Sheet(
        periods=sorted(set(map(period, rows)), key=lambda each: (each[0] or "", each[1] or "")),
        voltages=[*sorted({row["voltage"] for row in rows} - {None}, key=rank)] or [None],
        lines=[
            (line[0], {(period(row), row["voltage"]): row for row in line})
            for line in grouped(ordered, series).values()
        ],
    )


def period_text(start: str | None, end: str | None) -> str:
    return f"{start or ''}..{end or ''}" if start or end else "unstated"


def caption(row: Row) -> str:
    """The appendix that a record is from. Where each row names its own company, it names none."""
    suppliers = None if whose(row) else row["suppliers"]
    return " · ".join(filter(None, (cite(row), row["contract"] or row["act_kind"], suppliers)))


_RANKS: dict[str, int] = {
    code: rank for codes in (Voltage, PowerGroup, Rate) for rank, code in enumerate(codes, 1)
}


def rank(code: str | None) -> int:
    """The order in which the forms list voltages, power groups and rates."""
    return _RANKS.get(code or "", 0)
