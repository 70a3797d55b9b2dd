"""What a reviewer has typed into the page, as statements. Each one's place is its field."""

from collections.abc import Iterator, Mapping

from schema.codes import ActKind
from schema.corrections.model import OF_THE_ACT, Subject
from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.answers.gaps import SELECTORS, term_of
from tarifnik.answers.rows import Row
from tarifnik.review.correcting import EntryError, Statement
from tarifnik.review.dossier import Dossier, DossierAppendix
from tarifnik.review.entering import (
    HEADING,
    PERIODS,
    EntryForm,
    blank_table,
    statements_of,
    with_unit,
)

Typed = Mapping[str, str]
OF_AN_APPENDIX = (
    *(Subject.PERIOD, Subject.CONTRACT, Subject.SUPPLIERS),
    *(Subject.LABEL, Subject.EFFECTIVE, Subject.REPLACES),
)
NAMING_COMPANIES = (ActKind.SALES_MARKUP, ActKind.INDIVIDUAL_TRANSMISSION)


def changed(file: Dossier, typed: Typed) -> list[Statement]:
    said = [Statement(each, typed[each], place=each) for each in OF_THE_ACT if typed.get(each)]
    for index, part in enumerate(file.parts):
        said += _in_appendix(part, f"{index}-", typed)
    if not said:
        raise EntryError("reason", Message("Nothing was changed."))
    return said


def _in_appendix(part: DossierAppendix, prefix: str, typed: Typed) -> Iterator[Statement]:
    label = part.reading["appendix"]
    for subject in OF_AN_APPENDIX:
        if text := typed.get(prefix + subject):
            yield Statement(subject, text, label, place=prefix + subject)
    for figure in part.figures:
        text = typed.get(field := prefix + figure["key"])
        if text and text != figure["typed"]:
            where = {name: figure[name] for name in SELECTORS} | _days(figure, typed.get("since"))
            yield Statement(Subject.VALUE, with_unit(text, figure["unit"]), label, where, field)
    for formula in part.formulas:
        if typed.get(field := f"formula-{formula['id']}") and formula["expected_formula"]:
            where = {name: formula[name] for name in ("rate", "power_group", "consumer_group")}
            where["category"] = formula["price_category"]
            yield Statement(Subject.FORMULA, formula["expected_formula"], label, where, field)
    for finding in part.findings:
        if typed.get(field := f"dismiss-{finding.id}"):
            yield Statement(Subject.DISMISS, str(finding.id), label, place=field)


def _days(figure: Row, since: str | None) -> Row:
    """A figure whose period begins after the day of the change is changed whole."""
    if since and figure["valid_from"] and figure["valid_from"] < since:
        if since > (figure["valid_to"] or since):
            raise EntryError("since", Message("A figure that you changed ends before this day."))
        return {"since": since}
    return {"on": figure["valid_from"]}


def entered(file: Dossier, kind: ActKind, typed: Typed) -> list[Statement]:
    rows = []
    for index, row in enumerate(blank_table(kind)):
        for period in range(PERIODS):
            if text := typed.get(field := f"new-{index}-{period}"):
                start, end = typed.get(f"from-{period}"), typed.get(f"to-{period}")
                if not (start and end):
                    raise EntryError(f"from-{period}", Message("Give the first and the last day."))
                whose = {"supplier": typed.get("company")} if kind in NAMING_COMPANIES else {}
                if whose and not whose["supplier"]:
                    raise EntryError("company", Message("Name the company."))
                unit = typed.get(f"unit-{row['component']}")
                days = {"valid_from": start, "valid_to": end}
                where = {"appendix": typed.get("appendix"), "place": field}
                rows.append(row | days | whose | where | {"value": text, "unit": unit})
    heading = {name: typed.get(name, "") for name in HEADING} | {"kind": kind}
    for name in () if file.parts else OF_THE_ACT:
        if not heading[name]:
            raise EntryError(name, Message("Fill this in."))
    return statements_of(EntryForm(file.target.document, heading, rows), file.target)


def by_field(error: TarifnikError, said: list[Statement], typed: Typed) -> dict[str, Message]:
    """The fault beside the field that it is about, or else beside the reason."""
    if isinstance(error, EntryError) and error.place in typed:
        return {error.place: error.cause}
    # Validation knows no fields, but it names the figure by its term and first day.
    for each in (each for each in said if each.subject is Subject.VALUE):
        term = term_of({name: each.selectors.get(name) for name in SELECTORS})
        start = each.selectors.get("since") or each.selectors.get("on") or ""
        if f"{term} {start}" in error.message:
            return {each.place: error.message}
    return {"reason": error.message}
