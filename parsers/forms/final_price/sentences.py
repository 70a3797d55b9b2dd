"""Figures that stand in a sentence: «Ц^СЕТ на 1 полугодие составляет 1 756,66 руб./МВт·ч»."""

import re
from dataclasses import replace

from parsers.forms.final_price.sections import Body
from parsers.forms.final_price.subjects import OPENER, figure_symbols, identify
from parsers.formulas.vocabulary import read_symbol
from parsers.layout import END, SUB, SUP, Paragraph, printed, without_scripts
from parsers.ledger.claims import Claim, Claims
from parsers.tables.facts.figures import Subject
from parsers.tables.facts.values import described, with_figure
from parsers.tables.grid.lines import cell_of
from parsers.tables.labels.meaning import Meaning
from parsers.words.dates import find_periods
from parsers.words.groups import find_power_groups, read_voltage
from parsers.words.numbers import UNIT, find_unit
from parsers.words.text import excerpt, fold
from schema.codes import Voltage
from schema.components import SPECS, Component
from schema.findings import Code, Finding
from schema.messages import Message, listed
from schema.periods import Period
from schema.records import Value

_AMOUNT = r"(?<![\d,.\ufffd])(?:\d{1,3}(?:\s\d{3}){1,3}|[\d\ufffd]{1,12})(?:[,.][\d\ufffd]{1,8})?"
_PRICED = re.compile(rf"(?P<amount>{_AMOUNT})\s*\(?(?P<unit>{UNIT})", re.VERBOSE)
# In a list the unit may stand only once, before or after the figures.
_LISTED = re.compile(r"(?P<amount>(?<![\d,.])\d{1,3}(?:\s?\d{3}){0,3},\d{1,5})(?!\d|[,.]\d)")
_ZERO = re.compile(r"(?:равн\w+|составля\w+|=)\s*(?P<amount>нулю|0(?![\d,]|\.\d))")
_AMOUNTS = (
    *((re.compile(word), _PRICED) for word in ("руб", "коп")),
    (re.compile(r",(?<=\d,)(?=\d)"), _LISTED),
    *((re.compile(rf"{word}(?=\w*\s*(?:нулю|0))"), _ZERO) for word in ("равн", "составля", "=")),
)
_IN_SCRIPT = re.compile(f"[{SUB}{SUP}][^{END}]*$")
_VOLTAGE = re.compile(r"\b(?:[внс]н)(?:\s?-?\s?(?:[12]|ii?|п)(?!\s?\d|,\d))?\b")
# In characters: how far back a figure's term may be named, and how much of that a finding quotes.
_REACH, _QUOTED = 1500, 50
# How far a symbol may stand before the words that describe it, or after a figure its period.
_NEAR, _NEAR_AFTER = 40, 80
# The most that a figure with its unit takes on either side of «руб» or of its comma.
_AROUND = 30
# How far after a figure its sentence may give the unit, or say «соответственно».
_UNIT_AFTER, _IN_TURN_AFTER = 300, 200


def read_sentences(
    body: Body, tabled: list[Value], whole: Period, claims: Claims
) -> tuple[list[Value], list[Finding]]:
    values: list[Value] = []
    findings: list[Finding] = []
    amounts = _amounts(body)
    for index, match in enumerate(amounts):
        opening, subjects = _subjects(body, match.start())
        words, meaning = _qualifiers(body, amounts, index, opening)
        meaning = replace(meaning, unit=_unit_text(body, match, opening))
        paragraph = body.prose.at(match.start())
        text = printed(body.prose.text[slice(*match.span("amount"))])
        for subject in subjects:
            if isinstance(subject, Value):
                subject = _stated(described(subject, meaning, whole), text, words, paragraph)
            if isinstance(subject, Value):
                values += _across_periods(subject, tabled)
            else:
                quote = f"«{excerpt(printed(words[-_QUOTED:]))} {text}»"
                message = listed((subject, quote), ": ")
                findings.append(Finding(Code.ROW_UNPLACED, message, paragraph.place))
                claims.made.append(Claim(paragraph.place, text, findings[-1]))
    return values, findings


