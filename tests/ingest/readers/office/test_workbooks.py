"""Acts that are workbooks, in each of Excel's and LibreOffice's formats."""

import io
import zipfile
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from harness import specimen
from harness.facts import errors, extracted, facts, findings, published
from ingest.readers import read
from ingest.readers.office.workbooks.shown import shown
from schema.errors import NotOursError, RefusedError
from tests.support.containers import zipped
from tests.support.workbooks import Entry, changed, entries, saved, to_ods, to_xls, to_xlsx, to_xml

TEXT = specimen("transmission-stacked")
CELLS = entries(TEXT)
RATE = next(cell for cell in CELLS if cell.text == "2,21722")
OTHERS = {fact for fact in published(TEXT) if "2217.22" not in fact}
each_format = pytest.mark.parametrize("write", [to_xlsx, to_xls, to_ods, to_xml])


def left_out(act):
    return {f"{f.place}: {f.message}" for f in findings(act) if f.code == "figures_left_out"}


@each_format
@pytest.mark.parametrize("margin", [0, 3])
@pytest.mark.parametrize("name", ["transmission-stacked", "markup-one-table", "individual"])
def test_a_workbook_reads_as_its_text(write, name, margin):
    act = extracted(write(entries(specimen(name), margin)))
    assert (facts(act), errors(act)) == (published(specimen(name)), set())


def test_spacers_and_a_heading_in_several_cells_make_no_difference():
    cells = [replace(c, row=2 * c.row, column=2 * c.column, span=2 * c.span - 1) for c in CELLS]
    dated = next(cell for cell in cells if cell.text == "от 24.12.2025 № 0/2")
    cells = [*changed(cells, dated.text, text="от 24.12.2025"), Entry(dated.row, 9, "№ 0/2")]
    assert published(to_xlsx(cells)) == published(TEXT)


@each_format
def test_hidden_rows_columns_and_sheets_are_left_out_with_a_warning(write):
    # The column is inside the merged headings, and the row is an earlier wording of a rate.
    cells = [
        replace(c, row=c.row + (c.row >= RATE.row), column=c.column + (c.column > 6))
        if not c.column <= 6 < c.column + c.span - 1
        else replace(c, row=c.row + (c.row >= RATE.row), span=c.span + 1)
        for c in CELLS
    ]
    cells += [Entry(RATE.row, 2, "Одноставочный тариф"), Entry(RATE.row, 6, "7,11111")]
    cells += [Entry(RATE.row + 1, 7, "7,22222")]
    act = extracted(write(cells, [RATE.row], [7], [Entry(1, 28, "7,33333")]))
    assert facts(act) == published(TEXT)
    assert left_out(act) == {
        f"sheet «{sheet}», cell {cell}: «{figure}» is {how}, and was left out"
        for sheet, cell, figure, how in (
            ("Лист", f"F{RATE.row}", "7,11111", "in a hidden row or column"),
            ("Лист", f"G{RATE.row + 1}", "7,22222", "in a hidden row or column"),
            ("Черновик", "AB1", "7,33333", "on a hidden sheet"),
        )
    }


@each_format
@pytest.mark.parametrize(("fault", "cause"), [("struck", "struck out"), ("unsaved", "no saved")])
def test_a_struck_figure_or_a_formula_with_no_value_is_held(write, fault, cause):
    act = extracted(write(changed(CELLS, RATE.text, **{fault: True})))
    (held,) = (finding for finding in findings(act) if finding.code == "figure_unreadable")
    assert facts(act) == OTHERS
    assert cause in held.message and str(held.place) == f"sheet «Лист», cell F{RATE.row}"


@each_format
def test_a_row_of_formulas_with_no_values_publishes_nothing(write):
    cells = [replace(c, unsaved=c.row == RATE.row and c.decimals > 0) for c in CELLS]
    act = extracted(write(cells))
    assert errors(act) and len(published(TEXT) - facts(act)) == 4 and facts(act) < published(TEXT)


def test_rich_text_dates_white_figures_and_cells_merged_down():
    book = openpyxl.Workbook()
    edited = CellRichText(TextBlock(InlineFont(strike=True), "1,50"), " 2,50")
    book.active.append(["ставка", edited, datetime(2024, 7, 1)])
    book.active.append([None, 3.5, 4.5])
    book.active.merge_cells("A1:A2")
    book.active["C2"].font = Font(color="FFFFFF")
    layout = read(saved(book))
    rows = [[cell.marked for cell in row] for row in layout.blocks[0].rows]
    assert rows == [["ставка", "2,50", "01.07.2024"], ["ставка", "3,5", ""]]
    assert [str(finding.place)[-2:] for finding in layout.findings] == ["B1", "C2"]


def test_a_zero_that_the_sheet_does_not_show_is_an_empty_cell():
    book = openpyxl.Workbook()
    book.active.append(["ставка", 0, 1.5])
    assert [cell.marked for cell in read(saved(book)).blocks[0].rows[0]] == ["ставка", "0", "1,5"]
    book.active.sheet_view.showZeros = False
    assert [cell.marked for cell in read(saved(book)).blocks[0].rows[0]] == ["ставка", "1,5"]


def test_a_part_named_in_another_case_than_it_is_declared():
    with zipfile.ZipFile(io.BytesIO(to_xlsx(CELLS))) as book:
        parts = {
            name.replace("xl/workbook", "xl/Workbook"): book.read(name) for name in book.namelist()
        }
    assert published(zipped(parts)) == published(TEXT)


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        ("2.217220001", "0.00000", "2,21722"),
        ("2.675", "0.00", "2,68"),
        ("1234.5", "General", "1234,5"),
        ("1234.5", "#,##0", "1235"),
        ("1234.5", r"#\ ##0.00#", "1234,50"),
        ("1234567", "0.0,", "1234,6"),
        ("0.0312", "0.00%", "3,12%"),
        ("5", '0.00"*"', "5,00*"),
        ("-5", "0.00;[Red]0.00", "-5,00"),
        ("0", r'_-* #,##0.00_р_._-;\-* #,##0.00_р_._-;_-* "-"??_р_._-;_-@_-', "-"),
        ("5", "[<1]0.00000;0.00", "5,00"),
        ("5", ";;;", ""),
        ("5", "@", "5"),
        ("5", "0.00E+00", None),
        ("5.5", "# ?/?", None),
    ],
)
def test_a_number_is_what_its_format_shows(value, code, text):
    assert shown(Decimal(value), code) == text


@pytest.mark.parametrize(
    ("code", "text"),
    [("mm-dd-yy", "01.07.2024"), ('"с "d/m/yy;@', "с 01.07.2024"), ("[$-419]mmmm yy", "июль 2024")],
)
def test_a_date_is_written_day_first(code, text):
    assert shown(datetime(2024, 7, 1), code) == text


@each_format
def test_a_cut_workbook_is_refused(write):
    data = write(CELLS)
    with pytest.raises(RefusedError, match="cut or corrupt"):
        read(data[: len(data) // 2])


@pytest.mark.parametrize("write", [to_ods, to_xml])
def test_vast_merged_cells_are_over_the_limit(write):
    with pytest.raises(RefusedError, match="over the limit"):
        read(write([Entry(1, 1, "a", span=900_000)]))


@pytest.mark.slow
def test_the_markets_workbooks_are_not_ours(shared):
    paths = sorted((shared / "outside" / "market").glob("*.xls"))
    assert paths
    for path in paths:
        with pytest.raises(NotOursError, match="about the market's"):
            read(path.read_bytes())
