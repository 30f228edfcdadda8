"""A workbook written row by row, in little memory. Text stays text, and numbers keep every digit."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from io import BytesIO
from tempfile import TemporaryDirectory
from typing import Any
from xml.sax.saxutils import escape

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import CellNumberTuple, CellStringTuple, Worksheet

from fmsplan.errors import InputError
from fmsplan.sheets.format.cell_text import LONGEST_TEXT, escaped
from fmsplan.sheets.write.saving import Target, errors_naming, save

NAVY = "#1F3A5F"
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY}

_CLOCK_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "h:mm:ss", timedelta: "[hh]:mm:ss"}


class Look:
    """Cells that look alike, by XlsxWriter's format properties."""

    def __init__(self, book: Workbook, properties: dict[str, Any]) -> None:
        self.plain = book.add_format(properties)
        self.blank = self.plain if properties else None
        # Excel would take such text for a formula once the cell is edited.
        self.quoted = book.add_format(properties | {"quote_prefix": True})
        self.clock = {
            kind: book.add_format({"num_format": shown} | properties)
            for kind, shown in _CLOCK_FORMATS.items()
        }


class Sheet(Worksheet):
    """Rows are added from the top down."""

    rows = 0

    def append(self, values: Iterable[Any], looks: Iterable[Look], height: float | None = None) -> None:
        """Add a row whose cells hold exactly these values."""
        row = self.rows
        self.rows += 1
        if height:
            self.set_row(row, height)
        for column, (value, look) in enumerate(zip(values, looks, strict=False)):
            if type(value) in (int, float):
                self.write_number(row, column, value, look.plain)
            elif value is None:
                self.write_blank(row, column, None, look.blank)
            elif isinstance(value, str):
                shown = look.quoted if value.startswith(("=", "+", "-", "@")) else look.plain
                if self.write_string(row, column, value, shown):
                    limit = f"the {LONGEST_TEXT:,} characters a cell holds"
                    raise InputError([f'"{value[:30]}…" is longer than {limit}.'])
            else:
                kinds = (shown for kind, shown in look.clock.items() if isinstance(value, kind))
                self.write(row, column, value, next(kinds, look.plain))

    def one_page_wide(self, landscape: bool) -> None:
        self.fit_to_pages(1, 0)
        if landscape:
            self.set_landscape()

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        # The one private method in use. XlsxWriter's own rounds to 16 digits, leaves blanks at the ends
        # of a text unescaped, where reading drops them, and makes a large export a third slower.
        if type(cell) is CellNumberTuple:
            rest = f"><v>{cell.number}</v></c>"
        elif type(cell) is CellStringTuple:
            rest = _text(cell.string)
        else:
            return super()._write_cell(row, column, cell)
        self.fh.write(f'<c r="{_letters(column)}{row + 1}" s="{cell.format._get_xf_index()}"{rest}')
        return None


_letters = cache(xl_col_to_name)


@lru_cache(maxsize=4096)
def _text(text: str) -> str:
    return f' t="inlineStr"><is><t>{escape(escaped(text))}</t></is></c>'


class Book:
    """The sheets and looks of one workbook."""

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        self._looks: dict[frozenset[tuple[str, Any]], Look] = {}

    def sheet(self, name: str) -> Sheet:
        return self._workbook.add_worksheet(name, Sheet)

    def look(self, **properties: Any) -> Look:
        key = frozenset(properties.items())
        if key not in self._looks:
            self._looks[key] = Look(self._workbook, properties)
        return self._looks[key]


@contextmanager
def new_book(target: Target, spare: bool = False) -> Iterator[Book]:
    """An empty workbook, which is saved to `target` if the block ends well. `save` explains `spare`."""
    content = BytesIO()
    with errors_naming(target), TemporaryDirectory(prefix="fmsplan-", ignore_cleanup_errors=True) as folder:
        options = {"constant_memory": True, "tmpdir": folder, "remove_timezone": True}
        try:
            with Workbook(content, options) as workbook:
                workbook.set_properties({"author": "fmsplan"})
                yield Book(workbook)
        except FileCreateError as error:
            raise error.args[0] from None
        save(content.getvalue(), target, spare)
