"""An act whose table is labelled by codes, so that only a person or a lesson can read it."""

from decimal import Decimal
from itertools import product

VOLTAGES = {"HV": "У-1", "MV1": "У-2", "MV2": "У-3", "LV": "У-4"}
RATES = {
    "grid_single_rate": "Позиция А",
    "grid_maintenance": "Позиция Б",
    "grid_losses": "Позиция В",
}
_FIRST = {"grid_single_rate": "1905.35", "grid_maintenance": "912345.60", "grid_losses": "201.17"}


def halves(year):
    return (f"{year}-01-01", f"{year}-06-30"), (f"{year}-07-01", f"{year}-12-31")


def figures(year, periods=None):
    """By rate, voltage, first day and last day."""
    cells = product(RATES, enumerate(VOLTAGES), enumerate(periods or halves(year)))
    return {
        (rate, voltage, *days): Decimal(_FIRST[rate]) + 111 * level + 17 * turn + year - 2024
        for rate, (level, voltage), (turn, days) in cells
    }


def printed(figure):
    return str(figure).replace(".", ",")


def coded_act(year, values=None, voltages=VOLTAGES, notes=""):
    values = values or figures(year)
    periods = list(dict.fromkeys(key[2:] for key in values))
    dotted = [[".".join(day.split("-")[::-1]) for day in days] for days in periods]
    reference = f"от 2{year % 7}.12.{year - 1} № {year % 100}/5"
    title = f"тарифы на услуги по передаче электрической энергии на {year} год"
    rows = [
        ["Показатель", *(cell for a, b in dotted for cell in (f"с {a} по {b}", "", "", ""))],
        ["", *(VOLTAGES[voltage] for _ in periods for voltage in voltages)],
        *(
            [label, *(printed(values[rate, v, *days]) for days in periods for v in voltages)]
            for rate, label in RATES.items()
        ),
    ]
    lines = (
        "КОМИТЕТ ПО ТАРИФАМ ТВЕРСКОЙ ОБЛАСТИ\n\nПРИКАЗ",
        reference,
        f"О единых (котловых) {title.replace('тарифы', 'тарифах')}",
        "1. Установить тарифы согласно приложению № 1.",
        f"Приложение № 1\nк приказу {reference}",
        f"Единые (котловые) {title} (без НДС)",
        "\n".join(map("\t".join, rows)),
        notes,
    )
    return "\n\n".join(lines)
