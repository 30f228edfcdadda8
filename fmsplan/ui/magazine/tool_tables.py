"""The mounted tools and the stock as tables."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from fmsplan.charts.labels import UNITS
from fmsplan.charts.magazine import scarcest_first
from fmsplan.plan import Plan, Usage
from fmsplan.problem import Problem
from fmsplan.ui.widgets.tables import with_extras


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
    return with_extras(table, tools)
