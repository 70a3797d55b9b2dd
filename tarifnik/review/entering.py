"""Entering many figures at once: the rows that a document lacks, and what filled rows state."""

from dataclasses import dataclass, field
from itertools import product
from sqlite3 import Connection

from ingest.inputs import spellings
from schema.codes import ActKind, power_groups
from schema.components import GRID_RATES, SPECS, Component
from schema.corrections.model import OF_THE_ACT, Subject
from schema.errors import UsageError
from schema.messages import Message
from schema.periods import Period, period_of, span_of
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
    # Only what is not known yet.
    heading: dict[str, str] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)


def blank_form(connection: Connection, target: Target, kind: ActKind | None) -> EntryForm:
    """The held and missing figures of a document; or with a kind, a whole table of that kind."""
    form = EntryForm(target.document)
    first = next(iter(target.readings), None)
    known = {"region": "region", "number": "resolution_number", "date": "resolution_date"}
    form.heading = {name: "" for name, column in known.items() if not first or first[column] == "?"}
    if kind or not first:
        kind = kind or ActKind.TRANSMISSION
        form.heading["kind"] = kind
        form.heading |= {"contract": "", "suppliers": ""} if kind is ActKind.FINAL_PRICE else {}
        taken = {reading["appendix"] for reading in target.readings}
        label = next(str(n) for n in range(1, len(taken) + 2) if str(n) not in taken)
        rows = [row | {"appendix": label} for row in blank_table(kind)] * PERIODS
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
    read = {reading["appendix"] for reading in target.readings if reading["act_kind"]}
    for label in dict.fromkeys(row.get("appendix") or "1" for row in filled):
        rows = [row for row in filled if (row.get("appendix") or "1") == label]
        if label not in read:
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
    return Statement(Subject.VALUE, text, label, selectors, row["place"])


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
