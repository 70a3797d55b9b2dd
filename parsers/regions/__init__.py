"""The regions. Any is known by its name; one with quirks or default sources has a module here."""

import re
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from parsers.regions.base import Region
from parsers.regions.names import NAMES
from parsers.text import fold
from schema.errors import UsageError

_KINDS = ("область", "край", "республика", "автономный", "автономная", "округ", "город")


@cache
def modules() -> dict[str, Region]:
    """Each module's `REGION`, so that adding a region is adding a file."""
    found = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    return {module.REGION.code: module.REGION for module in found if hasattr(module, "REGION")}


def region(code: str) -> Region:
    return modules().get(code) or Region(code)


def _declined(word: str) -> str:
    """A pattern for a word in any case: область, области; Приморский, Приморского."""
    stem = re.sub(r"(ая|ий|ый|[аяьй])$", "", word) if word.isalpha() or "-" in word else word
    return re.escape(stem) + (r"[а-я]{0,3}" if stem != word or word[-1] in "гд" else "")


@cache
def _names() -> re.Pattern[str]:
    patterns = []
    for code, (_, russian) in NAMES.items():
        words = fold(re.sub(r" \(.*", "", russian)).split()
        pattern = r"\s+".join(map(_declined, words))
        patterns.append(f"(?P<{code.replace('-', '_')}>{pattern})")
    return re.compile(rf"(?<![\w-])(?:{'|'.join(patterns)})\b")


def regions_named(folded: str) -> set[str]:
    return {str(match.lastgroup).replace("_", "-") for match in _names().finditer(folded)}


def regions_hinted(folded: str) -> set[str]:
    return {
        code
        for code, module in modules().items()
        if any(re.search(landmark, folded) for landmark in module.landmarks)
    }


def typed_region(text: str) -> str:
    """The code for what a person typed: RU-PRI, pri, Primorsky, Приморский, Приморье, ЕАО."""
    typed = " ".join(text.lower().replace("ё", "е").split())
    for code in (typed.upper(), f"RU-{typed.upper()}"):
        if code in NAMES:
            return code
    names = {code: [name.lower() for name in both] for code, both in NAMES.items()}
    stem = re.sub(r"(?<=\w{5})(ье|ия)$", "", typed)
    starts = re.compile(rf"(?<![\w-]){re.escape(stem)}")
    found = (
        {code for code, both in names.items() if typed in both}
        or {
            code
            for code, both in names.items()
            if len(typed) > 2 and typed not in _KINDS and any(map(starts.search, both))
        }
        or regions_named(fold(text))
        or regions_hinted(fold(text))
    )
    if len(found) == 1:
        return found.pop()
    if found:
        choices = ", ".join(f"{code} ({NAMES[code][1]})" for code in sorted(found))
        raise UsageError(f"the region {text!r} is ambiguous: {choices}")
    raise UsageError(
        f"{text!r} is no region; give its ISO 3166-2 code, such as RU-PRI, or its name"
    )
