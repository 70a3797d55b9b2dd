"""A page's style sheets, applied as far as they decide what a person sees on a desktop screen."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import cssselect2
import tinycss2
from lxml.html import HtmlElement
from tinycss2.color3 import parse_color

from ingest.readers.markup.unseen import HIDDEN, STRUCK
from parsers.layout import Script
from schema.messages import Message

Properties = dict[str, str]
Colour = tuple[float, ...]

_SCREEN_WIDTH = 1280
_WHITE: Colour = (1, 1, 1, 1)
_ALIASES = {"text-decoration-line": "text-decoration", "background-color": "background"}
_WANTED = re.compile(
    r"display|(content-)?visibility|text-(decoration|indent)|vertical-align|opacity|font-size|color"
    r"|background(-image)?|position|left|top|margin-left|overflow(-[xy])?|(max-)?(width|height)"
    r"|clip(-path)?|transform|white-space|content|bottom|z-index"
)
_DEFAULTS: dict[str, Properties] = {
    # Struck-out text is an earlier wording that a database shows beside the current one.
    **{tag: {"text-decoration": "line-through"} for tag in ("del", "s", "strike")},
    "pre": {"white-space": "pre"},
    "a": {"color": "blue"},
}
_ATTRIBUTES = {"color": "color", "bgcolor": "background", "background": "background-image"}
_ZERO = re.compile(r"0?\.?0+[a-z%]*|[01]px")
_FAR_OFF = re.compile(r"-\d{3,}(?:\.\d+)?[a-z%]*")


@dataclass(frozen=True)
class Look:
    """How an element's text appears, with what it inherits."""

    display: str = ""
    # It takes no room, so a row or a cell is not there at all.
    removed: bool = False
    # Transparent, clipped or off the screen. Unlike `invisible`, no child can undo it.
    concealed: bool = False
    invisible: bool = False
    tiny: bool = False
    struck: bool = False
    keeps_lines: bool = False
    colour: Colour | None = None
    # None where it cannot be known: a picture, or a style sheet that was not saved with the page.
    ground: Colour | None = _WHITE
    script: Script | None = None
    before: str = ""
    after: str = ""

    @property
    def unseen(self) -> Message | None:
        blends = self.colour and (self.colour == self.ground or not self.colour[3])
        if self.removed or self.concealed or self.invisible or self.tiny or blends:
            return HIDDEN
        return STRUCK if self.struck else None


class StyleSheets:
    def __init__(self, root: HtmlElement, sheets: Mapping[str, str]) -> None:
        texts = [
            sheets.get(each.get("href", "")) if each.tag == "link" else each.text or ""
            for each in root.iter("style", "link")
            if _is_sheet(each)
        ]
        self.page = Look(ground=None if None in texts else _WHITE)
        self._known: dict[HtmlElement, Properties] = {}
        self._matched = _matches(root, [text for text in texts if text])

    def look(self, element: HtmlElement, outer: Look) -> Look:
        own = self.properties(element)
        if element.tag in ("html", "body"):  # Pages hide themselves until their scripts have run.
            own = {name: own[name] for name in ("color", "background") if name in own}
        look = _inherited(outer, own)
        before, after = (self._generated(element, side) for side in ("before", "after"))
        return replace(look, before=before, after=after) if before or after else look

    def properties(self, element: HtmlElement) -> Properties:
        if element not in self._known:
            self._known[element] = self._cascaded(element)
        return self._known[element]

    def _cascaded(self, element: HtmlElement) -> Properties:
        own = dict(_DEFAULTS.get(str(element.tag), {}))
        own |= {
            css: element.get(name, "") for name, css in _ATTRIBUTES.items() if element.get(name)
        }
        if "hidden" in element.attrib or (element.tag == "dialog" and "open" not in element.attrib):
            own["display"] = "none"
        inline = _declarations(element.get("style", "")) if element.get("style") else []
        return own | _cascade([*self._matched.get((element, None), ()), *inline])

    def _generated(self, element: HtmlElement, side: str) -> str:
        own = _cascade(self._matched.get((element, side), []))
        text = re.fullmatch(r'"([^"]*)"', own.get("content", ""))
        return text[1] if text and not _inherited(Look(), own).unseen else ""


_Declaration = tuple[str, str, bool]


def _cascade(declarations: list[_Declaration]) -> Properties:
    """They come weakest first, but for those marked as important."""
    return {name: value for name, value, _ in sorted(declarations, key=lambda each: each[2])}


def _is_sheet(element: HtmlElement) -> bool:
    linked = element.tag == "style" or element.get("rel", "").lower() == "stylesheet"
    inert = any(parent.tag in ("noscript", "template") for parent in element.iterancestors())
    return linked and not inert and _is_for_screen(element.get("media", ""))


