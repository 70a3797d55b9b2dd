"""Matching an amendment's orders with the appendices that it prints."""

from parsers.headings.amendments import AMENDS, AmendingClause
from parsers.headings.clauses import Front
from parsers.headings.parts import Part
from parsers.headings.references import key_of, number_key
from parsers.words.text import fold
from schema.codes import Relation
from schema.findings import Code, Finding
from schema.messages import Message
from schema.records import CLAUSES, Act, Appendix, Link

# In characters. Further on in a title, «о внесении изменений» is part of a cited act's name.
_OPENING = 30


def link_appendices(
    act: Act, front: Front, read: list[tuple[Part, Appendix]], changes: list[AmendingClause]
) -> list[Appendix]:
    """Each restatement goes with its new appendix. All other orders go with the clauses."""
    amends = AMENDS.match(fold(front.title)) and "внесени" in fold(front.title[:_OPENING])
    waiting = [change for change in changes if change.link.relation is Relation.RESTATES]
    in_order = len(waiting) == len({appendix.label for _, appendix in read})
    linked: dict[str, Link] = {}
    appendices = []
    for part, appendix in read:
        link = linked.get(appendix.label) if not part.labels else None
        if link is None and (change := _change_for(act, part, appendix, waiting, in_order)):
            link = change.link
            waiting = [each for each in waiting if each is not change]
            appendix = _with_links(appendix, [linked.setdefault(appendix.label, link)], act)
        elif link is None and amends:
            message = Message(
                "the act amends another, and does not say which appendix this restates"
            )
            appendix = appendix.flagged(Finding(Code.AMENDMENT_UNCLEAR, message, appendix.place))
        appendices.append(appendix)
    # A restatement whose new wording is not here can only be flagged, like an edit.
    others = [change.link.but(relation=Relation.EDITS) for change in waiting]
    others += [c.link for c in changes if c.link.relation is not Relation.RESTATES]
    if others:
        clauses = Appendix(label=CLAUSES, title=act.title, place=others[0].place)
        appendices.append(_with_links(clauses, list(dict.fromkeys(others)), act))
    return appendices


def _change_for(
    act: Act, part: Part, appendix: Appendix, waiting: list[AmendingClause], in_order: bool
) -> AmendingClause | None:
    own = number_key(act.number or ""), act.date
    reprinted = [label for label in part.labels if label.act and key_of(label.act) != own]
    for label in reprinted[-1:] if waiting or len(part.labels) > 1 else ():
        assert label.act
        number = label.number or "1"
        for change in waiting:
            link = change.link
            if key_of(link) == key_of(label.act) and link.appendix == number:
                return change
        if len(part.labels) > 1 and not waiting:
            link = Link(
                relation=Relation.RESTATES,
                number=label.act.number,
                date=label.act.date,
                appendix=number,
                place=label.place,
            )
            return AmendingClause(link)
    named = [change for change in waiting if change.source == appendix.label]
    return next(iter(named or (waiting if in_order else ())), None)


def _with_links(appendix: Appendix, links: list[Link], act: Act) -> Appendix:
    applicable = [link for link in links if link.edits or link.relation is not Relation.EDITS]
    undated = [link for link in applicable if not link.effective]
    message = Message(
        "no day is named from which the change applies; the act's date, {day}, is taken",
        day=act.date or "?",
    )
    findings = [Finding(Code.EFFECTIVE_DATE_ASSUMED, message, link.place) for link in undated[:1]]
    return appendix.but(links=tuple(links)).flagged(*findings)
