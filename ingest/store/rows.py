"""A validated appendix as rows, and the digest by which two readings of it are compared."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from pydantic import ConfigDict, TypeAdapter

from parsers.headings.references import number_key
from parsers.words.text import letters
from schema.codes import Origin
from schema.findings import Finding
from schema.messages import listed
from schema.periods import Period
from schema.places import Place
from schema.records import Act, Appendix, Edit, Formula, Tariff, Value
from schema.terms import formula_text

Row = dict[str, Any]
EDITS = TypeAdapter(tuple[Edit, ...], config=ConfigDict(defer_build=True))


def digest(appendix: Appendix) -> str:
    """Of its meaning alone: not of order, places, spelling, or the format that it came in.

    Digests are stored, so a change here needs a migration that computes them again.
    """
    lines = [f"{appendix.kind} {appendix.contract} {appendix.period}"]
    lines += (*map(letters, appendix.suppliers), *appendix.regions)
    for value in appendix.values:
        figure = value.status if value.amount is None else value.amount.normalize()
        where = letters(value.supplier or ""), value.power_group, value.consumer_group
        when = value.period, value.half
        lines.append(_line(value.component, *where, value.voltage, *when, value.held or figure))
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


def _joined(sentences: Sequence[str]) -> str | None:
    if len(sentences) > 1:
        return listed(sentences, "; ")
    return sentences[0] if sentences else None


def _day(day: date | None) -> str | None:
    return day.isoformat() if day else None


def _dates(period: Period) -> Row:
    return {"valid_from": _day(period.start), "valid_to": _day(period.end)}


def place_columns(place: Place) -> Row:
    location = {name: value for name, value in vars(place).items() if value}
    return {"source_place": str(place), "location": json.dumps(location)}


def _tariff(record: Tariff) -> Row:
    return {
        "power_group": record.power_group,
        "consumer_group": record.consumer_group,
        "held": record.held,
        "origin": record.origin,
        "repairs": _joined(record.repairs),
        "source_text": record.text,
        **place_columns(record.place),
    }


def _figure(value: Value) -> Row:
    repeats = [{"text": mention.text, "place": str(mention.place)} for mention in value.repeats]
    return {
        **_tariff(value),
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


def _formula(formula: Formula) -> Row:
    return {
        **_tariff(formula),
        "price_category": formula.category,
        "rate": formula.rate,
        "family": formula.family,
        "status": formula.status,
        "formula": formula_text(formula.terms) if formula.terms else None,
        "expected_formula": formula_text(formula.expected) if formula.expected else None,
    }


@dataclass(frozen=True)
class ReadingRows:
    """An appendix's rows in each table, without the ids that storing them will give."""

    heading: Row
    regions: list[Row]
    figures: list[Row]
    formulas: list[Row]
    # A finding's `figure_id` and `formula_id` count from 0 in the two lists above.
    findings: list[Row]
    suppliers: list[Row]
    links: list[Row]

    @property
    def is_taught(self) -> bool:
        return any(figure["origin"] is Origin.LESSON for figure in self.figures)

    def values(self) -> Iterator[object]:
        for row in (self.heading, *self.figures, *self.formulas, *self.findings):
            yield from row.values()


def reading_rows(act: Act, appendix: Appendix, uncorrected: str | None = None) -> ReadingRows:
    """`uncorrected` is the digest before corrections."""
    records = (*appendix.values, *appendix.formulas)
    own, held = digest(appendix), sum(record.held for record in records)
    heading = {
        "appendix": appendix.label,
        "act_kind": appendix.kind,
        "contract": appendix.contract,
        "seller": appendix.seller,
        "buys_from": appendix.buys_from,
        "title": appendix.title,
        "correction": _joined(appendix.corrections),
        "digest": own,
        "uncorrected_digest": uncorrected or own,
        "published": len(records) - held,
        "held": held,
    }
    return ReadingRows(
        heading=heading | _dates(appendix.period),
        regions=[{"region": each} for each in appendix.regions or (act.region,)],
        figures=list(map(_figure, appendix.values)),
        formulas=list(map(_formula, appendix.formulas)),
        findings=_findings(appendix),
        suppliers=[{"supplier": name, "name_key": letters(name)} for name in appendix.suppliers],
        links=_links(act, appendix),
    )


def _findings(appendix: Appendix) -> list[Row]:
    """Each points to the first record that it concerns."""
    about: dict[Finding, Row] = {finding: {} for finding in appendix.findings}
    for column, records in (("figure_id", appendix.values), ("formula_id", appendix.formulas)):
        for index, record in enumerate(records):
            for finding in record.findings:
                about.setdefault(finding, {column: index})
    return [_finding(finding) | record for finding, record in about.items()]


def _finding(finding: Finding) -> Row:
    return {
        "code": finding.code,
        "severity": finding.code.severity,
        "message": finding.message,
        "figure_id": None,
        "formula_id": None,
        **place_columns(finding.place),
    }


def _links(act: Act, appendix: Appendix) -> list[Row]:
    return [
        {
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
