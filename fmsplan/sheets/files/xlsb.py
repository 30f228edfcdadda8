"""Excel's binary workbook, after the specification [MS-XLSB].

The libraries that read it give an error cell as a blank, or leave out number formats and hidden rows.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from fmsplan.sheets.files.grid import (
    DAMAGED,
    TOP_ROWS,
    Broken,
    Grid,
    Merge,
    Run,
    Sheet,
    Unreadable,
    Value,
    runs_of,
)
from fmsplan.sheets.files.number_formats import BUILT_IN, Style, typed
from fmsplan.sheets.files.package import Package
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import BLANKS

_ROW, _SHARED_STRING, _FONT, _FORMAT, _STYLE, _COLUMNS, _SHEET_END = 0, 19, 43, 44, 47, 60, 130
_PROPERTIES, _SHEET, _MERGE, _CELL_STYLES_BEGIN, _CELL_STYLES_END = 153, 156, 176, 617, 618
_BLANK, _PACKED_NUMBER, _STRING_INDEX, _RICH_TEXT = 1, 2, 7, 62
# The second of each pair is a formula with that kind of result.
_ERROR, _BOOLEAN, _NUMBER, _TEXT = (3, 11), (4, 10), (5, 9), (6, 8)
_SHORT_CELLS = range(12, 19)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_FILLED_CELLS = frozenset((*range(2, 12), *range(13, 19), _RICH_TEXT))
_SHORTEST_CELL = 7
_CHUNK = 1 << 16


@dataclass(frozen=True)
class _Book:
    package: Package
    strings: list[str | list[Run]]
    styles: dict[int, Style]
    striking_fonts: set[int]
    from_1904: bool


def sheets(file: str, package: Package, main: str) -> Iterator[Sheet]:
    links = package.links(main)
    members = dict(links.values())
    records = [record for record in _records(package, main) if record[0] in (_PROPERTIES, _SHEET)]
    from_1904 = any(kind == _PROPERTIES and data[0] & 1 for kind, data in records)
    shared = _records(package, members.get("sharedStrings", ""))
    styles, fonts = _styles(package, members.get("styles", ""))
    strings = [_rich_text(data, fonts) for kind, data in shared if kind == _SHARED_STRING]
    book = _Book(package, strings, styles, fonts, from_1904)
    for data in (data for kind, data in records if kind == _SHEET):
        link, end = _text(data, 8)
        kind, member = links.get(link, ("", ""))
        if kind == "worksheet":
            read = partial(_read, book, member)
            yield Sheet(file, _text(data, end)[0].strip(BLANKS), read, hidden=data[0] != 0)


def _styles(package: Package, member: str) -> tuple[dict[int, Style], set[int]]:
    """The cell styles, and the fonts that strike text through, by their numbers."""
    codes, used, strikes, of_cells = dict(BUILT_IN), [], [], False
    for kind, data in _records(package, member):
        if kind == _FORMAT:
            codes[struct.unpack_from("<H", data)[0]] = _text(data, 2)[0].strip(BLANKS)
        elif kind == _FONT:
            strikes.append(data[2] & 8)
        elif kind in (_CELL_STYLES_BEGIN, _CELL_STYLES_END):
            of_cells = kind == _CELL_STYLES_BEGIN
        elif kind == _STYLE and of_cells:
            used.append(struct.unpack_from("<HH", data, 2))
    fonts = {font for font, is_struck in enumerate(strikes) if is_struck}
    return {at: Style(codes.get(code), font in fonts) for at, (code, font) in enumerate(used)}, fonts


def _read(book: _Book, member: str, most_rows: int) -> Grid:
    if most_rows > TOP_ROWS and book.package.size(member) > _SHORTEST_CELL * limits.CELLS:
        count = sum(kind in _FILLED_CELLS for kind, _ in _records(book.package, member))
        if count > limits.CELLS:
            raise Unreadable(limits.too_many("filled cells", limits.CELLS))
    grid, row, column = Grid(from_1904=book.from_1904), 0, 0
    for kind, data in _records(book.package, member):
        if kind in _SHORT_CELLS:
            # A short cell is the next one in its row, and leaves out its column.
            kind, data = kind - _SHORT_CELLS.start + _BLANK, struct.pack("<I", column) + data
        if kind == _SHEET_END or (kind == _ROW and grid.has_enough(most_rows)):
            return grid
        if kind == _ROW:
            row, column = struct.unpack_from("<I", data)[0] + 1, 0
            if data[11] & 0x10:
                grid.hidden_rows.add(row)
        elif kind < _SHORT_CELLS.start or kind == _RICH_TEXT:
            index, number = struct.unpack_from("<II", data)
            column, value = index + 1, _value(kind, data[8:], book)
            style = book.styles.get(number & 0xFFFFFF) or Style()
            if type(value) is float:
                value = typed(value, style.code, book.from_1904)
            if isinstance(value, list):
                grid.put_runs(row, column, value, style.is_struck)
            elif value != "":
                grid.put(row, column, value, style.is_struck)
        elif kind == _MERGE:
            top, bottom, left, right = (index + 1 for index in struct.unpack_from("<4I", data))
            grid.merges.append(Merge(top, left, bottom, right))
        elif kind == _COLUMNS and data[16] & 1:
            first, last = struct.unpack_from("<II", data)
            grid.hidden_columns.update(range(first + 1, min(last, limits.COLUMNS) + 2))
    raise Unreadable(DAMAGED)


def _value(kind: int, data: bytes, book: _Book) -> Value | list[Run]:
    if kind == _PACKED_NUMBER:
        bits = struct.unpack_from("<i", data)[0]
        number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
        return number / (100 if bits & 1 else 1)
    if kind in _NUMBER:
        return struct.unpack_from("<d", data)[0]
    if kind == _STRING_INDEX:
        return book.strings[struct.unpack_from("<I", data)[0]]
    if kind == _RICH_TEXT:
        return _rich_text(data, book.striking_fonts)
    if kind in _TEXT:
        return _text(data, 0)[0].strip(BLANKS)
    if kind in _ERROR:
        return Broken(_ERRORS.get(data[0], "#VALUE!"))
    return bool(data[0]) if kind in _BOOLEAN else ""


def _rich_text(data: bytes, striking_fonts: set[int]) -> str | list[Run]:
    text, end = _text(data, 1)
    if not (striking_fonts and data[0] & 1):
        return text.strip(BLANKS)
    fonts = struct.iter_unpack("<HH", data[end + 4 :][: 4 * struct.unpack_from("<I", data, end)[0]])
    return runs_of(text, [(start, font in striking_fonts) for start, font in fonts])


def _text(data: bytes, start: int) -> tuple[str, int]:
    """The text that starts there, and where it ends."""
    end = start + 4 + 2 * max(struct.unpack_from("<i", data, start)[0], 0)
    return data[start + 4 : end].decode("utf-16-le"), end


def _records(package: Package, member: str) -> Iterator[tuple[int, bytes]]:
    if member not in package:
        return
    with package.open(member) as stream:
        data, at = b"", 0
        while True:
            if at + 6 > len(data):
                data, at = data[at:] + stream.read(_CHUNK), 0
                if not data:
                    return
            kind, size, at = data[at], data[at + 1], at + 2
            if kind > 0x7F or size > 0x7F:
                kind, at = _variable_length(data, at - 2, 2)
                size, at = _variable_length(data, at, 4)
            if at + size > len(data):
                data, at = data[at:] + stream.read(size), 0
            yield kind, data[at : at + size]
            at += size


def _variable_length(data: bytes, start: int, most_bytes: int) -> tuple[int, int]:
    """The number that starts there, in seven bits a byte, and where it ends."""
    number = 0
    for index in range(most_bytes):
        number |= (data[start + index] & 0x7F) << 7 * index
        if data[start + index] < 0x80:
            break
    return number, start + index + 1
