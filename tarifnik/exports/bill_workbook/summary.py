"""The first sheet: the consumer, what was read, and the categories side by side."""

from ingest.inputs.accounts import alike
from schema.messages import Message, Named, listed
from tarifnik.exports.bill_workbook.formulas import Live, kopecks, vat_of
from tarifnik.exports.bill_workbook.sheet import BillSheet, SheetColumn, Shown, cells_at
from tarifnik.exports.bill_workbook.totals import VOLUMES, LiveTotals
from tarifnik.language import for_a_workbook
from tarifnik.pricing.bills.answer import Bill, CategoryBill
from tarifnik.pricing.bills.comparison import month_in_words
from tarifnik.pricing.bills.usage import need_in_words

_COLUMNS = (
    SheetColumn(Message("Category"), 34),
    SheetColumn(Message("Total without VAT, RUB"), 18),
    SheetColumn(Message("Above the cheapest"), 18),
    SheetColumn(Message("Needs"), 36),
)
_OF_VAT = SheetColumn(Message("VAT, RUB"), 16), SheetColumn(Message("Total with VAT, RUB"), 18)
_CATEGORY, _TOTAL, _VAT = 0, 1, 4
_HOW_TO_CHECK = (
    Message(
        "The sums are formulas: change an hour's load, its plan or a rate, and the totals follow."
        " What was read, and the sentences, stay as they were."
    ),
    Message(
        "A line shows its mean price and its capacity rounded. Its amount is worked out from the"
        " unrounded ones, so quantity times price may differ from it a little."
    ),
)


def write_summary(sheet: BillSheet, bill: Bill, live: LiveTotals) -> None:
    has_vat = any(each.vat is not None for each in bill.categories)
    columns = (*_COLUMNS, *_OF_VAT) if has_vat else _COLUMNS
    sheet.start_page(columns)
    _consumer(sheet, bill)
    _what_was_read(sheet, bill)
    sheet.heading(Message("What is billed"))
    for name, volume in zip(VOLUMES, live.volumes, strict=True):
        if volume or not bill.months:
            sheet.paragraph(name, volume)
    percent = cells_at(1, sheet.next_row)
    if bill.vat_percent is not None:
        sheet.paragraph(Message("VAT, %"), bill.vat_percent)
    sheet.add([])
    sheet.header([column.title for column in columns])
    top, last = sheet.next_row, sheet.next_row + len(bill.categories) - 1
    for each in bill.categories:
        _category(sheet, bill, each, live, cells_at(_TOTAL, top, last), percent)
    _verdict(sheet, bill, top, last)
    for title, texts in (
        (Message("How to check it"), _HOW_TO_CHECK),
        (Message("Sources"), bill.sources),
        (Message("Notes"), bill.notes),
    ):
        sheet.heading(title)
        for text in texts:
            sheet.paragraph(text)


def _consumer(sheet: BillSheet, bill: Bill) -> None:
    who = bill.consumer
    assert who
    facts: list[tuple[Message, Shown]] = [
        (Message("Month"), month_in_words(bill.month)),
        (Message("Region"), Named(bill.region)),
        (Message("The consumer"), who.name),
        (Message("Voltage"), Named(who.voltage)),
        (Message("Maximum power, kW"), who.power_kw),
        (Message("Contract"), Named(who.contract)),
        (Message("Connection to the grid"), who.connection and Named(who.connection)),
    ]
    for name, value in facts:
        if value:
            sheet.paragraph(name, value)


def _what_was_read(sheet: BillSheet, bill: Bill) -> None:
    read = bill.read
    assert read
    sheet.heading(Message("What was read"))
    for account, files in alike(read.files):
        sheet.paragraph(Message("File: {role}", role=Named(account.role)), files)
        for text in account.used:
            sheet.paragraph(None, Message("used: {what}", what=text))
        for text in account.left_out:
            sheet.paragraph(None, Message("left out: {what}", what=text))
    for meter in read.meters:
        sheet.paragraph(Message("Meter {name}, kWh", name=meter.name), meter.energy_kwh)
    sheet.paragraph(Message("Hours read"), read.hours)
    sheet.paragraph(Message("Read in all, kWh"), bill.energy_kwh)
    sheet.paragraph(Message("Highest hour, kW"), read.highest_kw)
    sheet.paragraph(
        Message("That hour's start"), listed([read.highest_moment, Named(read.load_time)])
    )


def _category(
    sheet: BillSheet, bill: Bill, each: CategoryBill, live: LiveTotals, totals: str, percent: str
) -> None:
    if each.total is None:
        needs = listed(map(need_in_words, each.needs), "; ")
        sheet.paragraph(each.category, None, None, needs)
        return
    total = cells_at(_TOTAL, sheet.next_row)
    extra = kopecks(f"{total}-MIN({totals})", each.extra)
    cells: list[Shown] = [each.category, live.totals[each.category], extra, None]
    if each.vat is not None:
        cells += [
            live.vat[each.category]
            if bill.vat_percent is None
            else vat_of(total, percent, each.total, bill.vat_percent),
            kopecks(f"{total}+{cells_at(_VAT, sheet.next_row)}", each.total_with_vat),
        ]
    sheet.add(cells)


def _verdict(sheet: BillSheet, bill: Bill, top: int, last: int) -> None:
    """The categories stand in the rows from `top` to `last`."""
    sheet.add([])
    sheet.paragraph(bill.verdict, bold=True)
    numbers, totals = cells_at(_CATEGORY, top, last), cells_at(_TOTAL, top, last)
    cheapest = Live(f"INDEX({numbers},MATCH(MIN({totals}),{totals},0))", bill.cheapest)
    saving = kopecks(f"SMALL({totals},2)-MIN({totals})", bill.saving)
    doubt = Message("not final: no total for {numbers}", numbers=listed(bill.missing))
    for name, figure in (
        (Message("Cheapest category"), cheapest),
        (Message("Saving against the next, RUB"), saving),
    ):
        if figure.result is None:
            sheet.add([name])
        else:
            sheet.add([name, figure, doubt if bill.missing else None])
    rows = enumerate(bill.categories, top)
    if same := [f"{cells_at(_TOTAL, r)}={c.total}" for r, c in rows if c.total is not None]:
        warning = for_a_workbook(
            Message("Figures were changed: the sentence above is out of date.")
        )
        sheet.paragraph(Live(f'IF(AND({",".join(same)}),"","{warning}")', None), font_color="red")
