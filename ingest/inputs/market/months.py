"""The market's files for some months. Each file finds its month by its content."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import combinations
from pathlib import Path
from typing import Generic, NamedTuple

from ingest.inputs.accounts import FileAccount
from ingest.inputs.files import as_text, faults_at, files_in, located
from ingest.inputs.market import levels, peaks, terms
from ingest.inputs.market.kinds import kind_of
from ingest.inputs.market.reading import Content, MonthsRead, WantedMonths, in_sheet, months_named
from ingest.inputs.market.regions import sheets_for
from ingest.inputs.rows import InputTable, sheets_in
from ingest.readers.formats import WORKBOOKS, Format, sniff
from schema.errors import NoDocumentError, RefusedError
from schema.messages import Message, Named, first_few, listed

# How many files a refusal names.
_SHOWN = 5
# A file that cannot be opened is told by its name: a GIF is left out, and a cut workbook is not.
_MAY_HOLD_SHEETS = re.compile(r"(?i)(?:\.(?:[ct]sv|txt|xls[xmb]?|ods|html?|rar|gz|tar)|^[^.]*)$")


@dataclass
class ByMonth(Generic[Content]):
    """A month of a range that no file has is absent."""

    content: dict[date, Content] = field(default_factory=dict)
    files: dict[date, list[Path]] = field(default_factory=dict)
    accounts: list[FileAccount] = field(default_factory=list)


@dataclass(frozen=True)
class _MarketReader(Generic[Content]):
    role: str
    read: Callable[[Path, list[InputTable], WantedMonths], MonthsRead[Content]]
    # The first thing in which two files for one month differ.
    difference: Callable[[Content, Content], Message | None]
    merged: Callable[[list[Content]], Content]


class _MarketFile(NamedTuple):
    path: Path
    data: bytes
    # It was found in a folder or an archive, so it may be of any kind.
    is_found: bool


def levels_by_month(
    paths: Sequence[Path], months: Sequence[date], region: str
) -> ByMonth[levels.Levels]:
    reader = _MarketReader("levels", levels.months_in, levels.difference, levels.merged)
    return _by_month(reader, paths, WantedMonths(tuple(months), region))


def terms_by_month(
    paths: Sequence[Path], months: Sequence[date], region: str
) -> ByMonth[terms.TermsFile]:
    reader = _MarketReader("terms", terms.months_in, terms.difference, terms.merged)
    return _by_month(reader, paths, WantedMonths(tuple(months), region))


def peaks_by_month(
    paths: Sequence[Path], months: Sequence[date], region: str
) -> ByMonth[dict[date, int]]:
    reader = _MarketReader("peak_hours", peaks.months_in, peaks.difference, lambda same: same[0])
    return _by_month(reader, paths, WantedMonths(tuple(months), region))


def _by_month(
    reader: _MarketReader[Content], paths: Sequence[Path], wanted: WantedMonths
) -> ByMonth[Content]:
    every = (
        _MarketFile(Path(name), data, name != str(path))
        for path in paths
        for name, data in files_in(path)
    )
    files = {file.path: _read(reader, file, wanted) for file in every}
    if paths and not any(read.content for read in files.values()):
        raise RefusedError(_none_found(reader.role, paths, files, wanted))
    found: ByMonth[Content] = ByMonth()
    for month in wanted.months:
        own = {path: read.content[month] for path, read in files.items() if month in read.content}
        for one, other in combinations(own, 2):
            if difference := reader.difference(own[one], own[other]):
                raise RefusedError(
                    Message(
                        "{one} and {other} are both for {month:%Y-%m}, and differ in {difference};"
                        " keep one of them",
                        one=str(one),
                        other=str(other),
                        month=month,
                        difference=difference,
                    )
                )
        if own:
            found.content[month], found.files[month] = reader.merged([*own.values()]), [*own]
    found.accounts = [
        FileAccount(reader.role, str(path), tuple(read.used), tuple(read.left_out))
        for path, read in files.items()
    ]
    return found


def _read(
    reader: _MarketReader[Content], file: _MarketFile, wanted: WantedMonths
) -> MonthsRead[Content]:
    assert wanted.region
    with faults_at(file.path):
        tables = _if_of_kind(reader.role, file) if file.is_found else sheets_in(file.data)
        if isinstance(tables, Message):
            return MonthsRead(left_out=[tables])
        own, region, foreign = sheets_for([x for x in tables if not x.hidden], wanted.region)
        read = reader.read(file.path, own, wanted)
    months = months_named(read.others)
    if not read.content:
        read.used, read.left_out = [], [Message("all of it: it is for {months}", months=months)]
        return read
    read.used.append(region)
    read.left_out += foreign + [in_sheet(x, Message("it is hidden")) for x in tables if x.hidden]
    if read.others:
        read.left_out.append(Message("its other months: {months}", months=months))
    return read


def _if_of_kind(role: str, file: _MarketFile) -> list[InputTable] | Message:
    """A file's sheets, or else why it is plainly of another kind."""
    data = file.data
    try:
        found = sniff(data)
    except RefusedError as error:
        if isinstance(error, NoDocumentError) or not _MAY_HOLD_SHEETS.search(file.path.name):
            return error.message
        raise
    if found not in (Format.TEXT, Format.HTML, *WORKBOOKS):
        return Message("it is no spreadsheet: its format is {format}", format=found.upper())
    try:
        tables = sheets_in(data)
    except RefusedError:
        # A fault in a load is no matter here, and a text's headings can be seen in spite of one.
        if found is not Format.TEXT:
            raise
        rows = [re.split(r"[;,\t|]", line) for line in as_text(data).splitlines()]
        if (kind := kind_of([InputTable("", rows)])) == role:
            raise
        return _of_another_kind(kind, role)
    return tables if (kind := kind_of(tables)) == role else _of_another_kind(kind, role)


def _of_another_kind(kind: str | None, role: str) -> Message:
    if kind is None:
        return Message("all of it: nothing in it looks like {role}", role=Named(role))
    return Message("all of it: it has {kind}, and not {role}", kind=Named(kind), role=Named(role))


def _none_found(
    role: str, paths: Sequence[Path], files: dict[Path, MonthsRead[Content]], wanted: WantedMonths
) -> Message:
    if len(files) == len(wanted.months) == 1:
        ((path, read),) = files.items()
        if read.lack:
            return located(path, read.lack)
    named = first_few(list(map(str, paths)))
    if others := {month for read in files.values() for month in read.others}:
        cause = Message(
            "the {role} there are for {months}, and not for {wanted}",
            role=Named(role),
            months=months_named(others),
            wanted=months_named(wanted.months),
        )
        return located(named, cause)
    reasons = [located(path, read.left_out[0]) for path, read in files.items()]
    cause = Message("no {role} were found there", role=Named(role))
    return listed([located(named, cause), *reasons[:_SHOWN]], "; ")
