"""Findings: what is wrong or absent, how much it matters, and what a person does about it."""

from dataclasses import dataclass, field
from enum import Enum, StrEnum
from typing import Any

from schema.messages import Message
from schema.places import Place


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Holds(Enum):
    """What a finding keeps from being published."""

    NOTHING = Message("nothing")
    # An error all the same: something is absent, and the rest is published.
    NO_RECORD = Message("nothing: the rest is published")
    RECORD = Message("the records concerned")
    APPENDIX = Message("the whole appendix")


_CORRECT_VALUE = Message("`correct --value`")
_COMPARE = Message("Compare with the source")


class Code(StrEnum):
    """The stable codes. Each comes with what it holds, its meaning and its remedy."""

    holds: Holds
    meaning: Message
    remedy: Message

    def __new__(cls, value: str, *details: Any) -> "Code":
        member = str.__new__(cls, value)
        member._value_ = value
        member.holds, member.meaning, member.remedy = details
        return member

    @property
    def severity(self) -> Severity:
        return Severity.WARNING if self.holds is Holds.NOTHING else Severity.ERROR

    # fmt: off
    IDENTITY_UNCERTAIN = (
        "identity_uncertain", Holds.APPENDIX,
        Message("The act's number or date is unreadable, or its mentions disagree"),
        Message("`correct --number --date`"))
    REGION_UNCERTAIN = (
        "region_uncertain", Holds.APPENDIX,
        Message("The copy names no region, or several that do not share a regulator"),
        Message("`correct --region`, or `ingest --region`"))
    APPENDIX_UNLABELLED = (
        "appendix_unlabelled", Holds.APPENDIX,
        Message("The appendix's number is lost or doubled, and the clauses do not settle it"),
        Message("`correct --label`"))
    CONTRACT_UNCERTAIN = (
        "contract_uncertain", Holds.APPENDIX,
        Message("No contract is named, or most formulas belong to another"),
        Message("`correct --contract`"))
    PERIOD_INVALID = (
        "period_invalid", Holds.APPENDIX,
        Message("A period is impossible, far from the act's date, or stated in two ways"),
        Message("`correct --period`"))
    VAT_INCLUDED = (
        "vat_included", Holds.APPENDIX,
        Message("The figures include VAT (НДС), and the views do not"),
        Message("Use a copy that gives them without VAT"))
    SUBJECT_UNCERTAIN = (
        "subject_uncertain", Holds.APPENDIX,
        Message("A title or clause may narrow the tariffs: a company, a district, a plan, a draft"),
        Message("`correct --dismiss` if they are the region's tariffs in force; else `reject`"))
    FIGURE_UNREAD = (
        "figure_unread", Holds.RECORD,
        Message("Nothing accounts for a figure, a picture or an embedded part"),
        Message("See `inspect`; `correct --value` for what it sets, `--dismiss` for the rest"))
    ACT_INCOMPLETE = (
        "act_incomplete", Holds.NO_RECORD,
        Message("An appendix of tariffs is absent or empty, or none is for some of the act's days"),
        Message("Use a whole copy, or `enter` the appendix; else `correct --dismiss`"))
    PERIOD_INCOMPLETE = (
        "period_incomplete", Holds.NO_RECORD,
        Message("A tariff has no figure, dash or «х» for some days of its appendix"),
        Message("`correct --value`; or `correct --dismiss` if the act sets none"))
    FIGURE_INCOMPLETE = (
        "figure_incomplete", Holds.RECORD,
        Message("Digits beside or under a figure may be a part of it"), _CORRECT_VALUE)
    FIGURE_CONDITIONAL = (
        "figure_conditional", Holds.RECORD,
        Message("A note sets a condition on the figure, or dates that cannot be applied"),
        Message("Read the note; `correct --value` if the figure applies"))
    ROW_UNPLACED = (
        "row_unplaced", Holds.RECORD,
        Message("Figures stand in a row, section or sentence whose subject is unknown"),
        Message("`correct --value` for what it sets; `correct --dismiss` if it is not ours"))
    FIGURE_UNPLACED = (
        "figure_unplaced", Holds.RECORD, Message("A row's figures do not match its columns"),
        _CORRECT_VALUE)
    FIGURE_UNREADABLE = (
        "figure_unreadable", Holds.RECORD,
        Message("A cell is no figure, or the readings of a scan differ"), _CORRECT_VALUE)
    FIGURE_IMPLAUSIBLE = (
        "figure_implausible", Holds.RECORD,
        Message("The size or the decimals suggest a lost comma, a stray digit or a wrong unit"),
        _CORRECT_VALUE)
    REPEATS_DISAGREE = (
        "repeats_disagree", Holds.RECORD, Message("The document gives one figure in two ways"),
        _CORRECT_VALUE)
    READERS_DISAGREE = (
        "readers_disagree", Holds.RECORD, Message("camelot reads the cell differently"),
        _CORRECT_VALUE)
    UNIT_MISMATCH = (
        "unit_mismatch", Holds.RECORD, Message("The unit is absent or does not fit the component"),
        _CORRECT_VALUE)
    COMPONENT_UNEXPECTED = (
        "component_unexpected", Holds.RECORD,
        Message("A figure for a term that this appendix cannot have"),
        Message("Look for a lost appendix heading; use a whole copy"))
    SYMBOL_UNKNOWN = (
        "symbol_unknown", Holds.RECORD, Message("A formula has an unknown or ambiguous symbol"),
        Message("`correct --formula`"))
    FORMULA_NO_FAMILY = (
        "formula_no_family", Holds.RECORD,
        Message("A formula does not fit its category, rate, contract and seller"),
        Message("`correct --formula`"))
    PAGE_UNREAD = (
        "page_unread", Holds.RECORD,
        Message("A page has no usable text, and OCR could not read it"),
        Message("Install Tesseract and `reparse`, or use another copy"))
    AMENDMENT_UNCLEAR = (
        "amendment_unclear", Holds.APPENDIX,
        Message("An amendment sets tariffs, and what they replace cannot be told"),
        Message("`correct --replaces`"))
    FORMULA_MISSING = (
        "formula_missing", Holds.NOTHING,
        Message("The form requires a formula that this copy lacks"),
        Message("`correct --formula`, or let `price` use the expected one"))
    FORMULA_UNREADABLE = (
        "formula_unreadable", Holds.NOTHING,
        Message("A formula is a picture, or OCR could not read it"),
        Message("`correct --formula`, or let `price` use the expected one"))
    FIGURE_MISSING = (
        "figure_missing", Holds.NOTHING, Message("A regulated term has no figure in this copy"),
        _CORRECT_VALUE)
    DASHES_UNPLACED = (
        "dashes_unplaced", Holds.NOTHING, Message("A row of dashes has lost its subject"),
        Message("`correct --value -`"))
    REPEAT_UNREADABLE = (
        "repeat_unreadable", Holds.NOTHING,
        Message("One repeat of a figure is damaged; the others agree"), _COMPARE)
    NOTE_MISSING = (
        "note_missing", Holds.NOTHING,
        Message("A figure has the mark of a note that this copy lacks"), _COMPARE)
    PERIOD_UNSTATED = (
        "period_unstated", Holds.NOTHING, Message("The copy states no period, so no date finds it"),
        Message("`correct --period`"))
    VAT_UNSTATED = (
        "vat_unstated", Holds.NOTHING,
        Message("The copy does not say that the figures are without VAT"), _COMPARE)
    SUPPLIER_UNSTATED = (
        "supplier_unstated", Holds.NOTHING, Message("No supplier's name could be read"),
        Message("`correct --suppliers`"))
    HEADING_REPAIRED = (
        "heading_repaired", Holds.NOTHING,
        Message("A heading's lost or odd part was taken from elsewhere in the act"), _COMPARE)
    UNUSUAL_FIGURE = (
        "unusual_figure", Holds.NOTHING,
        Message("A tariff falls steeply with voltage or time, is zero, or has too few decimals"),
        Message("Compare with the source; published tariffs do this too"))
    PAGE_LOST = (
        "page_lost", Holds.NOTHING, Message("The printed page numbers skip"),
        Message("Use a whole copy"))
    APPENDIX_MISSING = (
        "appendix_missing", Holds.NOTHING,
        Message("The clauses name an appendix that this copy lacks, and not as one of tariffs"),
        Message("Ingest it when you have it"))
    SECTION_SKIPPED = (
        "section_skipped", Holds.NOTHING,
        Message("An earlier release passed over an appendix with figures"),
        Message("`reparse`"))
    FIGURES_LEFT_OUT = (
        "figures_left_out", Holds.NOTHING,
        Message("Figures that are struck out or cannot be seen were not read"),
        _COMPARE)
    NOT_CROSS_CHECKED = (
        "not_cross_checked", Holds.NOTHING, Message("camelot found no cell where a figure stands"),
        _COMPARE)
    EFFECTIVE_DATE_ASSUMED = (
        "effective_date_assumed", Holds.NOTHING,
        Message("An amendment names no day from which it applies"),
        Message("`correct --effective`"))
    ACT_AMENDED = (
        "act_amended", Holds.NOTHING, Message("A later act changes this one in a way not applied"),
        Message("`accept` it; or `correct --from` what it changes, then `mark --dealt-with`"))
    APPENDICES_DISAGREE = (
        "appendices_disagree", Holds.NOTHING,
        Message("Two appendices give different figures for one term"),
        Message("Compare with the source; `price` gives no answer where both apply"))
    ACTS_DISAGREE = (
        "acts_disagree", Holds.NOTHING,
        Message("Acts of two kinds give different figures for one term"),
        Message("Compare the two sources"))
    ACTS_OVERLAP = (
        "acts_overlap", Holds.NOTHING,
        Message("Two acts set different figures for one term and day"),
        Message("`accept` lets the later-dated act prevail; or `reject` one"))
    READ_BY_LESSON = (
        "read_by_lesson", Holds.NOTHING,
        Message("A table was read as a person entered the same table of an earlier act"),
        Message("Compare with the source, then `accept`"))
    CORRECTION_STALE = (
        "correction_stale", Holds.NOTHING, Message("The reading under a correction has changed"),
        Message("State the correction again, or `correct --withdraw`"))
    # fmt: on


# Errors that no correction of a record or a heading need close, so that a person is offered
# `--dismiss`.
TO_DISMISS = (
    Code.SUBJECT_UNCERTAIN,
    Code.FIGURE_UNREAD,
    Code.ROW_UNPLACED,
    Code.PAGE_UNREAD,
    Code.ACT_INCOMPLETE,
    Code.PERIOD_INCOMPLETE,
)


@dataclass(frozen=True)
class Finding:
    code: Code
    message: Message
    place: Place = field(default_factory=Place)

    @property
    def name(self) -> str:
        """How a correction or an outline points at it."""
        return f"{self.code} at {self.place}"

    @property
    def is_error(self) -> bool:
        return self.code.severity is Severity.ERROR
