"""Corrections of an act's identity and of an appendix's heading."""

from datetime import date

from schema.codes import ActKind, Contract
from schema.corrections.model import Correction, Subject, region_codes, restated_link, typed_period
from schema.errors import TarifnikError
from schema.findings import Code, Finding
from schema.messages import Message
from schema.periods import Period, span_of
from schema.places import Place
from schema.records import CLAUSES, NO_REGION, Act, Appendix, Value

# The findings of the parser that each kind of correction answers.
_ANSWERS = {
    Subject.PERIOD: Code.PERIOD_INVALID,
    Subject.CONTRACT: Code.CONTRACT_UNCERTAIN,
    Subject.SUPPLIERS: Code.SUPPLIER_UNSTATED,
    Subject.REPLACES: Code.AMENDMENT_UNCLEAR,
    Subject.EFFECTIVE: Code.EFFECTIVE_DATE_ASSUMED,
    Subject.LABEL: Code.APPENDIX_UNLABELLED,
}


def _noted(appendix: Appendix, correction: Correction, **changes: object) -> Appendix:
    note = f"{correction.subject}: {correction.reason}"
    return appendix.but(corrections=(*appendix.corrections, note), **changes)


def unread_act() -> Act:
    """What stands for the parser's reading of a document that a person has to enter."""
    findings = (
        Finding(Code.REGION_UNCERTAIN, Message("the act's region is not entered")),
        Finding(Code.IDENTITY_UNCERTAIN, Message("the act's number is not entered")),
        Finding(Code.IDENTITY_UNCERTAIN, Message("the act's date is not entered")),
    )
    clauses = Appendix(label=CLAUSES, findings=findings)
    return Act(region=NO_REGION, number=None, date=None, appendices=(clauses,))


def add_appendix(act: Act, correction: Correction) -> Act:
    label = correction.appendix or "1"
    added = with_appendix(act, label, ActKind(correction.value))
    if added is act:
        return act
    noted = (_noted(a, correction) if a.label == label else a for a in added.appendices)
    return added.but(appendices=tuple(noted))


def with_appendix(act: Act, label: str, kind: ActKind) -> Act:
    """With an appendix that the parser did not find, or took for another kind and left empty.

    Whatever holds the whole act holds it too.
    """
    known = next((each for each in act.appendices if each.label == label), None)
    if known and known.kind is kind:
        return act
    if known and (known.formulas or any(not value.held for value in known.values)):
        message = Message(
            "appendix {label} is of another kind: {kind}", label=label, kind=known.kind or ""
        )
        raise TarifnikError(message)
    if known:
        changed = (each.but(kind=kind) if each is known else each for each in act.appendices)
        return act.but(appendices=tuple(changed))
    first = act.appendices[0]
    kept = [each for each in act.appendices if each.kind or each.links]
    of_the_act = (Code.REGION_UNCERTAIN, Code.IDENTITY_UNCERTAIN)
    findings = tuple(f for f in first.findings if f.code in of_the_act or first not in kept)
    outlines = [each for each in act.outlines if each.label == label and each.period]
    added = Appendix(
        label=label,
        kind=kind,
        place=outlines[0].place if outlines else Place(),
        period=span_of([each.period for each in outlines]),
        vat_included=False,
        findings=findings,
    )
    return act.but(appendices=(*kept, added))


def correct_regions(act: Act, correction: Correction) -> tuple[Act, str]:
    codes = region_codes(correction.value)
    home = act.region if {act.region, *act.regions} & set(codes) else codes[0]
    appendices = tuple(
        _noted(
            each,
            correction,
            regions=() if codes == (home,) else codes,
            findings=tuple(f for f in each.findings if f.code is not Code.REGION_UNCERTAIN),
        )
        for each in act.appendices
    )
    basis = "" if act.region == NO_REGION else " ".join(act.regions or (act.region,))
    return act.but(region=home, appendices=appendices), basis


def correct_identity(act: Act, correction: Correction) -> tuple[Act, str]:
    is_date = correction.subject is Subject.DATE
    value = date.fromisoformat(correction.value) if is_date else correction.value
    corrected = act.but(**{correction.subject.value: value})

    def stands(finding: Finding) -> bool:
        """The number and the date each have their own finding, under one code."""
        about_it = finding.message.startswith(f"the act's {correction.subject} ")
        return not (finding.code is Code.IDENTITY_UNCERTAIN and about_it)

    appendices = tuple(
        _noted(each, correction, findings=tuple(filter(stands, each.findings)))
        for each in act.appendices
    )
    return corrected.but(appendices=appendices), str(getattr(act, correction.subject) or "")


def correct_heading(appendix: Appendix, correction: Correction) -> tuple[Appendix, str]:
    subject, text = correction.subject, correction.value
    findings = tuple(f for f in appendix.findings if f.code is not _ANSWERS[subject])
    noted = _noted(appendix, correction, findings=findings)
    match subject:
        case Subject.PERIOD:
            values = tuple(
                _dated(each, appendix.period, typed_period(text)) for each in appendix.values
            )
            return noted.but(period=typed_period(text), values=values), str(appendix.period)
        case Subject.CONTRACT:
            return noted.but(contract=Contract(text)), appendix.contract or ""
        case Subject.SUPPLIERS:
            names = tuple(name.strip() for name in text.split(";"))
            return noted.but(suppliers=names), "; ".join(appendix.suppliers)
        case Subject.REPLACES:
            return noted.but(links=(restated_link(text),)), " ".join(
                x.number for x in appendix.links
            )
        case Subject.EFFECTIVE:
            if not appendix.links:
                raise TarifnikError(
                    Message("appendix {label} amends nothing", label=appendix.label)
                )
            links = tuple(link.but(effective=date.fromisoformat(text)) for link in appendix.links)
            return noted.but(links=links), str(appendix.links[0].effective or "")
        case _:
            return noted.but(label=text), appendix.label


def _dated(value: Value, old: Period, new: Period) -> Value:
    if value.half and (half := new.half(value.half)):
        return value.but(period=half, half=None)
    return value.but(period=new) if value.period == old and not value.half else value
