"""Results on standard output, as a table, JSON or CSV; notes and the log on standard error."""

import logging
import shutil
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from schema.messages import Message, verbatim
from tarifnik.exports.text import harmless, write_csv, write_json
from tarifnik.language import translated
from tarifnik.language.columns import cell_of, title_of
from tarifnik.language.names import NUMBER

Record = Mapping[str, Any]
_MOST_NOTES = 10
_NOTHING = verbatim("")


def say(text: Message = _NOTHING, indent: str = "") -> None:
    print(indent + harmless(translated(text)))


def tell(text: Message, indent: str = "") -> None:
    """Progress, findings and notes, which are not results."""
    sys.stdout.flush()
    print(indent + harmless(translated(text)), file=sys.stderr)


def status_line(text: str = "") -> None:
    """On a terminal, a line that the next one replaces. With no text, it is wiped."""
    if sys.stderr.isatty():
        width = shutil.get_terminal_size().columns - 1
        print(f"\r{harmless(text)[:width]:<{width}}\r", end="", file=sys.stderr, flush=True)


class _Log(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        try:
            # Further lines are indented, so that a document's words cannot pass for an entry.
            lines = map(harmless, self.format(record).split("\n"))
            status_line()
            print("\n    ".join(lines), file=sys.stderr)
        except Exception:  # A fault in the log must not stop the work.
            self.handleError(record)


_TO_STDERR = _Log()


def start_log() -> None:
    _TO_STDERR.setFormatter(logging.Formatter("%(levelname)s %(name)s: %(message)s"))
    logging.getLogger("tarifnik").addHandler(_TO_STDERR)
    logging.getLogger("tarifnik").setLevel(logging.DEBUG)


def table(rows: Sequence[Record], indent: str = "", *, as_stored: bool = False) -> None:
    """Empty columns are left out, and the rest translated, unless it is all to be `as_stored`."""
    padded = []
    for name in rows[0] if rows else ():
        cells = ["" if row[name] is None else row[name] for row in rows]
        texts = [name, *map(str, cells)]
        pad = str.rjust if _are_numbers(texts[1:]) else str.ljust
        if not as_stored:
            if not any(texts[1:]):
                continue
            texts = [title_of(name), *(translated(cell_of(name, cell)) for cell in cells)]
        title, *body = map(harmless, texts)
        width = max(len(title), *map(len, body))
        padded.append([pad(text, width) for text in (title, "-" * width, *body)])
    for line in zip(*padded, strict=True):
        print(indent + "  ".join(line).rstrip())


def _are_numbers(texts: list[str]) -> bool:
    """A short word may stand among them in place of one."""
    words = [text for text in texts if not NUMBER.fullmatch(text)]
    return len(words) < len(texts) and all(len(word) <= len("blank") for word in words)


def print_records(rows: Sequence[Record], form: str, columns: Sequence[str] = ()) -> None:
    """`columns` are what a CSV's header has when there are no rows."""
    if form == "json":
        write_json(sys.stdout, list(rows))
    elif form == "csv":
        write_csv(sys.stdout, list(rows[0]) if rows else columns, (row.values() for row in rows))
    else:
        table(rows)


def tell_notes(notes: Sequence[str]) -> None:
    for note in notes[:_MOST_NOTES]:
        tell(Message("Note: {note}", note=note))
    if notes[_MOST_NOTES:]:
        tell(Message("Note: and {more} more; see `tarifnik status`", more=len(notes) - _MOST_NOTES))
