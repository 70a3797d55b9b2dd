"""What a printed symbol can mean. This offers candidates; only context may choose among them."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

import regex

from parsers.formulas.tokens import Symbol
from parsers.words.groups import find_power_groups
from parsers.words.text import FOOTNOTE, fold
from schema.codes import RUSSIAN, PowerGroup, Rate
from schema.components import SELLING_COSTS, SPECS, Component
from schema.messages import Message

C = Component
# A left side names a rate; a term names a component.
Sense = Component | Rate

# Only the part in brackets may be misspelt, by one letter, or by two if it is long.
# What stands outside tells one symbol from another and must be exact.
SPELLINGS: dict[str, tuple[Sense, ...]] = {
    "[КРЦЭ]М": (Rate.ENERGY,),
    "[КРЦЭМ],Э": (Rate.ENERGY,),
    "[КРЦЭМ],Э1": (Rate.ENERGY,),
    "[КРЦЭМ],Э2": (Rate.OVER,),
    "[КРЦЭМ],Э3": (Rate.UNDER,),
    "[КРЦЭМ],Э4": (Rate.IMBALANCE,),
    "[КРЦЭМ],М": (Rate.CAPACITY,),
    "[КРЦЭМ],С": (Rate.MAINTENANCE,),
    "[СВРЦ]ЭМ": (C.WHOLESALE_AVERAGE,),
    "[СВРЦЭ],БР": (C.WHOLESALE_HOURLY,),
    "[СВРЦЭ,план_опт]": (C.WHOLESALE_PLANNED,),
    "[СВРЦ]Э+": (C.WHOLESALE_OVER,),
    "[СВРЦ]Э-": (C.WHOLESALE_UNDER,),
    "СВРЦЭ": (C.WHOLESALE_OVER, C.WHOLESALE_UNDER),
    "[СВРЦ]М": (C.WHOLESALE_CAPACITY,),
    "[факт,небаланс]": (C.IMBALANCE,),
    "[розн_ген]": (C.RETAIL_GENERATION,),
    "[РЭК,средневзвеш]": (C.RETAIL_GENERATION_COST,),
    "СЕТ": (C.GRID_SINGLE_RATE,),
    "СЕТ,П": (C.GRID_LOSSES,),
    "СЕТ,С": (C.GRID_MAINTENANCE,),
    "[пот_ЕНЭС]": (C.FEDERAL_GRID_LOSSES,),
    "[сод_ЕНЭС]": (C.FEDERAL_GRID_MAINTENANCE,),
    "НТПЭ": (C.FEDERAL_LOSS_NORM,),
    "ПУ": (C.INFRASTRUCTURE_FEE,),
    "СН": (C.SALES_COST,),
    "СН,Э": (C.SALES_COST,),
    "СН,ЭМ": (C.SALES_COST,),
    "СН,Э1": (C.SALES_COST,),
    "СН,Э2": (C.SALES_COST_OVER,),
    "СН,Э3": (C.SALES_COST_UNDER,),
    "СН,Э4": (C.SALES_COST_IMBALANCE,),
    "СН,М": (C.SALES_COST_CAPACITY,),
    "Э,[доведение]": (C.LEVELLING_ENERGY,),
    "М,[доведение]": (C.LEVELLING_CAPACITY,),
    "доведение": (C.LEVELLING_ENERGY, C.LEVELLING_CAPACITY),
}

# Э, З, 3 and Е are one shape to a recogniser, and no two names differ by that alone.
_SAME_SHAPE = str.maketrans("з3е0", "эээо")
# A longer one is no misspelling of ours, and would be slow to compare.
_LONGEST_SCRIPT = 40
_INDEX_LETTERS = "jmhzinтмнпийг"
_DIGIT_TWINS = {"а": "4", "з": "3", "б": "6", "l": "1"}


@dataclass(frozen=True)
class SymbolMatch:
    meanings: frozenset[Sense] = frozenset()
    # More than one, or `power_certain` false, needs a label or a description to settle it.
    power_groups: frozenset[PowerGroup] = frozenset()
    power_certain: bool = True
    consumer_group: int | None = None
    zonal: bool = False
    repairs: tuple[Message, ...] = ()


def _shape(name: str) -> str:
    folded = fold(name).translate(_SAME_SHAPE)
    # A hyphen inside a name is a separator (розн-ген); at its end it is a minus.
    return re.sub(r"[\s,._;:'`]|-(?!\s*$)", "", folded)


def _compile(spelling: str) -> tuple[str, regex.Pattern[str] | None]:
    shape = _shape(spelling)
    exact = shape.replace("[", "").replace("]", "")
    if "[" not in shape:
        return exact, None
    head, stem, tail = (regex.escape(part) for part in re.split(r"[][]", shape))
    return exact, regex.compile(f"{head}(?:{stem}){{e<={2 if len(stem) > 8 else 1}}}{tail}")


_NAMES = [(*_compile(spelling), re.sub(r"[][]", "", spelling)) for spelling in SPELLINGS]
_MEANINGS = {re.sub(r"[][]", "", spelling): meanings for spelling, meanings in SPELLINGS.items()}
_POWER_SHAPES = {
    group: regex.compile(f"(?:{''.join(fold(RUSSIAN[group]).split())}){{e<=2}}")
    for group in PowerGroup
}
_OWN_COST = regex.compile(r"(?:сбыт){e<=1}а?(?:(?:э?со){e<=1})?|э?со")


def names_like(text: str, *, misspelt: bool) -> list[str]:
    """The names in the vocabulary that a script may be: the exact one, else all near ones."""
    shape = _shape(text)
    exact = [name for own, _, name in _NAMES if own == shape]
    if exact or not misspelt or len(shape) > _LONGEST_SCRIPT:
        return exact
    return [name for _, near, name in _NAMES if near and near.fullmatch(shape)]


@lru_cache(maxsize=4096)
def read_symbol(symbol: Symbol) -> SymbolMatch:
    for misspelt in (False, True):
        for name, index, moved in _arrangements(symbol):
            if names := names_like(name, misspelt=misspelt):
                repairs = [moved] if moved else []
                if len(names) == 1 and "".join(name.split()) != names[0]:
                    repairs.append(_read_as(name, names[0]))
                meanings = frozenset(meaning for each in names for meaning in _MEANINGS[each])
                match = SymbolMatch(meanings, repairs=(*repairs, *_base_repairs(symbol, meanings)))
                return _with_index(match, index)
    return SymbolMatch()


def _arrangements(symbol: Symbol) -> list[tuple[str, str, Message | None]]:
    """Where the name and the index may stand, and the repair that says so. As printed is first."""
    sup = FOOTNOTE.sub("", symbol.sup).strip()
    if _shape(symbol.base) == _shape("НТПЭ"):  # The one symbol with no scripts.
        return [(symbol.base, "", None)]
    if not (symbol.sup or symbol.sub) or len(symbol.base) > 2:
        return []
    unmarked = re.sub(r"(\s\d|(?<![эЭ3З])\d)\)?$", "", sup)
    # «СН,Э 3» may be Э3 or a footnote. No family tells them apart, so the mark is tried last.
    return [
        (sup, symbol.sub, None),
        (symbol.sub, sup, Message("name moved down in {symbol}", symbol=symbol)),
        (unmarked, symbol.sub, Message("footnote mark dropped in {symbol}", symbol=symbol)),
    ]


def _base_repairs(symbol: Symbol, meanings: frozenset[Sense]) -> list[Message]:
    bases = {SPECS[m].base if isinstance(m, Component) else "Ц" for m in meanings}
    if symbol.base in bases or not (symbol.sup or symbol.sub):
        return []
    lost = Message("a lost letter read as {letter}", letter=min(bases))
    return [_read_as(symbol.base, min(bases)) if symbol.base else lost]


def _read_as(text: str, meant: str) -> Message:
    return Message("{text} read as {meant}", text=text, meant=meant)


def _with_index(match: SymbolMatch, index: str) -> SymbolMatch:
    """The index tells zonal from average, a markup from a selling cost, and levelling's group."""
    folded = "".join(fold(index).split())
    meanings = match.meanings
    if any(isinstance(m, Component) and SPECS[m].by_consumer_group for m in meanings):
        return _with_consumer_group(match, folded)
    if meanings & SELLING_COSTS:
        return _with_power_group(match, folded)
    zonal = "z" in folded
    if zonal and C.WHOLESALE_AVERAGE in meanings:
        meanings = meanings - {C.WHOLESALE_AVERAGE} | {C.WHOLESALE_ZONAL}
    return replace(match, meanings=meanings, zonal=zonal)


