"""Finding a message's template in the catalogues, and filling in its Russian.

A template has `{}` for each of its parts, or `{#}` for a count. The Russian has `{0}` for a part
that is translated in its turn, and `{0:raw}` for one that must stay as it is: a name, a path,
a code.
"""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from tarifnik.language.names import with_names

_PART = re.compile(r"(\{#?\})")
# Between messages that are joined. Words in «» or `` are a document's or a command's.
_JOINTS = tuple(
    re.compile(rf"({joint})(?![^«]*»)(?=(?:[^`]*`[^`]*`)*[^`]*$)")
    for joint in ("  +", " · ", "; ", ": ", ", ", r"\.$|\. ", " [-−+=] ")
)
_BETWEEN_CAPTIONS = _JOINTS[1]
_LONGEST = 5000


class _Template(NamedTuple):
    english: str
    # Its longest words, to pass over it quickly.
    landmark: str
    russian: str


class _Part(str):
    def __format__(self, how: str) -> str:
        return str(self) if how == "raw" else in_russian(str(self))


@cache
def catalogue() -> dict[str, str]:
    found: dict[str, str] = {}
    for file in files(__package__).joinpath("ru").iterdir():
        if file.is_file():
            found |= tomllib.loads(file.read_text("utf-8"))
    return found


@cache
def _templates() -> list[_Template]:
    """Those with the most words of their own come first."""
    templates = (
        _Template(english, max(_PART.split(english)[::2], key=len), russian)
        for english, russian in catalogue().items()
        if _PART.search(english)
    )
    return sorted(templates, key=lambda each: -len(_PART.sub("", each.english)))


@cache
def _pattern(english: str) -> re.Pattern[str]:
    parts = {"{}": "(.*?)", "{#}": r"([-+]?[\d,.]+)"}
    pieces = (parts.get(piece) or re.escape(piece) for piece in _PART.split(english))
    return re.compile("".join(pieces), re.DOTALL)


@lru_cache(maxsize=8192)
def in_russian(text: str) -> str:
    message = text.strip()
    if message != text:
        return text.replace(message, in_russian(message)) if message else text
    if known := catalogue().get(text):
        return known
    if len(text) > _LONGEST or not re.search("[a-z]{2}", text):
        return with_names(text, "ru")
    for english, landmark, russian in _templates():
        match = _pattern(english).fullmatch(text) if landmark in text else None
        if match and (english.startswith("{} (") or not _spans_messages(match)):
            return russian.format(*map(_Part, match.groups()))
    for joint in _JOINTS:
        if len(pieces := joint.split(text)) > 1:
            return "".join(p if index % 2 else in_russian(p) for index, p in enumerate(pieces))
    return with_names(text, "ru")


def _spans_messages(match: re.Match[str]) -> bool:
    """A template that opens with a part would swallow all that is said before it, and one that
    ends with a part the rest of a caption: «…, appendix 1 · supply · ООО …»."""
    opening = match[1] if match.start(1) == 0 else ""
    swallows_caption = _BETWEEN_CAPTIONS.search(match.groups()[-1])
    return bool(swallows_caption) or any(joint.search(opening) for joint in _JOINTS[:4])
