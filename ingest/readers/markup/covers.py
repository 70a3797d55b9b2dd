"""Things drawn in front of the text. What may lie under one is not believed.

A file gives no page geometry, so a reader names every place that a thing may reach.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from ingest.readers.markup.asides import AMOUNT, IN_BOX, aside
from parsers.layout import ILLEGIBLE, Block, Embedded, Layout, LeftOut, Paragraph, Table
from parsers.ledger.census import Census
from parsers.ledger.pictures import THICKEST_RULE, is_table_sized, letterhead_length, pictures_of
from schema.messages import Message
from schema.places import Place

_COVERED = Message("it may lie under a text box, a shape or a picture")
_LABEL_COVERED = Message("its label may lie under a text box, a shape or a picture")
# In points. No line is lower and no page taller, so a reach is never taken for less than it is.
LOWEST_LINE, TALLEST_PAGE = 9, 850
# A box of more words than a cell's label has is a text of its own, with room made for it.
_MOST_WORDS_IN_PATCH = 6
_ELECTRONIC_SIGNATURE = re.compile(r"(?i)подписан\w*\s+(?:\w+\s+){0,2}электронной\s+подписью")
_IN_STAMP = Message("it is in the stamp of an electronic signature")
_STAMP = re.compile(r"(?i)приложение|таблица|утвержд|подпис|копия|верно|регистр|проект|м\. ?п\.|№")


@dataclass(frozen=True)
class Drawn:
    """A text box, a shape, a picture or an embedded part."""

    text: str = ""
    embedded: Embedded | None = None
    filled: bool = False
    # In points.
    height: float | None = None

    @property
    def has_amount(self) -> bool:
        return bool(AMOUNT.search(self.text))

    def left_out(self, place: Place, *, in_front: bool) -> list[LeftOut]:
        """Its text, unless that is to be read where it is anchored."""
        if self.has_amount:  # An anchor does not say which cell a figure belongs to.
            return aside(self.text, IN_BOX, place) if in_front else []
        # The dates of its certificate would pass for the act's.
        is_stamp = _ELECTRONIC_SIGNATURE.search(self.text)
        return aside(self.text, _IN_STAMP, place, excused=True) if is_stamp else []

    @property
    def may_be_a_patch(self) -> bool:
        """A rule, a stamp or an appendix's label corrects nothing."""
        if self.has_amount:
            return True
        is_rule = self.height is not None and self.height <= THICKEST_RULE
        is_text = len(self.text.split()) > _MOST_WORDS_IN_PATCH or _STAMP.search(self.text)
        return not is_rule and bool(self.embedded or (self.filled and not is_text))


@dataclass(frozen=True)
class Cover:
    drawn: Drawn
    anchor: Place
    over: Collection[Place]


@dataclass(frozen=True)
class Floating:
    """A thing in front of flowing text."""

    drawn: Drawn
    anchor: Place
    # In points down from its anchor. None if it is placed by the page.
    top: float | None


def covers_in_flow(
    blocks: Sequence[Block], floating: Sequence[Floating], opens_page: Collection[Place]
) -> Iterator[Cover]:
    lines = list(_lines(blocks)) if floating else []
    at: dict[Place, list[int]] = {}
    pages = [0]
    for index, line in enumerate(lines):
        pages.append(pages[-1] + any(place in opens_page for place in line))
        for place in line:
            at.setdefault(place, []).append(index)
    page_of = pages[1:]
    for each in floating:
        above = below = float(TALLEST_PAGE)
        if each.top is not None and each.drawn.height is not None:
            above, below = max(0, -each.top), max(0, each.top + each.drawn.height)
        own = (each.anchor != Place() and at.get(each.anchor)) or range(len(lines))
        if not own:
            continue
        first, last = own[0], own[-1]
        start = max(0, first - int(above / LOWEST_LINE + 0.5))
        reach = range(start, min(len(lines), last + int(below / LOWEST_LINE) + 1))
        on_page = (lines[n] for n in reach if page_of[first] <= page_of[n] <= page_of[last])
        yield Cover(each.drawn, each.anchor, {place for line in on_page for place in line})


def _lines(blocks: Sequence[Block]) -> Iterator[list[Place]]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield [block.place]
        else:
            yield from ([cell.place for cell in row if not cell.continued] for row in block.rows)


def under_covers(layout: Layout, covers: Sequence[Cover]) -> Layout:
    """With a doubt on each cell that may be covered, and such amounts of the prose blotted."""
    patches = _patches(layout, [each for each in covers if each.drawn.may_be_a_patch])
    covered = {place for each in patches for place in each.over}
    if not covered:
        return layout
    blocks: list[Block] = []
    left_out = list(layout.left_out)
    for block in layout.blocks:
        if isinstance(block, Table):
            blocks.append(_doubted(block, covered))
        elif block.place in covered:
            amounts = AMOUNT.findall(block.marked)
            blocks.append(_with_contents_shut(_blotted(block) if amounts else block, patches))
            left_out += aside(" | ".join(amounts), _COVERED, block.place)
        else:
            blocks.append(block)
    return replace(layout, blocks=tuple(blocks), left_out=tuple(left_out))


def _patches(layout: Layout, covers: list[Cover]) -> list[Cover]:
    """A letterhead's boxes, and the pictures that the ledger takes for seals, cover nothing."""
    if not covers:
        return []
    passages = Census(layout).passages
    letterhead = {passage.place for passage in passages[: letterhead_length(passages)]}
    seals = {id(each.embedded) for each in pictures_of(passages) if each.excuse}
    return [
        cover
        for cover in covers
        if cover.drawn.has_amount
        or (cover.anchor not in letterhead and id(cover.drawn.embedded) not in seals)
    ]


def _with_contents_shut(paragraph: Paragraph, patches: list[Cover]) -> Paragraph:
    """A pictured table or an inserted file is not read: there is no telling what is covered."""
    over = [each.drawn.embedded for each in patches if paragraph.place in each.over]
    runs = []
    for run in paragraph.runs:
        thing = run.embedded
        if thing and (thing.inserted or is_table_sized(thing)):
            is_covered = any(other is not thing for other in over)
            thing = replace(thing, bitmap=b"", inserted=b"") if is_covered else thing
        runs.append(run._replace(embedded=thing))
    return replace(paragraph, runs=tuple(runs))


def _doubted(table: Table, covered: set[Place]) -> Table:
    """A label speaks for the cells after it and below it."""
    rows, of_label = [], None
    for row in table.rows:
        cells = []
        for cell in row:
            doubt = _COVERED if cell.place in covered else of_label
            if cell.place in covered and re.search(r"[^\W\d]{2}|\b20\d\d\b(?![,.]\d)", cell.marked):
                of_label = _LABEL_COVERED
            cells.append(replace(cell, doubt=cell.doubt or doubt) if doubt else cell)
        rows.append(tuple(cells))
    return replace(table, rows=tuple(rows))


def _blotted(paragraph: Paragraph) -> Paragraph:
    """Markup may cut an amount into several runs."""
    text = "".join(run.text for run in paragraph.runs)
    letters = iter(AMOUNT.sub(lambda amount: re.sub(r"\d", ILLEGIBLE, amount[0]), text))
    runs = (run._replace(text="".join(next(letters) for _ in run.text)) for run in paragraph.runs)
    return replace(paragraph, runs=tuple(runs))
