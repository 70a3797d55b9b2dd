"""The MTEF that MathType leaves in a metafile's comments."""

from collections.abc import Iterator

from ingest.readers.equations.binary import BrokenFormulaError, Cursor

_VERSIONS = (b"\3", b"\5")


def equations_in(comments: list[bytes]) -> Iterator[bytes]:
    gathered = bytearray()
    for comment in comments:
        cursor = Cursor(comment)
        if cursor.skip(b"MathTypeUU"):
            cursor.take(2)
            yield cursor.take(cursor.left)
        elif cursor.skip(b"AppsMFCC"):  # A long equation goes on in further comments.
            total, length = cursor.numbers("2xII")
            cursor.name()  # Its maker.
            gathered += cursor.take(length)
            if len(gathered) >= total:
                if gathered.startswith(_VERSIONS):  # Such comments also carry MathML.
                    yield bytes(gathered)
                gathered.clear()
    if gathered:
        raise BrokenFormulaError("a part of its equation is absent")
