"""Charts and tables on a page. Where they show parts, a click on one opens the reasons for its place."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from fmsplan.plan import Plan
from fmsplan.ui import workspace
from fmsplan.ui.decide import why_panel
from fmsplan.ui.text import period_label

_ASKED, _CLICKS = "why-part", "why-clicks"
_CHART = {"displayModeBar": False, "scrollZoom": False}
_MOST_LANES = 30
_MOST_BARS = 1200
_ROW_PIXELS = 33


def chart(figure: go.Figure, key: str, alt: str) -> None:
    st.plotly_chart(figure, key=key, alt=alt, config=_CHART)


def parts_chart(figure: go.Figure, plan: Plan, key: str, alt: str) -> None:
    """A chart whose bars hold their part's index in `customdata`."""
    # A chart keeps its selection, and would not report the same bar twice.
    key = f"{key}-{st.session_state.get(_CLICKS, 0)}"

    def clicked() -> None:
        for point in st.session_state[key].selection.points:
            if (index := point.get("customdata", [-1])[0]) >= 0:
                ask_why(plan.problem.parts[index].name)

    st.plotly_chart(figure, key=key, alt=alt, config=_CHART, on_select=clicked, selection_mode="points")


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


def parts_table(rows: pd.DataFrame, key: str, rows_shown: int) -> None:
    """A table with a `Part` column."""

    def clicked() -> None:
        for row, _ in st.session_state[key].selection.cells:
            ask_why(rows["Part"].iloc[row])
        st.session_state[key] = {"selection": {"cells": []}}

    table(rows, rows_shown, key=key, on_select=clicked, selection_mode="single-cell")


def ask_why(part: str) -> None:
    st.session_state[_ASKED] = part


def why_drawer() -> None:
    """The reasons for the part that was clicked, until the planner closes them."""
    if (part := st.session_state.get(_ASKED)) in workspace.current().problem.part_index:
        _drawer(part)
    else:
        st.session_state.pop(_ASKED, None)


def periods_shown(plan: Plan, key: str) -> range:
    """All periods, or a choice of some where a chart of them all would be too long to read."""
    problem = plan.problem
    by_lanes = _MOST_LANES // max(1, len(problem.machines))
    by_bars = _MOST_BARS * problem.periods // max(1, len(problem.parts))
    at_once, every = max(1, min(by_lanes, by_bars)), range(1, problem.periods + 1)
    if at_once >= problem.periods:
        return every
    pages = [every[first : first + at_once] for first in range(0, problem.periods, at_once)]
    return st.selectbox(
        "Periods shown",
        pages,
        format_func=lambda page: " to ".join(period_label(problem, p) for p in sorted({page[0], page[-1]})),
        key=key,
        width=260,
        label_visibility="collapsed",
    )


def _close() -> None:
    st.session_state.pop(_ASKED, None)
    st.session_state[_CLICKS] = st.session_state.get(_CLICKS, 0) + 1


@st.dialog("Why", width="medium", position="right", on_dismiss=_close)
def _drawer(part: str) -> None:
    work = workspace.current()
    revision = work.revision
    why_panel(part)
    if work.revision != revision:
        st.rerun()
