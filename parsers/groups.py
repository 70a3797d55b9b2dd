"""Voltages and power groups, in any of their printed spellings."""

import re

from parsers.text import squeezed
from schema.codes import PowerGroup, Voltage

# «ВН-12» is ВН-1 with a footnote mark.
# Roman numerals come back from recognition as 1, l, |, Т, Г, П, И and Н.
_VOLTAGES = {
    Voltage.HV1: re.compile(r"вн-?[1il|!]\d?"),
    Voltage.HV: re.compile(r"вн|высокое(напряжение)?"),
    Voltage.MV1: re.compile(r"сн-?[1il|!тг]|среднеепервое(напряжение)?"),
    Voltage.MV2: re.compile(r"сн-?(2|[1il|!тг]{2}|[пин])|среднеевторое(напряжение)?"),
    Voltage.LV: re.compile(r"нн|низкое(напряжение)?"),
}

_POWER = {
    PowerGroup.FROM_150KW_TO_670KW: r"от\s*150\s*(?:квт)?\s*до\s*670\s*квт",
    PowerGroup.FROM_670KW_TO_10MW: r"(?:от\s*)?670\s*(?:квт)?\s*(?:до|-)\s*10\s*мвт",
    PowerGroup.FROM_10MW: r"(?:не\s*менее|свыше|более|от)\s*10\s*мвт",
    PowerGroup.UNDER_150KW: r"(?:менее|до)\s*150\s*квт",
    PowerGroup.UNDER_670KW: r"(?:менее|до)\s*670\s*квт",
}
POWER_GROUP = "|".join(f"(?:{pattern})" for pattern in _POWER.values())
_POWER_GROUP = re.compile("|".join(f"({pattern})" for pattern in _POWER.values()))


def read_voltage(text: str) -> Voltage | None:
    label = re.sub(r"\(.*\)$", "", squeezed(text)).strip(".,:;")
    return next((code for code, pattern in _VOLTAGES.items() if pattern.fullmatch(label)), None)


def find_power_groups(folded: str) -> list[PowerGroup]:
    if "вт" not in folded:
        return []
    groups = list(_POWER)
    return [groups[(match.lastindex or 1) - 1] for match in _POWER_GROUP.finditer(folded)]
