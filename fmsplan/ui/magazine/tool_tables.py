"""The stock of every tool as a table."""

from collections import Counter
from typing import Any

import pandas as pd

from fmsplan.charts.labels import life_label
from fmsplan.plan import Plan
from fmsplan.problem import Tool
from fmsplan.ui.widgets.tables import with_extras


def stock(plan: Plan) -> pd.DataFrame:
    """Every tool, the scarcest first. Where there is no limit, the stock is blank."""
    problem, loads, costs = plan.problem, Counter[str](), Counter[str]()
    for work in plan.works:
        loads.update(work.loads)
    for mount in plan.mounts:
        costs[mount.tool.name] += mount.cost  # type: ignore[assignment]

    def row(tool: Tool) -> dict[str, Any]:
        used, cost = plan.copies_used[tool.name], {"Cost": round(costs[tool.name], 2)}
        if not problem.shop.tools_stay_mounted:
            share = {"Stock used": _percent(used, tool.copies)}
            return {"Tool": tool.name} | share | {"Copies used": used, "Stock": tool.copies} | cost
        total = problem.wear.total_life(tool) if tool.life else None
        copies = None if tool.copies is None else tool.copies + len(tool.used)
        needed, left = (
            problem.wear.amount(tool, n) for n in (loads[tool.name], (total or 0) - loads[tool.name])
        )
        return {
            "Tool": tool.name,
            "Stock used": _percent(loads[tool.name], total) if tool.life else _percent(used, copies),
            "Life needed": life_label(problem, tool, needed) if tool.life else "Does not wear",
            "Life left over": None if total is None else life_label(problem, tool, max(0, left)),
            "Copies mounted": used,
            "Stock": copies,
        } | cost

    rows = sorted(
        ((row(tool), tool) for tool in problem.tools),
        key=lambda pair: (-(pair[0]["Stock used"] or 0), -plan.copies_used[pair[1].name]),
    )
    table = pd.DataFrame(each for each, _ in rows).dropna(axis="columns", how="all")
    return with_extras(table, [tool for _, tool in rows])


def _percent(used: int, stock: int | None) -> int | None:
    return None if stock is None else round(100 * used / stock) if stock else 100 * bool(used)
