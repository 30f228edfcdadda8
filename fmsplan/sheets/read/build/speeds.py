"""Each part's speeds: from its Time n / Cost n pairs, and from the Speeds table."""

from collections import defaultdict

from fmsplan.problem import Speed
from fmsplan.sheets.format import limits
from fmsplan.sheets.format import schema
from fmsplan.sheets.files.grid import Formatted, Value
from fmsplan.sheets.read.messages import Unrecognised
from fmsplan.sheets.read.values.records import Records
from fmsplan.sheets.read.values.names import Names
from fmsplan.sheets.read.values.numbers import written_number


def has_pairs(records: Records) -> bool:
    return records.has(schema.TIME) and records.has(schema.COST)


def paired_speeds(records: Records) -> dict[int, list[Speed]]:
    """The speeds in each part's row or rows. A part with a faulty one has an entry all the same."""
    speeds: dict[int, list[Speed]] = defaultdict(list)
    numbers = sorted({match.speed for match in records.header.matches.values() if match.speed is not None})
    if not has_pairs(records):
        records.used -= {place for place, match in records.header.matches.items() if match.speed is not None}
        return speeds
    for number in numbers[: limits.SPEEDS + 1] or [1]:
        _drop_pairs_of_zeros(records, number, speeds)
        times = records.read(schema.TIME, number, required=False)
        costs = records.read(schema.COST, number, required=False)
        for row in records.cells:
            first_row = records.continued.get(row, row)
            if row in times and row in costs:
                speeds[first_row].append(Speed(times[row], costs[row]))
            elif _check_half_pair(records, row, number):
                speeds.setdefault(first_row, [])
    return speeds


def listed_speeds(records: Records, parts: Names) -> dict[str, list[Speed]]:
    """The speeds of each part that the Speeds table names."""
    speeds: dict[str, list[Speed]] = {}
    owners = records.references(schema.OF_PART, parts)
    times, costs = records.read(schema.TIME), records.read(schema.COST)
    for row, name in owners.items():
        speeds.setdefault(name, []).extend([Speed(times[row], costs[row])] if records.is_sound(row) else [])
    return speeds


def _check_half_pair(records: Records, row: int, number: int) -> bool:
    """Refuse a time without its cost, or a cost without its time. Tells whether the pair is in use."""
    has_time, has_cost = (records.is_filled(row, column, number) for column in (schema.TIME, schema.COST))
    if has_time == has_cost or (has_cost and schema.COST.header in records.found.assumed):
        return has_time
    there, missing = (schema.TIME, schema.COST) if has_time else (schema.COST, schema.TIME)
    if records.header.place(missing, number):
        records.complain(
            row, missing, f"is blank, but {there.header} {number} is not. Fill in both or neither.", number
        )
    else:
        message = f"there is a column {there.header} {number}, but no {missing.header} {number}. Add it."
        records.notes.refuse(records.fault(records.header.last_row, there, message, number), Unrecognised)
    return True


def _drop_pairs_of_zeros(records: Records, number: int, speeds: dict[int, list[Speed]]) -> None:
    """Databases and formulas fill a speed that is not used with zeros."""
    places = [records.header.place(column, number) or 0 for column in (schema.TIME, schema.COST)]
    for row in speeds:
        cells = records.cells[row]
        if _is_zero(cells.get(places[0])) and (places[1] not in cells or _is_zero(cells[places[1]])):
            records.cells[row] = {place: cell for place, cell in cells.items() if place not in places}


def _is_zero(cell: Value | None) -> bool:
    if isinstance(cell, str):
        return 0 in (written_number(cell) or ())[:2]
    return (cell.number if isinstance(cell, Formatted) else cell) == 0
