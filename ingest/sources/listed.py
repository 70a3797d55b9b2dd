"""An act as a source lists it, and the choice by title of what to download."""

import datetime
import re
from dataclasses import dataclass

from parsers.forms import FORMS
from parsers.headings.amendments import AMENDS
from parsers.words.text import flowing, fold
from parsers.words.topics import INDIVIDUAL, foreign_topic
from schema.messages import Message

# Raise it when titles or contents are judged otherwise, so that skipped files are looked at again.
SKIP_RULE = 1
_FEDERAL = re.compile(
    r"\bфас\b|\bфст\b|федеральной антимонопольной|правительства (?:рф|российской)"
)
_OPENS_TITLE = re.compile(r"\bоб? [а-я]{4}")


@dataclass(frozen=True)
class Listed:
    url: str
    title: str
    number: str | None = None
    date: datetime.date | None = None
    published: datetime.date | None = None
    # The size that the source promises.
    size: int | None = None
    # The kind of act and its author, as the link says them.
    issuer: str = ""
    has_zip: bool = False


def reason_to_skip(listed: Listed, *, individual: bool = False) -> Message | None:
    """Only a title that is plainly another's keeps an act out. The content decides the rest."""
    title = flowing(fold(listed.title))
    if _FEDERAL.search(flowing(fold(listed.issuer))):
        return Message("a federal document")
    if topic := foreign_topic(listed.title):
        return (
            None
            if individual and topic == INDIVIDUAL
            else Message("it is about {topic}", topic=topic)
        )
    ours = any(re.search(form.title_words, title) for form in FORMS)
    vague = re.search(r"тариф|\bцен", title) or (listed.number and not _OPENS_TITLE.search(title))
    # «Скачать», «Приказ № 5»: under three words, a link's text is no title.
    is_title = re.search(r"[а-я]{4}.* .*[а-я]{4}.* ", title)
    if ours or vague or AMENDS.search(title) or not is_title:
        return None
    return Message("its title has nothing of electricity tariffs")
