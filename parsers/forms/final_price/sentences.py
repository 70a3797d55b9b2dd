"""Figures that stand in a sentence: «Ц^СЕТ на 1 полугодие составляет 1 756,66 руб./МВт·ч»."""

import re
from decimal import Decimal

from parsers.dates import find_periods
from parsers.forms.final_price.sections import Body
from parsers.forms.final_price.subjects import OPENER, Unknown, figure_symbols, identify
from parsers.groups import find_power_groups, read_voltage
from parsers.layout import printed
from parsers.numbers import UNIT, read_figure, read_unit
from parsers.tables.header import Column
from parsers.text import excerpt, fold
from schema.codes import Origin, Voltage
from schema.components import SPECS, Component
from schema.findings import Code, Finding
from schema.periods import Period
from schema.records import Value

_AMOUNT = r"(?<![\d,.\ufffd])(?:\d{1,3}(?:\s\d{3}){1,3}|[\d\ufffd]{1,12})(?:[,.][\d\ufffd]{1,8})?"
_PRICED = re.compile(rf"(?P<amount>{_AMOUNT})\s*\(?(?P<unit>{UNIT})", re.VERBOSE)
# In a list the unit may stand only once, before or after the figures.
_LISTED = re.compile(r"(?P<amount>(?<![\d,.])\d{1,3}(?:\s?\d{3}){0,3},\d{1,5})(?!\d|[,.]\d)")
_UNIT = re.compile(UNIT, re.VERBOSE)
_VOLTAGE = re.compile(r"\b(?:[внс]н)(?:\s?-?\s?(?:[12]|ii?|п)(?!\s?\d|,\d))?\b")
_REACH = 1500


def read_sentences(
    body: Body, tabled: list[Value], whole: Period
) -> tuple[list[Value], list[Finding]]:
    folded = body.prose.folded
    values: list[Value] = []
    findings: list[Finding] = []
    previous = 0
    amounts = _amounts(body)
    for index, match in enumerate(amounts):
        start, end = match.span("amount")
        following = amounts[index + 1].start() if index + 1 < len(amounts) else len(folded)
        opening, subject = _subject(body, start)
        unit = _unit_text(body, match, opening)
        after = fold(re.split(r";|\.\s+[А-Я]", body.prose.text[match.end() : following])[0][:80])
        before = folded[max(previous, opening) : start]
        # «16,47 руб. в 1 полугодии, 17,02 руб. во 2 полугодии» puts each period after its figure.
        leading = folded[opening : next(m.start() for m in amounts if m.start() >= opening)]
        periods = find_periods(before if find_periods(leading) else after)
        previous = match.end()
        paragraph, text = body.prose.at(start), printed(body.prose.text[start:end])
        if isinstance(subject, Value):
            subject = subject.but(text=text, place=paragraph.place, unit_text=unit)
            kept = (periods or find_periods(folded[opening:start]))[-1:]
            column = Column(period=kept[0][0] if kept else None, voltage=_voltage(before))
            subject = _placed(subject, column, before, whole, paragraph.ocr)
        if isinstance(subject, Unknown):
            reason = subject.reason.replace("the row", "the sentence")
            message = f"{reason}: «{excerpt(printed(before[-50:]))} {text}»"
            findings.append(Finding(Code.ROW_UNPLACED, message, paragraph.place))
        else:
            values += _across_periods(subject, tabled)
    return values, findings


def _amounts(body: Body) -> list[re.Match[str]]:
    folded = body.prose.folded
    found: dict[int, re.Match[str]] = {}
    for unit in re.finditer(r"руб|коп", folded):
        found |= {
            m.start(): m
            for m in _PRICED.finditer(folded, max(0, unit.start() - 30), unit.end() + 30)
            if m.start("unit") == unit.start()
        }
    for comma in re.finditer(r"\d,\d", folded):
        listed = _LISTED.finditer(folded, max(0, comma.start() - 16), comma.end() + 8)
        found = {m.start(): m for m in listed if m.start() <= comma.start() < m.end()} | found
    scripts = re.compile("[\ue000\ue001][^\ue002]*$")
    return [
        match
        for start, match in sorted(found.items())
        if start < body.foreign_from
        and not body.in_equation(start)
        and not scripts.search(folded, max(0, start - 40), start)
        and not re.fullmatch(r"\d,\d", match[0])  # A section number such as 3.1, misread.
    ]


def _subject(body: Body, offset: int) -> tuple[int, Value | Unknown]:
    """Where the statement begins, and what it is about: the last term named before the figure."""
    floor = max([0, offset - _REACH, *(row.end for row in body.rows if row.end <= offset)])
    floor = max([floor, *(e.end for e in body.equations if e.end <= offset)])
    symbols = body.symbols_between(floor, offset)
    openers = [match.start() for match in OPENER.finditer(body.prose.text, floor, offset)]
    if symbols and (not openers or symbols[-1].start > openers[-1] - 40):
        symbol = symbols[-1]
        if not figure_symbols([symbol]):
            return symbol.start, Unknown(f"no act gives a figure for {symbol.symbol}")
        listed = (
            re.fullmatch(r"[\s,и]+", body.prose.text[symbols[-2].end : symbol.start])
            if len(symbols) > 1
            else None
        )
        if listed:
            return symbol.start, Unknown("the sentence names several terms")
        return symbol.start, identify("", symbol, None)
    start = openers[-1] if openers else floor
    return start, identify(body.prose.folded[start:offset], None, None)


def _unit_text(body: Body, match: re.Match[str], opening: int) -> str:
    """The unit after the figure, else the one that its sentence names."""
    if "unit" in match.re.groupindex:
        return printed(body.prose.text[slice(*match.span("unit"))])
    stop = re.compile(r"\.\s+[А-Я]|\Z").search(body.prose.text, match.end())
    unit = _UNIT.search(
        body.prose.folded, opening, min(stop.start() + 1 if stop else 0, match.end() + 300)
    )
    return printed(body.prose.text[slice(*unit.span())]) if unit else ""


def _voltage(words: str) -> Voltage | None:
    plain = re.sub("[\ue000\ue001][^\ue002]*\ue002", "", words)
    named = [read_voltage(found) for found in _VOLTAGE.findall(plain)]
    return named[0] if len(named) == 1 else None


def _placed(
    subject: Value, column: Column, words: str, whole: Period, ocr: bool
) -> Value | Unknown:
    unit, dates = read_unit(subject.unit_text), column.dates(whole)
    amount = read_figure(subject.text, 2 + (unit.shift if unit else 0))
    by_voltage = SPECS[subject.component].by_voltage
    if not isinstance(amount, Decimal) or dates is None:
        return Unknown("the figure or its period cannot be read")
    if by_voltage and column.voltage is None:
        return Unknown(f"the voltage of {subject.component} is not named")
    groups = (
        find_power_groups(words)[-1:] if subject.component is Component.GUARANTEEING_MARKUP else []
    )
    return subject.but(
        amount=unit.convert(amount) if unit else amount,
        unit=unit and unit.unit,
        period=dates[0],
        half=dates[1],
        voltage=column.voltage if by_voltage else None,
        power_group=groups[0] if groups else subject.power_group,
        origin=Origin.OCR if ocr else Origin.TEXT,
    )


def _across_periods(value: Value, tabled: list[Value]) -> list[Value]:
    """A sentence that repeats the table's figure for the whole year is a mention of each half."""
    same = [
        each for each in tabled if each.series == value.series and each.voltage is value.voltage
    ]
    periods = dict.fromkeys(each.period for each in same if value.period.contains(each.period))
    return [value.but(period=period) for period in periods] or [value]
