"""From a layout to an act: cut it into parts, let a form read each, and put headings on them."""

import logging
import re
from dataclasses import dataclass

from parsers.forms import FORMS
from parsers.forms.base import Form
from parsers.headings.amendments import AMENDS, AmendingClause, read_changes
from parsers.headings.clauses import Front
from parsers.headings.edits import is_wording, with_edits
from parsers.headings.identity import identify, letterhead_in_header
from parsers.headings.labelling import printed_label
from parsers.headings.linking import link_appendices
from parsers.headings.parts import Part, prose_of, split_parts
from parsers.headings.promises import SURELY_OURS, broken_promises
from parsers.headings.scope import Scope
from parsers.headings.subject import subject_doubts
from parsers.headings.succession import from_day, until_next
from parsers.headings.territory import in_its_regions
from parsers.headings.titles import TitledPart, scope_of, titled_parts
from parsers.hints import Hints
from parsers.layout import ILLEGIBLE, Layout, printed
from parsers.ledger.accounts import Ledger
from parsers.ledger.claims import Ground, SetAside, Unexplained
from parsers.ledger.gaps import with_gaps
from parsers.notes.applying import ActNotes
from parsers.tables.grid.captions import opens_title
from parsers.tables.grid.recovery import lines_of
from parsers.words.contracts import vat_included
from parsers.words.text import Prose, excerpt, flowing, fold
from parsers.words.topics import (
    HOUSEHOLDS,
    OTHER_UTILITIES,
    foreign_act,
    foreign_topic,
    others_topic,
    topic_reason,
)
from schema.codes import ActKind
from schema.errors import NotOursError, RefusedError
from schema.findings import Code, Finding, Holds
from schema.messages import Message, listed
from schema.periods import span_of
from schema.records import LONGEST_TITLE, UNLABELLED, Act, Appendix, Value

_log = logging.getLogger(f"tarifnik.{__name__}")

_BUSINESSES = re.compile(r"[\d.\s]*прочие\s+потребители")
# With no title, so many first characters say what a document is about.
_OPENING = 300
# In legible Russian, at least one word in 25 has one of the commonest endings.
_LEAST_WHOLE, _WORDS_PER_WHOLE = 3, 25
# A stamp or a handwritten date costs a legible scan a few numbers, and no more than this share.
_FEW_BLOTTED, _MOST_BLOTTED = 5, 0.15


@dataclass(frozen=True)
class _Ours:
    """A part that one of the forms reads."""

    part: Part
    form: Form
    label: str | None


def parse_act(layout: Layout, hints: Hints | None = None) -> Act:
    """Everything that the document says, before validation."""
    return parse_with_ledger(layout, hints)[0]


def parse_with_ledger(layout: Layout, hints: Hints | None = None) -> tuple[Act, Ledger]:
    lines = lines_of(layout)
    if not lines:
        raise RefusedError(Message("it holds no text"))
    front_lines, parts = split_parts(lines)
    front = Front(prose_of(front_lines))
    titled = list(titled_parts(front, parts))
    ours = _sort_parts(front, titled)
    changes = read_changes(front, parts[-1].prose if parts else Prose(()))
    changes = with_edits(changes, lines, front)
    scoped = [_read(each, front) for each in ours]
    read = list(zip((each.part for each in ours), _settled(scoped, front), strict=True))
    notes = ActNotes(layout, front.title, front_lines, parts)
    read = [(part, notes.applied(part, a)) for part, a in read if _is_kept(part, a, changes)]
    if not any(a.values or a.formulas or a.unreadable or _has_unplaced_rows(a) for _, a in read):
        captions = [line.text for line in front_lines if opens_title(line)]
        _require_amendment(front, parts, captions, bool(changes), layout.findings)
        read = []
    links = [change.link for change in changes]
    act, findings = identify(front, parts, links, hints or Hints(), letterhead_in_header(layout))
    appendices = _merged(link_appendices(act, front, read, changes))
    appendices = [in_its_regions(appendix, act) for appendix in appendices]
    findings += layout.findings
    general = [finding for finding in findings if finding.code.holds is Holds.APPENDIX]
    first, *others = appendices
    appendices = [first.flagged(*findings), *(each.flagged(*general) for each in others)]
    act = act.but(appendices=tuple(appendices))
    ledger = Ledger(layout, act, (claim for part in parts for claim in part.claims.made))
    amends = bool(AMENDS.search(fold(front.title)))
    untariffed = _cells_without_tariff(act, ours, [appendix for appendix, _ in scoped])
    act = with_gaps(ledger.flagged(act), untariffed, front.in_force, amends)
    scopes = {appendix.place: scope for appendix, scope in scoped}
    first, *rest = act.appendices
    first = first.flagged(*broken_promises(act, front, titled, scopes))
    return act.but(appendices=(first, *rest)), ledger


