"""CSV and TSV files."""

import re
from collections import Counter
from functools import partial

from fmsplan.sheets.files.error_values import is_error
from fmsplan.sheets.files.grid import Broken, Grid, Remark, Sheet, Unreadable, Value
from fmsplan.sheets.files.quoting import Splitter, first_records
from fmsplan.sheets.format import limits
from fmsplan.sheets.format.cell_text import BLANKS
from fmsplan.sheets.format.headers import match_in
from fmsplan.sheets.format.schema import TABLES

PADDING = BLANKS + "\x00\x1a"

_SEPARATORS = "\t;,|"
_STRAY = 'a quote (") that opens a text and does not close it was read as an ordinary character'
_SWALLOWING = 'lines shaped like rows stand between quotes ("), and were read as one cell, not as rows'


def sheet(file: str, text: str) -> Sheet:
    """The file's one sheet. Its separator is the one that it declares, or that fits it best."""
    if declared := re.match(r'"?sep=([^"\r\n])"?[,;\t]*(\r\n?|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=partial(_fitness, text))
    return Sheet(file, "", partial(_read, text, separator))


def exported_value(field: str) -> Value:
    """What a field of a text export stands for."""
    text = field.strip(PADDING)
    # Exports write ="007" to keep Excel from dropping the zeros.
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip(PADDING)
    return Broken(text) if (text[:1] == "#" or ":" in text) and is_error(text) else text


def _fitness(text: str, separator: str) -> tuple[int, int]:
    """How many headers a separator reveals, and how many rows it splits.

    Counting separators would not do: a file with semicolons has more commas, in its numbers and tool lists.
    """
    rows = first_records(text, separator)
    known = (sum(bool(match_in(t, cell)) for cell in row[:60]) for row in rows[:12] for t in TABLES[:3])
    return max((count for count in known if count > 1), default=0), len(rows)


def _read(text: str, separator: str, most_rows: int) -> Grid:
    grid, records = Grid(), Splitter(text, separator)
    widths: Counter[int] = Counter()
    row = width = 0
    for row, record in enumerate(records, 1):
        for column, field in enumerate(record, 1):
            if field and (value := exported_value(field)):
                grid.put(row, column, value)
        width = len(record)
        widths[width] += row in grid.rows
        if grid.has_enough(most_rows):
            break
        if row > 2 * limits.ROWS:
            raise Unreadable(limits.too_many("rows", limits.ROWS))
    else:
        usual, count = max(widths.items(), key=lambda item: item[1], default=(0, 0))
        if width < usual and count >= max(len(grid.rows) - 3, 2) and text[-1] not in "\r\n":
            grid.cut_row = row
    doubts = (_STRAY, records.strays), (_SWALLOWING, records.swallowing)
    grid.remarks = [Remark(message, rows) for message, rows in doubts if rows]
    return grid
