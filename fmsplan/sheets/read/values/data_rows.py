"""Which rows under a header are data: not totals, notes or repeated headers."""

import re
from dataclasses import dataclass, field

from fmsplan.sheets.files.grid import Broken, Formatted, Grid, Value, letters
from fmsplan.sheets.files.number_formats import shown
from fmsplan.sheets.format import schema
from fmsplan.sheets.read.locate.tables import Found
from fmsplan.sheets.read.messages import Notes, quoted
from fmsplan.sheets.read.values.numbers import written_number
from fmsplan.wording import listed

_TOTAL = re.compile(
    r"((grand|sub)[ -]?)?(totals?|sum|summe|gesamt(summe)?|totaal|totale|average|mean|合计|合計)"
    r"( (of )?(all )?(parts|tools|machines|costs?))?\W*(\(.*\))?|\d+ (parts|tools|items|orders|rows|records)",
    re.IGNORECASE,
)
_HOLDS_TOTAL = re.compile(r"\b(sub)?totals?\b", re.IGNORECASE)
_LISTS = (schema.PARTS, schema.TOOLS, schema.MACHINES)
_ZEROS = ("0", "0.00", "0,00", "-")
_REPEATABLE = (schema.TIME, schema.COST, schema.NEEDS)
_LONG_TABLES = (schema.SPEEDS, schema.PART_TOOLS, schema.TOOL_COSTS)

Shape = tuple[int, bool, bool]
"""A text's spaces, whether it has digits, and whether it starts and ends as a name does."""
_CODE: Shape = (0, True, True)


@dataclass
class Body:
    """A table's data rows. A cell that is merged down stands in each of its rows."""

    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    continued: dict[int, int] = field(default_factory=dict)
    """Rows that only add speeds or tools to the part above them, with that part's row."""


def read_body(found: Found, grid: Grid, notes: Notes) -> Body:
    body = Body()
    header, sheet = found.header, found.sheet
    key = header.place(found.table.columns[0]) or 0
    rows = {row: cells for row, cells in grid.rows.items() if row > header.last_row}
    if sheet.is_tidy or found.table in (schema.ASSUMPTIONS, schema.FROZEN):
        return Body(rows)
    id_shapes = {_shape(cells[key]) for cells in rows.values() if key in cells and len(cells) > 2}
    merged = _merged_down(grid, header.last_row)
    totals, asides, unnamed = [], [], []
    last = 0
    for row, own in rows.items():
        cells = merged[row] | own if row in merged else own
        filled = [column for column in cells if column in header.matches]
        # Formulas that are filled down past the data leave rows of zeros.
        is_filler = (
            found.table in _LISTS and key not in cells and all(shown(c) in _ZEROS for c in own.values())
        )
        if is_filler or _repeats_header(found, grid, own):
            continue
        if _is_total(found, cells, key, body):
            totals.append(row)
        elif _is_aside(found, cells, filled, key, id_shapes):
            asides.append(row)
        elif key not in own and last and _continues(found, own, key in cells, row - 1 in body.rows):
            body.rows[row] = own if found.table is schema.PARTS else cells | {key: body.rows[last][key]}
            if found.table is schema.PARTS:
                body.continued[row] = last
            if key not in cells:
                unnamed.append(row)
        else:
            body.rows[row] = cells
            last = row if key in cells else 0
            if found.table in _LISTS and isinstance(name := cells.get(key), str) and _TOTAL.fullmatch(name):
                message = f"{quoted(name)} was read as an id. If this row is a total, remove it."
                notes.warn(sheet.fault(message, row, key))
    if totals:
        notes.tell(sheet.fault(f"left out as totals: {_rows(totals)}.", totals[0], key or 1))
    if asides:
        column, value = min(rows[asides[0]].items())
        message = f"left out as notes or headings, such as {quoted(shown(value))}: {_rows(asides)}."
        notes.warn(sheet.fault(message, asides[0], column))
    if unnamed:
        notes.warn(
            sheet.fault(
                f"taken to belong to the id above, as they have none: {_rows(unnamed)}.", unnamed[0], key
            )
        )
    _tell_of_hidden(found, grid, body, notes)
    if grid.cut_row in body.rows:
        message = "the file ends in the middle of this row, so it seems cut off. Save or export it again."
        notes.refuse(sheet.fault(message, grid.cut_row))
    return body


def _rows(rows: list[int]) -> str:
    return f"row{'s' * (len(rows) > 1)} {listed(rows)}"


def _merged_down(grid: Grid, header_row: int) -> dict[int, dict[int, Value]]:
    spread: dict[int, dict[int, Value]] = {}
    last_row = max(grid.rows, default=0)
    # Sound merges never overlap, so they cover no more rows than the sheet's cells could.
    budget = 10 * grid.cells
    for merge in grid.merges:
        if merge.top > header_row and (value := grid.at(merge.top, merge.left)) is not None:
            covered = range(merge.top + 1, min(merge.bottom, last_row) + 1)[: max(budget, 0)]
            budget -= len(covered)
            for row in filter(grid.rows.__contains__, covered):
                spread.setdefault(row, {})[merge.left] = value
    return spread


