"""The look that all charts share, and the lanes of those with a row for each period and machine."""

import html
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from fmsplan.charts import palette
from fmsplan.charts.labels import chart_text, period_label
from fmsplan.plan import Plan, Usage

_PLOT_PIXELS = 840
_LETTER_PIXELS = 6.2
_AXIS_LETTER_PIXELS = 6.4
_FEWEST_LETTERS = 6
_TWO_LINE_ROW_PIXELS = 44
_GROUP_GAP = 0.45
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


def fitting(name: str, share: float) -> str:
    """As much of a name as fits a bar that takes this share of the chart's width, if enough does."""
    letters = _letters(share)
    return chart_text(name, letters) if letters >= min(len(name), _FEWEST_LETTERS) else ""


def fitting_words(name: str, share: float) -> str:
    """A name of several words on one line or two, or not at all: cut short, it would say nothing."""
    if " " not in name:
        return fitting(name, share)
    lines = textwrap.wrap(name, max(1, _letters(share)), break_long_words=False)
    fits = len(lines) <= 2 and max(map(len, lines)) <= _letters(share)
    return "<br>".join(map(chart_text, lines)) if fits else ""


def _letters(share: float) -> int:
    return int((share * _PLOT_PIXELS - 4) / _LETTER_PIXELS)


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


@dataclass(frozen=True)
class Lane:
    """The row of one machine in one period."""

    row: float
    label: str
    usage: Usage


def lanes(plan: Plan, periods: range | None = None, by_machine: bool = False) -> list[Lane]:
    """The lanes of some periods, or of all. With machines they are grouped by period, or by machine."""
    problem = plan.problem
    usages = [usage for usage in plan.usage if periods is None or usage.bucket.period in periods]
    count = len(problem.machines)
    if not count:
        return [Lane(row, period_label(problem, u.bucket.period), u) for row, u in enumerate(usages)]
    group_size = len(usages) // count if by_machine else count
    if by_machine:
        usages = [usage for first in range(count) for usage in usages[first::count]]
    found = []
    for index, usage in enumerate(usages):
        group, place = divmod(index, group_size)
        names = period_label(problem, usage.bucket.period), chart_text(usage.bucket.machine, 24)
        head, own = reversed(names) if by_machine else names
        found.append(Lane(index + group * _GROUP_GAP, own if place else f"<b>{head}</b>   {own}", usage))
    return found


def lanes_figure(
    rows: Sequence[Lane], traces: Sequence[Any], *, notes: Sequence[str], longest: float, axis: str
) -> go.Figure:
    """Traces along lanes, with a note at the right of each lane."""
    positions = [lane.row for lane in rows]
    row_pixels = 48 if len(rows) <= 6 else 34 if len(rows) <= 13 else 29
    if any("<br>" in label for trace in traces for label in getattr(trace, "text", None) or ()):
        row_pixels = max(row_pixels, _TWO_LINE_ROW_PIXELS)
    # An axis is only drawn if a trace uses it.
    holder = go.Bar(x=[0], y=[0], orientation="h", yaxis="y2", showlegend=False, hoverinfo="skip")
    labels = [lane.label for lane in rows]
    return figure(
        [*traces, holder],
        # Plotly draws every bar again for each margin that it has to find, and for text of even size.
        margin={"l": _pixels(labels), "r": _pixels(notes), "b": 55},
        uniformtext={"mode": False},
        height=85 + row_pixels * (positions[-1] + 1.2),
        xaxis={"title": axis, "range": [0, longest * 1.005], "showgrid": False, "automargin": False},
        yaxis=rows_axis(labels, positions) | {"automargin": False},
        yaxis2=rows_axis(notes, positions) | {"overlaying": "y", "side": "right"},
    )


def _pixels(labels: Sequence[str]) -> float:
    """Room for the longest of some axis labels."""
    letters = max(len(html.unescape(re.sub("</?b>", "", label))) for label in labels)
    return 14 + letters * _AXIS_LETTER_PIXELS


def capacity_track(found: Sequence[Segment], name: str) -> go.Bar:
    """The grey track that a lane's segments lie on."""
    outline = {"color": palette.NEUTRAL, "width": 0.7}
    return segments(found, name, palette.FREE, width=0.88, marker_line=outline, legendrank=2000)
