"""A problem or a plan as the rows of the format's tables. Reading them gives it back unchanged."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

from fmsplan.plan import Plan
from fmsplan.problem import Machine, Part, Problem, Tool
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.cell_text import LONGEST_TEXT, joined
from fmsplan.sheets.format.headers import match_in
from fmsplan.sheets.format.schema import Column, Table


@dataclass(frozen=True)
class Rows:
    """One table's headers and values."""

    table: Table
    headers: list[str]
    rows: list[list[Any]]


def period_of(day: date, start: date, period_length: int) -> int:
    return (day - start).days // period_length + 1


def problem_rows(problem: Problem, every_column: bool = False) -> Iterator[Rows]:
    """The problem's tables. Optional tables and columns that are empty are left out, unless asked for."""
    overlong = {part.name for part in problem.parts if len(joined(part.tools)) > LONGEST_TEXT}
    yield _parts(problem, overlong, every_column)
    tools = [[tool.name, tool.slots, tool.life, tool.copies, tool.cost] for tool in problem.tools]
    yield _with_extras(_rows(schema.TOOLS, tools), problem.tools)
    yield _settings(problem)
    needs = [[p.name, joined([tool])] for p in problem.parts if p.name in overlong for tool in p.tools]
    costs = [[tool.name, *cost] for tool in problem.tools for cost in tool.period_costs]
    calendar = [[e.period, e.time_capacity, e.slot_capacity, e.machine] for e in problem.calendar]
    optional = [
        _rows(schema.PART_TOOLS, needs),
        _rows(schema.TOOL_COSTS, costs),
        _machines(problem),
        _rows(schema.CALENDAR, calendar, 4 if problem.machines else 3),
        _frozen(problem),
        _rows(schema.ASSUMPTIONS, [[text] for text in problem.assumptions]),
    ]
    yield from (rows for rows in optional if rows.rows or every_column)


def plan_rows(plan: Plan) -> Rows:
    """The Plan sheet. More columns may be added to its right; they are not read back."""
    rows = [
        [part.name, place.period, part.for_order(place.time), place.machine]
        if place
        else [part.name, schema.SUBCONTRACT, None, None]
        for part, place in plan
    ]
    return _rows(schema.PLAN, rows, 4 if plan.problem.machines else 3)


def _rows(table: Table, rows: list[list[Any]], width: int | None = None) -> Rows:
    return Rows(table, [column.header for column in table.columns[:width]], [row[:width] for row in rows])


def _parts(problem: Problem, overlong: set[str], every_column: bool) -> Rows:
    parts = problem.parts
    columns: dict[str, list[Any]] = {}

    def add(column: Column, values: Iterable[Any], always: bool = True) -> None:
        listed = list(values)
        if always or any(value is not None for value in listed):
            columns[column.header] = listed

    dated = any(part.due_date for part in parts)
    add(schema.PART, (part.name for part in parts))
    add(schema.DUE_PERIOD, (None if _date_tells(problem, p) else p.due_period for p in parts), not dated)
    add(schema.DUE_DATE, (part.due_date for part in parts), False)
    add(schema.EARLINESS, (part.earliness_cost for part in parts))
    add(schema.TARDINESS, (part.tardiness_cost for part in parts))
    add(schema.SUBCONTRACT_COST, (part.subcontract_cost for part in parts))
    add(schema.NEEDS, (None if part.name in overlong else joined(part.tools) or None for part in parts))
    for n in range(max((len(part.speeds) for part in parts), default=1) + every_column):
        speeds = [part.speeds[n] if n < len(part.speeds) else None for part in parts]
        columns[f"Time {n + 1}"] = [speed and speed.time for speed in speeds]
        columns[f"Cost {n + 1}"] = [speed and speed.cost for speed in speeds]
    if every_column or any(part.quantity > 1 for part in parts):
        add(schema.QUANTITY, (part.quantity for part in parts))
    on_machines = every_column and bool(problem.machines)
    add(schema.MUST_MAKE, ("yes" if part.must_make else None for part in parts), every_column)
    add(schema.ALLOWED_MACHINES, (joined(part.machines) or None for part in parts), on_machines)
    add(
        schema.PIN_PERIOD,
        (schema.SUBCONTRACT if p.pin.subcontract else p.pin.period for p in parts),
        every_column,
    )
    add(schema.PIN_TIME, (part.pin.time for part in parts), every_column)
    add(schema.PIN_MACHINE, (part.pin.machine for part in parts), on_machines)
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return _with_extras(Rows(schema.PARTS, list(columns), rows), parts)


def _date_tells(problem: Problem, part: Part) -> bool:
    """Whether the due period follows from the due date, so that a planner has only the date to edit."""
    if part.due_date is None or problem.start_date is None:
        return False
    return period_of(part.due_date, problem.start_date, problem.period_length) == part.due_period


def _settings(problem: Problem) -> Rows:
    values = {
        schema.PERIODS: problem.periods,
        schema.TIME_CAPACITY: problem.time_capacity,
        schema.SLOT_CAPACITY: problem.slot_capacity,
        schema.TIME_UNIT: problem.time_unit,
        schema.START_DATE: problem.start_date,
        schema.PERIOD_LENGTH: problem.period_length
        if problem.start_date or problem.period_length > 1
        else None,
        schema.FROZEN_PERIODS: problem.frozen_periods,
        schema.VERSION: schema.FORMAT_VERSION,
    }
    return _rows(schema.SETTINGS, [[row.header, value] for row, value in values.items() if value is not None])


def _machines(problem: Problem) -> Rows:
    rows = [
        [used.name, used.time_capacity, used.slot_capacity, listed.time_capacity, listed.slot_capacity]
        for used, listed in zip(problem.scaled_machines, problem.machines, strict=True)
    ]
    unscaled = not rows or problem.replace(machines=problem.machines) == problem
    return _with_extras(_rows(schema.MACHINES, rows, 3 if unscaled else 5), problem.machines)


def _frozen(problem: Problem) -> Rows:
    rows: list[list[Any]] = [[name, at.period, at.time, at.machine] for name, at in problem.frozen]
    filled = {at.period for _, at in problem.frozen}
    frozen = range(1, min(problem.frozen_periods, problem.periods) + 1)
    rows += [[None, period, None, None] for period in frozen if period not in filled]
    return _rows(schema.FROZEN, rows, 4 if any(row[3] for row in rows) else 3)


def _with_extras(rows: Rows, items: Sequence[Part | Tool | Machine]) -> Rows:
    headers = _merged_order(dict.fromkeys(tuple(header for header, _ in item.extra) for item in items))
    for row, item in zip(rows.rows, items, strict=True):
        row.extend(map(dict(item.extra).get, headers))
    for header in headers:
        taken = match_in(rows.table, header) or header.endswith(schema.CARRIED)
        rows.headers.append(header + schema.CARRIED if taken else header)
    return rows


def _merged_order(orders: Iterable[tuple[str, ...]]) -> list[str]:
    """All headers, in an order that agrees with each row's, which leaves out its blank cells."""
    sorter: TopologicalSorter[str] = TopologicalSorter()
    seen: dict[str, None] = {}
    for order in orders:
        seen.update(dict.fromkeys(order))
        for header in order:
            sorter.add(header)
        for before, after in pairwise(order):
            sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError:
        return list(seen)
