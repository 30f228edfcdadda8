"""The Tools and Tool costs tables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import time, timedelta
from typing import Any

from fmsplan.problem import Tool
from fmsplan.sheets.files.grid import Formatted, Value
from fmsplan.sheets.files.number_formats import shown, written_in
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.schema import Column
from fmsplan.sheets.format.words import means_pieces
from fmsplan.sheets.read.messages import quoted
from fmsplan.sheets.read.values.names import Names
from fmsplan.sheets.read.values.numbers import time_unit, written_duration, written_number
from fmsplan.sheets.read.values.records import Records

_FIELDS = {"slots": schema.SLOTS, "life": schema.LIFE, "copies": schema.COPIES, "cost": schema.TOOL_COST}
_IF_BLANK = {
    schema.SLOTS: "take one slot each",
    schema.LIFE: "do not wear",
    schema.COPIES: "never run out",
    schema.TOOL_COST: "cost nothing",
}


def read_tools(records: Records, ids: Mapping[int, str]) -> list[Tool]:
    lives, by_piece = read_lives(records, schema.LIFE, _life_units(records))
    columns = {name: records.read(c, required=False) for name, c in _FIELDS.items() if c is not schema.LIFE}
    columns |= {"life": lives, "life_unit": dict.fromkeys(by_piece, "pieces"), "extra": records.extras()}
    _warn_of_blanks(records, ids)
    return [
        Tool(str(name), **{field: values[row] for field, values in columns.items() if row in values})
        for row, name in ids.items()
        if records.is_sound(row)
    ]


def read_lives(
    records: Records, column: Column, units: Mapping[int, str]
) -> tuple[dict[int, float], set[int]]:
    """Amounts of life, and the rows that count in pieces. `units` has `pieces`, `time` or a unit of time.

    Where it has none, the cell's own unit decides, and then the header's.
    """
    place = records.header.place(column)
    if place is None:
        return records.read(column, required=False), {row for row in units if units[row] == "pieces"}
    label = records.header.labels[place]
    of_header = "pieces" if means_pieces(label) else "time"
    groups: dict[str, dict[int, Value]] = defaultdict(dict)
    for row, cell in records.filled(column).items():
        own, wanted = _unit_of(cell), units.get(row)
        if own and wanted and (own == "pieces") != (wanted == "pieces"):
            kind = "pieces" if wanted == "pieces" else "time"
            complaint = f"is {quoted(shown(cell))}, but this tool's life counts in {kind}. Give it in {kind}."
            records.complain(row, column, complaint)
        else:
            groups[wanted or own or of_header][row] = cell
    lives: dict[int, float] = {}
    for unit, cells in groups.items():
        if unit == "pieces":
            lives |= records.read_cells(replace(column, kind="factor"), place, cells)
        else:
            own_label = None if of_header == "time" else column.header
            lives |= records.read_cells(
                column, place, cells, own_label if unit == "time" else f"Life ({unit})"
            )
    return lives, {*groups["pieces"], *(row for row in units if units[row] == "pieces")}


def assumed_tools(names: Iterable[str], values: Mapping[str, Any]) -> list[Tool]:
    """Tools of which only the names are known, with one value for any of the columns."""
    fields = {field: values[column.header] for field, column in _FIELDS.items() if column.header in values}
    return [Tool(name, **fields) for name in names]


def with_period_costs(tools: list[Tool], records: Records, names: Names | None) -> list[Tool]:
    owners = records.references(schema.OF_TOOL, names)
    periods = records.periods(schema.PERIOD, records.read(schema.PERIOD))
    amounts = records.read(schema.TOOL_COST)
    costs: dict[str, dict[int, float]] = defaultdict(dict)
    for row in filter(records.is_sound, records.rows):
        if costs[owners[row]].setdefault(periods[row], amounts[row]) != amounts[row]:
            message = (
                f"tool {quoted(owners[row])} has another cost for period {periods[row]} above. Keep one."
            )
            records.refuse(row, schema.TOOL_COST, message)
    return [tool.replace(period_costs=costs[tool.name]) if tool.name in costs else tool for tool in tools]


def _life_units(records: Records) -> dict[int, str]:
    units = {}
    for row, text in records.read(schema.LIFE_UNIT).items():
        named = "time" if text.casefold() in ("time", "zeit") else time_unit(text)
        if unit := "pieces" if means_pieces(text) else named:
            units[row] = unit
        else:
            records.complain(row, schema.LIFE_UNIT, f"is {quoted(text)}. Write time or pieces.")
    return units


def _unit_of(cell: Value) -> str | None:
    """Whether a cell, by its text or its format, is in `pieces` or in `time`."""
    if isinstance(cell, Formatted):
        word = written_in(cell.code)
    elif isinstance(cell, str):
        number = written_number(cell)
        word = number.unit if number else "min" if written_duration(cell) is not None else ""
    else:
        return "time" if isinstance(cell, time | timedelta) else None
    return "pieces" if means_pieces(word) else "time" if time_unit(word) else None


def _warn_of_blanks(records: Records, ids: Mapping[int, str]) -> None:
    for column, meaning in () if records.found.is_kept else _IF_BLANK.items():
        blank = [row for row in ids if not records.is_filled(row, column)]
        if blank and records.has(column):
            message = f"{column.header} is blank for {len(blank):,} of the tools. Such tools {meaning}."
            records.notes.warn(records.fault(blank[0], column, message))
        elif blank:
            records.notes.warn(
                records.sheet.fault(f"there is no column {column.header}, so tools {meaning}.")
            )
