"""The headings that are shown beside a figure that was pointed at."""

from ingest.readers import read
from ingest.readers.aids import ReaderAids
from tarifnik.review.columns import column_headings

ROWS = "\tВН\tНН\tВН\tНН\nРаздел\t\t\t\t\nСтавка\t1,11\t2,22\t3,33\t4,44\n"


def headings(top):
    return list(column_headings(read(f"{top}\n{ROWS}".encode(), ReaderAids())).values())


def test_a_merged_heading_stands_over_the_empty_cells_after_it():
    assert headings("Показатель\tЗима\t\tЛето\t")[1:3] == [["Зима", "НН"], ["Лето", "ВН"]]


def test_a_row_that_lost_its_merged_cells_gives_no_heading():
    assert headings("Показатель\tЗима\tЛето") == [["ВН"], ["НН"], ["ВН"], ["НН"]]
