"""Workbooks worked out again by LibreOffice, to compare with the results that they came with."""

import subprocess
import sys
from pathlib import Path

from openpyxl import Workbook, load_workbook

from ingest.programs import find_program

SOFFICE = find_program("soffice", "LibreOffice/program")
# Linux has Writer and Calc as separate packages.
HAS_CALC = bool(SOFFICE) and (
    sys.platform != "linux" or Path(SOFFICE).resolve().with_name("scalc").exists()
)
# Far under a watt-hour or a kopeck, and over the noise in a year's sum.
_NOISE = 1e-6


def recalculated(folder: Path, *books: Workbook) -> list[Workbook]:
    """openpyxl saves a formula without its result, so none is left to be taken on trust."""
    files = [folder / f"bare-{number}.xlsx" for number in range(len(books))]
    for book, file in zip(books, files, strict=True):
        book.save(file)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "again"]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=120)
    return [load_workbook(folder / "again" / file.name, data_only=True) for file in files]


def formula_cells(book: Workbook) -> list[tuple[str, str]]:
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return [(cell.parent.title, cell.coordinate) for cell in cells if cell.data_type == "f"]


def differences(cells: list[tuple[str, str]], ours: Workbook, theirs: Workbook) -> list[tuple]:
    def agree(one, other):
        if isinstance(one, int | float) and isinstance(other, int | float):
            return abs(one - other) < _NOISE
        return one in (None, "") and other in (None, "")

    pairs = ((s, cell, ours[s][cell].value, theirs[s][cell].value) for s, cell in cells)
    return [pair for pair in pairs if not agree(*pair[2:])]