def _is_for_screen(media: str) -> bool:
    def holds(query: str) -> bool:
        widths = re.findall(r"(min|max)-(?:device-)?width\s*:\s*([\d.]{1,9})(r?em)?", query)
        pixels = (
            (edge, float(size.strip(".") or 0) * (16 if em else 1)) for edge, size, em in widths
        )
        fits = all((size <= _SCREEN_WIDTH) == (edge == "min") for edge, size in pixels)
        other = re.search(r"print|speech|portrait|prefers-|forced-", query)
        return (fits and not other) != query.strip().startswith("not ")

    return any(map(holds, re.sub(r"(\.\d*)\.[\d.]*", r"\1", media.lower()).split(",")))


def _declarations(source: Any) -> list[_Declaration]:
    found = []
    for each in tinycss2.parse_blocks_contents(source, skip_comments=True, skip_whitespace=True):
        name = _ALIASES.get(each.lower_name, each.lower_name) if each.type == "declaration" else ""
        if _WANTED.fullmatch(name):
            value = tinycss2.serialize(each.value).strip()
            found.append((name, value if name == "content" else value.lower(), each.important))
    return found


def _rules(nodes: Iterable[Any]) -> Iterator[Any]:
    for node in nodes:
        if node.type == "qualified-rule":
            yield node
        elif node.type == "at-rule" and node.content:
            keyword, condition = node.lower_at_keyword, tinycss2.serialize(node.prelude)
            if keyword in ("supports", "layer") or (
                keyword == "media" and _is_for_screen(condition)
            ):
                yield from _rules(tinycss2.parse_rule_list(node.content))


def _matches(
    root: HtmlElement, sheets: list[str]
) -> dict[tuple[HtmlElement, str | None], list[_Declaration]]:
    """The declarations for each element and pseudo-element, weakest first."""
    matcher, is_empty = cssselect2.Matcher(), True
    for rule in (rule for sheet in sheets for rule in _rules(tinycss2.parse_stylesheet(sheet))):
        declarations = _declarations(rule.content)
        try:
            selectors = cssselect2.compile_selector_list(rule.prelude) if declarations else []
        except cssselect2.SelectorError:  # A browser drops the rule too.
            continue
        for selector in selectors:
            matcher.add_selector(selector, declarations)
            is_empty = False
    matched: dict[tuple[HtmlElement, str | None], list[_Declaration]] = {}
    for node in () if is_empty else cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
        for _, _, pseudo, declarations in matcher.match(node):
            matched.setdefault((node.etree_element, pseudo), []).extend(declarations)
    return matched


def _inherited(outer: Look, own: Properties) -> Look:
    if not own and not (outer.display or outer.script or outer.before or outer.after):
        return outer
    visibility, size, space = (own.get(x) for x in ("visibility", "font-size", "white-space"))
    return Look(
        display=own.get("display", ""),
        removed=outer.removed or own.get("display") == "none",
        concealed=outer.concealed or _is_concealed(own),
        invisible=visibility in ("hidden", "collapse")
        or (outer.invisible and visibility != "visible"),
        tiny=bool(_ZERO.fullmatch(size)) if size else outer.tiny,
        struck=outer.struck or "line-through" in own.get("text-decoration", ""),
        keeps_lines=space.startswith("pre") if space else outer.keeps_lines,
        colour=_colour(own["color"]) if "color" in own else outer.colour,
        ground=_ground(own, outer.ground),
        script={"sub": Script.SUBSCRIPT, "super": Script.SUPERSCRIPT}.get(
            own.get("vertical-align", "")
        ),
    )


def _is_concealed(own: Properties) -> bool:
    def any_of(names: str, pattern: re.Pattern[str] | str) -> bool:
        return any(re.fullmatch(pattern, own.get(name, "")) for name in names.split())

    placed = own.get("position", "static") != "static"
    return (
        any_of("opacity", r"0?\.?0+%?")
        or any_of("content-visibility", "hidden")
        or any_of("transform", r"scale[xy]?\(0\)")
        or any_of("clip-path", r"inset\((?:50|100)%\)|circle\(0\w*\)")
        or (placed and any_of("clip", r"rect\((?:[01](?:px)?[ ,]*){4}\)"))
        or (placed and any_of("left top", _FAR_OFF))
        or any_of("text-indent margin-left", r"-\d{4,}\w*")
        or (
            any_of("overflow overflow-x overflow-y", "hidden|clip")
            and any_of("width height max-width max-height", _ZERO)
        )
    )


def _colour(value: str) -> Colour | None:
    colour = parse_color(value)
    return tuple(colour) if isinstance(colour, tuple) else None


def has_ground(own: Properties) -> bool:
    """Its background hides what is behind it."""
    clear = (0.0, 0.0, 0.0, 0.0)
    ground = _ground(own, clear)
    return ground is None or ground[3] == 1


def _ground(own: Properties, outer: Colour | None) -> Colour | None:
    background = own.get("background", "none")
    if own.get("background-image", "none") != "none":
        return None
    return outer if background in ("none", "transparent", "inherit") else _colour(background)