def _cells_without_tariff(
    act: Act, ours: list[_Ours], as_read: list[Appendix]
) -> dict[ActKind | None, list[Value]]:
    """Those that the act itself leaves so: with «х», or with a note that narrows their days."""
    kept = {(v.place, v.period) for appendix in act.appendices for v in appendix.values}
    cells: dict[ActKind | None, list[Value]] = {}
    for each, appendix in zip(ours, as_read, strict=True):
        narrowed = [v for v in appendix.values if (v.place, v.period) not in kept]
        cells.setdefault(appendix.kind, []).extend((*each.part.claims.crossed, *narrowed))
    return cells


def _is_kept(part: Part, appendix: Appendix, changes: list[AmendingClause]) -> bool:
    if not (appendix.values or appendix.formulas or appendix.unreadable or appendix.findings):
        _log.info("part at %s skipped: its form found nothing in it", part.place)
    elif is_wording(part, changes):
        _log.info("part at %s skipped: it is the new wording of amended rows", part.place)
    else:
        return True
    return False


def _has_unplaced_rows(appendix: Appendix) -> bool:
    return any(finding.code is Code.ROW_UNPLACED for finding in appendix.findings)


def _require_amendment(
    front: Front,
    parts: list[Part],
    captions: list[str],
    has_changes: bool,
    of_reader: tuple[Finding, ...],
) -> None:
    """With no table of ours, only a tariff regulator's amendment or repeal is worth keeping."""
    titles = [front.title, *(part.title for part in parts if part.heading), *captions]
    topics = [others_topic(title) for title in titles]
    unread = [each.message for each in of_reader if each.code is Code.PAGE_UNREAD]
    if AMENDS.search(fold(front.title)):
        # An act of ours may have an appendix for households, but never one on water or heat.
        ours = not topics[0] and not set(topics) & OTHER_UTILITIES.keys()
        if ours and re.search(r"тариф|\bцен", front.prose.folded):
            if has_changes:
                return
            raise RefusedError(Message("it amends an act whose number or date cannot be read"))
    elif not topics[0] and any(
        SURELY_OURS.search(flowing(fold(title))) and not topic
        for title, topic in zip(titles, topics, strict=True)
    ):
        no_table = Message("its title is that of a tariff act, and no table in it could be read")
        raise RefusedError(listed([no_table, *unread], ". ") if unread else no_table)
    topics.append(None if front.title else foreign_topic(front.prose.text[:_OPENING]))
    if topic := next(filter(None, topics), None):
        raise foreign_act(topic)
    if unread:
        raise RefusedError(listed(unread, ". "))
    if _is_illegible([front.prose, *(part.prose for part in parts)]):
        raise RefusedError(Message("the scan is too poor to tell what act it is"))
    raise NotOursError(
        Message(
            "not a tariff act: it has no table of a kind that tarifnik reads ({kinds})",
            kinds=listed(ActKind),
        )
    )


def _is_illegible(texts: list[Prose]) -> bool:
    """Of a ruined scan there remain scraps, in which few words end as Russian words do.

    A poor one keeps its endings, but garbles the words that tell its subject, and its numbers.
    """
    if not any(paragraph.ocr for prose in texts for paragraph in prose.paragraphs):
        return False
    folded = " ".join(prose.folded for prose in texts)
    numbers = re.findall(rf"\S*[\d{ILLEGIBLE}]\S*", folded)
    blotted = sum(ILLEGIBLE in number for number in numbers)
    if blotted > max(_FEW_BLOTTED, _MOST_BLOTTED * len(numbers)):
        return True
    whole = re.findall(r"\b[а-я]{4,}(?:ни[еияй]|ции|ой|ых|ого|ов|ами|ост[иь])\b", folded)
    return len(whole) < max(_LEAST_WHOLE, len(folded.split()) / _WORDS_PER_WHOLE)


def _is_unheaded(part: Part, front: Front) -> bool:
    """A table alone, or under no more than «Приложение к приказу от … № …»."""
    return part.is_untitled and not front.title and not front.appendices


def _sort_parts(front: Front, titled: list[TitledPart]) -> list[_Ours]:
    """The parts that a form reads. Each of the others claims its figures, with the reason."""
    ours: list[_Ours] = []
    numbered = any(printed_label(each.part) for each in titled) or front.appendices.keys() - {None}
    for each in titled:
        part, title = each.part, each.title
        topic, folded = foreign_topic(title), flowing(fold(title))
        if not part.body:
            _log.info("part at %s skipped: it has a heading and no table", part.place)
            _claim_unread_part(part, title, topic)
            continue
        forms = [form for form in FORMS if topic is None or topic in form.despite]
        named = [form for form in forms if form.recognises(part, folded)]
        alike = [form for form in forms if part.is_untitled and form.resembles(part)]
        # An act's title may name several forms, and then only the table tells which this is.
        fitting = [form for form in named if form in alike] or named
        if form := next(iter(fitting or (alike if _is_unheaded(part, front) else ())), None):
            inherited = each.label or (None if numbered else "1")
            own = each.label if each.is_labelled else None
            ours.append(_Ours(part, form, inherited if form.several_tables else own))
            told_by = "title" if named else "table"
            _log.info("part at %s is read as %s, by its %s", part.place, form.kind, told_by)
        else:
            _claim_unread_part(part, title, topic)
    return ours


