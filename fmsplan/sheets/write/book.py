"""A workbook written row by row, in little memory. Text stays text, and numbers keep every digit."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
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
from xlsxwriter.worksheet import Worksheet

from fmsplan.errors import InputError
from fmsplan.exact_numbers import plain
from fmsplan.sheets.format.cell_text import LONGEST_TEXT, escaped
from fmsplan.sheets.write.saving import Target, errors_naming, save
from fmsplan.wording import printable

NAVY = "#1F3A5F"
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY}

_CLOCK_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "h:mm:ss", timedelta: "[hh]:mm:ss"}

_DAY_ZERO = datetime(1899, 12, 30)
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
    """Cells that look alike, by XlsxWriter's format properties. `cell(value)` gives the end of one's XML."""

    def __init__(self, book: Workbook, properties: dict[str, Any]) -> None:
        self.plain = book.add_format(properties)
        self.cell = lru_cache(maxsize=4096, typed=True)(self._cell)
        self._style = cache(lambda **more: book.add_format(more | properties)._get_xf_index())

    def _cell(self, value: Any) -> str:
        if value is None:
            return f' s="{self._style()}"/>'
        if isinstance(value, str):
            if len(value) > LONGEST_TEXT:
                raise InputError(
                    [f'"{value[:30]}…" is longer than the {LONGEST_TEXT:,} characters a cell holds.']
                )
            # Without the prefix, Excel would take such text for a formula once the cell is edited.
            style = self._style(quote_prefix=value.startswith(("=", "+", "-", "@")))
            return f' s="{style}" t="inlineStr"><is><t>{escape(escaped(value))}</t></is></c>'
        if isinstance(value, bool):
            return f' s="{self._style()}" t="b"><v>{value:d}</v></c>'
        for kind, shown in _CLOCK_FORMATS.items():
            if isinstance(value, kind):
                return f' s="{self._style(num_format=shown)}"><v>{_days(value)}</v></c>'
        return f' s="{self._style()}"><v>{value}</v></c>' if math.isfinite(value) else self._cell(str(value))


def _days(value: Any) -> float:
    """As Excel counts them, which takes 1900 for a leap year."""
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value.replace(tzinfo=None)) - _DAY_ZERO
    elif isinstance(value, date):
        moment = (
            value.replace(tzinfo=None) if isinstance(value, datetime) else datetime.combine(value, time())
        )
        value = moment - _DAY_ZERO - timedelta(days=0 < (moment - _DAY_ZERO).days <= 60)
    return plain(value / timedelta(days=1))


class Sheet(Worksheet):
    """Rows are added from the top down.

    XlsxWriter writes all of the workbook but the cells. Its own would be rounded to 16 digits, lose the
    blanks at the ends of a text when read, and take three times as long.
    """

    def __init__(self) -> None:
        super().__init__()
        self.rows, self._letters, self._unwritten = 0, list[str](), dict[int, str]()

    def append(self, values: Sequence[Any], looks: Sequence[Look], height: float | None = None) -> None:
        """Add a row whose cells hold exactly these values."""
        row = self.rows
        self.rows = number = row + 1
        if height:
            self.set_row(row, height)
        # A blank cell makes XlsxWriter ask for the row, and count its columns.
        self.write_blank(row, 0, None, looks[0].plain)
        if (width := min(len(values), len(looks))) > len(self._letters):
            self._letters = list(map(xl_col_to_name, range(width)))
            self.write_blank(row, width - 1, None, looks[0].plain)
        cells = zip(self._letters, values, looks, strict=False)
        self._unwritten[row] = "".join([f'<c r="{x}{number}"{look.cell(value)}' for x, value, look in cells])

    def _write_cell(self, row: int, column: int, cell: object) -> None:
        self.fh.write(self._unwritten.pop(row, ""))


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
        options = {"constant_memory": True, "tmpdir": folder}
        workbook = Workbook(content, options)
        workbook.set_properties({"author": "fmsplan"})
        try:
            yield Book(workbook)
        except BaseException:
            # Closing lets go of the sheets' files. If that fails too, it must not hide the cause.
            with suppress(Exception):
                workbook.close()
            raise
        try:
            workbook.close()
        except FileCreateError as error:
            # Lets go of the half-written archive, which would complain if it outlived its stream.
            clear_frames(error.args[0].__traceback__)
            raise error.args[0] from None
        save(content.getvalue(), target, spare)
