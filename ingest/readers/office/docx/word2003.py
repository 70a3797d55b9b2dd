"""Word 2003 XML, rewritten in place under the names that DOCX has for the same things."""

from lxml import etree

from ingest.readers.office.docx.markup import WordParts, attribute, first_page_header, is_on
from ingest.readers.xml import Element, binary_of, name_of
from schema.errors import RefusedError
from schema.messages import Message

_DOCX_NAMES = {
    "vmerge": "vMerge",
    "hmerge": "hMerge",
    "listPr": "numPr",
    "ilfo": "numId",
    "cfChunk": "altChunk",
}
# What Word adds for other programs' sake: a list's number as it was last shown, a font's name.
_HINTS = [f"{{http://schemas.microsoft.com/office/word/2003/auxHint}}{x}" for x in ("t", "sym")]


def parts_of_2003(root: Element) -> WordParts:
    body = root.find("{*}body")
    if body is None:
        raise RefusedError(Message("the {kind} file is corrupt: it has no body", kind="Word XML"))
    etree.strip_elements(root, *_HINTS)
    for element in list(root.iter(*(f"{{*}}{name}" for name in _DOCX_NAMES))):
        _rename(element, _DOCX_NAMES[name_of(element)])
    for deletion in _annotations(body, "Word.Deletion"):
        _rename(deletion, "del")
    for former_look in _annotations(body, "Word.Formatting"):
        former_look.clear()
    # A picture that is shown twice is stored once.
    binaries = {attribute(each, "name"): binary_of(each) for each in root.iter("{*}binData")}
    stored = {each: binaries.get(each.get("src", ""), b"") for each in body.iter("{*}imagedata")}
    return WordParts(
        body,
        styles=root.find("{*}styles"),
        comments=[_taken_out(each) for each in _annotations(body, "Word.Comment")],
        first_header=first_page_header(body, "hdr"),
        headers=[_taken_out(each) for each in list(body.iter("{*}hdr"))],
        footers=[_taken_out(each) for each in list(body.iter("{*}ftr"))],
        notes=[
            _replaced_by_reference(note, number)
            for number, note in enumerate(list(body.iter("{*}footnote", "{*}endnote")))
        ],
        stored=stored,
    )


def _annotations(body: Element, kind: str) -> list[Element]:
    return [each for each in body.iter("{*}annotation") if attribute(each, "type") == kind]


def _rename(element: Element, name: str) -> None:
    element.tag = str(element.tag).removesuffix(name_of(element)) + name


def _taken_out(element: Element) -> Element:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
    return element


def _replaced_by_reference(note: Element, number: int) -> Element:
    """A note stands inside the run that cites it."""
    has_own_mark = is_on(attribute(note, "suppressRef") or None)
    reference = etree.Element(f"{note.tag!s}Reference", id=str(number))
    reference.set("customMarkFollows", "on" if has_own_mark else "off")
    note.attrib.clear()
    note.set("id", str(number))
    note.addprevious(reference)
    return _taken_out(note)
