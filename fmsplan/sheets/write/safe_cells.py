"""Safe writing: text stays text, numbers keep every digit, and a file is written whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from io import BytesIO
from pathlib import Path
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from fmsplan.errors import InputError
from fmsplan.sheets.format.cell_text import LONGEST_TEXT, escaped

Target = str | os.PathLike[str] | BinaryIO

HEADER_FONT = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
HEADER_FILL = PatternFill("solid", fgColor="1F3A5F")
_ROWS_MEASURED = 200


def new_workbook() -> Workbook:
    """An empty workbook whose sheets are written row by row, in little memory."""
    return Workbook(write_only=True)


def safe_cell(sheet: Any, value: Any, number_format: str | None = None) -> Cell:
    """A cell for `sheet.append` that holds exactly this value. Text never becomes a formula or an error."""
    cell = WriteOnlyCell(sheet)
    # The value is set past openpyxl's setter, which guesses types, cuts text and rounds to 16 digits.
    if isinstance(value, str):
        if len(value) > LONGEST_TEXT:
            raise InputError(
                [f'"{value[:30]}…" is longer than the {LONGEST_TEXT:,} characters a cell holds.']
            )
        cell._value, cell.data_type = escaped(value), "s"  # type: ignore[attr-defined]
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True
    elif isinstance(value, float) and float(f"{value:.16g}") != value:
        cell._value = repr(float(value))  # type: ignore[attr-defined]
    else:
        cell.value = value
        if isinstance(value, date):
            cell.number_format = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
    if number_format:
        cell.number_format = number_format
    return cell


def safe_row(sheet: Any, values: Iterable[Any]) -> list[Any]:
    """A row for `sheet.append`. Whole numbers and blanks need no cell of their own, which is quicker."""
    return [value if value is None or type(value) is int else safe_cell(sheet, value) for value in values]


def write_table(
    workbook: Workbook,
    title: str,
    headers: Sequence[str],
    rows: Sequence[Sequence[Any]],
    *,
    notes: Mapping[str, str] | None = None,
    text_columns: Iterable[int] = (),
) -> Any:
    """Add a sheet with a frozen, filtered header. `notes` pop up on the headers that they are keyed by.

    What is typed into `text_columns` (counted from 0) stays text, so Excel keeps ids as they are.
    """
    sheet = workbook.create_sheet(title)
    for index, header in enumerate(headers):
        shown = [len(str(row[index])) for row in rows[:_ROWS_MEASURED] if row[index] is not None]
        width = max(len(header) + 5, min(max(shown, default=0) + 2, 100 if len(headers) < 4 else 48))
        sheet.column_dimensions[get_column_letter(index + 1)].width = width
    for index in text_columns:
        sheet.column_dimensions[get_column_letter(index + 1)].number_format = "@"
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headers))}{len(rows) + 1}"
    sheet.oddHeader.left.text = "&A"
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.append([_header_cell(sheet, header, (notes or {}).get(header)) for header in headers])
    for row in rows:
        sheet.append(safe_row(sheet, row))
    return sheet


def save(workbook: Workbook, target: Target) -> None:
    """Write the workbook to a stream, or to a path, which keeps its old content if anything fails."""
    content = BytesIO()
    workbook.save(content)
    if not isinstance(target, str | os.PathLike):
        target.write(content.getvalue())
        return
    path = Path(target).resolve()
    draft = path.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content.getvalue())
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(target)) from None
    finally:
        draft.unlink(missing_ok=True)


def _header_cell(sheet: Any, header: str, note: str | None) -> Cell:
    cell = safe_cell(sheet, header)
    cell.font, cell.fill, cell.alignment = HEADER_FONT, HEADER_FILL, Alignment(vertical="center")
    if note:
        cell.comment = Comment(note, "fmsplan", height=90, width=280)
    return cell
