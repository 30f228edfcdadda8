"""The figures at the top of the Magazine page."""

import streamlit as st

from fmsplan.plan import Plan
from fmsplan.ui.widgets.headlines import cost_metric


def magazine_figures(plan: Plan) -> None:
    """How near the magazines are to their limits, and what the tool room has to do."""
    problem, usages = (
        plan.problem,
        [usage for usage in plan.usage if usage.bucket.time_capacity] or plan.usage,
    )
    fullest = max(usages, key=lambda u: (u.needed_slots / max(1, u.bucket.slot_capacity), u.needed_slots))
    full = sum(0 < usage.needed_slots >= usage.bucket.slot_capacity for usage in usages)
    work = "Tool changes" if problem.shop.tools_stay_mounted else "Copies used up"
    figures = {
        "Most slots needed": f"{fullest.needed_slots:,} of {fullest.bucket.slot_capacity:,}",
        "Full magazines": f"{full:,} of {len(usages):,}",
        work: f"{plan.tooling.changes:,}",
    }
    with st.container(border=True):
        *columns, last = st.columns(len(figures) + 1)
        for column, (label, value) in zip(columns, figures.items(), strict=True):
            column.metric(label, value)
        with last:
            cost_metric("Tool cost", plan.costs.tools, problem)
