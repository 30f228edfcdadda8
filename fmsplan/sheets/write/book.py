"""A workbook written row by row, in little memory. Text stays text, and numbers keep every digit."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from io import BytesIO
from tempfile import TemporaryDirectory
from traceback import clear_frames
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import CellNumberTuple, CellStringTuple, Worksheet

from fmsplan.errors import InputError
from fmsplan.sheets.format.cell_text import LONGEST_TEXT, escaped
from fmsplan.sheets.write.saving import Target, errors_naming, save
from fmsplan.wording import printable

NAVY = "#1F3A5F"
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY}

_CLOCK_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "h:mm:ss", timedelta: "[hh]:mm:ss"}

_LONGEST_SUBJECT = 40
# In inches.
_SIDE, _TOP, _BOTTOM = 0.5, 0.9, 0.6


class Paper(NamedTuple):
    """Excel's number for it, and its size in points."""

    code: int
    width: float
    height: float

    def room(self, landscape: bool) -> tuple[float, float]:
        """The width and height between the margins."""
        across, down = (self.height, self.width) if landscape else (self.width, self.height)
        return across - 72 * 2 * _SIDE, down - 72 * (_TOP + _BOTTOM)


_PAPERS = {
    "a4": Paper(9, 595, 842),
    "a3": Paper(8, 842, 1191),
    "letter": Paper(1, 612, 792),
    "legal": Paper(5, 612, 1008),
}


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
        self.paper, self._stamp, self._warning = _PAPERS["a4"], "", ""
        self._looks: dict[frozenset[tuple[str, Any]], Look] = {}

    def sheet(self, name: str) -> Sheet:
        return self._workbook.add_worksheet(name, Sheet)

    def issue(self, paper_size: str, warning: str = "") -> None:
        """Print the sheets that follow on this paper, each page with the time of issue and any warning."""
        now = datetime.now()
        self.paper = _PAPERS.get(paper_size.casefold(), self.paper)
        self._stamp, self._warning = f"Issued {now:%a} {now.day} {now:%b %Y, %H:%M}", warning

    def set_up_page(self, sheet: Sheet, landscape: bool, subject: str = "", rule: str = "") -> None:
        """One page wide. Above it stand the sheet's name, whose it is, and a `rule` for reading it."""
        sheet.set_paper(self.paper.code)
        sheet.fit_to_pages(1, 0)
        if landscape:
            sheet.set_landscape()
        sheet.set_margins(_SIDE, _SIDE, _TOP, _BOTTOM)
        # A header holds 255 characters, and & starts a code.
        whose = f": {printable(subject[:_LONGEST_SUBJECT]).replace('&', '&&')}" * bool(subject)
        header = f"&L&14&A{whose}\n&9{rule}&R&9{self._stamp}" + f"\n&B{self._warning}" * bool(self._warning)
        sheet.set_header(header, {"scale_with_doc": False})
        sheet.set_footer("&L&9&F&R&9Page &P of &N", {"scale_with_doc": False})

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
            # Lets go of the half-written archive, which would complain if it outlived its stream.
            clear_frames(error.args[0].__traceback__)
            raise error.args[0] from None
        save(content.getvalue(), target, spare)
