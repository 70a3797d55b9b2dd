"""Word and OpenDocument files written as XML, for what no library makes."""

import io
import zipfile

from harness.typeset import to_docx

_OOXML = "http://schemas.openxmlformats.org"
RELATIONSHIP = f"{_OOXML}/officeDocument/2006/relationships"
_WORD = f'xmlns:w="{_OOXML}/wordprocessingml/2006/main" xmlns:r="{RELATIONSHIP}"'
_PREFIXES = ("office", "text", "table", "draw", "style", "svg", "fo", "xlink", "form")
_OPEN = " ".join(f'xmlns:{name}="urn:{name}"' for name in _PREFIXES)


def zipped(parts: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def word_paragraph(text: str) -> str:
    return f'<w:p><w:r><w:t xml:space="preserve">{text}</w:t></w:r></w:p>'


def word_file(text: str, after: dict[str, str], **related: str) -> bytes:
    """The act, with XML after the run that ends with each key, and parts by their kinds."""
    parts = unzipped(to_docx(text))
    xml = parts["word/document.xml"].decode()
    for words, added in after.items():
        end = f"{words}</w:t></w:r>"
        if end not in xml:
            raise ValueError(f"no run ends with {words}")
        xml = xml.replace(end, end + added, 1)
    parts["word/document.xml"] = xml.encode()
    for kind, content in related.items():
        parts[f"word/{kind}9.xml"] = f"<w:{kind} {_WORD}>{content}</w:{kind}>".encode()
        link = f'<Relationship Id="{kind}" Type="{RELATIONSHIP}/{kind}" Target="{kind}9.xml"/></'
        links = "word/_rels/document.xml.rels"
        parts[links] = parts[links].replace(b"</", link.encode())
    return zipped(parts)


def open_text(text: str, after: dict[str, str], styles: str = "", pages: str = "") -> bytes:
    """The act as ODT, with XML after the first of each key."""
    body = ""
    for line in text.splitlines():
        cells = (
            f"<table:table-cell><text:p>{x}</text:p></table:table-cell>" for x in line.split("\t")
        )
        row = f"<table:table><table:table-row>{''.join(cells)}</table:table-row></table:table>"
        body += row if "\t" in line else f"<text:p>{line}</text:p>"
    body = body.replace("</table:table><table:table>", "")
    for words, added in after.items():
        if words not in body:
            raise ValueError(f"the act has no {words}")
        body = body.replace(words, words + added, 1)
    content = (
        f"<office:automatic-styles>{styles}</office:automatic-styles>"
        f"<office:body><office:text>{body}</office:text></office:body>"
    )
    masters = f"<office:master-styles>{pages}</office:master-styles>"
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.text",
        "content.xml": f"<office:document-content {_OPEN}>{content}</office:document-content>",
        "styles.xml": f"<office:document-styles {_OPEN}>{masters}</office:document-styles>",
    }
    return zipped({name: xml.encode() for name, xml in parts.items()})
