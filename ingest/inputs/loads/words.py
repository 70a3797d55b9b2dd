"""What a heading or a title says that its figures are: the quantity, the unit and the meter."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from ingest.inputs.times import MONTH_WORD
from parsers.words.text import fold
from schema.messages import Message


class Other(Enum):
    """What stands beside a load in its file."""

    REACTIVE = Message("it is reactive energy")
    APPARENT = Message("it is apparent power")
    READINGS = Message("it is a meter's running readings, not the energy of each interval")
    MONEY = Message("it is a price or a cost")
    MEASURE = Message("its heading names a quantity that is not electric energy")
    EXPORT = Message("it is energy given to the grid")
    DERIVED = Message("it is losses, a balance, a limit or another figure that is not metered")
    PART = Message("it is a part of another column")

    @property
    def may_be_chosen(self) -> bool:
        """It is active energy, so a person may know better: a meter can be wired backwards."""
        return self in (Other.EXPORT, Other.DERIVED, Other.PART)


class LoadUnit(NamedTuple):
    # The power of ten that makes it kW or kWh.
    shift: int = 0
    # A mean power, which takes the interval's length to become energy.
    is_power: bool = False


@dataclass(frozen=True)
class Traits:
    other: Other | None = None
    unit: LoadUnit | None = None
    # By its unit or its words. None if they do not say, or disagree.
    is_power: bool | None = None
    is_plan: bool = False
    is_total: bool = False
    # Its own heading speaks of energy or power.
    is_measured: bool = False
    # Nothing says that it is a load at all.
    is_doubtful: bool = False
    # The meter's number, or the measuring point's code.
    serial: str = ""
    # The words that are left when those of the vocabulary are taken out: «сварочный цех».
    name: str = ""

    @property
    def is_meter(self) -> bool:
        return bool(self.serial or METER.search(self.name))


def words(*patterns: str) -> re.Pattern[str]:
    """Any of these as a whole word. Spaces in them are real; a final * is any ending."""
    either = "|".join(patterns).replace("*", r"[^\W\d_]*")
    return re.compile(rf"(?<![^\W_])(?:{either})(?![^\W\d_])")


# After a channel's letter, as in «A-, кВт», but not in «Корпус А-1» or «Цех А - ввод».
_MINUS = r"(?:-(?![\w-])| -(?! ?\w))"
_VARS = r"[км]?вар(?:\W{0,3}ч*)?|[km]?varh?"
_REACTIVE = words(
    f"реактив*|реакт?|^р[по]$|reactive|w[рqr]|{_VARS}",
    rf"[rq](?: ?\+|{_MINUS})|[-+][rq]|q(?=,|$| ?\()",
)
_IN_VARS = words(_VARS)
_ACTIVE = words(r"активн*|^ап$|w[aа]|акт(?=\.)|active", rf"[aаpр](?: ?\+|{_MINUS})|[-+][aаpр]")
_EXPORT = words(
    r"^ао$|отдач*|отдан*|выдача|генерац*|выработ*|экспорт(?! из| данн)|отпу* в сеть",
    r"обратн*(?=$|[,(]| \(| /| направл| энерг| акт| мощн)",
    rf"export(?! of| from)|exported|generation|generated|[aаpр]{_MINUS}|(?<![^ (])-[aаpр]",
)
_IMPORT = words(r"прием|принят*|прям*|импорт|потреблени*|import*|consumption|[aаpр] ?\+|\+[aаpр]")
_PLAN = words("план|планов*|планир*|прогноз*|заявк*|заявлен*|plan|planned|forecast")
_ACTUAL = words("факт*|actual")
READINGS = words("показани*|нараста*|накопительн*|накоплен*|reading*|cumulative|register")
TOTAL = words("итог*|всего|сумм*|общ(?:ий|ая|ее)|total*|sum|all meters|все счетчики|σ|∑")
_ENERGY = words(
    "(?:электро)?энерги*|э/э|объем*|расход*|потреб(?:л)*|energy|consum(?:ption|ed)|volume|usage"
)
_POWER = words("мощност*|мощн|нагрузк*|power|demand|[pр](?=,|$| ?\\+)")
METER = words(
    "ввод*|счетчик*|сч|пу|прибор*|точк*|фидер*|ф|яч*|[крб]?тп|пс|в?ру|грщ|секци*|лини*|[кв]л",
    "присоединени*|трансформатор*|цех*|корпус*|склад*|котельн*|насосн*|офис*|объект*|здани*",
    "площадк*|магазин*|участок|meter|metering|feeder|input|incomer|line|point|building|shop|site",
)
# A check meter repeats another, and a sub-consumer's is taken off rather than added.
NO_ADDEND = words(
    "контрольн*|дублир*|проверочн*|техническ* учет*|техучет*|транзит*|субабонент*|вычита*|вычет*",
    "минус|check|backup|transit|sub.?meter|deduct*",
)
# A meter's channels are different quantities, and their numbers do not say which.
CHANNEL = words(r"^(?:канал|channel) \d")
# These make a column foreign even if its unit is kWh.
_OTHERS = {
    Other.APPARENT: words(
        r"полн* мощн*|^полная$|(?<!\d)(?<!\d )(?:[км]в\W?а(?:\W?ч)?|[km]vah?)|apparent"
    ),
    Other.READINGS: READINGS,
    Other.MONEY: words("руб|рубл*|коп|₽|стоимост*|цен[аы]|rub|cost|price"),
    Other.DERIVED: words(
        "(?<!с )(?<!без )(?<!учетом )(?<!учета )потер[иь]|сальдо|отклонени*|разниц*|разност*",
        "(?:не)?баланс|лимит*|договорн*|норм[аы]|норматив*|превышени*|прошл*|предыдущ*",
        "макс|максим*|миним*|loss|losses|net|deviation|limit|max|minimum|maximum|previous",
    ),
    Other.PART: words(r"в т\.? ?ч|в том числе|из них|of which"),
}
# These do not: «Сварочный ток, кВт·ч» and «Тариф 1, кВт·ч» are loads.
_MEASURES = words(
    "напряжени*|токи?|частот*|температур*|cos*|tg*|коэф*|к[тн][тн]|тариф*|ставк*|давлени*",
    "влажност*|гкал|м3|м³|гц|voltage|current|frequency|temp|temperature|factor|pf|hz|ratio|tariff",
    r"[ui][abcавс]{0,2}\d?(?=,|$| ?\()|(?<=[,(] )(?:к?в|а|k?v|a)$|(?<=\()(?:к?в|а|k?v|a)(?=\))",
    r"°[cс]?|%|^(?:газ|вода|пар|тепло)$|(?:(?<=, )|(?<=\())(?:т|кг|шт|л|ч|чел)(?=[.)]{0,2}$)",
)
_UNIT = words(
    r"(?P<size>[кkмm]|кило|мега)?(?:(?<=[km]) )?(?:вт|ватт|w(?=h|\W?h\b)|(?<=[km])w|(?<=[km] )w"
    r"|(?<=[,:] )w|(?<=[(\[])w)"  # A lone W only where a unit stands.
    r"(?P<hours>[^\w\n,;()]{0,3}[xх]? ?(?:ч|час(?:ы|а|ов|ах)?|h))?"
)
# «Ктт/Ктн 40/1» and «с учётом Ктт» stand over a load, and not over a column of ratios.
_RATIO_ASIDE = re.compile(r"(?:учетом|учета|\bс|без) к\S+|(?:коэф|к[тн][тн])\D*\d.*")
_PRICE_UNIT = re.compile(r"(?:руб\w*\.?|rub) ?/ ?[кмkm](?:вт|w)[^\s,]*")
_SHIFTS = {None: -3, "к": 0, "k": 0, "кило": 0, "м": 3, "m": 3, "мега": 3}
_MULTIPLES = {
    words("тыс|тысяч*|thousands?|ths|[x×] ?1 ?000"): 3,
    words("млн|миллион*|millions?"): 6,
}
_SERIAL = re.compile(
    r"""(?<!\w)(?:
        (?:(?:серийн|заводск)\w+|зав\.|сер\.)\ ?(?:номер|№) | serial(?:\ n\w+\.?)? | s/n
        | (?:№|номер)\ ?(?:прибора\ учета|счетчика|пу)
        | (?:счетчик|прибор\ учета|пу|meter)(?:[^№\n]{0,30}№|\ no\.?|\ ?\#|(?=[\s:]+\d{5}))
    )[\s:№=-]*(?P<serial>\d[\w-]*)""",
    re.VERBOSE,
)
# They tell nothing of which meter it is.
_FILLERS = words(
    MONTH_WORD + r"(?:\W{0,2}\d{4}|\W\d\d)?|20\d\d(?:\W\d\d){0,2}|(?:\d\d\W){1,2}20\d\d|г|год*",
    r"\d+\W?(?:мин*|min*)|(?:лист|sheet|таблица|table) ?\d{0,3}|(?:по|полу)?час*|(?:half.)?hour*",
    "(?:с|без)(?: учет*)? (?:потер*|коэф*|к[тн]{1,2})(?: трансф*)?|средн*|значени*|величин*",
    "электрическ*|профил*|данные|отчет|интервал*|период*|мск|за|по|в|на|из|сети",
    "тыс|thousand|value*|load|data|report|profile|average|mean|avg",
)
# «Потребитель: ООО «Реактив»» and «Максимальная мощность 5 МВт» say nothing of the table.
_ASIDES = re.compile(
    r"""«[^»]*» | "[^"]*" | \b(?:ооо|[опз]?ао|муп|гуп|ип)\ \S+
    | ^(?:наименование|адрес|потребитель|абонент|организация|договор|объект|поставщик)\b[^:]*:.*
    | (?:(?:максимальн|присоединенн|разрешенн|установленн|заявленн)\w+\ )?(?:мощность\W*)?
      (?<![\w.,])\d[\d\ ,.]*[кмkm](?:вт|w)(?!\W{0,3}[чh])
    | (?:максимальн|присоединенн|разрешенн|установленн|заявленн)\w+\ мощность(?:\W*[км]вт\b)?
    | \b(?:generated|exported|экспорт\w*)\W+(?:on\ |от\ )?\d.* | \(мощност\w+\)""",
    re.VERBOSE,
)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case, with no Latin twins in Russian words. English words stay English."""
    mended = re.sub(r"[^\W\d_]+", lambda w: w[0] if w[0].isascii() else fold(w[0]), text)
    return " ".join(re.sub("[‐‑‒–—−]", "-", mended.lower()).replace("_", " ").split())


