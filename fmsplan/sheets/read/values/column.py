"""A column's cells as values of its kind. What a single cell leaves open, the column settles."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from statistics import median_low
from typing import Any

from fmsplan.errors import Fault
from fmsplan.exact_numbers import MILLISECONDS, TimeUnit, decimal, from_milliseconds, plain, to_milliseconds
from fmsplan.problem.record import LARGEST_NUMBER, number_fault
from fmsplan.sheets.files.error_values import ENGLISH_ERROR, is_error
from fmsplan.sheets.files.grid import Broken, Formatted, Value
from fmsplan.sheets.files.number_formats import day_of, shown, written_in
from fmsplan.sheets.format.cell_text import LONGEST_TEXT
from fmsplan.sheets.format.headers import unit_of
from fmsplan.sheets.format.rows import period_of
from fmsplan.sheets.format.schema import (
    DONE,
    DUE_PERIOD,
    HOURLY_RATE,
    PERIOD_LENGTH,
    PIN_PERIOD,
    PLAN_PERIOD,
    SUBCONTRACT,
    Column,
)
from fmsplan.sheets.format.words import means_pieces
from fmsplan.sheets.read.messages import Notes, Undecided, quoted
from fmsplan.sheets.read.values.dates import is_empty_date, written_date
from fmsplan.sheets.read.values.names import DASHES, Digits, folded
from fmsplan.sheets.read.values.numbers import clock_reading, time_unit, written_duration, written_number
from fmsplan.sheets.read.values.weeks import (
    FRIDAY,
    MONDAY,
    Week,
    are_of_calendar,
    names_weeks,
    week_of,
    written_week,
)

_YES = ("yes", "y", "true", "1", "x", "ja", "j", "oui", "si", "sí", "wahr", "✓", "✔")
_NO = ("no", "n", "false", "0", "nein", "non", "falsch", *DASHES)
_OUTSIDE = re.compile(r"sub-?(con(tract(ed|or)?)?)?|outsourced?|buy")
_PERIOD_WORD = re.compile(r"^(period|week|wk|day|shift|p|w)\.?\s*(?=\d)", re.IGNORECASE)
_COUNT_WORD = re.compile(r"(pcs?|pieces?|x|ea|each|stk|units?|slots?|pockets?|copy|copies|periods?)?")
_PER = re.compile(r"([^\w\s]|[a-z]{3})?\s*((/|per )\s*(period|piece|pc|part|unit|copy)|each)")
_SERIAL_DATES = range(25_000, 80_000)
_MOST_YEARS_AWAY = 15
_WAYS = {"number": ("with a decimal point", "with a decimal comma"), "date": ("day first", "month first")}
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
    durations: dict[str, str] = field(default_factory=dict)
    """An example of each way in which durations were read, such as `minutes and seconds`."""
    counts_calendar_weeks: bool = False
    """Whether the due dates have shown that `Week 3` is the calendar's week, and not the plan's."""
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
    others: Callable[[Collection[str]], Iterable[Value]] = lambda kinds: ()
    """The table's cells in all columns of these kinds, which are asked last."""
    is_ours: bool = False
    """Whether fmsplan wrote the table. Its dates were accepted once, and are only warned of."""

    def read(self) -> dict[int, Any]:
        """The values of the cells that are good. The faults of the others go into the notes."""
        self._row = 0
        self._choices: dict[str, int | None] = {}
        self._told: set[str] = set()
        self._header_unit = unit_of(self.label)
        self._minutes_first = bool(re.search(r"(?<![:\w])m\w*:s", self.label, re.IGNORECASE))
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
        return self._without_far_dates(values) if self.column.kind in ("date", "period") else values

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
        # A workbook may hold the text #N/A on purpose. Another language's error came in with a text file.
        if (
            isinstance(cell, str)
            and cell[1:2] != "#"
            and is_error(cell)
            and not ENGLISH_ERROR.fullmatch(cell)
        ):
            raise Complaint(Broken(cell).complaint)
        if isinstance(number, str | bool | Broken):
            return self._text(cell)
        if abs(number) >= 1e15 and number % 10 == 0:
            raise Complaint("has lost its last digits to Excel. Format the column as Text and type it again.")
        return Digits(shown(cell))

    _ids = _id

    def _yes_no(self, cell: Value) -> bool:
        word = folded(shown(cell.number if isinstance(cell, Formatted) else cell))
        if word not in (*_YES, *_NO):
            also = "a number of pieces, " * (self.column.header == DONE.header)
            raise Complaint(f"is {quoted(shown(cell))}. Write {also}yes or no, or leave it blank.")
        return word in _YES

    def _money(self, cell: Value) -> float:
        number, unit = self._number(cell)
        if isinstance(cell, Formatted) and "%" in cell.code:
            raise Complaint("is a percentage. Give it as an amount of money.")
        is_rate = self.column is HOURLY_RATE and re.fullmatch(
            r"\S{0,3} ?(/|per |pro ) ?(h|hr|hour|std|stunde)", unit
        )
        if unit and isinstance(cell, str) and not (is_rate or _PER.fullmatch(unit)):
            raise self._no_number(cell)
        return self._in_range(number)

    def _factor(self, cell: Value) -> float:
        number, unit = self._number(cell)
        if isinstance(cell, str) and unit not in ("", "x", "%") and not means_pieces(unit):
            raise self._no_number(cell)
        return self._in_range(
            float(decimal(number) / 100) if isinstance(cell, str) and unit == "%" else number
        )

    def _percent(self, cell: Value) -> float:
        number, unit = self._number(cell)
        if isinstance(cell, str) and unit not in ("", "%"):
            raise self._no_number(cell)
        is_share = isinstance(cell, Formatted) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.code)
        return self._in_range(float(decimal(number) * 100) if is_share else number)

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
        if (week := self._week(cell)) and self._is_of_calendar(week):
            return self._in_week(week, cell)
        if week and not week.is_bare:
            return week.number
        if is_empty_date(cell):
            return self._date(cell)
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
            reading = clock_reading(cell, self._minutes_first) if isinstance(cell, str) else ""
            self.conventions.durations.setdefault(reading, shown(cell))
        else:
            number, word = self._number(cell)
            if word and isinstance(cell, str) and not time_unit(word):
                raise self._no_number(cell)
            named = time_unit(word) or self._header_unit
            if not named and re.search(r"[^\W\d_eE]", word):
                self._say(self.notes.warn, f"is shown as {quoted(shown(cell))}, and was read as {own}.", word)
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
        minutes_first = self._minutes_first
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
        if is_empty_date(cell) and not self.is_ours:
            raise Complaint(
                f"is {quoted(shown(cell))}, which is a database's empty date, not a real one. "
                "Fill in the date, or remove the row."
            )
        if week := self._week(cell):
            return self._day_in(week, cell)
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

    def _week(self, cell: Value) -> Week | None:
        if type(cell) is int and not names_weeks(self.label):
            return None
        if isinstance(cell, str | Formatted | int):
            return written_week(shown(cell), self.label)
        # Excel turns 03.2027 into a number, and drops the last zero of 03.2030.
        return written_week(f"{cell:.4f}", self.label) if isinstance(cell, float) else None

    def _is_of_calendar(self, week: Week) -> bool:
        """Whether `Week 3` is the calendar's third week or the plan's. The due column as a whole decides."""
        start, length = self.conventions.start_date, self.conventions.period_length
        if week.is_of_calendar or start is None or (week.is_bare and length != 7):
            return week.is_of_calendar
        if "weeks" not in self._choices:
            weeks = [each for cell in self.cells.values() if (each := self._week(cell))]
            is_calendar = len(weeks) > len(self.cells) / 2 and are_of_calendar(weeks, start)
            if self.column is DUE_PERIOD:
                self.conventions.counts_calendar_weeks = is_calendar
            elif self.conventions.counts_calendar_weeks or week.is_bare:
                is_calendar = self.conventions.counts_calendar_weeks
            self._choices["weeks"] = is_calendar
            if not is_calendar and week_of(start) > 1 and (self.column is DUE_PERIOD or not week.is_bare):
                self._say(
                    self.notes.warn,
                    f"was read as period {week.number}: these weeks seem to count from the start date. "
                    f"If they are calendar weeks, write them like CW {week.number}.",
                )
        return bool(self._choices["weeks"])

    def _in_week(self, week: Week, cell: Value) -> int | date:
        """A due date keeps its day. Anything else holds for the week's whole period."""
        day, start, length = (
            self._day_in(week, cell),
            self.conventions.start_date,
            self.conventions.period_length,
        )
        if self.column is DUE_PERIOD or week.day or start is None or self._is_a_start:
            return day
        if length < 7:
            raise Complaint(f"is the week {quoted(shown(cell))}, which has several periods. Give a date.")
        return period_of(day, start, length) if day >= start else day

    def _day_in(self, week: Week, cell: Value) -> date:
        start = self.conventions.start_date
        if start is None and week.year is None:
            raise Complaint(
                f"is {quoted(shown(cell))}, a calendar week without its year. Add the setting Start date, "
                f"or write it like 2027-W{week.number:02}."
            )
        day = week.on(MONDAY if self._is_a_start else FRIDAY, start or date.min)
        if day is None:
            raise Complaint(f"is {quoted(shown(cell))}, but that year has no week {week.number}.")
        period = f", in period {period_of(day, start, self.conventions.period_length)}" if start else ""
        example = f"{quoted(shown(cell))} is {day:%A} {day.day} {day:%B %Y}{period}"
        self._say(self.notes.tell, f"and the others were read as calendar weeks: {example}.", "week")
        return day

    @property
    def _is_a_start(self) -> bool:
        return self.column.header.startswith(("Start", "Release"))

    def _without_far_dates(self, values: dict[int, Any]) -> dict[int, Any]:
        """A date decades from the plan is a slip of the century, or a database's way to say never."""
        days = {row: value for row, value in values.items() if isinstance(value, date)}
        start = self.conventions.start_date
        middle = start or median_low(days.values() or [date.min])
        for row, day in days.items():
            if (years := abs(day - middle).days // 365) >= _MOST_YEARS_AWAY:
                way = (
                    f"{'before' if day < middle else 'after'} the {'start date' if start else 'other dates'}"
                )
                complaint = (
                    f"is {day}, {years:,} years {way}. If it stands for no date, fill in the real one."
                )
                if self.is_ours:
                    self.notes.warn(self.at(row, complaint))
                else:
                    self.notes.refuse(self.at(row, complaint))
                    del values[row]
        return values

    def _say(self, say: Callable[[Fault], None], remark: str, about: str = "") -> None:
        """Remark on this cell, once for its whole column."""
        if about not in self._told:
            self._told.add(about)
            say(self.at(self._row, remark))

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
        if written and self.column.kind == "time" and time_unit(written.currency):
            # Beside a time, Sek. is seconds and not Swedish kronor.
            written = written._replace(currency="", unit=written.currency)
        if written is None or (written.currency and self.column.kind != "money"):
            raise self._no_number(cell)
        if written.currency:
            self.conventions.currencies.setdefault(written.currency, self.at(self._row, ""))
        readings = [reading for reading in written[:2] if isinstance(reading, int | float)]
        if readings[0] == readings[-1]:
            return readings[0], written.unit
        wholes = [reading for reading in readings if _is_whole(reading)]
        setting = {"point": 0, "comma": 1}.get(self.conventions.decimal_mark or "")
        last_resort = readings.index(wholes[0]) if whole and len(wholes) == 1 else None
        doubt = (
            f"could be {plain(min(readings))} or {plain(max(readings))}. "
            "Set Decimal mark (--decimal-mark) to point or comma."
        )
        return readings[
            self._settled(cell, "number", written_number, setting, doubt, last_resort)
        ], written.unit

    def _settled(
        self,
        cell: Value,
        what: str,
        read: Callable[[str], Sequence[Any] | None],
        setting: int | None,
        doubt: str,
        last_resort: int | None = None,
    ) -> int:
        """Which of two readings holds: by the column's other cells, the setting, or the table's."""
        if what not in self._choices:
            shown_by = _readings_shown(self.cells.values(), read)
            if len(shown_by) != 1 and setting is not None:
                shown_by = {setting}
            shown_by = shown_by or _readings_shown(self.neighbours(), read)
            if not shown_by:
                kinds = ("date", "period") if what == "date" else ("money", "time", "whole")
                if len(shown_by := _readings_shown(self.others(kinds), read)) == 1:
                    way = _WAYS[what][min(shown_by)]
                    self._say(
                        self.notes.tell, f"is {quoted(cell)}, and was read {way}, as in other columns.", way
                    )
            self._choices[what] = shown_by.pop() if len(shown_by) == 1 else last_resort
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
