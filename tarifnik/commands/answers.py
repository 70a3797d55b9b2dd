"""Asking the database: query, price and sql."""

import sqlite3
import sys
from dataclasses import asdict, astuple
from pathlib import Path
from typing import Any

import click

from ingest.store.connection import reading
from schema.errors import TarifnikError, UsageError
from tarifnik import pricing, tabulating
from tarifnik.commands import options
from tarifnik.exporting import columns_of
from tarifnik.output import print_records, say, table, tell, write_json
from tarifnik.querying import (
    Filters,
    Row,
    caption,
    caveats,
    select_appendices,
    select_formulas,
    select_values,
)
from tarifnik.rates import RatePrice

_MOST_NOTES = 10


def tell_notes(notes: list[str]) -> None:
    for note in notes[:_MOST_NOTES]:
        tell(f"Note: {note}")
    if len(notes) > _MOST_NOTES:
        tell(f"Note: and {len(notes) - _MOST_NOTES} more; see `tarifnik status`")


@options.command(
    "tarifnik query --region RU-PRI --on 2024-08-01 --voltage ВН",
    "tarifnik query --region Приморский --component grid_single_rate --history",
)
@options.filters
@click.option("--formulas", is_flag=True, help="List formulas, not figures.")
@click.option("--history", is_flag=True, help="Each figure through time, with its change.")
@click.option("--compare", type=click.Choice(["region", "supplier"]), help="A column for each.")
@options.db
@options.form
def query(
    formulas: bool, history: bool, compare: str | None, db: Path, form: str, **given: Any
) -> None:
    """List published figures or formulas. One that does not vary by a filter passes it."""
    if formulas + history + bool(compare) > 1:
        raise UsageError("choose one of --formulas, --history and --compare")
    if given["category"] and not formulas:
        raise UsageError("--category goes with --formulas; for a category's figures, use `price`")
    filters = Filters(**given)
    with reading(db) as connection:
        rows = (select_formulas if formulas else select_values)(connection, filters)
        notes = caveats(connection, filters, rows)
        columns = columns_of(connection, "tariff_formulas" if formulas else "tariff_values")
        if history:
            guarantors = {
                a["reading"]: a["suppliers"] if a["seller"] == "guaranteeing" else a["buys_from"]
                for a in select_appendices(connection, filters)
            }
            rows = tabulating.history(rows, guarantors)
    if compare:
        print_records(tabulating.side_by_side(rows, compare), form, ["component"])
    elif form != "table":
        print_records(rows, form, columns)
    elif history:
        table(
            [
                _brief(row)
                | {"change": row["change"], "%": row["change_percent"], "sources": row["sources"]}
                for row in rows
            ]
        )
    else:
        _by_appendix(rows)
    tell_notes(notes if rows else ["nothing published fits", *notes])


def _brief(row: Row) -> Row:
    groups = {"power group": row["power_group"], "group": row["consumer_group"]}
    if "rate" in row:
        formula = row["formula"] or f"expected: {row['expected_formula']}"
        return {
            "category": row["price_category"],
            "rate": row["rate"],
            **groups,
            "status": row["status"],
            "formula": formula,
        }
    return {
        "component": row["component"],
        "supplier": row["guaranteeing_supplier"],
        **groups,
        "voltage": row["voltage"],
        "period": tabulating.period_text(row["valid_from"], row["valid_to"]),
        "value": tabulating.shown(row),
        "unit": row["unit"],
    }


def _by_appendix(rows: list[Row]) -> None:
    for same in tabulating.grouped(rows, lambda row: row["reading"]).values():
        say(f"{caption(same[0])} · {same[0]['source_file']}")
        marks = (
            "corrected" if row["correction"] else "OCR" * (row["origin"] == "ocr") for row in same
        )
        table(
            [
                _brief(row) | {"place": row["source_place"], "note": mark}
                for row, mark in zip(same, marks, strict=True)
            ],
            "  ",
        )
        say()


