"""The `query` command."""

from itertools import groupby
from pathlib import Path
from typing import Any

import click

from ingest.store.snapshot import reading
from schema.errors import UsageError
from schema.messages import Message, counted, listed
from tarifnik.answers.caveats import caveats, missing_figures
from tarifnik.answers.filters import Filters
from tarifnik.answers.history import history as through_time
from tarifnik.answers.query import select_formulas, select_values
from tarifnik.answers.rows import (
    Row,
    amendment_name,
    appendix_key,
    caption,
    grouped,
    period_text,
    shown,
)
from tarifnik.answers.tables import side_by_side
from tarifnik.commands import options
from tarifnik.commands.output import print_records, say, table, tell_notes
from tarifnik.exports.dictionary import columns_of
from tarifnik.language.columns import cell_of

# Fewer dashes than this in a row bury nothing, and keep their own lines.
_SHORTEST_FOLD = 3
# What may differ among the dashes of one line.
_FOLDED = ("power group", "group", "voltage", "period", "place")


@options.command(
    "tarifnik query --region RU-PRI --on 2024-08-01 --voltage ВН",
    "tarifnik query --region Приморский --component grid_single_rate --history",
)
@options.filters
@options.flag("--formulas", help=Message("List formulas, not figures."))
@options.flag("--history", help=Message("Each figure through time, with its change."))
@click.option(
    "--compare", type=click.Choice(["region", "supplier"]), help=Message("A column for each.")
)
@options.db
@options.form
def query(
    formulas: bool, history: bool, compare: str | None, db: Path, form: str, **given: Any
) -> None:
    """List published figures or formulas. One that does not vary by a filter passes it.

    Individual tariffs are listed only with --kind individual_transmission.
    """
    if formulas + history + bool(compare) > 1:
        raise UsageError(Message("choose one of --formulas, --history and --compare"))
    if given["category"] and not formulas:
        raise UsageError(
            Message("--category goes with --formulas; for a category's figures, use `price`")
        )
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
        table(_fold_dashes([_step(row) for row in rows]))
    else:
        _by_appendix(rows)
    tell_notes(notes if rows else [Message("nothing published fits"), *notes])


def _brief(row: Row) -> Row:
    groups = {"power group": row["power_group"], "group": row["consumer_group"]}
    if "rate" in row:
        expected = cell_of("formula", row["expected_formula"])
        formula = row["formula"] or Message("expected: {formula}", formula=expected)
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


def _step(row: Row) -> Row:
    change = {"change": row["change"], "%": row["change_percent"]}
    remarks = {"sources": row["sources"], "correction": row["correction"], "note": None}
    return _brief(row) | change | remarks


def _remark(row: Row) -> str | None:
    if row.get("amended_by"):
        return Message("amended by {amendment}", amendment=amendment_name(row["amended_by"]))
    if row["correction"]:
        return Message("corrected")
    return "OCR" if row["origin"] == "ocr" else None


def _by_appendix(rows: list[Row]) -> None:
    for same in grouped(rows, appendix_key).values():
        say(listed([caption(same[0]), same[0]["source_file"]], " · "))
        lines = [_brief(row) | {"place": row["source_place"], "note": _remark(row)} for row in same]
        table(_fold_dashes(lines), "  ")
        say()


def _fold_dashes(lines: list[Row]) -> list[Row]:
    """One line for a run of a component's dashes, with «…» for whatever differs among them."""
    folded = []
    for _, alike in groupby(lines, lambda line: line | dict.fromkeys(_FOLDED)):
        run = list(alike)
        if run[0].get("value") == "dash" and len(run) >= _SHORTEST_FOLD:
            differing = [name for name in _FOLDED if len({line.get(name) for line in run}) > 1]
            dashes = counted("{count} dash", "{count} dashes", len(run))
            note = listed(filter(None, (dashes, run[0]["note"])))
            run = [run[0] | dict.fromkeys(differing, "…") | {"note": note}]
        folded += run
    return folded
