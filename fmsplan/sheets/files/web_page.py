"""Tables in a web page or a web archive (MHTML), which ERP and CAM systems write and name `.xls`."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from email import message_from_bytes
from html import unescape
from itertools import islice

from lxml import etree

from fmsplan.exact_numbers import plain
from fmsplan.sheets.files.decoding import decoded
from fmsplan.sheets.files.delimited import exported_value
from fmsplan.sheets.files.grid import TOO_LONG, Formatted, Grid, Merge, Run, Sheet, Unreadable, Value
from fmsplan.sheets.files.number_formats import literal, typed
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import BLANKS, LONGEST_TEXT
from fmsplan.sheets.format.headers import match_in
from fmsplan.sheets.format.schema import TABLES

_CUT_OFF = "this is a web page that is damaged or cut off. Export or download it again."
_CHUNK = 1 << 16
_UNSEEN = ("script", "style", "title", "xml", "template", "button")
_BREAKS = ("br", "p", "div", "li")
_STRIKING = ("s", "strike", "del")
_HIDING = re.compile(r"display\s*:\s*none")
_SPACES = re.compile(r"[ \t\r\n\f]+")
_DATE = re.compile(r"\d{1,4}([./-])\w+\1\d+.*|\d+[ -][^\W\d]{3,}([ -]\d+)?")
_SHEET_NAME = re.compile(r"<x:ExcelWorksheet>\s*<x:Name>([^<]{1,200})</x:Name>", re.IGNORECASE)


def archived_sheets(file: str, content: bytes, encoding: str | None) -> Iterator[Sheet]:
    """The tables of each page in a web archive."""
    pages, styles = [], ""
    for part in message_from_bytes(content).walk():
        if isinstance(payload := part.get_payload(decode=True), bytes):
            if part.get_content_type() == "text/css":
                styles += payload.decode("latin-1")
            elif part.get_content_maintype() == "text" or "excel" in part.get_content_subtype():
                pages.append(decoded(payload, encoding, part.get_content_charset())[0])
    return sheets(file, pages, styles)


def sheets(file: str, pages: list[str], styles: str = "") -> Iterator[Sheet]:
    """A sheet for each table. A table that only goes on with an earlier one is joined to it."""
    reader = _Page(styles)
    tables: list[_Table] = []
    for page in pages:
        tables += _joined(reader.read(page))
    if not tables:
        raise Unreadable(
            "this is a web page without a table. If Excel saved it, its sheets are in a folder beside it: "
            "open it in Excel and save it as .xlsx."
        )
    names = [unescape(name) for page in pages for name in _SHEET_NAME.findall(page)]
    if len(names) != len(tables):
        names = [table.name or f"Table {n}" * (len(tables) > 1) for n, table in enumerate(tables, 1)]
    for table, name in zip(tables, names, strict=True):
        yield Sheet.of(file, name, table.grid)


@dataclass
class _Table:
    grid: Grid = field(default_factory=Grid)
    name: str = ""
    row: int = 0
    column: int = 0
    width: int = 0
    heading_row: int = 0
    covered: dict[int, int] = field(default_factory=dict)
    """The last row that a cell from above reaches down to, by column."""
    runs: list[Run] | None = None
    """The text of the open cell."""

    def header(self) -> dict[int, Value] | None:
        for row, cells in islice(self.grid.rows.items(), 12):
            texts = [cell for cell in islice(cells.values(), 60) if isinstance(cell, str)]
            known = max(sum(bool(match_in(table, text)) for text in texts) for table in TABLES)
            if known > 1 or (row == self.heading_row and len(cells) > 1):
                return cells
        return None


def _joined(tables: list[_Table]) -> list[_Table]:
    """Reports print a table for each page or group, with its header again or with none."""
    if len(tables) > limits.SHEETS:
        raise Unreadable(limits.too_many("tables", limits.SHEETS))
    kept: list[_Table] = []
    latest: dict[int, tuple[_Table, dict[int, Value] | None]] = {}
    title = ""
    for table in tables:
        if table.width < 2 and len(tables) > 1 and table.grid.cells == 1:
            title = str(next(iter(next(iter(table.grid.rows.values())).values())))[:60]
            continue
        header = table.header()
        earlier, its_header = latest.get(table.width, (None, None))
        if earlier and header in (None, its_header):
            earlier.grid.add_below(table.grid, earlier.row)
            earlier.row += table.row
        else:
            table.name, title = table.name or title, ""
            kept.append(table)
            latest[table.width] = table, header
    return kept


@dataclass
class _Element:
    tag: str
    attributes: Mapping[str, str]
    is_struck: bool = False
    is_unseen: bool = False


class _Page:
    """Takes a page's elements from libxml2, which closes those that the page leaves open."""

    def __init__(self, styles: str) -> None:
        self._striking: set[str] = set()
        self._hiding: set[str] = set()
        self._learn(styles)
        self._cells = 0

    def read(self, page: str) -> list[_Table]:
        self._open = [_Element("", {})]
        self._tables: list[_Table] = []
        self._found: list[_Table] = []
        self._loose = self._heading = ""
        lowered = page.lower()
        if lowered.rfind("<table") > lowered.rfind("</table") and not re.search(
            r"</(tr|body|html)>\s*$", lowered[-99:]
        ):
            raise Unreadable(_CUT_OFF)
        parser = etree.HTMLParser(target=self, no_network=True, huge_tree=True)
        for start in range(0, len(page) + 1, _CHUNK):
            parser.feed(page[start : start + _CHUNK].replace("\0", "") or " ")
        parser.close()
        if self._tables or any(error.level_name == "FATAL" for error in parser.feed_error_log):
            raise Unreadable(_CUT_OFF)
        return [table for table in self._found if table.grid.rows or table.grid.struck]

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        outer = self._open[-1]
        element = _Element(tag, attributes, outer.is_struck or tag in _STRIKING, outer.is_unseen)
        is_hidden = False
        if attributes:
            style, classes = attributes.get("style", "").lower(), attributes.get("class", "").split()
            element.is_struck |= "line-through" in style or not self._striking.isdisjoint(classes)
            is_hidden = bool(_HIDING.search(style)) or "hidden" in attributes
            is_hidden |= not self._hiding.isdisjoint(classes)
        self._open.append(element)
        table = self._tables[-1] if self._tables else None
        if tag == "table":
            self._tables.append(_Table(name=self._heading))
            self._heading, element.is_unseen = "", False
        elif table and tag == "tr":
            table.row, table.column = table.row + 1, 0
            table.grid.hidden_rows.update([table.row] * is_hidden)
        elif table and tag in ("td", "th"):
            self._open_cell(table, tag, is_hidden)
        elif table and table.runs is not None and tag in _BREAKS:
            table.runs.append(("\n", False))
        elif tag == "input" and attributes.get("type", "text") in ("text", "number", "date"):
            self.data(attributes.get("value", ""))
        element.is_unseen |= tag in _UNSEEN or (is_hidden and tag in ("span", "a", "font", "div"))
        if tag in ("style", "caption", "h1", "h2", "h3", "h4"):
            self._loose = ""

    def data(self, text: str) -> None:
        element = self._open[-1]
        runs = self._tables[-1].runs if self._tables else None
        if element.tag == "style" or (runs is None and len(self._loose) < 100):
            self._loose += text
        elif runs is not None and not element.is_unseen:
            runs.append((_SPACES.sub(" ", text), element.is_struck))

    def end(self, tag: str) -> None:
        element = self._open.pop()
        table = self._tables[-1] if self._tables else None
        if table and tag in ("td", "th"):
            self._close_cell(table, element)
        elif table and tag == "table":
            self._close_table(self._tables.pop())
        elif table and tag == "caption":
            table.name = " ".join(self._loose.split())[:60]
        elif table and table.runs and tag in _BREAKS[1:]:
            table.runs.append(("\n", False))
        elif tag in ("h1", "h2", "h3", "h4"):
            self._heading = re.sub(r"^\w+ \d+: ", "", " ".join(self._loose.split()))[:60]
        elif tag == "style":
            self._learn(self._loose)

    def close(self) -> None:
        pass

    def _learn(self, styles: str) -> None:
        """Note the classes whose rules strike text through or hide it."""
        for rule in styles.split("}"):
            selectors, _, properties = rule.rpartition("{")
            names = re.findall(r"\.([\w-]+)(?:\s*>?\s*td)?\s*(?:,|$)", selectors[-500:])
            self._striking.update(names if "line-through" in properties else ())
            self._hiding.update(names if _HIDING.search(properties) and "@media" not in selectors else ())

    def _open_cell(self, table: _Table, tag: str, is_hidden: bool) -> None:
        table.row, table.column, table.runs = max(table.row, 1), table.column + 1, []
        while table.covered.get(table.column, 0) >= table.row:
            table.column += 1
            self._cells += 1
        table.grid.hidden_columns.update([table.column] * is_hidden)
        if tag == "th" and table.column == 2:
            table.heading_row = table.heading_row or table.row

    def _close_cell(self, table: _Table, cell: _Element) -> None:
        runs, table.runs = table.runs or [], None
        row, column, grid = table.row, table.column, table.grid
        text = re.sub(r" ?\n[ \n]*", "\n", "".join(piece for piece, _ in runs)).strip(BLANKS)
        if len(text) > LONGEST_TEXT:
            raise Unreadable(TOO_LONG)
        if len({struck for piece, struck in runs if piece.strip(BLANKS)}) > 1:
            grid.put_runs(row, column, runs)
        elif (value := _value(text, cell.attributes)) != "":
            grid.put(row, column, value, any(struck for piece, struck in runs if piece.strip(BLANKS)))
        down, across = (_span(cell.attributes.get(name, "")) for name in ("rowspan", "colspan"))
        if (down, across) != (1, 1):
            grid.merges.append(Merge(row, column, row + down - 1, column + across - 1))
            table.covered |= dict.fromkeys(range(column, column + across * (down > 1)), row + down - 1)
        table.column += across - 1
        table.width = max(table.width, table.column)
        self._cells += bool(text) if down == 1 else across
        if self._cells > limits.CELLS:
            raise Unreadable(limits.too_many("filled cells", limits.CELLS))

    def _close_table(self, table: _Table) -> None:
        """A small table inside a cell is that cell's list. Any other is a table that the cell lays out."""
        outer = self._tables[-1].runs if self._tables else None
        is_list = table.width < 2 or (table.row == 1 and self._tables and self._tables[-1].width > 2)
        if outer is None or not is_list:
            self._found.append(table)
            return
        for cells, struck in ((table.grid.rows, False), (table.grid.struck, True)):
            outer += [(f"\n{value}\n", struck) for row in cells.values() for value in row.values()]


def _span(text: str) -> int:
    return max(min(int(text), 1000), 1) if text.isascii() and text.isdecimal() and len(text) < 9 else 1


def _value(text: str, attributes: Mapping[str, str]) -> Value:
    """Excel and LibreOffice keep a number in full beside the text that they show."""
    if (stored := attributes.get("x:num") or attributes.get("sdval")) and text:
        with suppress(ValueError):
            number = float(stored)
            if _DATE.fullmatch(text) and not re.fullmatch(r"\d+(\.\d{3})+(,.*)?", text):
                return typed(number, "yyyy-mm-dd", False)
            if ":" in text:
                return typed(number, "[h]:mm:ss", False)
            if isinstance(value := typed(number, None, False), int | float) and text != str(value):
                return Formatted(plain(number), literal(text))
            return value
    return exported_value(text)