def _claim_unread_part(part: Part, title: str, topic: Message | None) -> None:
    unknown = Message("«{title}» is of no known form", title=excerpt(printed(title)))
    if part.body:
        _log.info("part at %s skipped: %s", part.place, topic_reason(topic) if topic else unknown)
    ground: Ground = SetAside(topic_reason(topic)) if topic else Unexplained(unknown)
    for line in (*part.heading, *part.body):
        # A table of ours whose title was not noticed may follow the households'.
        if topic == HOUSEHOLDS and _BUSINESSES.match(fold(line.text)):
            ground = Unexplained(unknown)
        part.claims.on_paragraphs(line.paragraphs, ground)


def _settled(read: list[tuple[Appendix, Scope]], front: Front) -> list[Appendix]:
    """With the days that only the rest of the act tells."""
    # A final price's formulas have the appendix's period, and an amendment has its own day.
    plain = [a for a, _ in read if a.kind is not ActKind.FINAL_PRICE]
    in_force = None if AMENDS.search(fold(front.title)) else front.in_force
    settled = []
    for appendix, scope in read:
        if appendix.kind is not ActKind.FINAL_PRICE and scope.open_ended:
            appendix = until_next(appendix, plain)
        elif appendix.kind is not ActKind.FINAL_PRICE and scope.loose:
            appendix = from_day(appendix, in_force)
        settled.append(appendix)
    return settled


def _read(ours: _Ours, front: Front) -> tuple[Appendix, Scope]:
    part, named = ours.part, front.appendices
    clause, scope = scope_of(part, ours.label, front)
    priced = ours.form.kind is ActKind.FINAL_PRICE
    appendix = Appendix(
        label=ours.label or UNLABELLED,
        kind=ours.form.kind,
        title=printed(part.title)[:LONGEST_TITLE],
        place=part.place,
        contract=scope.contract if priced else None,
        seller=scope.parties.seller if priced else None,
        suppliers=scope.parties.suppliers,
        buys_from=scope.parties.buys_from if priced else None,
        period=scope.period,
        findings=(*scope.findings, *subject_doubts(part, clause, front, ours.form.kind)),
    )
    if ours.label and not part.labels and ours.label in named and not ours.form.several_tables:
        message = Message(
            "the label is lost; the clauses show that this is appendix {label}", label=ours.label
        )
        appendix = appendix.flagged(Finding(Code.HEADING_REPAIRED, message, part.place))
    part.clause = clause.words if clause else ""
    part.around = (clause.whole if clause else "", front.title)
    appendix = ours.form.read(part, appendix)
    if appendix.vat_included is None and clause:
        appendix = appendix.but(vat_included=vat_included(fold(clause.whole)))
    periods = [value.period for value in appendix.values if value.period]
    if not periods and not priced and _is_unheaded(part, front):
        message = Message("the table has no title, and names no period")
        appendix = appendix.flagged(Finding(Code.PERIOD_INVALID, message, part.place))
    if periods and scope.loose and all(period.overlap(scope.period) for period in periods):
        appendix = appendix.but(period=span_of([*periods, *filter(None, [scope.period])]))
    return appendix, scope


def _merged(appendices: list[Appendix]) -> list[Appendix]:
    """Join the tables of one appendix. If two cannot be joined, the second's number is in doubt."""
    merged: dict[str, Appendix] = {}
    for appendix in appendices:
        known = merged.get(appendix.label)
        if known and known.kind is appendix.kind and appendix.kind is not ActKind.FINAL_PRICE:
            merged[appendix.label] = known.but(
                values=known.values + appendix.values,
                suppliers=tuple(dict.fromkeys(known.suppliers + appendix.suppliers)),
                period=span_of([known.period, appendix.period]),
                vat_included=max(
                    {known.vat_included, appendix.vat_included} - {None}, default=None, key=bool
                ),
            ).flagged(*appendix.findings)
        elif known or appendix.label == UNLABELLED:
            label = f"{UNLABELLED}{len(merged) + 1}"
            taken = Message("the appendix's number {label} is taken", label=appendix.label)
            message = taken if known else Message("the appendix's number is lost")
            finding = Finding(Code.APPENDIX_UNLABELLED, message, appendix.place)
            merged[label] = appendix.but(label=label).flagged(finding)
        else:
            merged[appendix.label] = appendix
    return list(merged.values())
