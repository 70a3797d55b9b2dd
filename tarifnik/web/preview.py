"""The figures that a save would change, each beside what it replaces and where it was taken."""

from dataclasses import dataclass

from parsers.words.numbers import read_unit
from schema.corrections.model import Correction, Subject, typed_amount
from tarifnik.answers.rows import Row, percent
from tarifnik.review.deciding import Step
from tarifnik.review.dossier import Dossier
from tarifnik.review.standing import PrintedAmount
from tarifnik.web.entry import BlankTable


@dataclass(frozen=True)
class FigureEdit:
    field: str
    # Its selectors and days.
    term: Row
    # Both in `unit`, as their field has them.
    old: str
    new: str
    unit: str
    percent: str | None
    pointed: PrintedAmount | None


def figure_edits(file: Dossier, entry: BlankTable | None, step: Step) -> list[FigureEdit]:
    stored = {f"{n}-{f['key']}": f for n, part in enumerate(file.parts) for f in part.figures}
    amounts = {each.amount.key: each for each in file.standing.amounts}
    edits = []
    for said, made in step.result.understood:
        if said.subject is not Subject.VALUE:
            continue
        figure = stored.get(said.place) or _blank(entry, said.place)
        old, new = figure["typed"], _in_unit(made, figure["unit"])
        term = figure | {"supplier": made.supplier or figure.get("supplier")}
        if said.place in stored and made.since:
            term["valid_from"] = str(made.since)
        is_figure = old not in ("", "-") and new != "-"
        change = percent(figure["value_exact"], made.value) if is_figure else None
        pointed = amounts.get(said.entry or "")
        edits.append(FigureEdit(said.place, term, old, new, figure["unit"], change, pointed))
    return edits


def _blank(entry: BlankTable | None, field: str) -> Row:
    assert entry
    cell, values = next(cell for cell in entry.cells if cell.field == field), entry.values
    return cell.term | {
        "typed": "",
        "unit": values.get(f"unit-{cell.component}", ""),
        "valid_from": values[f"from-{cell.period}"],
        "valid_to": values[f"to-{cell.period}"],
    }


def _in_unit(correction: Correction, unit_text: str) -> str:
    amount, unit = typed_amount(correction.value), read_unit(unit_text)
    if amount is None:
        return "-"
    return format(amount.scaleb(-unit.shift if unit else 0), "f").replace(".", ",")
