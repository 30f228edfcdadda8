"""From a planner's files to a problem and, from an export, its plan."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from fmsplan.errors import Fault, InputError
from fmsplan.exact_numbers import show
from fmsplan.plan import Plan
from fmsplan.problem import Problem
from fmsplan.sheets.files import Source, open_files
from fmsplan.sheets.files.grid import Sheet
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.schema import Column, Table
from fmsplan.sheets.read.build.data_checks import data_checks
from fmsplan.sheets.read.build.horizon import PROPOSED
from fmsplan.sheets.read.build.placements import read_plan_table
from fmsplan.sheets.read.build.problem import Assembly
from fmsplan.sheets.read.locate.choices import Choices
from fmsplan.sheets.read.locate.tables import Found, find_tables
from fmsplan.sheets.read.messages import Notes, in_order
from fmsplan.sheets.read.values.column_survey import has_its_columns
from fmsplan.sheets.read.values.records import Records

_MOST_NOTES = 50

NO_TOOL_LIST = "There was no tool list, so the tools are those that the parts name."
_NO_NEEDS = "There was no column of tools, so no part needs any."
_SET_ON_IMPORT = "Set on import"
_GIVEN_VALUES = "were given one value for each column that they lack"


@dataclass(frozen=True)
class Reading:
    """What was read, and what there is to say about it."""

    problem: Problem
    plan: Plan | None = None
    """The plan of record, if the files hold one that could be read. It may break rules."""
    plan_faults: tuple[Fault, ...] = ()
    """Why the Plan sheet could not be read. The problem is good all the same."""
    cautions: tuple[Fault, ...] = ()
    """What is doubtful about the files."""
    checks: tuple[Fault, ...] = ()
    """What is doubtful about the data in them."""
    notices: tuple[Fault, ...] = ()
    """How the files were understood."""
    proposed: tuple[str, ...] = ()
    """Says which settings were missing and were proposed. It is among the problem's assumptions too."""

    @property
    def warnings(self) -> tuple[Fault, ...]:
        """All that is legal, but probably wrong."""
        return (*self.cautions, *self.checks)


