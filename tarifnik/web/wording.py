"""What the workbench's templates word their text with, beyond the review page's filters."""

import re

from flask import Flask, request

from parsers.regions.names import NAMES
from schema.messages import Message
from tarifnik.language import LANGUAGES, language
from tarifnik.language.catalogue import less_advice
from tarifnik.review.page import wording
from tarifnik.web.bench import bench

# «load.csv: row 3: …» begins with a file's name, which keeps its case.
_FILE_FIRST = re.compile(r"[^:;,«]*\.[A-Za-z]{3,4}[:,] ")


def without_advice(message: Message) -> Message:
    """The workbench has a field or a button for what a command does."""
    return less_advice(message, language.get())


def sentence(text: str) -> str:
    return text if _FILE_FIRST.match(text) else text[:1].upper() + text[1:]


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
