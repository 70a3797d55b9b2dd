"""What a month or a year costs: bill."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from schema.codes import GridConnection
from schema.errors import UsageError
from schema.messages import Message, listed
from tarifnik.commands import options
from tarifnik.commands.output import print_records, tell
from tarifnik.exports.saving import replacing
from tarifnik.exports.text import write_json

# A file or a folder.
_PATH = click.Path(path_type=Path)
_CLOCK = click.Choice(["moscow", "local"], case_sensitive=False)


@options.command(
    "tarifnik bill --month 2026-02 --region RU-PRI --voltage СН-2 --power-kw 250"
    " --load examples/load.csv --load-time moscow --terms examples/terms.csv --contract purchase",
    "tarifnik bill --month 2026-02 --site examples/site.toml --vat",
)
@click.option(
    "--month",
    type=options.TEXT,
    metavar="YYYY-MM",
    help=Message("The month to bill, or a range: 2025-01..2025-12."),
)
@click.option(
    "--site", type=options.FILE, help=Message("A TOML file of the consumer's standing options.")
)
@options.together(options.region(), options.voltage)
@click.option("--power-kw", metavar="KW", help=Message("The maximum power."))
@click.option(
    "--load", type=_PATH, multiple=True, help=Message("A meter's hourly load. Several are summed.")
)
@click.option(
    "--ratio", multiple=True, help=Message("A transformer ratio, for all loads or for each: 200/5.")
)
@click.option(
    "--column",
    type=options.TEXT,
    multiple=True,
    metavar="NAME",
    help=Message("The load's column, sheet or measuring point, where there is a choice."),
)
@click.option(
    "--plan", type=_PATH, multiple=True, help=Message("The hourly plan, for categories 5 and 6.")
)
@click.option(
    "--load-time",
    type=_CLOCK,
    help=Message("The clock of the load and the plan, where the two differ."),
)
@click.option(
    "--peak-hours",
    type=_PATH,
    multiple=True,
    help=Message("The market operator's report of peak hours."),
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
@click.option(
    "--zones-time",
    type=_CLOCK,
    help=Message("The clock of --night and --peak. Else it is the load's."),
)
@click.option("--levels", type=_PATH, multiple=True, help=Message("The supplier's price levels."))
@options.together(options.typed_terms, options.terms_file(type=_PATH, multiple=True))
@options.contract
@click.option(
    "--connection",
    type=click.Choice([each.value for each in GridConnection], case_sensitive=False),
    help=Message("A connection that leaves only categories 4 and 6."),
)
@options.together(options.supplier, options.consumer_group)
@click.option("--vat/--no-vat", default=None, help=Message("Also give each total with VAT."))
@click.option(
    "-o", "--output", type=options.FILE, help=Message("Also write the bill as an XLSX workbook.")
)
@options.db
@options.form
def bill(output: Path | None, form: str, **given: Any) -> int:
    """Work out a month's or a year's cost in each price category that the consumer may choose.

    Rates come from --levels, or else from the database with --terms and --set. For a range, repeat
    an option or give a folder: each file finds its month by its content.
    """
    from tarifnik.commands.bill_output import csv_rows, say_bill, show_what_was_read
    from tarifnik.pricing.bills.bill import work_out
    from tarifnik.pricing.bills.site import request_of

    asked = request_of(**given)
    if output and output.suffix.lower() != ".xlsx":
        raise UsageError(Message("--output names a file that ends in .xlsx"))
    worked = work_out(asked)
    answer = worked.bill
    if output:
        from tarifnik.exports.bill_workbook import write_bill

        with replacing(output) as draft:
            write_bill(draft, worked)
    if form == "table":
        say_bill(answer)
    else:
        show_what_was_read(answer, tell)
        if form == "json":
            write_json(sys.stdout, asdict(answer))
        else:
            print_records(list(csv_rows(answer)), form)
        tell(listed([answer.verdict]))
    for note in answer.notes:
        tell(Message("Note: {note}", note=note))
    return int(answer.cheapest is None)
