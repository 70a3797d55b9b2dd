"""What a document would publish, as a set of lines that can be compared."""

from ingest.pipeline.documents import Document
from ingest.pipeline.parsing import draft_of
from ingest.readers import read
from ingest.readers.aids import ReaderAids
from ingest.store.drafts import unpacked_act
from parsers.act import parse_act, parse_with_ledger
from schema.terms import formula_text
from schema.validation import all_findings, validate


def extracted(document, threads=2):
    data = document.encode() if isinstance(document, str) else document
    return validate(parse_act(read(data, ReaderAids(threads))))


def drafted_act(document):
    """As it is stored: before validation, and with outlines if it has errors or is refused."""
    data = document.encode() if isinstance(document, str) else document
    draft, _ = draft_of(Document("act", data), read(data), cross_check=False)
    return unpacked_act(draft.parsed)


def records(act):
    """Each published line, with its appendix and its figure, formula or supplier's name."""
    found = {}
    for appendix in act.appendices:
        where = f"{act.region} {act.number} {act.date} appendix {appendix.label}"
        kind = appendix.contract or appendix.kind
        own = {
            (
                f"value {kind} {v.subject} ="
                f" {v.status if v.amount is None else f'{v.amount:f}'} {v.unit}"
            ): v
            for v in appendix.values
            if not v.held
        } | {
            f"formula {kind} {f.subject} = {formula_text(f.terms)}": f
            for f in appendix.formulas
            if f.terms and not f.held
        }
        own |= {f"supplier {name}": name for name in appendix.suppliers if own}
        found |= {f"{where}: {line}": (appendix, record) for line, record in own.items()}
    return found


def facts(act):
    return set(records(act))


def published(document):
    return facts(extracted(document))


def findings(act):
    return [finding for appendix in act.appendices for finding in all_findings(appendix)]


def codes(act):
    return {finding.code for finding in findings(act)}


def errors(act):
    return {code for code in codes(act) if code.severity == "error"}


def with_ledger(document, threads=2):
    """The validated act, and its ledger's entries."""
    data = document.encode() if isinstance(document, str) else document
    parsed, ledger = parse_with_ledger(read(data, ReaderAids(threads)))
    act = validate(parsed)
    return act, ledger.entries(act)


def entries(document, threads=2):
    return with_ledger(document, threads)[1]


def with_fate(fate, document):
    return [entry.text for entry in entries(document) if entry.fate == fate]
