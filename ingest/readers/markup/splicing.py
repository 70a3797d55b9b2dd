"""What was read from a picture or an inserted file, put where that thing stood."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from parsers.layout import Block, Cell, Layout, Paragraph, Run
from schema.places import Place


def moved(layout: Layout, to: Callable[[Place], Place]) -> Layout:
    """With each of its places as the outer document names it."""

    def paragraph(each: Paragraph) -> Paragraph:
        return replace(each, place=to(each.place))

    def cell(each: Cell) -> Cell:
        return replace(
            each, paragraphs=tuple(map(paragraph, each.paragraphs)), place=to(each.place)
        )

    blocks = (
        paragraph(block)
        if isinstance(block, Paragraph)
        else replace(block, rows=tuple(tuple(map(cell, row)) for row in block.rows))
        for block in layout.blocks
    )
    return Layout(
        tuple(blocks),
        tuple(replace(each, place=to(each.place)) for each in layout.findings),
        tuple(replace(each, paragraph=paragraph(each.paragraph)) for each in layout.left_out),
    )


def spliced(layout: Layout, read: Mapping[int, Layout]) -> Layout:
    """`read` is what stands for each thing, by the `id` of its `Embedded`."""
    return Layout(
        tuple(piece for block in layout.blocks for piece in _pieces(block, read)),
        (*layout.findings, *(each for inner in read.values() for each in inner.findings)),
        (*layout.left_out, *(each for inner in read.values() for each in inner.left_out)),
    )


def _pieces(block: Block, read: Mapping[int, Layout]) -> Iterator[Block]:
    """Words that share a paragraph with the thing stay before it and after it."""
    if not isinstance(block, Paragraph) or all(id(r.embedded) not in read for r in block.runs):
        yield block
        return
    words: list[Run] = []
    for run in (*block.runs, None):
        if run and id(run.embedded) not in read:
            words.append(run)
            continue
        if (rest := replace(block, runs=tuple(words))).marked:
            yield rest
        words = []
        yield from read[id(run.embedded)].blocks if run else ()
