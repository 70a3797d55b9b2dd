"""Records on standard output: a table for people, JSON or CSV for programs."""

import csv
import json
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TextIO

Record = Mapping[str, Any]

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")


def harmless(text: object) -> str:
    """Text from a document must not drive the terminal."""
    return _CONTROL.sub(" ", "" if text is None else str(text))


def say(text: str = "") -> None:
    print(harmless(text))


def tell(text: str) -> None:
    """Progress, findings and notes, which are not results."""
    sys.stdout.flush()
    print(harmless(text), file=sys.stderr)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def inert(value: object) -> object:
    """A cell that a spreadsheet will not run as a formula."""
    risky = isinstance(value, str) and value.lstrip()[:1] in tuple("=+-@")
    return f"'{value}" if risky and not _NUMBER.fullmatch(str(value)) else value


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


def table(rows: Sequence[Record], indent: str = "", *, keep_empty: bool = False) -> None:
    columns = (
        [n for n in rows[0] if keep_empty or any(row[n] not in (None, "") for row in rows)]
        if rows
        else []
    )
    cells = {name: [harmless(row[name]) for row in rows] for name in columns}
    padded = []
    for name, texts in cells.items():
        width = max(len(name), *map(len, texts))
        numeric = any(map(_NUMBER.fullmatch, texts)) and all(
            _NUMBER.fullmatch(t) or len(t) < 6 for t in texts
        )
        pad = str.rjust if numeric else str.ljust
        padded.append([pad(text, width) for text in (harmless(name), "-" * width, *texts)])
    sys.stdout.write(
        "".join(f"{indent}{'  '.join(line).rstrip()}\n" for line in zip(*padded, strict=True))
    )


def print_records(rows: Sequence[Record], form: str, columns: Sequence[str] = ()) -> None:
    """`columns` are what a CSV's header has when there are no rows."""
    if form == "json":
        write_json(sys.stdout, list(rows))
    elif form == "csv":
        write_csv(sys.stdout, list(rows[0]) if rows else columns, (row.values() for row in rows))
    else:
        table(rows)


_MOST_NOTES = 10


def tell_notes(notes: list[str]) -> None:
    for note in notes[:_MOST_NOTES]:
        tell(f"Note: {note}")
    if len(notes) > _MOST_NOTES:
        tell(f"Note: and {len(notes) - _MOST_NOTES} more; see `tarifnik status`")
