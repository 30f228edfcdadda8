"""A column's cells as values of its kind. What a single cell leaves open, the column settles."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any

from fmsplan.errors import Fault
from fmsplan.exact_numbers import MILLISECONDS, TimeUnit, decimal, from_milliseconds, plain, to_milliseconds
from fmsplan.problem.record import LARGEST_NUMBER, number_fault
from fmsplan.sheets.files.grid import Broken, Formatted, Value
from fmsplan.sheets.files.number_formats import day_of, shown, written_in
from fmsplan.sheets.format.cell_text import LONGEST_TEXT
from fmsplan.sheets.format.headers import unit_of
from fmsplan.sheets.format.schema import PERIOD_LENGTH, PIN_PERIOD, PLAN_PERIOD, SUBCONTRACT, Column
from fmsplan.sheets.read.messages import Notes, Undecided, quoted
from fmsplan.sheets.read.values.dates import written_date
from fmsplan.sheets.read.values.names import DASHES, Digits, folded
from fmsplan.sheets.read.values.numbers import time_unit, written_duration, written_number

_YES = ("yes", "y", "true", "1", "x", "ja", "j", "oui", "si", "sí", "wahr", "✓", "✔")
_NO = ("no", "n", "false", "0", "nein", "non", "falsch", *DASHES)
_OUTSIDE = re.compile(r"sub-?(con(tract(ed|or)?)?)?|outsourced?|buy")
_PERIOD_WORD = re.compile(r"^(period|week|wk|day|shift|p|w)\.?\s*(?=\d)", re.IGNORECASE)
_COUNT_WORD = re.compile(r"(pcs?|pieces?|x|ea|each|stk|units?|slots?|pockets?|copy|copies|periods?)?")
_PER = re.compile(r"([^\w\s]|[a-z]{3})?\s*((/|per )\s*(period|piece|pc|part|unit|copy)|each)")
_SERIAL_DATES = range(25_000, 80_000)
_MILLISECONDS = {"milliseconds": 1, **MILLISECONDS}


@dataclass
class Conventions:
    """What the settings say about reading cells, and what the cells read so far have shown."""

    time_unit: TimeUnit = "minutes"
    decimal_mark: str | None = None
    date_order: str | None = None
    start_date: date | None = None
    period_length: int = 1
    units: dict[Column, set[str | None]] = field(default_factory=dict)
    """The units that each column's times were given in. None stands for a bare number."""
    currencies: dict[str, Fault] = field(default_factory=dict)


class Complaint(Exception):
    """What is wrong with a cell, as the rest of a sentence that starts with its column's name."""


