"""What a copy does to one table of a sound act."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from scripts.layouts.dice import Dice
from scripts.layouts.facts import Fact
from scripts.layouts.figures import prints
from scripts.layouts.table import PICTURE, Block, Cell, Table

# In characters. Less than this is too little to know a figure's entry by.
_SHORTEST_PIECE = 3


@dataclass
class Draft:
    blocks: list[Block]
    truth: frozenset[Fact]
    # What is left in the place of a figure: its longest piece, or a picture.
    remains: dict[Fact, str] = field(default_factory=dict)

    def facts_in(self, cell: Cell) -> list[Fact]:
        return [fact for fact in self.truth if cell.is_figure and prints(cell.text, fact.amount)]

    def some_row(self, dice: Dice) -> tuple[Table, int]:
        """One that has figures of ours."""
        tables = [block for block in self.blocks if isinstance(block, Table)]
        rows = [(table, row) for table in tables for row in range(len(table.rows))]
        return dice.choice([(table, row) for table, row in rows if self.ours(table, row)])

    def ours(self, table: Table, row: int) -> list[Cell]:
        return [span.cell for span in table.rows[row] if self.facts_in(span.cell)]

    def put(self, table: Table, *blocks: Block) -> None:
        index = self.blocks.index(table)
        self.blocks[index : index + 1] = blocks


def _to_picture(dice: Dice, draft: Draft) -> None:
    table, _ = draft.some_row(dice)
    draft.put(table, PICTURE)
    draft.remains = {fact: "[picture]" for s in table.spans for fact in draft.facts_in(s.cell)}


def _wrap_digits(dice: Dice, draft: Draft) -> None:
    """One figure, or each in its row, is too long for its column."""
    table, row = draft.some_row(dice)
    figures, length = draft.ours(table, row), dice.randint(1, 4)
    texts = {}
    for cell in dice.sample(figures, dice.choice((1, len(figures)))):
        cut = max(_SHORTEST_PIECE, len(cell.text) - length)
        head, tail = cell.text[:cut].strip(), cell.text[cut:].strip()
        texts[cell] = f"{head}\n{tail}".strip()
        longest = max(texts[cell].split(), key=len).rstrip(",.")
        draft.remains |= dict.fromkeys(draft.facts_in(cell), longest)
    draft.put(table, _retyped(table, texts))


def _break_page_in_row(dice: Dice, draft: Draft) -> None:
    """The last words of the row's labels go to the next page, which may repeat the header."""
    table, row = draft.some_row(dice)
    heads, tails = {}, {}
    for cell in (span.cell for span in table.rows[row]):
        words = [cell.text] if cell.is_figure else cell.text.split(" ")
        cut = dice.randint(1, len(words))
        heads[cell], tails[cell] = " ".join(words[:cut]), " ".join(words[cut:])
    first = _retyped(replace(table, slots=table.slots[: row + 1]), heads)
    repeated = table.header_rows * dice.has("header repeated", 0.4)
    rest = Table(table.slots[:repeated] + table.slots[row:], repeated)
    rest = _retyped(rest, {cell: tails.get(cell, "") for cell in table.slots[row]})
    number = [str(dice.randint(2, 12))] * dice.has("page numbered", 0.5)
    draft.put(table, first, *number, rest)


def _retyped(table: Table, texts: Mapping[Cell, str]) -> Table:
    cells = {cell: replace(cell, text=text) for cell, text in texts.items()}
    return replace(table, slots=[[cells.get(cell, cell) for cell in row] for row in table.slots])


DAMAGE: dict[str, Callable[[Dice, Draft], None]] = {
    "table turned into a picture": _to_picture,
    "digits wrapped": _wrap_digits,
    "page break inside a row": _break_page_in_row,
}