def _with_consumer_group(match: SymbolMatch, index: str) -> SymbolMatch:
    group = re.fullmatch(
        rf"(?:[{_INDEX_LETTERS}][,.]?)*(\d{{1,2}}|[{''.join(_DIGIT_TWINS)}])", index
    )
    if not group:
        return match
    digits = _DIGIT_TWINS.get(group[1], group[1])
    repair = Message("group {text} read as {number}", text=group[1].upper(), number=digits)
    repairs = () if digits == group[1] else (repair,)
    return replace(match, consumer_group=int(digits) or None, repairs=match.repairs + repairs)


def _with_power_group(match: SymbolMatch, index: str) -> SymbolMatch:
    words = re.sub(rf"(^|[,.])[{_INDEX_LETTERS}]{{1,3}}(?=[,.]|$)|[,._]", "", index)
    if not words or _OWN_COST.fullmatch(words):
        repairs = () if words in ("", "сбытэсо", "сбытсо") else (_read_as(index, "сбыт,ЭСО"),)
        return replace(match, repairs=match.repairs + repairs)
    groups = frozenset(find_power_groups(words))
    certain = bool(groups)
    if not groups and len(words) < _LONGEST_SCRIPT:
        groups = frozenset(g for g, near in _POWER_SHAPES.items() if near.fullmatch(words))
    if not groups:
        return SymbolMatch()
    meanings = {C.GUARANTEEING_MARKUP if m is C.SALES_COST else m for m in match.meanings}
    return replace(match, meanings=frozenset(meanings), power_groups=groups, power_certain=certain)
