"""The figures at the top of the Plan page."""

from collections import Counter

import streamlit as st

from fmsplan.charts.palette import TIMINGS
from fmsplan.plan import Plan
from fmsplan.plan.timing import is_sped_up
from fmsplan.result import Result
from fmsplan.ui.widgets.headlines import total_cost
from fmsplan.ui.widgets.text import counted, money


def plan_figures(result: Result, earlier: Result | None) -> None:
    """The total cost, how good it is proven to be, and the parts by timing."""
    counts = _counts(result.plan)
    before = _counts(earlier.plan) if earlier else counts
    total, parts = st.columns([1, 2.3], border=True)
    with total:
        total_cost(result, earlier)
    with parts:
        for column, name in zip(st.columns([1, 1, 1, 1.3, 1]), (*TIMINGS, "Sped up"), strict=True):
            change = counts[name] - before[name]
            column.metric(name, f"{counts[name]:,}", f"{change:+,}" if change else None, "off")
        problem = result.plan.problem
        st.caption(
            _scope(result.plan)
            + (f", the first {problem.frozen_periods} frozen" if problem.frozen_periods else "")
        )


def change_charge(result: Result) -> str:
    """A sentence on the change cost, if the plan was charged any."""
    if not result.change_cost:
        return ""
    return f" Their change cost of {money(result.change_cost)} is not in the total."


def _counts(plan: Plan) -> Counter[str]:
    counts = Counter(plan.timings)
    counts["Sped up"] = sum(is_sped_up(part, place) for part, place in plan)
    return counts


def _scope(plan: Plan) -> str:
    problem = plan.problem
    machines = f" on {counted(len(problem.machines), 'machine')}" if problem.machines else ""
    return f"{counted(len(problem.parts), 'part')}{machines} over {counted(problem.periods, 'period')}"
