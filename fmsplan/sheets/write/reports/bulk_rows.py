"""Long runs of formatted rows, written ten times quicker than openpyxl writes them.

The reports on 10,000 parts have most of a million cells. openpyxl still makes the workbook, its styles
and each sheet's frame; only these rows are put into its file afterwards.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from io import BytesIO
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from fmsplan.sheets.write.reports.styles import styled
from fmsplan.sheets.write.safe_cells import safe_cell


class Look:
    """Cells that look alike. `cell(value)` gives one's XML, from its style onward."""

    def __init__(self, sheet: Any, **look: Any) -> None:
        self._sheet = sheet
        self._look = look
        self._styles: dict[tuple[str, bool], int] = {}
        self.cell = lru_cache(maxsize=None, typed=True)(self._cell)

    def _cell(self, value: Any) -> str:
        cell: Any = safe_cell(self._sheet, value)
        # A date, or text that looks like a formula, has a style of its own to build on.
        own = (cell.number_format, cell.quotePrefix)
        if own not in self._styles:
            self._styles[own] = styled(self._sheet, value, **self._look).style_id
        style = f's="{self._styles[own]}"'
        if value is None:
            return f"{style}/>"
        if isinstance(value, str):
            return f'{style} t="inlineStr"><is><t>{escape(cell.value)}</t></is></c>'
        if isinstance(value, bool):
            return f'{style} t="b"><v>{value:d}</v></c>'
        return f"{style}><v>{to_excel(value) if cell.data_type == 'd' else value}</v></c>"


class BulkRows:
    """The rows that follow a sheet's header row."""

    def __init__(self, columns: int) -> None:
        self.last_row = 1
        self.xml: list[str] = []
        self._letters = [get_column_letter(column) for column in range(1, columns + 1)]

    def append(self, looks: Sequence[Look], values: Iterable[Any], height: float) -> None:
        self.last_row = row = self.last_row + 1
        cells = zip(self._letters, looks, values, strict=True)
        body = "".join([f'<c r="{letter}{row}" {look.cell(value)}' for letter, look, value in cells])
        self.xml.append(f'<row r="{row}" ht="{height}" customHeight="1">{body}</row>')


class BulkWorkbook(Workbook):
    """A write-only workbook whose sheets may end in bulk rows."""

    def __init__(self) -> None:
        super().__init__(write_only=True)
        self.bulk_rows: dict[Any, BulkRows] = {}

    def save(self, filename: Any) -> None:
        frames = BytesIO()
        super().save(frames)
        rows = {sheet.path.lstrip("/"): bulk for sheet, bulk in self.bulk_rows.items()}
        with ZipFile(frames) as source, ZipFile(filename, "w", ZIP_DEFLATED) as target:
            for name in source.namelist():
                content = source.read(name)
                if name in rows:
                    before, after = content.split(b"</sheetData>")
                    content = b"".join((before, "".join(rows[name].xml).encode(), b"</sheetData>", after))
                target.writestr(name, content)
