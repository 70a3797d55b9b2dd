"""Numbers that are plainly no tariff, by their own shape or by the words beside them.

An excuse silences the ledger, so each is narrow. What is in doubt stays unread.
"""

import re

from parsers.layout import ILLEGIBLE
from parsers.ledger.amounts import Number
from parsers.ledger.census import Passage
from parsers.words.text import fold
from parsers.words.topics import others_topic, topic_reason
from schema.messages import Message

DATE = Message("a date")
NAME = Message("a number that names or cites something")
QUANTITY = Message("a sum, a volume or a share, and no tariff")
ROW = Message("the number of a row")
# It may yet be the wrapped end of a figure, which `fragments` looks into.
SMALL = Message("the number of a column, a page or a note")

# Characters of context that the patterns below need.
_NEAR = 40
# Tariffs in whole roubles are larger than this, and few tables have more columns.
_LARGEST_SMALL = 20
# In kW. No power group has a larger bound.
_LARGEST_BOUND = 670
_LEAST_WORDS_IN_SENTENCE = 8

_DATE = re.compile(r"\d\d?[.,]\d\d?[.,](?:\d\d|\d{4})")
# A date's wrapped beginning, «01.07», or a year.
_DAY_OR_YEAR = re.compile(r"0[1-9]\.\d\d|3[01]\.(?:06|09|12)|199\d|20[0-4]\d")
# «по 31⏎декабря»
_DAY = re.compile(r"(?:^|\s)(?:с|по|до|от)\s[«\"]?(?:[0-2]?\d|3[01])$")
# One that has lost a point: «01 07.2025»
_MONTH_AND_YEAR = re.compile(r"(?:\d\d )?(?:0[1-9]|1[0-2])\.20[0-4]\d\b")
# «№ 442», «ИНН 6901067107»
_CODE_OF = re.compile(
    r"(?:№|\b(?:n|no|тел|телефон\w?|факс|инн|кпп|огрн|окпо))[\s.:]{0,2}(?:[\d.]+\s?[,и-]\s?)*$"
)
# «пунктами 3.10 и 3.11», «менее 670». Such numbers are short, unlike «не более 1905.35».
_CITED_BY = re.compile(
    r"""\b(?: пп? | ст | стр | д | каб | дом | лист
            | (?:(?:под)?пункт|стать|глав|приложени|таблиц|страниц|раздел|граф|строк)\w{0,3} )
    [\s.:]{0,2} (?:[\d.]+ \s? [,и-] \s?)* $""",
    re.VERBOSE,
)
_CITATION = re.compile(r"\d{1,3}(?:\.\d)?|[1-9]\d?(?:\.\d\d?)+")
_BOUNDED_BY = re.compile(r"\b(?:от|до|из|менее|более|свыше)\s?(?:\d+\s?-\s?)?$")
_VOLTAGE = re.compile(r"\b(?:[свн]н|[св]н ?-? ?[12i]+) ?-? ?$")
# «ВН (110⏎кВ и выше)», in a header whose unit has wrapped.
_KILOVOLTS = ("110", "35", "20", "0,4")
_OPENS_VOLTAGE_RANGE = re.compile(r"\b[свн]н ?-? ?[12i]* ?\($")
# «65/23», «35-ФЗ», «12-34-56»
_GLUED_BEFORE = re.compile(r"(?:[^\W\d]|[\w)][-/])$")
_GLUED_AFTER = re.compile(r"[-/]\w")
# «1 234,5 тыс. руб.», «0,4 кВ», «3,5 %»; but «1,2 тыс. руб./МВт» is a tariff.
_OTHER_UNIT = re.compile(
    r"""\s?\(?(?: (?:тыс|млн|млрд)\w*+ (?!\W*руб\w*\W?\s?(?:/|за|в\ мес))
    | % | процент | [кмг]в(?:т|а|ар|тч)?\b | км\b | у\.\s?е | час(?:а|ов)?\b )""",
    re.VERBOSE,
)
_TARIFF_UNIT = re.compile(r"руб\w*\W{0,3}(?:за )?[км]вт\W{0,3}(?:в )?(?:ч|мес)[а-я]*\W{0,4}$")
# A sentence that has these only mentions its topic: «с учетом необходимой валовой выручки».
_IN_PASSING = re.compile(r"\bпрочи|с учетом|исходя из")
_ROW_NUMBER = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{1,2})*")
_SURE_ROW_NUMBER = re.compile(r"[1-9]\d?(?:\.\d|(?:\.\d\d?){2,})")
# But «437. 10» is a figure that has wrapped.
_ENDS_ROW_NUMBER = re.compile(r"[.)](?!\s*\d+(?:\s|$))")
_OPENS_LINE = re.compile(r"(?:^|\n)[\s|│¦«\"#*]*$")
_WORDS_FOLLOW = re.compile(r"[.)]?[\s|│¦]*[-–—]?\s*[«\"(]?[^\W\d]{2}")


