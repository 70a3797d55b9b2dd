"""Corrections: what a person states that a copy lacks or has wrong. They are data, kept apart."""

from schema.codes import ActKind as ActKind
from schema.codes import Contract as Contract
from schema.codes import FormulaStatus as FormulaStatus
from schema.codes import Origin as Origin
from schema.codes import PowerGroup as PowerGroup
from schema.codes import Rate as Rate
from schema.codes import Relation as Relation
from schema.codes import ValueStatus as ValueStatus
from schema.codes import Voltage as Voltage
from schema.codes import power_groups as power_groups
from schema.components import SPECS as SPECS
from schema.components import Component as Component
from schema.corrections.headings import _ANSWERS as _ANSWERS
from schema.corrections.headings import _dated as _dated
from schema.corrections.headings import _noted as _noted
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
from schema.corrections.model import PARSERS as PARSERS
from schema.corrections.model import region_codes as region_codes
from schema.corrections.model import restated_link as restated_link
from schema.corrections.model import typed_amount as typed_amount
from schema.corrections.model import typed_period as typed_period
from schema.corrections.tariffs import _as_printed as _as_printed
from schema.corrections.tariffs import _by_group as _by_group
from schema.corrections.tariffs import _fits as _fits
from schema.corrections.tariffs import _require_whole_subject as _require_whole_subject
from schema.corrections.tariffs import (
    correct_formula,
    correct_value,
)
from schema.errors import TarifnikError
from schema.errors import UsageError as UsageError
from schema.findings import Code, Finding, Holds
from schema.periods import Period as Period
from schema.records import NO_REGION as NO_REGION
from schema.records import REGION_CODE as REGION_CODE
from schema.records import Act, Appendix
from schema.records import Formula as Formula
from schema.records import Link as Link
from schema.records import Record as Record
from schema.records import Value as Value
from schema.terms import formula_text as formula_text
from schema.terms import parse_formula as parse_formula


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
