"""The terms that the market publishes, from a person's spreadsheet or the operator's own."""

from datetime import date
from pathlib import Path

from ingest.inputs.files import faults_at, located
from ingest.inputs.market.reading import MonthsRead, WantedMonths, in_sheet, months_named
from ingest.inputs.market.regions import sheets_for
from ingest.inputs.market.terms.columns import is_header
from ingest.inputs.market.terms.sheets import Given, Slot, TermsFile, TermsSheet
from ingest.inputs.rows import InputTable, read_tables
from schema.errors import TarifnikError
from schema.messages import Message, listed

__all__ = ["Given", "Slot", "TermsFile", "read_terms"]


def read_terms(path: Path, day: date, region: str | None = None) -> TermsFile:
    """The values for one day."""
    tables, month = read_tables(path), day.replace(day=1)
    with faults_at(path):
        tables = sheets_for(tables, region)[0] if region else tables
        read = months_in(path, tables, WantedMonths((month,), region), day)
        if not read.content:
            raise TarifnikError(read.lack or _no_values(day))
    return read.content[month]


def months_in(
    path: Path, tables: list[InputTable], wanted: WantedMonths, only_day: date | None = None
) -> MonthsRead[TermsFile]:
    read: MonthsRead[TermsFile] = MonthsRead()
    filled = [table for table in tables if any(map(any, table.rows))]
    headed = [table for table in filled if any(map(is_header, table.rows))] or filled[:1]
    for table in filled:
        if table not in headed:
            read.left_out.append(in_sheet(table, Message("no column of it is a term")))
            continue
        # A file's only sheet needs no naming.
        sheet = TermsSheet(
            table if filled[1:] else table._replace(name=""), table.name, wanted, read
        )
        for month, found in sheet.terms(only_day).items():
            found.notes = [located(path, note) for note in found.notes]
            known = read.content.get(month, TermsFile())
            if differing := difference(known, found):
                cause = Message("it differs from a sheet before it in {what}", what=differing)
                raise TarifnikError(in_sheet(table, cause))
            read.content[month] = merged([known, found])
    lack = _no_values(only_day or wanted.months[0])
    if not (read.content or read.others):
        raise TarifnikError(lack)
    others = Message("its values are for {months}", months=months_named(read.others))
    read.lack = read.lack or listed([lack, others], "; ")
    terms = dict.fromkeys(term for found in read.content.values() for term in found.given)
    read.used.insert(0, located(months_named(read.content), listed(terms)))
    read.left_out = list(dict.fromkeys(read.left_out))
    return read


def difference(one: TermsFile, other: TermsFile) -> Message | None:
    """A term that one gives for the month and the other by the hour differs too."""
    for term in (term for term in one.given if term in other.given):
        ours, theirs = one.given[term], other.given[term]
        shapes = [{tuple(part is None for part in slot) for slot in own} for own in (ours, theirs)]
        if shapes[0] != shapes[1] or any(theirs.get(s, each) != each for s, each in ours.items()):
            return Message("{term}", term=term)
    return None


def merged(files: list[TermsFile]) -> TermsFile:
    whole = TermsFile(is_complete=any(each.is_complete for each in files))
    for each in files:
        whole.notes += each.notes
        for term, values in each.given.items():
            whole.given.setdefault(term, {}).update(values)
    return whole


def _no_values(day: date) -> Message:
    return Message("it has no values for {day}", day=day)
