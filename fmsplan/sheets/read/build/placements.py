"""The Plan and Frozen tables, which say where parts are made."""

from fmsplan.exact_numbers import show
from fmsplan.plan import Plan
from fmsplan.problem import Part, Placement, Problem
from fmsplan.sheets.format import schema
from fmsplan.sheets.read.messages import quoted
from fmsplan.wording import listed
from fmsplan.sheets.read.values.records import Records
from fmsplan.sheets.read.values.names import Names


def read_plan_table(records: Records, problem: Problem) -> Plan | None:
    """The plan of record, whatever rules it breaks. None if it has faults, which go into the notes."""
    owners = records.references(schema.OF_PART, Names(problem.part_index, "part", "Parts"))
    periods = records.periods(schema.PLAN_PERIOD, records.read(schema.PLAN_PERIOD, required=False))
    times = records.read(schema.PLAN_TIME, required=False)
    machines = records.references(
        schema.PLAN_MACHINE, Names([m.name for m in problem.machines], "machine", "Machines")
    )
    rows: dict[str, int] = {}
    placements: dict[str, Placement | None] = {}
    for row, name in owners.items():
        if rows.setdefault(name, row) != row:
            records.refuse(
                row, schema.OF_PART, f"{quoted(name)} is in row {rows[name]} too. Keep one row a part."
            )
        elif records.is_sound(row):
            part, period = problem.part(name), periods.get(row)
            if isinstance(period, int):
                _check_period(records, row, problem, period)
                time = _time(records, row, problem, part, times.get(row))
                placements[name] = Placement(
                    period, time, machines.get(row) or _only_machine(records, row, problem, part)
                )
            else:
                _check_subcontracted(records, row, part, is_blank=period is None)
    if missing := [quoted(name) for name in problem.part_index if name not in rows]:
        message = (
            f"there is no row for {listed(missing)}. Add one with a period, or with {schema.SUBCONTRACT}."
        )
        records.notes.refuse(records.sheet.fault(message))
    if records.notes.faults:
        return None
    return Plan(problem, tuple(placements.get(name) for name in problem.part_index))


def read_frozen(records: Records) -> tuple[list[tuple[str, Placement]], set[int]]:
    """What the frozen periods hold, and the periods that the table lists. It may name parts that are gone."""
    names, machines = records.read(schema.FROZEN_PART), records.read(schema.PLAN_MACHINE)
    periods = records.periods(schema.PERIOD, records.read(schema.PERIOD))
    times = records.read(schema.FROZEN_TIME)
    for row in names:
        if not records.is_filled(row, schema.FROZEN_TIME):
            records.complain(row, schema.FROZEN_TIME, "is blank. Fill it in.")
    held = [
        (str(name), Placement(periods[row], times[row], str(machines[row]) if row in machines else None))
        for row, name in names.items()
        if records.is_sound(row)
    ]
    return held, set(periods.values())


def _check_period(records: Records, row: int, problem: Problem, period: int) -> None:
    if period > problem.periods:
        complaint = (
            f"is {period}, but the last period is {problem.periods}. Change it, or raise Periods in Settings."
        )
        records.complain(row, schema.PLAN_PERIOD, complaint)


def _check_subcontracted(records: Records, row: int, part: Part, is_blank: bool) -> None:
    if part.subcontract_cost is None:
        records.complain(row, schema.PLAN_PERIOD, "must be a period, since the part has no subcontract cost.")
    elif is_blank:
        message = f"{quoted(part.name)} has no period, and was taken as subcontracted."
        records.notes.warn(records.fault(row, schema.PLAN_PERIOD, message))


def _time(records: Records, row: int, problem: Problem, part: Part, time: float | None) -> float:
    """The time per piece of the speed that the cell means. It gives the order's time, or else a piece's."""
    if time is None:
        if len(part.speeds) > 1:
            message = f"{quoted(part.name)} has no time, and was taken at its cheapest speed."
            records.notes.warn(records.fault(row, schema.PLAN_TIME, message))
        return part.usual_speed.time
    choices = [(part.for_order(speed.time), speed.time) for speed in part.speeds]
    exact = [per_piece for whole, per_piece in choices if whole == time]
    loose = (
        per_piece
        for written, per_piece in (*choices, *((speed.time, speed.time) for speed in part.speeds))
        if problem.milliseconds(written) == problem.milliseconds(time)
    )
    if (found := exact[0] if exact else next(loose, None)) is None:
        times = listed([show(whole) for whole, _ in choices])
        records.complain(row, schema.PLAN_TIME, f"is {show(time)}, which is not one of its times: {times}.")
    return found or time


def _only_machine(records: Records, row: int, problem: Problem, part: Part) -> str | None:
    possible = part.machines or [machine.name for machine in problem.machines]
    if len(possible) > 1:
        records.complain(
            row, schema.PLAN_MACHINE, f"is blank. Name one of {listed([quoted(name) for name in possible])}."
        )
    return next(iter(possible), None)
