"""Which of a document's records went missing from a damaged copy with nothing said about them."""

import re

from harness.facts import findings, records
from schema.findings import Code, Holds
from schema.records import Formula, Value
from schema.validation import all_findings


def unaccounted(missing, truth, act):
    """Those of the missing facts that no held record and no new finding is about."""
    old = {(finding.code, finding.message) for finding in findings(truth)}
    originals = records(truth)
    return {fact for fact in missing if not _is_told_of(*originals[fact], act, old)}


def _is_told_of(original, record, act, old):
    for appendix in act.appendices:
        new = [f for f in all_findings(appendix) if (f.code, f.message) not in old]
        if any(_names_appendix(finding, original.label) for finding in new):
            return True
        # An appendix whose label is lost or misread may be any of them.
        if appendix.label != original.label and any(
            other.label == original.label for other in act.appendices
        ):
            continue
        held = [each for each in (*appendix.values, *appendix.formulas) if each.held]
        if any(_is_about(finding, record) for finding in new) or any(
            _stands_for(each, record) for each in held
        ):
            return True
    return False


def _names_appendix(finding, label):
    whole = finding.code in (Code.APPENDIX_MISSING, Code.SECTION_SKIPPED)
    return whole and re.search(rf"(?<!\w){re.escape(label)}(?!\w)", finding.message)


def _stands_for(held, record):
    """A held record may have lost its period, voltage or group, but not its term or rate."""
    if isinstance(record, Value):
        return isinstance(held, Value) and _agree(held, record, "component", "voltage")
    return isinstance(record, Formula) and _agree(held, record, "category", "rate")


def _agree(held, record, first, second):
    same = getattr(held, first, None) == getattr(record, first)
    return same and getattr(held, second) in (None, getattr(record, second))


def _is_about(finding, record):
    """It holds the whole appendix, stands on the record's line, quotes it, or names its subject."""
    if finding.code.holds is Holds.APPENDIX:
        return True
    if isinstance(record, str):
        return finding.code is Code.SUPPLIER_UNSTATED
    if finding.is_error and record.place.line and finding.place.line == record.place.line:
        return True
    if isinstance(record, Formula):
        return f"category {record.category} {record.rate}" in finding.message
    if finding.code in (Code.FIGURE_MISSING, Code.DASHES_UNPLACED):
        return record.component in finding.message or finding.place.line == record.place.line
    return finding.is_error and record.amount is not None and record.text in finding.message
