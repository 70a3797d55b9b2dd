"""MathML, in which OpenDocument keeps a formula, to runs."""

from collections.abc import Iterator

from ingest.readers.xml import Element, name_of
from parsers.layout import Run, Script

_SCRIPTS = {
    "msub": (Script.SUBSCRIPT,),
    "msup": (Script.SUPERSCRIPT,),
    "msubsup": (Script.SUBSCRIPT, Script.SUPERSCRIPT),
}
_TOKENS = {"mi", "mn", "mo", "ms", "mtext"}
_GROUPS = {"math", "semantics", "mrow", "mstyle", "mpadded", "mtable", "mtr", "mtd", *_SCRIPTS}
_NOT_SHOWN = {"annotation", "annotation-xml", "mphantom", "none"}
# Stands before a fraction, a root, a sum or the like. No family has one, so the formula is held.
_STRUCTURE = "¤"


def mathml_runs(element: Element, script: Script = Script.PLAIN) -> Iterator[Run]:
    name = name_of(element)
    if name in _TOKENS:
        text = element.text or ""
        yield Run(text if name == "mtext" else text.strip(), script)
    elif name == "mspace":
        yield Run(" ", script)
    elif name == "mfenced":
        yield Run(element.get("open", "("), script)
        for index, child in enumerate(element):
            yield Run(element.get("separators", ",")[:1] if index else "", script)
            yield from mathml_runs(child, script)
        yield Run(element.get("close", ")"), script)
    elif name not in _NOT_SHOWN:
        if name not in _GROUPS:
            yield Run(_STRUCTURE, script)
        scripts = (script, *_SCRIPTS.get(name, ())) if script is Script.PLAIN else ()
        for index, child in enumerate(element):
            if index and name in ("mtable", "mtr"):
                yield Run(" ", script)
            yield from mathml_runs(child, scripts[index] if index < len(scripts) else script)
