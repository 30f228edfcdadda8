"""The cost at each pair of capacities, as a grid of cells to click."""

from collections.abc import Sequence

import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from fmsplan.analysis import SweepPoint
from fmsplan.charts import palette
from fmsplan.charts.drawing import Segment, figure, segments
from fmsplan.charts.labels import UNITS
from fmsplan.exact_numbers import show
from fmsplan.problem import Problem
from fmsplan.wording import money

# One hue that means nothing else, light enough at both ends for dark labels.
_CHEAP_TO_DEAR = ["rgb(238, 244, 246)", "rgb(112, 156, 172)"]
_OUTLINE = "#1679C4"
_MOST_TICKS = 12


def cost_map(points: Sequence[SweepPoint], problem: Problem, cost_now: float | None) -> go.Figure:
    """`problem` has the capacities in force. A cell's `customdata` is its index in `points`.

    The cells are bars, since Streamlit reports no clicks on a heatmap.
    """
    times = sorted({point.time_capacity for point in points})
    slots = sorted({point.slot_capacity for point in points})
    costs = [point.cost for point in points if point.cost is not None]
    least, spread = min(costs, default=0), max(costs, default=0) - min(costs, default=0)
    cells, colours, outlines = [], [], []
    for index, point in enumerate(points):
        now = (point.time_capacity, point.slot_capacity) == (problem.time_capacity, problem.slot_capacity)
        start, row = times.index(point.time_capacity) - 0.48, slots.index(point.slot_capacity)
        cells.append(
            Segment(row, start, 0.96, _hover(point, problem, cost_now), _label(point, cost_now, now), index)
        )
        share = 0 if point.cost is None else (point.cost - least) / (spread or 1)
        colours.append(
            palette.NEUTRAL if point.cost is None else sample_colorscale(_CHEAP_TO_DEAR, [share])[0]
        )
        outlines.append(3 if now else 0)
    marker = {"color": colours, "line": {"color": _OUTLINE, "width": outlines}}
    return figure(
        [segments(cells, "Cost", "grey", width=0.93, marker=marker, textfont_size=13, showlegend=False)],
        height=80 + min(62 * len(slots), 620),
        margin={"t": 6},
        uniformtext={"minsize": 9},
        xaxis=_axis(f"Time capacity L ({UNITS[problem.time_unit]} per period)", times),
        yaxis=_axis("Slot capacity S (slots)", slots),
    )


def _label(point: SweepPoint, cost_now: float | None, now: bool) -> str:
    if point.cost is None:
        return "No plan" if point.searched else "Not tried"
    cost = money(round(point.cost) if point.cost >= 1000 else point.cost)
    change = f"{point.cost / cost_now - 1:+.1%}".replace("-", "−") if cost_now else ""
    change = "current" if now else "same" if point.cost == cost_now else change
    return f"<b>{'' if point.searched else '≤ '}{cost}</b><br>{change}"


def _hover(point: SweepPoint, problem: Problem, cost_now: float | None) -> str:
    where = (
        f"<b>{show(point.time_capacity)} {UNITS[problem.time_unit]}, {point.slot_capacity:,} slots</b><br>"
    )
    if point.cost is None:
        return where + ("No plan found that meets the pins" if point.searched else "The sweep ended first")
    borrowed = "" if point.searched else "<br>Not searched: this is another point's plan"
    change = "" if cost_now is None else f" ({money(point.cost - cost_now, signed=True)})"
    return f"{where}Cost {money(point.cost)}{change}{borrowed}<br><i>Click to use this plan</i>"


def _axis(title: str, values: Sequence[float]) -> dict[str, object]:
    step = -(-len(values) // _MOST_TICKS)
    return {
        "title": title,
        "tickvals": list(range(0, len(values), step)),
        "ticktext": [show(value) for value in values[::step]],
        "range": [-0.52, len(values) - 0.48],
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }
