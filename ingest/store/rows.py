"""A validated appendix as rows, and the digest by which two readings of it are compared."""

import hashlib
import json
from dataclasses import fields
from datetime import date
from typing import Any

from pydantic import TypeAdapter

from ingest.store.database import Database, insert
from parsers.headings.references import number_key
from parsers.text import letters
from schema.findings import Finding
from schema.periods import Period
from schema.places import Place
from schema.records import Act, Appendix, Edit, Formula, Tariff, Value
from schema.terms import formula_text
from schema.validation import all_findings

Row = dict[str, Any]
EDITS = TypeAdapter(tuple[Edit, ...])
_PLACE_FIELDS = [field.name for field in fields(Place)]


def digest(appendix: Appendix) -> str:
    """Of its meaning alone: not of order, places, spelling, or the format that it came in.

    Digests are stored, so a change here needs a migration that computes them again.
    """
    lines = [f"{appendix.kind} {appendix.contract} {appendix.period}"]
    lines += (*map(letters, appendix.suppliers), *appendix.regions)
    for value in appendix.values:
        figure = value.status if value.amount is None else value.amount.normalize()
        where = (
            letters(value.supplier or ""),
            value.power_group,
            value.consumer_group,
            value.voltage,
        )
        lines.append(_line(value.component, *where, value.period, value.half, value.held or figure))
    for formula in appendix.formulas:
        lines.append(_line(*formula.key, formula.held or sorted(map(str, formula.terms or ()))))
    for link in appendix.links:
        lines.append(
            _line(link.relation, number_key(link.number), link.date, link.appendix, link.effective)
        )
        lines += (_line(edit.appendix, edit.row, edit.old, *edit.new) for edit in link.edits)
    return hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()


def _line(*parts: object) -> str:
    return " ".join(map(str, parts))


def _day(day: date | None) -> str | None:
    return day.isoformat() if day else None


def _dates(period: Period) -> Row:
    return {"valid_from": _day(period.start), "valid_to": _day(period.end)}


def place_columns(place: Place) -> Row:
    location = {name: value for name in _PLACE_FIELDS if (value := getattr(place, name))}
    return {"source_place": str(place), "location": json.dumps(location)}


def _tariff(record: Tariff, reading: int) -> Row:
    return {
        "reading_id": reading,
        "power_group": record.power_group,
        "consumer_group": record.consumer_group,
        "held": record.held,
        "origin": record.origin,
        "repairs": "; ".join(record.repairs) or None,
        "source_text": record.text,
        **place_columns(record.place),
    }


def _figure(value: Value, reading: int) -> Row:
    repeats = [{"text": mention.text, "place": str(mention.place)} for mention in value.repeats]
    return {
        **_tariff(value, reading),
        **_dates(value.period),
        "component": value.component,
        "supplier": value.supplier,
        "voltage": value.voltage,
        "status": value.status,
        "value_exact": None if value.amount is None else format(value.amount, "f"),
        "unit": value.unit,
        "unit_text": value.unit_text,
        "cross_checked": value.cross_checked,
        "seat": value.seat and json.dumps(value.seat),
        "repeats": json.dumps(repeats, ensure_ascii=False) if repeats else None,
    }


def _formula(formula: Formula, reading: int) -> Row:
    return {
        **_tariff(formula, reading),
        "price_category": formula.category,
        "rate": formula.rate,
        "family": formula.family,
        "status": formula.status,
        "formula": formula_text(formula.terms) if formula.terms else None,
        "expected_formula": formula_text(formula.expected) if formula.expected else None,
    }


def insert_reading(
    db: Database, ids: Row, act: Act, appendix: Appendix, uncorrected: str | None
) -> int:
    """`ids` are the extraction's and the act's. `uncorrected` is the digest before corrections."""
    records = (*appendix.values, *appendix.formulas)
    own, held = digest(appendix), sum(record.held for record in records)
    heading = {
        "appendix": appendix.label,
        "act_kind": appendix.kind,
        "contract": appendix.contract,
        "seller": appendix.seller,
        "buys_from": appendix.buys_from,
        "title": appendix.title,
        "correction": "; ".join(appendix.corrections) or None,
        "digest": own,
        "uncorrected_digest": uncorrected or own,
        "published": len(records) - held,
        "held": held,
    }
    reading = insert(db, "readings", ids | heading | _dates(appendix.period))
    regions = appendix.regions or (act.region,)
    insert(db, "reading_regions", *({"reading_id": reading, "region": each} for each in regions))
    # Each finding points to the first record that it concerns.
    about: dict[Finding, Row] = {}
    for table, column, rows, group in (
        ("figures", "figure_id", [_figure(v, reading) for v in appendix.values], appendix.values),
        (
            "formulas",
            "formula_id",
            [_formula(f, reading) for f in appendix.formulas],
            appendix.formulas,
        ),
    ):
        first = insert(db, table, *rows) - len(rows) + 1
        for row_id, record in enumerate(group, first):
            for finding in set(record.findings) - set(appendix.findings) if record.findings else ():
                about.setdefault(finding, {column: row_id})
    insert(
        db, "findings", *(_finding(f, reading) | about.get(f, {}) for f in all_findings(appendix))
    )
    names = ({"supplier": name, "name_key": letters(name)} for name in appendix.suppliers)
    insert(db, "suppliers", *({"reading_id": reading} | name for name in names))
    insert(db, "links", *_links(act, appendix, reading))
    return reading


def _finding(finding: Finding, reading: int) -> Row:
    return {
        "reading_id": reading,
        "code": finding.code,
        "severity": finding.code.severity,
        "message": finding.message,
        "figure_id": None,
        "formula_id": None,
        **place_columns(finding.place),
    }


def _links(act: Act, appendix: Appendix, reading: int) -> list[Row]:
    return [
        {
            "reading_id": reading,
            "relation": link.relation,
            "region": act.region,
            "number": link.number,
            "number_key": number_key(link.number),
            "date": _day(link.date),
            "appendix": link.appendix,
            "effective": _day(link.effective or act.date or link.date),
            "edits": EDITS.dump_json(link.edits, exclude_defaults=True) if link.edits else None,
            "source_text": link.text,
            **place_columns(link.place),
        }
        for link in appendix.links
    ]
