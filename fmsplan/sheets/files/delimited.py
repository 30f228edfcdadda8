"""CSV and TSV files."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from fmsplan.sheets.files.decoding import decoded
from fmsplan.sheets.files.grid import TOP_ROWS, Broken, Grid, Sheet, Unreadable, Value
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import BLANKS
from fmsplan.sheets.format.headers import match_in
from fmsplan.sheets.format.schema import TABLES

_SEPARATORS = "\t;,|"
_PADDING = BLANKS + "\x00\x1a"
_LAST_LINE = "\x00end\x00"
_SAMPLE = 1 << 16
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_LONGEST_LINE = 1_000_000
_BINARY = re.compile(r"[\x01-\x08\x0e-\x19]")
_ERROR = re.compile(
    r"#(N/A|NV|N/D|NAME\?|NULL!|DIV/0!|VALUE!|REF!|NUM!|SPILL!|CALC!|WERT!|BEZUG!|#+)|Err:\d+"
)


def sheet(file: str, content: bytes, encoding: str | None) -> Sheet:
    is_marked = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if not is_marked and len(_BINARY.findall(content[:2000].decode("latin-1"))) > 100:
        raise Unreadable("this is not a spreadsheet. Give an Excel workbook, an .ods file or a CSV file.")
    text, remark = decoded(content, encoding)
    start = text[:200].lstrip(_PADDING).lower()
    if not text.strip(_PADDING):
        raise Unreadable("the file is empty. Save or export it again.")
    if start.startswith(("<?xml", "<html", "<!doctype", "<table", "<meta", "mime-version")):
        raise Unreadable("this is a web page or XML, not a workbook. Open it in Excel and save it as .xlsx.")
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(\r\n?|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=partial(_fitness, text[:_SAMPLE]))
    return Sheet(file, "", partial(_read, text, separator), remarks=(remark,) if remark else ())


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """The file's rows, and then `_LAST_LINE`, unless a quote that is never closed swallows it."""
    return csv.reader(_lines(text), delimiter=separator, skipinitialspace=separator != " ")


def _lines(text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        if line.end() - line.start() > _LONGEST_LINE:
            raise Unreadable(f"a line has more than {_LONGEST_LINE:,} characters, so this is not a table.")
        yield line[0]
    yield _LAST_LINE


def _fitness(sample: str, separator: str) -> tuple[int, int]:
    """How many headers a separator reveals, and how many rows it splits.

    Counting separators would not do: a file with semicolons has more commas, in its numbers and tool lists.
    """
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(row for row in islice(_records(sample, separator), TOP_ROWS) if len(row) > 1)
    known = (sum(bool(match_in(t, cell)) for cell in row[:60]) for row in rows[:12] for t in TABLES[:3])
    return max((count for count in known if count > 1), default=0), len(rows)


def _read(text: str, separator: str, most_rows: int) -> Grid:
    grid, row = Grid(), 0
    widths: Counter[int] = Counter()
    width = 0
    try:
        for row, record in enumerate(_records(text, separator), 1):
            if record == [_LAST_LINE]:
                usual, count = max(widths.items(), key=lambda item: item[1], default=(0, 0))
                if width < usual and count >= max(len(grid.rows) - 3, 2) and text[-1] not in "\r\n":
                    grid.cut_row = row - 1
                return grid
            for column, field in enumerate(record, 1):
                if field and (value := _value(field)):
                    grid.put(row, column, value)
            width = len(record)
            widths[width] += row in grid.rows
            if len(grid.rows) > most_rows:
                return grid
            if row > 2 * limits.ROWS:
                raise Unreadable(limits.too_many("rows", limits.ROWS))
    except csv.Error:
        row += 1
    raise Unreadable(
        f'a quote (") in row {row} is never closed. Remove it or, if the file is cut off, save it again.'
    )


def _value(field: str) -> Value:
    text = field.strip(_PADDING)
    # Exports write ="007" to keep Excel from dropping the zeros.
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip(_PADDING)
    return Broken(text) if text.startswith(("#", "Err:")) and _ERROR.fullmatch(text) else text
