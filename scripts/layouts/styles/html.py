"""HTML, which keeps every span."""

from collections.abc import Callable
from html import escape

from scripts.layouts.dice import Dice
from scripts.layouts.table import PICTURE, Block, Span, Table


def writer(dice: Dice) -> Callable[[Table], str]:
    cells = dice.trait("html cells", ("td", "th and td", "paragraphs in td"))

    def element(span: Span, is_header: bool) -> str:
        tag = "th" if is_header and cells == "th and td" else "td"
        sizes = {"colspan": span.width, "rowspan": span.height}
        attributes = "".join(f' {name}="{size}"' for name, size in sizes.items() if size > 1)
        text = (_paragraph if cells == "paragraphs in td" else _lines)(span.cell.text)
        return f"<{tag}{attributes}>{text}</{tag}>"

    def write(table: Table) -> str:
        rows = (
            "".join(element(span, span.row < table.header_rows) for span in row)
            for row in table.rows
        )
        return "\n".join(('<table border="1">', *(f"<tr>{row}</tr>" for row in rows), "</table>"))

    return write


def page(blocks: list[Block], write: Callable[[Table], str]) -> str:
    body = (_paragraph(block) if isinstance(block, str) else write(block) for block in blocks)
    return "\n".join(('<!DOCTYPE html><meta charset="utf-8">', *body, ""))


def _paragraph(text: str) -> str:
    return '<img src="table.png">' if text == PICTURE else f"<p>{_lines(text)}</p>"


def _lines(text: str) -> str:
    return escape(text).replace("\n", "<br>")
