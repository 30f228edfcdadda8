"""Excel 2003 XML (SpreadsheetML), which many ERP systems write and name `.xls`."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from io import BytesIO

from fmsplan.sheets.files.grid import Broken, Grid, Merge, Run, Sheet, Unreadable, Value
from fmsplan.sheets.files.number_formats import Style, typed
from fmsplan.sheets.files.xml_stream import Handler, local, parse
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import BLANKS

_NAMED_FORMATS = {
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "yyyy-mm-dd"),
    **dict.fromkeys(("Long Time", "Medium Time", "Short Time"), "h:mm:ss"),
    **dict.fromkeys(("Currency", "Euro Currency", "Standard"), "#,##0.00"),
    **dict.fromkeys(("General Number", "Yes/No", "True/False", "On/Off"), "General"),
    **{"Fixed": "0.00", "Percent": "0.00%", "Scientific": "0.00E+00"},
}
# Systems that write this format by joining strings leave `Smith & Sons` as it is.
_BARE_AMPERSAND = re.compile(
    r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)", re.S
)
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def sheets(file: str, text: str) -> Iterator[Sheet]:
    """The workbook's sheets. All are in the one text."""
    text = re.sub(r"^<\?xml\s[^>]*>", "", _CONTROLS.sub("", text).lstrip(BLANKS))
    book = _Book()
    parse(BytesIO(_BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", text).encode()), book)
    for name, grid in book.grids:
        yield Sheet.of(file, name, grid, hidden=name in book.hidden)


class _Book(Handler):
    def __init__(self) -> None:
        self.grids: list[tuple[str, Grid]] = []
        self.hidden: set[str] = set()
        self.styles: dict[str | None, Style] = {}
        self.style_id: str | None = None
        self.grid = Grid()
        self.row = self.column = self.filled = self.striking = 0
        self.rows_spanned = 0
        self.cell: dict[str, str] = {}
        self.row_style: str | None = None
        self.column_styles: dict[int, str] = {}
        self.kind: str | None = None
        self.runs: list[Run] = []
        self.in_data = self.in_comment = self.from_1904 = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, given = local(tag), {local(name): value for name, value in attributes.items()}
        self._take_text()
        if self.in_comment or tag == "Comment":
            self.in_comment = True
        elif self.in_data:
            self.striking += tag == "S"
        elif tag == "Data":
            self.kind, self.in_data = given.get("Type", "String"), True
        elif tag == "Cell":
            self.cell, self.kind, self.runs = given, None, []
            self.column = int(given.get("Index") or self.column + 1)
        elif tag == "Row":
            self.row, self.column = int(given.get("Index") or self.row + self.rows_spanned + 1), 0
            self.row_style, self.rows_spanned = given.get("StyleID"), int(given.get("Span", 0))
            self.grid.hidden_rows.update([self.row] * (given.get("Hidden") == "1"))
        elif tag == "Column":
            self._start_column(given)
        elif tag == "Worksheet":
            self.grid, self.column_styles = Grid(from_1904=self.from_1904), {}
            self.row = self.column = self.rows_spanned = 0
            self.grids.append((given.get("Name", "Sheet"), self.grid))
        else:
            self.from_1904 |= tag == "Date1904"
            self._start_style(tag, given)

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "Visible" and "Hidden" in self.text and self.grids:
            self.hidden.add(self.grids[-1][0])
        self._take_text()
        if self.in_comment:
            self.in_comment = tag != "Comment"
        elif self.in_data:
            self.striking -= tag == "S"
            self.in_data = tag != "Data"
        elif tag == "Cell":
            self._finish_cell()
        elif tag == "Style":
            self.style_id = None

    def _take_text(self) -> None:
        if self.in_data and self.text:
            self.runs.append((self.text, self.striking > 0))
        self.text = ""

    def _start_column(self, given: dict[str, str]) -> None:
        first = int(given.get("Index") or self.column + 1)
        self.column = min(first + int(given.get("Span", 0)), limits.COLUMNS)
        columns = range(max(first, 1), self.column + 1)
        self.grid.hidden_columns.update(columns if given.get("Hidden") == "1" else ())
        self.column_styles |= dict.fromkeys(columns, given["StyleID"]) if "StyleID" in given else {}

    def _start_style(self, tag: str, given: dict[str, str]) -> None:
        style = self.styles.get(self.style_id, Style())
        if tag == "Style":
            self.style_id, style = given.get("ID"), self.styles.get(given.get("Parent"), Style())
        elif tag == "Font":
            style = style._replace(is_struck=given.get("StrikeThrough") == "1")
        elif tag == "NumberFormat" and (code := given.get("Format")):
            style = style._replace(code=_NAMED_FORMATS.get(code, code))
        if self.style_id:
            self.styles[self.style_id] = style

    def _finish_cell(self) -> None:
        row, column = self.row, self.column
        name = self.cell.get("StyleID") or self.row_style or self.column_styles.get(column)
        style = self.styles.get(name, Style())
        if any(struck for _, struck in self.runs):
            self.grid.put_runs(row, column, self.runs)
        elif (value := self._value("".join(text for text, _ in self.runs).strip(BLANKS), style.code)) != "":
            self.grid.put(row, column, value, style.is_struck)
        self.filled += bool(self.runs)
        if self.filled > limits.CELLS:
            raise Unreadable(limits.too_many("filled cells", limits.CELLS))
        down, across = (int(self.cell.get(way) or 0) for way in ("MergeDown", "MergeAcross"))
        if down or across:
            self.grid.merges.append(Merge(row, column, row + down, column + across))
        self.column += across

    def _value(self, text: str, code: str | None) -> Value:
        if not text:
            return Broken() if self.cell.get("Formula") and self.kind != "String" else ""
        try:
            if self.kind == "Number":
                return typed(float(text), code, self.from_1904)
            if self.kind == "DateTime":
                return self._moment(datetime.fromisoformat(text).replace(tzinfo=None))
        except ValueError:
            return text
        if self.kind == "Boolean":
            return text.lower() in ("1", "true")
        return Broken(text) if self.kind == "Error" else text

    def _moment(self, moment: datetime) -> Value:
        """A duration is stored as a moment in the first days of the calendar."""
        first = datetime(1904, 1, 1) if self.from_1904 else datetime(1899, 12, 31)
        if timedelta(0) < moment - first < timedelta(days=59):
            return moment - first
        return moment.date() if moment.time() == datetime.min.time() else moment
