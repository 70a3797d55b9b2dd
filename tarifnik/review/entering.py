"""Entering many figures at once: the rows that a document lacks, and what filled rows state."""

from dataclasses import dataclass, field
from itertools import product
from sqlite3 import Connection

from ingest.inputs import spellings
from ingest.store.corrections import uncorrected_act
from schema.codes import ActKind, power_groups
from schema.components import GRID_RATES, SPECS, Component
from schema.corrections.model import OF_THE_ACT, Subject
from schema.errors import UsageError
from schema.messages import Message
from schema.periods import Period, period_of, span_of
from schema.records import NO_REGION, Act
from tarifnik.answers.gaps import SELECTORS, USUAL_VOLTAGES, gaps
from tarifnik.answers.rows import Row
from tarifnik.review.correcting import EntryError, Statement
from tarifnik.review.references import Target

HEADING = ("region", "number", "date", "kind", "contract", "suppliers")
COLUMNS = ("appendix", *SELECTORS, "valid_from", "valid_to", "value", "unit", "as_read")
# Tariffs usually step once a year, so a blank form has each figure twice.
PERIODS = 2


@dataclass
class EntryForm:
    document: str
    # What is not known yet; or for a document with no reading, all of it.
    heading: dict[str, str] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)


def blank_form(connection: Connection, target: Target, kind: ActKind | None) -> EntryForm:
    """The held and missing figures of a document; or with a kind, a whole table of that kind."""
    form = EntryForm(target.document)
    first = next(iter(target.readings), None)
    known = {"region": "region", "number": "resolution_number", "date": "resolution_date"}
    parsed = uncorrected_act(connection, target.document)
    if first:
        form.heading = {name: "" for name, column in known.items() if first[column] == "?"}
    else:
        form.heading = heading_of(parsed)
    if kind or not first:
        kind = kind or ActKind.TRANSMISSION
        form.heading["kind"] = kind
        form.heading |= {"contract": "", "suppliers": ""} if kind is ActKind.FINAL_PRICE else {}
        label = label_to_enter(target, parsed, kind)
        rows = [
            row | {"appendix": label} | _dates(period)
            for period in periods_to_enter(parsed, label)
            for row in blank_table(kind)
        ]
    else:
        rows = [
            gap
            | {"appendix": r["appendix"], "unit": gap["unit_text"], "as_read": gap["source_text"]}
            for r in target.readings
            for gap in gaps(connection, r["id"])
        ]
    for row in rows:
        unit = row.get("unit") or SPECS[Component(row["component"])].unit
        form.rows.append({name: row.get(name) for name in COLUMNS} | {"unit": unit})
    return form


def heading_of(parsed: Act) -> dict[str, str]:
    """What could be read of a document that has no reading. The rest is empty."""
    region = "" if parsed.region == NO_REGION else " ".join(parsed.regions or (parsed.region,))
    return {"region": region, "number": parsed.number or "", "date": str(parsed.date or "")}


def label_to_enter(target: Target, parsed: Act, kind: ActKind) -> str:
    """The first appendix whose table waits to be entered; or else a number that none has."""
    readings = {reading["appendix"]: reading for reading in target.readings}
    unread = (o.label for o in parsed.outlines if any(amount.error for amount in o.amounts))
    empty = (label for label, reading in readings.items() if reading["act_kind"] == kind)
    for label in (*unread, *empty):
        if label not in readings or not readings[label]["published"]:
            return label
    return next(str(n) for n in range(1, len(readings) + 2) if str(n) not in readings)


def periods_to_enter(parsed: Act, label: str) -> list[Period]:
    """Those that the appendix's tables name. Where they name none, a person gives them."""
    outlines = [each for each in parsed.outlines if each.label == label]
    named = {period for each in outlines for period in each.columns}
    if named:
        return sorted(named, key=lambda period: period.bounds)
    whole = list(dict.fromkeys(each.period for each in outlines if each.period))
    return whole + [Period()] * (PERIODS - len(whole))


def _dates(period: Period) -> Row:
    start, end = (day and day.isoformat() for day in (period.start, period.end))
    return {"valid_from": start, "valid_to": end}


