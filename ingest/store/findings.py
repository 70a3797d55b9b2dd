"""Reading findings: those stored with a reading, and those that only other acts can raise."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from sqlite3 import Connection, Row

from ingest.store.messages import cited, recalled
from ingest.store.regions import ONE_REGION
from ingest.store.timeline.overlaps import open_clashes
from parsers.words.text import letters
from schema.codes import ActKind, Seller
from schema.findings import Code
from schema.messages import Message, Named, listed, verbatim
from schema.places import place_message


@dataclass(frozen=True)
class StoredFinding:
    # None for a finding that comes from comparing acts, and is not stored.
    id: int | None
    region: str
    resolution_number: str
    resolution_date: str
    appendix: str
    severity: str
    code: str
    message: Message
    source_place: str
    source_file: str
    extraction: int


_DIFFERS = Message("{term} from {since} is {ours} here, and {theirs} in {act} ({place})")
_SOURCE = """
    join readings r on r.id = x.reading_id join acts a on a.id = r.act_id
    join extractions e on e.id = r.extraction_id join documents d on d.sha256 = e.document"""
_STORED = f"""
    select x.id, {ONE_REGION}, a.number, a.date, r.appendix, x.severity, x.code, x.message,
        x.source_place, d.name, e.id
    from findings x join states s on s.reading_id = x.reading_id {_SOURCE}"""
_AMENDED = f"""
    select null, {ONE_REGION}, a.number, a.date, r.appendix, 'warning', '{Code.ACT_AMENDED}',
        x.notice, 'whole document', d.name, e.id
    from states x {_SOURCE} where x.notice is not null and r.act_kind is not null"""

# The appendices that quote a given one, or that it quotes: same region, overlapping in time.
_COUNTERPARTS = """
    select * from tariff_appendices
    where region = :region and (act_kind = 'final_price') != (:act_kind = 'final_price')
    and act_kind != 'individual_transmission'
    and valid_from <= coalesce(:valid_to, '9999') and :valid_from <= coalesce(valid_to, '9999')"""
_DIFFERENCES = """
    select ours.component, ours.voltage,
        coalesce(ours.power_group, theirs.power_group) as power_group,
        coalesce(ours.guaranteeing_supplier, theirs.guaranteeing_supplier) as supplier,
        max(ours.valid_from, theirs.valid_from) as since,
        ours.value_exact as our_value, ours.source_place as our_place,
        theirs.value_exact as their_value, theirs.source_place as their_place
    from tariff_values ours join tariff_values theirs on theirs.component = ours.component
        and theirs.voltage is ours.voltage and coalesce(theirs.power_group = ours.power_group, 1)
        and theirs.valid_from <= coalesce(ours.valid_to, '9999')
        and ours.valid_from <= coalesce(theirs.valid_to, '9999')
    where ours.reading = :ours and theirs.reading = :theirs and ours.value != theirs.value
        and ours.region = :region and theirs.region = :region"""


def current_findings(connection: Connection, region: str | None = None) -> Iterator[StoredFinding]:
    """The findings on everything that is published or pending, in one region or in all."""
    for sql in (f"{_STORED} where s.current order by x.id", _AMENDED):
        found = _stored(connection, sql, region=region)
        yield from (finding for finding in found if region in (None, finding.region))
    sql = "select * from tariff_appendices where coalesce(region = ?, 1)"
    for appendix in connection.execute(sql, [region]):
        yield from _disagreements(connection, appendix)
    overlaps = _overlaps(connection, "1")
    yield from (finding for finding in overlaps if region in (None, finding.region))


def findings_of_extraction(connection: Connection, extraction: int) -> Iterator[StoredFinding]:
    for sql in (f"{_STORED} where e.id = :id order by x.id", f"{_AMENDED} and e.id = :id"):
        yield from _stored(connection, sql, id=extraction, region=None)
    own = connection.execute("select * from tariff_appendices where extraction = ?", [extraction])
    for appendix in own:
        yield from _disagreements(connection, appendix)
    yield from _overlaps(connection, "e.id = ?", extraction)


def _stored(connection: Connection, sql: str, **keys: object) -> Iterator[StoredFinding]:
    for row in connection.execute(sql, keys):
        finding = StoredFinding(*row)
        yield replace(finding, message=finding_message(connection, finding.code, finding.message))


def finding_message(connection: Connection, code: str, text: str) -> Message:
    """An earlier release stored no id, so a translation gives the code's meaning and that text."""
    message = recalled(connection, text)
    if message.id != verbatim(text).id:
        return message
    # The precision of 0 leaves the meaning out of the English, which stays as it was stored.
    return Message("{meaning:.0}{english}", meaning=Code(code).meaning, english=text)


def _term(figure: Row, *columns: str) -> Message:
    """A supplier is named as printed, and the other columns hold codes."""
    parts = (figure[c] if c == "supplier" else Named(figure[c]) for c in columns if figure[c])
    return listed(parts, " ")


def _overlaps(connection: Connection, where: str, *keys: object) -> Iterator[StoredFinding]:
    """On a pending act that contradicts a published one, and on two published ones that do."""
    for reading, file in connection.execute(
        f"""select r.id, d.name from states x {_SOURCE} where {where} and (x.state = 'published'
        or x.state = 'pending' and not exists (select 1 from links where reading_id = r.id))""",
        keys,
    ).fetchall():
        for own, rival, differences in open_clashes(connection, reading):
            for ours, theirs in differences:
                message = Message(
                    _DIFFERS,
                    term=_term(ours.figure, "component", "supplier", "voltage", "power_group"),
                    since=max(ours.period.bounds[0], theirs.period.bounds[0]),
                    ours=ours.shown,
                    theirs=theirs.shown,
                    act=cited(rival["number"], rival["date"]),
                    place=place_message(theirs.figure["source_place"]),
                )
                act = (own["region"], own["number"], own["date"], own["appendix"])
                source = (ours.figure["source_place"], file, own["extraction_id"])
                yield StoredFinding(None, *act, "warning", Code.ACTS_OVERLAP, message, *source)


def _disagreements(connection: Connection, ours: Row) -> Iterator[StoredFinding]:
    """Derived when asked for, so that they follow every accept and undo, and sit on both acts."""
    for theirs in connection.execute(_COUNTERPARTS, dict(ours)):
        priced = ours if ours["act_kind"] == ActKind.FINAL_PRICE else theirs
        pair = {"ours": ours["reading"], "theirs": theirs["reading"], "region": ours["region"]}
        for row in connection.execute(_DIFFERENCES, pair):
            if row["supplier"] and letters(row["supplier"]) not in _guarantors(connection, priced):
                continue
            message = Message(
                _DIFFERS,
                term=_term(row, "component", "voltage", "power_group"),
                since=date.fromisoformat(row["since"]),
                ours=Decimal(row["our_value"]),
                theirs=Decimal(row["their_value"]),
                act=cited(theirs["resolution_number"], theirs["resolution_date"]),
                place=place_message(row["their_place"]),
            )
            act = ours["region"], ours["resolution_number"], ours["resolution_date"]
            source = (row["our_place"], ours["source_file"], ours["extraction"])
            yield StoredFinding(
                None, *act, ours["appendix"], "warning", Code.ACTS_DISAGREE, message, *source
            )


def _guarantors(connection: Connection, priced: Row) -> set[str]:
    """Whose markup a final-price appendix quotes. One that names nobody cannot be compared."""
    if priced["seller"] == Seller.GUARANTEEING:
        sql = "select name_key from suppliers where reading_id = ?"
        return {row[0] for row in connection.execute(sql, [priced["reading"]])}
    return {letters(priced["buys_from"] or "")}
