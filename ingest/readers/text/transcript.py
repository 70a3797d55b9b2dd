"""A layout as text: tabs between cells, scripts as $Ц_{j,m}^{СЕТ}$. `plain` reads it back."""

import re
from collections.abc import Iterator
from itertools import groupby

from ingest.readers.markup.inline import LEFT_OUT
from ingest.readers.markup.unseen import has_figure
from parsers.layout import (
    END,
    ILLEGIBLE,
    PICTURE,
    SUB,
    SUP,
    Cell,
    Layout,
    Paragraph,
    Row,
    Table,
    printed,
)
from parsers.tables.grid.boxes import box_length

# Letters with their scripts, up to the next space or sign.
_SYMBOL = re.compile(rf"((?:(?<![^\W_])[^\W_]*+)?(?:[{SUB}{SUP}][^{END}]*+{END}[^\W_]*+)++)")
# What the reader of text would take for LaTeX, HTML, Markdown or a cell's edge.
_MARKUP = re.compile(r'[\\$^|│]|<(?=/?[A-Za-z])|&(?=#?\w+;)|_(?=\{)|!(?=\[)|\*(?=\*)|^["#>]')
_MARKUP_IN_SCRIPT = re.compile(r"[{}^~]")


def transcript(layout: Layout) -> Iterator[str]:
    """Its lines. What is doubtful or left out stays so, and cannot be read back as sound."""
    for is_table, blocks in groupby(layout.blocks, lambda block: isinstance(block, Table)):
        if is_table:
            for table in (block for block in blocks if isinstance(block, Table)):
                yield from ("", *map(_row, table.rows), "")
        else:
            yield from _lines([block for block in blocks if isinstance(block, Paragraph)])
    for piece in layout.left_out:
        words = printed(piece.paragraph.marked)
        if not piece.excused and (has_figure(words) or PICTURE in piece.paragraph.marked):
            yield f"![{re.sub(r'[][|│]', ' ', words)}]{LEFT_OUT}"


def _lines(paragraphs: list[Paragraph]) -> Iterator[str]:
    """A table that is drawn with characters is read back as it stands, with no escapes."""
    typed = [_as_typed(paragraph) for paragraph in paragraphs]
    index = 0
    while index < len(typed):
        drawn = box_length(typed, index)
        yield from typed[index : index + drawn] if drawn else [_with_markup(typed[index])]
        index += drawn or 1


def _as_typed(paragraph: Paragraph) -> str:
    """Marked text that keeps its runs of spaces, which may part columns."""
    plain = "".join(run.text for run in paragraph.runs).replace("\xa0", " ")
    is_spaced = plain.isprintable() and plain.split() == paragraph.marked.split()
    return plain.rstrip() if is_spaced else paragraph.marked


def _row(row: Row) -> str:
    texts = [text for cell in row for text in (_cell(cell), *[""] * (cell.span - 1))]
    return "\t".join(texts if texts[1:] else [*texts, ""])


def _cell(cell: Cell) -> str:
    return _with_markup(cell.marked + (ILLEGIBLE if cell.doubt else ""))


def _with_markup(marked: str) -> str:
    pieces = _SYMBOL.split(marked)
    pieces[0::2] = [_MARKUP.sub(r"\\\g<0>", words) for words in pieces[0::2]]
    pieces[1::2] = map(_latex, pieces[1::2])
    text = "".join(pieces).replace(PICTURE, "![](picture)").replace("\n", "<br>")
    return text.replace("~~", "&#126;&#126;")  # They would strike the text out.


def _latex(symbol: str) -> str:
    escaped = _MARKUP_IN_SCRIPT.sub(r"\\\g<0>", symbol.replace("\\", "∖").replace("$", "&#36;"))
    braced = escaped.replace(SUB, "_{").replace(SUP, "^{").replace(END, "}")
    return f"${braced.replace(PICTURE, ILLEGIBLE)}$"
