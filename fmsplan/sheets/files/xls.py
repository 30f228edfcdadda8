"""Excel 97 to 2003."""

from collections.abc import Iterator
from functools import partial
from io import StringIO

import xlrd

from fmsplan.sheets.files.grid import Broken, Grid, Merge, Sheet, Unreadable, Value
from fmsplan.sheets.files.number_formats import BUILT_IN, typed
from fmsplan.sheets.files.package import PROTECTED
from fmsplan.sheets.format.cell_text import BLANKS


def sheets(file: str, content: bytes) -> Iterator[Sheet]:
    # An .xlsx file with a password is stored in the old container too.
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise Unreadable(PROTECTED)
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise Unreadable(PROTECTED) from error
        raise Unreadable(
            "this is not an Excel workbook, or it is damaged. Save it again as .xlsx."
        ) from error
    for sheet in book.sheets():
        yield Sheet(file, sheet.name, partial(_read, book, sheet), hidden=sheet.visibility != 0)


def _read(book: xlrd.Book, sheet: xlrd.sheet.Sheet, most_rows: int) -> Grid:
    grid = Grid(
        merges=[Merge(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells],
        hidden_rows={row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden},
        hidden_columns={column + 1 for column, info in sheet.colinfo_map.items() if info.hidden},
        from_1904=book.datemode == 1,
    )
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row), 1):
            if (value := _value(book, cell)) != "":
                grid.put(row + 1, column, value)
        if len(grid.rows) > most_rows:
            break
    return grid


def _value(book: xlrd.Book, cell: xlrd.sheet.Cell) -> Value:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        key = book.xf_list[cell.xf_index].format_key
        code = BUILT_IN.get(key) or getattr(book.format_map.get(key), "format_str", None)
        return typed(cell.value, code, book.datemode == 1)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Broken(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value.strip(BLANKS)
