"""The figures at the top of the Costs page."""

import streamlit as st

from fmsplan.charts.palette import COSTS
from fmsplan.result import Result
from fmsplan.ui.widgets.headlines import total_cost
from fmsplan.ui.widgets.text import money

_COST_MEANINGS = {
    "processing": "Making the parts, at their planned speeds.",
    "earliness": "Making parts before they are due.",
    "tardiness": "Making parts after they are due.",
    "subcontracting": "Parts that are not made in the shop.",
    "tools": "The tool copies that are mounted.",
}


def cost_figures(result: Result, earlier: Result | None) -> None:
    """The total and the five costs, each with its change."""
    costs = result.plan.costs
    before = earlier.plan.costs if earlier else costs
    total, kinds = st.columns([1, 3], border=True)
    with total:
        total_cost(result, earlier)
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
