"""What a copy does to one table of a sound act."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from scripts.layouts.dice import Dice
from scripts.layouts.facts import Fact
from scripts.layouts.figures import prints
from scripts.layouts.table import PICTURE, Block, Cell, Table
from scripts.layouts.words import prose

# In characters. Less than this is too little to know a figure's entry by.
_SHORTEST_PIECE = 3


@dataclass
class Draft:
    blocks: list[Block]
    truth: frozenset[Fact]
    # What is left in the place of a figure: its longest piece, or a picture.
    remains: dict[Fact, str] = field(default_factory=dict)
    # Figures that it is wrong to publish.
    barred: frozenset[Fact] = frozenset()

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


def _add_condition(dice: Dice, draft: Draft) -> None:
    """The marked figure is not everyone's tariff, and must not be published."""
    facts = _mark(dice, draft, lambda _: dice.choice(prose.CONDITIONS))
    draft.barred = frozenset(facts)


def _add_dates(dice: Dice, draft: Draft) -> None:
    def first_day(fact: Fact) -> date:
        return (fact.period.bounds[0] + timedelta(days=31)).replace(day=1)

    facts = _mark(dice, draft, lambda fact: dice.choice(prose.FROM_DAY).format(first_day(fact)))
    later = {fact._replace(period=replace(fact.period, start=first_day(fact))) for fact in facts}
    draft.truth = draft.truth.difference(facts) | later


def _add_citation(dice: Dice, draft: Draft) -> None:
    _mark(dice, draft, lambda _: dice.choice(prose.CITATIONS))


def _mark(dice: Dice, draft: Draft, note_on: Callable[[Fact], str]) -> list[Fact]:
    """Mark one figure, put its note under the table, and return the figure's facts."""
    table, row = draft.some_row(dice)
    cell = dice.choice(draft.ours(table, row))
    facts = sorted(draft.facts_in(cell), key=str)
    mark = dice.choice(("***", " <***>", " <7>", " *(7)"))
    note = f"{mark.strip()} {note_on(facts[0])}"
    draft.put(table, _retyped(table, {cell: cell.text + mark}), note)
    return facts


def _retyped(table: Table, texts: Mapping[Cell, str]) -> Table:
    cells = {cell: replace(cell, text=text) for cell, text in texts.items()}
    return replace(table, slots=[[cells.get(cell, cell) for cell in row] for row in table.slots])


DAMAGE: dict[str, Callable[[Dice, Draft], None]] = {
    "table turned into a picture": _to_picture,
    "digits wrapped": _wrap_digits,
    "page break inside a row": _break_page_in_row,
    "note with a condition": _add_condition,
    "note with dates": _add_dates,
    "note that cites the law": _add_citation,
}
