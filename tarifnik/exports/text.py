"""CSV and JSON, in which a document's text stays text."""

import csv
import json
import re
from collections.abc import Iterable, Sequence
from typing import TextIO

from tarifnik.language.names import NUMBER

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def harmless(text: object) -> str:
    """Text from a document must not drive the terminal."""
    return _CONTROL.sub(" ", "" if text is None else str(text))


def inert(value: object) -> object:
    """A cell that a spreadsheet will not run as a formula."""
    risky = isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@")
    return f"'{value}" if risky and not NUMBER.fullmatch(str(value)) else value


def write_csv(
    file: TextIO, columns: Sequence[str], rows: Iterable[Iterable[object]], delimiter: str = ","
) -> None:
    writer = csv.writer(file, delimiter=delimiter, lineterminator="\n")
    writer.writerow(map(inert, columns))
    writer.writerows(map(inert, row) for row in rows)


def write_json(file: TextIO, data: object) -> None:
    """A list has one record on each line: as easy to read as indents, and far quicker."""
    encode = json.JSONEncoder(ensure_ascii=False, default=str).encode
    if isinstance(data, list) and data:
        file.write("[\n" + ",\n".join(map(encode, data)) + "\n]\n")
    else:
        file.write(json.dumps(data, ensure_ascii=False, default=str, indent=2) + "\n")
