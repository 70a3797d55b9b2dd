"""Records on standard output: a table for people, JSON or CSV for programs."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

from tarifnik.exports.text import NUMBER, harmless, write_csv, write_json
from tarifnik.language import translated

Record = Mapping[str, Any]


# Columns whose cells are a document's words, a person's, or what a person types back.
_AS_THEY_ARE = {
    *("resolution_number", "number", "appendix", "source_file", "title", "url", "document"),
    *("supplier", "companies", "who", "correction", "code", "target"),
}


def say(text: str = "") -> None:
    print(translated(harmless(text)))


def tell(text: str) -> None:
    """Progress, findings and notes, which are not results."""
    sys.stdout.flush()
    print(translated(harmless(text)), file=sys.stderr)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def table(rows: Sequence[Record], indent: str = "", *, verbatim: bool = False) -> None:
    columns = (
        [n for n in rows[0] if verbatim or any(row[n] not in (None, "") for row in rows)]
        if rows
        else []
    )
    cells = {name: [harmless(row[name]) for row in rows] for name in columns}
    padded = []
    for name, texts in cells.items():
        numeric = any(map(NUMBER.fullmatch, texts)) and all(
            NUMBER.fullmatch(t) or len(t) < 6 for t in texts
        )
        title = harmless(name) if verbatim else translated(harmless(name))
        texts = texts if verbatim or name in _AS_THEY_ARE else list(map(translated, texts))
        width = max(len(title), *map(len, texts))
        pad = str.rjust if numeric else str.ljust
        padded.append([pad(text, width) for text in (title, "-" * width, *texts)])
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
