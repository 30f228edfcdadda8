"""Puts the tables together into a problem."""

from collections.abc import Collection, Mapping
from typing import Any

from fmsplan.errors import Fault
from fmsplan.problem import Part, Problem, Tool
from fmsplan.sheets.format import schema
from fmsplan.sheets.read.build.data_checks import Doubt
from fmsplan.sheets.read.locate.tables import Found
from fmsplan.sheets.read.messages import Notes, Unrecognised
from fmsplan.wording import listed
from fmsplan.sheets.format.schema import Column, Table
from fmsplan.sheets.read.build.horizon import Sizes
from fmsplan.sheets.read.build.capacity import read_calendar, read_machines
from fmsplan.sheets.read.build.needs import ToolLists, numbered_tool_columns
from fmsplan.sheets.read.build.parts import PartReader
from fmsplan.sheets.read.build.placements import read_frozen
from fmsplan.sheets.read.values.records import Records
from fmsplan.sheets.read.values.settings import read_settings
from fmsplan.sheets.read.build.speeds import has_pairs, listed_speeds, paired_speeds
from fmsplan.sheets.read.values.column_survey import has_its_columns, survey
from fmsplan.sheets.read.build.tools import assumed_tools, read_tools, with_period_costs
from fmsplan.sheets.read.build.unit_checks import check_units
from fmsplan.sheets.read.values.names import Names

_TIME_COLUMNS = {schema.TIME: schema.PARTS, schema.LIFE: schema.TOOLS, schema.TIME_CAPACITY: schema.MACHINES}


