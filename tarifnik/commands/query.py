"""The `query` command."""

from pathlib import Path
from typing import Any

import click

from ingest.store.snapshot import reading
from schema.errors import UsageError
from tarifnik.answers.caveats import caveats, missing_figures
from tarifnik.answers.filters import Filters
from tarifnik.answers.history import history as through_time
from tarifnik.answers.query import select_formulas, select_values
from tarifnik.answers.rows import Row, appendix_key, caption, grouped, period_text, shown
from tarifnik.answers.tables import side_by_side
from tarifnik.commands import options
from tarifnik.commands.output import print_records, say, table, tell_notes
from tarifnik.exports.dictionary import columns_of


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
    """List published figures or formulas. One that does not vary by a filter passes it.

    Individual tariffs are listed only with --kind individual_transmission.
    """
    if formulas + history + bool(compare) > 1:
        raise UsageError("choose one of --formulas, --history and --compare")
    if given["category"] and not formulas:
        raise UsageError("--category goes with --formulas; for a category's figures, use `price`")
    filters = Filters(**given)
    with reading(db) as connection:
        rows = (select_formulas if formulas else select_values)(connection, filters)
        notes = caveats(connection, filters, rows)
        notes += [] if formulas else missing_figures(connection, filters)
        columns = columns_of(connection, "tariff_formulas" if formulas else filters.figures_view)
        if history:
            rows = through_time(connection, filters, rows)
    if compare:
        print_records(side_by_side(rows, compare), form, ["component"])
    elif form != "table":
        print_records(rows, form, columns)
    elif history:
        table(
            [
                _brief(row)
                | {"change": row["change"], "%": row["change_percent"], "sources": row["sources"]}
                | {"correction": row["correction"]}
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
        "companies": row.get("companies"),
        **groups,
        "voltage": row["voltage"],
        "period": period_text(row["valid_from"], row["valid_to"]),
        "value": shown(row),
        "unit": row["unit"],
    }


def _remark(row: Row) -> str:
    if row.get("amended_by"):
        return f"amended by {row['amended_by']}"
    return "corrected" if row["correction"] else "OCR" * (row["origin"] == "ocr")


def _by_appendix(rows: list[Row]) -> None:
    for same in grouped(rows, appendix_key).values():
        say(f"{caption(same[0])} · {same[0]['source_file']}")
        marks = map(_remark, same)
        table(
            [
                _brief(row) | {"place": row["source_place"], "note": mark}
                for row, mark in zip(same, marks, strict=True)
            ],
            "  ",
        )
        say()
