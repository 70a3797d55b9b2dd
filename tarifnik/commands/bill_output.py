"""A bill on the terminal: as text that begins with what was read, or as CSV."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, fields

from ingest.inputs.accounts import alike
from schema.messages import Message, Named, listed
from tarifnik.commands.output import Record, say, table
from tarifnik.language import translated
from tarifnik.pricing.bills.answer import Bill, BillLine, CategoryBill, WhatWasRead
from tarifnik.pricing.bills.comparison import month_in_words


def csv_rows(bill: Bill) -> Iterator[Record]:
    """A row for each line. A range has each month's, and then its own."""
    blank = dict.fromkeys(field.name for field in fields(BillLine))
    for part in (*bill.months, bill):
        for each in part.categories:
            for line in [*map(asdict, each.lines)] or [blank]:
                yield {
                    "category": each.category,
                    **line,
                    "total": each.total,
                    "needs": "; ".join(each.needs),
                    "month": part.month,
                    "vat": each.vat,
                    "total_with_vat": each.total_with_vat,
                }


def show_what_was_read(bill: Bill, show: Callable[[Message, str], None]) -> None:
    assert bill.read
    for account, files in alike(bill.read.files):
        show(listed([Named(account.role), files], ": "), "")
        for text in account.used:
            show(Message("used: {what}", what=text), "  ")
        for text in account.left_out:
            show(Message("left out: {what}", what=text), "  ")
    for meter in bill.read.meters:
        show(Message("Meter {name}: {energy} kWh", name=meter.name, energy=meter.energy_kwh), "")
    show(_in_all(bill, bill.read), "")


def _in_all(bill: Bill, read: WhatWasRead) -> Message:
    return Message(
        "Hours: {hours}. In all: {energy} kWh. The highest: {highest} kW, from {when} ({clock}).",
        hours=read.hours,
        energy=bill.energy_kwh,
        highest=read.highest_kw,
        when=read.highest_moment,
        clock=Named(read.load_time),
    )


def say_bill(bill: Bill) -> None:
    if bill.consumer and bill.consumer.name:
        say(Message("Site: {name}", name=bill.consumer.name))
    show_what_was_read(bill, say)
    say()
    table([_volumes(month) for month in bill.months or [bill]])
    for source in bill.sources:
        say(Message("From {source}", source=source))
    if bill.months:
        say()
        say(Message("Each category's total without VAT, RUB"))
        table([_totals(part) for part in (*bill.months, bill)])
    for each in bill.categories:
        say()
        say(_heading(each))
        table([asdict(line) for line in each.lines], "  ")
    say()
    say(listed([bill.verdict]))


def _volumes(bill: Bill) -> Record:
    return {
        "month": month_in_words(bill.month),
        translated(Message("Energy, kWh")): bill.energy_kwh,
        translated(Message("Capacity, kW")): bill.capacity_kw,
        translated(Message("Network capacity, kW")): bill.network_capacity_kw,
    }


def _totals(bill: Bill) -> Record:
    totals = {each.category: each.total for each in bill.categories}
    by_category = {str(number): totals.get(number) for number in range(1, 7)}
    return {"month": Message("Total") if bill.months else month_in_words(bill.month), **by_category}


def _heading(each: CategoryBill) -> Message:
    if each.total is None:
        needs = listed(each.needs, "; ")
        return Message("Category {number} needs: {needs}", number=each.category, needs=needs)
    text = Message("Category {number}: {total} RUB without VAT")
    without = Message(text, number=each.category, total=each.total)
    if each.vat is None or each.total_with_vat is None:
        return without
    taxed = Message("VAT {vat}; with it, {total} RUB", vat=each.vat, total=each.total_with_vat)
    return listed([without, taxed], "; ")
