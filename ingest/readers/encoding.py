"""Bytes to text, in the encodings that Russian documents are saved in."""

import codecs
import logging
import re
from collections import Counter
from contextlib import suppress
from functools import lru_cache

from schema.errors import NoDocumentError, RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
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
_LETTERS = "".join(map(chr, range(ord("А"), ord("я") + 1)))
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# Text has fewer control characters than this share.
_MOST_CONTROL = 0.02
# Text with a few broken letters is damaged UTF-8, and is not tried as a code page.
_MOST_BROKEN = 0.05
# Under the right code page `_COMMON` is about two thirds of the letters; a few words prove nothing.
_LEAST_COMMON, _ENOUGH_LETTERS = 0.3, 200
_SAMPLE = 8192


def decode(data: bytes, declared: str | None = None) -> str:
    """`declared` is believed only where the bytes allow it: servers and editors get it wrong."""
    encoding, why = encoding_of(data, declared)
    sample = data[:_SAMPLE].decode(encoding, "replace")
    if len(_CONTROL.findall(sample)) > _MOST_CONTROL * len(sample):
        raise NoDocumentError(Message("it is binary data, of no format that tarifnik reads"))
    _log.info("encoding: %s, by %s (declared: %s)", encoding, why, declared or "none")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        name = encoding.upper().removesuffix("-SIG")
        raise RefusedError(
            Message("line {line}: the {name} text is cut or damaged", line=line, name=name)
        ) from None


def encoding_of(data: bytes, declared: str | None) -> tuple[str, str]:
    """Its name, and the evidence for the log."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name, "its byte order mark"
    sample = data[:65536]
    # In UTF-16 nearly every second byte of Russian or Latin text is 4 or 0.
    for name, high in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high.count(0) + high.count(4) > 0.8 * len(high):
            return name, "every second byte"
    lenient = data.decode("utf-8", "replace")
    two_byte_letters = len(data) - len(lenient)
    if lenient.count("\ufffd") <= _MOST_BROKEN * two_byte_letters:
        return "utf-8", "its valid byte sequences"
    # Each word counts once: a table may repeat «ОК», a dash or a no-break space in every row.
    words = set(re.findall(rb"[\x80-\xff]+", data[:1_000_000]))
    # The no-break space of «1 421.72» is the word «а» in cp866.
    counts = Counter(b"".join(words - {b"\xa0"}))
    scores = {page: sum(counts[byte] for byte in _COMMON.encode(page)) for page in _CODE_PAGES}
    best = max(scores, key=scores.__getitem__)
    # These two differ only in their capitals and «я», and «ВРЕМЯ» in one ends in the other's «я».
    if best == "mac-cyrillic":
        best = max((best, "cp1251"), key=lambda page: sum(counts[x] for x in _LETTERS.encode(page)))
    letters = sum(count for byte, count in counts.items() if byte > 127)
    is_foreign = letters > _ENOUGH_LETTERS and scores[best] < _LEAST_COMMON * letters
    if is_foreign and not _CONTROL.search(lenient[:_SAMPLE]):
        raise NoDocumentError(
            Message("its encoding is no Russian one that tarifnik knows; save it as UTF-8")
        )
    with suppress(LookupError):
        if declared and scores.get(named := codecs.lookup(declared).name, 0) >= scores[best]:
            return named, "its declaration, which the letters bear out"
    return best, "the frequency of Russian letters"


@lru_cache(maxsize=1)  # A file is decoded to tell its format, and then to be read.
def decode_text(data: bytes, declared: str | None = None) -> str:
    own = re.search(rb"""(?i)(?:charset|encoding)\s*=\s*["']?([\w-]{3,20})""", data[:4096])
    return decode(data, declared or (own[1].decode() if own else None))


def from_system(text: str) -> str:
    """A file's name or an argument. Under a locale that is not UTF-8, Cyrillic is surrogates."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
