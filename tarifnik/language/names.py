"""Codes, dates and numbers as people say them."""

import re
from functools import cache

from parsers.regions.names import NAMES

NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")

# Code | in English | in the trade's own Russian.
_TABLE = """
HV1 | ВН-1 | ВН-1
HV | ВН | ВН
MV1 | СН-1 | СН-1
MV2 | СН-2 | СН-2
LV | НН | НН
under_150kw | under 150 kW | менее 150 кВт
150kw_to_670kw | 150 to 670 kW | от 150 до 670 кВт
under_670kw | under 670 kW | менее 670 кВт
670kw_to_10mw | 670 kW to 10 MW | от 670 кВт до 10 МВт
from_10mw | from 10 MW | не менее 10 МВт
RUB/MWh | RUB/MWh | руб./МВт·ч
RUB/MW/month | RUB/MW/month | руб./МВт·мес
kWh | kWh | кВт·ч
kW | kW | кВт
kW*month | kW·month | кВт·мес
moscow | Moscow time | московское время
local | local time | местное время
federal_grid | the federal grid | ЕНЭС
power_station | through a power station | через объекты производителя
load | load | потребление
plan | plan | план
levels | price levels | предельные уровни
terms | market terms | составляющие цен
peak_hours | peak hours | часы пиковой нагрузки
final_price | final prices | конечные регулируемые цены
transmission | transmission | единые (котловые) тарифы
sales_markup | sales markups | сбытовые надбавки
individual_transmission | individual tariffs | индивидуальные тарифы
supply | supply | энергоснабжение
purchase | purchase | купля-продажа
supply_federal_grid | supply from the federal grid | энергоснабжение (ЕНЭС)
energy | energy | электроэнергия
over | above the plan | превышение факта над планом
under | below the plan | превышение плана над фактом
capacity | capacity | мощность
maintenance | network upkeep | содержание сетей
imbalance | imbalance | небаланс БР
imbalance_planned | day-ahead imbalance | небаланс РСВ
night | night | ночь
day | day | день
peak | peak | пик
half_peak | half-peak | полупик
wholesale_average | average wholesale price | средневзвешенная цена
wholesale_zonal | wholesale price by zone | цена по зонам суток
wholesale_hourly | hourly wholesale price | почасовая цена
wholesale_planned | day-ahead price | почасовая цена РСВ
wholesale_over | price above the plan | цена превышения факта
wholesale_under | price below the plan | цена превышения плана
wholesale_capacity | capacity price | цена мощности
demand_response | demand response | цена управления спросом
retail_generation | retail generation | цена розничной генерации
retail_generation_cost | cost of retail generation | стоимость розничной генерации
grid_single_rate | single rate | одноставочный тариф
grid_losses | rate for losses | ставка на оплату потерь
grid_maintenance | rate for upkeep | ставка за содержание сетей
federal_grid_losses | federal grid's rate for losses | ставка на потери в ЕНЭС
federal_loss_norm | federal loss norm | норматив потерь в ЕНЭС
federal_grid_maintenance | federal grid's rate for upkeep | ставка на содержание ЕНЭС
infrastructure_fee | infrastructure fee | плата за иные услуги
guaranteeing_markup | sales markup | сбытовая надбавка
sales_cost | selling cost | расходы на сбыт
sales_cost_over | selling cost above the plan | расходы на сбыт (Э2)
sales_cost_under | selling cost below the plan | расходы на сбыт (Э3)
sales_cost_imbalance | selling cost in the imbalance | расходы на сбыт (Э4)
sales_cost_capacity | selling cost in capacity | расходы на сбыт (мощность)
levelling_energy | levelling of energy | доведение (электроэнергия)
levelling_capacity | levelling of capacity | доведение (мощность)
published | published | опубликовано
pending | pending | ждёт решения
held | held | задержано
read | read | прочитано
not_ours | not ours | постороннее
unread | unread | не прочитано
unchanged | unchanged | без изменений
refused | refused | не принят
skipped | skipped | пропущен
waiting | waiting | ожидается
absent | absent | нет
changed | changed | изменено
added | added | добавлено
removed | removed | убрано
dropped | dropped | будет отменено
overruled | overruled | не будет действовать
stated | stated | указано
dash | dash | прочерк
blank | blank | пусто
given | given | задано
needed | needed | нужно
missing | missing | отсутствует
unreadable | unreadable | не читается
printed | printed | напечатано
repaired | repaired | восстановлено
applied | applied | применено
stale | stale | устарело
carried | carried | перенесено
unpublished | unpublished | не опубликовано
failed | failed | сбой
fetch | fetch | скачать
known | known | известен
skip | skip | пропустить
error | error | ошибка
warning | warning | предупреждение
text | text | текст
ocr | OCR | скан
correction | correction | исправление
lesson | lesson | урок
abs | abs | модуль
? | No region | Регион не указан
kind | kind of act | вид акта
region | region | регион
number | number | номер
date | date | дата
period | period | период
contract | contract | договор
suppliers | suppliers | поставщики
replaces | restated appendix | заменяемое приложение
effective | first day | дата начала действия
value | figure | значение
formula | formula | формула
dismiss | dismissed finding | снятое замечание
label | appendix's number | номер приложения
component | component | составляющая
voltage | voltage | напряжение
power_group | power group | подгруппа по мощности
consumer_group | consumer group | группа потребителей
category | category | категория
rate | rate | ставка
on | day | дата
since | first day | начало периода
until | last day | конец периода
reason | reason | причина
--plan | the hourly plan | почасовой план
--peak-hours | the peak hours | часы пиковой нагрузки
--planned-hours | the planned peak hours | плановые часы пиковой нагрузки
--night | the night zone | ночная зона
--peak | the peak zone | пиковая зона
--set | the typed terms | введённые составляющие
"""


@cache
def names(language: str) -> dict[str, str]:
    rows = [line.split(" | ") for line in _TABLE.strip().splitlines()]
    regions = {
        c: n.official.removeprefix("город ") if language == "ru" else n.english
        for c, n in NAMES.items()
    }
    return regions | {row[0]: row[2 if language == "ru" else 1] for row in rows}


def day_text(day: str, language: str) -> str:
    return ".".join(day.split("-")[::-1]) if language == "ru" else day


def number_text(number: str, language: str) -> str:
    """Thousands set apart, as the acts print them."""
    whole, point, fraction = number.partition(".")
    spaced = re.sub(r"(?<=\d)(?=(?:\d{3})+$)", "\u202f", whole)
    return spaced + ("," if point and language == "ru" else point) + fraction
