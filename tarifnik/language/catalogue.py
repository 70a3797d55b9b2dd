"""A message in a language: its id found in the gettext catalogue, and its arguments filled in."""

import gettext
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter

from schema.messages import Message, Named
from tarifnik.language.names import day_text, names, number_text

DOMAIN, FOLDER = "tarifnik", Path(__file__).parent


@cache
def catalogue(language: str) -> gettext.NullTranslations:
    """English has none: the ids are its text."""
    return gettext.translation(DOMAIN, FOLDER, [language], fallback=True)


def in_language(message: Message, language: str) -> str:
    """With codes by their names, and dates and numbers as that language writes them."""
    count = message.arguments.get("count")
    if message.plural and isinstance(count, int):
        template = catalogue(language).ngettext(message.id, message.plural, count)
    else:
        # The empty id is the catalogue's own header.
        template = message.id and catalogue(language).gettext(message.id)
    return (
        _Filler(language).vformat(template, (), message.arguments)
        if message.arguments
        else template
    )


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