def _amounts(body: Body) -> list[re.Match[str]]:
    """Notes are long and figures in them rare, so each pattern is tried only near its key word."""
    folded = body.prose.folded
    found: dict[int, re.Match[str]] = {}
    for key_word, pattern in _AMOUNTS:
        for hit in key_word.finditer(folded):
            near = pattern.finditer(folded, max(0, hit.start() - _AROUND), hit.end() + _AROUND)
            for match in near:
                if match.start() <= hit.start() < match.end():
                    found.setdefault(match.start("amount"), match)
    return [
        match
        for start, match in sorted(found.items())
        if start < body.read_until
        and not body.in_equation(start)
        and not _IN_SCRIPT.search(folded, max(0, start - _NEAR), start)
        and not re.fullmatch(r"\d,\d", match[0])  # A section number such as 3.1, misread.
    ]


def _subjects(body: Body, offset: int) -> tuple[int, list[Subject]]:
    """Where the statement begins, and what it is about: the last term or list of terms named."""
    text = body.prose.text
    ends = [row.end for row in body.rows] + [equation.end for equation in body.equations]
    floor = max([0, offset - _REACH, *(end for end in ends if end <= offset)])
    symbols = body.symbols_between(floor, offset)
    start = max((match.start() for match in OPENER.finditer(text, floor, offset)), default=floor)
    known = symbols and read_symbol(symbols[-1].symbol).meanings
    if not known or symbols[-1].start < start - _NEAR:
        return start, [identify(body.prose.folded[start:offset], None, None)]
    terms = [symbols.pop()]
    while symbols and re.fullmatch(r"[\s,и]+", text[symbols[-1].end : terms[-1].start]):
        terms.append(symbols.pop())
    if "соответственно" in body.prose.folded[terms[0].end : offset + _IN_TURN_AFTER] and terms[1:]:
        return terms[-1].start, [Message("the sentence lists terms and figures in turn")]
    return terms[-1].start, [
        identify("", token.symbol, None)
        if figure_symbols([token])
        else Message("no act gives a figure for {symbol}", symbol=token.symbol)
        for token in terms
    ]


def _qualifiers(
    body: Body, amounts: list[re.Match[str]], index: int, opening: int
) -> tuple[str, Meaning]:
    """The words before a figure, and the period and voltage that go with it."""
    folded, match = body.prose.folded, amounts[index]
    following = amounts[index + 1].start() if index + 1 < len(amounts) else len(folded)
    before = folded[max(amounts[index - 1].end() if index else 0, opening) : match.start()]
    after = re.split(r";|\.\s+[А-Я]", body.prose.text[match.end() : following][:_NEAR_AFTER])[0]
    # «16,47 руб. в 1 полугодии, 17,02 руб. во 2 полугодии» puts each period after its figure.
    first = next(each.start() for each in amounts if each.start() >= opening)
    own = find_periods(before if find_periods(folded[opening:first]) else fold(after))
    periods = own or find_periods(folded[opening : match.start()])
    return before, Meaning(period=periods[-1][0] if periods else None, voltage=_voltage(before))


def _unit_text(body: Body, match: re.Match[str], opening: int) -> str:
    """The unit after the figure, else the one that its sentence names."""
    text = body.prose.text
    if match.re is _PRICED:
        return printed(text[slice(*match.span("unit"))])
    rest = re.split(r"\.\s+[А-Я]", text[match.end() : match.end() + _UNIT_AFTER])[0]
    return printed(find_unit(text[opening : match.end()] + rest) or "")


def _voltage(words: str) -> Voltage | None:
    plain = without_scripts(words)
    named = [read_voltage(found) for found in _VOLTAGE.findall(plain)]
    return named[0] if len(named) == 1 else None


def _stated(subject: Value, text: str, words: str, paragraph: Paragraph) -> Subject:
    """The record of the figure `text`, which follows these words."""
    value = with_figure(subject, cell_of(text.replace("нулю", "0"), paragraph))
    if value is None or value.held:
        return Message("the figure or its period cannot be read")
    spec = SPECS[value.component]
    if spec.by_voltage and value.voltage is None:
        return Message("the voltage of {term} is not named", term=value.component)
    if value.component is Component.GUARANTEEING_MARKUP and (groups := find_power_groups(words)):
        value = value.but(power_group=groups[-1])
    # Zero is the same in any unit.
    return value.but(text=text, unit=value.unit or (spec.unit if value.amount == 0 else None))


def _across_periods(value: Value, tabled: list[Value]) -> list[Value]:
    """A sentence that repeats the table's figure for the whole year is a mention of each half."""
    same = [
        each for each in tabled if each.series == value.series and each.voltage is value.voltage
    ]
    periods = dict.fromkeys(each.period for each in same if value.period.contains(each.period))
    return [value.but(period=period) for period in periods] or [value]