def unit_in(text: str) -> LoadUnit | None:
    """Of several, that of energy: a title may also give the consumer's power."""
    units = _UNIT.finditer(_PRICE_UNIT.sub("", text))
    found = min(units, key=lambda match: not match["hours"], default=None)
    if not found:
        return None
    line = next(line for line in found.string.split("\n") if found[0] in line)
    times = next((shift for said, shift in _MULTIPLES.items() if said.search(line)), 0)
    return LoadUnit(_SHIFTS[found["size"]] + times, not found["hours"])


def serial_in(text: str) -> str:
    """Empty if the text gives none, or several."""
    found = {match["serial"].lstrip("0") for match in _SERIAL.finditer(text)}
    return found.pop() if len(found) == 1 else ""


def name_in(text: str) -> str:
    known = (_SERIAL, _UNIT, _FILLERS, _ACTIVE, _IMPORT, _ACTUAL, _PLAN, _ENERGY, _POWER, TOTAL)
    for pattern in known:
        text = pattern.sub(" ", text)
    return " ".join(re.findall(r"[^\W_]+", text))


def is_measured(text: str) -> bool:
    return any(each.search(text) for each in (_UNIT, _ENERGY, _POWER, _ACTIVE, _IMPORT, _ACTUAL))


def _says(layers: Sequence[str], this: re.Pattern[str], that: re.Pattern[str]) -> bool | None:
    """By the nearest layer that takes a side. «Активная и реактивная» takes none."""
    for layer in layers:
        if (found := bool(this.search(layer))) != bool(that.search(layer)):
            return found
    return None


