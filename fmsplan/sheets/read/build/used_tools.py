"""The Used tools table: copies that are already started, and where they are."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from fmsplan.exact_numbers import decimal, plain, show
from fmsplan.problem import MAGAZINE, Machine, Tool, UsedCopy
from fmsplan.sheets.files.grid import Formatted, Value
from fmsplan.sheets.files.number_formats import shown
from fmsplan.sheets.format import schema
from fmsplan.sheets.read.build.tools import read_lives
from fmsplan.sheets.read.messages import quoted
from fmsplan.sheets.read.values.names import DASHES, Names, folded
from fmsplan.sheets.read.values.records import Records
from fmsplan.sheets.read.values.settings import Settings

_POCKET = re.compile(r"P? ?0*([1-9]\d{0,5})", re.IGNORECASE)
_RACK = (schema.RACK, "crib", "toolcrib", "store", "stock", "shelf", "lager", "regal", *DASHES)


def with_used_copies(
    tools: list[Tool], records: Records, names: Names | None, machines: Names | None
) -> list[Tool]:
    by_name = {tool.name: tool for tool in tools}
    named = records.references(schema.OF_TOOL, names)
    owners = {row: by_name[name] for row, name in named.items() if name in by_name}
    lives, locations = _lives_left(records, owners), _locations(records, machines)
    pockets = _pockets(records)
    used: dict[str, list[UsedCopy]] = defaultdict(list)
    for row, tool in owners.items():
        left = lives.get(row)
        if left is not None and tool.life is not None and left > tool.life:
            unit = "pieces" if tool.life_unit == "pieces" else records.conventions.time_unit
            complaint = (
                f"is {show(left)} {unit}, but a new copy has only {show(tool.life)}. "
                "Lower it, or raise the tool's Life."
            )
            if records.found.is_kept:
                left = tool.life
            else:
                records.complain(row, schema.LIFE_LEFT, complaint)
        if records.is_sound(row):
            used[tool.name].append(UsedCopy(left, locations.get(row), pockets.get(row)))
    return [tool.replace(used=used[tool.name]) if tool.name in used else tool for tool in tools]


def overfull(tools: Sequence[Tool], slots: Mapping[str, int]) -> Iterator[tuple[str, str]]:
    """Each location whose used copies take more than its `slots`, with what to say about it."""
    taken: Counter[str | None] = Counter()
    for tool in tools:
        for copy in tool.used:
            taken[copy.location] += tool.slots
    for place in (place for place, room in slots.items() if taken[place] > room):
        where = "the magazine" if place == MAGAZINE else quoted(place)
        message = (
            f"the used copies in {where} take {taken[place]:,} slots, but it has {slots[place]:,}. "
            f"Set the Location of some to {schema.RACK}, or raise its Slot capacity."
        )
        yield place, message


def refuse_overfull(
    records: Records, tools: Sequence[Tool], machines: Sequence[Machine], settings: Settings
) -> None:
    """In our own workbooks a slider may have made the magazine smaller, so there it is only a warning."""
    slots = {machine.name: machine.slot_capacity for machine in machines}
    if not machines and schema.SLOT_CAPACITY in settings.values:
        slots = {MAGAZINE: settings.values[schema.SLOT_CAPACITY]}
    for place, message in () if records.found.version else overfull(tools, slots):
        cells = records.filled(schema.LOCATION)
        rows = [row for row, cell in cells.items() if folded(shown(cell)) == folded(place)]
        records.refuse(max(rows or cells), schema.LOCATION, message)


def _lives_left(records: Records, owners: Mapping[int, Tool]) -> dict[int, float]:
    column, place = schema.LIFE_LEFT, records.header.place(schema.LIFE_LEFT) or 0
    in_percent = "%" in records.header.labels.get(place, "")
    shares = {row: cell for row, cell in records.filled(column).items() if in_percent or _is_percent(cell)}
    for row in shares:
        records.cells[row] = {at: cell for at, cell in records.cells[row].items() if at != place}
    units = {row: tool.life_unit for row, tool in owners.items() if tool.life is not None}
    lives = read_lives(records, column, units)[0]
    for row, percent in records.read_cells(replace(column, kind="percent"), place, shares).items():
        if row in owners and (life := owners[row].life) is not None:
            lives[row] = plain(float(decimal(life) * decimal(percent) / 100))
    return lives


def _pockets(records: Records) -> dict[int, int]:
    """Controls write them in many ways, and a copy whose pocket is not known is just given one."""
    found = {
        row: _POCKET.fullmatch(shown(cell).strip()) for row, cell in records.filled(schema.POCKET).items()
    }
    return {row: int(match[1]) for row, match in found.items() if match}


def _is_percent(cell: Value) -> bool:
    return "%" in (cell.code if isinstance(cell, Formatted) else cell if isinstance(cell, str) else "")


def _locations(records: Records, machines: Names | None) -> dict[int, str]:
    locations = {}
    for row, text in records.read(schema.LOCATION).items() if machines is not None else ():
        assert machines is not None
        if (name := machines.find(text)) is not None:
            locations[row] = name
        elif folded(text) in (MAGAZINE, "magazin") and len(machines.ids) < 2:
            locations[row] = next(iter(machines.ids), MAGAZINE)
        elif folded(text) in _RACK or records.found.is_kept:
            continue
        elif machines:
            advice = f"{machines.complaint(text)} For a copy that is not mounted, write {schema.RACK}."
            records.refuse(row, schema.LOCATION, advice)
        else:
            complaint = f"is {quoted(text)}, but no machines are listed. Write {MAGAZINE} or {schema.RACK}."
            records.complain(row, schema.LOCATION, complaint)
    return locations
