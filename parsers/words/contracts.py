"""The contract that a title's prices are for, and whether they include VAT."""

import re

from parsers.words.text import flowing, fold
from schema.codes import Contract

_VAT_REACH = 25  # Enough characters for «в том числе с учетом» before «НДС».


def read_contract(text: str) -> Contract | None:
    folded = flowing(fold(text))
    federal = re.search(r"един\w+ национальн|\bенэс\b", folded)
    if federal and not re.search(r"не входящ|за исключением потребител", folded):
        return Contract.SUPPLY_FEDERAL_GRID
    supply = bool(re.search(r"договор\w* энергоснабжени", folded))
    purchase = bool(re.search(r"купл[а-я] ?-? ?продаж", folded))
    if supply == purchase:
        return None
    return Contract.SUPPLY if supply else Contract.PURCHASE


def vat_included(folded: str) -> bool | None:
    mentions = re.finditer(r"ндс|налога на добав", folded)
    words = "\n".join(folded[max(0, each.start() - _VAT_REACH) : each.end()] for each in mentions)
    if re.search(r"\b(?:с|включая|в\s+том\s+числе)\s+(?:учетом\s+)?(?:ндс|налога)", words):
        return True
    return False if re.search(r"без\s+(?:учета\s+)?(?:ндс|налога)", words) else None
