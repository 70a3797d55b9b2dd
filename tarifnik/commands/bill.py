"""What a month costs: bill."""

import sys
from dataclasses import asdict, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from schema.errors import UsageError
from schema.messages import Message, listed
from tarifnik.commands import options
from tarifnik.commands.output import Record, print_records, say, table, tell_notes
from tarifnik.exports.saving import replacing
from tarifnik.exports.text import write_json

if TYPE_CHECKING:
    from tarifnik.pricing.bill import Bill

_PATH = click.Path(path_type=Path)


@options.command(
    "tarifnik bill --month 2026-02 --region RU-PRI --voltage СН-2 --power-kw 250"
    " --load examples/load.csv --load-time moscow --terms examples/terms.csv --contract purchase"
)
@click.option("--month", type=options.TEXT, metavar="YYYY-MM", help=Message("The month to bill."))
@options.together(options.region(), options.voltage)
@click.option("--power-kw", metavar="KW", help=Message("The maximum power."))
@click.option(
    "--load", type=_PATH, multiple=True, help=Message("A meter's hourly load. Several are summed.")
)
@click.option(
    "--ratio", multiple=True, help=Message("A transformer ratio, for all loads or for each: 200/5.")
)
@click.option("--plan", type=_PATH, help=Message("The hourly plan, for categories 5 and 6."))
@click.option(
    "--load-time",
    type=click.Choice(["moscow", "local"], case_sensitive=False),
    help=Message("The clock of the load and the plan, where the two differ."),
)
@click.option(
    "--peak-hours", type=options.FILE, help=Message("The market operator's report of peak hours.")
)
@click.option(
    "--planned-hours",
    metavar="HOURS",
    help=Message("The planned peak hours, from 1 to 24: 8-16,20-21."),
)
@click.option(
    "--night", metavar="TIMES", help=Message("The night zone by the clock, for category 2: 23-7.")
)
@click.option(
    "--peak", metavar="TIMES", help=Message("The peak zone, if there are three: 7-10,17-21.")
)
@click.option("--levels", type=options.FILE, help=Message("The supplier's price levels."))
@options.together(options.terms, options.contract, options.supplier, options.consumer_group)
@click.option(
    "-o", "--output", type=options.FILE, help=Message("Also write the bill as an XLSX workbook.")
)
@options.db
@options.form
def bill(output: Path | None, form: str, **given: Any) -> int:
    """Work out a month's cost in each price category that the consumer may choose.

    Rates come from --levels, or else from the database with --terms and --set.
    """
    from tarifnik.pricing.bill import BillRequest, work_out
    from tarifnik.pricing.lines import BillLine

    options.require(given, "month", "region", "voltage", "power_kw", "load")
    if output and output.suffix.lower() != ".xlsx":
        raise UsageError(Message("--output names a file that ends in .xlsx"))
    answer, _ = work_out(BillRequest(**given))
    if output:
        from tarifnik.exports.bill_workbook import write_bill

        with replacing(output) as draft:
            write_bill(draft, answer)
    if form == "json":
        write_json(sys.stdout, asdict(answer))
    elif form == "csv":
        blank = dict.fromkeys(field.name for field in fields(BillLine))
        rows = [
            {"category": each.category, **line, "total": each.total, "needs": "; ".join(each.needs)}
            for each in answer.categories
            for line in [*map(asdict, each.lines)] or [blank]
        ]
        print_records(rows, form)
    else:
        _say_bill(answer)
    tell_notes(answer.notes)
    return int(answer.cheapest is None)


def _say_bill(answer: "Bill") -> None:
    volumes: Record = {
        Message("Energy, kWh"): answer.energy_kwh,
        Message("Capacity, kW"): answer.capacity_kw,
        Message("Network capacity, kW"): answer.network_capacity_kw,
    }
    table([volumes])
    for source in answer.sources:
        say(Message("From {source}", source=source))
    for each in answer.categories:
        say()
        if each.total is None:
            needs = listed(each.needs, "; ")
            say(Message("Category {number} needs: {needs}", number=each.category, needs=needs))
        else:
            total = Message("Category {number}: {total} RUB without VAT")
            say(Message(total, number=each.category, total=each.total))
            table([asdict(line) for line in each.lines], "  ")
    say()
    if answer.cheapest and answer.saving is not None:
        best = Message("Category {number} is the cheapest; it saves {saving} RUB against the next.")
        say(Message(best, number=answer.cheapest, saving=answer.saving))
