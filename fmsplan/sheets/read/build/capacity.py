"""The Machines and Calendar tables."""

from collections.abc import Mapping

from fmsplan.problem import CalendarEntry, Machine, Problem
from fmsplan.sheets.format import schema
from fmsplan.sheets.read.values.records import Records
from fmsplan.sheets.read.values.names import Names


def read_machines(records: Records, ids: Mapping[int, str]) -> tuple[list[Machine], list[Machine]]:
    """The machines, and what they were before a slider scaled them, if an export says so."""
    times, slots = records.read(schema.TIME_CAPACITY), records.read(schema.SLOT_CAPACITY)
    old_times, old_slots = records.read(schema.UNSCALED_TIME), records.read(schema.UNSCALED_SLOTS)
    extras = records.extras()
    rows = [row for row in ids if records.is_sound(row)]
    machines = [Machine(str(ids[row]), times[row], slots[row], extra=extras[row]) for row in rows]
    if not all(row in old_times and row in old_slots for row in rows):
        return machines, []
    return machines, [
        Machine(str(ids[row]), old_times[row], old_slots[row], extra=extras[row]) for row in rows
    ]


def with_machines(problem: Problem, machines: list[Machine], unscaled: list[Machine]) -> Problem:
    """The machines' capacities replace the pooled ones. Scaling is undone unless they were edited since."""
    if unscaled:
        before = problem.replace(
            machines=unscaled, time_capacity=problem.time_capacity, slot_capacity=problem.slot_capacity
        )
        if list(before.scaled_machines) == machines:
            return before
    return problem.replace(machines=machines)


def read_calendar(records: Records, machines: Names | None) -> list[CalendarEntry]:
    periods = records.periods(schema.PERIOD, dates := records.read(schema.PERIOD))
    times, slots = records.read(schema.PERIOD_TIME), records.read(schema.PERIOD_SLOTS)
    owners = records.references(schema.PERIOD_MACHINE, machines)
    entries: dict[tuple[int, str | None], tuple[int, CalendarEntry]] = {}
    for row in filter(records.is_sound, records.rows):
        entry = CalendarEntry(
            periods[row], time_capacity=times.get(row), slot_capacity=slots.get(row), machine=owners.get(row)
        )
        first_row, first = entries.setdefault((entry.period, entry.machine), (row, entry))
        if first != entry:
            records.refuse(
                row, schema.PERIOD, f"period {entry.period} is in row {first_row} too. Keep one row."
            )
        if dates[row] != periods[row] and records.conventions.period_length > 1:
            message = f"this row sets the capacity of all of period {entry.period}, not of that day alone."
            records.notes.tell(records.fault(row, schema.PERIOD, message))
    return [entry for _, entry in entries.values()]
