"""The text of one cell or line, with its LaTeX, stray HTML and Markdown marks, to runs."""

import html
import re
from collections.abc import Iterator
from functools import lru_cache

from ingest.readers.markup.asides import OBJECT, points
from ingest.readers.markup.latex import latex_runs
from parsers.layout import PICTURE, Embedded, Run, Script
from schema.messages import Message

_GROUP = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_MARKUP = re.compile(
    rf"""(?:
      \$\$(?P<display>[^$]++)\$\$ | \$(?P<math>[^$]++)\$
    | \\[(\[](?P<bracketed>(?:[^\\]|\\[^()\[\]])++)\\[)\]]
    | (?P<bare>(?:\\[A-Za-z]++(?:{_GROUP})?|[_^]{_GROUP}|(?<=[^\W_])_[a-z](?=\^))
        (?:[_^](?:{_GROUP}|[a-z]))*+)
    | \^(?P<caret>[А-Яа-я][\w,]*+[+-]?)
    | (?P<picture><img\b[^<>]*+>|!\[[^\[\]]*+\]\([^()]*+\))
    | (?P<part><(?:iframe|object|embed|svg|canvas)\b[^<>]*+>)
    | <(?P<closing>/)?(?P<tag>[A-Za-z][A-Za-z0-9]*+)(?:\s[^<>]*+)?/?>
    | (?<![<*])\*\*(?![*>]) | \\(?P<escaped>[^\w\s]|_))""",
    re.VERBOSE,
)
# What a legal database leaves of a picture when its page is copied as text.
_PLACEHOLDER = re.compile(r"Рисунок \d+")
# The address of a picture that stands, in a transcript, for what its reader left out.
LEFT_OUT = "(left-out)"
_HEADING = re.compile(r"\s*(?:#{1,6}|>) ")
# `_MARKUP` is slow to search with, so it is tried only at these characters.
_OPENS_MARKUP = re.compile(r"[$\\<!*^_]")
_TAG_SCRIPTS = {"sub": Script.SUBSCRIPT, "sup": Script.SUPERSCRIPT}
_BREAKS = {"p", "br", "div", "li"}
# Bold text may run over several lines, but not past a blank line or the end of a cell.
_STARS = re.compile(
    r"""(?P<bold>(?<![\w*»)])\*\*(?=[^\s*])(?:[^*\t\n]|\*(?!\*)|\n(?!\s*[\n*])){1,4000}+\*\*)
    | (?<![<*\\])\*\*(?![*>])""",
    re.VERBOSE,
)


def has_two_star_note(text: str) -> bool:
    """Whether a line or a sentence opens with a «**» that begins no bold text."""
    lone = (match.start() for match in _STARS.finditer(text) if not match["bold"])
    return "**" in text and any(text[at - 1] == "\n" or text[at - 2 : at] == ". " for at in lone)


def with_stars_kept(text: str) -> str:
    """With each «**» escaped that is a note's mark, as in «0,54**», and not Markdown's."""
    return _STARS.sub(lambda match: match["bold"] or r"\*\*", text)


# A form's prose and formulas are repeated in every category, and from act to act.
@lru_cache(maxsize=4096)
def inline_runs(text: str) -> tuple[Run, ...]:
    text = _PLACEHOLDER.sub(PICTURE, text)
    heading = _HEADING.match(text)
    return tuple(_runs(text[heading.end() :] if heading else text))


def _embedded(markup: str) -> Embedded | None:
    if markup.endswith(LEFT_OUT):
        return Embedded(part=Message("something that was left out of this text"))
    size = dict(re.findall(r"""\b(width|height)=["']?([\w.%]+)""", markup))
    return Embedded(points(size.get("width")), points(size.get("height"))) if size else None


def _runs(text: str) -> Iterator[Run]:
    script, position, tried = Script.PLAIN, 0, 0
    while opening := _OPENS_MARKUP.search(text, max(position, tried)):
        tried = opening.end()
        if not (match := _MARKUP.match(text, opening.start())):
            continue
        yield Run(html.unescape(text[position : match.start()]), script)
        position = match.end()
        if math := match["display"] or match["math"] or match["bracketed"] or match["bare"]:
            yield from latex_runs(html.unescape(math))
        elif match["caret"]:
            yield Run(match["caret"], Script.SUPERSCRIPT)
        elif match["picture"] or match["part"]:
            yield Run(
                PICTURE, script, Embedded(part=OBJECT) if match["part"] else _embedded(match[0])
            )
        elif match["escaped"]:
            yield Run(match["escaped"], script)
        elif (tag := (match["tag"] or "").lower()) in _TAG_SCRIPTS:
            script = Script.PLAIN if match["closing"] else _TAG_SCRIPTS[tag]
        elif tag in _BREAKS:
            yield Run("\n")
    yield Run(html.unescape(text[position:]), script)