def _is_another_measure(heading: list[str]) -> bool:
    """By the nearest layer that names a unit or a quantity. «В» under a heading is its unit."""
    if len(heading) > 1 and re.fullmatch(r"к?в|а|k?v|a", heading[0]):
        return True
    for layer in heading:
        if unit_in(layer):
            return False
        if _MEASURES.search(_RATIO_ASIDE.sub("", layer)):
            return True
    return False


def _other(heading: list[str], around: list[str]) -> Other | None:
    own, title = " / ".join(heading), "\n".join(around)
    # In «Р+ (квар·ч)» the unit tells that this Р is Russian.
    in_vars = _IN_VARS.search(own) and not unit_in(own)
    if in_vars or _says([*heading, *around], _REACTIVE, _ACTIVE):
        return Other.REACTIVE
    if found := next((kind for kind, said in _OTHERS.items() if said.search(own)), None):
        return found
    if _is_another_measure(heading):
        return Other.MEASURE
    # «Потребление: отдача» is export, while «Потребление и отдача» in a title is neither.
    exported = (_EXPORT.search(each) and not re.search("прием|import", each) for each in heading)
    if any(exported) or _says([*heading, *around], _EXPORT, _IMPORT):
        return Other.EXPORT
    # A supplier's hourly prices; but «Тариф: 5,20 руб/кВт·ч» is an aside.
    priced = (x for x in title.split("\n") if _PRICE_UNIT.search(x))
    if not is_measured(own) and any(not re.search(r"\d ?руб|ч\W+\d", line) for line in priced):
        return Other.MONEY
    said = [line for line in title.split("\n") if not re.search(r"[:\d]|уровень", line)]
    if not is_measured(own + "\n" + title) and any(map(_MEASURES.search, said)):
        return Other.MEASURE
    return None


