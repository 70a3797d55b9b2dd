"""What a reader used of a person's file, and what it left out: a bill's ledger."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from schema.messages import Message, counted, listed

# More files than this, read alike, are told by their number, the first and the last.
_MOST_NAMED = 3


@dataclass(frozen=True)
class FileAccount:
    """Every column, sheet and measuring point of the file is in `used` or in `left_out`."""

    # load, plan, levels, terms or peak_hours.
    role: str
    file: str
    # Each is a `Message`. One that is left out has its reason.
    used: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()


def alike(accounts: Iterable[FileAccount]) -> list[tuple[FileAccount, Message]]:
    """Each different account once, with the files that have it: a year has 365 of form 80020."""
    files: dict[FileAccount, list[str]] = defaultdict(list)
    for account in accounts:
        files[replace(account, file="")].append(account.file)
    return [(account, _named(names)) for account, names in files.items()]


def _named(files: list[str]) -> Message:
    if len(files) <= _MOST_NAMED:
        return listed(files)
    return counted(
        "{count} file, from {first} to {last}",
        "{count} files, from {first} to {last}",
        len(files),
        first=files[0],
        last=files[-1],
    )
