"""MTEF, the format of Equation Editor and MathType, to runs."""

from collections.abc import Iterator
from itertools import groupby

from ingest.readers.equations.fonts import are_cp1251, in_symbol_font, in_unicode, may_be_cp1251
from ingest.readers.equations.mtef import records
from ingest.readers.equations.mtef.records import (
    MtefChar,
    MtefLine,
    MtefNode,
    MtefPile,
    MtefTemplate,
)
from parsers.layout import ILLEGIBLE, Run, Script

# By selector.
_FENCES = dict(enumerate(["⟨⟩", "()", "{}", "[]", "||", "‖‖", "⌊⌋", "⌈⌉"]))
_SCRIPTS = {records.SUBSCRIPT, records.SUPERSCRIPT, records.BOTH_SCRIPTS}
# What a line of runs cannot say stands behind «¤», which no formula may have.
_STRUCTURES = {
    records.ROOT: "¤root",
    records.FRACTION: "¤frac",
    records.OVERBAR: "¤bar",
    records.SUM: "¤sum",
    records.MATRIX: "¤matrix",
}
_OVERLINE = "\u0305"
_EMBELLISHMENTS = {5: "′", 6: "″", 17: _OVERLINE, 18: "‴"}

_GREEK_TYPEFACES, _SYMBOL_TYPEFACE = (4, 5), 6
# MathType's own codes: an alignment mark and a space of no width, then wider spaces.
_SPACES = {
    first + index: "" if index < 2 else " " for first in (0xEB00, 0xEF00) for index in range(9)
} | {ord("\t"): " "}


def mtef_runs(data: bytes) -> tuple[Run, ...]:
    """Nothing, if the equation is empty."""
    tree = records.read_tree(data)
    pieces = _Spelling(tree).lines(tree, Script.PLAIN)
    by_script = groupby((run for run in pieces if run.text), lambda run: run.script)
    runs = tuple(Run("".join(run.text for run in same), script) for script, same in by_script)
    return runs if any(run.text.strip() for run in runs) else ()


def _chars(nodes: list[MtefNode]) -> Iterator[MtefChar]:
    for node in nodes:
        yield from [node] if isinstance(node, MtefChar) else _chars(node.parts)


class _Spelling:
    def __init__(self, tree: list[MtefNode]) -> None:
        letters = (char for char in _chars(tree) if char.typeface != _SYMBOL_TYPEFACE)
        self._is_cp1251 = are_cp1251(char.code for char in letters)

    def lines(self, nodes: list[MtefNode], script: Script) -> Iterator[Run]:
        """A whole equation or a whole script. Only there is a pile one text on several lines."""
        match nodes:
            case [MtefLine(parts)]:
                yield from self.lines(parts, script)
            case [MtefPile(parts)]:
                for index, line in enumerate(parts):
                    yield Run(("\n" if script is Script.PLAIN else " ") if index else "", script)
                    yield from self._runs([line], script)
            case _:
                yield from self._runs(nodes, script)

    def _runs(self, nodes: list[MtefNode], script: Script) -> Iterator[Run]:
        for node in nodes:
            match node:
                case MtefChar():
                    marks = (_EMBELLISHMENTS.get(each, "¤") for each in node.embellishments)
                    yield Run(self._letter(node) + "".join(marks), script)
                case MtefLine(parts) | MtefPile([MtefLine(parts)]):
                    yield from self._runs(parts, script)
                case MtefPile(parts):
                    yield from self._structure("¤pile", parts, script)
                case MtefTemplate():
                    yield from self._template(node, script)

    def _template(self, template: MtefTemplate, script: Script) -> Iterator[Run]:
        selector, variation, parts = template
        # Its own characters are only the glyphs with which it is drawn.
        slots: list[MtefNode] = [part for part in parts if not isinstance(part, MtefChar)]
        if selector in _FENCES and len(slots) == 1:
            opening, closing = _FENCES[selector][0], _FENCES[selector][1]
            yield Run(opening if variation & records.LEFT else "", script)
            yield from self._runs(slots, script)
            yield Run(closing if variation & records.RIGHT else "", script)
        elif selector in _SCRIPTS and not variation and len(parts) == len(slots) == 2:
            for slot, own in zip(slots, (Script.SUBSCRIPT, Script.SUPERSCRIPT), strict=True):
                # A script's own script is a part of its name: СН₁ is СН1.
                yield from self.lines([slot], own if script is Script.PLAIN else script)
        elif selector == records.OVERBAR and len(list(_chars(slots))) == 1:
            yield from self._runs(slots, script)
            yield Run(_OVERLINE, script)
        else:
            yield from self._structure(_STRUCTURES.get(selector, "¤"), slots, script)

    def _structure(self, name: str, slots: list[MtefNode], script: Script) -> Iterator[Run]:
        """A fraction is «¤frac a¤b¤»: a formula meets the mark from whichever side it comes."""
        yield Run(f"{name} ", script)
        for slot in slots:
            if runs := list(self._runs([slot], script)):
                yield from (*runs, Run("¤", script))

    def _letter(self, char: MtefChar) -> str:
        is_greek = char.typeface in _GREEK_TYPEFACES
        if char.code in _SPACES:
            return _SPACES[char.code]
        if char.is_position:
            has_symbol_font = is_greek or char.typeface == _SYMBOL_TYPEFACE
            return in_symbol_font(char.code) if has_symbol_font else ILLEGIBLE
        if is_greek and char.code < 0x80:
            return in_symbol_font(char.code)
        if self._is_cp1251 and char.typeface != _SYMBOL_TYPEFACE and may_be_cp1251(char.code):
            return bytes([char.code]).decode("cp1251")
        return in_unicode(char.code)
