"""Finding each printed formula its price category.

A formula normally belongs to the section it stands in. One that does not fit there has been
displaced, or its heading is lost; it may move only into a place that it fits and that is empty.
"""

import logging
import re
from dataclasses import dataclass

from parsers.forms.final_price.sections import Body, Section
from parsers.formulas.normalise import Normalised, normalise
from parsers.formulas.vocabulary import read_symbol
from parsers.layout import PICTURE, SUB, SUP, Paragraph, printed
from parsers.words.text import excerpt
from schema.codes import Contract, FormulaStatus, Origin, PowerGroup, Rate
from schema.components import Component
from schema.families import CATEGORIES, choices_fitting
from schema.findings import Code, Finding
from schema.messages import Message, counted, listed
from schema.records import Formula

_log = logging.getLogger(f"tarifnik.{__name__}")

# A picture that stands alone, and not in brackets after a description.
_PICTURED = re.compile(rf"{PICTURE}(?<![(\w]{PICTURE})(?!\s?[),]|\s?-\s)")
# «Ц j,m = Цm + Цj,m»: `pdftotext -layout` puts the indices on the line, or on lines of their own.
_FLATTENED = re.compile(rf"(?m)^[^\n={SUB}{SUP}]{{0,40}}= ?Ц[^\n{SUB}{SUP}]*\+ ?Ц[^\n{SUB}{SUP}]*$")


@dataclass
class _Printed:
    read: Normalised
    section: Section
    label: PowerGroup | None
    text: str
    paragraph: Paragraph
    # The categories that have this formula.
    fits: set[int]

    def slot(self, category: int) -> tuple[object, ...]:
        """What an appendix has only one formula for."""
        return category, self.read.rate, self.read.power_group, self.read.consumer_group


def read_formulas(
    body: Body, contract: Contract | None
) -> tuple[list[Formula], list[Formula], list[Finding]]:
    """The formulas, the rates that have an unreadable one, and what could not be put anywhere."""
    found = _printed(body, contract)
    _group_by_labels(found)
    formulas: list[Formula] = []
    unreadable, findings = _pictures(body), _flattened(body)
    misfits: list[_Printed] = []
    taken: set[tuple[object, ...]] = set()
    for each in found:
        own = each.section.categories & each.fits if each.read.rate is each.section.rate else None
        if own and each.slot(min(own)) not in taken:
            taken |= set(map(each.slot, own))
            formulas += (_record(each, category) for category in sorted(own))
        else:
            misfits.append(each)
    # A damaged formula keeps its own place, so that no misread neighbour can move into it.
    taken |= {each.slot(c) for each in misfits if each.read.faults for c in each.section.categories}
    for each in sorted(misfits, key=lambda each: not each.fits):
        categories = _vacancy(each, body, taken)
        taken |= set(map(each.slot, categories))
        rate = each.read.rate or each.section.rate
        if not categories or rate is None:
            code = Code.FORMULA_UNREADABLE if each.paragraph.ocr else Code.SYMBOL_UNKNOWN
            message = Message("{formula} stands in no section", formula=excerpt(each.text))
            findings.append(Finding(code, message, each.paragraph.place))
            continue
        _log.info(
            "%s: a formula out of place goes to categories %s", each.paragraph.place, categories
        )
        each.read.rate = rate
        records = [_record(each, category) for category in categories]
        (unreadable if each.paragraph.ocr and each.read.faults else formulas).extend(records)
    return formulas, unreadable, findings


def _printed(body: Body, contract: Contract | None) -> list[_Printed]:
    found = []
    for equation in body.equations:
        if equation.start >= body.read_until:
            break
        left = read_symbol(equation.left).meanings if equation.left else ()
        names_term = left and all(isinstance(meaning, Component) for meaning in left)
        if names_term and len(equation.products) < 2:
            continue  # A note that equates two terms.
        section, label = body.section_at(equation.start), body.label_at(equation.start)
        read = normalise(equation, section.rate, label)
        choices = choices_fitting(read.terms, read.rate) if read.rate and not read.faults else []
        fits = {choice.category for choice in choices if contract in (None, choice.contract)}
        paragraph = body.prose.at(equation.start)
        text = printed(body.prose.text[equation.start : equation.end])
        found.append(_Printed(read, section, label, text, paragraph, fits))
    return found


