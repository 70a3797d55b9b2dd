"""A day or two of invented load, in few words."""

import io

from openpyxl import Workbook

# The day's load, and another meter's.
DAY = [10 + hour for hour in range(24)]
OTHER = [50 + hour % 5 for hour in range(24)]
RANGES = ";".join(f"{hour}-{hour + 1}" for hour in range(24))


def rows(header, line, count=24):
    """`line` has the row's number {n}, the next {m}, and the loads {a} and {b} or their {sum}."""
    figures = ({"a": DAY[n % 24], "b": OTHER[n % 24]} for n in range(count))
    lines = (line.format(n=n, m=n + 1, sum=x["a"] + x["b"], **x) for n, x in enumerate(figures))
    return "\n".join([header, *lines, ""])


def table(headings="кВт·ч", cells="{a}", day="01.03.2025", title=""):
    return rows(f"{title}\nДата;Час;{headings}".lstrip("\n"), f"{day};{{n}};{cells}")


def across(figures):
    return ";".join(map(str, figures))


def book(sheets, hidden=()):
    workbook, file = Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, text in sheets.items():
        sheet = workbook.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for line in text.splitlines():
            sheet.append(line.split(";"))
    workbook.save(file)
    return file.getvalue()


def form_80020(day="20250301", zone="", status=0, codes=("1",)):
    periods = "".join(
        f'<period start="{n:02}00" end="{(n + 1) % 24:02}00">'
        f'<value status="{status if n == 5 else 0}">{used}</value></period>'
        for n, used in enumerate(DAY)
    )
    channels = "".join(f'<measuringchannel code="0{n}">{periods}</measuringchannel>' for n in "123")
    points = (
        f'<measuringpoint code="{c}" name="Ввод {c}">{channels}</measuringpoint>' for c in codes
    )
    return (
        f'<message class="80020"><datetime><day>{day}</day></datetime>'
        f"<area {zone}>{''.join(points)}</area></message>"
    )