def _is_power(heading: list[str], around: list[str], unit: LoadUnit | None) -> bool | None:
    if unit and unit.is_power and re.search("энерги|объем|energy", " ".join(heading)):
        return None if not any(map(_POWER.search, heading)) else True
    if unit and any(map(unit_in, heading)):
        return unit.is_power
    by_heading = _says(heading, _POWER, _ENERGY)
    if unit:
        return unit.is_power if by_heading in (None, unit.is_power) else None
    if any(re.search("мощн|power", layer) for layer in heading[:1]) and by_heading is None:
        return True  # «Потребляемая мощность»
    return _says([*heading, *around], _POWER, _ENERGY)


def traits_of(heading: Sequence[str], sheet: str = "", title: Sequence[str] = ()) -> Traits:
    """`heading` is a column's cells from the lowest up. The nearer words outweigh the farther."""
    own = [plain(layer) for layer in heading]
    if own[1:] and own[0] == "w":  # Under a heading it is a unit, and alone it may be a name.
        own[0] = "(w)"
    lines = [plain(line) for line in title]
    around = [plain(sheet), "\n".join(_ASIDES.sub(" ", line) for line in lines)]
    unit = next(filter(None, map(unit_in, [*own, *around])), None)
    return Traits(
        other=_other(own, around),
        unit=unit,
        is_power=_is_power(own, around, unit),
        is_plan=bool(_says([*own, *around], _PLAN, _ACTUAL)),
        is_total=any(TOTAL.search(layer) for layer in own),
        is_measured=any(map(is_measured, own)),
        serial=serial_in(" / ".join(own)),
        name=name_in(" / ".join(reversed(own))),
    )
