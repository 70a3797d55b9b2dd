"""What a reviewer has typed into the page, as statements. Each one's place is its field."""

import re
from collections.abc import Iterator

from schema.corrections.model import OF_THE_ACT, Subject
from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.answers.gaps import SELECTORS, term_of
from tarifnik.answers.rows import Row
from tarifnik.review.correcting import EntryError, Statement
from tarifnik.review.dossier import Dossier, DossierAppendix
from tarifnik.review.entering import EntryForm, statements_of, with_unit
from tarifnik.web.entry import BlankTable, Typed, heading_as_read

OF_AN_APPENDIX = (
    *(Subject.PERIOD, Subject.CONTRACT, Subject.SUPPLIERS),
    *(Subject.LABEL, Subject.EFFECTIVE, Subject.REPLACES),
)


def stated(file: Dossier, entry: BlankTable | None, typed: Typed) -> list[Statement]:
    """All that the page's one form says: of the table being entered, and of those that are read."""
    heading = {each.value: typed.get(each, "") for each in OF_THE_ACT}
    if entry and file.parts:  # There the fields start with what was read.
        as_read = heading_as_read(file)
        heading = {name: text for name, text in heading.items() if text != as_read[name]}
    said = _entered(file, entry, heading) if entry else []
    if not said:
        said += (Statement(Subject(n), text, place=n) for n, text in heading.items() if text)
    if entry:
        said += _dismissed(file, entry, is_added=any(x.subject is Subject.KIND for x in said))
    for index, part in enumerate(file.parts):
        said += _in_appendix(part, f"{index}-", typed)
    return said


def has_edits(file: Dossier, entry: BlankTable | None, typed: Typed) -> bool:
    """The form for an unread file starts with a heading, which alone is nothing to lose."""
    if entry and any(text for name, text in entry.values.items() if name.startswith("cell-")):
        return True
    try:
        return bool(file.parts and stated(file, entry, typed))
    except EntryError:
        return True


def _bare(figure: str) -> str:
    """«1 905,35» and «1905.35» are one figure, and any dash is a dash."""
    return re.sub("[–—−]", "-", "".join(figure.split())).replace(".", ",")


def _in_appendix(part: DossierAppendix, prefix: str, typed: Typed) -> Iterator[Statement]:
    label = part.reading["appendix"]
    for subject in OF_AN_APPENDIX:
        if text := typed.get(prefix + subject):
            yield Statement(subject, text, label, place=prefix + subject)
    for figure in part.figures:
        text = typed.get(field := prefix + figure["key"])
        if text == "" and figure["typed"] and typed.get("check"):
            raise EntryError(field, Message("Type a figure, or a dash if the source has one."))
        if text and _bare(text) != _bare(figure["typed"]):
            where = {name: figure[name] for name in SELECTORS} | _days(figure, typed.get("since"))
            yield Statement(
                Subject.VALUE,
                with_unit(text, figure["unit"]),
                label,
                where,
                field,
                typed.get(f"entry-{field}") or None,
            )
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


def _entered(file: Dossier, entry: BlankTable, heading: dict[str, str]) -> list[Statement]:
    rows, typed = list(_filled_rows(entry)), entry.values
    if file.parts and not rows:
        return []
    for name in () if file.parts else OF_THE_ACT:
        if not heading[name]:
            raise EntryError(name, Message("Fill this in."))
    heading = heading | {name: typed.get(name, "") for name in ("contract", "suppliers")}
    form = EntryForm(file.target.document, heading | {"kind": entry.kind}, rows)
    return statements_of(form, file.target)


def _filled_rows(entry: BlankTable) -> Iterator[Row]:
    typed = entry.values
    for cell in (cell for cell in entry.cells if typed.get(cell.field)):
        start, end = typed.get(f"from-{cell.period}"), typed.get(f"to-{cell.period}")
        if not (start and end):
            raise EntryError(f"from-{cell.period}", Message("Give the first and the last day."))
        company = None if cell.company is None else entry.companies[cell.company]
        if company and not typed.get(company):
            raise EntryError(company, Message("Name the company."))
        yield cell.term | {
            "appendix": typed["appendix"],
            "supplier": company and typed[company],
            "valid_from": start,
            "valid_to": end,
            "value": typed[cell.field],
            "unit": typed.get(f"unit-{cell.component}"),
            "entry": typed.get(f"entry-{cell.field}") or None,
            "place": cell.field,
        }


def _dismissed(file: Dossier, entry: BlankTable, is_added: bool) -> Iterator[Statement]:
    labels = {part.reading["appendix"] for part in file.parts}
    label = entry.label if is_added or entry.label in labels else None
    for name in dict.fromkeys(error.name for error in file.standing.errors_in(entry.label)):
        if entry.values.get(field := f"dismiss-{name}"):
            yield Statement(Subject.DISMISS, name, label, place=field)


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
