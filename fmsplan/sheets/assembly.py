"""Puts the tables together into a problem."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from fmsplan.errors import Fault, InputError
from fmsplan.exact_numbers import exact_sum, show
from fmsplan.problem import Machine, Part, Problem, Tool
from fmsplan.problem.record import number_fault
from fmsplan.sheets import limits, proposals, schema
from fmsplan.sheets.checks import Doubt
from fmsplan.sheets.finding import Found
from fmsplan.sheets.notes import Notes, Unrecognised, listed
from fmsplan.sheets.schema import PERIODS, SLOT_CAPACITY, TIME_CAPACITY, Column, Table
from fmsplan.sheets.tables.capacity import read_calendar, read_machines, with_machines
from fmsplan.sheets.tables.needs import ToolLists, numbered_tool_columns
from fmsplan.sheets.tables.parts import PartReader
from fmsplan.sheets.tables.placements import read_frozen
from fmsplan.sheets.tables.records import Records
from fmsplan.sheets.tables.settings import read_settings
from fmsplan.sheets.tables.speeds import listed_speeds, paired_speeds
from fmsplan.sheets.tables.survey import has_its_columns, survey
from fmsplan.sheets.tables.tools import assumed_tools, read_tools, with_period_costs
from fmsplan.sheets.units import check_units
from fmsplan.sheets.values.names import Names

_FLAGS = {PERIODS: "--periods", TIME_CAPACITY: "--time-capacity", SLOT_CAPACITY: "--slot-capacity"}


class Assembly:
    """Reads every table, whatever faults the others have, so that all faults come at once."""

    def __init__(self, found: Mapping[Table, Found], given: Mapping[Column, Any], notes: Notes) -> None:
        self.found, self.given, self.notes = found, given, notes
        self.settings = read_settings(found, given, notes)
        self.proposed: list[str] = []
        self.frozen_periods_listed: set[int] = set()
        self._records: dict[Table, Records] = {}
        self._ids: dict[Table, dict[int, str]] = {}

    def problem(self, propose: bool, tool_values: Mapping[str, Any] | None) -> Problem:
        """With `tool_values`, the tools are those that the parts name, and each has these values."""
        sizes = self._sizes(propose)
        machine_records, machine_names = self._listing(schema.MACHINES, "machine")
        machines, unscaled = (
            read_machines(machine_records, self._ids[schema.MACHINES]) if machine_records else ([], [])
        )
        parts, tools = self._parts_and_tools(machine_names, sizes.get(PERIODS), tool_values)
        more: dict[str, Any] = {}
        if records := self._open(schema.CALENDAR):
            more["calendar"] = read_calendar(records, machine_names)
        if records := self._open(schema.FROZEN):
            more["frozen"], self.frozen_periods_listed = read_frozen(records)
        records = self._open(schema.ASSUMPTIONS)
        assumptions = list(records.read(schema.ASSUMPTION).values()) if records else []
        for records in self._records.values():
            survey(records)
        self._check_missing(sizes, propose, machine_names)
        self.notes.raise_faults()

        self._propose(sizes, parts, tools, machines)
        if faults := list(limits.size_faults(len(parts), len(tools), sizes[PERIODS], len(machines))):
            raise InputError(
                replace(self.settings.places.get(PERIODS, Fault("")), message=text) for text in faults
            )
        problem = self._with_capacities(parts, tools, sizes, machines, unscaled)
        problem = problem.replace(assumptions=[*assumptions, *self.proposed], **more)
        places = {column: self.locate(Doubt("", table, None, column)) for table, column in _TIME_COLUMNS}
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
        self, machines: Names | None, last_period: int | None, tool_values: Mapping[str, Any] | None
    ) -> tuple[list[Part], list[Tool]]:
        tool_records, tool_names = self._listing(schema.TOOLS, "tool")
        tool_ids = self._ids[schema.TOOLS]
        lists = ToolLists(
            tool_ids.values() if tool_records else None, self.found.get(schema.TOOL_SETS), self.notes
        )
        tools = read_tools(tool_records, tool_ids) if tool_records else []
        parts = self._parts(lists, machines, last_period)
        if tool_values is not None:
            tools = assumed_tools(lists.new_tools.values(), tool_values)
            tool_names = Names(lists.new_tools.values(), "tool", "the parts' tools")
        elif schema.TOOLS not in self.found and (lists.new_tools or schema.PARTS not in self.found):
            self._refuse_missing(schema.TOOLS)
            tool_names = None
        if records := self._open(schema.TOOL_COSTS):
            tools = with_period_costs(tools, records, tool_names)
        return parts, tools

    def _parts(self, lists: ToolLists, machines: Names | None, last_period: int | None) -> list[Part]:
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
        elif schema.SPEEDS in self.found or not records.has(schema.TIME):
            speeds = {row: [] for row in ids} | speeds
        if need_records := self._open(schema.PART_TOOLS):
            tools = lists.read(need_records, schema.NEED)
            for row, name in need_records.references(schema.OF_PART, names).items():
                needs[rows[name]] += tools[row]
        return PartReader(records, ids, speeds, needs, machines, last_period).read()

    def _refuse_missing(self, table: Table) -> None:
        headers = listed([column.header for column in table.columns if column.required][:5])
        message = (
            f"No {table.name} table was found. Name its sheet {table.name}, with headers such as {headers}, "
            "or say which column is which in the dashboard's import helper."
        )
        self.notes.refuse(Fault(message), Unrecognised)

    def _sizes(self, propose: bool) -> dict[Column, Any]:
        """The periods and pooled capacities: from the call, or else from Settings."""
        sizes = {column: self.settings.values[column] for column in _FLAGS if column in self.settings.values}
        for column in _FLAGS:
            if (value := self.given.get(column)) is None:
                continue
            if fault := number_fault(value, least=column.least, whole=column.kind == "whole"):
                raise InputError([f"{column.header} ({_FLAGS[column]}) {fault}."])
            sizes[column] = int(value) if column.kind == "whole" else value
        return sizes

    def _check_missing(self, sizes: Mapping[Column, Any], propose: bool, machines: Names | None) -> None:
        wanted = [PERIODS] if machines or machines is None else list(_FLAGS)
        missing = [column for column in wanted if column not in sizes and column not in self.settings.places]
        if missing and not propose:
            message = (
                f"{listed([column.header for column in missing])} {'are' if missing[1:] else 'is'} not given. "
                f"Pass {listed([_FLAGS[column] for column in missing])}, or add {'them' if missing[1:] else 'it'} "
                "to a Settings sheet with the headers Setting and Value."
            )
            table = self.found.get(schema.SETTINGS)
            self.notes.refuse(table.sheet.fault(message) if table else Fault(message))

    def _propose(
        self, sizes: dict[Column, Any], parts: list[Part], tools: list[Tool], machines: list[Machine]
    ) -> None:
        def propose(column: Column, value: float, why: str) -> None:
            sizes[column] = value
            self.proposed.append(f"{column.header} was not given, so {show(value)} was proposed: {why}.")

        if PERIODS not in sizes:
            propose(PERIODS, proposals.proposed_periods(parts), "enough to reach the due periods")
        if machines:
            sizes.setdefault(TIME_CAPACITY, exact_sum(machine.time_capacity for machine in machines))
            sizes.setdefault(SLOT_CAPACITY, sum(machine.slot_capacity for machine in machines))
        if TIME_CAPACITY not in sizes:
            propose(
                TIME_CAPACITY, proposals.proposed_time(parts, sizes[PERIODS]), "an even share of the work"
            )
        if SLOT_CAPACITY not in sizes:
            propose(
                SLOT_CAPACITY,
                proposals.proposed_slots(parts, tools, sizes[PERIODS]),
                "an average period's tools",
            )

    def _with_capacities(
        self,
        parts: list[Part],
        tools: list[Tool],
        sizes: Mapping[Column, Any],
        machines: list[Machine],
        unscaled: list[Machine],
    ) -> Problem:
        """Machines win over Settings, and the call's values over both."""
        conventions, values = self.settings.conventions, self.settings.values
        # An empty shop is quick to copy, so the capacities are settled on one.
        shop = Problem(
            (),
            (),
            periods=sizes[PERIODS],
            time_capacity=values.get(TIME_CAPACITY, sizes[TIME_CAPACITY]),
            slot_capacity=values.get(SLOT_CAPACITY, sizes[SLOT_CAPACITY]),
            time_unit=conventions.time_unit,
            start_date=conventions.start_date,
            period_length=conventions.period_length,
            frozen_periods=values.get(schema.FROZEN_PERIODS, 0),
        )
        if machines:
            shop = with_machines(shop, machines, unscaled)
        called = {}
        for column, name in ((TIME_CAPACITY, "time_capacity"), (SLOT_CAPACITY, "slot_capacity")):
            if self.given.get(column) is not None:
                called[name] = sizes[column]
            elif values.get(column, total := getattr(shop, name)) != total:
                message = f"{column.header} is {show(total)}, the sum of the machines', which wins over this setting."
                self.notes.warn(replace(self.settings.places[column], message=message))
        return shop.replace(parts=parts, tools=tools, **called)


_TIME_COLUMNS = ((schema.PARTS, schema.TIME), (schema.TOOLS, schema.LIFE), (schema.MACHINES, TIME_CAPACITY))
