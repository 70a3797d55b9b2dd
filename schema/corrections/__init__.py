"""Corrections: what a person states that a copy lacks or has wrong. They are data, kept apart."""

from schema.corrections.headings import (
    add_appendix,
    correct_heading,
    correct_identity,
    correct_regions,
)
from schema.corrections.model import OF_THE_ACT, Correction, Subject
from schema.corrections.tariffs import correct_formula, correct_value
from schema.errors import TarifnikError
from schema.findings import TO_DISMISS, Code, Finding, Holds
from schema.messages import Message, Named
from schema.records import Act, Appendix


def apply_corrections(act: Act, corrections: list[Correction]) -> Act:
    """The parser's act with the corrections in it, ready to be validated like any other."""
    for correction in sorted(corrections, key=lambda each: each.turn):
        try:
            act, basis = apply_correction(act, correction)
            if basis == correction.basis:
                continue
            stale = Message(
                "the correction {target} was made over «{old}», and the copy now reads «{new}»",
                target=correction,
                old=Named(correction.basis),
                new=basis if isinstance(basis, Message) else Named(basis),
            )
        except TarifnikError as error:
            stale = Message(
                "the correction {target} no longer applies: {cause}",
                target=correction,
                cause=error,
            )
        first, *others = act.appendices
        act = act.but(appendices=(first.flagged(Finding(Code.CORRECTION_STALE, stale)), *others))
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
        raise TarifnikError(
            Message("the document has no appendix {label}", label=str(correction.appendix))
        )
    labels = [each.label for each in act.appendices]
    if correction.subject is Subject.LABEL and correction.value in labels:
        raise TarifnikError(
            Message("the document already has an appendix {label}", label=correction.value)
        )
    correct = {
        Subject.VALUE: correct_value,
        Subject.FORMULA: correct_formula,
        Subject.DISMISS: _dismiss,
    }
    new, basis = correct.get(correction.subject, correct_heading)(old, correction)
    return act.but(appendices=tuple(new if each is old else each for each in act.appendices)), basis


def _dismiss(appendix: Appendix, correction: Correction) -> tuple[Appendix, str]:
    """A row that is not ours, harmless words of a title, or a gap that the act itself leaves."""
    old = [
        finding
        for finding in appendix.findings
        if finding.name == correction.value
        and (finding.code in TO_DISMISS or finding.code.holds is not Holds.APPENDIX)
    ]
    gaps = [
        g for g in appendix.gaps if f"{Code.PERIOD_INCOMPLETE} at {g.place}" == correction.value
    ]
    if gaps:
        left = tuple(gap for gap in appendix.gaps if gap not in gaps)
        return appendix.but(gaps=left), "; ".join(gap.subject for gap in gaps)
    if not old:
        raise TarifnikError(Message("that finding is not one to dismiss; correct what it is about"))
    kept = tuple(finding for finding in appendix.findings if finding not in old)
    return appendix.but(findings=kept), old[0].message
