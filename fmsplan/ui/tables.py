"""A plan's tables, as the pages show them. Numbers stay numbers, so that the columns sort."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import pandas as pd

from fmsplan.analysis import Change
from fmsplan.charts.costs import by_due_or_planned_period
from fmsplan.charts.labels import UNITS
from fmsplan.charts.magazine import scarcest_first
from fmsplan.charts.palette import COSTS
from fmsplan.plan import Plan, Usage
from fmsplan.plan.timing import is_sped_up, timing
from fmsplan.problem import Part, Problem


def parts(plan: Plan) -> pd.DataFrame:
    """Every part, in input order."""
    problem, unit = plan.problem, UNITS[plan.problem.time_unit]
    table = pd.DataFrame(
        {
            "Part": [part.name for part in problem.parts],
            "Status": [timing(part, place) for part, place in plan],
            "Due": [_due(problem, part) for part in problem.parts],
            "Made in": [place and _period(problem, place.period) for place in plan.placements],
            "Machine": [place and place.machine for place in plan.placements],
            f"Start ({unit})": [plan.starts.get(part.name) for part in problem.parts],
            f"Time ({unit})": [place and part.for_order(place.time) for part, place in plan],
            "Sped up": [is_sped_up(part, place) for part, place in plan],
            "Pinned": [bool(pin) for pin in problem.pins],
            "Quantity": [part.quantity for part in problem.parts],
            "Cost": [costs.total for costs in plan.part_costs],
        }
    )
    used = {
        "Machine": bool(problem.machines),
        "Pinned": any(problem.pins),
        "Quantity": any(part.quantity != 1 for part in problem.parts),
    }
    table = _with_extras(table[[name for name in table if used.get(str(name), True)]], problem.parts)
    return table.assign(**{"Tools needed": [", ".join(part.tools) for part in problem.parts]})


def subcontracted(plan: Plan) -> pd.DataFrame:
    """The parts that go out, earliest due first."""
    problem = plan.problem
    away = sorted((part for part, place in plan if place is None), key=lambda part: part.due_period)
    table = pd.DataFrame(
        {
            "Part": [part.name for part in away],
            "Due": [_due(problem, part) for part in away],
            "Quantity": [part.quantity for part in away],
            "Subcontract cost": [part.for_order(part.subcontract_cost or 0) for part in away],
            "Cheapest processing cost": [part.for_order(part.usual_speed.cost) for part in away],
        }
    )
    single = all(part.quantity == 1 for part in away)
    return _with_extras(table.drop(columns="Quantity") if single else table, away)


def changes(changed: Sequence[Change]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Part": change.part,
            "Change": change.text.capitalize(),
            "Change in its cost": change.cost_change,
            "Before": change.before_text,
            "Now": change.after_text,
        }
        for change in changed
    )


def matching(table: pd.DataFrame, words: str) -> pd.DataFrame:
    """The rows that hold every word, in any column and any case."""
    if not words.split() or table.empty:
        return table
    texts = table.select_dtypes(exclude="bool").astype("string").fillna("")
    lines = ["\n".join(row).casefold() for row in texts.to_numpy().tolist()]
    wanted = words.casefold().split()
    return table[[all(word in line for word in wanted) for line in lines]]


def mounts(problem: Problem, usages: Sequence[Usage]) -> pd.DataFrame:
    """The tools in some magazines, with the slots that they take."""
    rows = []
    for usage in usages:
        slot = 1
        for mount in usage.mounts:
            row: dict[str, Any] = {"Machine": mount.machine} if problem.machines else {}
            row |= {
                "Tool": mount.tool.name,
                "First slot": slot if mount.slots else None,
                "Slots": mount.slots,
                "Copies": mount.copies,
                f"Load ({UNITS[problem.time_unit]})": mount.load,
                "Life used": round(100 * mount.life_used),
                "Cost": mount.cost,
            }
            rows.append(row)
            slot += mount.slots
    return pd.DataFrame(rows)


def stock(plan: Plan) -> pd.DataFrame:
    """Every tool, the scarcest first."""
    tools, used = scarcest_first(plan), plan.copies_used
    table = pd.DataFrame(
        {
            "Tool": [tool.name for tool in tools],
            "Copies used": [used[tool.name] for tool in tools],
            "Stock": [tool.copies for tool in tools],
            "Left": [tool.copies - used[tool.name] for tool in tools],
        }
    )
    return _with_extras(table, tools)


def period_costs(plan: Plan) -> pd.DataFrame:
    return pd.DataFrame(
        {"Period": _period(plan.problem, period)}
        | {kind.capitalize(): getattr(costs, kind) for kind in COSTS}
        | {"Total": costs.total}
        for period, costs in by_due_or_planned_period(plan).items()
    )


def _period(problem: Problem, period: int) -> date | int | None:
    return problem.period_start(period) if problem.start_date else period


def _due(problem: Problem, part: Part) -> date | int | None:
    return (problem.start_date and part.due_date) or _period(problem, part.due_period)


def _with_extras(table: pd.DataFrame, records: Sequence[Any]) -> pd.DataFrame:
    """The table with the planner's own columns. One of mixed kinds is shown as text."""
    extras = [dict(record.extra) for record in records]
    columns = {}
    for header in dict.fromkeys(header for extra in extras for header in extra):
        values = [extra.get(header) for extra in extras]
        kinds = {type(value) for value in values if value is not None}
        if len(kinds) > 1 and kinds != {int, float}:
            values = [None if value is None else str(value) for value in values]
        columns[f"{header} (yours)" if header in table else header] = values
    return pd.concat([table, pd.DataFrame(columns, index=table.index)], axis=1)
