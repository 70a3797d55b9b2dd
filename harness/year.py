"""An invented consumer's files for some months, with a supplier's levels for six categories."""

from datetime import date

from harness.months import as_list, by_day, month_of, peak_hours

_MONTHS = "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь"
_VOLTAGES = ";ВН;СН I;СН II;НН"


def levels_of(year, month, categories=range(1, 7)):
    """For СН-2. Category 1 is 5,000 roubles and 100 more each month; the night is 3,000."""
    days = len(by_day(month_of(year, month)))

    def hourly(label, price):
        header = "".join(f";{hour}:00-{hour + 1}:00" for hour in range(24))
        prices = "".join(f";{price + 10 * hour},25" for hour in range(24))
        return [f"Дата;{label}", header, *(f"{day + 1}{prices}" for day in range(days))]

    def by_voltage(label, price):
        return f"{label};{price - 200},00;{price - 100},00;{price},00;{price + 100},00"

    def energy(price):
        label = "Ставка для фактических почасовых объемов, отпущенных на уровне напряжения СН II"
        return [*hourly(label, price), "Ставка за мощность, рублей/МВт в месяц;900000,00"]

    upkeep = [_VOLTAGES, by_voltage("Ставка за содержание сетей, рублей/МВт в месяц", 1_200_000)]
    planning = [
        *hourly("Ставка для превышения фактического объема над плановым", 40),
        *hourly("Ставка для превышения планового объема над фактическим", 30),
        "Ставка для суммы плановых почасовых объемов, рублей/МВт·ч;5,10",
        "Ставка для суммы абсолютных значений разностей объемов, рублей/МВт·ч;120,30",
    ]
    sections = {
        1: [_VOLTAGES, by_voltage("Предельный уровень, рублей/МВт·ч", 5000 + 100 * month)],
        2: [_VOLTAGES, by_voltage("Ночная", 3000), by_voltage("Дневная", 7000)],
        3: energy(4000),
        4: [*energy(2500), *upkeep],
        5: [*energy(3950), *planning],
        6: [*energy(2450), *planning, *upkeep],
    }
    rows = [f"Предельные уровни нерегулируемых цен за {_MONTHS.split()[month - 1]} {year} года"]
    for number in categories:
        rows += [f"{number} ценовая категория", *sections[number]]
    return "\n".join(rows)


def write_months(folder, months: list[date]):
    """A file a month in each of the folders load, plan, peak_hours and levels, which it returns."""
    folders = {name: folder / name for name in ("load", "plan", "peak_hours", "levels")}
    for first in months:
        load = month_of(first.year, first.month)
        texts = {
            "load": as_list(load),
            "plan": as_list(month_of(first.year, first.month, lambda hour: 110)),
            "peak_hours": peak_hours(load),
            "levels": levels_of(first.year, first.month),
        }
        for name, text in texts.items():
            folders[name].mkdir(parents=True, exist_ok=True)
            (folders[name] / f"{first:%y%m}.csv").write_text(text, "utf-8")
    return folders
