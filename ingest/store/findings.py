"""Reading findings: those stored with a reading, and those that only other acts can raise."""

from collections.abc import Iterator
from dataclasses import dataclass
from sqlite3 import Connection, Row

from parsers.text import letters
from schema.findings import Code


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
    message: str
    source_place: str
    source_file: str
    extraction: int


_SOURCE = """
    join readings r on r.id = x.reading_id join acts a on a.id = r.act_id
    join extractions e on e.id = r.extraction_id join documents d on d.sha256 = e.document"""
_STORED = f"""
    select x.id, a.region, a.number, a.date, r.appendix, x.severity, x.code, x.message,
        x.source_place, d.name, e.id
    from findings x join states s on s.reading_id = x.reading_id {_SOURCE}"""
_AMENDED = f"""
    select null, a.region, a.number, a.date, r.appendix, 'warning', '{Code.ACT_AMENDED}', x.notice,
        'whole document', d.name, e.id
    from states x {_SOURCE} where x.notice is not null and r.act_kind is not null"""

# Appendices of a final-price act and of another kind, in one region and overlapping in time.
_PAIRS = """
    with others as materialized (
        select * from tariff_appendices where reading in (
            select id from readings where act_kind in ('transmission', 'sales_markup')))
    select p.reading as priced, o.reading as other, p.seller, p.buys_from
    from others o join tariff_appendices p on p.region = o.region and p.act_kind = 'final_price'
        and p.valid_from <= coalesce(o.valid_to, '9999')
        and o.valid_from <= coalesce(p.valid_to, '9999')"""
_DIFFERENCES = """
    select p.reading, p.component, p.voltage, p.power_group, o.guaranteeing_supplier,
        max(p.valid_from, o.valid_from) as since,
        p.value_exact as priced_value, p.source_place as priced_place,
        o.value_exact as other_value, o.source_place as other_place
    from tariff_values o join tariff_values p on p.component = o.component
        and p.voltage is o.voltage and p.power_group is o.power_group
        and p.valid_from <= coalesce(o.valid_to, '9999')
        and o.valid_from <= coalesce(p.valid_to, '9999')
    where p.reading = :priced and o.reading = :other and p.value != o.value"""


def current_findings(connection: Connection) -> Iterator[StoredFinding]:
    """The findings on everything that is published or pending."""
    for sql in (f"{_STORED} where s.current order by x.id", _AMENDED):
        yield from (StoredFinding(*row) for row in connection.execute(sql))
    yield from _disagreements(connection, connection.execute(_PAIRS).fetchall())


def findings_of_extraction(connection: Connection, extraction: int) -> Iterator[StoredFinding]:
    for sql in (f"{_STORED} where e.id = ? order by x.id", f"{_AMENDED} and e.id = ?"):
        yield from (StoredFinding(*row) for row in connection.execute(sql, [extraction]))
    pairs = connection.execute(
        f"{_PAIRS} where :extraction in (p.extraction, o.extraction)", {"extraction": extraction}
    )
    found = _disagreements(connection, pairs.fetchall())
    yield from (finding for finding in found if finding.extraction == extraction)


def _disagreements(connection: Connection, pairs: list[Row]) -> Iterator[StoredFinding]:
    """Derived when asked for, so that they follow every accept and undo, and sit on both acts."""
    for pair in pairs:
        for row in connection.execute(_DIFFERENCES, dict(pair)).fetchall():
            supplier = row["guaranteeing_supplier"]
            if supplier and letters(supplier) not in _guarantors(connection, pair):
                continue
            subject = (
                f"{row['component']} {row['voltage'] or row['power_group']} from {row['since']}"
            )
            for side, far in (("priced", "other"), ("other", "priced")):
                here, there = (_appendix(connection, pair[each]) for each in (side, far))
                message = (
                    f"{subject} is {row[f'{side}_value']} here, and"
                    f" {row[f'{far}_value']} in № {there['resolution_number']} of"
                    f" {there['resolution_date']} ({row[f'{far}_place']})"
                )
                yield StoredFinding(
                    None,
                    here[0],
                    here[1],
                    here[2],
                    here[3],
                    Code.ACTS_DISAGREE.severity,
                    Code.ACTS_DISAGREE,
                    message,
                    row[f"{side}_place"],
                    here["source_file"],
                    here["extraction"],
                )


def _appendix(connection: Connection, reading: int) -> Row:
    sql = "select * from tariff_appendices where reading = ?"
    row: Row = connection.execute(sql, [reading]).fetchone()
    return row


def _guarantors(connection: Connection, pair: Row) -> set[str]:
    """Whose markup a final-price appendix quotes. One that names nobody cannot be compared."""
    if pair["seller"] == "guaranteeing":
        sql = "select name_key from suppliers where reading_id = ?"
        return {row[0] for row in connection.execute(sql, [pair["priced"]])}
    return {letters(pair["buys_from"] or "")}
