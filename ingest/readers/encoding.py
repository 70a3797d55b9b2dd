"""Bytes to text, in the encodings that Russian documents are saved in."""

import codecs
import re
from collections import Counter
from functools import lru_cache

from schema.errors import NoDocumentError, RefusedError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "cp866", "koi8-r", "iso8859-5", "mac-cyrillic")
# The commonest Russian letters. Under a wrong code page they turn into rare ones and capitals.
_COMMON = "оеаинтсрвля"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


def decode(data: bytes, declared: str | None = None) -> str:
    """`declared` is believed only where the bytes allow it: servers and editors get it wrong."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = encoding or _unmarked(data, declared)
    sample = data[:8192].decode(encoding, "replace")
    if len(_CONTROL.findall(sample)) > len(sample) // 50:
        raise NoDocumentError("it is binary data, of no format that tarifnik reads")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        name = encoding.upper().removesuffix("-SIG")
        raise RefusedError(f"line {line}: the {name} text is cut or damaged") from None


def _unmarked(data: bytes, declared: str | None) -> str:
    sample = data[:65536]
    # In UTF-16 every other byte of Russian or Latin text is 4 or 0.
    for name, high in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high.count(0) + high.count(4) > 0.8 * len(high):
            return name
    lenient = data.decode("utf-8", "replace")
    broken = lenient.count("\ufffd")
    if broken * 20 <= len(data) - len(lenient):
        return "utf-8"
    counts = Counter(data[:1_000_000])
    scores = {page: sum(counts[byte] for byte in _COMMON.encode(page)) for page in _CODE_PAGES}
    best = max(scores, key=scores.__getitem__)
    russian = sum(count for byte, count in counts.items() if byte > 127)
    if russian > 200 and scores[best] < 0.3 * russian and not _CONTROL.search(lenient[:8192]):
        raise NoDocumentError(
            "its encoding is no Russian one that tarifnik knows; save it as UTF-8"
        )
    try:
        named = codecs.lookup(declared or best).name
    except LookupError:
        named = best
    return named if scores.get(named, 0) >= scores[best] else best


@lru_cache(maxsize=1)  # A file is decoded to tell its format, and then to be read.
def decode_text(data: bytes, declared: str | None = None) -> str:
    own = re.search(rb"""(?i)(?:charset|encoding)\s*=\s*["']?([\w-]{3,20})""", data[:4096])
    return decode(data, declared or (own[1].decode() if own else None))


def from_system(text: str) -> str:
    """A file's name or an argument. Under a locale that is not UTF-8, Cyrillic is surrogates."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
