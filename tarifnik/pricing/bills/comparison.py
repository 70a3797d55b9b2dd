"""The categories side by side: which is the cheapest, for a month or over a range."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ingest.inputs.times import read_month
from schema.messages import Message, counted, listed
from tarifnik.pricing.bills.answer import Bill, BillLine, CategoryBill, MeterTotal, WhatWasRead
from tarifnik.pricing.bills.lines import plain, rounded
from tarifnik.pricing.bills.usage import need_in_words


def compared(bill: Bill) -> Bill:
    """With the cheapest category, what the others cost above it, and which have no total."""
    totals = sorted((c.total, c.category) for c in bill.categories if c.total is not None)
    least, cheapest = totals[0] if totals else (Decimal(0), None)
    saving = totals[1][0] - least if totals[1:] else None
    missing = tuple(each.category for each in bill.categories if each.total is None)
    return replace(
        bill,
        cheapest=cheapest,
        saving=saving,
        missing=missing,
        verdict=_verdict(cheapest, saving, missing),
        categories=tuple(
            c if c.total is None else replace(c, extra=c.total - least) for c in bill.categories
        ),
    )


def _verdict(cheapest: int | None, saving: Decimal | None, missing: Sequence[int]) -> Message:
    if cheapest is None:
        return Message("No category has a total. See what each needs.")
    if saving is not None and not missing:
        best = Message("Category {number} is the cheapest; it saves {saving} RUB against the next.")
        return Message(best, number=cheapest, saving=saving)
    lack = counted(
        "The comparison is not final: {count} category that may be chosen has no total"
        " ({numbers}).",
        "The comparison is not final: {count} categories that may be chosen have no total"
        " ({numbers}).",
        count=len(missing),
        numbers=listed(missing),
    )
    if saving is None:
        return listed([lack, Message("Only category {number} has one.", number=cheapest)], " ")
    rest = Message("Of the rest, category {number} costs least, by {saving} RUB.")
    return listed([lack, Message(rest, number=cheapest, saving=saving)], " ")


def over_a_range(months: Sequence[Bill]) -> Bill:
    """Every amount is the sum of the months' own, so nothing is rounded twice."""
    # A region may change its zone within the range, and with it the categories that are open.
    always_open = set.intersection(*({c.category for c in month.categories} for month in months))
    whole = Bill(
        month=f"{months[0].month}..{months[-1].month}",
        region=months[0].region,
        energy_kwh=plain(_sum(month.energy_kwh for month in months)),
        capacity_kw=None,
        network_capacity_kw=None,
        cheapest=None,
        saving=None,
        categories=tuple(_category(number, months) for number in sorted(always_open)),
        sources=tuple(dict.fromkeys(source for month in months for source in month.sources)),
        notes=tuple(_with_their_months({month.month: month.notes for month in months})),
        consumer=months[0].consumer,
        read=_all_read([month.read for month in months if month.read]),
        months=tuple(months),
    )
    return compared(whole)


def month_in_words(month: str) -> Message:
    """A bill's month or range, as the reader's language writes it."""
    ends = (Message("{month:%Y-%m}", month=read_month(end)) for end in month.split(".."))
    return listed(ends, "..")


def _sum(amounts: Iterable[Decimal | None]) -> Decimal:
    return sum(filter(None, amounts), Decimal("0.00"))


def _category(number: int, months: Sequence[Bill]) -> CategoryBill:
    own = {m.month: c for m in months for c in m.categories if c.category == number}
    if needs := tuple(_with_their_months({month: each.needs for month, each in own.items()})):
        return CategoryBill(number, (), None, needs)
    parts = own.values()
    alike: dict[tuple[str, str | None], list[BillLine]] = defaultdict(list)
    for line in (line for part in parts for line in part.lines):
        alike[line.rate, line.zone].append(line)
    has_vat = all(part.vat is not None for part in parts)
    return CategoryBill(
        number,
        tuple(map(_added_up, alike.values())),
        _sum(part.total for part in parts),
        vat=_sum(part.vat for part in parts) if has_vat else None,
        total_with_vat=_sum(part.total_with_vat for part in parts) if has_vat else None,
    )


def _added_up(lines: list[BillLine]) -> BillLine:
    quantity, amount = plain(_sum(x.quantity for x in lines)), _sum(x.amount for x in lines)
    prices = {line.price for line in lines}
    mean = rounded(1000 * Fraction(amount) / Fraction(quantity)) if quantity else None
    return replace(
        lines[0],
        quantity=quantity,
        unit="kW*month" if lines[0].unit == "kW" else lines[0].unit,
        price=lines[0].price if len(prices) == 1 else mean,
        amount=amount,
    )


def _with_their_months(said: dict[str, Sequence[str]]) -> Iterator[str]:
    """Each note or need once. One that not every month has begins with those that do."""
    months_of: dict[str, list[str]] = defaultdict(list)
    for month, texts in said.items():
        for text in texts:
            months_of[text].append(month)
    for text, months in months_of.items():
        named = listed(map(month_in_words, months))
        yield text if len(months) == len(said) else listed([named, need_in_words(text)], ": ")


def _all_read(months: Sequence[WhatWasRead]) -> WhatWasRead:
    by_meter: dict[str, Decimal] = defaultdict(Decimal)
    for meter in (meter for month in months for meter in month.meters):
        by_meter[meter.name] += meter.energy_kwh
    return replace(
        max(months, key=lambda month: month.highest_kw),
        meters=tuple(MeterTotal(name, plain(energy)) for name, energy in by_meter.items()),
        hours=sum(month.hours for month in months),
    )
