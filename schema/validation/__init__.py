"""Validation: from what a parser read to what may be published."""

from schema.codes import ActKind
from schema.findings import Finding, Holds
from schema.records import Act, Appendix
from schema.validation.coverage import missing_figures
from schema.validation.formulas import check_formulas
from schema.validation.headings import check_heading
from schema.validation.values import against_others, check_values


def validate(act: Act) -> Act:
    """Merge repeats, list what is missing, and put an error on each record that must be held."""
    appendices = [_validate(appendix, act) for appendix in act.appendices]
    return act.but(appendices=tuple(a.flagged(*against_others(a, appendices)) for a in appendices))


def all_findings(appendix: Appendix) -> list[Finding]:
    """Each finding once, though it may hold many records."""
    records = (appendix, *appendix.values, *appendix.formulas)
    return list(dict.fromkeys(finding for record in records for finding in record.findings))


def _validate(appendix: Appendix, act: Act) -> Appendix:
    if appendix.kind is None:
        return appendix
    if appendix.kind is ActKind.FINAL_PRICE:
        appendix = check_formulas(appendix)
    appendix = check_values(appendix)
    appendix = appendix.flagged(*check_heading(appendix, act))
    appendix = appendix.flagged(*missing_figures(appendix))
    general = [f for f in appendix.findings if f.code.holds is Holds.APPENDIX]
    return appendix.but(
        values=tuple(value.flagged(*general) for value in appendix.values),
        formulas=tuple(formula.flagged(*general) for formula in appendix.formulas),
    )
