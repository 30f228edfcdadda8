"""What is struck through is not read. This says which rows go with it, and names it all."""

from collections.abc import Collection, Iterable

from fmsplan.sheets.files.grid import Grid, Sheet, address
from fmsplan.sheets.files.number_formats import shown
from fmsplan.sheets.read.messages import Notes, quoted
from fmsplan.wording import listed

_MOST_NAMED = 20


def struck_rows(grid: Grid, key: int, first_row: int = 1) -> dict[int, str]:
    """The rows that are cancelled, with their ids: the id is struck through, or all else but a remark is."""
    cancelled = {}
    for row, struck in sorted(grid.struck.items()):
        kept = grid.rows.get(row, {})
        whole = struck.keys() - kept.keys()
        if row >= first_row and (key in whole or not kept or (len(kept) <= 2 < len(whole) - 1)):
            cancelled[row] = shown(kept.get(key, struck.get(key, next(iter(struck.values())))))
    return cancelled


def tell_of_struck(sheet: Sheet, grid: Grid, key: int, cancelled: dict[int, str], notes: Notes) -> None:
    """Name the cancelled rows, and the cells and pieces of text that were passed over in the others."""
    if cancelled:
        names = [f"{quoted(name)} in row {row}" for row, name in cancelled.items()]
        message = f"struck through, and so left out: {listed(names, _MOST_NAMED)}."
        notes.warn(sheet.fault(message, next(iter(cancelled)), key or 1))
    places = [(row, at) for row, cells in sorted(grid.struck.items()) if row not in cancelled for at in cells]
    cells = [place for place in places if grid.at(*place) is None]
    pieces = [place for place in places if grid.at(*place) is not None]
    if cells:
        notes.warn(sheet.fault(f"struck through, and so read as blank: {_named(grid, cells)}.", *cells[0]))
    if pieces:
        message = f"text that is struck through was not read: {_named(grid, pieces)}."
        notes.tell(sheet.fault(message, *pieces[0]))
    for remark in grid.remarks:
        where = f": {rows_named(remark.rows)}" if remark.rows else ""
        notes.warn(sheet.fault(f"{remark.message}{where}.", *remark.rows[:1]))


def rows_named(rows: Collection[int]) -> str:
    """For example `rows 4, 9 and 12`."""
    return f"row{'s' * (len(rows) > 1)} {listed(list(rows))}"


def _named(grid: Grid, places: Iterable[tuple[int, int]]) -> str:
    names = [f"{quoted(shown(grid.struck[row][at]), 30)} in {address(row, at)}" for row, at in places]
    return listed(names, _MOST_NAMED)
