"""Small invented files of the market, and what is read from them."""

from datetime import date
from io import BytesIO

from openpyxl import Workbook

from ingest.inputs.times import days_of

MARCH, APRIL, MAY = (date(2025, month, 1) for month in (3, 4, 5))
TITLE = "Предельные уровни нерегулируемых цен за март 2025 года"
CAPACITY = "2. Ставка за мощность, рублей/МВт в месяц без НДС"


def levels(title=TITLE, price="4000,00", capacity=f"{CAPACITY};900000,00"):
    return "\n".join(
        (
            title,
            "I. Первая ценовая категория",
            ";ВН;СН I;СН II;НН",
            f"Предельный уровень, рублей/МВт·ч без НДС;{price};{price};{price};{price}",
            "III. Третья ценовая категория",
            capacity,
        )
    )


def peaks(header="Дата;Час", row="{day:%d.%m.%Y};9", month=MARCH, without=()):
    days = (day for day in days_of(month) if day.weekday() < 5 and day.day not in without)
    return "\n".join((header, *(row.format(day=day, n=n) for n, day in enumerate(days, 1))))


def saved(folder, files):
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return [folder / name for name in files]


def read(by_month, folder, content, region="RU-MOW"):
    """March's content, and the file's account."""
    found = by_month(saved(folder, {"file": content}), [MARCH], region)
    return found.content[MARCH], found.accounts[0]


def sheets(texts, hidden=()):
    """A workbook, from each sheet's name and its lines."""
    book, data = Workbook(write_only=True), BytesIO()
    for name, text in texts.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for line in text.splitlines():
            sheet.append(line.split(";"))
    book.save(data)
    return data.getvalue()
