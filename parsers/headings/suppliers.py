"""Companies in a title: those whose prices it sets, and the one that they buy from."""

import re
from dataclasses import dataclass
from functools import lru_cache

from parsers.layout import END, ILLEGIBLE
from parsers.words.text import cyrillic, fold, letters
from schema.codes import Seller

_FULL_FORMS = {
    r"обществ\w+ с ограниченной ответственностью": "ООО",
    r"публичн\w+ акционерн\w+ обществ\w+": "ПАО",
    r"открыт\w+ акционерн\w+ обществ\w+": "ОАО",
    r"закрыт\w+ акционерн\w+ обществ\w+": "ЗАО",
    r"акционерн\w+ обществ\w+": "АО",
    r"муниципальн\w+ унитарн\w+ предприяти\w+": "МУП",
    r"[о0]{3}": "ООО",
}
_COMPANY = re.compile(
    rf"""(?<!\w)(?P<form>{"|".join(_FULL_FORMS).replace(" ", "[ ]")}|[позн]?ао|ф?гуп|м[ук]п|гп)
    (?P<between>(?:\ (?!для|на|по|и\b)[а-я.-]+){{0,3}}?)\ ?(?=[«"])
    | (?<!\w)(?P<bare>ооо|[позн]?ао)\ (?=[а-я])""",
    re.VERBOSE,
)
# In a title set in capitals, nothing shows where a name without quotes ends.
_UNQUOTED = re.compile(r"[А-Я][\w-]++(?: [А-Я][\w-]++)?(?= [а-я(]|[,.;]|$)")
# In characters: a name in quotes, and the words before it that tell its role.
_LONGEST_NAME, _ROLE_REACH = 160, 60
_BOUGHT_FROM = re.compile(r"\bу (?:гарантирующ\w+ поставщик\w+ (?:- )?)?$")
_CUSTOMER = re.compile(
    r"(?:покупателю|потребителю|для потребителя|для нужд|деятельности|сетям)\W*$"
)


@dataclass(frozen=True)
class Parties:
    suppliers: tuple[str, ...] = ()
    buys_from: str | None = None
    seller: Seller | None = None
    # A name was there and could not be read, so the list is not whole.
    partial: bool = False


def _quoted(text: str, start: int) -> int | None:
    """Where the name that opens at `start` ends. Russian closes «ЭСК «Сормово» with one mark."""
    depth, closed = 0, None
    for index in range(start, min(len(text), start + _LONGEST_NAME)):
        char = text[index]
        opens = char == "«" or (char == '"' and (index == start or text[index - 1] in ' ("'))
        if opens and closed:
            break
        if opens:
            depth += 1
        elif char in '»"':
            depth, closed = depth - 1, index + 1
            if not depth:
                break
        elif closed:
            break
    return closed


@lru_cache(maxsize=64)  # Each appendix of an act asks about the same title and clause.
def read_parties(title: str) -> Parties:
    text = " ".join(title.replace("-\n", "-").split())
    folded = fold(text)
    suppliers: dict[str, str] = {}
    buys_from, partial, end, role = None, False, 0, None
    for match in _COMPANY.finditer(folded):
        if match.start() < end:
            continue
        before = folded[max(end, match.start() - _ROLE_REACH) : match.start()]
        if before.strip(" ,") not in ("", "и") or not end:  # A list keeps its first one's role.
            role = next((each for each in (_BOUGHT_FROM, _CUSTOMER) if each.search(before)), None)
        unquoted = match["bare"] and _UNQUOTED.match(text, match.end())
        if match["bare"] and not (unquoted and text[match.start()].isupper()):
            continue
        stop = unquoted.end() if unquoted else _quoted(folded, match.end())
        end = stop or match.end()
        unclosed = _COMPANY.search(folded, match.end(), end)  # It has run into the next name.
        if stop is None or unclosed or {ILLEGIBLE, END} & set(text[match.start() : end]):
            partial = partial or role is None
            continue
        name = text[match.start() : end] if unquoted else _name(text, match, end)
        if role is None:
            suppliers.setdefault(letters(name), name)
        elif role is _BOUGHT_FROM:
            buys_from = buys_from or name
    return Parties(tuple(suppliers.values()), buys_from, _seller(folded, buys_from), partial)


def _name(text: str, match: re.Match[str], end: int) -> str:
    short = (form for full, form in _FULL_FORMS.items() if re.fullmatch(full, match["form"]))
    form = next(short, match["form"].upper())
    quoted = re.sub(r'(^|(?<=[ (]))["“„]', "«", text[match.end() : end])
    quoted = re.sub(r"\w*[А-яЁё]\w*", lambda word: cyrillic(word[0]), quoted)
    return form + text[slice(*match.span("between"))] + " " + re.sub('["”“]', "»", quoted)


def _seller(folded: str, buys_from: str | None) -> Seller | None:
    buying = re.search(r"приобрет\w+(.{0,120})", folded)
    resells = bool(buys_from or (buying and re.search(r"\bу гарантир", buying[1])))
    wholesale = bool(buying and "на оптовом рынке" in buying[1])
    if resells == wholesale:
        return None
    return Seller.RESELLER if resells else Seller.WHOLESALE
