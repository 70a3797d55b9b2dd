"""The filters and functions by which a template, here or in the workbench, words its text.

Each gives plain text in the reader's language, which the template then escapes.
"""

import re
from decimal import Decimal

from jinja2 import Environment, Undefined

from schema.messages import Argument, Message, Named, counted
from schema.places import place_message
from tarifnik.answers.rows import cite, period_text, stored_day, whose
from tarifnik.language import language
from tarifnik.language.catalogue import in_language
from tarifnik.language.columns import correction_note
from tarifnik.language.names import number_text
from tarifnik.review.page import typeset

_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")


def shown(value: Argument | None) -> str:
    """By its type, as any part of a message is: plain text stays as it is."""
    if value is None or isinstance(value, Undefined):
        return ""
    return in_language(Message("{value}", value=value), language.get())


def name(code: str | None) -> str:
    return shown(Named(code or ""))


def number(amount: Argument | None) -> str:
    """A stored figure. Whatever stands in place of one, such as a dash, is shown as any text."""
    text = format(amount, "f") if isinstance(amount, Decimal) else str(amount)
    return number_text(text, language.get()) if _NUMBER.fullmatch(text) else shown(amount)


def _gettext(id: str, /, **parts: Argument) -> str:
    return shown(Message(id, **parts))


def _ngettext(singular: str, plural: str, count: int, /, **parts: Argument) -> str:
    return shown(counted(singular, plural, count, **parts))


def install(environment: Environment) -> None:
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.add_extension("jinja2.ext.i18n")
    environment.globals |= {
        "gettext": _gettext,
        "ngettext": _ngettext,
        "language": language.get,
        "period": lambda start, end: shown(period_text(start, end)).replace("..", " – "),
        "whose": whose,
        "left_side": typeset.left_side,
    }
    environment.filters |= {
        "shown": shown,
        "name": name,
        "number": number,
        "day": lambda text: shown(stored_day(text) if text else None),
        "place": lambda text: shown(place_message(text or "")),
        "correction": lambda text: shown(correction_note(text or "")),
        "cite": lambda row: shown(cite(row)),
        "formula": typeset.formula,
        "symbol": typeset.symbol,
        "scripts": typeset.with_scripts,
    }
