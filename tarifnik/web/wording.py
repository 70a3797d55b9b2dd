"""What the workbench's templates word their text with, beyond the review page's filters."""

import re

from flask import Flask, request

from parsers.regions.names import NAMES
from schema.messages import Message
from tarifnik.language import LANGUAGES, language
from tarifnik.language.catalogue import catalogue
from tarifnik.review.page import wording
from tarifnik.web.bench import bench

# A command in backticks, or a flag.
_COMMAND = re.compile(r"`|(?<!\S)--[a-z{]")


def without_advice(message: Message) -> Message:
    """Less each later clause that names a command: the workbench has a field or a button for it.

    «the copy names no region; give one with --region» ends at the semicolon. Clauses are cut from
    the translated template before its parts are filled in, so a document's words are never cut.
    """
    translations, count = catalogue(language.get()), message.arguments.get("count")
    if message.plural and isinstance(count, int):
        template = translations.ngettext(message.id, message.plural, count)
    else:
        template = message.id and translations.gettext(message.id)
    first, *later = re.split(r"(?=; )", template)
    kept = [first, *(clause for clause in later if not _COMMAND.search(clause))]
    parts = {
        name: without_advice(part) if isinstance(part, Message) else part
        for name, part in message.arguments.items()
    }
    return Message("".join(kept), **parts)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _told(text: str) -> str:
    return sentence(wording.shown(without_advice(text) if isinstance(text, Message) else text))


def regions() -> list[tuple[str, str]]:
    named = [(code, wording.name(code)) for code in NAMES]
    return sorted(named, key=lambda each: each[1].removeprefix("Республика "))


def _choose_language() -> None:
    chosen = request.cookies.get("language", "")
    language.set(chosen if chosen in LANGUAGES else bench().language)


def install(app: Flask) -> None:
    app.before_request(_choose_language)
    wording.install(app.jinja_env)
    app.jinja_env.globals |= {"bench": bench, "regions": regions}
    app.jinja_env.filters |= {"message": _told, "sentence": sentence}
