"""The total cost, as the first figure of a page."""

import streamlit as st

from fmsplan.result import Result
from fmsplan.ui.widgets.text import money


def total_cost(result: Result, earlier: Result | None) -> None:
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
