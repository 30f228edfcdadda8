"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from fmsplan.exact_numbers import plain
from fmsplan.sheets.files.grid import Broken, Formatted, Grid, Merge, Sheet, Unreadable, Value
from fmsplan.sheets.files.number_formats import literal, shown, typed
from fmsplan.sheets.files.package import PROTECTED, Handler, Package
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import BLANKS, LONGEST_TEXT

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])|Err:\d+")


def sheets(file: str, package: Package) -> Iterator[Sheet]:
    if any(tag == "encryption-data" for tag, _ in package.elements("META-INF/manifest.xml")):
        raise Unreadable(PROTECTED)
    content = _Content()
    package.parse("content.xml", content)
    for name, hidden, grid in content.tables:
        yield Sheet(file, name, partial(_already_read, grid), hidden)


def _already_read(grid: Grid, most_rows: int) -> Grid:
    return grid


class _Content(Handler):
    """All sheets are in one XML file, which gives each cell's value and the text that it shows."""

    def __init__(self) -> None:
        self.tables: list[tuple[str, bool, Grid]] = []
        self.grid = Grid()
        self.style = ""
        self.hidden_styles: set[str] = set()
        self.row = self.column = 1
        self.cell: dict[str, str] = {}
        self.row_attributes: dict[str, str] = {}
        self.filled = 0
        self.in_comment = self.in_paragraph = False

    def add_text(self, text: str) -> None:
        if self.in_paragraph and not self.in_comment:
            self.text += text

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.cell, self.text = attributes, ""
        elif tag == "text:p":
            self.in_paragraph = True
            self.add_text("\n")
        elif tag in _SPACES:
            self.add_text(_SPACES[tag] * min(int(attributes.get("text:c", 1)), LONGEST_TEXT))
        elif tag == "office:annotation" or tag.startswith("draw:"):
            self.in_comment = True
        elif tag == "table:table-row":
            self.row_attributes, self.column = attributes, 1
        elif tag == "table:table":
            self.grid, self.row = Grid(), 1
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.tables.append((attributes.get("table:name", "Sheet"), hidden, self.grid))
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._finish_cell()
        elif tag == "text:p":
            self.in_paragraph = False
        elif tag == "office:annotation" or tag.startswith("draw:"):
            self.in_comment = False
        elif tag == "table:table-row":
            self.row += int(self.row_attributes.get("table:number-rows-repeated", 1))

    def _finish_cell(self) -> None:
        across = int(self.cell.get("table:number-columns-repeated", 1))
        if (value := _value(self.cell, self.text.strip(BLANKS))) != "":
            rows = range(self.row, self.row + int(self.row_attributes.get("table:number-rows-repeated", 1)))
            self.filled += len(rows) * max(across, 1)
            if self.filled > limits.CELLS:
                raise Unreadable(limits.too_many("filled cells", limits.CELLS))
            for row in rows:
                for column in range(self.column, self.column + across):
                    self.grid.put(row, column, value)
            if self.row_attributes.get("table:visibility", "visible") != "visible":
                self.grid.hidden_rows.update(rows)
        down, wide = (int(self.cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if (down, wide) != (1, 1):
            self.grid.merges.append(Merge(self.row, self.column, self.row + down - 1, self.column + wide - 1))
        self.column += across


def _value(cell: dict[str, str], text: str) -> Value:
    kind = cell.get("office:value-type")
    if "table:formula" in cell:
        if cell.get("calcext:value-type") == "error" or _ERROR.fullmatch(text):
            return Broken(text or "#VALUE!")
        if kind is None and not text:
            return Broken()
    if kind in ("float", "percentage", "currency"):
        number = typed(float(cell["office:value"]), None, False)
        if isinstance(number, Broken) or text in ("", shown(number)):
            return number
        return Formatted(plain(float(cell["office:value"])), literal(text))
    if kind == "date":
        moment = datetime.fromisoformat(cell["office:date-value"]).replace(tzinfo=None)
        return moment if "T" in cell["office:date-value"] else moment.date()
    if kind == "time" and (found := _DURATION.fullmatch(cell["office:time-value"])):
        days, hours, minutes, seconds = (float(amount or 0) for amount in found.groups()[1:])
        return timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if found[1] else 1)
    if kind == "boolean":
        return cell["office:boolean-value"] == "true"
    return text or cell.get("office:string-value", "").strip(BLANKS)
