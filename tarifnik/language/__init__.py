"""Russian and English for whatever a person reads.

The code speaks English. A `Message` is translated where it is shown, by its id in the gettext
catalogue. JSON and CSV never pass through here.
"""

import locale
import os
import sys
from contextvars import ContextVar

from schema.errors import UsageError
from schema.messages import Argument, Message
from tarifnik.language.catalogue import in_language, less_advice

LANGUAGES = ("ru", "en")
language: ContextVar[str] = ContextVar("language", default="en")


def system_language() -> str:
    names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "ru" if name.lower().startswith("ru") else "en"


def chosen_language(asked: str | None) -> str | None:
    name = (asked or os.environ.get("TARIFNIK_LANG") or "").strip().lower()
    if name and name not in LANGUAGES:
        raise UsageError(Message("«{name}» is no language; choose ru or en", name=name))
    return name or None


def terminals_language() -> str:
    """A pipe gets English, since a program may be reading it."""
    return system_language() if sys.stdout.isatty() else "en"


def translated(text: Argument) -> str:
    """A plain `str` is not ours to translate. English keeps its codes, which a program may read."""
    if language.get() == "en":
        return str(text)
    return in_language(Message("{text}", text=text), language.get())


def for_a_workbook(text: Argument) -> str:
    """Translated, and with no advice to run a command: a workbook is passed on to others."""
    if isinstance(text, Message) and language.get() != "en":
        text = less_advice(text, language.get())
    return translated(text)