@options.command(
    "tarifnik price --region RU-PRI --on 2024-07-01 --category 1 --voltage СН-2"
    " --set wholesale_average=2500,10 --set infrastructure_fee=4,55 --set sales_cost=100"
)
@options.region()
@click.option("--supplier", type=options.TEXT, help="Any unambiguous part of the name.")
@options.together(
    options.on, options.contract, options.category, options.voltage, options.power_group
)
@click.option("--power-kw", metavar="KW", help="The maximum power, in place of --power-group.")
@options.consumer_group
@click.option(
    "--set", "terms", type=options.TEXT, multiple=True, metavar="TERM=VALUE", help="A monthly term."
)
@click.option(
    "--terms",
    "terms_file",
    type=options.FILE,
    help="A CSV or XLSX file of monthly, zonal or hourly terms.",
)
@click.option("--vat", is_flag=True, help="Also give final rates with the VAT of that day.")
@options.db
@options.form
def price(terms: tuple[str, ...], form: str, **given: Any) -> int:
    """Work out the rates of one consumer on one day. It asks only for what matters."""
    for name in ("on", "category"):
        if not given[name]:
            raise UsageError(f"add --{name}")
    pairs = [term.partition("=") for term in terms]
    if len({name for name, equals, _ in pairs if equals}) < len(pairs):
        raise UsageError("write each term once, as --set wholesale_average=2500,10")
    answer = pricing.price(terms={name: value for name, _, value in pairs}, **given)
    if form == "json":
        rates = [asdict(rate) | {"final": rate.final} for rate in answer.rates]
        write_json(sys.stdout, asdict(answer) | {"rates": rates})
    elif form == "csv":
        print_records([row for rate in answer.rates for row in _final_rows(rate, answer)], form)
    else:
        say(f"Category {answer.category}, {answer.contract}, on {answer.on}")
        for source in answer.sources:
            say(f"From {source}")
        for rate in answer.rates:
            _say_rate(rate, answer)
    notes = [
        *answer.notes,
        *(note for rate in answer.rates for note in rate.notes if form == "csv"),
    ]
    lost = [
        f"{t.component} is {t.status}; see `tarifnik findings`"
        for r in answer.rates
        for t in r.terms
        if t.status in ("held", "missing")
    ]
    tell_notes(lost + notes)
    return int(bool(lost))


def _final_rows(rate: RatePrice, answer: pricing.Price) -> list[Row]:
    common = {
        "rate": rate.rate,
        "unit": rate.unit,
        "formula": rate.formula,
        "regulated_subtotal": rate.regulated_subtotal,
    }
    rest = {"needs": "; ".join(rate.needs), "sources": "; ".join(answer.sources)}
    names = ("zone", "hour", "final", "final_with_vat")
    finals = [dict(zip(names, astuple(final), strict=True)) for final in rate.finals]
    return [common | final | rest for final in finals or [dict.fromkeys(names)]]


def _say_rate(rate: RatePrice, answer: pricing.Price) -> None:
    say()
    say(f"{rate.rate}, {rate.unit} = {rate.formula}")
    rows = [
        {
            "term": f"{'-' if t.sign < 0 else '+'} {t.component}",
            "value": t.value,
            "status": t.status,
            "source": "; ".join(t.sources),
        }
        for t in rate.terms
    ]
    table(rows, "  ")
    say(
        "  Regulated subtotal:"
        f" {'unknown' if rate.regulated_subtotal is None else rate.regulated_subtotal}"
    )
    for final in rate.finals:
        hour = None if final.hour is None else f"hour {final.hour}"
        when = ", ".join(filter(None, (final.zone, hour)))
        taxed = (
            f"; with {answer.vat_percent}% VAT: {final.value_with_vat}"
            if answer.vat_percent
            else ""
        )
        say(f"  Final rate{when and f' ({when})'}: {final.value}{taxed}")
    if rate.needs:
        say(f"  Still needs: {', '.join(rate.needs)}")
    for note in rate.notes:
        say(f"  Note: {note}")


_READS = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}
_SCHEMA_PRAGMAS = {
    "table_info",
    "table_xinfo",
    "table_list",
    "index_list",
    "foreign_key_list",
    "foreign_key_check",
    "integrity_check",
}


def _only_reading(action: int, first: str | None, second: str | None, *_: str | None) -> int:
    # A table-valued function such as json_each declares itself by updating the schema in memory.
    declaring = action == sqlite3.SQLITE_UPDATE and first == "sqlite_master"
    looking = action == sqlite3.SQLITE_PRAGMA and (
        first in _SCHEMA_PRAGMAS or (first, second) == ("user_version", None)
    )
    return sqlite3.SQLITE_OK if action in _READS or declaring or looking else sqlite3.SQLITE_DENY


@options.command("tarifnik sql 'select region, count(*) from tariff_values group by region'")
@click.argument("statement", type=options.TEXT)
@options.db
@options.form
def sql(statement: str, db: Path, form: str) -> None:
    """Run one read-only SQL statement."""
    with reading(db) as connection:
        connection.set_authorizer(_only_reading)
        # Ctrl-C is heard only while Python code runs.
        connection.set_progress_handler(lambda: 0, 100_000)
        try:
            cursor = connection.execute(statement)
            rows = [
                [f"<{len(v):,} bytes>" if isinstance(v, bytes) else v for v in row]
                for row in cursor
            ]
        except sqlite3.Error as error:
            writes = (
                "not authorized" in str(error)
                or "authorization" in str(error)
                or "is a view" in str(error)
            )
            raise TarifnikError(
                "`sql` only reads; that statement would write"
                if writes
                else f"the statement failed: {error}"
            ) from None
    names = [column[0] for column in cursor.description or ()]
    names = [name if name not in names[:i] else f"{name}_{i + 1}" for i, name in enumerate(names)]
    records = [dict(zip(names, row, strict=True)) for row in rows]
    if form == "table":
        table(records, keep_empty=True)
    else:
        print_records(records, form, names)
