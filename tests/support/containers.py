"""Documents wrapped as regulators wrap them: packages, signatures and saved web pages."""

import io
import shutil
import subprocess
import zipfile
from email.mime.multipart import MIMEMultipart
from email.mime.text import MIMEText
from html import escape

import pytest
from asn1crypto import cms

from harness.typeset import blocks


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def opendocument(kind, body, styles="", more=None):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "text", "table", "style", "draw")
    )
    content = (
        f"<office:document-content {spaces}>"
        f"<office:automatic-styles>{styles}</office:automatic-styles>"
        f"<office:body><office:{kind}>{body}</office:{kind}></office:body>"
        "</office:document-content>"
    )
    media_type = f"application/vnd.oasis.opendocument.{kind}"
    return zipped({"mimetype": media_type, "content.xml": content} | (more or {}))


def odt_body(text):
    def cell(own, span):
        return (
            f'<table:table-cell table:number-columns-spanned="{span}"><text:p>{escape(own)}'
            f"</text:p></table:table-cell>{'<table:covered-table-cell/>' * (span - 1)}"
        )

    def table(rows):
        lines = ("".join(cell(*each) for each in row) for row in rows)
        inner = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
        return f"<table:table>{inner}</table:table>"

    return "".join(
        f"<text:p>{escape(block)}</text:p>" if isinstance(block, str) else table(block)
        for block in blocks(text)
    )


def to_mhtml(page, css=""):
    message = MIMEMultipart("related")
    for text, kind, name in ((page, "html", "acts/1"), (css, "css", "site.css")):
        message.attach(part := MIMEText(text, kind, "windows-1251"))
        part["Content-Location"] = f"http://localhost/{name}"
    return message.as_bytes()


def signed(content):
    """DER. With None for content, a detached signature."""
    inner = {"content_type": "data", "content": content}
    body = {"version": 1, "digest_algorithms": [], "encap_content_info": inner, "signer_infos": []}
    return cms.ContentInfo({"content_type": "signed_data", "content": body}).dump()


def streamed(content):
    """BER, with indefinite lengths and the content in chunks."""
    kind = bytes.fromhex("06092a864886f70d0107")
    chunks = (content[start : start + 100] for start in range(0, len(content), 100))
    octets = b"\x24\x80" + b"".join(b"\x04" + bytes([len(c)]) + c for c in chunks) + b"\0\0"
    inner = b"\x30\x80" + kind + b"\x01\xa0\x80" + octets + b"\0" * 4
    body = b"\x30\x80\x02\x01\x01\x31\x00" + inner + b"\x31\x00\0\0"
    return b"\x30\x80" + kind + b"\x02\xa0\x80" + body + b"\0" * 4


def to_7z(desk, members):
    if not shutil.which("bsdtar"):
        pytest.skip("needs bsdtar")
    for name, content in members.items():
        desk.save(name, content)
    command = ["bsdtar", "--format", "7zip", "-cf", "made.7z", *members]
    subprocess.run(command, cwd=desk.folder, check=True)
    for name in members:
        (desk.folder / name).unlink()
    return (desk.folder / "made.7z").read_bytes()
