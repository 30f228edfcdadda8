"""Rolling a plan forward with the planner's files."""

from dataclasses import replace
from typing import Any

from fmsplan import analysis, sheets
from fmsplan.analysis import Done, Rolled
from fmsplan.errors import InputError
from fmsplan.plan import Plan
from fmsplan.sheets import Source


def roll(
    plan: Plan | Source, *files: Source, periods: int, done: Done | None = None, **options: Any
) -> Rolled:
    """The first `periods` of a plan, or of an export, are over.

    What was planned in them is done, unless the export's Done column or `done` says otherwise: it gives the
    pieces by a part's name, or by its name and a lot's number. `files` are newer lists of orders or tools.
    `options` are `decimal_mark`, `date_order` and `encoding`, as for `read`. Raises `InputError`.
    """
    ticked: dict[Any, int] = {}
    if not isinstance(plan, Plan):
        reading = sheets.load([plan])
        if reading.plan is None or reading.plan_faults:
            no_plan = "The first file has no Plan sheet. Give a workbook that fmsplan exported."
            raise InputError(reading.plan_faults or [no_plan])
        plan, ticked = reading.plan, dict(reading.done)
    rolled = analysis.roll(plan, periods, ticked | dict(done or {}))
    if not files:
        return rolled
    newer = sheets.update(rolled.problem, files, periods=rolled.problem.periods, **options)
    if "Plan" in newer.tables:
        raise InputError(["Only the first file may be an export. The others are lists of orders or tools."])
    notes = [str(fault) for fault in (*newer.notices, *newer.warnings)]
    rolled = rolled.with_newer(newer)
    return replace(rolled, remarks=(*notes, *rolled.remarks))
