"""The figures at the top of the Magazine page."""

import streamlit as st

from fmsplan.plan import Plan


def magazine_figures(plan: Plan) -> None:
    """How near the magazines and the stock are to their limits."""
    problem = plan.problem
    fullest = max(
        plan.usage, key=lambda usage: (usage.slots / max(1, usage.bucket.slot_capacity), usage.slots)
    )
    full = sum(0 < usage.slots >= usage.bucket.slot_capacity for usage in plan.usage)
    spent = sum(copies >= problem.tool(name).copies for name, copies in plan.copies_used.items())
    life = sum(mount.copies * mount.tool.life for mount in plan.mounts)
    figures = {
        "Slots in the fullest magazine": f"{fullest.slots:,} of {fullest.bucket.slot_capacity:,}",
        "Full magazines": f"{full:,} of {len(plan.usage):,}",
        "Tools with no copy left": f"{spent:,} of {len(problem.tools):,}",
        "Mounted tool life used": f"{sum(mount.load for mount in plan.mounts) / life:.0%}" if life else "–",
    }
    with st.container(border=True):
        for column, (label, value) in zip(st.columns(len(figures)), figures.items(), strict=True):
            column.metric(label, value)
