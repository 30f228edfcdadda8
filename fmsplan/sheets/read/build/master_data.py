"""The columns that Parts and Items have in common, and the Items table."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from fmsplan.exact_numbers import exact_sum
from fmsplan.problem import Item
from fmsplan.sheets.format import limits, schema
from fmsplan.sheets.format.part_rows import NO_ITEM
from fmsplan.sheets.format.schema import Column
from fmsplan.sheets.read.build.details import Details, Owner
from fmsplan.sheets.read.build.needs import ToolLists
from fmsplan.sheets.read.build.open_tables import OpenTables
from fmsplan.sheets.read.build.speeds import SpeedColumns
from fmsplan.sheets.read.messages import quoted
from fmsplan.sheets.read.values.names import Names
from fmsplan.sheets.read.values.records import Records

_OF_OPERATIONS: dict[Column, Callable[[list[Any]], Any]] = {
    schema.SETUP_TIME: exact_sum,
    schema.SETUP_COST: exact_sum,
}


class MasterData:
    """Reads those columns, and gives each row's cells as fields of a `Part` or an `Item`."""

    def __init__(
        self, tables: OpenTables, records: Records, lists: ToolLists, machines: Names | None
    ) -> None:
        self._records = records
        self._columns = {
            field: records.read_once(column, of_operations=_OF_OPERATIONS.get(column))
            for column, field in schema.MASTER_FIELDS.items()
        }
        self._columns["machines"] = _machines(records, machines)
        self._tools = lists.read(records, schema.NEEDS)
        self._has_kept_needs = schema.PART_TOOLS in tables.found and tables.found[schema.PART_TOOLS].is_kept
        has_rate = tables.settings.has(schema.HOURLY_RATE)
        has_pairs = records.has(schema.TIME) and (records.has(schema.COST) or has_rate)
        takes_from_items = records.found.table is schema.PARTS and tables.has(schema.ITEMS, schema.TIME)
        self.is_idle = not (has_pairs or takes_from_items)
        """Whether the columns of times and costs, being no pairs, are not read."""
        self._speeds = SpeedColumns(records, has_rate, self.is_idle)

    def fields(self, row: int, owner: Owner, details: Details, item: Item = NO_ITEM) -> dict[str, Any]:
        """The fields that the row, or its rows in Speeds and Part tools, fill in."""
        fields = {field: values[row] for field, values in self._columns.items() if row in values}
        listed = details.speeds.get(owner)
        speeds = self._speeds.of(row, item.speeds if listed is None else ())
        for speed in listed or ():
            speeds += [speed] * (speed not in speeds)
        if len(speeds) > limits.SPEEDS:
            message = f"{quoted(owner.name)} has more than the limit of {limits.SPEEDS} speeds."
            self._records.refuse(row, self._records.found.table.columns[0], message)
        tools: Sequence[str] = item.tools
        if row in self._tools or owner in details.tools:
            # A newer list says which tools are needed, and what is kept only how long they cut.
            is_newer = row in self._tools and self._has_kept_needs and not self._records.found.is_kept
            tools = [*self._tools.get(row, ()), *(() if is_newer else details.tools.get(owner, ()))]
        own = details.cutting_times.get(owner, {})
        cuts = [*own.items(), *(pair for pair in item.cutting_times if pair[0] not in own)]
        needed = set(tools) if cuts else ()
        cuts = [pair for pair in cuts if pair[0] in needed]
        return fields | {"speeds": speeds, "tools": tuple(dict.fromkeys(tools)), "cutting_times": cuts}


def read_items(
    tables: OpenTables, master: MasterData | None, details: Details, unlisted: Iterable[str]
) -> list[Item]:
    """The items of the Items table, then those `unlisted` ones that only Speeds or Part tools name."""
    items = []
    if master:
        extras = tables.records[schema.ITEMS].extras()
        for row, name in tables.ids[schema.ITEMS].items():
            fields = master.fields(row, Owner(name, True), details)
            items.append(Item(str(name), extra=extras[row], **fields))
    for owner in (Owner(name, True) for name in unlisted):
        speeds, tools = details.speeds.get(owner, ()), dict.fromkeys(details.tools.get(owner, ()))
        cuts = details.cutting_times.get(owner, {})
        items.append(Item(owner.name, speeds=(*speeds,), tools=(*tools,), cutting_times=(*cuts.items(),)))
    return items


def _machines(records: Records, machines: Names | None) -> dict[int, tuple[str, ...]]:
    column, place = schema.ALLOWED_MACHINES, records.header.place(schema.ALLOWED_MACHINES)
    cells = records.read(column) if records.operations else records.read_once(column)
    if machines is None or place is None or not cells:
        return {}
    lists = {row: machines.split(text) for row, text in cells.items()}
    # An ERP's work centre may be the whole group of machines.
    is_group = not records.header.matches[place].is_own_name and not any(known for known, _ in lists.values())
    if not machines or (is_group and any(unknown for _, unknown in lists.values())):
        why = "none of them is in Machines" if machines else "there is no Machines sheet"
        message = f"parts name machines, but {why}, so any part can run anywhere."
        records.notes.warn(records.fault(next(iter(cells)), column, message))
        records.used.discard(place)
        return {}
    allowed: dict[int, tuple[str, ...]] = {}
    apart = []
    for row, (known, unknown) in lists.items():
        for name in unknown:
            records.refuse(row, column, machines.complaint(name))
        first = records.continued.get(row, row)
        if not (earlier := allowed.get(first)):
            allowed[first] = tuple(known)
        elif known:
            shared = tuple(name for name in earlier if name in known)
            allowed[first] = shared or (*earlier, *known)
            apart += [row] * (not shared)
    for row in apart[:1]:
        message = "this order's operations name different machines. As one job it may run on any of them."
        records.notes.warn(records.fault(row, column, message))
    return allowed
