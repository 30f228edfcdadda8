"""From a planner's files to a problem."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from io import BytesIO
from typing import Any

from fmsplan.errors import Fault
from fmsplan.plan import Plan
from fmsplan.problem import CalendarEntry, Machine, Part, Problem, Speed, Tool

Source = str | os.PathLike[str] | tuple[str, bytes]


@dataclass(frozen=True)
class Reading:
    """What was read."""

    problem: Problem
    plan: Plan | None = None
    """The plan of record, if the files hold one that could be read. It may break rules."""
    plan_faults: tuple[Fault, ...] = ()
    """Why the Plan sheet could not be read. The problem is good all the same."""
    warnings: tuple[Fault, ...] = ()
    """What is legal, but probably wrong."""
    notices: tuple[Fault, ...] = ()
    """How the files were understood."""
    proposed: tuple[str, ...] = ()
    """The settings that were missing and were proposed, each as a sentence."""


def load(files: Iterable[Source], *, propose: bool = False, **given: Any) -> Reading:
    """Read clean workbooks."""
    from openpyxl import load_workbook

    tables: dict[str, list[dict[Any, Any]]] = {}
    for file in files:
        for sheet in load_workbook(BytesIO(file[1]) if isinstance(file, tuple) else file, read_only=True):
            head, *rows = [*sheet.values] or [()]
            tables[sheet.title] = [dict(zip(head, row, strict=False)) for row in rows]
    parts = [
        Part(
            row["Part"],
            due_period=row["Due period"],
            earliness_cost=row["Earliness cost"],
            tardiness_cost=row["Tardiness cost"],
            subcontract_cost=row["Subcontract cost"],
            speeds=tuple(Speed(row[f"Time {n}"], row[f"Cost {n}"]) for n in range(9) if row.get(f"Time {n}")),
            tools=row["Tools"].split(", ") if row.get("Tools") else (),
        )
        for row in tables["Parts"]
    ]
    tools = [
        Tool(row["Tool"], slots=row["Slots"], life=row["Life"], copies=row["Copies"], cost=row["Cost"])
        for row in tables["Tools"]
    ]
    settings = {row["Setting"].lower().replace(" ", "_"): row["Value"] for row in tables["Settings"]}
    settings |= {name: value for name, value in given.items() if value is not None}
    sizes = {name: settings[name] for name in ("periods", "time_capacity", "slot_capacity")}
    machines = [Machine(*list(row.values())[:3]) for row in tables.get("Machines", ())]
    calendar = [
        CalendarEntry(r["Period"], time_capacity=r.get("Time capacity"), machine=r.get("Machine"))
        for r in tables.get("Calendar", ())
    ]
    return Reading(
        Problem(tuple(parts), tuple(tools), machines=tuple(machines), calendar=tuple(calendar), **sizes)
    )


def read(*files: Source, **given: Any) -> Problem:
    """The problem in a workbook."""
    return load(files, **given).problem


def read_plan(file: Source) -> Plan:
    """The plan in an export."""
    raise NotImplementedError
