"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from io import BytesIO

from fmsplan.exact_numbers import plain
from fmsplan.sheets.files.error_values import is_error
from fmsplan.sheets.files.grid import Broken, Formatted, Grid, Merge, Run, Sheet, Unreadable, Value
from fmsplan.sheets.files.number_formats import literal, shown, typed
from fmsplan.sheets.files.package import PROTECTED, Package
from fmsplan.sheets.files.xml_stream import Handler, parse
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import BLANKS, LONGEST_TEXT

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DEEPEST_STYLE = 20
_LINE_THROUGH = ("style:text-line-through-style", "style:text-line-through-type")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def sheets(file: str, package: Package) -> Iterator[Sheet]:
    if any(tag == "encryption-data" for tag, _ in package.elements("META-INF/manifest.xml")):
        raise Unreadable(PROTECTED)
    content = _Content()
    for member in ("styles.xml", "content.xml")["styles.xml" not in package :]:
        package.parse(member, content)
    return (Sheet.of(file, *table) for table in content.tables)


def flat_sheets(file: str, content: bytes) -> Iterator[Sheet]:
    """The sheets of an .fods file, which is the same XML without the archive."""
    parse(BytesIO(content), book := _Content())
    return (Sheet.of(file, *table) for table in book.tables)


class _Content(Handler):
    """All sheets are in one XML file, which gives each cell's value and the text that it shows."""

    def __init__(self) -> None:
        self.tables: list[tuple[str, Grid, bool]] = []
        self.grid = Grid()
        self.style = ""
        self.hidden_styles: set[str] = set()
        self.strikes: dict[str | None, bool] = {}
        """Whether a style strikes text through, for those that say."""
        self.parents: dict[str | None, str | None] = {}
        self.column_styles: dict[int, str] = {}
        self.runs: list[Run] = []
        self.spans: list[bool | None] = [None]
        self.row = self.column = 1
        self.cell: dict[str, str] = {}
        self.row_attributes: dict[str, str] = {}
        self.filled = 0
        self.in_comment = self.in_paragraph = False

    def add_text(self, text: str) -> None:
        if self.in_paragraph and not self.in_comment:
            self.text += text
            self.runs.append((text, self.spans[-1]))

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.cell, self.text, self.runs = attributes, "", []
        elif tag == "text:p":
            self.in_paragraph = True
            self.add_text("\n")
        elif tag == "text:span":
            own = self._strikes(attributes.get("text:style-name"))
            self.spans.append(self.spans[-1] if own is None else own)
        elif tag in _SPACES:
            self.add_text(_SPACES[tag] * min(int(attributes.get("text:c", 1)), LONGEST_TEXT))
        elif tag == "office:annotation" or tag.startswith("draw:"):
            self.in_comment = True
        elif tag == "table:table-row":
            self.row_attributes, self.column = attributes, 1
        elif tag == "table:table-column":
            self._start_columns(attributes)
        elif tag == "table:table":
            self.grid, self.row, self.column, self.column_styles = Grid(), 1, 1, {}
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.tables.append((attributes.get("table:name", "Sheet"), self.grid, hidden))
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
            self.parents[self.style] = attributes.get("style:parent-style-name")
        elif tag == "style:text-properties" and self.style:
            # LibreOffice gives a cell both of these, and a piece of text only the type.
            if lines := [attributes[name] for name in _LINE_THROUGH if name in attributes]:
                self.strikes[self.style] = "none" not in lines
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._finish_cell()
        elif tag == "text:p":
            self.in_paragraph = False
        elif tag == "text:span":
            self.spans.pop()
        elif tag == "style:style":
            self.style = ""
        elif tag == "office:annotation" or tag.startswith("draw:"):
            self.in_comment = False
        elif tag == "table:table-row":
            self.row += int(self.row_attributes.get("table:number-rows-repeated", 1))

    def _start_columns(self, attributes: dict[str, str]) -> None:
        first = self.column
        self.column += max(int(attributes.get("table:number-columns-repeated", 1)), 0)
        columns = range(first, min(self.column, limits.COLUMNS + 1))
        if attributes.get("table:visibility", "visible") != "visible":
            self.grid.hidden_columns.update(columns)
        if self._strikes(style := attributes.get("table:default-cell-style-name", "")):
            self.column_styles |= dict.fromkeys(columns, style)

    def _strikes(self, style: str | None) -> bool | None:
        for _ in range(_DEEPEST_STYLE):
            if style is None or style in self.strikes:
                break
            style = self.parents.get(style)
        return self.strikes.get(style)

    def _finish_cell(self) -> None:
        across = int(self.cell.get("table:number-columns-repeated", 1))
        if (value := _value(self.cell, self.text.strip(BLANKS))) != "":
            rows = range(self.row, self.row + int(self.row_attributes.get("table:number-rows-repeated", 1)))
            self.filled += len(rows) * max(across, 1)
            if self.filled > limits.CELLS:
                raise Unreadable(limits.too_many("filled cells", limits.CELLS))
            style = self.cell.get("table:style-name") or self.row_attributes.get(
                "table:default-cell-style-name"
            )
            pieces = {own for text, own in self.runs if text.strip(BLANKS)}
            for column in range(self.column, self.column + across * bool(rows)):
                is_struck = bool(self._strikes(style or self.column_styles.get(column)))
                is_mixed = pieces - {None, is_struck}
                for row in rows:
                    if is_mixed:
                        self.grid.put_runs(row, column, self.runs, is_struck)
                    else:
                        self.grid.put(row, column, value, is_struck)
            if self.row_attributes.get("table:visibility", "visible") != "visible":
                self.grid.hidden_rows.update(rows)
        down, wide = (int(self.cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if (down, wide) != (1, 1):
            self.grid.merges.append(Merge(self.row, self.column, self.row + down - 1, self.column + wide - 1))
        self.column += across


def _value(cell: dict[str, str], text: str) -> Value:
    kind = cell.get("office:value-type")
    if "table:formula" in cell:
        if cell.get("calcext:value-type") == "error" or is_error(text):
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
