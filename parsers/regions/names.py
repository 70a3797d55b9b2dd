"""The 83 regions with an ISO 3166-2:RU code, and what people call them."""

from collections.abc import Iterable
from typing import NamedTuple

# Code | English name | official name | capital | short names. All are in the nominative.
_TABLE = """
RU-AD | Adygea | Республика Адыгея | Майкоп | Адыгея
RU-AL | Altai Republic | Республика Алтай | Горно-Алтайск | Горный Алтай
RU-ALT | Altai Krai | Алтайский край | Барнаул |
RU-AMU | Amur Oblast | Амурская область | Благовещенск | Приамурье
RU-ARK | Arkhangelsk Oblast | Архангельская область | Архангельск | Поморье
RU-AST | Astrakhan Oblast | Астраханская область | Астрахань |
RU-BA | Bashkortostan | Республика Башкортостан | Уфа | Башкортостан, Башкирия
RU-BEL | Belgorod Oblast | Белгородская область | Белгород |
RU-BRY | Bryansk Oblast | Брянская область | Брянск |
RU-BU | Buryatia | Республика Бурятия | Улан-Удэ | Бурятия
RU-CE | Chechnya | Чеченская Республика | Грозный | Чечня
RU-CHE | Chelyabinsk Oblast | Челябинская область | Челябинск |
RU-CHU | Chukotka Okrug | Чукотский автономный округ | Анадырь | Чукотка, ЧАО
RU-CU | Chuvashia | Чувашская Республика | Чебоксары | Чувашия
RU-DA | Dagestan | Республика Дагестан | Махачкала | Дагестан
RU-IN | Ingushetia | Республика Ингушетия | Магас | Ингушетия
RU-IRK | Irkutsk Oblast | Иркутская область | Иркутск | Приангарье
RU-IVA | Ivanovo Oblast | Ивановская область | Иваново |
RU-KAM | Kamchatka Krai | Камчатский край | Петропавловск-Камчатский | Камчатка
RU-KB | Kabardino-Balkaria | Кабардино-Балкарская Республика | Нальчик | Кабардино-Балкария, КБР
RU-KC | Karachay-Cherkessia | Карачаево-Черкесская Республика | Черкесск | Карачаево-Черкесия, КЧР
RU-KDA | Krasnodar Krai | Краснодарский край | Краснодар | Кубань
RU-KEM | Kemerovo Oblast | Кемеровская область | Кемерово | Кузбасс
RU-KGD | Kaliningrad Oblast | Калининградская область | Калининград |
RU-KGN | Kurgan Oblast | Курганская область | Курган |
RU-KHA | Khabarovsk Krai | Хабаровский край | Хабаровск |
RU-KHM | Khanty-Mansi Okrug | Ханты-Мансийский автономный округ | Ханты-Мансийск | Югра, ХМАО
RU-KIR | Kirov Oblast | Кировская область | Киров |
RU-KK | Khakassia | Республика Хакасия | Абакан | Хакасия
RU-KL | Kalmykia | Республика Калмыкия | Элиста | Калмыкия
RU-KLU | Kaluga Oblast | Калужская область | Калуга |
RU-KO | Komi | Республика Коми | Сыктывкар | Коми
RU-KOS | Kostroma Oblast | Костромская область | Кострома |
RU-KR | Karelia | Республика Карелия | Петрозаводск | Карелия
RU-KRS | Kursk Oblast | Курская область | Курск |
RU-KYA | Krasnoyarsk Krai | Красноярский край | Красноярск |
RU-LEN | Leningrad Oblast | Ленинградская область | Гатчина | Ленобласть
RU-LIP | Lipetsk Oblast | Липецкая область | Липецк |
RU-MAG | Magadan Oblast | Магаданская область | Магадан | Колыма
RU-ME | Mari El | Республика Марий Эл | Йошкар-Ола | Марий Эл
RU-MO | Mordovia | Республика Мордовия | Саранск | Мордовия
RU-MOS | Moscow Oblast | Московская область | Красногорск | Подмосковье, Мособласть
RU-MOW | Moscow | город Москва | | Москва
RU-MUR | Murmansk Oblast | Мурманская область | Мурманск |
RU-NEN | Nenets Okrug | Ненецкий автономный округ | Нарьян-Мар | НАО
RU-NGR | Novgorod Oblast | Новгородская область | Великий Новгород |
RU-NIZ | Nizhny Novgorod Oblast | Нижегородская область | Нижний Новгород |
RU-NVS | Novosibirsk Oblast | Новосибирская область | Новосибирск |
RU-OMS | Omsk Oblast | Омская область | Омск |
RU-ORE | Orenburg Oblast | Оренбургская область | Оренбург | Оренбуржье
RU-ORL | Oryol Oblast | Орловская область | Орёл |
RU-PER | Perm Krai | Пермский край | Пермь | Прикамье
RU-PNZ | Penza Oblast | Пензенская область | Пенза |
RU-PRI | Primorsky Krai | Приморский край | Владивосток | Приморье
RU-PSK | Pskov Oblast | Псковская область | Псков |
RU-ROS | Rostov Oblast | Ростовская область | Ростов-на-Дону |
RU-RYA | Ryazan Oblast | Рязанская область | Рязань |
RU-SA | Yakutia | Республика Саха (Якутия) | Якутск | Якутия, Саха, РС(Я)
RU-SAK | Sakhalin Oblast | Сахалинская область | Южно-Сахалинск | Сахалин
RU-SAM | Samara Oblast | Самарская область | Самара |
RU-SAR | Saratov Oblast | Саратовская область | Саратов |
RU-SE | North Ossetia | Республика Северная Осетия | Владикавказ | Осетия, Алания, РСО-Алания
RU-SMO | Smolensk Oblast | Смоленская область | Смоленск |
RU-SPE | Saint Petersburg | Санкт-Петербург | | Петербург, СПб, Питер
RU-STA | Stavropol Krai | Ставропольский край | Ставрополь | Ставрополье
RU-SVE | Sverdlovsk Oblast | Свердловская область | Екатеринбург |
RU-TA | Tatarstan | Республика Татарстан | Казань | Татарстан, Татария
RU-TAM | Tambov Oblast | Тамбовская область | Тамбов |
RU-TOM | Tomsk Oblast | Томская область | Томск |
RU-TUL | Tula Oblast | Тульская область | Тула |
RU-TVE | Tver Oblast | Тверская область | Тверь |
RU-TY | Tuva | Республика Тыва | Кызыл | Тыва, Тува
RU-TYU | Tyumen Oblast | Тюменская область | Тюмень |
RU-UD | Udmurtia | Удмуртская Республика | Ижевск | Удмуртия
RU-ULY | Ulyanovsk Oblast | Ульяновская область | Ульяновск |
RU-VGG | Volgograd Oblast | Волгоградская область | Волгоград |
RU-VLA | Vladimir Oblast | Владимирская область | Владимир |
RU-VLG | Vologda Oblast | Вологодская область | Вологда |
RU-VOR | Voronezh Oblast | Воронежская область | Воронеж |
RU-YAN | Yamalo-Nenets Okrug | Ямало-Ненецкий автономный округ | Салехард | Ямал, ЯНАО
RU-YAR | Yaroslavl Oblast | Ярославская область | Ярославль |
RU-YEV | Jewish Autonomous Oblast | Еврейская автономная область | Биробиджан | ЕАО
RU-ZAB | Zabaykalsky Krai | Забайкальский край | Чита | Забайкалье
"""

