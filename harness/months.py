"""A month's invented load, in each of the forms in which people have it."""

import io
from datetime import datetime, timedelta
from decimal import Decimal

from openpyxl import Workbook

HOUR, HALF = timedelta(hours=1), timedelta(minutes=30)


def month_of(year, month, kilowatts=lambda moment: 100 + moment.hour):
    first = datetime(year, month, 1)
    hours = (first + n * HOUR for n in range(31 * 24))
    return {hour: Decimal(kilowatts(hour)) for hour in hours if hour.month == month}


def comma(amount):
    return f"{amount:f}".replace(".", ",")


def by_day(load):
    days = {}
    for hour, used in load.items():
        days.setdefault(hour.date(), []).append(used)
    return days


def workbook(rows):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def as_list(load):
    rows = (f"{h:%d.%m.%Y};{h.hour}:00-{h.hour + 1}:00;{comma(used)}" for h, used in load.items())
    return "\n".join(("Дата;Время;кВт·ч", *rows))


def as_counted_list(load):
    rows = ([h.date(), h.hour + 1, float(used / 1000)] for h, used in load.items())
    return workbook([["Дата", "Час", "Объём, МВт·ч"], *rows])


def as_timestamps(load):
    return "\n".join(("timestamp,kWh", *(f"{h:%Y-%m-%dT%H:%M},{used}" for h, used in load.items())))


def as_grid(load):
    days = [[day.day, *map(float, used), float(sum(used))] for day, used in by_day(load).items()]
    header = ["Дата", *(f"{hour}-{hour + 1}" for hour in range(24)), "Итого"]
    totals = [None, *(sum(day[i] for day in days) for i in range(1, 26))]
    return workbook([["Акт учёта, максимальная мощность 5 МВт"], [], header, *days, totals])


def as_set4tm(load):
    rows = (
        f"{h:%d.%m.%y}\t{h:%H}:00-{h.hour + 1:02}:00\t{comma(round(used, 4)):0>8}\t0,0\t11,0"
        for h, used in load.items()
    )
    title = ("Профиль мощности", "Счетчик СЭТ-4ТМ.03М; № 0812", "")
    return "\r\n".join((*title, "Дата\tВремя\tA+, кВт\tA-, кВт\tR+, квар", *rows)).encode("cp1251")


def as_mercury(load):
    """Half-hourly power behind transformers of 200/5, with each time at its interval's end."""
    ends = ((h + n * HALF, used / 40) for h, used in load.items() for n in (1, 2))
    rows = [("№", "P+, кВт", "P-, кВт", "Время", "Дата", "Период, мин.")]
    rows += (
        (n, kw, "0.0000", f"{end:%H:%M}", f"{end:%d.%m.%y}", 30) for n, (end, kw) in enumerate(ends)
    )
    cells = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    return f"<html><body><h2>Профиль мощности</h2><table>{cells}</table>".encode("cp1251")


def exchange_channel(code, values, step):
    """A channel of XML 80020, from each period's start, figure and the value's attributes."""
    periods = (
        f'<period start="{start.hour:02}{start.minute:02}" end="{end.hour:02}{end.minute:02}">'
        f"<value{attributes}>{figure}</value></period>"
        for start, figure, attributes in values
        for end in [start + step]
    )
    return f'<measuringchannel code="{code}">{"".join(periods)}</measuringchannel>'


def exchange_file(day, points, encoding="cp1251", is_declared=False, area=""):
    """A day's XML 80020, from each point's channels by its code and name."""
    declared = f' encoding="{encoding.replace("cp", "windows-")}"' * is_declared
    body = "".join(
        f'<measuringpoint code="{code}" name="{name}">{channels}</measuringpoint>'
        for (code, name), channels in points.items()
    )
    return (
        f'<?xml version="1.0"{declared}?><message class="80020">'
        f"<datetime><day>{day:%Y%m%d}</day></datetime><area{area}>{body}</area></message>"
    ).encode(encoding)


def as_80020(day, hourly):
    def channel(code, share):
        midnight = datetime(day.year, day.month, day.day)
        values = ((midnight + n * HALF, hourly[n // 2] * share, "") for n in range(48))
        return exchange_channel(code, values, HALF)

    return exchange_file(day, {("1", "Ввод"): channel("02", 7) + channel("01", Decimal("0.5"))})


def peak_hours(load, hour=10):
    days = (day for day in by_day(load) if day.weekday() < 5)
    return "\n".join(("Дата;Час", *(f"{day:%d.%m.%Y};{hour}" for day in days)))
