"""The figures at the top of each page, which answer its question before any chart does."""

from collections import Counter

import streamlit as st

from fmsplan.charts.palette import COSTS, TIMINGS
from fmsplan.plan import Plan
from fmsplan.plan.timing import is_sped_up, timing
from fmsplan.result import Result
from fmsplan.ui.text import counted, money

_COST_MEANINGS = {
    "processing": "Making the parts, at their planned speeds.",
    "earliness": "Making parts before they are due.",
    "tardiness": "Making parts after they are due.",
    "subcontracting": "Parts that are not made in the shop.",
    "tools": "The tool copies that are mounted.",
}


def plan_figures(result: Result, earlier: Result | None) -> None:
    """The total cost, how good it is proven to be, and the parts by timing."""
    counts = _counts(result.plan)
    before = _counts(earlier.plan) if earlier else counts
    total, parts = st.columns([1, 2.3], border=True)
    with total:
        _total(result, earlier)
    with parts:
        for column, name in zip(st.columns([1, 1, 1, 1.3, 1]), (*TIMINGS, "Sped up"), strict=True):
            change = counts[name] - before[name]
            column.metric(name, f"{counts[name]:,}", f"{change:+,}" if change else None, "off")
        problem = result.plan.problem
        st.caption(
            _scope(result.plan)
            + (f", the first {problem.frozen_periods} frozen" if problem.frozen_periods else "")
        )


def cost_figures(result: Result, earlier: Result | None) -> None:
    """The total and the five costs, each with its change."""
    costs = result.plan.costs
    before = earlier.plan.costs if earlier else costs
    total, kinds = st.columns([1, 3], border=True)
    with total:
        _total(result, earlier)
    with kinds, st.container(horizontal=True, horizontal_alignment="distribute", key="five-costs"):
        for kind in COSTS:
            change = round(getattr(costs, kind) - getattr(before, kind), 2)
            st.metric(
                kind.capitalize(),
                money(getattr(costs, kind)),
                money(change, signed=True) if change else None,
                "inverse",
                help=_COST_MEANINGS[kind],
                width="content",
            )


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


def change_charge(result: Result) -> str:
    """A sentence on the change cost, if the plan was charged any."""
    if not result.change_cost:
        return ""
    return f" Their change cost of {money(result.change_cost)} is not in the total."


def _total(result: Result, earlier: Result | None) -> None:
    change = round(result.cost - earlier.cost, 2) if earlier else 0
    share = f" ({change / earlier.cost:+.1%})" if earlier and earlier.cost else ""
    st.metric(
        "Total cost",
        money(result.cost),
        money(change, signed=True) + share if change else None,
        "inverse",
        delta_description="from the last plan" if change else None,
    )
    st.caption(
        f":green[:material/verified: {result.verdict}]" if result.status == "optimal" else result.verdict
    )


def _counts(plan: Plan) -> Counter[str]:
    counts = Counter(timing(part, place) for part, place in plan)
    counts["Sped up"] = sum(is_sped_up(part, place) for part, place in plan)
    return counts


def _scope(plan: Plan) -> str:
    problem = plan.problem
    machines = f" on {counted(len(problem.machines), 'machine')}" if problem.machines else ""
    return f"{counted(len(problem.parts), 'part')}{machines} over {counted(problem.periods, 'period')}"
