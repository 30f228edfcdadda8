"""Excel's binary workbook, after the specification [MS-XLSB].

The libraries that read it give an error cell as a blank, or leave out number formats and hidden rows.
"""

import struct
from collections.abc import Iterator
from functools import partial
from io import BufferedReader
from typing import IO

from fmsplan.sheets.files.grid import DAMAGED, Broken, Grid, Merge, Sheet, Unreadable, Value
from fmsplan.sheets.files.number_formats import BUILT_IN, typed
from fmsplan.sheets.files.package import Package
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import BLANKS

_ROW, _SHARED_STRING, _FORMAT, _STYLE, _COLUMNS, _SHEET_END = 0, 19, 44, 47, 60, 130
_PROPERTIES, _SHEET, _MERGE, _CELL_STYLES_BEGIN, _CELL_STYLES_END = 153, 156, 176, 617, 618
_BLANK, _PACKED_NUMBER, _STRING_INDEX, _RICH_TEXT = 1, 2, 7, 62
# The second of each pair is a formula with that kind of result.
_ERROR, _BOOLEAN, _NUMBER, _TEXT = (3, 11), (4, 10), (5, 9), (6, 8)
_SHORT_CELLS = range(12, 19)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def sheets(file: str, package: Package, main: str) -> Iterator[Sheet]:
    links = package.links(main)
    members = dict(links.values())
    records = [record for record in _records(package, main) if record[0] in (_PROPERTIES, _SHEET)]
    from_1904 = any(kind == _PROPERTIES and data[0] & 1 for kind, data in records)
    shared = _records(package, members.get("sharedStrings", ""))
    strings = [_text(data, 1)[0] for kind, data in shared if kind == _SHARED_STRING]
    formats = _formats(package, members.get("styles", ""))
    for data in (data for kind, data in records if kind == _SHEET):
        link, end = _text(data, 8)
        kind, member = links.get(link, ("", ""))
        if kind == "worksheet":
            read = partial(_read, package, member, strings, formats, from_1904)
            yield Sheet(file, _text(data, end)[0], read, hidden=data[0] != 0)


def _formats(package: Package, member: str) -> dict[int, str | None]:
    codes, used, of_cells = dict(BUILT_IN), [], False
    for kind, data in _records(package, member):
        if kind == _FORMAT:
            codes[struct.unpack_from("<H", data)[0]] = _text(data, 2)[0]
        elif kind in (_CELL_STYLES_BEGIN, _CELL_STYLES_END):
            of_cells = kind == _CELL_STYLES_BEGIN
        elif kind == _STYLE and of_cells:
            used.append(struct.unpack_from("<H", data, 2)[0])
    return {style: codes.get(number) for style, number in enumerate(used)}


def _read(
    package: Package,
    member: str,
    strings: list[str],
    formats: dict[int, str | None],
    from_1904: bool,
    most_rows: int,
) -> Grid:
    grid, row, column = Grid(from_1904=from_1904), 0, 0
    for kind, data in _records(package, member):
        if kind in _SHORT_CELLS:
            # A short cell is the next one in its row, and leaves out its column.
            kind, data = kind - _SHORT_CELLS.start + _BLANK, struct.pack("<I", column) + data
        if kind == _SHEET_END or len(grid.rows) > most_rows:
            return grid
        if kind == _ROW:
            row, column = struct.unpack_from("<I", data)[0] + 1, 0
            if data[11] & 0x10:
                grid.hidden_rows.add(row)
        elif kind < _SHORT_CELLS.start or kind == _RICH_TEXT:
            index, style = struct.unpack_from("<II", data)
            column, value = index + 1, _value(kind, data[8:], strings)
            if type(value) is float:
                value = typed(value, formats.get(style & 0xFFFFFF), from_1904)
            if value != "":
                grid.put(row, column, value)
        elif kind == _MERGE:
            top, bottom, left, right = (index + 1 for index in struct.unpack_from("<4I", data))
            grid.merges.append(Merge(top, left, bottom, right))
        elif kind == _COLUMNS and data[16] & 1:
            first, last = struct.unpack_from("<II", data)
            grid.hidden_columns.update(range(first + 1, min(last, limits.COLUMNS) + 2))
    raise Unreadable(DAMAGED)


def _value(kind: int, data: bytes, strings: list[str]) -> Value:
    if kind == _PACKED_NUMBER:
        bits = struct.unpack_from("<i", data)[0]
        number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
        return number / (100 if bits & 1 else 1)
    if kind in _NUMBER:
        return struct.unpack_from("<d", data)[0]
    if kind == _STRING_INDEX:
        return strings[struct.unpack_from("<I", data)[0]]
    if kind in (*_TEXT, _RICH_TEXT):
        return _text(data, int(kind == _RICH_TEXT))[0]
    if kind in _ERROR:
        return Broken(_ERRORS.get(data[0], "#VALUE!"))
    return bool(data[0]) if kind in _BOOLEAN else ""


def _text(data: bytes, start: int) -> tuple[str, int]:
    """The text that starts there, and where it ends."""
    end = start + 4 + 2 * max(struct.unpack_from("<i", data, start)[0], 0)
    return data[start + 4 : end].decode("utf-16-le").strip(BLANKS), end


def _records(package: Package, member: str) -> Iterator[tuple[int, bytes]]:
    if member not in package:
        return
    with BufferedReader(package.open(member)) as stream:  # type: ignore[type-var]
        while stream.peek(1):
            kind = _variable_length(stream, 2)
            yield kind, stream.read(_variable_length(stream, 4))


def _variable_length(stream: IO[bytes], most_bytes: int) -> int:
    number = 0
    for index in range(most_bytes):
        byte = stream.read(1)[0]
        number |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            break
    return number
