"""Whose act this is and where it applies, told apart from the regions that it merely mentions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from parsers.regions import regions_hinted
from parsers.regions.mentions import RegionMention, mentions, regions_named
from parsers.regions.names import CITIES, JOINT, NAMES, PART_OF, in_order
from parsers.words.text import flowing, fold
from schema.messages import Message, Named
from schema.records import Act, Appendix

# ПАО «Россети Кубань», but not a quoted title: «Об установлении…».
_QUOTED_NAME = re.compile(
    r"""(?:\bнао\s*)?(?<!\w)[«"](?!об?\s|приложени|един|тариф|сбытов|цены)
    [а-яa-z][^«»"]{0,80}(?:[»"]|(?=«))""",
    re.VERBOSE,
)
# «(без автономных округов)» may stand in the middle of a list.
_EXCEPTION = re.compile(r"\((?:без|кроме|за исключением)\b[^)]*\)")
# An address, or a stamp: «Зарегистрирован в Минюсте по Архангельской области и Ненецкому округу».
_ADDRESS = re.compile(
    r"\b(?:\d{6}\b|адрес|(?:ул|пл|пер|наб|просп)\.|улица|пр-к?т|проспект|б-р|зарегистрир).*"
)
# What stands before a name or between two of them.
_JOINS = re.compile(r"[\s,()]*(?:и|а также|включая|в том числе)?\s*(?:в |на территории )?")
_LEAD = 60  # So many characters before a region's name tell why it is named.
_APPLIES = re.compile(r"\b(?:сетям|территори\w+|потребител\w+|покупател\w+|границах|в|по|для) $")
_EXCLUDES = re.compile(r"\b(?:без|кроме|исключением|исключая) (?:\w+ ){0,2}$")
_COMPANY = re.compile(r"\b(?:ооо|[поз]?ао|[гм]уп) (?:\w{4,} )?$")
_NOMINATIVE = re.compile(r"(?:область|москва|петербург|спб)$")


@dataclass(frozen=True)
class Territory:
    """The act is filed under the first of `regions`. With none, `remark` says why."""

    regions: tuple[str, ...] = ()
    remark: Message | None = None


@dataclass
class _List:
    """Regions named one after another, and the words that lead up to them."""

    lead: str
    codes: set[str]


def find_territory(letterhead: str, titles: list[str], prose: str, listed: str | None) -> Territory:
    """`listed` is the region of the source that the document came from."""
    signers = (
        _named(_ADDRESS.sub("", fold(letterhead)))
        or {code for title in titles for code in _stated(title, set())}
        or _named(" ; ".join(titles))
        or _named(_ADDRESS.sub("", fold(prose)))
    )
    if not signers:
        return _by_place(letterhead, listed)
    stated = {code for title in titles for code in _stated(title, signers)}
    if regions := _agreed(signers, stated, letterhead):
        return Territory(in_order(regions))
    if listed in signers and stated <= signers and not stated - {listed}:
        return Territory((listed,))
    return _in_doubt(signers | stated)


def _agreed(signers: set[str], stated: set[str], letterhead: str) -> set[str]:
    """The act's regions, if those that its titles state are ones that its regulator serves."""
    for group in JOINT:
        if signers == set(group) and stated <= signers:
            return signers
        if signers == {group[0]} and signers <= stated <= set(group):
            return stated
    if len(signers) == 1:
        return signers if stated <= signers else set()
    # Other regions share an act only where both the letterhead and a title say so.
    return stated if stated <= _named(letterhead) else set()


def _by_place(letterhead: str, listed: str | None) -> Territory:
    """With no name, the place of signing tells. Oblasts' acts are signed in the two cities too."""
    text = _QUOTED_NAME.sub("", fold(letterhead))
    places = regions_hinted(text) or regions_named(text)
    if listed and (listed in places or places <= set(CITIES)):
        return Territory((listed,))
    if len(places) > 1:
        return _in_doubt(places)
    if not places:
        return Territory(remark=Message("the copy names no region; give one with --region"))
    (code,) = places
    return Territory(
        (code,),
        Message("the region, {region}, is taken from the place of signing", region=Named(code)),
    )


def _in_doubt(codes: set[str]) -> Territory:
    named, *others = (f"{code} ({NAMES[code].official})" for code in in_order(codes))
    for other in others:
        named = Message("{one} and {other}", one=named, other=other)
    return Territory(remark=Message("the copy names {named}; choose with --region", named=named))


def in_its_regions(appendix: Appendix, act: Act) -> Appendix:
    """An appendix of an act for several regions is for all, unless a title names fewer."""
    if not act.regions:
        return appendix
    served = set(act.regions)
    stated = (_stated(title, served) & served for title in (appendix.title, act.title))
    regions = in_order(next(filter(None, stated), served))
    return appendix if regions == (act.region,) else appendix.but(regions=regions)


def _named(text: str) -> set[str]:
    return {code for each in _lists(text) for code in each.codes}


def _stated(title: str, signers: set[str]) -> set[str]:
    """Where a title says that the tariffs apply: «по сетям …», «на территории …»."""
    lists = [
        each.codes
        for each in _lists(title)
        if _APPLIES.search(each.lead) or (len(each.codes) > 1 and each.codes & signers)
    ]
    return set().union(*([codes for codes in lists if codes & signers] or lists))


def _lists(text: str) -> Iterator[_List]:
    text = flowing(_EXCEPTION.sub("", _QUOTED_NAME.sub("«»", flowing(fold(text)))))
    found = mentions(text)
    lists: list[_List] = []
    for before, mention in zip((None, *found), found, strict=False):
        lead = text[before.end if before else 0 : mention.start][-_LEAD:]
        if _only_locates(mention, before, lead, text, {each.code for each in found}):
            continue
        if lists and before and before.code in lists[-1].codes and _continues(lead):
            lists[-1].codes.add(mention.code)
        else:
            lists.append(_List(lead, {mention.code}))
    for each in lists:
        if not (_EXCLUDES.search(each.lead) or _COMPANY.search(each.lead)):
            yield each


def _continues(lead: str) -> bool:
    """A dash joins two names of one region: «округа - Югры»."""
    return lead.strip() == "-" or bool(_JOINS.fullmatch(lead))


def _only_locates(
    mention: RegionMention, before: RegionMention | None, lead: str, text: str, named: set[str]
) -> bool:
    """«г. Москва» as a place of signing, or the oblast that an okrug lies in."""
    nominative = _NOMINATIVE.search(text[mention.start : mention.end])
    if mention.code in CITIES:
        return bool(nominative and not _APPLIES.search(lead))
    okrugs = [code for code in named if PART_OF.get(code) == mention.code]
    follows = before and before.code in okrugs and not lead.strip(" (")
    return len(okrugs) == 1 and bool(nominative or follows)
