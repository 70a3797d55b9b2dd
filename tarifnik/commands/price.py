"""The `price` command."""

import sys
from dataclasses import asdict, astuple
from typing import Any

import click

from schema.errors import UsageError
from tarifnik.answers.rows import Row
from tarifnik.commands import options
from tarifnik.commands.output import print_records, say, table, tell_notes
from tarifnik.exports.text import write_json
from tarifnik.pricing import price as pricing
from tarifnik.pricing.rates import RatePrice


@options.command(
    "tarifnik price --region RU-PRI --on 2024-07-01 --category 1 --voltage СН-2"
    " --set wholesale_average=2500,10 --set infrastructure_fee=4,55 --set sales_cost=100"
)
@options.region()
@options.supplier
@options.together(
    options.on, options.contract, options.category, options.voltage, options.power_group
)
@click.option("--power-kw", metavar="KW", help="The maximum power, in place of --power-group.")
@options.consumer_group
@options.terms
@click.option("--vat", is_flag=True, help="Also give final rates with the VAT of that day.")
@options.db
@options.form
def price(form: str, **given: Any) -> int:
    """Work out the rates of one consumer on one day. It asks only for what matters."""
    for name in ("on", "category"):
        if not given[name]:
            raise UsageError(f"add --{name}")
    answer = pricing.price(**given)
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
