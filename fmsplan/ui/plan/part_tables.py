"""The plan's parts as tables."""

from datetime import date

import pandas as pd

from fmsplan.charts.labels import UNITS
from fmsplan.plan import Plan
from fmsplan.plan.timing import is_sped_up
from fmsplan.problem import Part, Problem
from fmsplan.ui.widgets.tables import period_cell, with_extras


def parts(plan: Plan) -> pd.DataFrame:
    """Every part, in input order."""
    problem, unit = plan.problem, UNITS[plan.problem.time_unit]
    table = pd.DataFrame(
        {
            "Part": [part.name for part in problem.parts],
            "Status": list(plan.timings),
            "Due": [_due(problem, part) for part in problem.parts],
            "Made in": [place and period_cell(problem, place.period) for place in plan.placements],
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
    table = with_extras(table[[name for name in table if used.get(str(name), True)]], problem.parts)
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
    return with_extras(table.drop(columns="Quantity") if single else table, away)


def matching(table: pd.DataFrame, words: str) -> pd.DataFrame:
    """The rows that hold every word, in any column and any case."""
    if not words.split() or table.empty:
        return table
    texts = table.select_dtypes(exclude="bool").astype("string").fillna("")
    lines = ["\n".join(row).casefold() for row in texts.to_numpy().tolist()]
    wanted = words.casefold().split()
    return table[[all(word in line for word in wanted) for line in lines]]


def _due(problem: Problem, part: Part) -> date | int | None:
    return (problem.start_date and part.due_date) or period_cell(problem, part.due_period)
