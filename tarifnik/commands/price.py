"""The `price` command."""

import sys
from dataclasses import asdict, astuple
from typing import Any

import click

from schema.messages import Message, Named, listed
from tarifnik.answers.rows import Row
from tarifnik.commands import options
from tarifnik.commands.output import print_records, say, table, tell_notes
from tarifnik.exports.text import write_json
from tarifnik.language.columns import cell_of
from tarifnik.pricing import price as pricing
from tarifnik.pricing.rates import RatePrice

_LOST = {
    "held": Message("{term} is held; see `tarifnik findings`"),
    "missing": Message("{term} is missing; see `tarifnik findings`"),
}


@options.command(
    "tarifnik price --region RU-PRI --on 2024-07-01 --category 1 --voltage СН-2"
    " --set wholesale_average=2500,10 --set infrastructure_fee=4,55 --set sales_cost=100"
)
@options.region()
@options.supplier
@options.together(
    options.on, options.contract, options.category, options.voltage, options.power_group
)
@click.option(
    "--power-kw", metavar="KW", help=Message("The maximum power, in place of --power-group.")
)
@options.consumer_group
@options.terms
@options.flag("--vat", help=Message("Also give final rates with the VAT of that day."))
@options.db
@options.form
def price(form: str, **given: Any) -> int:
    """Work out the rates of one consumer on one day. It asks only for what matters."""
    options.require(given, "on", "category")
    answer = pricing.work_out_price(**given)
    if form == "json":
        rates = [asdict(rate) | {"final": rate.final} for rate in answer.rates]
        write_json(sys.stdout, asdict(answer) | {"rates": rates})
    elif form == "csv":
        print_records([row for rate in answer.rates for row in _final_rows(rate, answer)], form)
    else:
        heading = Message("Category {category}, {contract}, on {day}")
        say(
            Message(
                heading, category=answer.category, contract=Named(answer.contract), day=answer.on
            )
        )
        for source in answer.sources:
            say(Message("From {source}", source=source))
        for rate in answer.rates:
            _say_rate(rate, answer)
    notes = [
        *answer.notes,
        *(note for rate in answer.rates for note in rate.notes if form == "csv"),
    ]
    lost = [
        Message(_LOST[term.status], term=Named(term.component))
        for rate in answer.rates
        for term in rate.terms
        if term.status in _LOST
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
    name = listed([Named(rate.rate), Named(rate.unit)])
    say(listed([name, cell_of("formula", rate.formula)], " = "))
    rows = [
        {
            "term": listed(["-" if term.sign < 0 else "+", Named(term.component)], " "),
            "value": term.value,
            "status": term.status,
            "source": listed(term.sources, "; "),
        }
        for term in rate.terms
    ]
    table(rows, "  ")
    subtotal = Message("unknown") if rate.regulated_subtotal is None else rate.regulated_subtotal
    say(Message("Regulated subtotal: {value}", value=subtotal), "  ")
    for final in rate.finals:
        hour = None if final.hour is None else Message("hour {hour}", hour=final.hour)
        when = listed(filter(None, (Named(final.zone or ""), hour)))
        line = Message("Final rate ({when}): {value}") if when else Message("Final rate: {value}")
        line = Message(line, when=when, value=final.value)
        if answer.vat_percent and final.value_with_vat is not None:
            taxed = Message("{line}; with {percent}% VAT: {value}")
            line = Message(taxed, line=line, percent=answer.vat_percent, value=final.value_with_vat)
        say(line, "  ")
    if rate.needs:
        say(Message("Still needs: {needs}", needs=listed(map(Named, rate.needs))), "  ")
    for note in rate.notes:
        say(Message("Note: {note}", note=note), "  ")
