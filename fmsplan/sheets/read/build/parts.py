"""The Parts table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from fmsplan.exact_numbers import show, to_milliseconds
from fmsplan.problem import Part, Pin, Speed
from fmsplan.sheets.format import limits
from fmsplan.sheets.format import schema
from fmsplan.sheets.read.messages import quoted
from fmsplan.wording import listed
from fmsplan.sheets.format.schema import Column
from fmsplan.sheets.read.values.records import Records
from fmsplan.sheets.read.values.names import Names


@dataclass
class PartReader:
    """Builds the parts, given their speeds and tools by row. `last_period` is None while it is not known."""

    records: Records
    ids: Mapping[int, str]
    speeds: Mapping[int, Sequence[Speed]]
    needs: Mapping[int, Sequence[str]]
    machines: Names | None
    last_period: int | None

    def read(self) -> list[Part]:
        records = self.records
        due_periods, due_dates = self._due()
        early, late = self._read(schema.EARLINESS), self._read(schema.TARDINESS)
        must_make = self._read(schema.MUST_MAKE)
        outside = self._subcontract_costs(must_make)
        quantities = self._quantities()
        machines = self._machines()
        pins = self._pins(must_make, machines)
        self._check_speeds()
        extras = records.extras()
        return [
            Part(
                str(name),
                due_period=due_periods[row],
                due_date=due_dates.get(row),
                earliness_cost=early[row],
                tardiness_cost=late[row],
                subcontract_cost=outside.get(row),
                speeds=tuple(self.speeds[row]),
                tools=tuple(self.needs.get(row, ())),
                quantity=quantities.get(row, 1),
                must_make=must_make.get(row, False),
                machines=machines.get(row, ()),
                pin=pins.get(row, _NO_PIN),
                extra=extras[row],
            )
            for row, name in self.ids.items()
            if not records.notes.faults
        ]

    def _read(self, column: Column, required: bool | None = None) -> dict[int, Any]:
        """One value a part. The further rows of a part may repeat it, but not differ."""
        values = self.records.read(column, required=required)
        for row, first_row in self.records.continued.items():
            if row in values and values.pop(row) != values.get(first_row):
                self.records.complain(
                    row, column, f"differs from row {first_row} of the same part. Keep one."
                )
        return values

    def _due(self) -> tuple[dict[int, int], dict[int, date]]:
        records = self.records
        given = self._read(schema.DUE_PERIOD, required=not records.has(schema.DUE_DATE))
        periods = records.periods(schema.DUE_PERIOD, given)
        dates = {row: day for row, day in given.items() if isinstance(day, date)}
        if (place := records.header.place(schema.DUE_DATE)) is None:
            return periods, dates
        is_idle = records.conventions.start_date is None and len(given) == len(records.rows)
        if is_idle and any(isinstance(cells.get(place), str) for cells in records.cells.values()):
            records.used.discard(place)
            return periods, dates
        dates |= self._read(schema.DUE_DATE)
        for row in records.rows:
            if not (records.is_filled(row, schema.DUE_PERIOD) or records.is_filled(row, schema.DUE_DATE)):
                records.complain(row, schema.DUE_DATE, "is blank. Fill it in.")
        by_date = {} if is_idle else records.periods(schema.DUE_DATE, dates)
        if differing := [row for row in periods if by_date.get(row, periods[row]) != periods[row]]:
            message = (
                f"Due date and Due period disagree for {len(differing):,} of the parts. Due period was taken."
            )
            records.notes.warn(records.fault(differing[0], schema.DUE_DATE, message))
        return by_date | periods, dates

    def _subcontract_costs(self, must_make: Mapping[int, bool]) -> dict[int, float]:
        records, column = self.records, schema.SUBCONTRACT_COST
        costs = self._read(column, required=False)
        for row in records.rows if len(costs) < len(records.rows) else ():
            is_needed = not must_make.get(row) and (records.has(column) or records.has(schema.MUST_MAKE))
            if is_needed and not records.is_filled(row, column):
                records.complain(row, column, "is blank. Fill it in, or write yes under Must make.")
        return costs

    def _quantities(self) -> dict[int, int]:
        records, column = self.records, schema.QUANTITY
        quantities = self._read(column)
        if max(quantities.values(), default=1) > 1 and (
            blank := [row for row in records.rows if row not in quantities and records.is_sound(row)]
        ):
            message = f"Quantity is blank for {len(blank):,} of the parts, and was taken as 1."
            records.notes.warn(records.fault(blank[0], column, message))
        return quantities

    def _machines(self) -> dict[int, tuple[str, ...]]:
        records, column = self.records, schema.ALLOWED_MACHINES
        lists = self._read(column)
        if self.machines is None or not lists:
            return {}
        if not self.machines:
            message = "parts name machines, but there is no Machines sheet, so any part can run anywhere."
            records.notes.warn(records.fault(next(iter(lists)), column, message))
            records.used.discard(records.header.place(column) or 0)
            return {}
        machines = {}
        for row, text in lists.items():
            known, unknown = self.machines.split(text)
            machines[row] = tuple(known)
            for name in unknown:
                records.refuse(row, column, self.machines.complaint(name))
        return machines

    def _pins(self, must_make: Mapping[int, bool], allowed: Mapping[int, tuple[str, ...]]) -> dict[int, Pin]:
        records = self.records
        periods = records.periods(schema.PIN_PERIOD, self._read(schema.PIN_PERIOD))
        times = {row: self._listed_time(row, time) for row, time in self._read(schema.PIN_TIME).items()}
        machines = records.references(schema.PIN_MACHINE, self.machines)
        pins = {}
        for row in sorted({*periods, *times, *machines}):
            period, machine = periods.get(row), machines.get(row)
            if period == schema.SUBCONTRACT:
                pins[row] = Pin(subcontract=True)
                if must_make.get(row) or row in times or machine:
                    other = "Must make" if must_make.get(row) else "Pin machine" if machine else "Pin time"
                    records.complain(
                        row, schema.PIN_PERIOD, f"is subcontract, but {other} is set too. Clear one."
                    )
            elif period and self.last_period and period > self.last_period:
                complaint = f"is {period}, but the last period is {self.last_period}."
                records.complain(row, schema.PIN_PERIOD, f"{complaint} Change the pin, or plan more periods.")
            elif machine and machine not in (allowed.get(row) or [machine]):
                records.complain(
                    row, schema.PIN_MACHINE, f"is {quoted(machine)}, which is not among its Machines."
                )
            elif records.is_sound(row):
                pins[row] = Pin(period=period, time=times.get(row), machine=machine)
        return pins

    def _listed_time(self, row: int, time: float) -> float:
        times = [speed.time for speed in self.speeds.get(row, ())]
        unit = self.records.conventions.time_unit
        same = (listed for listed in times if to_milliseconds(listed, unit) == to_milliseconds(time, unit))
        found = time if time in times else next(same, None)
        if found is None and times and self.records.is_sound(row):
            complaint = (
                f"is {show(time)}, which is not one of its times: {listed([show(each) for each in times])}."
            )
            self.records.complain(row, schema.PIN_TIME, complaint)
        return found or time

    def _check_speeds(self) -> None:
        records = self.records
        for row, name in self.ids.items():
            if len(self.speeds.get(row, ())) > limits.SPEEDS:
                records.refuse(
                    row, schema.PART, f"{quoted(name)} has more than the limit of {limits.SPEEDS} speeds."
                )
            elif row not in self.speeds:
                where = (
                    "Fill in a time and its cost."
                    if records.has(schema.TIME)
                    else "Add a row for it to Speeds."
                )
                records.refuse(row, schema.TIME, f"{quoted(name)} has no processing time. {where}")


_NO_PIN = Pin()
