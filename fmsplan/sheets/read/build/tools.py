"""The Tools and Tool costs tables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from fmsplan.problem import Tool
from fmsplan.sheets.format import schema
from fmsplan.sheets.read.messages import quoted
from fmsplan.sheets.read.values.records import Records
from fmsplan.sheets.read.values.names import Names

_FIELDS = {"slots": schema.SLOTS, "life": schema.LIFE, "copies": schema.COPIES, "cost": schema.TOOL_COST}


def read_tools(records: Records, ids: Mapping[int, str]) -> list[Tool]:
    columns = {name: records.read(column) for name, column in _FIELDS.items()}
    extras = records.extras()
    return [
        Tool(str(name), extra=extras[row], **{field: values[row] for field, values in columns.items()})
        for row, name in ids.items()
        if records.is_sound(row)
    ]


def assumed_tools(names: Iterable[str], values: Mapping[str, Any]) -> list[Tool]:
    """Tools of which only the names are known, with one value for each column."""
    return [
        Tool(name, **{field: values[column.header] for field, column in _FIELDS.items()}) for name in names
    ]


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
