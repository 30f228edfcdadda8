"""The tables with a row for each speed or tool of a part or an item: Speeds and Part tools."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from fmsplan.exact_numbers import exact_sum
from fmsplan.problem import Speed
from fmsplan.sheets.format import schema
from fmsplan.sheets.read.build.needs import ToolLists
from fmsplan.sheets.read.build.open_tables import OpenTables
from fmsplan.sheets.read.build.speeds import listed_speeds
from fmsplan.sheets.read.messages import quoted
from fmsplan.sheets.read.values.names import Names
from fmsplan.sheets.read.values.records import Records
from fmsplan.wording import counted


class Owner(NamedTuple):
    name: str
    is_item: bool


@dataclass
class Details:
    speeds: dict[Owner, list[Speed]] = field(default_factory=dict)
    tools: dict[Owner, list[str]] = field(default_factory=lambda: defaultdict(list))
    cutting_times: dict[Owner, dict[str, float]] = field(default_factory=lambda: defaultdict(dict))

    @property
    def items(self) -> list[str]:
        """The items that have a row."""
        return list(dict.fromkeys(owner.name for owner in (*self.speeds, *self.tools) if owner.is_item))


def read_details(tables: OpenTables, lists: ToolLists, parts: Names, items: Collection[str]) -> Details:
    """`items` are those that are listed or ordered."""
    details, has_rate = Details(), tables.settings.has(schema.HOURLY_RATE)
    # Without a list of items, rows for one that nobody has ordered are master data, and no slip.
    known, is_open = Names(items, "item", "Items"), bool(items) and schema.ITEMS not in tables.found
    if records := tables.open(schema.SPEEDS, [schema.COST] * has_rate):
        details.speeds = listed_speeds(records, _owners(records, parts, known, is_open), has_rate)
    if records := tables.open(schema.PART_TOOLS):
        _read_needs(records, _owners(records, parts, known, is_open), lists, details)
    return details


def _owners(records: Records, parts: Names, items: Names, is_open: bool) -> dict[int, Owner]:
    """Either key may name a part or an item. The column's own kind is tried first."""
    owners = {}
    for row, text in records.read(schema.OF_PART).items():
        kinds = (True, False) if records.by_other_key(row) and items else (False, True)
        found = ((name, is_item) for is_item in kinds if (name := (items if is_item else parts).find(text)))
        if owner := next(found, (str(text), True) if kinds[0] and is_open else None):
            owners[row] = Owner(*owner)
        elif not records.found.is_kept:
            records.refuse(row, schema.OF_PART, (items if kinds[0] else parts).complaint(text))
    return owners


def _read_needs(records: Records, owners: dict[int, Owner], lists: ToolLists, details: Details) -> None:
    # Kept rows of a part that is gone may name tools that are gone too.
    for row in records.cells.keys() - owners.keys() if records.found.is_kept else ():
        records.cells[row] = {}
    tools, times = lists.read(records, schema.NEED), records.read(schema.CUTTING_TIME)
    repeated = []
    for row, owner in owners.items():
        details.tools[owner] += tools[row]
        if row in times and len(tools[row]) > 1:
            complaint = "is for several tools. Give each tool a row of its own."
            records.complain(row, schema.CUTTING_TIME, complaint)
        elif row in times and tools[row]:
            cuts, tool = details.cutting_times[owner], tools[row][0]
            repeated += [row] * (tool in cuts)
            cuts[tool] = exact_sum((cuts[tool], times[row])) if tool in cuts else times[row]
    for row in repeated[:1]:
        message = (
            f"{quoted(tools[row][0])} has several cutting times for {quoted(owners[row].name)}. "
            f"Such times were added up, {counted(len(repeated), 'row')} in all."
        )
        records.notes.warn(records.fault(row, schema.CUTTING_TIME, message))
