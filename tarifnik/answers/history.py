"""Each figure through time."""

from decimal import Decimal
from sqlite3 import Connection

from parsers.words.text import letters
from schema.components import Component
from schema.messages import Message, listed
from tarifnik.answers.filters import Filters
from tarifnik.answers.query import select_appendices
from tarifnik.answers.rows import Row, amendment_name, cite, grouped, percent, whose
from tarifnik.answers.tables import TERM, in_each_group, term_order

_COPIED = ("region", *TERM, "valid_from", "valid_to", "status", "value", "value_exact", "unit")


def history(connection: Connection, filters: Filters, rows: list[Row]) -> list[Row]:
    """One row for each figure and period, however many acts repeat it."""
    # Whose markup each final-price reading quotes, if it says.
    guarantors: dict[int, str | None] = {
        a["reading"]: a["suppliers"] if a["seller"] == "guaranteeing" else a["buys_from"]
        for a in select_appendices(connection, filters)
    }

    def owner(row: Row) -> str | None:
        if row["component"] != Component.GUARANTEEING_MARKUP:
            return whose(row)
        return whose(row) or guarantors.get(row["reading"])

    lines: list[Row] = []
    regions = grouped(rows, lambda row: row["region"])
    rows = [row for own in regions.values() for row in in_each_group(own)]
    ordered = sorted(rows, key=lambda r: (r["region"], term_order(r), r["valid_from"] or ""))
    for series in grouped(ordered, lambda r: (r["region"], *(r[name] for name in TERM))).values():
        # An act that names no guaranteeing supplier joins the one whose figure it repeats.
        by_figure = {(r["valid_from"], r["value"]): owner(r) for r in series if owner(r)}
        owners: dict[str, tuple[str | None, list[Row]]] = {}
        for row in series:
            name = owner(row) or by_figure.get((row["valid_from"], row["value"]))
            owners.setdefault(letters(name or ""), (name, []))[1].append(row)
        lines += (step for name, own in owners.values() for step in _steps(own, name))
    return lines


def _source(row: Row) -> Message:
    if not row["amended_by"]:
        return cite(row)
    amendment = amendment_name(row["amended_by"])
    return Message("{act}, as amended by {amendment}", act=cite(row), amendment=amendment)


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
            if end > (step["valid_to"] or "9999"):
                step["valid_to"] = row["valid_to"]
            step["sources"].append(_source(row))
            step["notice"] = step["notice"] or row["notice"]
            continue
        earlier = [s for s in steps if s["valid_to"] and s["valid_to"] < (row["valid_from"] or "")]
        was = earlier[-1]["value_exact"] if earlier else None
        known = was is not None and row["value_exact"] is not None
        steps.append(
            {name: row[name] for name in _COPIED}
            | {"guaranteeing_supplier": None}
            | {
                "companies" if "companies" in row else "guaranteeing_supplier": supplier,
                "change": f"{Decimal(row['value_exact']) - Decimal(was or 0):+f}"
                if known
                else None,
                "change_percent": percent(was, row["value_exact"]),
                "sources": [_source(row)],
                "notice": row["notice"],
                "amended_by": row["amended_by"],
                "correction": row["correction"],
            }
        )
    return [step | {"sources": listed(dict.fromkeys(step["sources"]), "; ")} for step in steps]
