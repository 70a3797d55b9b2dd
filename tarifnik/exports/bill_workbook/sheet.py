"""A bill's sheets, filled row by row. Only a `Live` is a formula: text always stays text."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from textwrap import wrap
from typing import IO, Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

from schema.messages import Message
from tarifnik.exports.bill_workbook.formulas import Live
from tarifnik.exports.text import harmless
from tarifnik.language import for_a_workbook

Shown = str | int | Decimal | date | Live | None
MONEY, VOLUME = "#,##0.00", "#,##0.000"
_A4 = 9
_LINE_POINTS = 15
_MOST_PLACES = 6
_HEADING = {"bold": True, "bg_color": "#E3E9F0"}
_HEADER = _HEADING | {"text_wrap": True, "align": "center", "border": 1, "border_color": "white"}


class SheetColumn(NamedTuple):
    title: str
    width: int = 14
    # Without one, a number shows the places that it has.
    number_format: str | None = None


class BillBook:
    def __init__(self, file: IO[bytes]) -> None:
        self._book = Workbook(file, {"in_memory": True})
        self._styles: dict[tuple[tuple[str, object], ...], Any] = {}

    def sheet(self, name: Message) -> "BillSheet":
        return BillSheet(self, self._book.add_worksheet(for_a_workbook(name)))

    def style(self, **traits: object) -> Any:
        key = tuple(traits.items())
        if key not in self._styles:
            self._styles[key] = self._book.add_format({"valign": "top", **traits})
        return self._styles[key]

    def close(self) -> None:
        self._book.close()


class BillSheet:
    """Rows count from 1, as in a formula, and columns from 0."""

    def __init__(self, book: BillBook, sheet: Any) -> None:
        self._book, self._sheet = book, sheet
        self._columns: Sequence[SheetColumn] = ()
        self.next_row = 1
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")

    def start_page(self, columns: Sequence[SheetColumn]) -> None:
        """A sheet that is read from top to bottom, with headings of its own."""
        self._set_columns(columns)
        self._sheet.set_portrait()
        self._sheet.hide_gridlines(2)

    def start_table(self, columns: Sequence[SheetColumn]) -> None:
        """A sheet whose header stays in sight, and is printed on every page."""
        self._set_columns(columns)
        self.header([column.title for column in columns])
        self._sheet.freeze_panes(1, 1)
        self._sheet.repeat_rows(0)

    def header(self, titles: Sequence[str]) -> None:
        pairs = zip(titles, self._columns, strict=False)
        self._fit(max(_lines_of(title, column.width) for title, column in pairs))
        self.add(titles, **_HEADER)

    def add(self, cells: Sequence[Shown], **traits: object) -> int:
        """Returns the row's number."""
        for column, value in enumerate(cells):
            # Nearly all of a year's 200,000 cells are such, and need no style to be found.
            if isinstance(value, Decimal) and not traits and self._columns[column].number_format:
                self._sheet.write_number(self.next_row - 1, column, float(value))
            elif value is not None:
                self._put(column, value, traits)
        self.next_row += 1
        return self.next_row - 1

    def paragraph(self, *cells: Shown, **traits: object) -> int:
        """A row whose last cell runs to the right edge, on as many lines as it needs."""
        row, first, last = self.next_row - 1, len(cells) - 1, len(self._columns) - 1
        if first < last:
            self._sheet.merge_range(row, first, row, last, "", self._book.style(**traits))
        widths = [column.width for column in self._columns]
        texts = zip(cells, [*widths[:first], sum(widths[first:])], strict=True)
        self._fit(max((_lines_of(t, w) for t, w in texts if isinstance(t, str)), default=1))
        return self.add(cells, text_wrap=True, align="left", **traits)

    def heading(self, title: str) -> None:
        self.add([])
        self.paragraph(title, **_HEADING)

    def address(self, column: int, first: int, last: int | None = None) -> str:
        """As another sheet's formula names these cells."""
        return f"'{self._sheet.name}'!{cells_at(column, first, last)}"

    def _set_columns(self, columns: Sequence[SheetColumn]) -> None:
        self._columns = columns
        for index, column in enumerate(columns):
            look = column.number_format and self._book.style(num_format=column.number_format)
            self._sheet.set_column(index, index, column.width, look)

    def _fit(self, lines: int) -> None:
        self._sheet.set_row(self.next_row - 1, _LINE_POINTS * lines + 1)

    def _put(self, column: int, value: Shown, traits: dict[str, object]) -> None:
        place, style = (self.next_row - 1, column), self._book.style
        if isinstance(value, str):
            text = harmless(for_a_workbook(value))
            # The library takes «<r>…</r>» for ready XML.
            text += " " if text.endswith("</r>") else ""
            # Marked, so that editing it does not make it a formula either.
            risky = text.startswith(tuple("=+-@"))
            # Set off from a figure that ends just before it.
            inset = {"align": "left", "indent": 1} if column and "align" not in traits else {}
            look = style(quote_prefix=risky, **inset, **traits)
            self._sheet.write_string(*place, text, look)
        elif isinstance(value, date):
            shape = "DD.MM.YYYY HH:MM" if isinstance(value, datetime) else "DD.MM.YYYY"
            self._sheet.write_datetime(*place, value, style(num_format=shape, **traits))
        else:
            number = value.result if isinstance(value, Live) else value
            shape = self._columns[column].number_format or _own_format(number)
            stored = "" if number is None else number if isinstance(number, int) else float(number)
            # A number in the first column names its row.
            side = {"align": "left" if column == 0 else "right"}
            look = style(num_format=shape, **side | traits)
            if isinstance(value, Live):
                self._sheet.write_formula(*place, f"={value.formula}", look, stored)
            else:
                self._sheet.write_number(*place, stored, look)


def cells_at(column: int, first: int, last: int | None = None) -> str:
    letter = xl_col_to_name(column)
    return f"{letter}{first}" + ("" if last in (None, first) else f":{letter}{last}")


def _own_format(number: Decimal | Fraction | int | None) -> str:
    if isinstance(number, int):
        return "0"
    places = -int(number.as_tuple().exponent) if isinstance(number, Decimal) else _MOST_PLACES
    return "#,##0." + "0" * min(max(2, places), _MOST_PLACES)


def _lines_of(text: str, width: int) -> int:
    """A width counts digits, and Russian letters are about a tenth wider."""
    return len(wrap(for_a_workbook(text), width * 9 // 10)) or 1
