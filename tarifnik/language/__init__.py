"""Russian and English for whatever a person reads.

The code speaks English, and findings are stored in it. So a message is translated where it is
shown, by the catalogue's template that it fits. JSON and CSV never pass through here.
"""

import locale
import os
import sys
from contextvars import ContextVar

from schema.errors import UsageError
from schema.messages import Message

LANGUAGES = ("ru", "en")
language: ContextVar[str] = ContextVar("language", default="en")


def system_language() -> str:
    names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "ru" if name.lower().startswith("ru") else "en"


def chosen_language(asked: str | None) -> str | None:
    name = (asked or os.environ.get("TARIFNIK_LANG") or "").strip().lower()
    if name and name not in LANGUAGES:
        raise UsageError(f"{name!r} is no language; choose ru or en")
    return name or None


def terminals_language() -> str:
    """A pipe gets English, since a program may be reading it."""
    return system_language() if sys.stdout.isatty() else "en"


def translated(text: str) -> str:
    if language.get() == "en":
        return text
    if isinstance(text, Message):
        from tarifnik.language.catalogue import in_language

        return in_language(text, language.get())
    from tarifnik.language.russian import in_russian

    return in_russian(text)


def say(template: str, *parts: object) -> str:
    """A page's own sentence. Its parts are worded already."""
    if language.get() == "ru":
        from tarifnik.language.russian import catalogue

        template = catalogue().get(template, template).replace(":raw", "")
    return template.format(*parts)
