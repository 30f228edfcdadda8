"""Costs as the headline figures of a page."""

from typing import Any

import streamlit as st

from fmsplan.problem import Problem
from fmsplan.result import Result
from fmsplan.ui.widgets.text import escape, money, verdict

# Beside a larger figure, cents are noise and take the room of the currency.
_WHOLE_FROM = 100_000


def cost_metric(
    label: str, amount: float, problem: Problem, before: float | None = None, **look: Any
) -> None:
    """A cost with its currency, and its change if there is one."""
    change = round(amount - before, 2) if before is not None else 0
    share = f" ({change / before:+.1%})" if before and look.get("delta_description") else ""
    shown = money(round(amount) if amount >= _WHOLE_FROM else amount)
    st.metric(
        label,
        f"{shown} {escape(problem.shop.currency)}".strip(),
        money(change, signed=True) + share if change else None,
        "inverse",
        **look | ({} if change else {"delta_description": None}),
    )


def total_cost(result: Result, earlier: Result | None) -> None:
    before = earlier.cost if earlier else None
    cost_metric(
        "Total cost", result.cost, result.plan.problem, before, delta_description="from the last plan"
    )
    proven = result.status == "optimal" and not result.plan.left_out
    st.caption(f":green[:material/verified: {verdict(result)}]" if proven else verdict(result))
