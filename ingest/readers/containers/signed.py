"""Signed files (CMS, PKCS #7) are unwrapped. No signature is verified."""

import base64
import logging
import re

from ingest import limits
from schema.errors import RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
# A sequence, of any length, that opens with a content type of PKCS #7 or of S/MIME.
_CMS = re.compile(
    rb"\x30(?:[\x00-\x80]|[\x81-\x88].{1,8}?)\x06[\x09\x0b]\x2a\x86\x48\x86\xf7\x0d\x01"
    rb"(?:\x07|\x09\x10\x01)",
    re.DOTALL,
)
_ARMOUR = re.compile(rb"-----[A-Z0-9 #]{3,40}-----")
_MIME_HEAD = re.compile(rb"\A(?:[\w-]+:.*\n(?:[ \t].*\n)*)+\r?\n")
_SAMPLE = 2048


class DetachedError(RefusedError):
    """A signature that has no document in it."""


def _decoded(data: bytes, most: int | None = None) -> bytes:
    """PEM, S/MIME and bare base64 to bytes, from at most `most` letters of base64."""
    if _CMS.match(data):
        return data
    # Windows' shell redirects a program's output as UTF-16.
    text = data.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    letters = b"".join(_ARMOUR.sub(b"", _MIME_HEAD.sub(b"", text)).split()).partition(b"=")[0]
    letters = letters[:most]
    try:
        return base64.b64decode(letters + b"=" * (-len(letters) % 4))
    except ValueError:
        return data


def is_signed(data: bytes) -> bool:
    return bool(_CMS.match(_decoded(data[:_SAMPLE], most=64)))


def unwrapped(data: bytes) -> bytes:
    """The file under all its signatures, if it has any."""
    depth = 0
    while is_signed(data):
        limits.SIGNATURES.check(depth := depth + 1)
        data = _content(_decoded(data))
        _log.info("a signature is taken off, and is not verified")
    return data


def _content(data: bytes) -> bytes:
    from asn1crypto.cms import ContentInfo

    try:
        message = ContentInfo.load(data)
        kind = message["content_type"].native
        if "enveloped" in kind or "encrypted" in kind:
            raise RefusedError(Message("it is encrypted for its addressee (CMS); decrypt it first"))
        if kind != "signed_data":
            raise RefusedError(
                Message("it is a CMS message of {kind}, and no signed document", kind=kind)
            )
        content = message["content"]["encap_content_info"]["content"]
        found = bytes(content) if content.contents else None
    except (ValueError, TypeError, KeyError, RecursionError):
        raise RefusedError(Message("the signed file is cut or corrupt")) from None
    if not found:
        raise DetachedError(
            Message(
                "it is a detached signature, with no document in it; give the file that it signs"
            )
        )
    return found


def is_bare_signature(data: bytes) -> bool:
    """Of a file that is named as a signature: whether there is surely no document in it."""
    try:
        return not is_signed(data) or not unwrapped(data)
    except RefusedError as error:
        return isinstance(error, DetachedError)
