"""Periods. `fill` gives the fields that a template may use."""

from datetime import date

_MONTHS = (
    "января", "февраля", "марта", "апреля", "мая", "июня",
    "июля", "августа", "сентября", "октября", "ноября", "декабря",
)  # fmt: skip

PERIODS = {
    "half-year": (
        "{half} полугодие",
        "{roman} полугодие",
        "{roman} полугодие",
        "{ordinal} полугодие",
        "{half}-е полугодие",
    ),
    "half-year and year": (
        "{half} полугодие {start.year} года",
        "{roman} полугодие {start.year} г.",
        "{ordinal} полугодие {start.year} года",
        "{half} полугодие {start.year}",
    ),
    "half-year and dates": (
        "{half} полугодие (с {first_day} по {last_day} {end.year} года)",
        "{roman} полугодие (с {start:%d.%m.%Y} по {end:%d.%m.%Y})",
    ),
    "dates in figures": (
        "с {start:%d.%m.%Y} по {end:%d.%m.%Y}",
        "с {start:%d.%m.%Y} по {end:%d.%m.%Y}",
        "с {start:%d.%m.%Y} г. по {end:%d.%m.%Y} г.",
        "{start:%d.%m.%Y} - {end:%d.%m.%Y}",
        "{start:%d.%m.%Y}–{end:%d.%m.%Y}",
    ),
    "dates in words": (
        "с {first_day} {start.year} года по {last_day} {end.year} года",
        "с {first_day} по {last_day} {end.year} года",
        "с 0{first_day} {start.year} г. по {last_day} {end.year} г.",
    ),
    "first days": (
        "с 0{first_day} {start.year} г.",
        "с {first_day} {start.year} года",
        "с {start:%d.%m.%Y}",
    ),
    "last end unstated": ("с {start:%d.%m.%Y} по {end:%d.%m.%Y}",),
}
HEADINGS = ("Период", "Период действия", "Период регулирования", "Срок действия")

RANGE_IN_TITLE = (
    "с {first_day} {start.year} года по {last_day} {end.year} года",
    "на период с {start:%d.%m.%Y} по {end:%d.%m.%Y}",
)
YEAR = (*["на {start.year} год"] * 5, "на {start.year} г.", *RANGE_IN_TITLE)
YEARS = ("на {start.year} - {end.year} годы", "на {start.year} и {end.year} годы")
HALF_IN_TITLE = (
    "на {ordinal} полугодие {start.year} года",
    "на {roman} полугодие {start.year} года",
    "на {half} полугодие {start.year} года",
    *RANGE_IN_TITLE,
)
LATE_START_IN_TITLE = (
    "на {start.year} год, вводимые в действие с {first_day} {start.year} года",
    "на {start.year} год (вводятся в действие с {first_day} {start.year} года)",
    "на {start.year} год (с {start:%d.%m.%Y})",
)
LATE_START_CLAUSE = (
    "Установленные на {start.year} год ставки вводятся в действие с {first_day} {start.year} года."
)


def day_in_words(day: date) -> str:
    return f"{day.day} {_MONTHS[day.month - 1]}"


def fill(template: str, start: date, end: date) -> str:
    is_second = start.month > 6
    return template.format(
        start=start,
        end=end,
        first_day=day_in_words(start),
        last_day=day_in_words(end),
        half="12"[is_second],
        roman=("I", "II")[is_second],
        ordinal=("первое", "второе")[is_second],
    )
