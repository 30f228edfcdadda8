"""The look that all Plotly charts share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from fmsplan.charts import palette

# A click opens a part's reasons, and should not fade the other bars.
_UNCHANGED = {"marker": {"opacity": 1}, "textfont": {"color": palette.INK}}


def figure(traces: Sequence[Any], height: float, **layout: Any) -> go.Figure:
    """A figure with no background or text colour of its own, so that it suits light and dark pages."""
    chart = go.Figure(traces)
    chart.update_layout(
        height=round(height),
        margin={"l": 0, "r": 12, "t": 30, "b": 0},
        barmode="overlay",
        dragmode="zoom",
        hovermode="closest",
        hoverlabel={"align": "left"},
        uniformtext={"minsize": 11, "mode": "hide"},
        legend={
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "traceorder": "normal",
            "itemclick": False,
            "itemdoubleclick": False,
        },
        xaxis={"automargin": True, "separatethousands": True, "exponentformat": "none"},
        yaxis={"automargin": True, "separatethousands": True, "exponentformat": "none"},
    )
    return chart.update_layout(**layout)


def rows_axis(labels: Sequence[str], positions: Sequence[float] | None = None) -> dict[str, Any]:
    """A top-down axis of named rows. They go by number, since Plotly would merge or convert some names."""
    positions = list(range(len(labels))) if positions is None else positions
    return {
        "tickvals": positions,
        "ticktext": labels,
        "range": [max(positions, default=0) + 0.6, -0.6],
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }


@dataclass(frozen=True)
class Segment:
    """A stretch of one row."""

    row: float
    start: float
    length: float
    hover: str
    label: str = ""
    key: int = -1
    """What a click on it reports."""


def segments(found: Sequence[Segment], name: str, colour: str, **style: Any) -> go.Bar:
    """All segments of one kind as a single trace, which keeps a large chart quick."""
    trace = go.Bar(
        name=name,
        orientation="h",
        y=[segment.row for segment in found],
        base=[segment.start for segment in found],
        x=[segment.length for segment in found],
        width=0.8,
        text=[segment.label for segment in found],
        textposition=["inside" if segment.label else "none" for segment in found],
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": palette.INK, "size": 11},
        hovertext=[segment.hover for segment in found],
        hoverinfo="text",
        customdata=[[segment.key] for segment in found],
        marker={"color": colour, "line": {"color": palette.SEAM, "width": 0.7}},
        selected=_UNCHANGED,
        unselected=_UNCHANGED,
    )
    return trace.update(**style)