def blank_table(kind: ActKind) -> list[Row]:
    markup = Component.GUARANTEEING_MARKUP
    markups = [{"component": markup, "power_group": group} for group in power_groups(set())]
    rates = [{"component": c, "voltage": v} for c, v in product(GRID_RATES[::-1], USUAL_VOLTAGES)]
    tables: dict[ActKind, list[Row]] = {
        ActKind.SALES_MARKUP: markups,
        ActKind.INDIVIDUAL_TRANSMISSION: [{"component": rate} for rate in GRID_RATES],
        ActKind.FINAL_PRICE: [*rates, *markups],
    }
    return tables.get(kind, rates)


def statements_of(form: EntryForm, target: Target) -> list[Statement]:
    """What the filled rows state. Each row must have a `place`, by which its fault is named."""
    if form.document != target.document:
        raise UsageError(
            Message("the sheet was made for another file than {name}", name=target.name)
        )
    filled = [row for row in form.rows if row.get("value")]
    heading = {Subject(name): text for name, text in form.heading.items() if text}
    said = [
        Statement(each, heading.pop(each), place=each) for each in OF_THE_ACT if each in heading
    ]
    read = {reading["appendix"]: reading for reading in target.readings if reading["act_kind"]}
    for label in dict.fromkeys(row.get("appendix") or "1" for row in filled):
        rows = [row for row in filled if (row.get("appendix") or "1") == label]
        # One of which nothing is published may have been taken for another kind, or other days.
        if label not in read or (Subject.KIND in heading and not read[label]["published"]):
            said += _new_appendix(label, heading, rows)
        said += (_figure(label, row) for row in rows)
    if not said:
        raise UsageError(Message("no figure is filled in"))
    _refuse_doubles(said)
    return said


def _days(row: Row) -> Period:
    try:
        days = (
            row.get(name) and str(spellings.day(row[name])) for name in ("valid_from", "valid_to")
        )
        return period_of(*days)
    except UsageError as error:
        raise EntryError(row["place"], error.message) from None


def _new_appendix(label: str, heading: dict[Subject, str], rows: list[Row]) -> list[Statement]:
    if Subject.KIND not in heading:
        cause = Message("appendix {label} is new, so its kind is needed", label=label)
        raise EntryError(rows[0]["place"], cause)
    if undated := next((row for row in rows if not (_days(row).start and _days(row).end)), None):
        raise EntryError(undated["place"], Message("its first and last day are needed"))
    stated = heading | {Subject.PERIOD: str(span_of(list(map(_days, rows))))}
    if spellings.act_kind(heading[Subject.KIND]) is ActKind.SALES_MARKUP:
        if unnamed := next((row for row in rows if not row.get("supplier")), None):
            raise EntryError(unnamed["place"], Message("a markup needs its supplier"))
        stated[Subject.SUPPLIERS] = "; ".join(dict.fromkeys(row["supplier"] for row in rows))
    return [Statement(subject, text, label, place=subject) for subject, text in stated.items()]


def _figure(label: str, row: Row) -> Statement:
    days = _days(row)
    selectors = {name: row.get(name) for name in SELECTORS}
    selectors |= {"since": days.start, "until": days.end}
    text = with_unit(row["value"], row.get("unit") and spellings.printed_unit(row["unit"]))
    return Statement(Subject.VALUE, text, label, selectors, row["place"], row.get("entry"))


def with_unit(figure: str, unit: str | None) -> str:
    """A dash, or a figure that was typed with its own unit, stays as it is."""
    return f"{figure} {unit}" if unit and figure[-1].isdigit() else figure


def _refuse_doubles(said: list[Statement]) -> None:
    seen: dict[object, list[Statement]] = {}
    for each in (each for each in said if each.subject is Subject.VALUE):
        term = (each.appendix, *(str(each.selectors[name] or "").lower() for name in SELECTORS))
        days = Period(each.selectors["since"], each.selectors["until"])
        for other in seen.setdefault(term, []):
            if days.overlap(Period(other.selectors["since"], other.selectors["until"])) is not None:
                cause = Message("it gives the same figure as {other}", other=other.place)
                raise EntryError(each.place, cause)
        seen[term].append(each)
