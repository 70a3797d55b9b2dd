"""Corrections: what a person states that a copy lacks or has wrong. They are data, kept apart."""

from schema.corrections.headings import (
    add_appendix,
    correct_heading,
    correct_identity,
    correct_regions,
)
from schema.corrections.model import (
    OF_THE_ACT,
    Correction,
    Subject,
)
from schema.corrections.tariffs import (
    correct_formula,
    correct_value,
)
from schema.errors import TarifnikError
from schema.findings import Code, Finding, Holds
from schema.records import Act, Appendix


def apply_corrections(act: Act, corrections: list[Correction]) -> Act:
    """The parser's act with the corrections in it, ready to be validated like any other."""
    for correction in sorted(corrections, key=lambda each: each.turn):
        try:
            act, basis = apply_correction(act, correction)
            stale = basis != correction.basis and (
                f"was made over «{correction.basis}», and the copy now reads «{basis}»"
            )
        except TarifnikError as error:
            stale = f"no longer applies: {error}"
        if stale:
            finding = Finding(Code.CORRECTION_STALE, f"the correction {correction.target} {stale}")
            act = act.but(appendices=(act.appendices[0].flagged(finding), *act.appendices[1:]))
    return act


def apply_correction(act: Act, correction: Correction) -> tuple[Act, str]:
    """The corrected act, and what it said before."""
    if correction.subject is Subject.KIND:
        return add_appendix(act, correction), ""
    if correction.subject is Subject.REGION:
        return correct_regions(act, correction)
    if correction.subject in OF_THE_ACT:
        return correct_identity(act, correction)
    old = next((each for each in act.appendices if each.label == correction.appendix), None)
    if old is None:
        raise TarifnikError(f"the document has no appendix {correction.appendix}")
    labels = [each.label for each in act.appendices]
    if correction.subject is Subject.LABEL and correction.value in labels:
        raise TarifnikError(f"the document already has an appendix {correction.value}")
    correct = {
        Subject.VALUE: correct_value,
        Subject.FORMULA: correct_formula,
        Subject.DISMISS: _dismiss,
    }
    new, basis = correct.get(correction.subject, correct_heading)(old, correction)
    return act.but(appendices=tuple(new if each is old else each for each in act.appendices)), basis


def _dismiss(appendix: Appendix, correction: Correction) -> tuple[Appendix, str]:
    """A finding that holds no record, such as a row that turns out not to be ours."""
    old = [
        finding
        for finding in appendix.findings
        if f"{finding.code} at {finding.place}" == correction.value
        and finding.code.holds is not Holds.APPENDIX
    ]
    if not old:
        raise TarifnikError("that finding is not one to dismiss; correct what it is about")
    kept = tuple(finding for finding in appendix.findings if finding not in old)
    return appendix.but(findings=kept), old[0].message
