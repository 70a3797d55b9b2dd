"""A message in a language: its id found in the gettext catalogue, and its arguments filled in."""

import gettext
import re
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter

from schema.messages import Argument, Message, Named
from tarifnik.language.names import day_text, names, number_text

DOMAIN, FOLDER = "tarifnik", Path(__file__).parent
# A command in backticks, or a flag.
_COMMAND = re.compile(r"`|(?<!\S)--[a-z{]")
_APPENDIX_PARTS = ("appendix", "label")
# By a message's id and the parts that could not be read.
_WITH_UNKNOWN_PARTS: dict[tuple[str, ...], str] = {
    ("№ {number} of {date}", "number"): Message("(no number) of {date}"),
    ("№ {number} of {date}", "date"): Message("№ {number} (no date)"),
    ("№ {number} of {date}", "date", "number"): Message("(no number or date)"),
    ("from {day}", "day"): Message("from a day that is not stated"),
}


@cache
def catalogue(language: str) -> gettext.NullTranslations:
    """English has none: the ids are its text."""
    return gettext.translation(DOMAIN, FOLDER, [language], fallback=True)


def in_language(message: Message, language: str) -> str:
    """With codes by their names, and dates and numbers as that language writes them."""
    template, parts = _template(message, language)
    return _Filler(language).vformat(template, (), parts) if message.arguments else template


def less_advice(message: Message, language: str) -> Message:
    """Less each later clause that names a command, for a reader who has no command line.

    «the copy names no region; give one with --region» ends at the semicolon. Clauses are cut from
    the translated template before its parts are filled in, so a document's words are never cut.
    """
    template, parts = _template(message, language)
    first, *later = re.split(r"(?=; )", template)
    kept = [first, *(clause for clause in later if not _COMMAND.search(clause))]
    for name, part in parts.items():
        if isinstance(part, Message):
            parts[name] = less_advice(part, language)
    return Message("".join(kept), **parts)


def _template(message: Message, language: str) -> tuple[str, dict[str, Argument]]:
    """The translated template and its parts, with words for any that is stored as "?"."""
    parts: dict[str, Argument] = dict(message.arguments)
    unknown = tuple(sorted(name for name, part in parts.items() if part == "?"))
    parts |= {name: Message("with no number") for name in unknown if name in _APPENDIX_PARTS}
    id, count = _WITH_UNKNOWN_PARTS.get((message.id, *unknown), message.id), parts.get("count")
    if message.plural and isinstance(count, int):
        return catalogue(language).ngettext(id, message.plural, count), parts
    # The empty id is the catalogue's own header.
    return id and catalogue(language).gettext(id), parts


class _Filler(Formatter):
    def __init__(self, language: str) -> None:
        self._language = language

    def format_field(self, value: object, format_spec: str) -> str:
        match value:
            case Message():
                return format(in_language(value, self._language), format_spec)
            case Named():
                return format(names(self._language).get(value, value), format_spec)
            case date():
                return day_text(format(value, format_spec), self._language)
            # A bare integer may be a year, so its thousands are set apart only if the id says so.
            case Decimal() | int() if isinstance(value, Decimal) or "," in format_spec:
                return number_text(format(value, format_spec.replace(",", "")), self._language)
        return format(value, format_spec)
