"""An amendment's edits, one by one: «в строке 1.1 цифры «3,90426» заменить цифрами «3,95000»».

Every order gives an `Edit`. One that changes no figure, or is not understood, has no new cells,
so that nothing an amendment says is dropped in silence.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate, zip_longest

from parsers.headings.amendments import (
    PART_OF_APPENDIX,
    SINCE,
    AmendingClause,
    cited_targets,
    without_titles,
)
from parsers.headings.clauses import Front
from parsers.headings.parts import Part
from parsers.headings.references import APPENDICES, Reference, appendix_labels, key_of
from parsers.headings.wordings import FIGURE, described, restated_rows
from parsers.layout import printed
from parsers.tables.grid.lines import Line
from parsers.words.dates import read_date
from parsers.words.text import NUMBER_SIGN, excerpt, fold
from schema.codes import Relation
from schema.records import Edit, Link

_VERB = re.compile(
    r"""\b(?: (?P<replaces>замени(?:ть|в)) | (?P<restates>изложи(?:ть|в)|читать)
    | исключи(?:ть|в) | дополни(?:ть|в)(?!\s+приложени) | утративш\w+\s+силу )""",
    re.VERBOSE,
)
_QUOTED = r"""[«"](?:[^«»"]|«[^«»]*»)*[»"]"""
_QUOTES = rf"(?P<quotes>{_QUOTED}(?:\s*(?:,|и)\s*{_QUOTED})*|{FIGURE})"
_WHAT = r"(?:цифр|числ|значени|слов|знак|символ|показател|величин)\w*(?:\s+и\s+\w+)?"
_OLD = re.compile(rf"{_WHAT}[\s:]*{_QUOTES}(?P<after>[^«»\";]{{0,80}})\Z")
_NEW = re.compile(rf"\s*(?:(?:соответственно|на|следующ\w+|{_WHAT})[\s:]*){{0,4}}{_QUOTES}")
_WORDING = re.compile(r"[^:;«]{0,80}?редакции\s*:?")
_ROW = re.compile(
    rf"\b(?:строк|(?:под)?пункт|позици)\w*\s*(?:{NUMBER_SIGN}\s*)?[«\"]?"
    r"(?P<number>\d{1,2}(?:\.\d{1,2})*)(?!\d)(?P<more>\.?\s*(?:[,-]|и)\s*\d)?"
)
_COLUMN = re.compile(rf"\b(?:граф|столб|колонк)\w*\s*(?:{NUMBER_SIGN}\s*)?(?P<number>\d{{1,2}})\b")
# In characters: how much of an order is stored, and how much tells where the clauses begin.
_LONGEST_QUOTE, _OPENING = 300, 12
_CLOSING_CLAUSE = re.compile(
    r"(?m)^[\d. ]*(?:настоящ\w+\s+(?:при|пост|реш|расп)|контроль|опубликова|\w+\s+вступает)"
)


@dataclass(frozen=True)
class _Order:
    target: Reference | None
    since: date | None
    edit: Edit


def with_edits(
    changes: list[AmendingClause], lines: Sequence[Line], front: Front
) -> list[AmendingClause]:
    """The changes, with each act's edits spelt out."""
    first = front.prose.text[front.operative_start :][:_OPENING]
    vague = [c for c in changes if c.link.relation is Relation.EDITS and not c.link.appendix]
    orders = list(_orders(lines, first)) if vague else []
    if not any(order.edit.new for order in orders):
        return changes
    links: dict[tuple[object, ...], Link] = {}
    for order in orders:
        link = _link_for(order, [change.link for change in vague])
        key = (key_of(link), link.effective)
        known = links.get(key, link)
        links[key] = known.but(edits=(*known.edits, order.edit))
    spelt = {target for target, _ in links}
    kept = (c for c in changes if c not in vague or key_of(c.link) not in spelt)
    return [*kept, *map(AmendingClause, links.values())]


def is_wording(part: Part, changes: list[AmendingClause]) -> bool:
    """Rows that an amendment restates stand among its clauses, and are no appendix of its own."""
    cells = {cell for c in changes for edit in c.link.edits for cell in (edit.old, *edit.new)}
    if not cells or part.labels:
        return False
    return all(figure in cells for figure in re.findall(FIGURE, part.prose.text) if "," in figure)


def _link_for(order: _Order, links: list[Link]) -> Link:
    """The link to the act that an order names. `links` lacks one that is named after a table."""
    link = links[0]
    if target := order.target:
        same = (each for each in links if key_of(each) == key_of(target))
        link = next(same, link.but(number=target.number, date=target.date))
    return link.but(effective=order.since or link.effective)


def _orders(lines: Sequence[Line], first: str) -> Iterator[_Order]:
    texts = ["\t".join(cell.marked for cell in line.filled) for line in lines]
    starts = [0, *accumulate(len(text) + 1 for text in texts)]
    text = "\n".join(texts)
    done = max(0, text.find(first))
    bare = without_titles(text)
    folded = fold(bare)
    verbs = list(_VERB.finditer(folded, done))
    target, appendix, since = None, None, None
    for verb, following in zip_longest(verbs, verbs[1:]):
        if verb.start() < done:
            continue
        before = slice(done, verb.start())
        if opening := re.search(r"\bвнести\b", folded[before]):
            cited = cited_targets(bare[done + opening.start() : verb.start()])
            target, appendix, since = next(iter(cited), target), None, _since(folded[before])
        appendix = _appendix(folded[before]) or appendix
        limit = following.start() if following else len(text)
        edits, done = _edits(text, folded, before, verb, limit)
        order = _last_sentence(bare[before]) + text[verb.start() : done]
        said = excerpt(printed(order), _LONGEST_QUOTE)
        place = lines[bisect_right(starts, verb.start()) - 1].place
        day = _since(folded[before.start : done]) or since
        for edit in edits:
            yield _Order(target, day, edit.but(appendix=appendix, text=said, place=place))


def _since(folded: str) -> date | None:
    match = SINCE.search(folded)
    return match and read_date(match["date"])


def _last_sentence(text: str) -> str:
    return re.split(r"[:;]\s|\n(?=[\dа-я]{1,2}[.)]|- )", text)[-1]


def _appendix(folded: str) -> str | None:
    """The last that is named, if it is named alone."""
    named = [appendix_labels(match["labels"]) for match in APPENDICES.finditer(folded)]
    return named[-1][0] if named and len(named[-1]) == 1 else None


def _edits(
    text: str, folded: str, before: slice, verb: re.Match[str], limit: int
) -> tuple[list[Edit], int]:
    """What one verb orders, and where its order ends."""
    words = _last_sentence(folded[before])
    printed_words = text[verb.start() - len(words) : verb.start()]
    old, new = _OLD.search(words), _NEW.match(folded, verb.end())
    if verb["replaces"] and old and new:
        where = _located(printed_words[: old.start()] + printed_words[old.start("after") :])
        pair = printed_words[slice(*old.span("quotes"))], text[slice(*new.span("quotes"))]
        return _replacements(where, *pair), new.end()
    stop = re.compile(r"[;\n]|\Z").search(folded, verb.end())
    end = stop.start() if stop else len(text)
    if verb["restates"] and not PART_OF_APPENDIX.search(words + folded[verb.end() : end]):
        return [], end  # A whole appendix, which is a change of its own.
    if verb["restates"] and (opening := _WORDING.match(folded, verb.end())):
        end = _end_of_wording(folded, opening.end(), limit)
        where = _located(printed_words + text[verb.end() : opening.end()])
        return restated_rows(where, text[opening.end() : end]) or [Edit()], end
    return [Edit()], end


def _end_of_wording(folded: str, start: int, limit: int) -> int:
    """At its closing quotation mark, or else where the next order or clause begins."""
    if closing := _CLOSING_CLAUSE.search(folded, start, limit):
        limit = closing.start()
    elif limit < len(folded):
        limit = max(start, folded.rfind("\n", start, limit))
    quoted = re.match(r'\s*[«"]', folded[start:limit])
    marks = list(re.finditer(r'(?m)(?<=[^\n])[»"][\s.;]*$|^»', folded[start:limit]))
    return start + marks[-1].end() if quoted and marks else limit


def _located(words: str) -> Edit:
    """«в графе 5 строки 1.1», «в строке «Одноставочный тариф» столбца «НН»»."""
    folded = fold(words)
    row, column = _ROW.search(folded), _COLUMN.search(folded)
    edit = Edit(
        row=row["number"] if row and not row["more"] else None,
        column=int(column["number"]) if column else None,
    )
    for label in re.finditer(rf"(?:строк|граф|столб|колонк|позици)\w*[\s\d.]*({_QUOTED})", folded):
        edit = described(edit, words[label.start(1) + 1 : label.end(1) - 1])
    return edit


def _replacements(where: Edit, old: str, new: str) -> list[Edit]:
    olds, news = ([q[1:-1].strip() for q in re.findall(_QUOTED, x)] or [x] for x in (old, new))
    if len(olds) != len(news):
        return [Edit()]
    return [_replacement(where, *pair) for pair in zip(olds, news, strict=True)]


def _replacement(where: Edit, old: str, new: str) -> Edit:
    """«219,99» for «229,99», also with the same words around both: «219,99 руб./МВт·ч»."""
    cell = re.compile(rf"({FIGURE}|^[-–—]$|^[\d ]+$)")
    was, now = cell.split(old), cell.split(new)
    if len(was) == len(now) == 3 and was[::2] == now[::2]:
        return where.but(old=was[1], new=(now[1],))
    return Edit()