class Assembly:
    """Reads every table, whatever faults the others have, so that all faults come at once."""

    def __init__(self, found: Mapping[Table, Found], given: Mapping[Column, Any], notes: Notes) -> None:
        self.found, self.notes = found, notes
        self.settings = read_settings(found, given, notes)
        self.sizes = Sizes(self.settings, given, notes)
        self.frozen_periods_listed: set[int] = set()
        self._records: dict[Table, Records] = {}
        self._ids: dict[Table, dict[int, str]] = {}

    def problem(self, propose: bool, tool_values: Mapping[str, Any] | None) -> Problem:
        """With `tool_values`, the tools are those that the parts name, and each has these values."""
        machine_records, machine_names = self._listing(schema.MACHINES, "machine")
        machines, unscaled = (
            read_machines(machine_records, self._ids[schema.MACHINES]) if machine_records else ([], [])
        )
        parts, tools = self._parts_and_tools(machine_names, tool_values)
        more: dict[str, Any] = {}
        if records := self._open(schema.CALENDAR):
            more["calendar"] = read_calendar(records, machine_names)
        if records := self._open(schema.FROZEN):
            more["frozen"], self.frozen_periods_listed = read_frozen(records)
        records = self._open(schema.ASSUMPTIONS)
        assumptions = list(records.read(schema.ASSUMPTION).values()) if records else []
        for records in self._records.values():
            survey(records)
        if not propose:
            self.sizes.refuse_missing(has_machines=machine_names is None or bool(machine_names))
        self.notes.raise_faults()

        problem = self.sizes.problem(parts, tools, machines, unscaled)
        if assumptions := [*assumptions, *self.sizes.proposal]:
            more["assumptions"] = assumptions
        problem = problem.replace(**more) if more else problem
        places = {
            column: self.locate(Doubt("", table, None, column)) for column, table in _TIME_COLUMNS.items()
        }
        check_units(problem, self.settings, places | self.settings.places, self.notes)
        self.notes.raise_faults()
        return problem

    def locate(self, doubt: Doubt) -> Fault:
        """The cell of a row and column, or as near to it as the files go."""
        records = self._records.get(doubt.table)
        if records is None:
            return Fault("")
        rows = (row for row, name in self._ids.get(doubt.table, {}).items() if name == doubt.name)
        row = next(rows, records.header.last_row if doubt.column else 0)
        return records.fault(row, doubt.column or doubt.table.columns[0], "")

    def _open(self, table: Table, elsewhere: Collection[Column] = ()) -> Records | None:
        if table not in self.found:
            return None
        records = Records(self.found[table], self.settings.conventions, self.notes)
        if table is schema.PARTS and numbered_tool_columns(records):
            elsewhere = [*elsewhere, schema.NEEDS]
        if not has_its_columns(records, elsewhere):
            return None
        self._records[table] = records
        return records

    def _listing(
        self, table: Table, noun: str, elsewhere: Collection[Column] = ()
    ) -> tuple[Records | None, Names | None]:
        """A table of ids. Its names are None if it is there but cannot be read."""
        records = self._open(table, elsewhere)
        self._ids[table] = records.ids() if records else {}
        is_lost = records is None and table in self.found
        return records, None if is_lost else Names(self._ids[table].values(), noun, table.name)

    def _parts_and_tools(
        self, machines: Names | None, tool_values: Mapping[str, Any] | None
    ) -> tuple[list[Part], list[Tool]]:
        tool_records, tool_names = self._listing(schema.TOOLS, "tool")
        tool_ids = self._ids[schema.TOOLS]
        lists = ToolLists(
            tool_ids.values() if tool_records else None, self.found.get(schema.TOOL_SETS), self.notes
        )
        tools = read_tools(tool_records, tool_ids) if tool_records else []
        parts = self._parts(lists, machines)
        if tool_values is not None:
            tools = assumed_tools(lists.new_tools.values(), tool_values)
            tool_names = Names(lists.new_tools.values(), "tool", "the parts' tools")
        elif schema.TOOLS not in self.found and (lists.new_tools or schema.PARTS not in self.found):
            self._refuse_missing(schema.TOOLS)
            tool_names = None
        if records := self._open(schema.TOOL_COSTS):
            tools = with_period_costs(tools, records, tool_names)
        return parts, tools

    def _parts(self, lists: ToolLists, machines: Names | None) -> list[Part]:
        elsewhere = [schema.NEEDS] if schema.PART_TOOLS in self.found else []
        elsewhere += [schema.TIME, schema.COST] if schema.SPEEDS in self.found else []
        if schema.PARTS not in self.found:
            self._refuse_missing(schema.PARTS)
        elif self.found[schema.PARTS].header.has(schema.MUST_MAKE):
            elsewhere.append(schema.SUBCONTRACT_COST)
        records, names = self._listing(schema.PARTS, "part", elsewhere)
        if records is None or names is None:
            return []
        if not records.rows:
            self.notes.refuse(
                records.sheet.fault("there are no parts under the headers. Add a row for each part.")
            )
        ids = self._ids[schema.PARTS]
        rows = {name: row for row, name in ids.items()}
        speeds, needs = paired_speeds(records), lists.read(records, schema.NEEDS)
        if speed_records := self._open(schema.SPEEDS):
            for name, more in listed_speeds(speed_records, names).items():
                speeds[rows[name]] += [speed for speed in more if speed not in speeds[rows[name]]]
        elif schema.SPEEDS in self.found or not has_pairs(records):
            speeds = {row: [] for row in ids} | speeds
        if need_records := self._open(schema.PART_TOOLS):
            tools = lists.read(need_records, schema.NEED)
            for row, name in need_records.references(schema.OF_PART, names).items():
                needs[rows[name]] += tools[row]
        return PartReader(records, ids, speeds, needs, machines, self.sizes.periods).read()

    def _refuse_missing(self, table: Table) -> None:
        headers = listed([column.header for column in table.columns if column.required][:5])
        message = (
            f"No {table.name} table was found. Name its sheet {table.name}, with headers such as {headers}, "
            "or say which column is which in the dashboard's import helper."
        )
        self.notes.refuse(Fault(message), Unrecognised)
