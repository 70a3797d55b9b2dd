"""Whether a record that a damaged copy lacks is reported: by its own entry, or else by the form."""

import re
from itertools import takewhile

from harness.facts import findings, records
from schema.components import Component
from schema.findings import Code, Holds
from schema.ledger import Fate
from schema.records import Formula, Value
from schema.validation import all_findings

# The fates that send a person to an entry.
REPORTED = (Fate.HELD, Fate.UNREAD)
# A regulator need not print these.
_OPTIONAL = {each for each in Component if each.startswith("sales_cost")} | {
    Component.RETAIL_GENERATION_COST
}


def quotes(text, piece):
    """Whether the piece stands whole in an entry's text, which may have several: «168 126 294»."""
    return f" {' '.join(piece.split())} " in f" {text} "


class Damage:
    """The lines in which a damaged text differs from its original, and the ledger of each."""

    def __init__(self, original, text, old_entries, entries):
        old, new = original.split("\n"), text.split("\n")
        same_above = _count_same(old, new)
        same_below = _count_same(old[same_above:][::-1], new[same_above:][::-1])
        # Lines count from 1.
        self._old = range(same_above + 1, len(old) - same_below + 1)
        self._new = range(same_above + 1, len(new) - same_below + 1)
        self._changed_text = "\n".join(new[same_above : len(new) - same_below])
        self._entries = entries
        self._changed = [entry for entry in entries if entry.place.line in self._new]
        self._old_texts = [entry.text for entry in old_entries if entry.place.line in self._old]

    def entries_of(self, record):
        """A figure's own entries. What is gone has none, and a formula only as a picture."""
        if not isinstance(record, Value) or record.amount is None:
            return self._pictures_over(record)
        mentions = (record, *record.repeats)
        return [entry for each in mentions for entry in self._find(each.text, each.place.line)]

    def removed_optional(self, record):
        """Whether it was on the damaged lines, and a sound act may go without it."""
        if isinstance(record, str):
            return record not in self._changed_text
        if not isinstance(record, Value) or record.place.line not in self._old:
            return False
        # Nothing says how many companies a table should have.
        whole_company = record.supplier and record.supplier not in self._changed_text
        return record.component in _OPTIONAL or bool(whole_company)

    def _pictures_over(self, record):
        if isinstance(record, str) or record.place.line not in self._old:
            return []
        return [entry for entry in self._changed if entry.text == "[picture]"]

    def _find(self, text, line):
        if line not in self._old:
            line += (self._new.stop - self._old.stop) * (line >= self._old.stop)
            return [e for e in self._entries if e.place.line == line and quotes(e.text, text)]
        whole = [entry for entry in self._changed if quotes(entry.text, text)]
        if whole and len(whole) >= self._old_texts.count(text):  # Else those are its twins.
            return whole
        # What is left of it: some of its digits, or a picture.
        return whole + [entry for entry in self._changed if entry.text not in self._old_texts]


def _count_same(old, new):
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(old, new, strict=False))))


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
    whole = finding.code in (Code.APPENDIX_MISSING, Code.ACT_INCOMPLETE)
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
    """It holds the whole appendix, quotes the record, or names its subject."""
    if finding.code.holds is Holds.APPENDIX:
        return True
    if isinstance(record, str):
        return finding.code is Code.SUPPLIER_UNSTATED
    if isinstance(record, Formula):
        return f"category {record.category} {record.rate}" in finding.message
    if finding.code in (Code.FIGURE_MISSING, Code.PERIOD_INCOMPLETE, Code.DASHES_UNPLACED):
        return record.component in finding.message or finding.place.line == record.place.line
    return finding.is_error and record.amount is not None and record.text in finding.message