# Regions that share their tariffs. The first one's regulator may sign for all of them.
JOINT = (("RU-TYU", "RU-KHM", "RU-YAN"), ("RU-KDA", "RU-AD"))
# An okrug is part of an oblast, whose name therefore turns up in the okrug's own acts.
PART_OF = {"RU-KHM": "RU-TYU", "RU-YAN": "RU-TYU", "RU-NEN": "RU-ARK"}
# Cities that are regions. Other regions' acts are signed there too.
CITIES = ("RU-MOW", "RU-SPE")


class Names(NamedTuple):
    english: str
    official: str
    capital: str
    short: tuple[str, ...]


def _row(line: str) -> tuple[str, Names]:
    code, english, official, capital, short = (cell.strip() for cell in line.split("|"))
    return code, Names(english, official, capital, tuple(filter(None, short.split(", "))))


NAMES = dict(map(_row, _TABLE.strip().splitlines()))


def in_order(codes: Iterable[str]) -> tuple[str, ...]:
    """A region that signs for others comes first, however a copy lists them."""
    leading = {group[0] for group in JOINT}
    return tuple(sorted(set(codes), key=lambda code: (code not in leading, code)))


def serves(named: frozenset[str], region: str) -> bool:
    """Whether a file that names these is for the region: an oblast's is also for its okrugs, and
    Krasnodar's for Adygea."""
    leaders = {group[0] for group in JOINT if region in group}
    return bool(named & {region, PART_OF.get(region), *leaders})
