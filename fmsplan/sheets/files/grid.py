"""A sheet's cells as the planner sees them, whatever kind of file they came from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

from fmsplan.errors import Fault, InputError
from fmsplan.sheets.format import limits

TOP_ROWS = 100
"""The header is looked for in this many filled rows."""


class Formatted(NamedTuple):
    """A number with the format that it is shown in, such as `00000`."""

    number: float
    code: str


@dataclass(frozen=True)
class Broken:
    """An error such as `#N/A`, or a formula that has no saved value."""

    shown: str = ""

    @property
    def complaint(self) -> str:
        if self.shown:
            return f"holds the error {self.shown}. Mend the formula, or type the value."
        return (
            "is a formula that was never calculated. Open the file in Excel and save it, or type the value."
        )


Value = str | float | bool | date | datetime | time | timedelta | Formatted | Broken


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    """Filled cells by row and column, both counted from 1."""

    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    from_1904: bool = False
    """Whether dates count from 1904, as in old Mac workbooks."""
    cut_row: int | None = None
    """The last row of a text file, if it seems to end in the middle."""
    cells: int = 0

    def put(self, row: int, column: int, value: Value) -> None:
        cells = self.rows.get(row)
        if cells is None:
            cells = self.rows[row] = {}
        cells[column] = value
        self.cells += 1
        if self.cells > limits.CELLS:
            raise Unreadable(limits.too_many("filled cells", limits.CELLS))

    def at(self, row: int, column: int) -> Value | None:
        return self.rows.get(row, {}).get(column)


class Unreadable(Exception):
    """A file cannot be read. The message says why, and what to do about it."""


DAMAGED = "the file is damaged or cut off. Save or download it again."


@dataclass(eq=False)
class Sheet:
    """A sheet that is read only as far as it is needed, so that a large unrelated one costs nothing."""

    file: str
    name: str
    """Empty for a text file, which is one sheet."""
    fill: Callable[[int], Grid]
    """Reads the cells. It may stop once it has more filled rows than it is given."""
    hidden: bool = False
    remarks: tuple[str, ...] = ()
    """What had to be guessed about the file."""
    is_tidy: bool = False
    """Whether every row is data, as in a table that was edited on screen."""
    _whole: Grid | None = None

    @cached_property
    def top(self) -> Grid:
        """At least the first rows."""
        return self._filled(TOP_ROWS)

    def read(self, most_rows: int = limits.ROWS, noun: str = "rows") -> Grid:
        """All the cells."""
        if self._whole is None:
            # Titles, notes and subtotals take rows too.
            allowed = most_rows + 10 * TOP_ROWS
            grid = self.top if len(self.top.rows) <= TOP_ROWS else self._filled(allowed)
            if len(grid.rows) > allowed:
                raise InputError([self.fault(limits.too_many(noun, most_rows))])
            self._whole = grid
        return self._whole

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.file, self.name)))

    def fault(self, message: str, row: int | None = None, column: int = 1) -> Fault:
        return Fault(message, self.file, self.name, address(row, column) if row else "")

    def _filled(self, most_rows: int) -> Grid:
        try:
            grid = self.fill(most_rows)
        except Exception as error:
            raise InputError([self.fault(reason(error))]) from error
        grid.rows = dict(sorted(grid.rows.items()))
        return grid


def reason(error: Exception) -> str:
    """Why a file could not be read. A damaged one can make its parser raise anything."""
    return str(error) if isinstance(error, Unreadable) else DAMAGED


def letters(column: int) -> str:
    """A column as a spreadsheet names it: 1 is A, and 27 is AA."""
    rest, last = divmod(column - 1, 26)
    return (letters(rest) if rest > 0 else "") + chr(ord("A") + last)


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row}"
