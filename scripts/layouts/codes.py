"""Labels replaced by codes, which no vocabulary can know."""

import re
from itertools import product

from scripts.layouts.table import Block, Cell, Table

# A period, a unit or a company stays: a person could not enter the table without them.
_KEPT = re.compile(r"20\d\d|полугод|январ|июл|руб|коп|[«\"]|\b(?:ООО|ПАО|ОАО|АО|МУП|ИП)\b", re.I)
_CODES = [f"{letter}-{digit}" for digit, letter in product(range(1, 100), "БГДЖЗЛФЦШЭЮЯ")]


def with_codes(blocks: list[Block]) -> list[Block]:
    """One label has one code throughout the act."""
    codes: dict[str, str] = {}

    def coded(cell: Cell) -> Cell:
        if cell.is_figure or _KEPT.search(cell.text) or not re.search("[А-Яа-я]{2}", cell.text):
            return cell
        return Cell(codes.setdefault(cell.text, _CODES[len(codes)]))

    def recoded(table: Table) -> Table:
        cells = {span.cell: coded(span.cell) for span in table.spans}
        return Table([[cells[cell] for cell in row] for row in table.slots], table.header_rows)

    return [recoded(block) if isinstance(block, Table) else block for block in blocks]