def _group_by_labels(found: list[_Printed]) -> None:
    """A formula with no group of its own takes its label's, if the section has one per label."""
    labels: dict[object, set[PowerGroup]] = {}
    for each in found:
        if each.label:
            labels.setdefault((each.section, each.read.rate), set()).add(each.label)
    for each in found:
        several = len(labels.get((each.section, each.read.rate), ())) > 1
        damaged = not each.fits and each.read.rate in (Rate.ENERGY, None)
        if each.read.power_group is None and (several or damaged):
            each.read.power_group = each.label


def _vacancy(each: _Printed, body: Body, taken: set[tuple[object, ...]]) -> list[int]:
    """The categories of a formula that does not fit where it stands."""
    empty = {category for category in each.fits if each.slot(category) not in taken}
    for section in body.sections:  # Displaced to the foot of its page, below its own heading.
        above = section.start <= each.section.start and section.rate is each.read.rate
        if above and section.categories & empty:
            return sorted(section.categories & empty)
    here = each.section.categories
    if here & empty:  # The heading of its rate is lost.
        return sorted(here & empty)
    headed = {category for section in body.sections for category in section.categories}
    unheaded = sorted(category for category in empty - headed if category > max(here, default=0))
    if unheaded and (len(each.fits) == 1 or len(unheaded) == 1):  # Its category's heading is lost.
        return unheaded[:1]
    ahead = [s for s in body.sections if s.start > each.section.start][:1]
    if ahead and ahead[0].categories & empty:  # Its category's first headings are lost.
        return sorted(ahead[0].categories & empty)
    if each.read.faults and not here:  # The first two categories have a wholesale price each.
        named = {factor for term in each.read.terms for factor in term.factors}
        return [category for category in (1, 2) if CATEGORIES[category][0] in named]
    return sorted(here)


def _record(each: _Printed, category: int) -> Formula:
    read = each.read
    status = FormulaStatus.REPAIRED if read.repairs else FormulaStatus.PRINTED
    formula = Formula(
        category=category,
        rate=read.rate or Rate.ENERGY,
        power_group=read.power_group,
        consumer_group=read.consumer_group,
        status=FormulaStatus.UNREADABLE if read.faults else status,
        terms=None if read.faults else read.terms,
        repairs=() if read.faults else tuple(read.repairs),
        text=each.text,
        place=each.paragraph.place,
        origin=Origin.OCR if each.paragraph.ocr else Origin.TEXT,
    )
    if read.faults and not each.paragraph.ocr:
        message = listed((formula.subject, listed(read.faults, "; ")), ": ")
        return formula.flagged(Finding(Code.SYMBOL_UNKNOWN, message, each.paragraph.place))
    return formula


def _pictures(body: Body) -> list[Formula]:
    pictured = []
    for match in _PICTURED.finditer(body.prose.folded):
        section, paragraph = body.section_at(match.start()), body.prose.at(match.start())
        pictured += [
            Formula(
                category=category,
                rate=section.rate or Rate.ENERGY,
                status=FormulaStatus.UNREADABLE,
                text=printed(PICTURE),
                place=paragraph.place,
                origin=Origin.OCR if paragraph.ocr else Origin.TEXT,
            )
            for category in section.categories
        ]
    return pictured


def _flattened(body: Body) -> list[Finding]:
    """They are printed, so they must not pass for formulas that the copy lacks."""
    lines = _FLATTENED.finditer(body.prose.text, 0, body.read_until)
    typed = [line for line in lines if not body.prose.at(line.start()).ocr]
    if not typed:
        return []
    message = counted(
        "{count} formula has lost its indices, and is not read: {formula}",
        "{count} formulas have lost their indices, and are not read. The first is {formula}",
        len(typed),
        formula=excerpt(typed[0][0]),
    )
    return [Finding(Code.SYMBOL_UNKNOWN, message, body.prose.at(typed[0].start()).place)]
