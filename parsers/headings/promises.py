"""The form's side of the ledger: the appendices that an act promises, and does not give."""

import re
from collections.abc import Iterator, Mapping, Sequence

from parsers.headings.amendments import AMENDS
from parsers.headings.clauses import Clause, Front
from parsers.headings.parts import Part
from parsers.headings.scope import Scope
from parsers.headings.titles import TitledPart
from parsers.ledger.claims import SetAside
from parsers.tables.labels.reading import read_labels
from parsers.words.contracts import read_contract
from parsers.words.text import flowing, fold
from parsers.words.topics import others_topic
from schema.findings import Code, Finding
from schema.messages import Message, listed
from schema.periods import Period, days_without
from schema.places import Place
from schema.records import Act, Appendix

# An act with such a title is never skipped as being on another subject: unread, it is an error.
SURELY_OURS = re.compile(
    r"котлов|сбытов\w+ надбав|покупателям.{0,80}объединенных в неценовые"
    r"|тариф\w* на услуги по передаче электрическ"
)
_INDIVIDUAL = re.compile(r"индивидуальн\w+ (?:цен\w* \()?тариф")
_TARIFF = re.compile(r"\b(?:тариф|надбавк|ставк|цен[ыа]\b)")
# «Перечень организаций, для которых установлены единые тарифы» sets none.
_PAPERWORK = re.compile(
    r"\b(?:перече?н|спис|расчет|структур|объем|баланс|поряд|услови|величин|показател|форм[уыа]\b)"
)
# All the words of «2. Установить их с 1 июля 2024 года согласно приложению 2».
_NO_SUBJECT = re.compile(
    r"""(?:[\W\d]|\b\w{1,3}\b|\b(?:установить|утвердить|ввести|действие|согласно|соответствии
    |приложени|год|период|полугоди|перв|втор|январ|феврал|март|апрел|июн|июл|август|сентябр
    |октябр|ноябр|декабр|включительно|приказыва|постановля|настоящ|приказу|постановлению
    |тарифы|цены|надбавки)\w*+)*+""",
    re.VERBOSE,
)
_SETS = re.compile(r"\b(?:установить|утвердить|ввести)")
# What follows «приложению 3», if that is an appendix to some other document.
_OF_ANOTHER_ACT = re.compile(
    r" ?к (?!настоящ|данн|этом|(?:приказу|постановлению|решению|распоряжению) ?(?:[.,;)]|$))"
)
# In days. Tariffs for a year may take effect in the December before it.
_LONGEST_YEAR = 400


def broken_promises(
    act: Act, front: Front, parts: Sequence[TitledPart], scopes: Mapping[Place, Scope]
) -> list[Finding]:
    """`scopes` are by the place of each part that was read. An amendment promises only changes."""
    amends = bool(AMENDS.search(fold(front.title)))
    findings = list(_absent_appendices(front, parts, amends))
    if not amends:
        findings += _empty_appendices(act, front, parts)
    if amends or any(finding.is_error for finding in findings):
        return findings
    return [*findings, *dict.fromkeys(_days_without_appendix(act, scopes))]


def _names_our_tariffs(words: str) -> bool:
    folded = flowing(fold(words))
    ours = SURELY_OURS.search(folded) or _INDIVIDUAL.search(folded)
    return bool(ours and not _is_others(words))


def _is_others(words: str) -> bool:
    before_tariffs = _TARIFF.split(flowing(fold(words)), maxsplit=1)[0]
    # Individual tariffs are between «сетевые организации», whose markups are not ours.
    for_others = read_labels(words).meaning.foreign and not _INDIVIDUAL.search(flowing(fold(words)))
    return bool(for_others or others_topic(words) or _PAPERWORK.search(before_tariffs))


def _sets_our_tariffs(clause: Clause, title: str) -> bool:
    """By its own words. Where they name no subject, by the whole clause or the act's title."""
    words, whole = flowing(fold(clause.words)), flowing(fold(clause.whole))
    if not _SETS.search(whole) or _OF_ANOTHER_ACT.match(whole.partition(words)[2]):
        return False
    if _names_our_tariffs(clause.words):
        return True
    if read_contract(words) and not others_topic(clause.words):
        return _names_our_tariffs(clause.whole) or _names_our_tariffs(title)
    return bool(_NO_SUBJECT.fullmatch(words)) and _names_our_tariffs(
        title if _NO_SUBJECT.fullmatch(whole) else clause.whole
    )


def _is_for_tariffs(part: Part, clause: Clause | None, title: str) -> bool:
    if any(isinstance(claim.ground, SetAside) for claim in part.claims.made):
        return False  # It has figures, and the ledger says whose they are.
    if part.has_title or not clause:
        return _names_our_tariffs(part.title)
    return _sets_our_tariffs(clause, title) and not _is_others(part.title)


def _absent_appendices(
    front: Front, parts: Sequence[TitledPart], amends: bool
) -> Iterator[Finding]:
    if any(not (each.is_labelled or others_topic(each.title)) for each in parts):
        return  # A table that has lost its label may be any of them.
    present = {each.label for each in parts}
    for label, clause in front.appendices.items():
        # «Внести в приложение 2…» is about the amended act's appendix.
        if label and label not in present and not re.search(r"\bвнести\b", fold(clause.whole)):
            ours = not amends and _sets_our_tariffs(clause, front.title)
            message = Message("appendix {label} is named in the clauses and not found", label=label)
            yield Finding(Code.ACT_INCOMPLETE if ours else Code.APPENDIX_MISSING, message)


def _empty_appendices(act: Act, front: Front, parts: Sequence[TitledPart]) -> Iterator[Finding]:
    """One with unread figures or a picture has an error already."""
    reported = {f.place for appendix in act.appendices for f in appendix.findings if f.is_error}
    given = {a.place for a in act.appendices if a.values or a.formulas or a.unreadable}
    by_label: dict[str, list[TitledPart]] = {}
    for each in parts:
        if each.label:
            by_label.setdefault(each.label, []).append(each)
    for label, same in by_label.items():
        lines = (line for each in same for line in (*each.part.heading, *each.part.body))
        places = {paragraph.place for line in lines for paragraph in line.paragraphs}
        is_read = any(each.part.place in given for each in same)
        is_ours = _is_for_tariffs(same[0].part, front.appendices.get(label), front.title)
        if is_ours and not is_read and not places & reported:
            message = Message(
                "appendix {label} is for tariffs, and no figure was found in it", label=label
            )
            yield Finding(Code.ACT_INCOMPLETE, message, same[0].part.place)


def _days_without_appendix(act: Act, scopes: Mapping[Place, Scope]) -> Iterator[Finding]:
    """An act «на 2024 год» whose only table is «с 1 января по 30 июня». A table that begins
    late is sound, unless the clause names the first day."""
    for appendix in act.appendices:
        outer = scopes[appendix.place].outer if appendix.kind else None
        if not (outer and outer.period and _is_sound(appendix)):
            continue
        first, last = outer.period.bounds
        if (last - first).days <= _LONGEST_YEAR:
            given = [other.period for other in act.appendices if other.kind is appendix.kind]
            promised = Period(first if outer.dated else appendix.period.start, last)
            if lacking := days_without([promised], given):
                message = Message(
                    "the act is for {period}, and has no {kind} table for {days}",
                    period=outer.period,
                    kind=appendix.kind or "",
                    days=listed(lacking),
                )
                yield Finding(Code.ACT_INCOMPLETE, message)


def _is_sound(appendix: Appendix) -> bool:
    return not any(finding.is_error for finding in appendix.findings)
