"""Companies' names in a cell: «ПАО "Магистраль" - ООО "Горсеть"»."""

import re

from parsers.tables.labels.vocabulary import LEGAL_FORMS, as_pattern
from parsers.words.text import flowing, fold

_FORM = rf"(?<!\w)(?:{as_pattern(LEGAL_FORMS)})(?!\w)"
_LONGEST_FORM = 80
# Inner marks open after a space, and one mark may close them all: ООО «ЭСК «Сормово».
_QUOTED = r"""[«"](?:[^«»"]|(?<=[ (])[«"](?=\w)){1,160}+[»"]+(?:\ ?-\ ?[«"][^«»"]{1,80}[»"]+)?"""
_NAME = rf"""(?:{_FORM}\ ?)+(?:(?:[\w.-]+\ ){{0,4}}?{_QUOTED})?(?:\ \([^()]{{1,120}}\))?"""
# One company, or the parties to one tariff. It is for folded text.
COMPANY = re.compile(rf"{_NAME}(?:(?:\ ?[-/]\ ?|\ и\ |\ с\ ){_NAME})*")
# The first words of a legal form: «Акционерное», «Общество с ограниченной».
_FORM_BEGUN = as_pattern(
    r"(?:(?:(?:не)?публичн|открыт|закрыт|акционерн|государственн|муниципальн|унитарн)ое ?)+"
    r"|общество(?: с(?: ограниченной)?)?"
)
# A party that has no more than a legal form, or one that a dash or «и» only promises.
_NAMELESS = re.compile(
    rf"(?:^|[-/] ?| и | с )(?:{_FORM}|{_FORM_BEGUN})[^a-zа-я«»\"]*$|[»\")](?: ?[-/]| и| с)$"
    # Or the first party's legal form is left behind: «"Сети" - ООО "Горсеть"».
    rf"|^[«\"][^«»\"]+[»\"] ?[-/] ?{_FORM}"
)


def count_names(text: str) -> int:
    """A branch in brackets is no other company, even where the line ends inside them."""
    return len(re.findall(_NAME, re.sub(r"\([^)]*$", "", flowing(fold(text)))))


def opens_name(text: str) -> bool:
    return bool(re.match(_FORM, flowing(fold(text))))


def is_branch(text: str) -> bool:
    """A branch with no company: «филиал «Юг»», «Южный филиал»."""
    return bool(re.fullmatch(rf"(?:\w+ )?филиал(?: {_QUOTED})?", flowing(fold(text))))


def stops_inside_name(text: str) -> bool:
    """Whether it ends inside a name's quotation marks, or right after a legal form."""
    folded = flowing(fold(text))
    marks = re.findall(r'«|(?<![^\s(])"(?=\w)|([»"])', folded)
    return (bool(marks) and not marks[-1]) or bool(re.search(rf"{_FORM}$", folded[-_LONGEST_FORM:]))


def lacks_a_party(name: str) -> bool:
    """It ends before a company is named: «ПАО "Сети" и», «ПАО "Сети" - Акционерное»."""
    return bool(_NAMELESS.search(flowing(fold(name))))


def is_fragment(name: str) -> bool:
    """A name whose beginning or end has gone to another row."""
    folded = flowing(fold(name))
    closes_first = re.match(r'[^«"]*[^\s("«][»"]', folded) and not re.search(
        r'^[^»"]*[«"]\w', folded
    )
    dangles = "-" in (folded[0], folded[-1]) or lacks_a_party(name)
    return dangles or bool(closes_first) or stops_inside_name(name)
