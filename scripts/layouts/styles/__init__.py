"""The ways in which copies write a table, and what each of them loses."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from scripts.layouts.dice import Dice
from scripts.layouts.styles import drawn, html, runs
from scripts.layouts.table import Block, Table


@dataclass(frozen=True)
class Style:
    # Draws the style's own variations once, and gives what writes each table of the act.
    writer: Callable[[Dice], Callable[[Table], str]]
    weight: int = 2
    # Whether a reader can see which columns a merged figure covers.
    shows_spans: bool = False
    # Whether more than one space parts the cells, so that «5 030» cannot be two figures.
    parts_cells: bool = True
    # Whether only blank lines tell the table from the text around it.
    needs_blank_lines: bool = False
    # Whether its columns are kept in line by counting characters.
    is_drawn: bool = False

    def render(self, dice: Dice, blocks: list[Block]) -> str:
        write = self.writer(dice)
        if self.writer is html.writer:
            return html.page(blocks, write)
        is_tight = not self.needs_blank_lines and dice.has("no blank lines", 0.25)
        gap = "\n" if is_tight else "\n\n"
        return gap.join(b if isinstance(b, str) else write(b) for b in blocks) + "\n"


STYLES = {
    "html": Style(html.writer, 3, shows_spans=True),
    "tabs": Style(runs.tabs),
    "bars, spans dropped": Style(runs.bars),
    "bars, padded": Style(runs.padded_bars),
    "markdown": Style(runs.markdown, needs_blank_lines=True),
    "single spaces": Style(runs.single_spaces, 4, parts_cells=False, needs_blank_lines=True),
    "aligned spaces": Style(drawn.aligned, needs_blank_lines=True, is_drawn=True),
    "cell to a line, with bars": Style(runs.lines_with_bars),
    "cell to a line": Style(runs.lines, needs_blank_lines=True),
    "cell to a paragraph": Style(runs.paragraphs, needs_blank_lines=True),
    "box, Unicode": Style(partial(drawn.boxed, drawn.UNICODE), shows_spans=True, is_drawn=True),
    "box, ASCII": Style(partial(drawn.boxed, drawn.ASCII), 1, shows_spans=True, is_drawn=True),
    "box, broken bars": Style(
        partial(drawn.boxed, drawn.BROKEN_BARS), 1, shows_spans=True, is_drawn=True
    ),
}
