"""The regions. Each is known by its names; one with quirks or default sources has a module here."""

import re
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from parsers.regions.base import Region
from parsers.regions.mentions import capitals_named, regions_called, regions_named
from parsers.regions.names import NAMES
from parsers.words.text import fold
from schema.errors import UsageError
from schema.messages import Message

_KINDS = ("область", "край", "республика", "автономный", "автономная", "округ", "город")


@cache
def modules() -> dict[str, Region]:
    """Each module's `REGION`, so that adding a region is adding a file."""
    found = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    return {module.REGION.code: module.REGION for module in found if hasattr(module, "REGION")}


def region(code: str) -> Region:
    return modules().get(code) or Region(code)


def regions_hinted(folded: str) -> set[str]:
    """By weaker evidence than a name: a capital, or a landmark that a module declares."""
    return capitals_named(folded) | {
        code
        for code, module in modules().items()
        if any(re.search(landmark, folded) for landmark in module.landmarks)
    }


def typed_region(text: str) -> str:
    """The code for what was typed: RU-PRI, pri, Primorsky, Приморский, Приморье, ЕАО, Тверь."""
    typed = " ".join(text.lower().replace("ё", "е").split())
    for code in (typed.upper(), f"RU-{typed.upper()}"):
        if code in NAMES:
            return code
    names = {code: [row.english.lower(), row.official.lower()] for code, row in NAMES.items()}
    stem = re.sub(r"(?<=\w{5})(ье|ия)$", "", typed)
    starts = re.compile(rf"(?<![\w-]){re.escape(stem)}")
    found = (
        {code for code, both in names.items() if typed in both}
        or regions_called(fold(typed))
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
        choices = ", ".join(f"{code} ({NAMES[code].official})" for code in sorted(found))
        raise UsageError(
            Message("the region {text!r} is ambiguous: {choices}", text=text, choices=choices)
        )
    raise UsageError(
        Message(
            "{text!r} is no region; give its ISO 3166-2 code, such as RU-PRI, or its name",
            text=text,
        )
    )
