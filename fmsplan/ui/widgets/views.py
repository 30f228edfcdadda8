"""Charts and tables on a page, all drawn alike."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from fmsplan.plan import Plan
from fmsplan.ui.state import workspace
from fmsplan.ui.widgets.text import period_label

OPEN_DIALOG = "open-dialog"
"""The session's key for what the dialog shows. There can be only one at a time."""

_CHART = {"displayModeBar": False, "scrollZoom": False}
_MOST_LANES = 30
_MOST_BARS = 1200
_ROW_PIXELS = 33


def chart(figure: go.Figure, key: str, alt: str, **options: Any) -> None:
    st.plotly_chart(figure, key=key, alt=alt, config=_CHART, **options)


def table(rows: pd.DataFrame, rows_shown: int = 10, **options: Any) -> None:
    formats: dict[str, Any] = {}
    for name, column in rows.items():
        kind = pd.api.types.infer_dtype(column)
        if kind == "date":
            formats[str(name)] = st.column_config.DateColumn(format="D MMM YYYY")
        elif name == "Life used":
            formats[name] = st.column_config.ProgressColumn(format="%d%%", max_value=100, color="yellow")
        elif str(name).casefold().endswith("cost") and kind in ("integer", "floating"):
            formats[str(name)] = st.column_config.NumberColumn(format="localized")
    height = _ROW_PIXELS * (1 + max(1, min(len(rows), rows_shown))) + 3
    st.dataframe(
        rows,
        height=height,
        row_height=_ROW_PIXELS,
        hide_index=True,
        placeholder="",
        column_config=formats,
        **options,
    )


def periods_shown(plan: Plan, key: str, close_ups: bool = False) -> range:
    """All periods, or a choice of some where a chart of them all would be too long to read.

    With `close_ups`, each single period can be chosen too.
    """
    problem = plan.problem
    by_lanes = _MOST_LANES // max(1, len(problem.machines))
    by_bars = _MOST_BARS * problem.periods // max(1, len(problem.parts))
    at_once, every = max(1, min(by_lanes, by_bars)), range(1, problem.periods + 1)
    sizes = (at_once, 1) if close_ups else (at_once,)
    choices = list(dict.fromkeys(every[i : i + size] for size in sizes for i in range(0, len(every), size)))
    if len(choices) == 1:
        return every

    def name(periods: range) -> str:
        ends = sorted({periods[0], periods[-1]})
        return "All periods" if periods == every else " to ".join(period_label(problem, end) for end in ends)

    # Other choices get another widget, or the box and the chart could each keep a different one.
    key = f"{key}-{workspace.current().loads}-{problem.periods}-{at_once}"
    return st.selectbox(
        "Periods shown", choices, format_func=name, key=key, width=260, label_visibility="collapsed"
    )