class Excuses:
    """Ask in the document's order: row 2.10 is known by the 2.9 before it."""

    def __init__(self, passages: list[Passage]) -> None:
        # The last passage of each line, with the text of the cell before it.
        self._line_ends: dict[int, tuple[str, Passage]] = {}
        for passage in passages:
            _, left = self._line_ends.get(passage.line, ("", None))
            self._line_ends[passage.line] = (left.text if left else "", passage)
        self._counted: set[tuple[int, ...]] = set()

    def of(self, number: Number) -> Message | None:
        before, after = fold(number.before(_NEAR)), fold(number.after(_NEAR))
        if _VOLTAGE.search(before) and number.text in ("1", "2"):
            return NAME
        if number.text in _KILOVOLTS and _OPENS_VOLTAGE_RANGE.search(before):
            return QUANTITY
        if _is_surely_date(number.text, before, after):
            return DATE
        if number.is_money or self._is_alone_after_unit(number):
            return _topic_of_sentence(number)
        if _DAY_OR_YEAR.fullmatch(number.text):
            return DATE
        if _OTHER_UNIT.match(after):
            return QUANTITY
        if _is_name(number, before, after):
            return NAME
        return self._as_count(number, before, after) or _topic_of_sentence(number)

    def _is_alone_after_unit(self, number: Number) -> bool:
        """«руб./МВт·ч | 2024» is no year. One digit may be a note's mark."""
        left, last = self._line_ends[number.passage.line]
        if number.passage is not last or number.after(1) or len(number.text) == 1:
            return False
        return bool(_TARIFF_UNIT.search(fold(number.before(_NEAR) or left[-_NEAR:])))

    def _as_count(self, number: Number, before: str, after: str) -> Message | None:
        if not _ROW_NUMBER.fullmatch(number.text):
            return None
        parts = tuple(map(int, re.split("[.,]", number.text)))
        in_turn = (*parts[:-1], parts[-1] - 1) in self._counted
        first = number.passage.opens_line and _OPENS_LINE.search(before)
        # «1,1 Одноставочный тариф» is a misread 1.1, and «1,15» is a figure.
        labelled = _WORDS_FOLLOW.match(after) and not re.search(r",\d\d|\d{3}", number.text)
        dotted = _ENDS_ROW_NUMBER.match(after) and "," not in number.text
        by_shape = _SURE_ROW_NUMBER.fullmatch(number.text) and (first or len(parts) > 2)
        by_place = first and (labelled or dotted or (in_turn and "." in number.text))
        # A scan reads a row's «3.1.» as «3,1», and «2.1.2.» as «2,1,2».
        scanned = number.passage.cell and number.passage.paragraph.ocr
        misread = first and scanned and re.fullmatch(r"\d(?:[,.]\d)+", number.text)
        if by_shape or by_place or misread:
            excuse = ROW
        elif len(parts) == 1 and (in_turn or parts[0] <= _LARGEST_SMALL):
            excuse = SMALL
        else:
            return None
        self._counted.add(parts)
        return excuse


def _is_surely_date(text: str, before: str, after: str) -> bool:
    """Even where a unit follows it: «с 01.07.2022 руб./кВт·мес. 970,06585»."""
    is_day = _DAY.search(before + text) and not after.startswith(" руб")
    whole = _DATE.fullmatch(text.replace(ILLEGIBLE, "0"))
    return bool(is_day or whole or _MONTH_AND_YEAR.match(text + after))


def _is_name(number: Number, before: str, after: str) -> bool:
    if "," in number.text:
        return False
    glued = number.is_whole and (_GLUED_BEFORE.search(before) or _GLUED_AFTER.match(after))
    cited = _CITATION.fullmatch(number.text) and _CITED_BY.search(before)
    # «ст. 3212», of the Собрание законодательства.
    article = number.is_whole and re.search(r"\bст\.\s?$", before)
    is_short = re.fullmatch(r"\d{1,3}", number.text)
    bound = is_short and int(number.text) <= _LARGEST_BOUND and _BOUNDED_BY.search(before)
    # «ВН-1905» is a voltage with its tariff.
    return bool(
        (glued and not _VOLTAGE.search(before))
        or cited
        or article
        or bound
        or _CODE_OF.search(before)
    )


def _topic_of_sentence(number: Number) -> Message | None:
    """«Тариф для населения составляет 3,45 руб./кВт·ч», in a clause or a note."""
    text = number.passage.text
    if number.passage.cell or not text.rstrip().endswith((".", ";")):
        return None
    sentence = re.split(r"[.;] (?=[А-Я])", number.before(400))[-1]
    if len(sentence.split()) < _LEAST_WORDS_IN_SENTENCE or _IN_PASSING.search(fold(sentence)):
        return None
    topic = others_topic(sentence)
    return topic_reason(topic) if topic else None
