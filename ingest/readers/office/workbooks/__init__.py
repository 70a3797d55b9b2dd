"""Workbooks of any format, as sheets of cells. `layout` then makes a document of them."""

from ingest.readers.formats import Format
from ingest.readers.office.workbooks.model import Sheet


def read_sheets(data: bytes, found: Format) -> list[Sheet]:
    match found:
        case Format.XLSX:
            from ingest.readers.office.workbooks.xlsx import read_xlsx

            return read_xlsx(data)
        case Format.XLS:
            from ingest.readers.office.workbooks.xls import read_xls

            return read_xls(data)
        case Format.ODS:
            from ingest.readers.office.workbooks.ods import read_ods

            return read_ods(data)
        case _:
            from ingest.readers.office.workbooks.xml_spreadsheet import read_xml_spreadsheet

            return read_xml_spreadsheet(data)