def _repeats_header(found: Found, grid: Grid, cells: dict[int, Value]) -> bool:
    header = found.header
    return len(cells) > 1 and any(cells == grid.rows.get(row) for row in (header.first_row, header.last_row))


def _is_total(found: Found, cells: dict[int, Value], key: int, body: Body) -> bool:
    matches = found.header.matches
    label = cells.get(key)
    if label is None:
        texts = (value for value in cells.values() if isinstance(value, str))
        is_sparse = len(cells) < len(matches) - 1
        is_labelled = any(
            _TOTAL.fullmatch(text) or (is_sparse and _HOLDS_TOTAL.search(text)) for text in texts
        )
        return is_labelled or _adds_up(found, cells, body)
    if not isinstance(label, str) or not (_TOTAL.fullmatch(label) or _HOLDS_TOTAL.search(label)):
        return False
    others = [cell for column, cell in cells.items() if column != key]
    if all(isinstance(cell, Broken) for cell in others) or _adds_up(found, cells, body):
        return True
    if found.table not in _LISTS:
        # Here the first cell refers to an id, and a part may well be called Total.
        return found.table is schema.CALENDAR
    if any(match.column.kind == "ids" and column in cells for column, match in matches.items()):
        return False
    filled = {match.column for column, match in matches.items() if column in cells}
    needed = {m.column for m in matches.values() if m.column.required} - {
        schema.NEEDS,
        schema.SUBCONTRACT_COST,
    }
    if schema.DUE_DATE in filled:
        needed.discard(schema.DUE_PERIOD)
    elif found.header.has(schema.DUE_DATE) and schema.DUE_PERIOD not in filled:
        return True
    return not needed <= filled


def _adds_up(found: Found, cells: dict[int, Value], body: Body) -> bool:
    """Whether most of the row's numbers are the sums of the rows above."""
    numbers = {column: _number(cells[column]) for column in found.header.matches if column in cells}
    numbers = {column: number for column, number in numbers.items() if number}
    if len(body.rows) < 2 or not numbers or not _may_be_sums(numbers, body):
        return False
    sums = {column: sum(_number(row.get(column)) for row in body.rows.values()) for column in numbers}
    return 2 * sum(abs(sums[column] - numbers[column]) <= 0.01 for column in numbers) > len(numbers)


def _may_be_sums(numbers: dict[int, float], body: Body) -> bool:
    """A quick test, so that many rows without an id do not each add up the whole table."""
    return len(body.rows) < 1000 or all(
        number > 20 * _number(next(iter(body.rows.values())).get(column))
        for column, number in numbers.items()
    )


def _number(value: Value | None) -> float:
    if isinstance(value, str):
        written = written_number(value)
        return (written.point or written.comma or 0) if written else 0
    number = value.number if isinstance(value, Formatted) else value
    return number if isinstance(number, int | float) else 0


def _is_aside(
    found: Found, cells: dict[int, Value], filled: list[int], key: int, id_shapes: set[Shape]
) -> bool:
    """Whether the row is a remark. A lone text that is shaped like the ids is an id that lacks its data."""
    if found.table in (schema.PART_TOOLS, schema.PLAN) or len(found.header.matches) < 2:
        return not filled
    if len(filled) != 1:
        return not filled
    text = cells[filled[0]]
    if not isinstance(text, str) or written_number(text):
        return False
    if filled[0] != key:
        return key not in cells and found.header.matches[filled[0]].column.kind not in ("id", "ids")
    return bool(id_shapes) and _shape(text) not in id_shapes and _shape(text) != _CODE


def _shape(value: Value) -> Shape:
    text = shown(value)
    return text.count(" "), any(map(str.isdigit, text)), text[:1].isalnum() and text[-1:] not in ".:!"


def _continues(found: Found, own: dict[int, Value], is_merged: bool, follows_data: bool) -> bool:
    """Whether a row without an id of its own goes on with the one above."""
    if found.table in _LONG_TABLES:
        return is_merged or follows_data
    columns = (match.column for column, match in found.header.matches.items() if column in own)
    return found.table is schema.PARTS and (
        is_merged or (follows_data and all(c in _REPEATABLE for c in columns))
    )


def _tell_of_hidden(found: Found, grid: Grid, body: Body, notes: Notes) -> None:
    if hidden := [row for row in body.rows if row in grid.hidden_rows]:
        count = f"{len(hidden):,} rows are" if len(hidden) > 1 else "1 row is"
        notes.tell(
            found.sheet.fault(f"{count} hidden or filtered out, and read all the same: {_rows(hidden)}.")
        )
    if columns := [letters(column) for column in found.header.matches if column in grid.hidden_columns]:
        notes.tell(found.sheet.fault(f"hidden columns were read all the same: {listed(columns)}."))
