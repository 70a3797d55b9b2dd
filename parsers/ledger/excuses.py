"""Numbers that are plainly no tariff, by their own shape or by the words beside them.

An excuse silences the ledger, so each is narrow. What is in doubt stays unread.
"""

import re

from parsers.ledger.amounts import Number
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
_LEAST_WORDS_IN_SENTENCE = 8

# «01.07.2024», or its wrapped beginning «01.07»; a year.
_DATE = re.compile(
    r"\d\d?[.,]\d\d?[.,](?:\d\d|\d{4})|0[1-9]\.\d\d|3[01]\.(?:06|09|12)|199\d|20[0-4]\d"
)
# «№ 442», «пунктами 3.10 и 3.11», «менее 670», «ИНН 6901067107»
_NAMED_BY = re.compile(
    r"""(?: № | \b(?: n | no | пп? | ст | стр | д | каб | тел | факс | инн | кпп | огрн | окпо
            | от | до | из | менее | более | свыше | дом | лист
            | (?:(?:под)?пункт|стать|приложени|таблиц|страниц|раздел|граф|строк|телефон)\w{0,3} ))
    [\s.:]{0,2} (?:[\d.]+ \s? (?:,|и|-) \s?)* $""",
    re.VERBOSE,
)
_VOLTAGE = re.compile(r"\b[св]н ?-? ?$")
# «65/23», «35-ФЗ», «12-34-56»
_GLUED_BEFORE = re.compile(r"(?:[^\W\d]|[\w)][-/])$")
_GLUED_AFTER = re.compile(r"[-/]\w")
# «1 234,5 тыс. руб.», «0,4 кВ», «3,5 %»; but «1,2 тыс. руб./МВт» is a tariff.
_OTHER_UNIT = re.compile(
    r"""\s?\(?(?: (?:тыс|млн|млрд)\w*+ (?!\W*руб\w*\W?\s?(?:/|за))
    | % | процент | [кмг]в(?:т|а|ар|тч)?\b | км\b | у\.\s?е | час )""",
    re.VERBOSE,
)
_MONEY = re.compile(r"\s?\(?(?:руб|коп)")
_ROW_NUMBER = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{1,2})*")
_SURE_ROW_NUMBER = re.compile(r"[1-9]\d?(?:\.\d|(?:\.\d\d?){2,})")
_OPENS_LINE = re.compile(r"(?:^|\n)[\s|│¦«\"#*]*$")
_WORDS_FOLLOW = re.compile(r"[.)]?[\s|│¦]*[-–—]?\s*[«\"(]?[^\W\d]{2}")


class Excuses:
    """Ask in the document's order: row 2.10 is known by the 2.9 before it."""

    def __init__(self) -> None:
        self._counted: set[tuple[int, ...]] = set()

    def of(self, number: Number) -> Message | None:
        before, after = fold(number.before(_NEAR)), fold(number.after(_NEAR))
        if _MONEY.match(after):
            return _topic_of_sentence(number)
        if _DATE.fullmatch(number.text):
            return DATE
        if _OTHER_UNIT.match(after):
            return QUANTITY
        if _is_name(number, before, after):
            return NAME
        return self._as_count(number, before, after) or _topic_of_sentence(number)

    def _as_count(self, number: Number, before: str, after: str) -> Message | None:
        if not _ROW_NUMBER.fullmatch(number.text):
            return None
        parts = tuple(map(int, re.split("[.,]", number.text)))
        in_turn = (*parts[:-1], parts[-1] - 1) in self._counted
        first = number.passage.opens_line and _OPENS_LINE.search(before)
        # «1,1 Одноставочный тариф» is a misread 1.1, and «1,15» is a figure.
        labelled = _WORDS_FOLLOW.match(after) and not re.search(r",\d\d|\d{3}", number.text)
        dotted = after.startswith((".", ")")) and "," not in number.text
        by_shape = _SURE_ROW_NUMBER.fullmatch(number.text) and (first or len(parts) > 2)
        by_place = first and (labelled or dotted or (in_turn and "." in number.text))
        if by_shape or by_place:
            excuse = ROW
        elif len(parts) == 1 and (in_turn or parts[0] <= _LARGEST_SMALL):
            excuse = SMALL
        else:
            return None
        self._counted.add(parts)
        return excuse


def _is_name(number: Number, before: str, after: str) -> bool:
    if "," in number.text:
        return False
    if number.text in ("1", "2") and _VOLTAGE.search(before):
        return True
    glued = number.is_whole and (_GLUED_BEFORE.search(before) or _GLUED_AFTER.match(after))
    return bool(glued or _NAMED_BY.search(before))


def _topic_of_sentence(number: Number) -> Message | None:
    """«Тариф для населения составляет 3,45 руб./кВт·ч», in a clause or a note."""
    text = number.passage.text
    if number.passage.cell or not text.rstrip().endswith((".", ";")):
        return None
    sentence = re.split(r"[.;] (?=[А-Я])", number.before(400))[-1]
    topic = others_topic(sentence) if len(sentence.split()) >= _LEAST_WORDS_IN_SENTENCE else None
    return topic_reason(topic) if topic else None
