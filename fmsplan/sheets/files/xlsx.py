"""Excel's .xlsx and .xlsm.

openpyxl gives either a formula or its value, hides merges and hidden rows unless it loads every sheet
whole, and drops escapes from text. One pass over the XML has all of these, and is quicker.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time
from functools import lru_cache, partial

from fmsplan.sheets.files.grid import DAMAGED, Broken, Grid, Merge, Sheet, Unreadable, Value
from fmsplan.sheets.files.number_formats import BUILT_IN, typed
from fmsplan.sheets.files.package import Handler, Package, local
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import unescaped

_TRUE = ("1", "true")
# Formatting whole columns can leave millions of empty cells and rows, which are quicker cut out than parsed.
_ONLY_FORMATTED = (re.compile(rb'<c r="[^<>]*/>'), re.compile(rb'<row r="[^<>]*(/>|></row>)'))


@dataclass(frozen=True)
class _Book:
    package: Package
    strings: list[str]
    formats: dict[str | None, str | None]
    from_1904: bool
    wants_calculating: bool


def sheets(file: str, package: Package, main: str) -> Iterator[Sheet]:
    links = package.links(main)
    members = dict(links.values())
    elements = package.elements(main)
    strings = _Strings()
    if members.get("sharedStrings", "") in package:
        package.parse(members["sharedStrings"], strings)
    book = _Book(
        package,
        strings.found,
        _formats(package, members.get("styles", "")),
        from_1904=any(attributes.get("date1904") in _TRUE for _, attributes in elements),
        wants_calculating=any(attributes.get("fullCalcOnLoad") in _TRUE for _, attributes in elements),
    )
    for sheet in (attributes for tag, attributes in elements if tag == "sheet"):
        kind, member = links.get(sheet.get("id", ""), ("", ""))
        if kind == "worksheet":
            hidden = sheet.get("state", "visible") != "visible"
            yield Sheet(file, unescaped(sheet["name"]), partial(_read, book, member), hidden)


def _formats(package: Package, member: str) -> dict[str | None, str | None]:
    """Each cell style's number format, by the style's number as cells give it."""
    codes, used, section = dict(BUILT_IN), [], ""
    for tag, attributes in package.elements(member):
        if tag.lstrip("/") in ("numFmts", "cellXfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            used.append(int(attributes.get("numFmtId", 0)))
    return {str(style): codes.get(number) for style, number in enumerate(used)}


def _read(book: _Book, member: str, most_rows: int) -> Grid:
    cells = _Cells(book)
    book.package.parse(member, cells, lambda: len(cells.grid.rows) > most_rows, skip=_ONLY_FORMATTED)
    # Programs that write formulas without calculating them store 0, and ask Excel to calculate on opening.
    if book.wants_calculating and not cells.calculated:
        for row, column in cells.zero_formulas:
            cells.grid.put(row, column, Broken())
    return cells.grid


class _Strings(Handler):
    """Gathers text that may come in runs of several fonts, without the reading aids of Japanese text."""

    def __init__(self) -> None:
        self.found: list[str] = []
        self.content = ""
        self.in_aid = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text = ""
        self.in_aid = self.in_aid or tag.endswith("rPh")

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "t" and not self.in_aid:
            self.content += self.text
        elif tag == "rPh":
            self.in_aid = False
        elif tag == "si":
            self.found.append(unescaped(self.content))
            self.content = ""
            if len(self.found) > limits.CELLS:
                raise Unreadable(limits.too_many("texts", limits.CELLS))


class _Cells(_Strings):
    def __init__(self, book: _Book) -> None:
        super().__init__()
        self.book = book
        self.grid = Grid(from_1904=book.from_1904)
        self.row = self.column = 0
        self.cell: dict[str, str] = {}
        self.formula = self.has_value = self.calculated = False
        self.zero_formulas: list[tuple[int, int]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text = ""
        if tag == "c":
            self.cell, self.content, self.formula, self.has_value = attributes, "", False, False
        elif tag in ("v", "t", "is"):
            pass
        elif tag == "row":
            self.row, self.column = int(attributes.get("r") or self.row + 1), 0
            if attributes.get("hidden") in _TRUE:
                self.grid.hidden_rows.add(self.row)
        elif tag == "f":
            self.formula = True
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.grid.merges.append(Merge(*_position(first), *_position(last or first)))
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            last_column = min(int(attributes["max"]), limits.COLUMNS)
            self.grid.hidden_columns.update(range(max(int(attributes["min"]), 1), last_column + 1))
        elif ":" in tag:
            self.start(local(tag), attributes)
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        if tag == "v":
            self.content, self.has_value = self.text, True
        elif tag == "c":
            self._finish_cell()
        elif ":" in tag:
            self.end(local(tag))
        elif tag != "is":
            super().end(tag)

    def _finish_cell(self) -> None:
        place = self.cell.get("r")
        self.row, self.column = _position(place) if place else (self.row, self.column + 1)
        value = self._value(self.cell.get("t", "n"), self.content)
        if self.formula and self.content == "0":
            self.zero_formulas.append((self.row, self.column))
        elif self.formula and self.content:
            self.calculated = True
        if value != "":
            self.grid.put(self.row, self.column, value)

    def _value(self, kind: str, content: str) -> Value:
        if kind == "inlineStr" or (kind == "str" and self.has_value):
            return unescaped(content)
        if not content or content.isspace():
            return Broken() if self.formula else ""
        if kind == "n":
            return typed(float(content), self.book.formats.get(self.cell.get("s", "0")), self.book.from_1904)
        if kind == "s":
            return self.book.strings[int(content)]
        if kind == "b":
            return content in _TRUE
        if kind == "d":
            is_time = content[2:3] == ":"
            return (time if is_time else datetime).fromisoformat(content).replace(tzinfo=None)
        return Broken(content)


def _position(place: str) -> tuple[int, int]:
    name = place.rstrip("0123456789")
    return int(place[len(name) :]), _column_number(name)


@lru_cache(maxsize=1024)
def _column_number(name: str) -> int:
    if not (name.isascii() and name.isalpha() and len(name) <= 3):
        raise Unreadable(DAMAGED)
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(name.upper()[::-1]))
