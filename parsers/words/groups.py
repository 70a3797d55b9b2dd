"""Voltages, power groups and price categories, in any of their printed spellings."""

import re

from parsers.words.text import squeezed
from schema.codes import PowerGroup, Voltage

# Roman numerals come back from recognition as 1, l, |, Т, Г, П, И and Н.
_ONE, _TWO = "[1il|!тг]", "(?:2|[1il|!тг]{2}|[пин])"
_SIGNS = {
    # «ВН-12» is ВН-1 with a footnote mark; «ВН 1 234,56» is ВН with its figure.
    Voltage.HV1: r"вн(?:\s?-\s?)?[1il|!]\d?|вн\s[1i](?!\s?(?:\d{3}\b|,\d|\.|-?е?\s?пол|п/г|квар))",
    Voltage.HV: r"вн",
    Voltage.MV2: rf"сн\s?-?\s?{_TWO}",
    Voltage.MV1: rf"сн\s?-?\s?{_ONE}",
    Voltage.LV: r"нн",
}
_WORDS = {
    Voltage.HV1: r"высокое\s?первое",
    Voltage.HV: r"высокое",
    Voltage.MV2: rf"среднее\s?(?:напряжение\s?)?-?\s?(?:второе|{_TWO})",
    Voltage.MV1: rf"среднее\s?(?:напряжение\s?)?-?\s?(?:первое|{_ONE})",
    Voltage.LV: r"низкое",
}
_KILOVOLTS = r"(?:\s?\(?(?:от\s)?[\d,]{1,4}(?:\s?(?:-|до)\s?[\d,]{1,4})?\s?кв\b(?:\sи\s\w+)?\)?)?"
VOLTAGES = {
    voltage: (
        rf"(?:{_WORDS[voltage]}(?:\s?напряжение)?(?:\s?\((?:{sign})\))?|{sign})(?!\w){_KILOVOLTS}"
        if voltage in _WORDS
        else rf"(?:{sign})(?!\w)"
    )
    for voltage, sign in _SIGNS.items()
}
_VOLTAGE = "|".join(rf"(?<!\w)({pattern})" for pattern in VOLTAGES.values())

# «Первая ценовая категория», and the other five in order.
CATEGORY_STEMS = ("перв", "втор", "трет", "четв", "пят", "шест")

POWER_GROUPS = {
    PowerGroup.FROM_150KW_TO_670KW: r"(?:от\s*)?150\s*(?:квт)?\s*(?:до|-)\s*670\s*квт",
    PowerGroup.FROM_670KW_TO_10MW: r"(?:от\s*)?670\s*(?:квт)?\s*(?:до|-)\s*10\s*мвт",
    PowerGroup.FROM_10MW: r"(?:не\s*менее|свыше|более|от)\s*10\s*мвт|10\s*мвт\s*и\s*(?:более|выше)",
    PowerGroup.UNDER_150KW: r"(?:менее|до)\s*150\s*квт",
    PowerGroup.UNDER_670KW: r"(?:менее|до)\s*670\s*квт",
}
POWER_GROUP = "|".join(f"(?:{pattern})" for pattern in POWER_GROUPS.values())
_POWER_GROUP = re.compile("|".join(f"({pattern})" for pattern in POWER_GROUPS.values()))


def read_voltage(text: str) -> Voltage | None:
    """The voltage of a label that says nothing else."""
    label = re.sub(r"\(.*\)$", "", squeezed(text)).strip(".,:;")
    return next((code for code, pattern in VOLTAGES.items() if re.fullmatch(pattern, label)), None)


def find_voltages(folded: str) -> list[Voltage]:
    voltages = list(VOLTAGES)
    return [voltages[(match.lastindex or 1) - 1] for match in re.finditer(_VOLTAGE, folded)]


def find_power_groups(folded: str) -> list[PowerGroup]:
    groups = list(POWER_GROUPS)
    return [groups[(match.lastindex or 1) - 1] for match in _POWER_GROUP.finditer(folded)]
