"""What the parts of a load are called, in Russian and in English. A bar separates the choices."""

from scripts.layouts.dice import Dice

_WORDS = {
    "date": ("Дата|Дата|ДАТА|Сутки|Дата замера|Расчётные сутки", "Date|date|Day"),
    "day": ("День|Число|Число месяца|Дата", "Day|Day of month"),
    "hour": ("Час|Час|Часы|Час суток|Номер часа|Время", "Hour|hour"),
    "time": ("Время|Время|ВРЕМЯ|Время замера", "Time|time"),
    "range": ("Время|Интервал|Период|Часы|Интервал времени", "Interval|Time|Period"),
    "stamp": ("Дата и время|Дата/время|Время|Метка времени|Дата", "Timestamp|Date/Time|datetime"),
    "start": ("Начало интервала|Время начала|Начало|Начало периода", "Interval start|Start|From"),
    "end": ("Конец интервала|Время окончания|Окончание|Конец периода", "Interval end|End|To"),
    "meter": ("Счётчик|Точка учета|Прибор учёта|№ ПУ|Присоединение", "Meter|Metering point"),
    "energy": (
        "A+|А+|Активная энергия|Активная энергия, приём|Потребление|Расход|Объём|Объем потребления"
        "|Факт|Электроэнергия|Энергия А+|Акт. прием|Wa+|Активная прямая|Фактический объём",
        "Active energy|Consumption|Active import|Energy|A+|Usage",
    ),
    "power": (
        "P+|Р+|A+|Активная мощность|Средняя мощность|Мощность|Нагрузка|P|Мощность акт. прием",
        "Active power|Average power|Demand|Load|P+",
    ),
    "reactive": (
        "R+|Q+|Реактивная|Реактивная, приём|Реакт. прием|R-|Q-",
        "Reactive|Reactive import|Q+|R+",
    ),
    "export": (
        "A-|А-|Активная, отдача|Отдача в сеть|Акт. отдача|Активная обратная",
        "Active export|Export|A-",
    ),
    "voltage": ("Напряжение|U|Ua|Uср", "Voltage|U"),
    "current": ("Ток|I|Ia|Ток фазы А", "Current|I"),
    "power factor": ("cos φ|Коэффициент мощности|cos f|tg φ", "Power factor|cos φ|PF"),
    "readings": (
        "Показания|Показания счётчика|A+ нарастающим итогом|Показание на конец интервала",
        "Meter reading|Cumulative energy|Register",
    ),
    "temperature": ("Температура|t нар. воздуха|Т", "Temperature|Outdoor temp"),
    "row number": ("№|№ п/п|N|Номер записи", "No.|#|id"),
    "status": ("Статус|Примечание|Достоверность|Качество данных", "Status|Quality|Flag"),
    "fine": ("|Норма|ОК|Достоверно|Коммерческие", "|OK|Valid|Actual"),
    "flag": (
        "Нет данных|Недостоверно|Неполный срез|Нет связи|Ошибка|Некоммерческие",
        "No data|Invalid|Missing",
    ),
    "cost": ("Стоимость|Сумма|Стоимость без НДС", "Cost|Amount"),
    "price": ("Цена|Тариф|Ставка", "Price|Rate"),
    "plan": ("План|Плановый объём|Плановое потребление|Заявка|Прогноз", "Plan|Forecast"),
    "zone": ("Тарифная зона|Зона суток|Тариф", "Tariff zone|Tariff"),
    "zones": ("Т2 Т1|ночь день|2 1", "T2 T1|night day"),
    "weekday": ("День недели|Д/н", "Weekday|Day of week"),
    "weekdays": ("пн вт ср чт пт сб вс", "Mon Tue Wed Thu Fri Sat Sun"),
    "minutes": ("Период, мин.|Длительность, мин", "Duration, min"),
    "level": ("Уровень напряжения|Уровень", "Voltage level"),
    "total": ("Итого|ИТОГО|Всего|Сумма|Итого:", "Total|Sum"),
    "all meters": ("Итого|Всего|Сумма|Итого по объекту|Всего по договору", "Total|All meters"),
    "day total": ("Итого за сутки|Всего за день|За сутки|Итого", "Daily total|Total"),
    "whole total": ("Итого|ВСЕГО за период|Итого за период|Всего:", "Total|Grand total"),
    "highest": ("Максимум|Макс.|Максимальное значение", "Maximum|Max"),
    "title": (
        "Профиль мощности|Профиль нагрузки|Интервальный акт учёта электрической энергии"
        "|Сведения о фактическом потреблении электрической энергии (мощности)"
        "|Отчёт АИИС КУЭ|Ведомость потребления|Акт снятия показаний приборов учёта",
        "Load profile|Interval data report",
    ),
    "aside": (
        "Потребитель: ООО «Северный ветер»|Договор энергоснабжения № 4417 от 01.02.2019"
        "|Максимальная мощность 1,2 МВт|Уровень напряжения: СН-2, 10 кВ"
        "|Адрес: г. Заречный, ул. 8 Марта, д. 12|Гарантирующий поставщик: АО «Энергосбыт»",
        "Customer: North Wind LLC|Contract 4417 of 2019-02-01|Connected capacity 1.2 MW",
    ),
    "meter line": (
        "Счетчик № {serial}, Точка учета - {name}|Прибор учёта: {name}, зав. № {serial}"
        "|Меркурий 234 ART-00 (Серийный номер - {serial})|Счетчик СЭТ-4ТМ.03М № {serial}"
        "|Точка учёта: {name}",
        "Meter {serial}|Metering point: {name}",
    ),
    "month line": (
        "за {month} {first:%Y} г.|Расчётный период: {month} {first:%Y}|Месяц: {first:%m.%Y}"
        "|{month} {first:%Y} года|с {first:%d.%m.%Y} по {last:%d.%m.%Y}",
        "{month} {first:%Y}|Month: {first:%Y-%m}",
    ),
    "period line": (
        "Период: с {first:%d.%m.%Y} по {last:%d.%m.%Y}|{first:%d.%m.%Y} - {last:%d.%m.%Y}",
        "From {first:%Y-%m-%d} to {last:%Y-%m-%d}",
    ),
    "months": (
        "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
        "January February March April May June July August September October November December",
    ),
    "of months": (
        "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
        "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    ),
    "saved": (
        "Сформирован {:%d.%m.%Y %H:%M}|Дата составления: {:%d.%m.%Y, %H:%M}",
        "Generated {:%Y-%m-%d %H:%M}",
    ),
    "unit line": (
        "{quantity}, {unit}|{quantity} ({unit})|{quantity}. Единица измерения: {unit}",
        "{quantity}, {unit}|{quantity}. Unit: {unit}",
    ),
    "ratio line": (
        "Коэффициент трансформации {} не учтён|Ктт = {}, данные без учёта коэффициента",
        "CT ratio {} is not applied",
    ),
    "moscow": (
        "Время московское|Время: МСК|Часовой пояс: UTC+3|По московскому времени",
        "Moscow time|Time zone: UTC+03:00|Time zone: MSK",
    ),
    "local": (
        "Время местное|Время местное (МСК{ahead:+})|Часовой пояс: UTC+{utc}|Время: МСК{ahead:+}",
        "Local time|Time zone: UTC+{utc:02}:00",
    ),
    "moscow mark": ("МСК|мск|московское", "MSK|Moscow time"),
    "local mark": ("местное|МСК{ahead:+}", "local|UTC+{utc}"),
    "signature": (
        "Потребитель ____________ /Орлов А. В./|Главный энергетик ________ М.П."
        "|Исп. Соколова, тел. 8 (495) 000-12-34|Страница 1 из 1",
        "Signed ____________|Page 1 of 1",
    ),
    "sheet": ("Лист1|Отчет|Данные|Профиль|Почасовка", "Sheet1|Data"),
    "notes": ("Справка|Реквизиты|Титул", "Notes|About"),
    "step": ("{} мин|{} минут|Профиль {}", "{} min"),
    "kWh": ("кВт·ч|кВт*ч|кВтч|кВт.ч|кВт ч|кВт-ч|кВт⋅ч|КВТ*Ч|кВт/ч|кВт.час", "kWh|KWH|kW·h"),
    "MWh": ("МВт·ч|МВт*ч|МВтч|МВт.ч", "MWh"),
    "Wh": ("Вт·ч|Вт*ч|Втч", "Wh"),
    "thousand kWh": ("тыс. кВт·ч|тыс.кВтч|тыс. кВт*ч", "thousand kWh"),
    "kW": ("кВт", "kW"),
    "MW": ("МВт", "MW"),
    "W": ("Вт", "W"),
    "kvarh": ("квар·ч|кВАр*ч|кварч|кВАрч", "kvarh|kVArh"),
    "kvar": ("квар|кВАр", "kvar"),
    "volts": ("В", "V"),
    "amperes": ("А", "A"),
    "degrees": ("°C", "°C"),
    "roubles": ("руб.", "RUB"),
    "roubles a kWh": ("руб./кВт·ч", "RUB/kWh"),
}
# Most of these hold the letters of a unit, a quantity or a heading, and mean nothing by them.
METER_NAMES = {
    "plain": ("Ввод 1", "Ввод 2", "ТП-635 яч. 4", "Котельная", "ГРЩ-2", "Feeder 7"),
    "misleading": (
        *("Реакторный цех", "Токарный участок", "Дата-центр", "Часовой завод", "ТЦ Планета"),
        *("Сумской проезд", "Склад Q7", "b7kw2", "MWM-2", "Насосная I подъёма", "Втормет"),
        *("West wing", "Кварц", "Корпус А-2"),
    ),
}


class Wording(dict[str, str]):
    """One writer's words: each is drawn once, and then kept to."""

    def __init__(self, dice: Dice) -> None:
        self.is_english = dice.trait("language", {"Russian": 85, "English": 15}) == "English"
        super().__init__({part: dice.choice(self.choices(part)) for part in _WORDS})

    def choices(self, part: str) -> list[str]:
        return _WORDS[part][self.is_english].split("|")

    def nth(self, part: str, index: int) -> str:
        return self[part].split()[index]
