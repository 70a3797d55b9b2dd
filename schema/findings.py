"""Findings: what is wrong or absent, how much it matters, and what a person does about it."""

from dataclasses import dataclass, field
from enum import Enum, StrEnum

from schema.messages import Message
from schema.places import Place


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Holds(Enum):
    NOTHING = "nothing"
    RECORD = "the records concerned"
    APPENDIX = "the whole appendix"


class Code(StrEnum):
    """The stable codes. Each comes with what it holds, its meaning and its remedy."""

    holds: Holds
    meaning: str
    remedy: str

    def __new__(cls, value: str, *details: Holds | str) -> "Code":
        member = str.__new__(cls, value)
        member._value_ = value
        return member

    def __init__(self, _: str, holds: Holds = Holds.NOTHING, meaning: str = "", remedy: str = ""):
        self.holds, self.meaning, self.remedy = holds, meaning, remedy

    @property
    def severity(self) -> Severity:
        return Severity.WARNING if self.holds is Holds.NOTHING else Severity.ERROR

    # fmt: off
    IDENTITY_UNCERTAIN = (
        "identity_uncertain", Holds.APPENDIX,
        "The act's number or date is unreadable, or its mentions disagree",
        "`correct --number --date`")
    REGION_UNCERTAIN = (
        "region_uncertain", Holds.APPENDIX,
        "The copy names no region, or several that do not share a regulator",
        "`correct --region`, or `ingest --region`")
    APPENDIX_UNLABELLED = (
        "appendix_unlabelled", Holds.APPENDIX,
        "The appendix's number is lost or doubled, and the clauses do not settle it",
        "`correct --label`")
    CONTRACT_UNCERTAIN = (
        "contract_uncertain", Holds.APPENDIX,
        "No contract is named, or most formulas belong to another", "`correct --contract`")
    PERIOD_INVALID = (
        "period_invalid", Holds.APPENDIX,
        "A period is impossible, far from the act's date, or stated in two ways",
        "`correct --period`")
    VAT_INCLUDED = (
        "vat_included", Holds.APPENDIX, "The figures include VAT (НДС), and the views do not",
        "Use a copy that gives them without VAT")
    ROW_UNPLACED = (
        "row_unplaced", Holds.RECORD,
        "Figures stand in a row, section or sentence whose subject is unknown",
        "`correct --value` for what it sets, then `correct --dismiss`")
    FIGURE_UNPLACED = (
        "figure_unplaced", Holds.RECORD, "A row's figures do not match its columns",
        "`correct --value`")
    FIGURE_UNREADABLE = (
        "figure_unreadable", Holds.RECORD,
        "A cell is no figure, or the readings of a scan differ", "`correct --value`")
    FIGURE_IMPLAUSIBLE = (
        "figure_implausible", Holds.RECORD,
        "The magnitude or the decimals suggest a lost comma, a stray digit or a wrong unit",
        "`correct --value`")
    REPEATS_DISAGREE = (
        "repeats_disagree", Holds.RECORD, "The document gives one figure in two ways",
        "`correct --value`")
    READERS_DISAGREE = (
        "readers_disagree", Holds.RECORD, "camelot reads the cell differently",
        "`correct --value`")
    UNIT_MISMATCH = (
        "unit_mismatch", Holds.RECORD, "The unit is absent or does not fit the component",
        "`correct --value`")
    COMPONENT_UNEXPECTED = (
        "component_unexpected", Holds.RECORD,
        "A figure for a term that this appendix cannot have",
        "Look for a lost appendix heading; use a whole copy")
    SYMBOL_UNKNOWN = (
        "symbol_unknown", Holds.RECORD, "A formula has an unknown or ambiguous symbol",
        "`correct --formula`")
    FORMULA_NO_FAMILY = (
        "formula_no_family", Holds.RECORD,
        "A formula does not fit its category, rate, contract and seller", "`correct --formula`")
    PAGE_UNREAD = (
        "page_unread", Holds.RECORD, "A page has no usable text, and OCR could not read it",
        "Install Tesseract and `reparse`, or use another copy")
    AMENDMENT_UNCLEAR = (
        "amendment_unclear", Holds.APPENDIX,
        "An amendment sets tariffs, and what they replace cannot be told",
        "`correct --replaces`")
    FORMULA_MISSING = (
        "formula_missing", Holds.NOTHING, "The form requires a formula that this copy lacks",
        "`correct --formula`, or let `price` use the expected one")
    FORMULA_UNREADABLE = (
        "formula_unreadable", Holds.NOTHING, "A formula is a picture, or OCR could not read it",
        "`correct --formula`, or let `price` use the expected one")
    FIGURE_MISSING = (
        "figure_missing", Holds.NOTHING, "A regulated term has no figure in this copy",
        "`correct --value`")
    DASHES_UNPLACED = (
        "dashes_unplaced", Holds.NOTHING, "A row of dashes has lost its subject",
        "`correct --value -`")
    REPEAT_UNREADABLE = (
        "repeat_unreadable", Holds.NOTHING,
        "One repeat of a figure is damaged; the others agree", "Compare with the source")
    PERIOD_UNSTATED = (
        "period_unstated", Holds.NOTHING, "The copy states no period, so no date finds it",
        "`correct --period`")
    VAT_UNSTATED = (
        "vat_unstated", Holds.NOTHING, "The copy does not say that the figures are without VAT",
        "Compare with the source")
    SUPPLIER_UNSTATED = (
        "supplier_unstated", Holds.NOTHING, "No supplier's name could be read",
        "`correct --suppliers`")
    HEADING_REPAIRED = (
        "heading_repaired", Holds.NOTHING,
        "A heading's lost or odd part was taken from elsewhere in the act",
        "Compare with the source")
    UNUSUAL_FIGURE = (
        "unusual_figure", Holds.NOTHING,
        "A tariff falls with voltage or time, is zero, or has fewer decimals than its neighbours",
        "Compare with the source; published tariffs do this too")
    PAGE_LOST = (
        "page_lost", Holds.NOTHING, "The printed page numbers skip", "Use a whole copy")
    APPENDIX_MISSING = (
        "appendix_missing", Holds.NOTHING, "The clauses name an appendix that this copy lacks",
        "Ingest it when you have it")
    SECTION_SKIPPED = (
        "section_skipped", Holds.NOTHING, "An appendix with figures is of no form that is read",
        "Check that it sets nothing you need")
    FIGURES_LEFT_OUT = (
        "figures_left_out", Holds.NOTHING,
        "The file has figures that are struck out or cannot be seen, and they were not read",
        "Compare with the source")
    NOT_CROSS_CHECKED = (
        "not_cross_checked", Holds.NOTHING, "camelot found no cell where a figure stands",
        "Compare with the source")
    EFFECTIVE_DATE_ASSUMED = (
        "effective_date_assumed", Holds.NOTHING,
        "An amendment names no day from which it applies", "`correct --effective`")
    ACT_AMENDED = (
        "act_amended", Holds.NOTHING, "A later act changes this one in a way not applied",
        "`accept` it; or `correct --from` what it changes, then `mark --dealt-with`")
    APPENDICES_DISAGREE = (
        "appendices_disagree", Holds.NOTHING, "Two appendices give different figures for one term",
        "Compare with the source; `price` gives no answer where both apply")
    ACTS_DISAGREE = (
        "acts_disagree", Holds.NOTHING, "Acts of two kinds give different figures for one term",
        "Compare the two sources")
    ACTS_OVERLAP = (
        "acts_overlap", Holds.NOTHING, "Two acts set different figures for one term and day",
        "`accept` lets the later-dated act prevail; or `reject` one")
    CORRECTION_STALE = (
        "correction_stale", Holds.NOTHING, "The reading under a correction has changed",
        "State the correction again, or `correct --withdraw`")
    # fmt: on


@dataclass(frozen=True)
class Finding:
    code: Code
    message: Message
    place: Place = field(default_factory=Place)

    @property
    def is_error(self) -> bool:
        return self.code.severity is Severity.ERROR
