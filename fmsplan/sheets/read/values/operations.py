"""Rows of one order with different operation numbers, which are one job."""

from dataclasses import replace

from fmsplan.sheets.files.grid import Grid
from fmsplan.sheets.files.number_formats import shown
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.headers import match_column
from fmsplan.sheets.read.locate.tables import Found
from fmsplan.sheets.read.messages import Notes, quoted
from fmsplan.sheets.read.values.data_rows import Body
from fmsplan.wording import counted


def with_operations(found: Found, grid: Grid) -> Found:
    """The part list with its column of operations, if any order has several. Else that is carried along."""
    header, key = found.header, found.header.place(schema.PART)
    if found.table is not schema.PARTS or found.sheet.is_tidy or key is None:
        return found
    for place, label in header.labels.items():
        if place not in header.matches and (match := match_column(label, (schema.OPERATION,))):
            firsts: dict[str, str] = {}
            name = ""
            for cells in (cells for row, cells in grid.rows.items() if row > header.last_row):
                name = shown(cells.get(key, name))
                if place in cells and firsts.setdefault(name, shown(cells[place])) != shown(cells[place]):
                    return replace(found, header=replace(header, matches=header.matches | {place: match}))
    return found


def join_operations(found: Found, body: Body, notes: Notes) -> dict[int, int]:
    """Make the further operations go on with their order's first row.

    Gives, for each row of such an order, the first row of its operation.
    """
    key, place = found.header.place(schema.PART) or 0, found.header.place(schema.OPERATION)
    if place is None:
        return {}
    orders: dict[str, dict[str, list[int]]] = {}
    name = operation = ""
    for row, cells in body.rows.items():
        if key in cells or row in body.continued or (name and place in cells):
            name = shown(body.rows[body.continued.get(row, row)].get(key, name))
            operation = shown(cells.get(place, operation if row in body.continued else ""))
            orders.setdefault(name, {}).setdefault(operation, []).append(row)
    heads: dict[int, int] = {}
    jobs = {name: operations for name, operations in orders.items() if len(operations) > 1}
    for operations in jobs.values():
        first = min(rows[0] for rows in operations.values())
        for head, *others in operations.values():
            heads[head] = head
            # A second row of one operation adds a tool. One that adds nothing stays a repeated id.
            for row in others:
                own = {at: cell for at, cell in body.rows[row].items() if cell != body.rows[head].get(at)}
                tools = found.header.place(schema.NEEDS)
                if row in body.continued or own.keys() & found.header.matches.keys() == {tools}:
                    heads[row] = head
                    body.rows[row] = body.rows[row] if row in body.continued else own
        for row in (row for rows in operations.values() for row in rows if row in heads and row != first):
            body.continued[row] = first
            body.rows[row] = {at: cell for at, cell in body.rows[row].items() if at != key}
    if jobs:
        message = (
            f"{counted(len(jobs), 'order')} with several operations, such as {quoted(next(iter(jobs)))}: "
            "each was read as one job, run back to back on one machine, with times and set-ups added up."
        )
        notes.tell(found.sheet.fault(message, min(heads), place))
    return heads