@dataclass
class ColumnReader:
    """Reads the cells of one column, or the one cell of a setting."""

    column: Column
    label: str
    cells: Mapping[int, Value]
    at: Callable[[int, str], Fault]
    """Makes a fault of a row and a complaint."""
    conventions: Conventions
    notes: Notes
    from_1904: bool = False
    neighbours: Callable[[], Iterable[Value]] = tuple
    """Cells that are written the same way, which are asked when the column's own settle nothing."""

    def read(self) -> dict[int, Any]:
        """The values of the cells that are good. The faults of the others go into the notes."""
        self._row = 0
        self._choices: dict[str, int | None] = {}
        self._header_unit = unit_of(self.label)
        parse = getattr(self, f"_{self.column.kind.replace('/', '_')}")
        values = {}
        for row, cell in self.cells.items():
            self._row = row
            try:
                if isinstance(cell, Broken):
                    raise Complaint(cell.complaint)
                values[self._row] = parse(cell)
            except Complaint as complaint:
                if complaint.args:
                    self.notes.refuse(self.at(self._row, str(complaint)))
        return values

    def _text(self, cell: Value) -> str:
        if len(text := shown(cell)) > LONGEST_TEXT:
            raise Complaint(f"is longer than the {LONGEST_TEXT:,} characters that a cell can hold.")
        return text

    def _id(self, cell: Value) -> str:
        if isinstance(cell, date | time | timedelta):
            what = f"date ({cell.day} {cell:%B %Y})" if isinstance(cell, date) else f"time ({cell})"
            raise Complaint(
                f"is a {what}: Excel turns an id such as 6-15 or 1:2 into a date or time. "
                "Format the column as Text and type the id again."
            )
        number = cell.number if isinstance(cell, Formatted) else cell
        if isinstance(number, str | bool | Broken):
            return self._text(cell)
        if abs(number) >= 1e15 and number % 10 == 0:
            raise Complaint("has lost its last digits to Excel. Format the column as Text and type it again.")
        return Digits(shown(cell))

    _ids = _id

    def _yes_no(self, cell: Value) -> bool:
        word = folded(shown(cell.number if isinstance(cell, Formatted) else cell))
        if word not in (*_YES, *_NO):
            raise Complaint(f"is {quoted(shown(cell))}. Write yes or no, or leave it blank.")
        return word in _YES

    def _money(self, cell: Value) -> float:
        number, unit = self._number(cell)
        if isinstance(cell, Formatted) and "%" in cell.code:
            raise Complaint("is a percentage. Give it as an amount of money.")
        if unit and isinstance(cell, str) and not _PER.fullmatch(unit):
            raise self._no_number(cell)
        return self._in_range(number)

    def _whole(self, cell: Value) -> int:
        number, unit = self._number(cell, whole=True)
        unit_of_time = time_unit(unit)
        if self.column is PERIOD_LENGTH and (unit_of_time := unit_of_time or self._header_unit):
            if unit_of_time not in ("days", "weeks"):
                raise Complaint(f"is in {unit_of_time}. Give it in calendar days.")
            number *= 7 if unit_of_time == "weeks" else 1
        elif isinstance(cell, str) and not _COUNT_WORD.fullmatch(unit):
            raise self._no_number(cell)
        # A formula's result may miss a whole number in its last digit.
        return int(
            self._in_range(round(number) if abs(number) < 1e15 and _is_whole(number) else number, True)
        )

    def _period(self, cell: Value) -> int | date | str:
        if isinstance(cell, str):
            if self.column in (PIN_PERIOD, PLAN_PERIOD) and _OUTSIDE.fullmatch(folded(cell)):
                return SUBCONTRACT
            if any(written_date(cell)):
                return self._date(cell)
            return self._whole(_PERIOD_WORD.sub("", cell))
        return self._date(cell) if isinstance(cell, date) else self._whole(cell)

    def _time(self, cell: Value) -> float:
        own = self.conventions.time_unit
        if (seconds := self._seconds(cell)) is not None:
            number, unit = seconds, "seconds"
            self.conventions.units.setdefault(self.column, set()).add("duration")
        else:
            number, word = self._number(cell)
            if word and isinstance(cell, str) and not time_unit(word):
                raise self._no_number(cell)
            named = time_unit(word) or self._header_unit
            self.conventions.units.setdefault(self.column, set()).add(named)
            unit = named or own
        if unit not in _MILLISECONDS:
            raise Complaint(f"is in {unit}, whose working time is not known. Give it in hours or minutes.")
        number = self._in_range(number)
        if unit != own or seconds is not None:
            number = from_milliseconds(round(decimal(number) * _MILLISECONDS[unit]), own)
        if self.column.positive and number < 1 and to_milliseconds(number, own) < 1:
            raise Complaint("must be at least a millisecond.")
        return self._in_range(number)

    def _seconds(self, cell: Value) -> float | None:
        minutes_first = bool(re.search(r"(?<![:\w])m\w*:s", self.label, re.IGNORECASE))
        if isinstance(cell, str):
            return written_duration(cell, minutes_first)
        if isinstance(cell, time):
            cell = datetime.combine(date.min, cell) - datetime.min
        elif isinstance(cell, datetime) and cell.year <= 1900:
            cell = cell - datetime(1899, 12, 31 if cell < datetime(1900, 3, 1) else 30)
        if not isinstance(cell, timedelta):
            return None
        if minutes_first and cell >= timedelta(hours=1) and cell.seconds % 60 == 0:
            raise Complaint(
                f"is {cell} in hours, though its header says minutes and seconds. Type it as 0:mm:ss."
            )
        return cell.total_seconds()

    def _date(self, cell: Value) -> date:
        value = cell.number if isinstance(cell, Formatted) else cell
        if isinstance(value, str) and re.fullmatch(r"\d{5}([.,]\d+)?", value):
            value = int(value[:5])
        if isinstance(value, int | float) and int(value) in _SERIAL_DATES:
            return day_of(int(value), self.from_1904)
        if isinstance(value, date):
            if value.year in range(1899, 1906):
                raise Complaint(
                    "is a small number that is formatted as a date. Type the date or the period again."
                )
            return value.date() if isinstance(value, datetime) else value
        readings = written_date(shown(value))
        if not any(readings):
            raise Complaint(f"is {quoted(shown(cell))}, which is not a date. Write it like 2027-01-31.")
        if all(readings) and readings[0] != readings[1]:
            day_first, month_first = (f"{day.day} {day:%B}" for day in readings if day)
            doubt = f"could be {day_first} or {month_first}. Set Date order (--date-order) to DMY or MDY."
            setting = {"DMY": 0, "MDY": 1}.get(self.conventions.date_order or "")
            return readings[self._settled(cell, "date", written_date, setting, doubt)]  # type: ignore[return-value]
        return readings[0] or readings[1]  # type: ignore[return-value]

    def _number(self, cell: Value, whole: bool = False) -> tuple[float, str]:
        """A cell's number, and the unit that stands beside it."""
        if type(cell) is int or type(cell) is float:
            return cell, ""
        if isinstance(cell, Formatted):
            return cell.number, re.sub(r"[\d\s.,]", "", written_in(cell.code))
        if isinstance(cell, date):
            raise Complaint(
                f"is a date ({cell.day} {cell:%B %Y}): Excel turns a number such as 1.5 or 1/2 into one. "
                "Format the cell as a number and type it again."
            )
        written = written_number(cell) if isinstance(cell, str) else None
        if written is None or (written.currency and self.column.kind != "money"):
            raise self._no_number(cell)
        if written.currency:
            self.conventions.currencies.setdefault(written.currency, self.at(self._row, ""))
        readings = [reading for reading in written[:2] if isinstance(reading, int | float)]
        if readings[0] == readings[-1]:
            return readings[0], written.unit
        wholes = [reading for reading in readings if _is_whole(reading)]
        setting = {"point": 0, "comma": 1}.get(self.conventions.decimal_mark or "")
        if whole and len(wholes) == 1 and setting is None:
            setting = readings.index(wholes[0])
        doubt = (
            f"could be {plain(min(readings))} or {plain(max(readings))}. "
            "Set Decimal mark (--decimal-mark) to point or comma."
        )
        return readings[self._settled(cell, "number", written_number, setting, doubt)], written.unit

    def _settled(
        self,
        cell: Value,
        what: str,
        read: Callable[[str], Sequence[Any] | None],
        setting: int | None,
        doubt: str,
    ) -> int:
        """Which of two readings holds: by the column's other cells, the setting, or its neighbours."""
        if what not in self._choices:
            shown_by = _readings_shown(self.cells.values(), read)
            if len(shown_by) != 1 and setting is not None:
                shown_by = {setting}
            shown_by = shown_by or _readings_shown(self.neighbours(), read)
            self._choices[what] = shown_by.pop() if len(shown_by) == 1 else None
            if self._choices[what] is None:
                self.notes.refuse(self.at(self._row, f"is {quoted(cell)}, which {doubt}"), Undecided)
        if (choice := self._choices[what]) is None:
            raise Complaint
        return choice

    def _in_range(self, number: float, whole: bool = False) -> float:
        if 0 < number <= LARGEST_NUMBER and type(number) is int:
            return number
        number = plain(number)
        if fault := number_fault(number, least=self.column.least, whole=whole, positive=self.column.positive):
            raise Complaint(f"{fault}.")
        return number

    def _no_number(self, cell: Value) -> Complaint:
        return Complaint(f"is {quoted(shown(cell))}, which is not a number. Type the number alone.")


def _is_whole(number: float) -> bool:
    return min(number % 1, -number % 1) < 1e-9


def _readings_shown(cells: Iterable[Value], read: Callable[[str], Sequence[Any] | None]) -> set[int]:
    """The readings, first or second, that some cell is only possible in."""
    readings = (read(cell) for cell in cells if isinstance(cell, str))
    return {int(each[0] is None) for each in readings if each and (each[0] is None) != (each[1] is None)}