def read(
    *files: Source,
    periods: int | None = None,
    time_capacity: float | None = None,
    slot_capacity: int | None = None,
    decimal_mark: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """The problem in a workbook, or in several files. Raises InputError with every fault.

    The arguments win over the files' settings. `decimal_mark` ("point" or "comma") and `date_order` ("DMY"
    or "MDY") settle a column that could be read two ways. `encoding` is for CSV files that are not Unicode.
    """
    sizes: dict[str, Any] = {
        "periods": periods,
        "time_capacity": time_capacity,
        "slot_capacity": slot_capacity,
    }
    return load(files, decimal_mark=decimal_mark, date_order=date_order, encoding=encoding, **sizes).problem


def read_plan(file: Source) -> Plan:
    """The plan in an export, with any edits made to its Plan sheet. See its `violations` for broken rules."""
    reading = load([file])
    if reading.plan is None:
        raise InputError(
            reading.plan_faults or ["The file has no Plan sheet. Give a workbook that fmsplan exported."]
        )
    return reading.plan


def load(files: Iterable[Source], *, encoding: str | None = None, **options: Any) -> Reading:
    """Open the files and `interpret` them."""
    return interpret(open_files(files, encoding), **options)


def interpret(
    sheets: Sequence[Sheet],
    *,
    choices: Choices | None = None,
    propose: bool = False,
    periods: int | None = None,
    time_capacity: float | None = None,
    slot_capacity: int | None = None,
    decimal_mark: str | None = None,
    date_order: str | None = None,
) -> Reading:
    """Read open sheets. With `propose`, missing periods and capacities are proposed and not refused."""
    choices, notes = choices or {}, Notes()
    given: dict[Column, Any] = {
        schema.PERIODS: periods,
        schema.TIME_CAPACITY: time_capacity,
        schema.SLOT_CAPACITY: slot_capacity,
        schema.DECIMAL_MARK: decimal_mark,
        schema.DATE_ORDER: date_order,
        **_chosen_settings(choices),
    }
    tools = choices.get(schema.TOOLS)
    try:
        found = find_tables(sheets, choices, notes)
        assembly = Assembly(found, given, notes)
        problem = assembly.problem(propose, tools.values if tools and not tools.sheet else None)
    except InputError as error:
        raise InputError(in_order([*notes.faults, *error.faults])) from None
    if assumed := list(_assumptions(choices)):
        problem = problem.replace(assumptions=list(dict.fromkeys([*assumed, *problem.assumptions])))
    plan_notes = Notes(cautions=notes.cautions, notices=notes.notices)
    plan = _plan(found[schema.PLAN], problem, assembly, plan_notes) if schema.PLAN in found else None
    problem = _frozen_as_planned(problem, plan, assembly, notes)
    return Reading(
        problem,
        plan if plan is None or plan.problem is problem else Plan(problem, plan.placements),
        in_order(plan_notes.faults),
        in_order(notes.cautions, _MOST_NOTES),
        tuple(data_checks(problem, assembly.locate)),
        in_order(notes.notices, _MOST_NOTES),
        tuple(assembly.sizes.proposal),
    )


def subject_of(assumption: str) -> Table | None:
    """The table that an assumption is about, if fmsplan made it."""
    subjects = {
        NO_TOOL_LIST: schema.TOOLS,
        _NO_NEEDS: schema.PARTS,
        _SET_ON_IMPORT: schema.SETTINGS,
        PROPOSED: schema.SETTINGS,
        f"{schema.SPEEDS.name} {_GIVEN_VALUES}": schema.PARTS,
        **{f"{table.name} {_GIVEN_VALUES}": table for table in (schema.PARTS, schema.TOOLS)},
    }
    return subjects.get(assumption.partition(":")[0])


def _chosen_settings(choices: Choices) -> dict[Column, Any]:
    values = choices[schema.SETTINGS].values if schema.SETTINGS in choices else {}
    return {
        row: date.fromisoformat(values[row.header]) if row.kind == "date" else values[row.header]
        for row in schema.SETTING_ROWS
        if row.header in values
    }


def _assumptions(choices: Choices) -> Iterator[str]:
    for table, choice in choices.items():
        if table is schema.TOOLS and choice.sheet is None:
            yield NO_TOOL_LIST
        if choice.values.get(schema.NEEDS.header) == "":
            yield _NO_NEEDS
        values = [
            f"{header} {value if isinstance(value, str) else show(value)}"
            for header, value in choice.values.items()
            if value != ""
        ]
        if values and table is schema.SETTINGS:
            yield f"{_SET_ON_IMPORT}: {', '.join(values)}."
        elif values:
            yield f"{table.name} {_GIVEN_VALUES}: {', '.join(values)}."


def _plan(found: Found, problem: Problem, assembly: Assembly, notes: Notes) -> Plan | None:
    records = Records(found, assembly.settings.conventions, notes)
    has_its_columns(records)
    return None if notes.faults else read_plan_table(records, problem)


def _frozen_as_planned(problem: Problem, plan: Plan | None, assembly: Assembly, notes: Notes) -> Problem:
    """Frozen periods of which the Frozen table says nothing hold what the plan has in them."""
    unlisted = (
        set(range(1, min(problem.frozen_periods, problem.periods) + 1)) - assembly.frozen_periods_listed
    )
    if not unlisted:
        return problem
    if plan is None:
        at = assembly.settings.places[schema.FROZEN_PERIODS]
        message = (
            "there is no plan to freeze, so the frozen periods hold only the parts that are pinned to them."
        )
        notes.warn(Fault(message, at.file, at.sheet, at.cell))
        return problem
    held = {part.name: place for part, place in plan if place and place.period in unlisted}
    return problem.replace(frozen=held | dict(problem.frozen))
