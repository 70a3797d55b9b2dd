"""What the templates say with: the reader's language, and names in place of codes."""

import re
from datetime import date

from flask import Flask, request

from tarifnik.answers.rows import cite, period_text
from tarifnik.language import LANGUAGES, language, say, translated
from tarifnik.language.names import names, number_text, with_names
from tarifnik.review.page import typeset
from tarifnik.web.bench import bench

# «; state it with `correct --number`». The workbench has a field for that.
_ADVICE = re.compile(r"[;.] (?:см\. )?[^;.`]*(?:`|(?<!\S)--[a-z])(?:[^;]|;(?=[^(]*\)))*")


def worded(text: object) -> str:
    """A code, a date or a message from below, for a person who has no terminal."""
    plain = "" if text is None else str(text)
    if known := names(language.get()).get(plain):
        return known
    return with_names(plain, "en") if language.get() == "en" else translated(plain)


def without_advice(message: str) -> str:
    if language.get() == "ru":  # Only a whole message has a template.
        return _ADVICE.sub("", worded(message))
    return worded(_ADVICE.sub("", message))


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def number(amount: object) -> str:
    text = "" if amount is None else str(amount)
    return number_text(text, language.get()) if re.fullmatch(r"[-+]?\d+(\.\d+)?", text) else text


def regions() -> list[tuple[str, str]]:
    named = [(code, name) for code, name in names(language.get()).items() if code[:3] == "RU-"]
    return sorted(named, key=lambda each: each[1].removeprefix("Республика "))


def _choose_language() -> None:
    chosen = request.cookies.get("language")
    language.set(chosen if chosen in LANGUAGES and chosen else bench().language)


def install(app: Flask) -> None:
    app.before_request_funcs.setdefault(None, []).insert(0, _choose_language)
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals |= {
        "_": say,
        "language": language.get,
        "bench": bench,
        "regions": regions,
        "today": date.today,
        "period": lambda start, end: worded(period_text(start, end)),
    }
    app.jinja_env.filters |= {
        "name": worded,
        "message": lambda text: sentence(without_advice(text)),
        "sentence": sentence,
        "number": number,
        "cite": lambda row: worded(cite(row)),
        "formula": typeset.formula,
        "scripts": typeset.with_scripts,
    }
