"""How a run looks, by its own properties and by the styles of its table, paragraph and text."""

from collections.abc import Iterator

from ingest.readers.markup.unseen import HIDDEN, STRUCK
from ingest.readers.office.docx.markup import attribute, is_on, number, setting
from ingest.readers.xml import Element, name_of
from parsers.layout import Script
from schema.messages import Message

Properties = dict[str, str]

# A character style that sets one of these inside a paragraph style that sets it turns it off.
_TOGGLES = ("vanish", "strike")
_STYLE_OF = {"tbl": ("tblPr", "tblStyle"), "p": ("pPr", "pStyle"), "r": ("rPr", "rStyle")}
_NO_FILL = ("", "auto", "ffffff", "none", "white")
# In half-points: a font size, and the shifts past which text is a script and not merely aligned.
_SMALLEST_SEEN, _RAISED, _LOWERED = 3, 4, -3


class WordStyles:
    def __init__(self, part: Element | None) -> None:
        styles = [] if part is None else part.findall("{*}style")
        self._by_id = {attribute(style, "styleId"): style for style in styles}
        usual = (s for s in styles if is_on(attribute(s, "default") or None))
        self._usual = next((s for s in usual if attribute(s, "type") == "paragraph"), None)
        defaults = None if part is None else part.find("{*}docDefaults/{*}rPrDefault")
        self._defaults = {} if defaults is None else _run_properties(defaults)
        self._chains: dict[Element | None, list[Element]] = {}
        self._merged: dict[Element, Properties] = {}

    def of_paragraph(self, paragraph: Element, *path: str) -> str | None:
        owners = (paragraph, *self._chain(paragraph))
        return next((v for each in owners if (v := setting(each, "pPr", *path)) is not None), None)

    def look(self, run: Element) -> tuple[Message | None, Script | None]:
        """Why its text is not read, if it is not, and whether it is raised or lowered."""
        own = self._properties(run)
        hidden = is_on(own.get("vanish")) or 0 < number(own.get("sz")) < _SMALLEST_SEEN
        if hidden or (own.get("color", "").lower() == "ffffff" and self._is_on_white(run, own)):
            return HIDDEN, None
        if is_on(own.get("strike")) or is_on(own.get("dstrike")):
            return STRUCK, None
        raised, aligned = number(own.get("position")), own.get("vertAlign")
        if aligned == "superscript" or raised > _RAISED:
            return None, Script.SUPERSCRIPT
        # An inline equation is lowered too, and has no text.
        return None, Script.SUBSCRIPT if aligned == "subscript" or raised < _LOWERED else None

    def _properties(self, run: Element) -> Properties:
        levels = [self._styled(owner) for owner in _styled_around(run)]
        merged = dict(self._defaults)
        for level in levels:
            merged |= level
        for name in _TOGGLES:
            is_odd = sum(is_on(level.get(name)) for level in levels) % 2
            merged[name] = "1" if is_odd or is_on(self._defaults.get(name)) else "0"
        return merged | _run_properties(run)

    def _styled(self, owner: Element) -> Properties:
        chain = self._chain(owner)
        if chain and chain[0] not in self._merged:
            layers = map(_run_properties, reversed(chain))
            self._merged[chain[0]] = {k: v for layer in layers for k, v in layer.items()}
        return self._merged[chain[0]] if chain else {}

    def _chain(self, owner: Element) -> list[Element]:
        """Its style, and those that this is based on."""
        kind = name_of(owner)
        first = self._by_id.get(setting(owner, *_STYLE_OF[kind]) or "")
        style = first = self._usual if first is None and kind == "p" else first
        if first not in self._chains:
            chain = self._chains[first] = []
            while style is not None and style not in chain:
                chain.append(style)
                style = self._by_id.get(setting(style, "basedOn") or "")
        return self._chains[first]

    def _is_on_white(self, run: Element, own: Properties) -> bool:
        """White text in a shaded header, or in a text box, can be read."""
        around = [run, *run.iterancestors()]
        if any(name_of(each) == "txbxContent" for each in around):
            return False
        shadings = [shading for each in around for shading in each.findall("{*}*/{*}shd")]
        styles = (style for owner in _styled_around(run) for style in self._chain(owner))
        shadings += (shading for style in styles for shading in style.iter("{*}shd"))
        fills = (own.get("highlight", ""), *(attribute(each, "fill") for each in shadings))
        return all(fill.lower() in _NO_FILL for fill in fills)


def _styled_around(run: Element) -> Iterator[Element]:
    for name in ("tbl", "p"):
        nearest = next(run.iterancestors(f"{{*}}{name}"), None)
        if nearest is not None:
            yield nearest
    yield run


def _run_properties(owner: Element) -> Properties:
    """An equation's run has two sets, of which one is Word's."""
    return {name_of(each): attribute(each, "val") for each in owner.findall("{*}rPr/*")}
